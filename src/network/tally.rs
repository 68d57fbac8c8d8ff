use crate::graph::Ends;
use crate::number::Random;

/// The mean distance between two edges of the sample. The first comes after as many.
const GAP: usize = 128;

/// Counts edges as they go by, and keeps a sample of them.
pub(crate) struct Tally {
    pub count: usize,
    pub sample: Vec<Ends>,
    next: usize,
}

impl Tally {
    #[inline]
    pub(super) fn new() -> Self {
        Self { count: 0, sample: Vec::new(), next: GAP }
    }

    #[inline]
    pub(super) fn add(&mut self, ends: Ends) {
        self.count += 1;
        if self.count == self.next {
            self.keep(ends);
        }
    }

    /// The gaps are random, so that they follow no pattern in the edges.
    #[cold]
    fn keep(&mut self, ends: Ends) {
        self.sample.push(ends);
        self.next += 1 + Random::new(self.count as u64).below(2 * GAP);
    }
}
