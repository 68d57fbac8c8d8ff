//! The default call against our other calls and engines, and against petgraph.

use std::cell::Cell;
use std::ops::ControlFlow;
use std::path::PathBuf;
use std::time::Instant;

use petflow::{Algorithm, Options, min_cut_with};
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::EdgeRef;

use crate::support::{Instance, Table, interleaved, median, timed};

/// The milliseconds that it takes to read every edge's ends and capacity, which no solver can avoid.
pub fn bare_pass(instance: &Instance) -> f64 {
    let digest = || {
        let edges = instance.graph.edge_references();
        edges.fold(0, |digest, edge| {
            digest ^ edge.source().index() ^ edge.target().index() ^ *edge.weight() as usize
        })
    };
    median((0..5).map(|_| timed(digest).1).collect())
}

pub fn calls(files: &[PathBuf]) {
    let mut table = Table::new(&["family", "`max_flow` / `min_cut`"]);
    for instance in files.iter().map(|file| Instance::read(file)) {
        let (_, [_, ratio]) =
            interleaved(7, [&|| instance.min_cut().value().into(), &|| instance.max_flow().into()]);
        table.row(&instance.name, &[ratio]);
    }
    table.geometric_means();
}

pub fn auto_against_best(files: &[PathBuf]) {
    let mut table = Table::new(&["family", "`auto` / the best other"]);
    for instance in files.iter().map(|file| Instance::read(file)) {
        table.row(&instance.name, &[auto_over_best(&instance)]);
    }
    table.geometric_means();
}

pub fn auto_rearranged(files: &[PathBuf]) {
    let mut table =
        Table::new(&["family", "as given", "arcs shuffled", "nodes renumbered", "reversed"]);
    for instance in files.iter().map(|file| Instance::read(file)) {
        let mut random = fastrand::Rng::with_seed(1);
        let mut arcs: Vec<_> = instance
            .graph
            .edge_references()
            .map(|arc| (arc.source(), arc.target(), *arc.weight()))
            .collect();
        let mut names: Vec<NodeIndex> = instance.graph.node_indices().collect();
        random.shuffle(&mut names);
        let name = |node: NodeIndex| names[node.index()];
        let with = |graph, source, sink| Instance { name: String::new(), graph, source, sink };

        let renamed = arcs.iter().map(|&(tail, head, capacity)| (name(tail), name(head), capacity));
        let mut renumbered = instance.graph.filter_map(|_, ()| Some(()), |_, _| None);
        renumbered.extend_with_edges(renamed);
        let mut reversed = instance.graph.clone();
        reversed.reverse();
        random.shuffle(&mut arcs);
        let variants = [
            instance.clone(),
            with(DiGraph::from_edges(arcs), instance.source, instance.sink),
            with(renumbered, name(instance.source), name(instance.sink)),
            with(reversed, instance.sink, instance.source),
        ];
        table.row(&instance.name, &variants.map(|variant| auto_over_best(&variant)));
    }
}

/// The median ratio. An engine that has taken a quarter longer than `auto` is stopped, and not run again.
fn auto_over_best(instance: &Instance) -> f64 {
    let lost = vec![Cell::new(false); Algorithm::ALL.len()];
    let round = |_| {
        let (value, auto) = timed(|| instance.min_cut().value());
        let engines = Algorithm::ALL
            .iter()
            .copied()
            .zip(&lost)
            .filter(|(engine, lost)| *engine != Algorithm::Auto && !lost.get());
        let times = engines.map(|(engine, lost)| {
            let started = Instant::now();
            let in_time = |_| {
                if started.elapsed().as_secs_f64() * 1e3 < 1.25 * auto {
                    ControlFlow::Continue(())
                } else {
                    ControlFlow::Break(())
                }
            };
            let options = Options::new().algorithm(engine).progress(in_time);
            let (cut, time) = timed(|| {
                min_cut_with(&instance.graph, &instance.terminals(), |edge| *edge.weight(), options)
            });
            lost.set(cut.inspect(|cut| assert_eq!(cut.value(), value)).is_err());
            time
        });
        auto / times.fold(1.25 * auto, f64::min)
    };
    median((0..3).map(round).collect())
}

pub fn small_graphs() {
    const GRAPHS: usize = 50;
    let mut table = Table::new(&[
        "edges, nodes",
        "`dinics`, µs",
        "`max_flow` / `dinics`",
        "`min_cut` / `dinics`",
    ]);
    for (edges, degree) in [(10, 1), (10, 2), (100, 3), (100, 8), (1000, 3), (1000, 20)] {
        let instances: Vec<_> = Instance::random(edges, degree).take(GRAPHS).collect();
        let repeats = 2000 / edges;
        let all = |call: fn(&Instance) -> u32| {
            instances
                .iter()
                .cycle()
                .take(GRAPHS * repeats)
                .map(|instance| u64::from(call(instance)))
                .sum()
        };
        let (dinics, [_, flow, cut]) = interleaved(
            21,
            [&|| all(Instance::dinics), &|| all(Instance::max_flow), &|| {
                all(|instance| instance.min_cut().value())
            }],
        );
        table.row(
            &format!("{edges}, {}", instances[0].graph.node_count()),
            &[dinics * 1e3 / (GRAPHS * repeats) as f64, flow, cut],
        );
    }
}
