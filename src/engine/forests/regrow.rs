//! Finds parents for many orphans at once, in time that is linear in their arcs.

use std::collections::VecDeque;

use super::{Branch, Forests, Level, Which};
use crate::engine::stats::Stats;
use crate::graph::Node;
use crate::network::{Entry, Index, OpenArcs, outward};

impl Forests {
    /// Frees the orphans from `first` on that cannot keep their level, and brings them back by one
    /// breadth-first search from what is left of the forest.
    #[cold]
    #[inline(never)]
    pub(super) fn regrow<const SIDE: Which>(
        &mut self,
        index: &Index,
        open: &OpenArcs,
        first: usize,
        stats: &mut Stats,
    ) {
        let (mut fallen, mut done) = (Vec::new(), first);
        while let Some(&orphan) = self.orphans.get(done) {
            done += 1;
            let arcs = index.arcs(orphan);
            if !self.adopt_in_place::<SIDE>(open, orphan, arcs, stats) {
                stats.arc_scans += arcs.len() as u64;
                self.orphan_children::<SIDE>(orphan, arcs);
                self.set_level::<SIDE>(orphan, 0);
                fallen.push(orphan);
            }
        }
        stats.relabels += fallen.len() as u64;
        // The level of a node's best parent, and the node, in one number: a sort of those is compiled anyway.
        let mut seeds = Vec::new();
        for node in fallen {
            let found = self.survey::<SIDE>(open, node, index.arcs(node), stats);
            if found.above < self.depth::<SIDE>() {
                self.branch[node].current = found.position as u32;
                seeds.push(((found.above as u64) << 32) | node.index() as u64);
            }
        }
        seeds.sort_unstable();
        let seeds =
            seeds.into_iter().map(|seed| ((seed >> 32) as Level, Node::new(seed as u32 as usize)));

        // A node with a parent outside the fallen ones joins the search just before that could
        // reach it at the same level.
        let (mut seeds, mut queue) = (seeds.peekable(), VecDeque::new());
        loop {
            let front = queue.front().map(|&node| self.level::<SIDE>(node));
            if let Some((above, node)) =
                seeds.next_if(|seed| front.is_none_or(|front| seed.0 <= front))
            {
                if self.branch[node].level == 0 {
                    self.hang::<SIDE>(
                        node,
                        self.below::<SIDE>(above),
                        0,
                        index.arcs(node)[self.branch[node].current as usize],
                    );
                    queue.push_back(node);
                }
                continue;
            }
            let (Some(node), Some(level)) = (queue.pop_front(), front) else { return };
            if level >= self.depth::<SIDE>() {
                self.scanned[node] = true;
                self.wake::<SIDE>(node);
            }
            let arcs = if level < self.depth::<SIDE>() { index.arcs(node) } else { &[] };
            stats.arc_scans += arcs.len() as u64;
            for &Entry { head, arc } in arcs {
                let arc = outward::<SIDE>(arc);
                if self.branch[head].level == 0 && open.contains(arc) {
                    self.branch[head] = Branch { parent: node, arc, ..Branch::FREE };
                    self.set_level::<SIDE>(head, self.below::<SIDE>(level));
                    queue.push_back(head);
                }
            }
        }
    }
}
