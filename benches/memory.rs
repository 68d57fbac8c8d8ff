//! Heap use, by a counting allocator: `cargo bench --bench memory -- FILE...`

#[path = "measure/support.rs"]
mod support;

use std::path::Path;

use peak_alloc::PeakAlloc;
use petflow::incremental::{self, Change};
use petflow::{Options, Terminals, queries};
use petgraph::EdgeType;
use petgraph::prelude::*;
use support::{CostInstance, Instance, Table, name_of, read_undirected, timed};

#[global_allocator]
static HEAP: PeakAlloc = PeakAlloc;

fn main() {
    let files: Vec<String> =
        std::env::args().skip(1).filter(|argument| argument != "--bench").collect();
    if files.is_empty() {
        return drift();
    } else if files[0].ends_with(".min") {
        return costs(&files);
    } else if files[0].ends_with(".txt") {
        return questions(&files);
    }
    let headings = [
        "family",
        "`max_flow`, bytes an edge",
        "share of 33 an edge + 80 a node",
        "the same with `u32::MAX` arcs",
        "`State`, bytes an edge",
        "on a `GraphMap`, share of 64 + 80",
    ];
    let mut table = Table::new(&headings);
    for mut instance in files.iter().map(|file| Instance::read(Path::new(file))) {
        let (edges, nodes) =
            (instance.graph.edge_count() as f64, instance.graph.node_count() as f64);
        let (before, peak) = (HEAP.current_usage(), peak_of(|| instance.max_flow()));
        let state = incremental::solve(
            &instance.graph,
            &instance.terminals(),
            |edge| *edge.weight(),
            Options::new(),
        );
        let held = (HEAP.current_usage() - before) as f64;
        drop(state);
        let on_map = peak_on_a_map(&instance);
        // One such arc makes all residuals 64 bits wide. A loop changes nothing else.
        instance.graph.add_edge(instance.source, instance.source, u32::MAX);
        let bound = 33.0 * edges + 80.0 * nodes;
        table.row(
            &instance.name,
            &[
                peak / edges,
                peak / bound,
                peak_of(|| instance.max_flow()) / bound,
                held / edges,
                on_map,
            ],
        );
    }
}

fn peak_on_a_map(Instance { graph, source, sink, .. }: &Instance) -> f64 {
    let map = DiGraphMap::<_, u32>::from_edges(
        graph.edge_references().map(|edge| (edge.source(), edge.target(), *edge.weight())),
    );
    peak_of(|| petflow::max_flow(&map, *source, *sink, |edge| *edge.weight()).unwrap())
        / (64 * map.edge_count() + 80 * map.node_count()) as f64
}

/// What `queries` holds, as shares of the documented bounds, for each graph as it is and with one-way edges.
fn questions(files: &[String]) {
    fn shares<Ty: EdgeType>(graph: &Graph<(), u32, Ty>) -> [f64; 3] {
        let bytes = |edge, node| (edge * graph.edge_count() + node * graph.node_count()) as f64;
        let start = HEAP.current_usage();
        let prepared = queries::prepare(graph, |edge| *edge.weight()).unwrap();
        let shared = HEAP.current_usage();
        let mut asker = prepared.asker();
        let (fresh, more) = (HEAP.current_usage(), if graph.is_directed() { 8 } else { 0 });
        // Between two halves, so that the general engines run and most edges are touched.
        let (nodes, half) = (graph.node_indices(), graph.node_count() / 2);
        for step in [1, 2] {
            let (sources, sinks) = nodes.clone().partition::<Vec<_>, _>(|node| {
                if step == 1 { node.index() < half } else { node.index() % 2 == 0 }
            });
            asker.ask(&Terminals::sets(sources, sinks), Options::new()).unwrap();
        }
        for source in nodes.take(half).step_by(half / 8 + 1) {
            let sink = NodeIndex::new(source.index() + half);
            asker.ask(&Terminals::pair(source, sink), Options::new()).unwrap();
        }
        [
            (shared - start) as f64 / bytes(36, if graph.is_directed() { 60 } else { 40 }),
            (fresh - shared) as f64 / bytes(17 + more, 16 + more),
            (HEAP.current_usage() - shared) as f64 / bytes(80, 48),
        ]
    }
    let mut table = Table::new(&["family", "shared", "a new asker", "one that has reached far"]);
    for file in files.iter().map(Path::new) {
        let graph = read_undirected::<u32>(file);
        table.row(&name_of(file), &shares(&graph));
        table.row("directed", &shares(&graph.into_edge_type::<Directed>()));
    }
}

fn costs(files: &[String]) {
    let mut table = Table::new(&["family", "`min_cost_flow`, share of 96 an edge + 280 a node"]);
    for instance in files.iter().map(|file| CostInstance::read(Path::new(file))) {
        let bound = 96 * instance.graph.edge_count() + 280 * instance.graph.node_count();
        table.row(&instance.name, &[peak_of(|| instance.solve(Options::new())) / bound as f64]);
    }
}

fn peak_of<T>(call: impl FnOnce() -> T) -> f64 {
    HEAP.reset_peak_usage();
    let before = HEAP.current_usage();
    call();
    (HEAP.peak_usage() - before) as f64
}

/// Removes a random edge and adds a random one, 100,000 times each, with an update after every edit.
fn drift() {
    const BLOCK: usize = 10_000;
    let mut instance = Instance::image(200);
    let (mut random, terminals) = (fastrand::Rng::with_seed(2), instance.terminals());
    let (graph, before) = (&mut instance.graph, HEAP.current_usage());
    let mut state =
        incremental::solve(&*graph, &terminals, |edge| *edge.weight(), Options::new()).unwrap();
    let mut table = Table::new(&["edits so far", "µs an edit", "state, MB"]);
    let mut spare: Vec<(NodeIndex, NodeIndex, u32)> = Vec::new();
    for block in 1..=20 {
        let mut time = 0.0;
        for edit in 0..BLOCK {
            // An edge that is removed waits among 500 others, so the network stays of one kind.
            let change = if edit % 2 == 0 || spare.len() < 500 {
                let edge = EdgeIndex::new(random.usize(..graph.edge_count()));
                spare.extend(
                    graph.edge_endpoints(edge).map(|(tail, head)| (tail, head, graph[edge])),
                );
                graph.remove_edge(edge);
                Change::EdgeRemoved(edge)
            } else {
                let (tail, head, capacity) = spare.swap_remove(random.usize(..spare.len()));
                Change::EdgeAdded(graph.add_edge(tail, head, capacity))
            };
            time += timed(|| {
                incremental::update(
                    &*graph,
                    &terminals,
                    |edge| *edge.weight(),
                    &mut state,
                    [change],
                )
                .unwrap()
            })
            .1;
        }
        table.row(
            &(block * BLOCK).to_string(),
            &[time * 1e3 / BLOCK as f64, (HEAP.current_usage() - before) as f64 / 1e6],
        );
    }
    assert_eq!(state.value(), instance.min_cut().value());
}
