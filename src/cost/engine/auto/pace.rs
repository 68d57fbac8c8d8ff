//! Runs an engine that sends along cheapest paths, for as long as it promises to finish within a budget.
//!
//! Its paths get longer as it goes, so it is judged by its latest pace. An attempt that is hopeless thus
//! ends at its first judgements, however large the budget.

use super::tuning::TIDES_LOOKS;
use crate::cost::engine::assignment::{Assignment, Augmenter};
use crate::cost::engine::grounded::{self, Grounds};
use crate::cost::engine::instance::Instance;
use crate::cost::engine::words::{CostWord, MachineWord};
use crate::cost::engine::{paths, tides};
use crate::engine::{Interrupt, Monitor};
use crate::number::Word;

struct Pace {
    /// The least work between two judgements.
    interval: u64,
    /// The work at which the budget ends.
    end: u64,
    /// The work at the last judgement, and what was left to send.
    last: (u64, f64),
}

impl Pace {
    #[inline]
    fn new(budget: u64, looks: u64, left: f64, monitor: &Monitor<'_>) -> Self {
        let work = monitor.stats.work();
        Self {
            interval: budget / looks.max(1),
            end: work.saturating_add(budget),
            last: (work, left),
        }
    }

    /// For an engine whose steps are small, so that it can be judged twice in a pass.
    #[inline]
    fn of_paths(pass: u64, passes: u64, left: f64, monitor: &Monitor<'_>) -> Self {
        Self::new(passes.saturating_mul(pass), passes.saturating_mul(2), left, monitor)
    }

    #[inline]
    fn is_promising(&mut self, work: u64, left: f64) -> bool {
        let (spent, sent) = (work - self.last.0, self.last.1 - left);
        if spent < self.interval {
            return true;
        }
        self.last = (work, left);
        left * spent as f64 <= sent * self.end.saturating_sub(work) as f64
    }
}

/// Returns whether tides cancelled all imbalances, or `None` if that is impossible. The instance has what they sent.
pub(super) fn try_tides<W: CostWord>(
    instance: &mut Instance<W>,
    passes: u64,
    monitor: &mut Monitor<'_>,
) -> Result<Option<bool>, Interrupt> {
    let budget = passes.saturating_mul(instance.size());
    let mut pace = Pace::new(budget, TIDES_LOOKS, instance.excess().to_float(), monitor);
    tides::balance(instance, monitor, &mut |work, left| pace.is_promising(work, left.to_float()))
}

/// Returns whether cheapest paths cancelled all imbalances. If not, the instance has what they sent.
pub(super) fn try_paths<W: CostWord>(
    instance: &mut Instance<W>,
    passes: u64,
    monitor: &mut Monitor<'_>,
) -> Result<bool, Interrupt> {
    let mut left = instance.excess();
    let mut pace = Pace::of_paths(instance.size(), passes, left.to_float(), monitor);
    paths::balance(instance, W::ONE, monitor, &mut |work, sent| {
        left -= sent;
        pace.is_promising(work, left.to_float())
    })
}

/// Returns whether paths to the grounds cancelled all imbalances. If not, the instance has what they sent.
pub(super) fn try_grounded<W: CostWord>(
    instance: &mut Instance<W>,
    grounds: &Grounds,
    passes: u64,
    monitor: &mut Monitor<'_>,
) -> Result<bool, Interrupt> {
    // The one more stands for what the grounds settle with each other, so that this cannot take long.
    let mut left = grounds.unbalanced(instance) + W::Sum::ONE;
    let mut pace = Pace::of_paths(instance.size(), passes, left.to_float(), monitor);
    grounded::balance(instance, grounds, monitor, &mut |work, balanced| {
        left -= balanced;
        pace.is_promising(work, left.to_float())
    })
}

/// Returns whether augmenting paths seated every bidder. `None` if that is impossible.
pub(super) fn try_augmenting<W: MachineWord>(
    augmenter: &mut Augmenter<'_, W>,
    problem: &Assignment<W>,
    passes: u64,
    monitor: &mut Monitor<'_>,
) -> Result<Option<bool>, Interrupt> {
    let mut pace = Pace::of_paths(problem.size(), passes, augmenter.waiting() as f64, monitor);
    while augmenter.seat(problem.size(), monitor)? {
        let waiting = augmenter.waiting();
        if waiting == 0 || !pace.is_promising(monitor.stats.work(), waiting as f64) {
            return Ok(Some(waiting == 0));
        }
    }
    Ok(None)
}
