//! One edit to a network, with the search forests and the total excess kept in step.

use crate::engine::{Forests, Monitor};
use crate::graph::{Edge, Ends, Node};
use crate::network::{Entry, Network, Place, Slot, TerminalArcs};
use crate::number::{Wide, Word};

/// A [`Maintained`](super::Maintained) whose word is known. Its edits return `None`, and can be repeated, if that
/// is too narrow.
pub(super) struct Editor<'a, 'm, W> {
    pub network: &'a mut Network<W>,
    pub forests: &'a mut Option<Forests>,
    pub excess: &'a mut Wide,
    pub monitor: &'a mut Monitor<'m>,
}

impl<W: Word> Editor<'_, '_, W> {
    /// Checks that every total can grow by `amount`.
    #[inline]
    fn reserve(&self, amount: W) -> Option<()> {
        let (total, excess) = (self.network.total, W::from_wide(*self.excess)?);
        let deficit = excess - total.gain();
        total
            .supply
            .max(total.demand)
            .max(excess)
            .max(deficit)
            .checked_add(amount.max(-amount))
            .map(drop)
    }

    #[inline]
    fn note_imbalance(&mut self, node: Node, change: W) {
        let before = self.network.imbalance[node];
        *self.excess += ((before + change).positive_part() - before.positive_part()).to_wide();
    }

    #[inline]
    pub fn add_terminal_arcs(&mut self, node: Node, more: TerminalArcs<Wide>) -> Option<()> {
        let more =
            TerminalArcs { supply: W::from_wide(more.supply)?, demand: W::from_wide(more.demand)? };
        self.reserve(more.supply.max(-more.supply).checked_add(more.demand.max(-more.demand))?)?;
        self.note_imbalance(node, more.gain());
        self.network.add_terminal_arcs(node, more);
        self.mend_nodes(&[node]);
        Some(())
    }

    #[inline]
    pub fn set_capacity(
        &mut self,
        edge: Edge,
        ends: Ends,
        place: Place,
        capacity: Wide,
    ) -> Option<()> {
        let capacity = W::from_wide(capacity)?;
        if let Slot::Folded(old) = self.network.residuals.slot(edge) {
            if let Some((node, more)) = TerminalArcs::of_edge(place, (capacity - old).to_wide()) {
                self.add_terminal_arcs(node, more)?;
            }
            self.network.residuals.set_slot(edge, Slot::Folded(capacity));
            return Some(());
        }
        let resized = self.network.residuals.resized(edge, capacity)?;
        self.reserve(resized.spill)?;
        self.network.residuals.resize(&resized);
        self.mend_arc(ends.tail, Entry { head: ends.head, arc: resized.arc });
        if resized.spill != W::ZERO {
            for (node, change) in [(ends.tail, resized.spill), (ends.head, -resized.spill)] {
                self.note_imbalance(node, change);
                self.network.imbalance[node] += change;
            }
            self.mend_nodes(&[ends.tail, ends.head]);
        }
        Some(())
    }

    /// Leaves an edge with capacity zero, and with arcs that no other edge uses.
    pub fn clear(&mut self, edge: Edge, ends: Ends, place: Place) -> Option<()> {
        let arc = self.network.residuals.arc_along(edge);
        if self.network.residuals.shared_capacities(arc.edge()).is_some() {
            self.network.unshare(arc.edge(), if arc.is_forward() { ends } else { ends.reversed() });
            self.mend_arc(ends.tail, Entry { head: ends.head, arc });
        }
        self.set_capacity(edge, ends, place, Wide::ZERO)
    }

    #[inline]
    fn mend_arc(&mut self, tail: Node, entry: Entry) {
        self.forests.iter_mut().for_each(|forests| forests.mend_arc(self.network, tail, entry));
    }

    #[inline]
    fn mend_nodes(&mut self, nodes: &[Node]) {
        let Some(forests) = self.forests else { return };
        let finished = forests.mend_nodes(self.network, nodes, self.monitor);
        *self.excess -= forests.take_sent();
        if !finished {
            *self.forests = None;
        }
    }
}
