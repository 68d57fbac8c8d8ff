//! Finds new parents for orphans during a repair, where levels need not be exact.
//!
//! Exact levels make one lost arc move its whole subtree. After an edit only a few paths are needed,
//! and short ones are not worth that. So an orphan takes any parent that still has a root, and keeps
//! its subtree, as in Boykov and Kolmogorov's algorithm. The repair's budget stands in for the bound.

use super::{Branch, Forests, Level, Side, outward, seen_from};
use crate::engine::Stats;
use crate::graph::Node;
use crate::network::Network;
use crate::number::Word;

impl Forests {
    /// `stamp` must differ from every node's `current`.
    pub(super) fn graft_orphans<const SIDE: Side, W: Word>(
        &mut self,
        network: &Network<W>,
        stamp: u32,
        stats: &mut Stats,
    ) {
        while let Some(orphan) = self.orphans.pop_front() {
            let arcs = network.index.arcs(orphan);
            stats.arc_scans += arcs.len() as u64;
            let mut shallowest = (Level::MAX, None);
            for &entry in arcs {
                let arc = outward::<SIDE>(entry.arc.reverse());
                if self.level::<SIDE>(entry.head) > 0 && network.residuals.is_open(arc) {
                    let depth = self.depth::<SIDE>(entry.head, stamp, stats).unwrap_or(Level::MAX);
                    if depth < shallowest.0 {
                        shallowest = (depth, Some((entry.head, arc)));
                    }
                    if depth == 1 {
                        break;
                    }
                }
            }
            if let (depth, Some((parent, arc))) = shallowest {
                self.level[orphan] = seen_from::<SIDE>(depth + 1);
                self.branch[orphan] = Branch { parent, arc, current: stamp, ..self.branch[orphan] };
            } else {
                stats.relabels += 1;
                self.uproot::<SIDE, W>(network, orphan, 0, stats);
                self.branch[orphan] = Branch::FREE;
                self.wake_possible_parents::<SIDE, W>(network, arcs);
            }
        }
    }

    /// The node's true level, or `None` if it hangs from an orphan. The nodes on the way are stamped
    /// with theirs, so that no later walk of this round passes them.
    #[inline]
    fn depth<const SIDE: Side>(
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
        let depth = self.level::<SIDE>(node) + steps;
        node = start;
        for level in (depth - steps + 1..=depth).rev() {
            self.level[node] = seen_from::<SIDE>(level);
            self.branch[node].current = stamp;
            node = self.branch[node].parent;
        }
        Some(depth)
    }
}
