//! Moves a root's excess into another tree.

use super::Trees;
use crate::engine::Stats;
use crate::graph::Node;
use crate::network::{Entry, Network};
use crate::number::Word;

impl Trees {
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
        // A merger would split again at the same arc.
        if tail == root && room < excess {
            network.imbalance[root] -= room;
            network.residuals.send(entry.arc, room);
            stats.pushes += 1;
            self.send_up(network, entry.head, room, stats);
            return false;
        }
        network.imbalance[root] = W::ZERO;
        self.members.hang(tail, entry);
        self.send_up(network, root, excess, stats);
        true
    }

    /// Sends an amount from a node to its root. What an arc cannot take stays behind, at a new root.
    #[inline(never)]
    fn send_up<W: Word>(
        &mut self,
        network: &mut Network<W>,
        mut node: Node,
        mut amount: W,
        stats: &mut Stats,
    ) {
        stats.paths += 1;
        while let Some(parent) = self.members[node].parent.some() {
            let up = self.members[node].up;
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
