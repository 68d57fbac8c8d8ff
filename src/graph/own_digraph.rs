//! petgraph's traits for a directed graph of this library's own, on the user's node ids.

use std::hash::Hash;

use fixedbitset::FixedBitSet;
use petgraph::visit::VisitMap;

use super::table::NodeTable;

/// The nodes that a search has visited.
#[derive(Clone, Debug)]
pub struct Visited<'a, N> {
    nodes: &'a NodeTable<N>,
    marks: FixedBitSet,
}

impl<N: Copy + Hash + Eq> VisitMap<N> for Visited<'_, N> {
    fn visit(&mut self, id: N) -> bool {
        self.nodes.find(id).is_some_and(|node| !self.marks.put(node.index()))
    }
    fn is_visited(&self, id: &N) -> bool {
        self.nodes.find(*id).is_some_and(|node| self.marks.contains(node.index()))
    }
    fn unvisit(&mut self, id: N) -> bool {
        let visited = self.nodes.find(id).filter(|node| self.marks.contains(node.index()));
        visited.inspect(|node| self.marks.remove(node.index())).is_some()
    }
}

impl<'a, N: Copy> Visited<'a, N> {
    pub(crate) fn none_of(nodes: &'a NodeTable<N>) -> Self {
        Self { nodes, marks: FixedBitSet::with_capacity(nodes.bound()) }
    }
}

/// The graph has the methods `nodes`, `all` and `at`, and the edge the fields `id`, `ends` and `room`.
macro_rules! implement_digraph {
    ($Graph:ident, $Edge:ident) => {
        use std::hash::Hash;

        use petgraph::visit::{
            Data, EdgeRef, GraphBase, GraphProp, IntoEdgeReferences, IntoEdges, IntoEdgesDirected,
            IntoNeighbors, IntoNeighborsDirected, IntoNodeIdentifiers, IntoNodeReferences,
            NodeCount, NodeIndexable, Visitable,
        };
        use petgraph::{Directed, Direction};

        type Boxed<'a, T> = Box<dyn Iterator<Item = T> + 'a>;

        impl<N: Copy, E: Copy, C: Copy> EdgeRef for $Edge<N, E, C> {
            type NodeId = N;
            type EdgeId = usize;
            type Weight = C;

            fn source(&self) -> N {
                self.ends[0]
            }
            fn target(&self) -> N {
                self.ends[1]
            }
            fn weight(&self) -> &C {
                &self.room
            }
            fn id(&self) -> usize {
                self.id
            }
        }

        impl<'a, N: Copy + Hash + Eq, E: Copy, C: Capacity> GraphBase for $Graph<'a, N, E, C> {
            type NodeId = N;
            type EdgeId = usize;
        }
        impl<'a, N: Copy + Hash + Eq, E: Copy, C: Capacity> Data for $Graph<'a, N, E, C> {
            type NodeWeight = ();
            type EdgeWeight = C;
        }
        impl<'a, N: Copy + Hash + Eq, E: Copy, C: Capacity> GraphProp for $Graph<'a, N, E, C> {
            type EdgeType = Directed;
        }
        impl<'a, N: Copy + Hash + Eq, E: Copy, C: Capacity> NodeCount for $Graph<'a, N, E, C> {
            fn node_count(&self) -> usize {
                self.node_identifiers().count()
            }
        }
        impl<'a, N: Copy + Hash + Eq, E: Copy, C: Capacity> NodeIndexable for $Graph<'a, N, E, C> {
            fn node_bound(&self) -> usize {
                self.nodes().bound()
            }
            fn to_index(&self, id: N) -> usize {
                self.nodes().find(id).map_or(usize::MAX, Node::index)
            }
            fn from_index(&self, index: usize) -> N {
                self.nodes().id(Node::new(index)).expect("the trait asks for the index of a node")
            }
        }
        impl<'a, N: Copy + Hash + Eq, E: Copy, C: Capacity> Visitable for $Graph<'a, N, E, C> {
            type Map = Visited<'a, N>;
            fn visit_map(&self) -> Self::Map {
                Visited::none_of(self.nodes())
            }
            fn reset_map(&self, map: &mut Self::Map) {
                *map = self.visit_map();
            }
        }
        impl<'a, 'r, N: Copy + Hash + Eq, E: Copy, C: Capacity> IntoNodeIdentifiers
            for &'r $Graph<'a, N, E, C>
        {
            type NodeIdentifiers = Boxed<'r, N>;
            fn node_identifiers(self) -> Self::NodeIdentifiers {
                Box::new((0..self.node_bound()).filter_map(|node| self.nodes().id(Node::new(node))))
            }
        }
        impl<'a, 'r, N: Copy + Hash + Eq, E: Copy, C: Capacity> IntoNodeReferences
            for &'r $Graph<'a, N, E, C>
        {
            type NodeRef = (N, ());
            type NodeReferences = Boxed<'r, (N, ())>;
            fn node_references(self) -> Self::NodeReferences {
                Box::new(self.node_identifiers().map(|id| (id, ())))
            }
        }
        impl<'a, 'r, N: Copy + Hash + Eq, E: Copy, C: Capacity> IntoEdgeReferences
            for &'r $Graph<'a, N, E, C>
        {
            type EdgeRef = $Edge<N, E, C>;
            type EdgeReferences = Boxed<'r, Self::EdgeRef>;
            fn edge_references(self) -> Self::EdgeReferences {
                Box::new(self.all())
            }
        }
        impl<'a, 'r, N: Copy + Hash + Eq, E: Copy, C: Capacity> IntoEdges
            for &'r $Graph<'a, N, E, C>
        {
            type Edges = Boxed<'r, Self::EdgeRef>;
            fn edges(self, id: N) -> Self::Edges {
                self.edges_directed(id, Direction::Outgoing)
            }
        }
        impl<'a, 'r, N: Copy + Hash + Eq, E: Copy, C: Capacity> IntoEdgesDirected
            for &'r $Graph<'a, N, E, C>
        {
            type EdgesDirected = Boxed<'r, Self::EdgeRef>;
            fn edges_directed(self, id: N, direction: Direction) -> Self::EdgesDirected {
                Box::new(self.at(self.nodes().find(id), direction == Direction::Outgoing))
            }
        }
        impl<'a, 'r, N: Copy + Hash + Eq, E: Copy, C: Capacity> IntoNeighbors
            for &'r $Graph<'a, N, E, C>
        {
            type Neighbors = Boxed<'r, N>;
            fn neighbors(self, id: N) -> Self::Neighbors {
                self.neighbors_directed(id, Direction::Outgoing)
            }
        }
        impl<'a, 'r, N: Copy + Hash + Eq, E: Copy, C: Capacity> IntoNeighborsDirected
            for &'r $Graph<'a, N, E, C>
        {
            type NeighborsDirected = Boxed<'r, N>;
            fn neighbors_directed(self, id: N, direction: Direction) -> Self::NeighborsDirected {
                let leaving = direction == Direction::Outgoing;
                Box::new(
                    self.at(self.nodes().find(id), leaving)
                        .map(move |edge| edge.ends[usize::from(leaving)]),
                )
            }
        }
    };
}
pub(crate) use implement_digraph;
