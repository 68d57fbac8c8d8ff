//! Benchmarks on generated networks, which need nothing but cargo: `cargo bench`

#[path = "measure/support.rs"]
mod support;

use criterion::Criterion;
use petflow::Options;
use petflow::incremental::{self, Change};
use petgraph::graph::EdgeIndex;
use support::Instance;

fn fresh_solves(criterion: &mut Criterion) {
    let random = [10, 100, 1000, 100_000].map(|edges| Instance::random(edges, 5).next().unwrap());
    for instance in random.iter().chain([&Instance::image(100)]) {
        let mut group = criterion.benchmark_group(format!(
            "{}/{} edges",
            instance.name,
            instance.graph.edge_count()
        ));
        group.sample_size(20);
        group.bench_function("min_cut", |bencher| bencher.iter(|| instance.min_cut().value()));
        group.bench_function("max_flow", |bencher| bencher.iter(|| instance.max_flow()));
        group.bench_function("petgraph dinics", |bencher| bencher.iter(|| instance.dinics()));
    }
}

fn one_edit(criterion: &mut Criterion) {
    let (mut instance, mut random) = (Instance::image(100), fastrand::Rng::with_seed(1));
    let (terminals, graph) = (instance.terminals(), &mut instance.graph);
    let mut state =
        incremental::solve(&*graph, &terminals, |edge| *edge.weight(), Options::new()).unwrap();
    criterion.bench_function("image/update", |bencher| {
        bencher.iter(|| {
            let edge = EdgeIndex::new(random.usize(..graph.edge_count()));
            graph[edge] = random.u32(..50);
            incremental::update(
                &*graph,
                &terminals,
                |edge| *edge.weight(),
                &mut state,
                [Change::Capacity(edge)],
            )
        });
    });
}

fn main() {
    let mut criterion = Criterion::default().configure_from_args();
    fresh_solves(&mut criterion);
    one_edit(&mut criterion);
    criterion.final_summary();
}
