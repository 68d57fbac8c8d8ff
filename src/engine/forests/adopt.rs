//! Finds new parents for the nodes that lost theirs.

use super::{Branch, Forests, Level, Which, seen_from};
use crate::engine::auto::tuning::{Heuristic, LEVEL_STEP, ORPHAN_BATCH, REGROWN_SHARE};
use crate::engine::monitor::Monitor;
use crate::engine::stats::Stats;
use crate::graph::Node;
use crate::network::{Entry, Index, OpenArcs, outward};

/// What a node's neighbours in its forest offer. A level is deeper than any where there is none.
pub(super) struct Neighbourhood {
    /// The level and the position of the shallowest possible parent.
    pub above: Level,
    pub position: usize,
    /// The level of the shallowest child.
    child: Level,
}

impl Forests {
    /// `orphans` lists those of one path, towards its root. No amount is read, so all words share the code.
    pub(super) fn adopt_orphans<const SIDE: Which>(
        &mut self,
        index: &Index,
        open: &OpenArcs,
        monitor: &mut Monitor<'_>,
    ) {
        // Orphans nearer to the root go first, since the others may depend on them.
        self.orphans.reverse();
        if self.is_repairing() {
            return self.graft_orphans::<SIDE>(index, open, monitor);
        }
        let (stats, mut done, mut fetched) = (&mut monitor.stats, 0, 0);
        let a_pass_later = stats.arc_scans + (self.branch.len() + index.arc_count()) as u64;
        while let Some(&orphan) = self.orphans.get(done) {
            self.prefetch_orphans(index, done, &mut fetched);
            // Orphans can lean on each other and sink a step at a time, which is quadratic.
            let are_many = done > self.branch.len() / REGROWN_SHARE + ORPHAN_BATCH;
            if (are_many || stats.arc_scans > a_pass_later) && Heuristic::Regrowing.is_on() {
                self.regrow::<SIDE>(index, open, done, stats);
                break;
            }
            done += 1;
            let arcs = index.arcs(orphan);
            if !self.adopt_in_place::<SIDE>(open, orphan, arcs, stats) {
                self.relabel::<SIDE>(open, orphan, arcs, stats);
            }
        }
        self.frontier[usize::from(SIDE)].cost += done as u64;
        self.orphans.clear();
    }

    /// Fetches the next batch, once the orphans before `fetched` are `done`.
    #[inline(always)]
    pub(super) fn prefetch_orphans(&self, index: &Index, done: usize, fetched: &mut usize) {
        if done >= *fetched && self.orphans.len() - done > 1 {
            *fetched = self.orphans.len().min(done + ORPHAN_BATCH);
            self.prefetch(index, self.orphans[done..*fetched].iter().copied());
        }
    }

    /// Looks for a parent under which the orphan keeps its level, and so its children.
    #[inline(always)]
    pub(super) fn adopt_in_place<const SIDE: Which>(
        &mut self,
        open: &OpenArcs,
        orphan: Node,
        arcs: &[Entry],
        stats: &mut Stats,
    ) -> bool {
        let (level, current) = (self.level::<SIDE>(orphan), self.branch[orphan].current as usize);
        if level == 1 {
            return false;
        }
        let (branch, rest) = (self.branch.as_slice(), &arcs[current..]);
        // Levels below 1 wrap round to the end, so one comparison does for both bounds.
        let is_parent = |entry: &Entry| {
            open.contains(outward::<SIDE>(entry.arc.reverse()))
                && ((seen_from::<SIDE>(branch[entry.head.index()].level) - 1) as u32)
                    < (level - 1) as u32
        };
        let found = rest.iter().position(is_parent);
        stats.arc_scans += found.map_or(rest.len(), |passed| passed + 1) as u64;
        found
            .inspect(|&passed| self.hang::<SIDE>(orphan, level, current + passed, rest[passed]))
            .is_some()
    }

    /// Hangs a node from the head of one of its entries.
    #[inline]
    pub(super) fn hang<const SIDE: Which>(
        &mut self,
        node: Node,
        level: Level,
        current: usize,
        entry: Entry,
    ) {
        let arc = outward::<SIDE>(entry.arc.reverse());
        self.branch[node] = Branch { level: 0, parent: entry.head, arc, current: current as u32 };
        self.set_level::<SIDE>(node, level);
    }

    /// The deepest that a node may be under a parent at this level.
    #[inline]
    pub(super) fn below<const SIDE: Which>(&self, level: Level) -> Level {
        level.saturating_add(LEVEL_STEP).min(self.depth::<SIDE>())
    }

    /// Moves an orphan under its shallowest possible parent: just under it if that spares the children,
    /// and otherwise a whole step. If all such parents are at the forest's edge, they are pending, so it
    /// is freed for them to find.
    #[inline(always)]
    fn relabel<const SIDE: Which>(
        &mut self,
        open: &OpenArcs,
        node: Node,
        arcs: &[Entry],
        stats: &mut Stats,
    ) {
        let depth = self.depth::<SIDE>();
        stats.relabels += 1;
        if self.level::<SIDE>(node) >= depth {
            return self.set_level::<SIDE>(node, 0);
        }
        let Neighbourhood { above, position, child } = self.survey::<SIDE>(open, node, arcs, stats);
        let spares_children = above.saturating_add(1) < child;
        if !spares_children && child < Level::MAX {
            self.orphan_children::<SIDE>(node, arcs);
        }
        if above >= depth {
            return self.set_level::<SIDE>(node, 0);
        }
        let (level, current) =
            if spares_children { (above + 1, position) } else { (self.below::<SIDE>(above), 0) };
        self.hang::<SIDE>(node, level, current, arcs[position]);
        if level == depth {
            self.wake::<SIDE>(node);
        }
    }

    #[inline(never)]
    pub(super) fn survey<const SIDE: Which>(
        &self,
        open: &OpenArcs,
        node: Node,
        arcs: &[Entry],
        stats: &mut Stats,
    ) -> Neighbourhood {
        let (mut best, mut child) = (u64::MAX, u32::MAX);
        stats.arc_scans += arcs.len() as u64;
        // There is no branch, as none could be predicted. Levels below 1 wrap round to the end.
        let unless = |holds: bool| u32::from(holds).wrapping_sub(1);
        for (position, &Entry { head, arc }) in arcs.iter().enumerate() {
            let other = &self.branch[head];
            let key = (seen_from::<SIDE>(other.level) - 1) as u32;
            child = child.min(key | unless(other.parent == node));
            let key = key | unless(open.contains(outward::<SIDE>(arc.reverse())));
            best = best.min((u64::from(key) << 32) | position as u64);
        }
        let level = |key: u32| key.min(Level::MAX as u32 - 1) as Level + 1;
        Neighbourhood {
            above: level((best >> 32) as u32),
            position: best as u32 as usize,
            child: level(child),
        }
    }

    #[inline]
    pub(super) fn orphan_children<const SIDE: Which>(&mut self, node: Node, arcs: &[Entry]) {
        let branch = self.branch.as_mut_slice();
        for entry in arcs {
            let other = &mut branch[entry.head.index()];
            if (other.parent == node) & (seen_from::<SIDE>(other.level) > 0) {
                other.parent = Node::NONE;
                self.orphans.push(entry.head);
            }
        }
    }
}
