//! Finds new parents for the nodes that lost theirs.

use super::{Branch, Forests, Level, Side, outward, seen_from};
use crate::engine::Stats;
use crate::graph::Node;
use crate::network::{Entry, Network};
use crate::number::Word;

/// Orphans that are relabelled one at a time can lean on each other and sink a level at a time,
/// which is quadratic. After this many, the rest fall out of the forest and are regrown together.
const SINGLE_RELABELS: usize = 16;

impl Forests {
    pub(super) fn adopt_orphans<const SIDE: Side, W: Word>(
        &mut self,
        network: &Network<W>,
        stats: &mut Stats,
    ) {
        if let Some(stamp) = self.stamp.map(|stamp| stamp - 1) {
            self.stamp = Some(stamp);
            return self.graft_orphans::<SIDE, W>(network, stamp, stats);
        }
        let mut relabels = 0;
        while let Some(orphan) = self.orphans.pop_front() {
            if self.adopt_in_place::<SIDE, W>(network, orphan, stats) {
                continue;
            }
            stats.relabels += 1;
            relabels += 1;
            self.uproot::<SIDE, W>(network, orphan, self.level::<SIDE>(orphan), stats);
            if relabels > SINGLE_RELABELS {
                self.fallen.push((0, orphan));
            } else if let Some(level) = self.choose_parent::<SIDE, W>(network, orphan, stats) {
                self.level[orphan] = seen_from::<SIDE>(level);
            } else {
                self.branch[orphan] = Branch::FREE;
            }
        }
        if !self.fallen.is_empty() {
            self.regrow::<SIDE, W>(network, stats);
        }
    }

    /// Looks for a parent under which the orphan keeps its level, and so its children.
    #[inline]
    fn adopt_in_place<const SIDE: Side, W: Word>(
        &mut self,
        network: &Network<W>,
        orphan: Node,
        stats: &mut Stats,
    ) -> bool {
        let level = self.level::<SIDE>(orphan);
        if level == 1 {
            return false;
        }
        let current = self.branch[orphan].current as usize;
        let arcs = network.index.arcs(orphan).get(current..).unwrap_or_default();
        let found = arcs.iter().position(|entry| {
            (1..level).contains(&self.level::<SIDE>(entry.head))
                && network.residuals.is_open(outward::<SIDE>(entry.arc.reverse()))
        });
        stats.arc_scans += found.map_or(arcs.len(), |passed| passed + 1) as u64;
        found
            .inspect(|&passed| self.set_parent::<SIDE>(orphan, current + passed, arcs[passed]))
            .is_some()
    }

    #[inline]
    fn set_parent<const SIDE: Side>(&mut self, node: Node, position: usize, entry: Entry) {
        let branch = &mut self.branch[node];
        let arc = outward::<SIDE>(entry.arc.reverse());
        *branch = Branch { parent: entry.head, arc, current: position as u32, ..*branch };
    }

    /// Frees a node and orphans its children, which are all deeper than `level`.
    #[inline]
    pub(super) fn uproot<const SIDE: Side, W: Word>(
        &mut self,
        network: &Network<W>,
        node: Node,
        level: Level,
        stats: &mut Stats,
    ) {
        self.level[node] = 0;
        let arcs = network.index.arcs(node);
        stats.arc_scans += arcs.len() as u64;
        for &Entry { head, .. } in arcs {
            if self.level::<SIDE>(head) > level && self.branch[head].parent == node {
                self.branch[head].parent = Node::NONE;
                self.orphans.push_back(head);
            }
        }
    }

    /// Gives a freed node its shallowest possible parent, and returns the level that it would have.
    /// If that is too deep, wakes every possible parent instead, so that growth finds the node again.
    #[inline]
    fn choose_parent<const SIDE: Side, W: Word>(
        &mut self,
        network: &Network<W>,
        node: Node,
        stats: &mut Stats,
    ) -> Option<Level> {
        let arcs = network.index.arcs(node);
        stats.arc_scans += arcs.len() as u64;
        let (mut shallowest, mut chosen) = (Level::MAX, 0);
        for (position, entry) in arcs.iter().enumerate() {
            let level = self.level::<SIDE>(entry.head);
            if (1..shallowest).contains(&level)
                && network.residuals.is_open(outward::<SIDE>(entry.arc.reverse()))
            {
                (shallowest, chosen) = (level, position);
            }
        }
        if shallowest < self.frontier[usize::from(SIDE)].depth {
            self.set_parent::<SIDE>(node, chosen, arcs[chosen]);
            return Some(shallowest + 1);
        }
        if shallowest < Level::MAX {
            self.wake_possible_parents::<SIDE, W>(network, &arcs[chosen..]);
        }
        None
    }

    /// Restores the second invariant for the neighbours of a node that has left the forest.
    #[inline]
    pub(super) fn wake_possible_parents<const SIDE: Side, W: Word>(
        &mut self,
        network: &Network<W>,
        arcs: &[Entry],
    ) {
        for &Entry { head, arc } in arcs {
            if self.level::<SIDE>(head) > 0
                && network.residuals.is_open(outward::<SIDE>(arc.reverse()))
            {
                self.wake::<SIDE>(head);
            }
        }
    }

    /// Brings the fallen nodes back by one breadth-first search from what is left of the forest.
    fn regrow<const SIDE: Side, W: Word>(&mut self, network: &Network<W>, stats: &mut Stats) {
        let mut fallen = std::mem::take(&mut self.fallen);
        for (level, node) in &mut fallen {
            *level = self.choose_parent::<SIDE, W>(network, *node, stats).unwrap_or(Level::MAX);
        }
        fallen.sort_unstable();

        // There are no orphans now, so their queue serves the search. A node with a parent outside
        // the fallen ones joins it just before the search could reach it at that level.
        let mut seeds = fallen.iter().take_while(|seed| seed.0 < Level::MAX).peekable();
        loop {
            let front = self.orphans.front().map(|&node| self.level::<SIDE>(node));
            let due = seeds.next_if(|seed| front.is_none_or(|front| seed.0 <= front + 1));
            if let Some(&(level, node)) = due {
                if self.level[node] == 0 {
                    self.level[node] = seen_from::<SIDE>(level);
                    self.orphans.push_back(node);
                }
            } else if let Some(node) = self.orphans.pop_front() {
                self.regrow_from::<SIDE, W>(network, node, stats);
            } else {
                break;
            }
        }
        for (_, node) in fallen.drain(..).filter(|&(_, node)| self.level[node] == 0) {
            self.branch[node] = Branch::FREE;
        }
        self.fallen = fallen;
    }

    #[inline]
    fn regrow_from<const SIDE: Side, W: Word>(
        &mut self,
        network: &Network<W>,
        node: Node,
        stats: &mut Stats,
    ) {
        let level = self.level::<SIDE>(node);
        if !self.branch[node].scanned || level >= self.frontier[usize::from(SIDE)].depth {
            self.branch[node].scanned = false;
            self.enqueue::<SIDE>(node, level);
        }
        if level >= self.frontier[usize::from(SIDE)].depth {
            return;
        }
        let arcs = network.index.arcs(node);
        stats.arc_scans += arcs.len() as u64;
        for &Entry { head, arc } in arcs {
            let arc = outward::<SIDE>(arc);
            if self.level[head] == 0 && network.residuals.is_open(arc) {
                self.level[head] = seen_from::<SIDE>(level + 1);
                self.branch[head] = Branch { parent: node, arc, current: 0, ..self.branch[head] };
                self.orphans.push_back(head);
            }
        }
    }
}
