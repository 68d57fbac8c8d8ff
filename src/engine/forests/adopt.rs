//! Finds new parents for the nodes that lost theirs.

use super::{Branch, Forests, Level, Side, outward, seen_from};
use crate::engine::{Monitor, Stats};
use crate::graph::Node;
use crate::network::{Entry, Network};
use crate::number::Word;

/// How many orphans are prefetched at a time.
const BATCH: usize = 16;

impl Forests {
    /// `orphans` lists those of one path, towards its root.
    pub(super) fn adopt_orphans<const SIDE: Side, W: Word>(
        &mut self,
        network: &Network<W>,
        monitor: &mut Monitor<'_>,
    ) {
        // Orphans nearer to the root go first, since the others may depend on them.
        self.orphans.reverse();
        if self.stamp.is_some() {
            return self.graft_orphans::<SIDE, W>(network, monitor);
        }
        let (stats, mut done, mut fetched) = (&mut monitor.stats, 0, 0);

        while let Some(&orphan) = self.orphans.get(done) {
            // Orphans can lean on each other and sink a level at a time, which is quadratic.
            if done > self.branch.len() / 16 + BATCH {
                self.regrow::<SIDE, W>(network, done, stats);
                break;
            }
            if done >= fetched && self.orphans.len() - done > 1 {
                fetched = self.orphans.len().min(done + BATCH);
                self.prefetch(network, self.orphans[done..fetched].iter().copied());
            }
            done += 1;
            if !self.adopt_in_place::<SIDE, W>(network, orphan, stats) {
                self.relabel::<SIDE, W>(network, orphan, stats);
            }
        }
        self.frontier[usize::from(SIDE)].cost += done as u64;
        self.orphans.clear();
    }

    /// Looks for a parent under which the orphan keeps its level, and so its children.
    #[inline]
    pub(super) fn adopt_in_place<const SIDE: Side, W: Word>(
        &mut self,
        network: &Network<W>,
        orphan: Node,
        stats: &mut Stats,
    ) -> bool {
        let (above, current) =
            (self.level::<SIDE>(orphan) - 1, self.branch[orphan].current as usize);
        if above == 0 {
            return false;
        }
        let arcs = network.index.arcs(orphan).get(current..).unwrap_or_default();
        let found = arcs.iter().position(|entry| {
            (self.level::<SIDE>(entry.head) == above)
                & network.residuals.is_open(outward::<SIDE>(entry.arc.reverse()))
        });
        stats.arc_scans += found.map_or(arcs.len(), |passed| passed + 1) as u64;
        found
            .inspect(|&passed| self.hang::<SIDE>(orphan, above + 1, current + passed, arcs[passed]))
            .is_some()
    }

    /// Hangs a node from the head of one of its entries.
    #[inline]
    pub(super) fn hang<const SIDE: Side>(
        &mut self,
        node: Node,
        level: Level,
        current: usize,
        entry: Entry,
    ) {
        let arc = outward::<SIDE>(entry.arc.reverse());
        self.branch[node] = Branch {
            level: seen_from::<SIDE>(level),
            parent: entry.head,
            arc,
            current: current as u32,
        };
    }

    /// Moves an orphan under its shallowest possible parent. If all are at the forest's edge, they are
    /// pending, so it is freed for them to find.
    #[inline]
    fn relabel<const SIDE: Side, W: Word>(
        &mut self,
        network: &Network<W>,
        node: Node,
        stats: &mut Stats,
    ) {
        let depth = self.depth::<SIDE>();
        stats.relabels += 1;
        let chosen = (self.level::<SIDE>(node) < depth)
            .then(|| self.uproot::<SIDE, W>(network, node, stats));
        match chosen.filter(|&(above, _)| above < depth) {
            Some((above, position)) => {
                self.hang::<SIDE>(node, above + 1, position, network.index.arcs(node)[position]);
                if above + 1 == depth {
                    self.wake::<SIDE>(node);
                }
            }
            None => self.branch[node] = Branch::FREE,
        }
    }

    /// Orphans a node's children. Returns the level and the position of its shallowest possible
    /// parent, or a level that none has.
    #[inline]
    pub(super) fn uproot<const SIDE: Side, W: Word>(
        &mut self,
        network: &Network<W>,
        node: Node,
        stats: &mut Stats,
    ) -> (Level, usize) {
        let (arcs, mut best) = (network.index.arcs(node), u64::MAX);
        stats.arc_scans += arcs.len() as u64;
        for (position, &Entry { head, arc }) in arcs.iter().enumerate() {
            let other = &mut self.branch[head];
            let level = seen_from::<SIDE>(other.level);
            if (other.parent == node) & (level > 0) {
                other.parent = Node::NONE;
                self.orphans.push(head);
            }
            // One key for both saves a branch. Levels below 1 wrap round to the end.
            let closed = u32::from(network.residuals.is_open(outward::<SIDE>(arc.reverse())))
                .wrapping_sub(1);
            best = best.min((u64::from((level - 1) as u32 | closed) << 32) | position as u64);
        }
        ((best >> 32).min(Level::MAX as u64 - 1) as Level + 1, best as u32 as usize)
    }
}
