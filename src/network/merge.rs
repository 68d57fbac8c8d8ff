//! Makes one edge of all that join the same two nodes.
//!
//! Building pairs only the opposite edges that are listed side by side. Any other order leaves twice the arcs.

use super::Network;
use super::index::{Entry, Run};
use crate::graph::NodeMap;
use crate::number::Word;

impl<W: Word> Network<W> {
    /// Takes one pass, in place, and also drops the edges without room. The network must be for cuts only, and
    /// its index packed. Two edges stay apart if the word cannot hold their sum.
    pub fn merge_edges(&mut self) {
        debug_assert!(self.only_cuts, "a merged edge's flow cannot be read");
        let Self { index, residuals, .. } = self;
        // One past the place of the last entry with each head.
        let (mut last, mut end) = (NodeMap::filled(index.runs.len(), 0_u32), 0);
        for tail in index.runs.nodes() {
            let (old, start) = (index.runs[tail], end);
            for position in old.start..old.end {
                let entry @ Entry { head, arc } = index.entries[position as usize];
                // Merging closes an edge, by which its higher end then knows to drop it too.
                let is_gone = !residuals.open().contains_either_way(arc)
                    || (head > tail
                        && last[head] > start
                        && residuals.merge(index.entries[last[head] as usize - 1].arc, arc));
                if !is_gone {
                    index.entries[end as usize] = entry;
                    end += 1;
                    last[head] = end;
                }
            }
            index.runs[tail] = Run { start, end };
        }
        index.arc_count = end as usize;
        index.entries.truncate(index.arc_count);
        index.entries.shrink_to_fit();
    }
}
