//! Decides at each renumbering whether the prices get anchors, from what pivots have done since the last.

use crate::Stats;
use crate::cost::engine::auto::tuning::{ANCHORED_VISIT, RAISED_PER_SCAN};

#[derive(Default)]
pub(super) struct Anchoring {
    /// The nodes that pivots have visited, and about how many they would have without anchors.
    visited: u64,
    raised: u64,
    scans_before: u64,
    /// What anchors left of the time for raising, as a share, when they were last tried.
    left: f64,
}

impl Anchoring {
    /// A pivot has parted the tree, and the smaller part has about `size` nodes.
    #[inline]
    pub fn count(&mut self, visited: u64, size: u32) {
        self.visited += visited;
        self.raised += visited.max(size.into());
    }

    /// A bad trial fades, since the tree changes its shape.
    #[inline]
    pub fn pays(&mut self, stats: &Stats, had_anchors: bool) -> bool {
        let (raised, scans) = (self.raised.max(1) as f64, stats.arc_scans - self.scans_before);
        let left = match had_anchors {
            true => (ANCHORED_VISIT * self.visited) as f64 / raised,
            false => self.left * 0.9,
        };
        *self = Self { scans_before: stats.arc_scans, left, ..Self::default() };
        raised * (1.0 - left) > (RAISED_PER_SCAN * scans) as f64
    }
}
