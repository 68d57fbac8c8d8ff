use std::hash::Hash;

use super::flow::Flow;
use crate::Capacity;
use crate::graph::{Node, NodeMap};
use crate::solve::{Potentials, Terms};

impl<N: Copy, E: Copy, C: Capacity> Flow<N, E, C> {
    /// The price of a unit at `node`, in a cheapest flow. `None` for any other flow, and for an id that
    /// was not a node. The cost is that of [`edge`](Self::edge).
    ///
    /// Only differences matter. An edge that costs less than the rise in potential from its source to
    /// its target is full, and one that costs more carries its least. That proves the flow cheapest.
    /// Other potentials may prove it too, and another algorithm or release may give those.
    pub fn potential(&self, node: N) -> Option<i128>
    where
        N: Hash + Eq,
    {
        self.potential_at(self.nodes.find(node)?.index())
    }

    /// The [`potential`](Self::potential) of the node with this `NodeIndexable` index.
    pub fn potential_at(&self, index: usize) -> Option<i128> {
        let potential = *self.terms.as_ref()?.potentials.as_ref()?.nodes.get(index)?;
        self.nodes.id(Node::new(index)).map(|_| potential)
    }

    /// The same flow with these [potentials](Self::potential). This lets
    /// [`verify_min_cost_flow`](crate::verify_min_cost_flow) check another solver's answer.
    #[must_use]
    pub fn with_potentials(mut self, mut potential: impl FnMut(N) -> i128) -> Self {
        let nodes = (0..self.nodes.bound())
            .map(|node| self.nodes.id(Node::new(node)).map_or(0, &mut potential));
        let potentials = Potentials { nodes: nodes.collect::<NodeMap<i128>>(), outer: [0; 2] };
        self.terms.get_or_insert_with(|| Box::new(Terms::new(false))).potentials = Some(potentials);
        self
    }
}
