use std::ops::ControlFlow;

use super::stats::{Method, Stats};
use crate::Error;
use crate::network::Network;
use crate::number::Word;

/// What the [progress callback](crate::Options::progress) is told.
///
/// # Examples
///
/// ```
/// use std::ops::ControlFlow;
///
/// use petflow::{Options, Progress};
///
/// let options = Options::<u32>::new().progress(|progress: Progress| {
///     println!("solve {} of {}", progress.solves_done() + 1, progress.solves_needed());
///     if progress.stats().arc_scans() < 1 << 40 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
/// });
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Progress {
    stats: Stats,
    flow: u128,
    solves: (usize, usize),
}

impl Progress {
    /// The operations so far.
    pub fn stats(self) -> Stats {
        self.stats
    }

    /// An amount that the maximum flow now being solved is known to reach.
    pub fn flow(self) -> u128 {
        self.flow
    }

    /// How many maximum flows the call has solved.
    pub fn solves_done(self) -> usize {
        self.solves.0
    }

    /// How many maximum flows the call needs: 1, unless it is built from several.
    pub fn solves_needed(self) -> usize {
        self.solves.1
    }
}

pub(crate) type Callback<'a> = Box<dyn FnMut(Progress) -> ControlFlow<()> + 'a>;

/// Why an engine stopped before the pseudoflow was blocked.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Interrupt {
    Cancelled,
    /// Whoever set the budget handles this, so that it never reaches the user.
    OverBudget,
}

impl From<Interrupt> for Error {
    fn from(_: Interrupt) -> Self {
        Self::Cancelled
    }
}

/// Counts an engine's work, and interrupts it for the user's callback or at the end of a budget.
pub(crate) struct Monitor<'a> {
    pub stats: Stats,
    /// How many maximum flows are done, and how many are needed.
    pub solves: (usize, usize),
    /// The value, once it is known. Cancelling upsets the imbalances from which it is read.
    pub settled: Option<u128>,
    callback: Option<Callback<'a>>,
    /// The work at which the callback is due.
    report_at: u64,
    /// The work at which the budget ends.
    stop_at: u64,
    /// The earlier of the two, so that a checkpoint is a single comparison.
    wake_at: u64,
}

/// The least work between two reports: about a millisecond's.
const REPORT_INTERVAL: u64 = 1 << 18;

impl<'a> Monitor<'a> {
    #[inline]
    pub fn new(callback: Option<Callback<'a>>) -> Self {
        let report_at = if callback.is_some() { 0 } else { u64::MAX };
        Self {
            stats: Stats::default(),
            solves: (0, 1),
            settled: None,
            callback,
            report_at,
            stop_at: u64::MAX,
            wake_at: report_at,
        }
    }

    /// Books the work that follows on `method`.
    #[inline]
    pub fn enter(&mut self, method: Method) {
        self.stats.enter(method);
    }

    /// Engines call this wherever the network holds a pseudoflow and its imbalances.
    #[inline]
    pub fn checkpoint<W: Word>(&mut self, network: &Network<W>) -> Result<(), Interrupt> {
        if self.stats.work() < self.wake_at { Ok(()) } else { self.wake_on(network) }
    }

    #[cold]
    #[inline(never)]
    fn wake_on<W: Word>(&mut self, network: &Network<W>) -> Result<(), Interrupt> {
        self.wake(&|| network.value().to_wide().saturate(), network.node_count())
    }

    /// The same for work that is not on a maximum flow.
    #[inline]
    pub fn tick(&mut self) -> Result<(), Interrupt> {
        if self.stats.work() < self.wake_at { Ok(()) } else { self.wake(&|| 0, 0) }
    }

    #[cold]
    fn wake(&mut self, value: &dyn Fn() -> u128, node_count: usize) -> Result<(), Interrupt> {
        let work = self.stats.work();
        if let Some(callback) = self.callback.as_mut().filter(|_| work >= self.report_at) {
            // A report reads every imbalance, so reports are at least that much work apart.
            self.report_at = work + REPORT_INTERVAL.max(node_count as u64);
            let flow = self.settled.unwrap_or_else(value);
            if callback(Progress { stats: self.stats, flow, solves: self.solves }).is_break() {
                return Err(Interrupt::Cancelled);
            }
        }
        self.wake_at = self.report_at.min(self.stop_at);
        if work >= self.stop_at { Err(Interrupt::OverBudget) } else { Ok(()) }
    }

    /// Interrupts at the first checkpoint after this much more work, or never.
    pub fn set_budget(&mut self, budget: Option<u64>) {
        self.stop_at = budget.map_or(u64::MAX, |budget| self.stats.work().saturating_add(budget));
        self.wake_at = self.report_at.min(self.stop_at);
    }

    #[inline]
    pub fn is_over_budget(&self) -> bool {
        self.stats.work() >= self.stop_at
    }

    /// Runs an engine within a budget. Returns what it found, if it finished.
    pub fn within_budget<T>(
        &mut self,
        budget: u64,
        engine: impl FnOnce(&mut Self) -> Result<T, Interrupt>,
    ) -> Result<Option<T>, Interrupt> {
        self.set_budget(Some(budget));
        let outcome = engine(self);
        self.set_budget(None);
        match outcome {
            Err(Interrupt::OverBudget) => Ok(None),
            outcome => outcome.map(Some),
        }
    }
}
