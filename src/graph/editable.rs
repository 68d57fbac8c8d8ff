//! Finds an edge by its id in constant time, for which petgraph has no trait.

use petgraph::EdgeType;
use petgraph::graph::{EdgeIndex, Graph, IndexType, NodeIndex};
use petgraph::stable_graph::StableGraph;
use petgraph::visit::{
    EdgeIndexable, EdgeRef, GraphProp, IntoEdges, IntoNodeIdentifiers, NodeIndexable,
};

/// A graph that [`update`](crate::incremental::update) can follow: `&Graph` or `&StableGraph`.
///
/// The trait is sealed. Any other graph with `EdgeIndexable` can use
/// [`sync`](crate::incremental::sync).
///
/// # Examples
///
/// ```
/// fn can_be_followed(_: impl petflow::incremental::EditableGraph) {}
///
/// can_be_followed(&petgraph::Graph::<(), u32>::new());
/// can_be_followed(&petgraph::stable_graph::StableUnGraph::<(), u32>::default());
/// ```
pub trait EditableGraph:
    IntoEdges + NodeIndexable + IntoNodeIdentifiers + GraphProp + EdgeIndexable + sealed::Lookup
{
}

mod sealed {
    use petgraph::visit::Data;

    #[doc(hidden)]
    pub trait Lookup: Data {
        /// Whether a removal moves the last id into the hole.
        const MOVES_IDS: bool;

        /// The number of nodes and the number of edges.
        fn sizes(&self) -> (usize, usize);
        fn holds_node(&self, index: usize) -> bool;
        fn look_up_edge(
            &self,
            index: usize,
        ) -> Option<super::EdgeView<'_, Self::NodeId, Self::EdgeId, Self::EdgeWeight>>;
    }
}

macro_rules! editable {
    ($graph:ident, moves_ids: $moves_ids:literal) => {
        impl<N, E, Ty: EdgeType, Ix: IndexType> EditableGraph for &$graph<N, E, Ty, Ix> {}

        impl<N, E, Ty: EdgeType, Ix: IndexType> sealed::Lookup for &$graph<N, E, Ty, Ix> {
            const MOVES_IDS: bool = $moves_ids;

            fn sizes(&self) -> (usize, usize) {
                (self.node_count(), self.edge_count())
            }

            #[inline]
            fn holds_node(&self, index: usize) -> bool {
                let id = NodeIndex::new(index);
                id.index() == index && self.node_weight(id).is_some()
            }

            #[inline]
            fn look_up_edge(
                &self,
                index: usize,
            ) -> Option<EdgeView<'_, NodeIndex<Ix>, EdgeIndex<Ix>, E>> {
                let id = Some(EdgeIndex::new(index)).filter(|id| id.index() == index)?;
                let (source, target) = self.edge_endpoints(id)?;
                Some(EdgeView { id, source, target, weight: self.edge_weight(id)? })
            }
        }
    };
}

editable!(Graph, moves_ids: true);
editable!(StableGraph, moves_ids: false);

/// The edge that [`update`](crate::incremental::update) shows to its capacity closure.
///
/// It implements `EdgeRef`, so the closure reads as everywhere else. petgraph's own references can
/// only be had by walking a list.
///
/// # Examples
///
/// ```
/// use petflow::{Options, Terminals, incremental};
/// use petgraph::visit::EdgeRef;
///
/// let graph = petgraph::Graph::<(), u32>::from_edges([(0, 1, 5), (1, 2, 3)]);
/// let terminals = Terminals::pair(0.into(), 2.into());
/// let mut state = incremental::solve(&graph, &terminals, |edge| *edge.weight(), Options::new())?;
///
/// let failed = graph.find_edge(1.into(), 2.into()).unwrap();
/// let changes = [incremental::Change::Capacity(failed)];
/// let value = incremental::update(&graph, &terminals, |edge| edge.weight() * u32::from(edge.id() != failed), &mut state, changes)?;
/// assert_eq!(value, 0);
/// # Ok::<(), petflow::Error>(())
/// ```
#[derive(Debug)]
pub struct EdgeView<'a, N, E, W> {
    id: E,
    source: N,
    target: N,
    weight: &'a W,
}

impl<'a, N, E, W> EdgeView<'a, N, E, W> {
    pub(crate) fn of(edge: &'a impl EdgeRef<NodeId = N, EdgeId = E, Weight = W>) -> Self {
        Self { id: edge.id(), source: edge.source(), target: edge.target(), weight: edge.weight() }
    }

    /// The edge's weight.
    pub fn weight(&self) -> &'a W {
        self.weight
    }
}

impl<N: Copy, E: Copy, W> Clone for EdgeView<'_, N, E, W> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<N: Copy, E: Copy, W> Copy for EdgeView<'_, N, E, W> {}

impl<N: Copy, E: Copy, W> EdgeRef for EdgeView<'_, N, E, W> {
    type NodeId = N;
    type EdgeId = E;
    type Weight = W;

    fn source(&self) -> N {
        self.source
    }

    fn target(&self) -> N {
        self.target
    }

    fn weight(&self) -> &W {
        self.weight
    }

    fn id(&self) -> E {
        self.id
    }
}
