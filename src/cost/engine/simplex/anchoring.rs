//! Decides at each renumbering whether the prices get anchors, from what pivots have done since the last.

use crate::Stats;
use crate::cost::engine::auto::tuning::{ANCHORED_VISIT, RAISED_PER_SCAN, TRIAL_MEMORY};

#[derive(Default)]
pub(super) struct Anchoring {
    /// The nodes that pivots have visited, and about how many they would have without anchors.
    visited: u64,
    raised: u64,
    scans_before: u64,
    /// The time for raising with anchors over that without, when they were last tried.
    ratio: f64,
}

impl Anchoring {
    /// A pivot has parted the tree, and the smaller part has about `size` nodes.
    #[inline]
    pub fn count(&mut self, visited: u64, size: u32) {
        self.visited += visited;
        self.raised += visited.max(size.into());
    }

    /// Returns whether to have anchors, and starts counting anew. A bad trial fades, since the tree changes its shape.
    #[inline]
    pub fn decide(&mut self, stats: &Stats, had_anchors: bool) -> bool {
        let (raised, scans) = (self.raised.max(1) as f64, stats.arc_scans - self.scans_before);
        let ratio = match had_anchors {
            true => (ANCHORED_VISIT * self.visited) as f64 / raised,
            false => self.ratio * TRIAL_MEMORY,
        };
        *self = Self { scans_before: stats.arc_scans, ratio, ..Self::default() };
        raised * (1.0 - ratio) > (RAISED_PER_SCAN * scans) as f64
    }
}
