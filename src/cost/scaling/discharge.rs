//! Moves a node's excess on, along admissible paths of a few arcs.

use std::ops::Range;

use num_traits::Bounded;

use super::Scaling;
use crate::cost::words::MachineWord;
use crate::engine::Stats;
use crate::graph::Node;
use crate::network::Entry;
use crate::number::Word;

/// Looking this far ahead spares most pushes that would come straight back.
const PATH_LENGTH: usize = 4;

impl<W: MachineWord> Scaling<'_, W> {
    #[inline]
    pub(super) fn discharge(&mut self, start: Node, stats: &mut Stats) {
        let mut path = [start; PATH_LENGTH + 1];

        while self.instance.imbalance[start] > W::Sum::ZERO {
            let mut length = 0;
            while length < PATH_LENGTH && self.instance.imbalance[path[length]] >= W::Sum::ZERO {
                let tip = path[length];
                let back = length.checked_sub(1).map(|before| path[before]);
                if let Some(head) = self.advance(tip, back, stats) {
                    length += 1;
                    path[length] = head;
                } else {
                    length = length.saturating_sub(1);
                }
            }
            for &tail in &path[..length] {
                let entry = self.index.all_entries()[self.current[tail] as usize];
                let amount =
                    self.instance.imbalance[tail].min(self.instance.residuals[entry.arc].widen());
                let was_active = self.instance.imbalance[entry.head] > W::Sum::ZERO;
                self.instance.send(tail, entry, W::of_sum(amount));
                if !was_active && self.instance.imbalance[entry.head] > W::Sum::ZERO {
                    self.active.push_back(entry.head);
                }
            }
            stats.pushes += length as u64;
        }
    }

    /// The head of the node's next admissible arc. If there is none, lowers its price until there is
    /// one, or until the arc by which it was reached from `back` is no longer admissible.
    #[inline]
    fn advance(&mut self, node: Node, back: Option<Node>, stats: &mut Stats) -> Option<Node> {
        let ((start, end), current) = (self.index.span(node), self.current[node]);
        let (price, open) = (self.instance.price.as_slice(), self.instance.residuals.open());
        let (own, closed) = (price[node.index()], W::Sum::min_value());
        // The price at which an arc's reduced cost would be zero.
        let worth = |(entry, cost): (&Entry, W::Sum)| {
            [closed, price[entry.head.index()] - cost][usize::from(open.contains(entry.arc))]
        };
        let arcs =
            |range: Range<u32>| range.clone().zip(self.arcs(range.start, range.end).map(worth));

        let mut best = (start, closed);
        let mut note = |arc: (u32, W::Sum)| best = if arc.1 > best.1 { arc } else { best };
        let admissible = arcs(current..end).inspect(|&arc| note(arc)).find(|arc| arc.1 > own);
        if admissible.is_none() {
            arcs(start..current).for_each(note);
        }
        stats.arc_scans += u64::from(admissible.map_or(end - start, |arc| arc.0 - current + 1));
        let (position, mut best) = best;
        self.current[node] = position;
        if best > own {
            return Some(self.index.all_entries()[position as usize].head);
        }
        if let Some(back) = back {
            best = best.max(
                price[back.index()]
                    + (self.costs[self.current[back] as usize].widen() << self.shift),
            );
        }
        stats.relabels += 1;
        self.instance.price[node] = best - (W::Sum::ONE << self.precision);
        None
    }
}
