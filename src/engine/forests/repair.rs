//! Restores the forests' invariants after an edit to the network, at a cost that follows the edit.

use super::{Branch, DEFICIT, EXCESS, Forests, Frontier, Level, Side, outward, seen_from};
use crate::engine::{Monitor, Stats};
use crate::graph::Node;
use crate::network::{Entry, Network};
use crate::number::{Wide, Word};

/// How far a repair grows the forests.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Upkeep {
    /// For edits anywhere. Where no forest has grown, an edit would start a wide search, which is
    /// thrown away as soon as it finds a path.
    BothForests,
    /// For edits that follow one another through the graph, and would keep cutting off a whole forest.
    UntilBlocked,
}

impl Forests {
    /// Adds free nodes, up to `node_count`.
    pub fn grow_to(&mut self, node_count: usize) {
        if node_count > self.level.len() {
            self.level.resize(node_count, 0);
            self.branch.resize(node_count, Branch::FREE);
        }
    }

    /// How much the total excess has fallen through these forests since the last call.
    pub fn take_sent(&mut self) -> Wide {
        std::mem::take(&mut self.sent)
    }

    /// Gives up exact levels, which must be done before the first edit.
    pub fn loosen(&mut self, upkeep: Upkeep) {
        self.finishes_both = upkeep == Upkeep::BothForests;
        self.stamp.get_or_insert(u32::MAX);
    }

    /// Whether stamps or levels are running out, or a queue is mostly stale, so that replanting is due.
    pub fn need_replanting(&self) -> bool {
        let is_spent = |side: &Frontier| {
            side.deepest > Level::MAX / 4 || side.queue.len() > 2 * self.level.len() + 2
        };
        self.stamp.is_some_and(|stamp| stamp < u32::MAX / 8 * 7)
            || self.frontier.iter().any(is_spent)
    }

    /// Call after the residuals of an arc and its reverse have changed, and before [`Self::mend_nodes`].
    pub fn mend_arc<W: Word>(
        &mut self,
        network: &Network<W>,
        tail: Node,
        entry: Entry,
        stats: &mut Stats,
    ) {
        let back = Entry { head: tail, arc: entry.arc.reverse() };
        for (node, entry) in [(tail, entry), (entry.head, back)] {
            if self.level[node] > 0 {
                self.mend_end::<EXCESS, W>(network, node, entry, stats);
            } else if self.level[node] < 0 {
                self.mend_end::<DEFICIT, W>(network, node, entry, stats);
            }
        }
    }

    fn mend_end<const SIDE: Side, W: Word>(
        &mut self,
        network: &Network<W>,
        node: Node,
        entry: Entry,
        stats: &mut Stats,
    ) {
        let has_room = |arc| network.residuals.is_open(outward::<SIDE>(arc));
        if has_room(entry.arc) && self.level::<SIDE>(entry.head) <= 0 {
            self.wake::<SIDE>(node);
        }
        let inward = entry.arc.reverse();
        if self.branch[node].arc == outward::<SIDE>(inward) && !has_room(inward) {
            self.orphan::<SIDE, W>(network, node, stats);
        }
    }

    fn orphan<const SIDE: Side, W: Word>(
        &mut self,
        network: &Network<W>,
        node: Node,
        stats: &mut Stats,
    ) {
        self.branch[node] = Branch { scanned: self.branch[node].scanned, ..Branch::FREE };
        self.orphans.push_back(node);
        self.adopt_orphans::<SIDE, W>(network, stats);
    }

    /// Call after the imbalances of these nodes have changed. Returns false if the budget ran
    /// out, and the forests must then be dropped.
    pub fn mend_nodes<W: Word>(
        &mut self,
        network: &mut Network<W>,
        nodes: &[Node],
        monitor: &mut Monitor<'_>,
    ) -> bool {
        // All false roots go first, so that no flow is sent to one.
        for &node in nodes {
            let (is_root, imbalance) = (self.branch[node].parent == node, network.imbalance[node]);
            if is_root && self.level[node] > 0 && imbalance <= W::ZERO {
                self.orphan::<EXCESS, W>(network, node, &mut monitor.stats);
            } else if is_root && self.level[node] < 0 && imbalance >= W::ZERO {
                self.orphan::<DEFICIT, W>(network, node, &mut monitor.stats);
            }
        }
        for &node in nodes {
            self.settle::<EXCESS, DEFICIT, W>(network, node, monitor);
            self.settle::<DEFICIT, EXCESS, W>(network, node, monitor);
        }
        !monitor.is_over_budget()
    }

    /// Makes a root of a node that has this side's kind of imbalance. If it hangs in the other
    /// forest, that already offers balancing paths, which are used first.
    #[inline]
    fn settle<const SIDE: Side, const OTHER: Side, W: Word>(
        &mut self,
        network: &mut Network<W>,
        node: Node,
        monitor: &mut Monitor<'_>,
    ) {
        let signed = |amount: W| if SIDE == EXCESS { amount } else { -amount };
        while signed(network.imbalance[node]) > W::ZERO && !monitor.is_over_budget() {
            match self.level::<SIDE>(node) {
                0 => self.make_root::<SIDE>(node),
                1.. => {
                    self.level[node] = seen_from::<SIDE>(1);
                    let scanned = self.branch[node].scanned;
                    self.branch[node] = Branch { parent: node, scanned, ..Branch::FREE };
                    break;
                }
                _ => {
                    let amount =
                        self.bottleneck::<OTHER, W>(network, node, signed(network.imbalance[node]));
                    network.imbalance[node] -= signed(amount);
                    self.sent += amount.to_wide();
                    monitor.stats.paths += 1;
                    self.push_to_root::<OTHER, W>(network, node, amount, &mut monitor.stats);
                }
            }
        }
    }
}
