/// While excess advances, a merger takes fewer relabellings than this.
const RELABELS_PER_MERGER: u64 = 16;
/// Excess has stalled when the relabellings beyond those come to the node count divided by this.
const STALL_DIVISOR: u64 = 4;
/// After this many stalls in a row with a way out, the labels are to blame.
const MOST_FALSE_ALARMS: u32 = 3;

/// Notices when trees rise and rise without merging.
pub(super) struct Stalls {
    /// The relabellings that mergers do not account for.
    idle: u64,
    patience: u64,
    false_alarms: u32,
}

impl Stalls {
    pub const IGNORED: Self = Self { idle: 0, patience: u64::MAX, false_alarms: 0 };

    pub fn watched(node_count: usize) -> Self {
        Self { patience: node_count as u64 / STALL_DIVISOR, ..Self::IGNORED }
    }

    /// Counts a walk. Returns whether excess has stalled, which takes twice as long after each false alarm.
    #[inline]
    pub fn count_walk(&mut self, relabels: u64, merges: bool) -> bool {
        self.idle = (self.idle + relabels).saturating_sub(u64::from(merges) * RELABELS_PER_MERGER);
        self.idle >> self.false_alarms > self.patience
    }

    /// Records what a stall turned out to be.
    pub fn explain(&mut self, was_shut_in: bool) {
        self.idle = 0;
        self.false_alarms = if was_shut_in { 0 } else { self.false_alarms + 1 };
    }

    #[inline]
    pub fn blame_labels(&self) -> bool {
        self.false_alarms >= MOST_FALSE_ALARMS
    }
}
