use std::ops::Deref;

use crate::Stats;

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
