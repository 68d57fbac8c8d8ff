//! A minimum cut, known before the costs are looked at.
//!
//! Every maximum flow fills the edges that leave its source side, and leaves empty those that enter it. So the
//! engines are spared those edges, and get two smaller problems that each have some slack. Raising all prices on
//! the sink side afterwards proves the crossing edges too.

use crate::graph::{Ends, NodeMap};
use crate::number::{Wide, Word};
use crate::solve::{Extreme, Part, Parts};

/// Whether each node is on the source side. Empty if no cut is known.
#[derive(Clone, Default)]
pub(super) struct TightCut(NodeMap<bool>);

impl TightCut {
    /// The outer source and sink follow the nodes. Those that can be on either side join the larger, since
    /// an assignment is only recognised whole.
    pub fn of(parts: &[Parts]) -> Self {
        let side =
            |part, extreme| parts.iter().map(move |own| own.extremes(part).contains(extreme));
        let count = |part, extreme| side(part, extreme).filter(|&is_in| is_in).count();
        let is_larger =
            count(Part::Source, Extreme::Smallest) > count(Part::Sink, Extreme::Largest);
        let extreme = if is_larger { Extreme::Largest } else { Extreme::Smallest };
        Self(side(Part::Source, extreme).chain([true, false]).collect())
    }

    /// For an edge that crosses the cut, whether it leaves the source side.
    #[inline]
    pub fn crossing(&self, ends: Ends) -> Option<bool> {
        let (&tail, &head) = (self.0.get(ends.tail.index())?, self.0.get(ends.head.index())?);
        (tail != head).then_some(tail)
    }

    /// Shifts the sink side's prices just so far that none of the `arcs` pays. They lead to the source side.
    pub fn prove(&self, arcs: impl Iterator<Item = (Ends, Wide)>, price: &mut NodeMap<Wide>) {
        let gains = arcs.map(|(ends, cost)| price[ends.head] - price[ends.tail] - cost);
        let shift = gains.max().unwrap_or(Wide::ZERO);
        let sink_side = price.iter_mut().zip(self.0.iter()).filter(|(_, is_in)| !**is_in);
        sink_side.for_each(|(price, _)| *price += shift);
    }
}
