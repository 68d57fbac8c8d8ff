//! The derived problems against plain minimum cuts.

use std::path::Path;

use petflow::{
    Options, Terminals, global_min_cut, gomory_hu_tree, max_closure, min_cut, min_cut_with,
};
use petgraph::graph::{DiGraph, NodeIndex, UnGraph};
use petgraph::visit::EdgeRef;

use crate::support::{Instance, Table, interleaved, timed};

/// The instance with each node's terminal arcs as its weight instead of edges.
fn folded(instance: &Instance) -> DiGraph<(u32, u32), u32> {
    let mut own = vec![(0, 0); instance.graph.node_count()];
    for arc in instance.graph.edge_references() {
        own[arc.target().index()].0 +=
            if arc.source() == instance.source { *arc.weight() } else { 0 };
        own[arc.source().index()].1 +=
            if arc.target() == instance.sink { *arc.weight() } else { 0 };
    }
    let inner = |node: NodeIndex| ![instance.source, instance.sink].contains(&node);
    instance.graph.filter_map(
        |node, ()| inner(node).then(|| own[node.index()]),
        |_, &capacity| Some(capacity),
    )
}

pub fn forms(segmentation: &Path, pit: &Path) {
    let mut table =
        Table::new(&["problem", "`min_cut` with explicit terminals, ms", "ratio to that"]);
    let instance = Instance::read(segmentation);
    let graph = folded(&instance);
    let terminals = Terminals::per_node(|node: NodeIndex| graph[node]);
    let per_node = || {
        min_cut_with(&graph, &terminals, |edge| *edge.weight(), Options::new())
            .unwrap()
            .value()
            .into()
    };
    let (time, [_, ratio]) = interleaved(21, [&|| instance.min_cut().value().into(), &per_node]);
    table.row("per-node terminals", &[time, ratio]);

    let instance = Instance::read(pit);
    let graph =
        folded(&instance).map(|_, &(ore, waste)| i64::from(ore) - i64::from(waste), |_, _| ());
    let ore: i64 = graph.node_weights().map(|&value| value.max(0)).sum();
    let closure =
        || (ore - max_closure(&graph, |node| graph[node], Options::new()).unwrap().value()) as u64;
    let (time, [_, ratio]) = interleaved(21, [&|| instance.min_cut().value().into(), &closure]);
    table.row("closure", &[time, ratio]);
}

pub fn pairs() {
    const NODES: u32 = 10_000;
    let mut random = fastrand::Rng::with_seed(1);
    let mut graph = UnGraph::<(), u32>::from_edges(
        (0..50_000).map(|_| (random.u32(..NODES), random.u32(..NODES), random.u32(1..=100))),
    );
    (graph.node_count()..NODES as usize).for_each(|_| _ = graph.add_node(()));

    let (tree, tree_time) =
        timed(|| gomory_hu_tree(&graph, |edge| *edge.weight(), Options::new()).unwrap());
    let (global, global_time) =
        timed(|| global_min_cut(&graph, |edge| *edge.weight(), Options::new()).unwrap().unwrap());
    let ((), separate_time) = timed(|| {
        tree.edges().for_each(|(a, b, weight)| {
            assert_eq!(min_cut(&graph, a, b, |edge| *edge.weight()).unwrap().value(), weight)
        });
    });
    assert_eq!(tree.edges().map(|edge| edge.2).min(), Some(global.value()));

    let mut table = Table::new(&["10,000 nodes, 50,000 edges", "ms", "ratio"]);
    for (name, time) in [
        ("9,999 calls of `min_cut`", separate_time),
        ("`gomory_hu_tree`", tree_time),
        ("`global_min_cut`", global_time),
    ] {
        table.row(name, &[time, time / separate_time]);
    }
}
