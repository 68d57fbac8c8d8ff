use std::borrow::Borrow;
use std::hash::Hash;
use std::ops::Deref;

use crate::graph::{Node, NodeMap};
use crate::number::FloatSum;
use crate::{Flow, Stats};

/// A cheapest flow and its total cost.
///
/// It dereferences to `F`, a [`Flow`] or a [`MaxFlow`](crate::MaxFlow), which has the amounts, the
/// paths and the [potentials](Flow::potential). `K` is the type of the total. Where that is `f64`, the
/// result has float potentials of its own, and says [how far it can be off](Self::max_error).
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
    /// These two are for float costs.
    max_error: f64,
    potentials: NodeMap<f64>,
}

impl<F, K: Copy> MinCost<F, K> {
    pub(crate) fn new(flow: F, cost: K, stats: Stats) -> Self {
        Self { flow, cost, stats, max_error: 0.0, potentials: NodeMap::default() }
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

impl<F> MinCost<F, f64> {
    /// `error` is what the total may be off by, beyond the roundings in its terms and their sum.
    pub(crate) fn of_floats(
        flow: F,
        total: FloatSum,
        error: f64,
        potentials: NodeMap<f64>,
        stats: Stats,
    ) -> Self {
        // A term that is too small for a float is off by less than the least normal one.
        let max_error = error + total.size_times(2.0 * f64::EPSILON) + f64::MIN_POSITIVE;
        Self { flow, cost: total.value(), stats, max_error, potentials }
    }

    /// The most by which [`cost`](Self::cost) can differ from the true optimum.
    ///
    /// With integer amounts, the flow is exactly the cheapest, and this is only the rounding in summing its
    /// costs: about 2^-51 of the terms' sizes. It is infinite if that is past the range of `f64`.
    ///
    /// Float supplies and bounds are moved a little, to be multiples of one unit and to balance, and the
    /// flow is exactly the cheapest after that. This then also has the distance moved, times the costs of
    /// all edges that carry flow or could earn by it. No flow for your exact numbers is cheaper by more.
    /// One may be dearer, if the last bits of your numbers force it on to a dear edge.
    pub fn max_error(&self) -> f64 {
        self.max_error
    }

    /// The price of a unit at `node`, or `None` for an id that was not a node or a price past the range of `f64`.
    ///
    /// It means what [`Flow::potential`] does, up to a rounding in the largest cost or potential. That one
    /// gives integers, so on the `Flow` inside a result with float costs it is `None`.
    pub fn potential<N: Copy + Hash + Eq, E, C>(&self, node: N) -> Option<f64>
    where
        F: Borrow<Flow<N, E, C>>,
    {
        self.potential_at(self.flow.borrow().nodes.find(node)?.index())
    }

    /// The [`potential`](Self::potential) of the node with this `NodeIndexable` index.
    pub fn potential_at<N: Copy, E, C>(&self, index: usize) -> Option<f64>
    where
        F: Borrow<Flow<N, E, C>>,
    {
        let potential = *self.potentials.get(index).filter(|potential| potential.is_finite())?;
        self.flow.borrow().nodes.id(Node::new(index)).map(|_| potential)
    }
}

impl<F, K> Deref for MinCost<F, K> {
    type Target = F;

    fn deref(&self) -> &F {
        &self.flow
    }
}
