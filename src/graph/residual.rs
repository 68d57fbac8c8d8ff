//! petgraph's traits for the residual graph.

use std::hash::Hash;

use fixedbitset::FixedBitSet;
use petgraph::visit::{
    Data, EdgeRef, GraphBase, GraphProp, IntoEdgeReferences, IntoEdges, IntoEdgesDirected,
    IntoNeighbors, IntoNeighborsDirected, IntoNodeIdentifiers, IntoNodeReferences, NodeCount,
    NodeIndexable, VisitMap, Visitable,
};
use petgraph::{Directed, Direction};

use super::{Node, NodeTable};
use crate::{Capacity, ResidualEdge, ResidualGraph};

type Boxed<'a, T> = Box<dyn Iterator<Item = T> + 'a>;

impl<N: Copy, E: Copy, C: Copy> EdgeRef for ResidualEdge<N, E, C> {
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

/// Writes the same bounds on every implementation. `'a` is that of the flow, and `'r` of the reference.
macro_rules! implement {
    ($($name:ident for $graph:ty { $($body:tt)* })*) => {$(
        #[allow(clippy::extra_unused_lifetimes, reason = "only the traits on references use both")]
        impl<'a, 'r, N: Copy + Hash + Eq, E: Copy, C: Capacity> $name for $graph { $($body)* }
    )*};
}

implement! {
    GraphBase for ResidualGraph<'a, N, E, C> {
        type NodeId = N;
        type EdgeId = usize;
    }
    Data for ResidualGraph<'a, N, E, C> {
        type NodeWeight = ();
        type EdgeWeight = C;
    }
    GraphProp for ResidualGraph<'a, N, E, C> {
        type EdgeType = Directed;
    }
    NodeCount for ResidualGraph<'a, N, E, C> {
        fn node_count(&self) -> usize {
            self.node_identifiers().count()
        }
    }
    NodeIndexable for ResidualGraph<'a, N, E, C> {
        fn node_bound(&self) -> usize {
            self.flow.nodes.bound()
        }
        fn to_index(&self, id: N) -> usize {
            self.flow.nodes.find(id).map_or(usize::MAX, Node::index)
        }
        fn from_index(&self, index: usize) -> N {
            self.flow.nodes.id(Node::new(index)).expect("the trait asks for the index of a node")
        }
    }
    Visitable for ResidualGraph<'a, N, E, C> {
        type Map = Visited<'a, N>;
        fn visit_map(&self) -> Self::Map {
            Visited { nodes: &self.flow.nodes, marks: FixedBitSet::with_capacity(self.node_bound()) }
        }
        fn reset_map(&self, map: &mut Self::Map) {
            *map = self.visit_map();
        }
    }
    IntoNodeIdentifiers for &'r ResidualGraph<'a, N, E, C> {
        type NodeIdentifiers = Boxed<'r, N>;
        fn node_identifiers(self) -> Self::NodeIdentifiers {
            Box::new((0..self.node_bound()).filter_map(|node| self.flow.nodes.id(Node::new(node))))
        }
    }
    IntoNodeReferences for &'r ResidualGraph<'a, N, E, C> {
        type NodeRef = (N, ());
        type NodeReferences = Boxed<'r, (N, ())>;
        fn node_references(self) -> Self::NodeReferences {
            Box::new(self.node_identifiers().map(|id| (id, ())))
        }
    }
    IntoEdgeReferences for &'r ResidualGraph<'a, N, E, C> {
        type EdgeRef = ResidualEdge<N, E, C>;
        type EdgeReferences = Boxed<'r, Self::EdgeRef>;
        fn edge_references(self) -> Self::EdgeReferences {
            Box::new(self.all())
        }
    }
    IntoEdges for &'r ResidualGraph<'a, N, E, C> {
        type Edges = Boxed<'r, Self::EdgeRef>;
        fn edges(self, id: N) -> Self::Edges {
            self.edges_directed(id, Direction::Outgoing)
        }
    }
    IntoEdgesDirected for &'r ResidualGraph<'a, N, E, C> {
        type EdgesDirected = Boxed<'r, Self::EdgeRef>;
        fn edges_directed(self, id: N, direction: Direction) -> Self::EdgesDirected {
            Box::new(self.at(self.flow.nodes.find(id), direction == Direction::Outgoing))
        }
    }
    IntoNeighbors for &'r ResidualGraph<'a, N, E, C> {
        type Neighbors = Boxed<'r, N>;
        fn neighbors(self, id: N) -> Self::Neighbors {
            self.neighbors_directed(id, Direction::Outgoing)
        }
    }
    IntoNeighborsDirected for &'r ResidualGraph<'a, N, E, C> {
        type NeighborsDirected = Boxed<'r, N>;
        fn neighbors_directed(self, id: N, direction: Direction) -> Self::NeighborsDirected {
            let leaving = direction == Direction::Outgoing;
            Box::new(self.at(self.flow.nodes.find(id), leaving).map(move |edge| edge.ends[usize::from(leaving)]))
        }
    }
}
