//! Moves a root's excess into another tree.

use super::Trees;
use crate::engine::auto::tuning::{Heuristic, LONGEST_RUN, PUSHES_PER_SCAN};
use crate::engine::stats::Stats;
use crate::graph::Node;
use crate::network::{Entry, Network};
use crate::number::Word;

impl Trees {
    /// Takes a parked root, whose excess then runs on to the next one. In random order, `k` of them on
    /// a path of `n` arcs merge in O(n log k) expected steps, wherever they lie.
    pub(super) fn release(&mut self) -> Option<Node> {
        self.is_released = !self.parked.is_empty();
        self.is_released.then(|| self.parked.swap_remove(self.random.below(self.parked.len())))
    }

    /// Sends a root's excess over an admissible arc. Returns whether that merged the trees.
    #[inline]
    pub(super) fn merge<W: Word>(
        &mut self,
        network: &mut Network<W>,
        root: Node,
        tail: Node,
        entry: Entry,
        stats: &mut Stats,
    ) -> bool {
        self.prefetch_near(network, entry.head);
        let (excess, room) = (network.imbalance[root], network.residuals[entry.arc]);
        // Otherwise the trees would split again at the same arc.
        let merges = tail != root || room >= excess;
        let (from, amount) = if merges {
            network.imbalance[root] = W::ZERO;
            self.members.hang(tail, entry);
            (root, excess)
        } else {
            network.imbalance[root] -= room;
            network.residuals.send(entry.arc, room);
            stats.pushes += 1;
            (entry.head, room)
        };
        self.send_up(network, from, amount, stats);
        merges
    }

    /// Sends an amount from a node to its root. What an arc cannot take stays behind, at a new root.
    #[inline]
    fn send_up<W: Word>(
        &mut self,
        network: &mut Network<W>,
        mut node: Node,
        mut amount: W,
        stats: &mut Stats,
    ) {
        stats.paths += 1;
        let runs_on = std::mem::take(&mut self.is_released)
            || stats.pushes < self.free_pushes + PUSHES_PER_SCAN * stats.arc_scans
            || !Heuristic::Parking.is_on();
        let mut left = if runs_on { u32::MAX } else { LONGEST_RUN };
        while let Some(parent) = self.members[node].parent.some() {
            let up = self.members[node].up;
            if left == 0 {
                network.imbalance[node] = amount;
                self.members.detach(node);
                return self.parked.push(node);
            }
            left -= 1;
            if !network.residuals.send_if_roomy(up, amount) {
                let room = network.residuals[up];
                if room < amount {
                    network.imbalance[node] = amount - room;
                    self.members.detach(node);
                    self.wait(node);
                    if room == W::ZERO {
                        return;
                    }
                    amount = room;
                }
                network.residuals.send(up, amount);
            }
            stats.pushes += 1;
            node = parent;
        }
        let before = network.imbalance[node];
        network.imbalance[node] += amount;
        if before <= W::ZERO && before + amount > W::ZERO {
            self.wait(node);
        }
    }
}
