use super::placement::packed;
use crate::graph::Ends;

/// One edge in this many is in the sample.
const GAP: u32 = 128;

/// Counts edges as they go by, and keeps a sample of them.
#[derive(Default)]
pub(crate) struct Tally {
    pub count: usize,
    /// Drawn by a hash of the ends, so that it has all edges between two nodes or none.
    pub sample: Vec<Ends>,
}

impl Tally {
    #[inline]
    pub(super) fn add(&mut self, ends: Ends) {
        self.count += 1;
        let sum = (ends.tail.index() as u32).wrapping_add(ends.head.index() as u32);
        if sum.wrapping_mul(0x9e37_79b9) < u32::MAX / GAP {
            self.keep(ends);
        }
    }

    /// The limit spares a small graph the allocation, and any graph an unlucky hash.
    #[cold]
    fn keep(&mut self, ends: Ends) {
        if self.sample.len() < 2 * self.count / GAP as usize {
            self.sample.push(ends);
        }
    }

    /// About how many pairs of nodes the edges join. Parallel and opposite edges count once.
    pub fn neighbours(&self) -> usize {
        let mut pairs: Vec<u64> =
            self.sample.iter().map(|&ends| packed(ends.min(ends.reversed()))).collect();
        pairs.sort_unstable();
        pairs.dedup();
        (self.count as u64 * pairs.len() as u64 / self.sample.len().max(1) as u64) as usize
    }
}
