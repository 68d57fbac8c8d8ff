//! Which of a graph's edges the solver is shown.

use fixedbitset::FixedBitSet;

use crate::graph::{Edge, Ends, FlowGraph, View};

/// All edges, or a few in the graph's order. The solver numbers them from zero either way.
pub(super) struct Picks<G: FlowGraph>(Option<Vec<(Edge, Ends, G::EdgeRef)>>);

impl<G: FlowGraph> Picks<G> {
    pub const ALL: Self = Self(None);

    #[inline(never)]
    pub fn of(view: View<G>, positions: &FixedBitSet) -> Self {
        let mut few = Vec::with_capacity(positions.count_ones(..));
        let mut edge_at = view.edges_at();
        for position in positions.ones() {
            few.extend(edge_at(position).map(|(ends, edge)| (Edge::new(position), ends, edge)));
        }
        Self(Some(few))
    }

    #[inline]
    pub fn count(&self, view: View<G>) -> usize {
        self.0.as_ref().map_or(view.edge_count, Vec::len)
    }

    /// Each with its position in the graph.
    #[inline]
    pub fn edges(&self, view: View<G>) -> impl Iterator<Item = (Edge, Ends, G::EdgeRef)> {
        let (mut few, mut all) = (self.0.as_deref().map(<[_]>::iter), view.edges().enumerate());
        std::iter::from_fn(move || match &mut few {
            Some(few) => few.next().copied(),
            None => all.next().map(|(position, (ends, edge))| (Edge::new(position), ends, edge)),
        })
    }

    /// The position in the graph of the edge that the solver knows by this number.
    #[inline]
    pub fn position(&self, shown: Edge) -> Edge {
        self.0.as_ref().and_then(|few| few.get(shown.index())).map_or(shown, |edge| edge.0)
    }
}
