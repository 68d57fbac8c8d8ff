//! Makes one edge of all that join the same two nodes.
//!
//! Building pairs only the opposite edges that are listed side by side. Any other order leaves twice the arcs,
//! and scatters them. So the loops here have no branch that waits for what they read.

use super::Network;
use super::index::{ArcId, Entry, Run};
use crate::graph::NodeMap;
use crate::number::Word;

/// How many pairs of arcs are found before they are merged.
const BATCH: usize = 128;

impl<W: Word> Network<W> {
    /// Works in place, and also drops the edges without room. The network must be for cuts only. Two edges stay
    /// apart if the word cannot hold their sum.
    pub fn merge_edges(&mut self) {
        debug_assert!(self.only_cuts, "a merged edge's flow cannot be read");
        // Both steps need the runs in order.
        self.index.pack();
        self.close_repeated_edges();
        self.drop_closed_edges();
    }

    /// At its lower end, each edge takes over the room of the last one to the same node.
    fn close_repeated_edges(&mut self) {
        let Self { index, residuals, .. } = self;
        let mut merge = |pairs: &[[ArcId; 2]]| {
            residuals.prefetch(pairs.as_flattened().iter().map(|arc| arc.edge()));
            pairs.iter().for_each(|&[earlier, later]| residuals.merge(later, earlier));
        };
        // One past the place of the last entry with each head.
        let mut last = NodeMap::filled(index.runs.len(), 0_u32);
        let (mut pairs, mut count) = ([[ArcId::NONE; 2]; BATCH], 0);
        for tail in index.runs.nodes() {
            let Run { start, end } = index.runs[tail];
            for (after, &Entry { head, arc }) in (start + 1..).zip(index.entries(start..end)) {
                let before = std::mem::replace(&mut last[head], after).saturating_sub(start);
                pairs[count] =
                    [index.entries[(start + before.saturating_sub(1)) as usize].arc, arc];
                count += usize::from((head > tail) & (before > 0));
                if count == BATCH {
                    merge(&pairs[..std::mem::take(&mut count)]);
                }
            }
        }
        merge(&pairs[..count]);
    }

    fn drop_closed_edges(&mut self) {
        let (Self { index, residuals, .. }, mut end) = (self, 0);
        for run in index.runs.iter_mut() {
            let start = end;
            for position in run.start..run.end {
                let entry = index.entries[position as usize];
                index.entries[end as usize] = entry;
                end += u32::from(residuals.open().contains_either_way(entry.arc));
            }
            *run = Run { start, end };
        }
        index.arc_count = end as usize;
        index.entries.truncate(index.arc_count);
        index.entries.shrink_to_fit();
    }
}
