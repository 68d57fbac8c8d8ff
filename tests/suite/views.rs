//! Random filters and stacks of views over every graph type, against a plain copy of what they list.

use std::fmt::Debug;
use std::hash::{DefaultHasher, Hash, Hasher, RandomState};

use petflow::{Error, max_flow, min_cut};
use petgraph::csr::Csr;
use petgraph::graph::{UnGraph, node_index};
use petgraph::graphmap::{GraphMap, NodeTrait, UnGraphMap};
use petgraph::matrix_graph::{DiMatrix, MatrixGraph};
use petgraph::visit::{
    EdgeFiltered, EdgeRef, GraphProp, IntoEdges, IntoEdgesDirected, IntoNodeIdentifiers,
    NodeFiltered, NodeIndexable, Reversed, UndirectedAdaptor,
};
use petgraph::{Directed, EdgeType, Undirected};

use crate::case::Case;
use crate::check;
use crate::oracle::Plain;

trait Testable:
    IntoEdges<EdgeWeight = u32, EdgeId: Hash + Eq + Debug>
    + NodeIndexable
    + IntoNodeIdentifiers
    + GraphProp
{
}
impl<G> Testable for G where
    G: IntoEdges<EdgeWeight = u32, EdgeId: Hash + Eq + Debug>
        + NodeIndexable
        + IntoNodeIdentifiers
        + GraphProp
{
}

/// True for three keys in four.
fn keeps(key: impl Hash, seed: u64) -> bool {
    let mut hasher = DefaultHasher::new();
    (key, seed).hash(&mut hasher);
    hasher.finish() % 4 > 0
}

/// Checks the value, and that hiding the cut's edges leaves none. `doubled` is for an undirected `Csr`.
fn agrees<G: Testable>(view: G, case: &Case, doubled: bool) {
    let listed = view.edge_references().map(|edge| {
        (view.to_index(edge.source()), view.to_index(edge.target()), u128::from(*edge.weight()))
    });
    let listed: Vec<_> = listed.collect();
    let edges = listed.iter().copied().filter(|&(a, b, _)| !doubled || a <= b).collect();
    let plain = Plain { edges, ..Plain::new::<u8>(case, view.is_directed()) };
    let (source, sink) = (view.from_index(case.source), view.from_index(case.sink));
    let cut = match min_cut(view, source, sink, |edge| *edge.weight()) {
        Err(Error::InconsistentGraph) if doubled => return assert!(is_unclear(view)),
        cut => cut.unwrap(),
    };
    assert_eq!(u128::from(cut.value()), plain.min_cut().0.1);
    let rest = EdgeFiltered::from_fn(view, |edge| !cut.edges().contains(&edge.id()));
    match min_cut(&rest, source, sink, |edge| *edge.weight()) {
        Err(Error::InconsistentGraph) => assert!(doubled && is_unclear(&rest)),
        cut => assert_eq!(cut.unwrap().value(), 0),
    }
}

/// Whether a view of an undirected `Csr` hides some edge from its higher end alone, or all from their lower.
fn is_unclear<G: Testable>(view: G) -> bool {
    let ends = |edge: G::EdgeRef| (view.to_index(edge.source()), view.to_index(edge.target()));
    let listed: Vec<_> = view.edge_references().map(ends).filter(|(a, b)| a != b).collect();
    let lacks_twin = listed.iter().any(|&(a, b)| a < b && !listed.contains(&(b, a)));
    listed.iter().any(|(a, b)| a > b) && (lacks_twin || listed.iter().all(|(a, b)| a > b))
}

fn under_filters<G: Testable>(graph: G, case: &Case, seed: u64, doubled: bool) {
    agrees(graph, case, doubled);
    let kept: Vec<_> =
        graph.edge_references().map(|edge| edge.id()).filter(|id| keeps(id, seed)).collect();
    let is_terminal = |node| [case.source, case.sink].contains(&graph.to_index(node));
    let some_nodes =
        NodeFiltered::from_fn(graph, |node| is_terminal(node) || keeps(graph.to_index(node), seed));
    agrees(&some_nodes, case, doubled);
    for rule in 0..4 {
        let filter = |edge: G::EdgeRef| match rule {
            0 => keeps(edge.id(), seed),
            1 => kept.contains(&edge.id()),
            2 => keeps(edge.weight(), seed),
            _ => graph.to_index(edge.source()) < graph.to_index(edge.target()),
        };
        agrees(&EdgeFiltered::from_fn(&some_nodes, filter), case, doubled);
    }
}

fn under_stacks<G: Testable + IntoEdgesDirected>(graph: G, case: &Case, seed: u64) {
    under_filters(graph, case, seed, false);
    let filtered = EdgeFiltered::from_fn(graph, |edge| keeps(edge.id(), !seed));
    under_filters(UndirectedAdaptor(&filtered), case, seed, false);
    agrees(Reversed(&filtered), case, false);
}

fn weighted(case: &Case) -> impl Iterator<Item = (usize, usize, u32)> {
    case.edges.iter().map(|&(a, b, size)| (a, b, size.get::<u8>().into()))
}

fn matrix<Ty: EdgeType>(case: &Case) -> MatrixGraph<(), u32, RandomState, Ty> {
    let mut matrix = MatrixGraph::with_capacity(case.nodes);
    (0..case.nodes).for_each(|_| _ = matrix.add_node(()));
    weighted(case).for_each(|(a, b, weight)| matrix.add_edge(node_index(a), node_index(b), weight));
    matrix
}

#[test]
fn no_view_gives_a_wrong_value() {
    fn property<Ty: EdgeType>(case: Case, seed: u64) {
        under_stacks(
            &case.graph::<u8, Ty>().map(|_, ()| (), |_, &weight| weight.into()),
            &case,
            seed,
        );
        let case = case.simple(Ty::is_directed());
        let (mut map, mut csr) =
            (GraphMap::<usize, u32, Ty>::new(), Csr::<(), u32, Ty>::with_nodes(case.nodes));
        let name = |node: usize| (5 * node + 3) % 11;
        (0..case.nodes).for_each(|node| _ = map.add_node(name(node)));
        for (a, b, weight) in weighted(&case) {
            map.add_edge(name(a), name(b), weight);
            csr.add_edge(a as u32, b as u32, weight);
        }
        under_stacks(&map, &case, seed);
        under_filters(&csr, &case, seed, !Ty::is_directed());
        match Ty::is_directed() {
            true => under_stacks(&matrix::<Directed>(&case), &case, seed),
            false => under_filters(&matrix::<Undirected>(&case), &case, seed, false),
        }
    }
    check(80, property::<Directed> as fn(Case, u64));
    check(150, property::<Undirected> as fn(Case, u64));
}

#[test]
fn hiding_the_first_edge_of_an_undirected_csr() {
    let mut graph = Csr::<(), u32, Undirected>::with_nodes(3);
    graph.add_edge(0, 1, 1);
    graph.add_edge(1, 2, 5);
    let cut = min_cut(&graph, 0, 2, |edge| *edge.weight()).unwrap();
    let rest = EdgeFiltered::from_fn(&graph, |edge| !cut.edges().contains(&edge.id()));
    let value = |source| min_cut(&rest, source, 2, |edge| *edge.weight()).unwrap().value();
    assert_eq!((value(0), value(1)), (0, 5));
}

#[test]
fn an_adaptor_keeps_the_opposite_arcs_of_a_filtered_matrix() {
    let graph = DiMatrix::<(), u32>::from_edges([(0, 1, 3), (1, 0, 4)]);
    let kept =
        EdgeFiltered::from_fn(&graph, |edge| *edge.weight() == [3, 4][edge.source().index()]);
    assert_eq!(
        min_cut(UndirectedAdaptor(&kept), 0.into(), 1.into(), |edge| *edge.weight())
            .unwrap()
            .value(),
        7
    );
}

#[test]
fn every_id_that_an_adaptor_gives_finds_its_flow() {
    let graph = UnGraphMap::<u8, u32>::from_edges([(0, 1, 5)]);
    let flow = max_flow(UndirectedAdaptor(&graph), 0, 1, |edge| *edge.weight()).unwrap();
    let shown = [0, 1].into_iter().flat_map(|node| UndirectedAdaptor(&graph).edges(node));
    assert_eq!(
        shown.map(|edge| flow.edge(edge.id()).unwrap().amount()).collect::<Vec<_>>(),
        [5; 4]
    );
}

/// Checks every pair of the keys, of which the first three are a path.
fn only_the_pairs_of_an_edge_find_it<N: NodeTrait>(keys: &[N]) {
    let graph = UnGraphMap::<N, u32>::from_edges([(keys[0], keys[1], 5), (keys[2], keys[1], 7)]);
    let flow = max_flow(&graph, keys[0], keys[2], |edge| *edge.weight()).unwrap();
    for (&a, &b) in keys.iter().flat_map(|a| keys.iter().map(move |b| (a, b))) {
        let found = flow.edge((a, b)).map(|edge| edge.id());
        assert!(found == graph.contains_edge(a, b).then_some((a.min(b), a.max(b))));
    }
}

#[test]
fn a_pair_of_keys_finds_its_edge_either_way_round_and_no_other() {
    /// All feed a hasher the same.
    #[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
    struct Opaque(u8);

    impl std::hash::Hash for Opaque {
        fn hash<H: std::hash::Hasher>(&self, _: &mut H) {}
    }

    only_the_pairs_of_an_edge_find_it(&[2_u64, 1 << 32, 1, 0, 1 << 33]);
    only_the_pairs_of_an_edge_find_it(&["ab", "c", "", "a", "bc", "ca", "b", "abc"]);
    only_the_pairs_of_an_edge_find_it(&[(1_u8, 2_u8), (3, 4), (2, 1), (4, 3), (2, 3), (4, 1)]);
    only_the_pairs_of_an_edge_find_it(&[("a", 'b'), ("", 'a'), ("b", 'a'), ("ab", 'a')]);
    only_the_pairs_of_an_edge_find_it(&[0, 1, 2, 3].map(Opaque));
}

#[test]
fn a_side_is_iterable_and_a_filter() {
    let graph = UnGraph::<(), u32>::from_edges([(0, 1, 5), (1, 2, 1)]);
    let cut = min_cut(&graph, node_index(0), node_index(2), |edge| *edge.weight()).unwrap();
    let near = NodeFiltered(&graph, cut.source_side());
    assert!(near.node_identifiers().eq(cut.source_side()) && near.node_identifiers().count() == 2);
}
