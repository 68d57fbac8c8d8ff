//! Graphs with so many edges to a node that a sample of them is solved.

use std::cell::Cell;

use petflow::{
    Algorithm, FlowPath, Options, Terminals, incremental, max_flow_with, min_cut, min_cut_with,
    verify,
};
use petgraph::graph::{DiGraph, EdgeReference, Graph, NodeIndex, node_index};
use petgraph::visit::{EdgeFiltered, EdgeRef, Reversed, UndirectedAdaptor};
use petgraph::{Directed, EdgeType, Undirected};

use crate::check;
use crate::large::{TUNED, assert_solves, numbers, shuffle};

/// A dense graph's sample also serves under a limit, and when every capacity of a state changes.
fn assert_limits_and_resolves(graph: &DiGraph<(), u32>, terminals: &Terminals<'_, NodeIndex, u32>) {
    let mut state = incremental::solve(graph, terminals, |_| 1, Options::new()).unwrap();
    let value = incremental::sync(graph, terminals, |edge| *edge.weight(), &mut state).unwrap();
    assert_eq!(
        verify(graph, terminals, |edge| *edge.weight(), &state.clone().max_flow(graph).unwrap()),
        Ok(value)
    );
    for limit in [value / 2, value + 1] {
        let flow =
            max_flow_with(graph, terminals, |edge| *edge.weight(), Options::new().limit(limit))
                .unwrap();
        assert_eq!(flow.paths().iter().map(FlowPath::amount).sum::<u32>(), limit.min(value));
    }

    let without_first =
        |edge: EdgeReference<'_, u32>| if edge.id().index() == 0 { 0 } else { *edge.weight() };
    let value = incremental::sync(graph, terminals, without_first, &mut state).unwrap();
    assert_eq!(verify(graph, terminals, without_first, &state.max_flow(graph).unwrap()), Ok(value));
}

/// Capacities are raised to `least`, since a sample leaves out edges that have none.
fn assert_lists_cuts(graph: &DiGraph<(), u32>, source: NodeIndex, sink: NodeIndex, least: u32) {
    let cut = min_cut(graph, source, sink, |edge| least.max(*edge.weight())).unwrap();
    for cut in [cut.smallest(), cut.largest()] {
        let crosses = |edge: &EdgeReference<'_, u32>| {
            cut.source_side().contains(edge.source()) && cut.sink_side().contains(edge.target())
        };
        let crossing = graph.edge_references().filter(crosses).map(|edge| edge.id());
        assert_eq!(cut.edges(), crossing.collect::<Vec<_>>());
    }
}

#[test]
fn dense_networks_whose_flow_needs_few_or_most_of_their_edges() {
    fn property(terminal_scale: u8, acyclic: bool, seed: u64) {
        let (scale, mut below) = (1 << (terminal_scale % 12), numbers(seed));
        let pairs = (0..140).flat_map(|a| (0..140).map(move |b| (a, b))).filter(|(a, b)| a < b);
        let arcs = pairs.flat_map(|(a, b)| {
            [(a, b), (b, a)].into_iter().take(if acyclic { 1 } else { 1 + b as usize % 2 })
        });
        let graph = DiGraph::<(), u32>::from_edges(
            arcs.map(|(a, b)| (a, b, below(5) * if a == 0 || b == 139 { scale } else { 2 })),
        );
        let (source, sink) = (node_index(0), node_index(139));
        assert_solves(&graph, &Terminals::pair(source, sink), TUNED);
        assert_limits_and_resolves(&graph, &Terminals::pair(source, sink));
        assert_lists_cuts(&graph, source, sink, 0);
        assert_lists_cuts(&graph, source, sink, 1);
        assert_solves(Reversed(&graph), &Terminals::pair(sink, source), TUNED);
        assert_solves(UndirectedAdaptor(&graph), &Terminals::pair(source, sink), TUNED);
    }
    check(4, property as fn(u8, bool, u64));
}

const CORE: u32 = 30;

/// A dense core, and three more nodes that have up to `most` edges out and as many in.
fn fringed<Ty: EdgeType>(most: u32, seed: u64) -> Graph<(), u32, Ty> {
    let mut below = numbers(seed);
    let mut edges: Vec<_> = (0..3000).map(|_| (below(CORE), below(CORE), 50)).collect();
    for node in CORE..CORE + 3 {
        edges.extend((0..1 + below(most)).map(|_| (node, below(CORE), 1 + below(3))));
        edges.extend((0..below(most)).map(|_| (below(CORE), node, 1 + below(3))));
    }
    shuffle(&mut edges, seed);
    Graph::from_edges(edges)
}

#[test]
fn no_edge_of_a_sparse_fringe_is_missed() {
    fn property<Ty: EdgeType>(most: u8, gains: (i8, i8, i8, i8), seed: u64) {
        let graph = fringed::<Ty>(1 + u32::from(most) % 16, seed);
        let terminals = Terminals::per_node(|node: NodeIndex| {
            let gain = <[i8; 4]>::from(gains)[node.index().saturating_sub(CORE as usize - 1)];
            let size = u32::from(gain.unsigned_abs());
            if gain > 0 { (size, 0) } else { (0, size) }
        });
        let [sampled, plain] = [Algorithm::Auto, Algorithm::PathsShortest].map(|algorithm| {
            let options = Options::new().algorithm(algorithm);
            let cut = min_cut_with(&graph, &terminals, |edge| *edge.weight(), options).unwrap();
            (cut.value(), cut.edges().to_vec(), cut.largest().edges().to_vec())
        });
        assert_eq!(sampled, plain);
    }
    check(40, property::<Directed> as fn(u8, (i8, i8, i8, i8), u64));
    check(40, property::<Undirected> as fn(u8, (i8, i8, i8, i8), u64));
}

#[test]
fn a_core_that_is_all_on_one_side_is_counted_and_then_read_once() {
    let (graph, reads) = (fringed::<Directed>(2, 1), Cell::new(0));
    let view = EdgeFiltered::from_fn(&graph, |_| reads.replace(reads.get() + 1) < usize::MAX);
    let cut = min_cut(&view, CORE.into(), 0.into(), |edge| *edge.weight()).unwrap();
    assert!(cut.value() > 0);
    assert_eq!(reads.get(), 2 * graph.edge_count());
}

/// Each row sends to half of the columns, a unit to each.
#[test]
fn a_sample_that_is_far_too_small_is_given_up_without_another_pass() {
    let cells = (0..200 * 200).map(|at| (at / 200, 200 + at % 200));
    let (graph, reads) = (DiGraph::<(), ()>::from_edges(cells), Cell::new(0));
    let halves = Terminals::per_node(|node: NodeIndex| match node.index() {
        0..200 => (100, 0),
        _ => (0, 100),
    });
    let one = |_| {
        reads.set(reads.get() + 1);
        1
    };
    assert_eq!(min_cut_with(&graph, &halves, one, Options::new()).unwrap().value(), 200 * 100);
    assert_eq!(reads.get(), 2 * graph.edge_count());
}

/// Each worker can do the jobs up to their own grade, so the only full matching takes each one's hardest.
#[test]
fn nested_neighbours_take_few_passes_in_any_order() {
    let mut edges: Vec<_> =
        (0..600).flat_map(|worker| (0..=worker).map(move |job| (worker, 600 + job, 1))).collect();
    shuffle(&mut edges, 1);
    let graph = DiGraph::<(), u32>::from_edges(edges);
    let one_each =
        Terminals::per_node(|node: NodeIndex| if node.index() < 600 { (1, 0) } else { (0, 1) });
    let cut = min_cut_with(&graph, &one_each, |edge| *edge.weight(), Options::new()).unwrap();
    assert_eq!(cut.value(), 600);
    assert!(cut.stats().arc_scans() < 8 * graph.edge_count() as u64, "{}", cut.stats());
}
