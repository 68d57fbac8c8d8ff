//! Restores the forests' invariants after an edit to the network, at a cost that follows the edit.

use super::{Branch, DEFICIT, EXCESS, Forests, Level, Which};
use crate::engine::monitor::Monitor;
use crate::graph::{Ends, Node, grow};
use crate::network::{ArcId, Entry, Network, outward};
use crate::number::Word;

impl Forests {
    /// Adds free nodes, up to `node_count`.
    pub fn grow_to(&mut self, node_count: usize) {
        grow(&mut self.branch, node_count, Branch::FREE);
        grow(&mut self.sign, node_count, 0);
        grow(&mut self.scanned, node_count, false);
    }

    /// Gives up exact levels, which must be done before the first edit.
    pub fn loosen(&mut self) {
        self.stamp.get_or_insert(u32::MAX);
        self.frontier.iter_mut().for_each(|frontier| frontier.depth = Level::MAX);
    }

    /// Whether [`Self::loosen`] has been called.
    #[inline]
    pub(super) fn is_repairing(&self) -> bool {
        self.stamp.is_some()
    }

    /// Frees the room that a solve needed, and a repair does not.
    pub fn shrink(&mut self) {
        self.frontier.iter_mut().for_each(|frontier| frontier.queue.shrink_to_fit());
        self.orphans.shrink_to_fit();
    }

    /// Whether stamps are running out.
    pub fn need_replanting(&self) -> bool {
        self.stamp.is_some_and(|stamp| stamp < u32::MAX / 8 * 7)
    }

    /// Call after the residuals of an arc and its reverse have changed, and before [`Self::mend_nodes`].
    pub fn mend_arc<W: Word>(&mut self, network: &Network<W>, tail: Node, entry: Entry) {
        let back = Entry { head: tail, arc: entry.arc.reverse() };
        for (node, entry) in [(tail, entry), (entry.head, back)] {
            if self.level::<EXCESS>(node) > 0 {
                self.mend_end::<EXCESS, W>(network, node, entry);
            } else if self.level::<DEFICIT>(node) > 0 {
                self.mend_end::<DEFICIT, W>(network, node, entry);
            }
        }
    }

    fn mend_end<const SIDE: Which, W: Word>(
        &mut self,
        network: &Network<W>,
        node: Node,
        entry: Entry,
    ) {
        let has_room = |arc| network.residuals.is_open(outward::<SIDE>(arc));
        if has_room(entry.arc) && self.level::<SIDE>(entry.head) <= 0 {
            self.wake::<SIDE>(node);
        }
        let inward = entry.arc.reverse();
        if self.branch[node].arc == outward::<SIDE>(inward) && !has_room(inward) {
            // A forest that is too large still proves the pseudoflow blocked. So the subtree stays where it
            // is until flow needs this way, which for an edge that carried none may be never.
            (self.branch[node].arc, self.has_closed_arcs) = (ArcId::NONE, true);
        }
    }

    /// Call before an edge that has been closed leaves the index, by which alone a node finds its children.
    /// Returns false if the budget ran out, and the forests must then be dropped.
    pub fn let_go<W: Word>(
        &mut self,
        network: &Network<W>,
        ends: Ends,
        monitor: &mut Monitor<'_>,
    ) -> bool {
        for Ends { tail: node, head } in [ends, ends.reversed()] {
            let Branch { parent, arc, .. } = self.branch[node];
            if parent == head && node != head && arc == ArcId::NONE {
                self.orphan_in_either(network, node, monitor);
            }
        }
        !monitor.is_over_budget()
    }

    fn orphan_in_either<W: Word>(
        &mut self,
        network: &Network<W>,
        node: Node,
        monitor: &mut Monitor<'_>,
    ) {
        if self.level::<EXCESS>(node) > 0 {
            self.orphan::<EXCESS, W>(network, node, monitor);
        } else if self.level::<DEFICIT>(node) > 0 {
            self.orphan::<DEFICIT, W>(network, node, monitor);
        }
    }

    /// Finds another place for the first node on the way to the root that has lost its arc, if there is one.
    #[cold]
    #[inline(never)]
    pub(super) fn orphan_below_closed_arc<const SIDE: Which, W: Word>(
        &mut self,
        network: &Network<W>,
        mut node: Node,
        monitor: &mut Monitor<'_>,
    ) {
        while self.branch[node].parent != node {
            monitor.stats.arc_scans += 1;
            if self.branch[node].arc == ArcId::NONE {
                return self.orphan::<SIDE, W>(network, node, monitor);
            }
            node = self.branch[node].parent;
        }
    }

    fn orphan<const SIDE: Which, W: Word>(
        &mut self,
        network: &Network<W>,
        node: Node,
        monitor: &mut Monitor<'_>,
    ) {
        (self.branch[node].parent, self.branch[node].arc) = (Node::NONE, ArcId::NONE);
        self.orphans.push(node);
        self.adopt_orphans::<SIDE>(&network.index, network.residuals.open(), monitor);
    }

    /// Call after the imbalances of these nodes have changed. Returns false if the budget ran
    /// out, and the forests must then be dropped.
    pub fn mend_nodes<W: Word>(
        &mut self,
        network: &mut Network<W>,
        nodes: &[Node],
        monitor: &mut Monitor<'_>,
    ) -> bool {
        // Roots change first, so that no flow is sent to a false one or past a true one.
        for &node in nodes {
            let (Branch { level, parent, .. }, imbalance) =
                (self.branch[node], network.imbalance[node]);
            if level != 0 && imbalance.cmp(&W::ZERO) == level.cmp(&0) {
                (self.branch[node].parent, self.branch[node].arc) = (node, ArcId::NONE);
            } else if parent == node {
                self.orphan_in_either(network, node, monitor);
            }
        }
        self.stranded.extend(nodes);
        self.place_stranded(network, monitor);
        !monitor.is_over_budget()
    }
}
