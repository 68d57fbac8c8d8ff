use crate::engine::auto::tuning::{FALSE_ALARMS, RELABELS_PER_MERGER};

/// Notices when trees rise and rise without merging.
pub(super) struct Stalls {
    /// The relabellings that mergers do not account for.
    idle: u64,
    /// More of those make a stall.
    patience: u64,
    false_alarms: u32,
}

impl Stalls {
    pub fn after(patience: u64) -> Self {
        Self { idle: 0, patience, false_alarms: 0 }
    }

    /// Counts a walk. Returns whether excess has stalled. Each false alarm doubles the wait.
    #[inline]
    pub fn count_walk(&mut self, relabels: u64, merges: bool) -> bool {
        self.idle = (self.idle + relabels).saturating_sub(u64::from(merges) * RELABELS_PER_MERGER);
        self.idle >> self.false_alarms > self.patience
    }

    /// Records what a stall turned out to be.
    pub fn explain(&mut self, was_cut_off: bool) {
        self.idle = 0;
        self.false_alarms = if was_cut_off { 0 } else { self.false_alarms + 1 };
    }

    #[inline]
    pub fn blame_labels(&self) -> bool {
        self.false_alarms >= FALSE_ALARMS
    }
}
