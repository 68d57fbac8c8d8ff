//! Grows a forest by one level, and sends flow wherever it meets the other.

use super::{DEFICIT, EXCESS, Forests, Side, outward};
use crate::engine::{Interrupt, Monitor, Stats};
use crate::graph::Node;
use crate::network::{ArcId, Entry, Network};
use crate::number::Word;

impl Forests {
    /// Finishes this side's pass, if one is under way.
    pub(super) fn grow<const SIDE: Side, W: Word>(
        &mut self,
        network: &mut Network<W>,
        monitor: &mut Monitor<'_>,
    ) -> Result<(), Interrupt> {
        while self.frontier[usize::from(SIDE)].left_in_pass > 0 {
            monitor.checkpoint(network)?;
            let frontier = &mut self.frontier[usize::from(SIDE)];
            frontier.left_in_pass -= 1;
            if let Some(node) = frontier.queue.pop_front() {
                self.scan::<SIDE, W>(network, node, monitor);
            }
        }
        Ok(())
    }

    #[inline]
    fn scan<const SIDE: Side, W: Word>(
        &mut self,
        network: &mut Network<W>,
        node: Node,
        monitor: &mut Monitor<'_>,
    ) {
        let depth = self.frontier[usize::from(SIDE)].depth;
        if self.level::<SIDE>(node) <= 0 || std::mem::replace(&mut self.branch[node].scanned, true)
        {
            return;
        }
        let mut position = 0;
        loop {
            // Each path that is sent can move the node deeper, or out of the forest.
            let level = self.level::<SIDE>(node);
            if level <= 0 {
                return;
            }
            if level >= depth {
                return self.wake::<SIDE>(node);
            }
            let start = position;
            let mut bridge = None;
            for &Entry { head, arc } in &network.index.arcs(node)[start..] {
                let (other, arc) = (self.level::<SIDE>(head), outward::<SIDE>(arc));
                if other <= 0 && network.residuals.is_open(arc) {
                    if other < 0 {
                        bridge = Some((head, arc));
                        break;
                    }
                    self.attach::<SIDE>(head, level + 1, node, arc);
                }
                position += 1;
            }
            monitor.stats.arc_scans += (position - start + 1) as u64;
            let Some((head, arc)) = bridge else { return };
            let (from, to) = if SIDE == EXCESS { (node, head) } else { (head, node) };
            self.send(network, from, arc, to, &mut monitor.stats);
            if monitor.is_over_budget() && self.level::<SIDE>(node) > 0 {
                return self.wake::<SIDE>(node);
            }
        }
    }

    /// Sends flow from the root of `from`, over `bridge`, to the root of `to`.
    fn send<W: Word>(
        &mut self,
        network: &mut Network<W>,
        from: Node,
        bridge: ArcId,
        to: Node,
        stats: &mut Stats,
    ) {
        let amount = self.bottleneck::<EXCESS, W>(network, from, network.residuals[bridge]);
        let amount = self.bottleneck::<DEFICIT, W>(network, to, amount);
        network.residuals.push(bridge, amount);
        self.sent += amount.to_wide();
        stats.paths += 1;
        stats.pushes += 1;
        self.push_to_root::<EXCESS, W>(network, from, amount, stats);
        self.push_to_root::<DEFICIT, W>(network, to, amount, stats);
    }

    /// The most, up to `amount`, that the path between `node` and its root can carry.
    #[inline]
    pub(super) fn bottleneck<const SIDE: Side, W: Word>(
        &self,
        network: &Network<W>,
        mut node: Node,
        mut amount: W,
    ) -> W {
        loop {
            let branch = self.branch[node];
            if branch.parent == node {
                let imbalance = network.imbalance[node];
                return amount.min(if SIDE == EXCESS { imbalance } else { -imbalance });
            }
            amount = amount.min(network.residuals[branch.arc]);
            node = branch.parent;
        }
    }

    /// Moves `amount` between `node` and its root, and mends the forest.
    #[inline]
    pub(super) fn push_to_root<const SIDE: Side, W: Word>(
        &mut self,
        network: &mut Network<W>,
        mut node: Node,
        amount: W,
        stats: &mut Stats,
    ) {
        loop {
            let branch = self.branch[node];
            let left = if branch.parent == node {
                network.imbalance[node] -= if SIDE == EXCESS { amount } else { -amount };
                network.imbalance[node]
            } else {
                network.residuals.push(branch.arc, amount);
                stats.pushes += 1;
                network.residuals[branch.arc]
            };
            if left == W::ZERO {
                // Orphans nearer to the root go first, since the others may depend on them.
                self.branch[node].parent = Node::NONE;
                self.orphans.push_front(node);
            }
            if branch.parent == node {
                break;
            }
            node = branch.parent;
        }
        if !self.orphans.is_empty() {
            self.adopt_orphans::<SIDE, W>(network, stats);
        }
    }
}
