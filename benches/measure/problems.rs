//! The derived problems against plain minimum cuts.

use std::path::{Path, PathBuf};

use petflow::{
    Linear, Options, Terminals, all_min_cuts, max_closure, min_cut_with, parametric_cuts,
};
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::EdgeRef;

use crate::support::{Instance, Table, interleaved, median, timed};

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

pub fn all_cuts(files: &[PathBuf]) {
    let mut table = Table::new(&["family", "`all_min_cuts` / `min_cut`"]);
    for instance in files.iter().map(|file| Instance::read(file)) {
        let all = || {
            all_min_cuts(
                &instance.graph,
                &instance.terminals(),
                |edge| *edge.weight(),
                Options::new(),
            )
            .unwrap()
            .value()
            .into()
        };
        table.row(
            &instance.name,
            &[interleaved(3, [&|| instance.min_cut().value().into(), &all]).1[1]],
        );
    }
    table.geometric_means();
}

/// The parameter is added to every source capacity, or as a price multiplies it.
pub fn parametric(priced: &[PathBuf], shifted: &[PathBuf]) {
    let mut table =
        Table::new(&["family", "breakpoints", "one `min_cut`, ms", "all breakpoints, ms", "ratio"]);
    for (file, is_price) in
        priced.iter().map(|file| (file, true)).chain(shifted.iter().map(|file| (file, false)))
    {
        let instance = Instance::read(file);
        let graph = folded(&instance);
        let terminals = |node: NodeIndex| {
            let (source, sink) =
                (i64::from(graph[node].0), Linear::new(i64::from(graph[node].1), 0));
            (if is_price { Linear::new(0, source) } else { Linear::new(source, 1) }, sink)
        };
        let all = || match is_price {
            true => {
                parametric_cuts(&graph, terminals, |_| u32::MAX, Options::new().max_is_unlimited())
            }
            false => parametric_cuts(&graph, terminals, |edge| *edge.weight(), Options::new()),
        };
        let mut count = 0;
        let mut turn = |_| {
            let ((cut, one), (cuts, all)) =
                (timed(|| instance.min_cut()), timed(|| all().unwrap()));
            assert_eq!(
                cuts.source_side(i64::from(is_price).into()).count() + 1,
                cut.source_side().len()
            );
            count = cuts.breakpoints().len();
            [one, all, all / one]
        };
        let turns = [0, 1, 2].map(&mut turn);
        let [one, all, ratio] =
            [0, 1, 2].map(|column| median(turns.map(|turn| turn[column]).to_vec()));
        table.row(&instance.name, &[count as f64, one, all, ratio]);
    }
    table.geometric_means();
}
