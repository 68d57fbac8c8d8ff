/// Keeps a stream of large edits from paying for a doomed repair every time.
#[derive(Clone, Debug, Default)]
pub(super) struct Backoff {
    /// The size of the repair under way, or 0 if it is skipped.
    edits: usize,
    /// The size of the last round whose repair failed, and how many have failed in a row.
    failed_edits: usize,
    failures: u32,
    /// How many more rounds of about that size skip the repair.
    skips: u32,
}

impl Backoff {
    /// Repairs of fewer edits than this fail only now and then, so they are always tried.
    const FEW: usize = 32;

    pub fn allows(&mut self, edits: usize) -> bool {
        let skips = self.skips > 0 && edits >= Self::FEW.max(self.failed_edits / 2);
        self.skips -= u32::from(skips);
        self.edits = if skips { 0 } else { edits };
        !skips
    }

    pub fn record(&mut self, succeeded: bool) {
        if self.edits >= Self::FEW {
            self.failures = if succeeded { 0 } else { (self.failures + 1).min(3) };
            (self.failed_edits, self.skips) = (self.edits, 3_u32.pow(self.failures) - 1);
        }
    }
}
