//! Finds new parents for orphans during a repair, where levels need not be exact.
//!
//! Exact levels make one lost arc move its whole subtree. After an edit only a few paths are needed,
//! and short ones are not worth that. So an orphan takes any parent that still has a root, and keeps
//! its subtree, as in Boykov and Kolmogorov's algorithm. The repair's budget stands in for the bound.

use super::{Forests, Level, Which, seen_from};
use crate::engine::monitor::Monitor;
use crate::engine::stats::Stats;
use crate::graph::Node;
use crate::network::{Entry, Index, OpenArcs, outward};

impl Forests {
    /// Whether a repair has used up its budget. The forests must then be dropped.
    #[inline]
    pub(super) fn gives_up(&self, monitor: &Monitor<'_>) -> bool {
        self.is_repairing() && monitor.is_over_budget()
    }

    /// Makes roots of the orphans that are left when it gives up, so that every walk still ends.
    pub(super) fn graft_orphans<const SIDE: Which>(
        &mut self,
        index: &Index,
        open: &OpenArcs,
        monitor: &mut Monitor<'_>,
    ) {
        // It differs from every node's `current`.
        let stamp = self.stamp.map_or(0, |stamp| stamp - 1);
        self.stamp = Some(stamp);
        let (mut done, mut fetched) = (0, 0);
        while let Some(&orphan) = self.orphans.get(done) {
            self.prefetch_orphans(index, done, &mut fetched);
            done += 1;
            let arcs = if monitor.is_over_budget() { &[] } else { index.arcs(orphan) };
            let mut shallowest = (Level::MAX, None);
            for &entry in arcs {
                monitor.stats.arc_scans += 1;
                if self.could_adopt::<SIDE>(open, entry) {
                    let level = self
                        .true_level::<SIDE>(entry.head, stamp, &mut monitor.stats)
                        .unwrap_or(Level::MAX);
                    if level < shallowest.0 {
                        shallowest = (level, Some(entry));
                    }
                    if level == 1 || monitor.is_over_budget() {
                        break;
                    }
                }
            }
            if monitor.is_over_budget() {
                self.branch[orphan].parent = orphan;
            } else if let (level, Some(entry)) = shallowest {
                self.hang::<SIDE>(orphan, level + 1, stamp as usize, entry);
            } else {
                monitor.stats.relabels += 1;
                monitor.stats.arc_scans += arcs.len() as u64;
                self.orphan_children::<SIDE>(orphan, arcs);
                self.set_level::<SIDE>(orphan, 0);
                for &entry in arcs {
                    if self.could_adopt::<SIDE>(open, entry) {
                        self.wake::<SIDE>(entry.head);
                    }
                }
            }
        }
        self.orphans.clear();
    }

    /// Whether the head of an orphan's entry is in this forest, with room towards the orphan.
    #[inline]
    fn could_adopt<const SIDE: Which>(&self, open: &OpenArcs, entry: Entry) -> bool {
        (seen_from::<SIDE>(self.sign[entry.head].into()) > 0)
            & open.contains(outward::<SIDE>(entry.arc.reverse()))
    }

    /// The node's true level, or `None` if it hangs from an orphan. The nodes on the way are stamped
    /// with theirs, so that no later walk of this round passes them.
    #[inline]
    fn true_level<const SIDE: Which>(
        &mut self,
        start: Node,
        stamp: u32,
        stats: &mut Stats,
    ) -> Option<Level> {
        let (mut node, mut steps) = (start, 0);
        while self.branch[node].current != stamp && self.branch[node].parent != node {
            stats.arc_scans += 1;
            (node, steps) = (self.branch[node].parent.some()?, steps + 1);
        }
        let depth =
            steps + if self.branch[node].parent == node { 1 } else { self.level::<SIDE>(node) };
        node = start;
        for level in (depth - steps + 1..=depth).rev() {
            self.set_level::<SIDE>(node, level);
            self.branch[node].current = stamp;
            node = self.branch[node].parent;
        }
        Some(depth)
    }
}
