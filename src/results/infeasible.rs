use std::fmt;

use super::node_set::{NodeSet, Partition};
use crate::Error;
use crate::graph::{Node, NodeMap, NodeTable};
use crate::number::{Wide, Word, times_power_of_two};
use crate::solve::{Extreme, Part, Parts};

/// The proof that no flow meets the bounds: a set of nodes that cannot be balanced, whatever its
/// edges carry.
///
/// # Examples
///
/// ```
/// use petgraph::graphmap::DiGraphMap;
///
/// // At least 2 must leave a, and nothing can enter it.
/// let graph = DiGraphMap::<_, ()>::from_edges([('a', 'b')]);
/// let proof = petflow::feasible_flow(&graph, |_| 0, |_| 2..=5, petflow::Options::new())?.unwrap_err();
/// assert!(proof.nodes().contains('b') && proof.imbalance() == 2);
/// # Ok::<(), petflow::Error>(())
/// ```
#[derive(Clone)]
pub struct Infeasible<N> {
    partition: Partition<N>,
    imbalance: i128,
    /// Where amounts are floats, the imbalance counts 2 to this power.
    unit: Option<i32>,
}

/// An [`Infeasible`] that is not yet in the user's ids.
pub(crate) struct Stuck {
    parts: NodeMap<Parts>,
    pub imbalance: i128,
}

impl Stuck {
    /// From the cuts of a blocked pseudoflow with this much left over. The set leaves out `exempt`.
    pub fn new(
        parts: NodeMap<Parts>,
        excess: Wide,
        deficit: Wide,
        exempt: Option<Node>,
    ) -> Result<Self, Error> {
        let stuck = Self { parts, imbalance: 0 };
        let proves = excess > Wide::ZERO && !exempt.is_some_and(|node| stuck.holds_excess(node));
        Ok(Self { imbalance: if proves { excess } else { -deficit }.narrow()?, ..stuck })
    }

    /// Whether the node is in the set that is left with an excess.
    #[inline]
    pub fn holds_excess(&self, node: Node) -> bool {
        self.parts[node].extremes(Part::Source).contains(Extreme::Smallest)
    }

    pub fn name<N: Copy>(self, nodes: NodeTable<N>) -> Infeasible<N> {
        Infeasible {
            partition: Partition::new(nodes, self.parts),
            imbalance: self.imbalance,
            unit: None,
        }
    }
}

impl<N> Infeasible<N> {
    pub(crate) fn with_unit(self, unit: i32) -> Self {
        Self { unit: Some(unit), ..self }
    }

    /// The set.
    pub fn nodes(&self) -> NodeSet<'_, N> {
        let (extreme, part) = if self.imbalance > 0 {
            (Extreme::Smallest, Part::Source)
        } else {
            (Extreme::Largest, Part::Sink)
        };
        self.partition.set(extreme, part)
    }

    /// If positive, the excess that is left in the set when its edges take out all that they can
    /// and bring in the least. If negative, the deficit that is left when they do the opposite.
    ///
    /// Where amounts are floats, this is rounded away from zero.
    pub fn imbalance(&self) -> i128 {
        let rounded = || self.float_imbalance().abs().ceil() as i128 * self.imbalance.signum();
        if self.unit.is_some() { rounded() } else { self.imbalance }
    }

    /// The [`imbalance`](Self::imbalance) with its fraction.
    pub fn float_imbalance(&self) -> f64 {
        times_power_of_two(self.imbalance as f64, self.unit.unwrap_or(0))
    }

    /// Hands over the imbalance and its size, in the kind of number that the user gave.
    fn with_imbalance<T>(&self, show: impl FnOnce(&dyn fmt::Debug, &dyn fmt::Debug) -> T) -> T {
        match self.unit {
            Some(_) => show(&self.float_imbalance(), &self.float_imbalance().abs()),
            None => show(&self.imbalance, &self.imbalance.unsigned_abs()),
        }
    }
}

impl<N: Copy + fmt::Debug> fmt::Debug for Infeasible<N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.with_imbalance(|imbalance, _| {
            let mut fields = f.debug_struct("Infeasible");
            fields.field("nodes", &self.nodes()).field("imbalance", imbalance).finish()
        })
    }
}

impl<N: Copy> fmt::Display for Infeasible<N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let count = self.nodes().len();
        let kind = if self.imbalance > 0 { "an excess" } else { "a deficit" };
        self.with_imbalance(|_, amount| write!(
            f,
            "no flow is feasible: a set of {count} node(s) is always left with {kind} of {amount:?}"
        ))
    }
}

impl<N: Copy + fmt::Debug> std::error::Error for Infeasible<N> {}
