//! Grows a forest by one level, and sends flow wherever it meets the other.

use super::{DEFICIT, EXCESS, Forests, Which, seen_from};
use crate::engine::auto::tuning::SCAN_BATCH;
use crate::engine::monitor::{Interrupt, Monitor};
use crate::graph::Node;
use crate::network::{Entry, Index, Network, OpenArcs, outward};
use crate::number::Word;

impl Forests {
    /// Finishes this side's pass, if one is under way.
    pub(super) fn grow<const SIDE: Which, W: Word>(
        &mut self,
        network: &mut Network<W>,
        monitor: &mut Monitor<'_>,
    ) -> Result<(), Interrupt> {
        while self.frontier[usize::from(SIDE)].left_in_pass > 0 {
            monitor.checkpoint(network)?;
            self.check_contract(network);
            let frontier = &self.frontier[usize::from(SIDE)];
            if frontier.left_in_pass % SCAN_BATCH == 0 {
                self.prefetch(&network.index, frontier.queue.iter().take(SCAN_BATCH).copied());
            }
            let frontier = &mut self.frontier[usize::from(SIDE)];
            frontier.left_in_pass -= 1;
            if let Some(node) = frontier.queue.pop_front() {
                self.scan::<SIDE, W>(network, node, monitor);
            }
        }
        Ok(())
    }

    /// Brings what scanning these nodes reads into the cache.
    #[inline]
    pub(super) fn prefetch(&self, index: &Index, nodes: impl Iterator<Item = Node> + Clone) {
        index.prefetch(nodes.clone());
        std::hint::black_box(nodes.fold(0, |digest, node| digest ^ self.branch[node].level));
    }

    #[inline]
    fn scan<const SIDE: Which, W: Word>(
        &mut self,
        network: &mut Network<W>,
        node: Node,
        monitor: &mut Monitor<'_>,
    ) {
        let mut position = std::mem::take(&mut self.resume_at);
        if self.level::<SIDE>(node) <= 0 || std::mem::replace(&mut self.scanned[node], true) {
            return;
        }
        loop {
            // Each augmentation can move the node deeper, or out of the forest.
            let level = self.level::<SIDE>(node);
            if level <= 0 {
                return;
            }
            if level >= self.depth::<SIDE>() {
                return self.wake::<SIDE>(node);
            }
            let fresh = if self.is_repairing() { level + 1 } else { self.depth::<SIDE>() };
            let (arcs, open, start) =
                (network.index.arcs(node), network.residuals.open(), position);
            let bridge = loop {
                position = next_exit::<SIDE>(&self.sign, open, arcs, position);
                let Some(&Entry { head, arc }) = arcs.get(position) else { break None };
                if self.sign[head] != 0 {
                    break Some((head, outward::<SIDE>(arc)));
                }
                self.attach::<SIDE>(head, fresh, node, outward::<SIDE>(arc));
                position += 1;
            };
            monitor.stats.arc_scans += (position - start + 1) as u64;
            let Some((head, arc)) = bridge else { return };
            if SIDE == EXCESS {
                self.augment::<EXCESS, DEFICIT, W>(network, node, arc, head, monitor);
            } else {
                self.augment::<DEFICIT, EXCESS, W>(network, node, arc, head, monitor);
            }
            if monitor.is_over_budget() {
                if self.level::<SIDE>(node) > 0 && std::mem::take(&mut self.scanned[node]) {
                    // It stays in this pass, or the next would find its neighbours at the wrong level.
                    let frontier = &mut self.frontier[usize::from(SIDE)];
                    frontier.queue.push_front(node);
                    frontier.left_in_pass += 1;
                    self.resume_at = position;
                }
                return;
            }
        }
    }
}

/// The position of the first open arc from `start` on that leads out of the forest, or of the end.
#[inline]
fn next_exit<const SIDE: Which>(
    sign: &[i8],
    open: &OpenArcs,
    arcs: &[Entry],
    start: usize,
) -> usize {
    let is_exit = |entry: &Entry| {
        seen_from::<SIDE>(sign[entry.head.index()].into()) <= 0
            && open.contains(outward::<SIDE>(entry.arc))
    };
    arcs[start..].iter().position(is_exit).map_or(arcs.len(), |passed| start + passed)
}
