//! Chooses the engine for each round. Rounds are alike, so the last ones show what `auto` cannot know of one.

use crate::CostAlgorithm;
use crate::cost::engine::auto::tuning::{LIKELY_SCALING_PASSES, SCALING_STEP};

/// What each engine's last round took, in passes of the simplex.
pub(super) struct Engines {
    auto: u64,
    scaling: u64,
}

impl Default for Engines {
    fn default() -> Self {
        Self { auto: 0, scaling: SCALING_STEP * LIKELY_SCALING_PASSES }
    }
}

impl Engines {
    #[inline]
    pub fn cheaper(&self) -> CostAlgorithm {
        if self.scaling < self.auto { CostAlgorithm::CostScaling } else { CostAlgorithm::Auto }
    }

    /// For a round by the cheaper one.
    #[inline]
    pub fn record(&mut self, passes: u64) {
        match self.cheaper() {
            CostAlgorithm::Auto => self.auto = passes,
            _ => self.scaling = SCALING_STEP * passes,
        }
    }
}
