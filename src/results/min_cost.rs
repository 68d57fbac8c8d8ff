use std::hash::Hash;
use std::ops::Deref;

use super::Flow;
use crate::graph::{Node, NodeMap};
use crate::stages::{Potentials, Terms};
use crate::{Capacity, Stats};

/// A cheapest flow and its total cost.
///
/// It dereferences to `F`, a [`Flow`] or a [`MaxFlow`](crate::MaxFlow), which has the amounts, the
/// paths and the [potentials](Flow::potential). `K` is the cost type.
///
/// # Examples
///
/// ```
/// use petflow::{Options, Terminals, min_cost_max_flow};
/// use petgraph::graphmap::DiGraphMap;
///
/// let tolls = DiGraphMap::<_, i32>::from_edges([('s', 't', 7), ('s', 'a', 2), ('a', 't', 3)]);
/// let one_unit = Options::new().limit(1);
/// let trip = min_cost_max_flow(&tolls, &Terminals::pair('s', 't'), |_| 9, |(_, _, toll)| *toll, one_unit)?;
/// assert_eq!((trip.cost(), trip.paths()[0].nodes()), (5, &['s', 'a', 't'][..]));
/// # Ok::<(), petflow::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct MinCost<F, K> {
    flow: F,
    cost: K,
    stats: Stats,
}

impl<F, K: Copy> MinCost<F, K> {
    pub(crate) fn new(flow: F, cost: K, stats: Stats) -> Self {
        Self { flow, cost, stats }
    }

    /// The sum over all edges of amount times cost.
    pub fn cost(&self) -> K {
        self.cost
    }

    /// The operations that the solve made.
    pub fn stats(&self) -> Stats {
        self.stats
    }
}

impl<F, K> Deref for MinCost<F, K> {
    type Target = F;

    fn deref(&self) -> &F {
        &self.flow
    }
}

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
