//! The two entry points against cut enumeration, on every graph type and every integer type.

use std::fmt::Debug;
use std::hash::Hash;

use petflow::{Capacity, max_flow, min_cut, verify};
use petgraph::csr::Csr;
use petgraph::graph::{Graph, IndexType, NodeIndex};
use petgraph::graphmap::GraphMap;
use petgraph::matrix_graph::MatrixGraph;
use petgraph::visit::{
    Data, EdgeFiltered, EdgeRef, GraphBase, GraphProp, GraphRef, IntoEdgeReferences, IntoEdges,
    IntoNeighbors, IntoNodeIdentifiers, NodeFiltered, NodeIndexable, Reversed, UndirectedAdaptor,
};
use petgraph::{Directed, EdgeType, Undirected, adj};

use crate::case::{Case, Size};
use crate::check;
use crate::oracle::Plain;

/// Checks both calls on `graph`, which must hold `case` with these node ids.
fn agrees<G, C: Capacity>(graph: G, ids: &[G::NodeId], case: &Case)
where
    G: IntoEdges<EdgeWeight = C> + NodeIndexable + IntoNodeIdentifiers + GraphProp,
    G::NodeId: Hash + Eq + Debug,
    G::EdgeId: Hash + Eq + Debug,
{
    let plain = Plain::new::<C>(case, graph.is_directed());
    let (source, sink) = (ids[case.source], ids[case.sink]);
    let cut = plain.expect::<C, _>(min_cut(graph, source, sink, |edge| *edge.weight()));
    let flow = plain.expect::<C, _>(max_flow(graph, source, sink, |edge| *edge.weight()));
    let (Some(cut), Some(flow)) = (cut, flow) else { return };
    plain.assert_cut(&cut, ids);
    plain.assert_flow(&flow, ids);
    assert_eq!(verify(graph, &case.terminals(ids), |edge| *edge.weight(), &flow), Ok(flow.value()));

    // An edge is found by the id that either of its ends gives it.
    for edge in ids.iter().flat_map(|&node| graph.edges(node)).chain(graph.edge_references()) {
        let found = flow.edge(edge.id()).unwrap();
        let ends = [found.source(), found.target()];
        assert!(
            ends == [edge.source(), edge.target()]
                || (!graph.is_directed() && ends == [edge.target(), edge.source()])
        );
        assert_eq!(flow.residual(edge.id()), Some(*edge.weight() - found.amount()));
    }
    for side in [cut.smallest(), cut.largest()] {
        for found in side.edges().iter().map(|&id| flow.edge(id).unwrap()) {
            assert_eq!(flow.residual(found.id()), Some(C::zero()));
            assert_ne!(
                side.source_side().contains(found.source()),
                side.source_side().contains(found.target())
            );
        }
    }
}

fn on_graph<C: Capacity>(case: Case) {
    agrees(&case.graph::<C, Directed>(), &case.ids(), &case);
    agrees(&case.graph::<C, Undirected>(), &case.ids(), &case);
}

#[test]
fn every_integer_type() {
    let types: [fn(Case); 12] = [
        on_graph::<u8>,
        on_graph::<i8>,
        on_graph::<u16>,
        on_graph::<i16>,
        on_graph::<u32>,
        on_graph::<i32>,
        on_graph::<u64>,
        on_graph::<i64>,
        on_graph::<u128>,
        on_graph::<i128>,
        on_graph::<usize>,
        on_graph::<isize>,
    ];
    types.into_iter().for_each(|property| check(200, property));
}

/// Runs a property that is generic over the direction.
macro_rules! both_ways {
    ($property:ident) => {
        check(500, $property::<Directed> as fn(Case));
        check(500, $property::<Undirected> as fn(Case));
    };
}

fn weighted<N: Copy>(case: &Case, ids: &[N]) -> Vec<(N, N, u8)> {
    case.edges.iter().map(|&(a, b, size)| (ids[a], ids[b], size.get())).collect()
}

#[test]
fn every_index_width() {
    fn property<Ix: IndexType>(case: Case) {
        let mut graph = Graph::<(), u8, Directed, Ix>::default();
        let ids: Vec<_> = (0..case.nodes).map(|_| graph.add_node(())).collect();
        graph.extend_with_edges(weighted(&case, &ids));
        agrees(&graph, &ids, &case);
    }
    [property::<u8>, property::<u16>, property::<usize>]
        .into_iter()
        .for_each(|width: fn(Case)| check(200, width));
}

#[test]
fn stable_graph_with_holes() {
    fn property<Ty: EdgeType>(case: Case) {
        let (graph, ids) = case.with_holes::<u8, Ty>();
        agrees(&graph, &ids, &case);
    }
    both_ways!(property);
}

#[test]
fn graph_map() {
    fn property<Ty: EdgeType>(case: Case) {
        let case = case.simple(Ty::is_directed());
        let mut graph = GraphMap::<u32, u8, Ty>::new();
        let ids: Vec<_> =
            (0..case.nodes as u32).map(|node| graph.add_node((5 * node + 3) % 11)).collect();
        graph.extend(weighted(&case, &ids));
        agrees(&graph, &ids, &case);
    }
    both_ways!(property);
}

#[test]
fn csr() {
    fn property<Ty: EdgeType>(case: Case) {
        let case = case.simple(Ty::is_directed());
        let mut graph = Csr::<(), u8, Ty>::new();
        let ids: Vec<_> = (0..case.nodes).map(|_| graph.add_node(())).collect();
        weighted(&case, &ids)
            .into_iter()
            .for_each(|(a, b, weight)| _ = graph.add_edge(a, b, weight));
        agrees(&graph, &ids, &case);
        agrees(&NodeFiltered::from_fn(&graph, |_| true), &ids, &case);
    }
    both_ways!(property);
}

#[test]
fn matrix_graph_with_holes() {
    fn property<Ty: EdgeType>(case: Case) {
        let case = case.simple(Ty::is_directed());
        let mut graph = MatrixGraph::<(), u8, std::hash::RandomState, Ty>::with_capacity(20);
        let hole = graph.add_node(());
        let ids: Vec<_> = (0..case.nodes).map(|_| graph.add_node(())).collect();
        weighted(&case, &ids).into_iter().for_each(|(a, b, weight)| graph.add_edge(a, b, weight));
        graph.remove_node(hole);
        agrees(&graph, &ids, &case);
    }
    both_ways!(property);
}

#[test]
fn adjacency_list() {
    fn property(case: Case) {
        let mut graph = adj::List::<u8>::new();
        let ids: Vec<_> = (0..case.nodes).map(|_| graph.add_node()).collect();
        weighted(&case, &ids)
            .into_iter()
            .for_each(|(a, b, weight)| _ = graph.add_edge(a, b, weight));
        agrees(&graph, &ids, &case);
    }
    check(500, property as fn(Case));
}

#[test]
fn views() {
    fn property<Ty: EdgeType>(case: Case) {
        let (mut graph, ids) = (case.graph::<u8, Ty>(), case.ids());
        let reversed = case.edges.iter().map(|&(a, b, size)| (b, a, size)).collect();
        agrees(Reversed(&graph), &ids, &Case { edges: reversed, ..case.clone() });
        agrees(UndirectedAdaptor(&graph), &ids, &case);

        let mut odd = case.clone();
        odd.edges.retain(|edge| edge.2.get::<u8>() % 2 == 1);
        agrees(&EdgeFiltered::from_fn(&graph, |edge| edge.weight() % 2 == 1), &ids, &odd);

        let shortcut = graph.add_node(());
        graph.extend_with_edges([(ids[case.source], shortcut, 9), (shortcut, ids[case.sink], 9)]);
        agrees(&NodeFiltered::from_fn(&graph, |node| node != shortcut), &ids, &case);
    }
    both_ways!(property);
}

#[test]
fn undirected_view_of_a_graph_map_keeps_opposite_arcs_apart() {
    fn property(case: Case) {
        let case = case.simple(true);
        let mut graph = GraphMap::<usize, u8, Directed>::new();
        let ids: Vec<_> = (0..case.nodes).map(|node| graph.add_node(node)).collect();
        graph.extend(weighted(&case, &ids));
        agrees(UndirectedAdaptor(&graph), &ids, &case);
    }
    check(500, property as fn(Case));
}

#[test]
fn equal_input_gives_equal_output() {
    fn property(case: Case) -> bool {
        let graph = case.graph::<u16, Undirected>();
        let solve = || {
            max_flow(&graph, NodeIndex::new(case.source), NodeIndex::new(case.sink), |edge| {
                *edge.weight()
            })
        };
        format!("{:?}", solve()) == format!("{:?}", solve())
    }
    check(100, property as fn(Case) -> bool);
}

/// A graph with nothing but the four traits, whose ids cannot even be hashed.
#[derive(Clone, Copy)]
pub struct Own<'a> {
    pub nodes: usize,
    pub edges: &'a [(usize, usize, Size)],
}

#[derive(Clone, Copy, PartialEq)]
pub struct Id(pub usize);

type Boxed<'a, T> = Box<dyn Iterator<Item = T> + 'a>;

impl GraphBase for Own<'_> {
    type NodeId = Id;
    type EdgeId = (Id, Id);
}
impl GraphRef for Own<'_> {}
impl GraphProp for Own<'_> {
    type EdgeType = Directed;
}
impl Data for Own<'_> {
    type NodeWeight = ();
    type EdgeWeight = Size;
}
impl NodeIndexable for Own<'_> {
    fn node_bound(&self) -> usize {
        self.nodes
    }
    fn to_index(&self, id: Id) -> usize {
        id.0
    }
    fn from_index(&self, index: usize) -> Id {
        Id(index)
    }
}
impl<'a> IntoNodeIdentifiers for Own<'a> {
    type NodeIdentifiers = Boxed<'a, Id>;
    fn node_identifiers(self) -> Self::NodeIdentifiers {
        Box::new((0..self.nodes).map(Id))
    }
}
impl<'a> IntoEdgeReferences for Own<'a> {
    type EdgeRef = (Id, Id, &'a Size);
    type EdgeReferences = Boxed<'a, Self::EdgeRef>;
    fn edge_references(self) -> Self::EdgeReferences {
        Box::new(self.edges.iter().map(|(a, b, size)| (Id(*a), Id(*b), size)))
    }
}
impl<'a> IntoEdges for Own<'a> {
    type Edges = Boxed<'a, Self::EdgeRef>;
    fn edges(self, node: Id) -> Self::Edges {
        Box::new(self.edge_references().filter(move |edge| edge.0 == node))
    }
}
impl<'a> IntoNeighbors for Own<'a> {
    type Neighbors = Boxed<'a, Id>;
    fn neighbors(self, node: Id) -> Self::Neighbors {
        Box::new(self.edges(node).map(|edge| edge.1))
    }
}

#[test]
fn a_graph_type_of_the_users_own() {
    fn property(case: Case) {
        let (graph, plain) =
            (Own { nodes: case.nodes, edges: &case.edges }, Plain::new::<u8>(&case, true));
        let flow = max_flow(graph, Id(case.source), Id(case.sink), |edge| {
            u32::from(edge.weight().get::<u8>())
        })
        .unwrap();
        let (value, smallest, _) = plain.min_cut();
        assert_eq!(u128::from(flow.value()), value.1);
        for node in 0..case.nodes {
            assert_eq!(
                flow.cut().source_side().contains_index(node),
                crate::oracle::has(smallest, node)
            );
        }
        assert!(flow.edge_at(case.edges.len()).is_none());
        assert!(
            (0..case.edges.len())
                .all(|at| flow.edge_at(at).unwrap().source() == Id(case.edges[at].0))
        );
    }
    check(200, property as fn(Case));
}
