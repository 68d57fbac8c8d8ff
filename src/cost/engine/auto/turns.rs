//! The plan for a network of no special form. The simplex is the fastest engine on most, tides where few are
//! needed, and cost scaling where many pivots send little. Which it is shows only by trying.

use super::opening::by_tides;
use super::tuning::{
    FIRST_PASSES, FORESIGHT, PATIENT_PASSES, PHASE_PASSES, ROUND_GROWTH, SIMPLEX_PASSES,
    STALLED_PIVOTS, TIDES_SHARE,
};
use crate::Error;
use crate::cost::engine::instance::Instance;
use crate::cost::engine::scaling;
use crate::cost::engine::simplex::Simplex;
use crate::cost::engine::words::MachineWord;
use crate::engine::{Method, Monitor};
use crate::number::Word;
use crate::results::Stuck;
use crate::solve::Solver;

/// What ends the turns: `None` for the cheapest flow, or else the proof that there is none.
pub(crate) type Verdict = Option<Stuck>;

pub(super) struct Turns<'a, 's, W: MachineWord> {
    instance: &'a mut Instance<W>,
    solver: &'a mut Solver<'s>,
    is_feasible: bool,
    /// The factor on this round's budgets.
    effort: u64,
}

impl<W: MachineWord> Turns<'_, '_, W> {
    /// The budgets grow by a factor in each round, which keeps the whole within the bound of cost scaling.
    pub fn solve(instance: &mut Instance<W>, solver: &mut Solver<'_>) -> Result<Verdict, Error> {
        let mut turns = Turns { instance, solver, is_feasible: false, effort: 1 };
        loop {
            if let Some(verdict) = turns.pivot_while_it_pays()? {
                return Ok(verdict);
            }
            let phase = turns.work_of(PHASE_PASSES.saturating_mul(turns.effort));
            if scaling::optimise(turns.instance, phase, &mut turns.solver.monitor)? {
                return Ok(None);
            }
            turns.effort = turns.effort.saturating_mul(ROUND_GROWTH);
        }
    }

    fn work_of(&self, passes: u64) -> u64 {
        passes.saturating_mul(self.instance.size())
    }

    /// The simplex is judged whenever its work has doubled. It has *stalled* if that sent less than a quarter of what
    /// was unsent. It then gives up if it has taken many pivots. Few and long ones mean that flow has far to go,
    /// which slows cost scaling more. Without a verdict, the instance is feasible and as it was.
    fn pivot_while_it_pays(&mut self) -> Result<Option<Verdict>, Error> {
        let mut simplex = Simplex::new(self.instance);
        let (mut before, mut spent, mut tides_at) = (None, 0, None);
        let pivots_before = self.solver.monitor.stats.paths;
        loop {
            let passes = FIRST_PASSES.max(spent);
            let (budget, instance) = (self.work_of(passes), &mut *self.instance);
            spent += passes;
            self.solver.monitor.enter(Method::Simplex);
            let optimise = |monitor: &mut Monitor<'_>| simplex.optimise(instance, monitor);
            if self.solver.monitor.within_budget(budget, optimise)?.is_some() {
                let is_solved = simplex.finish(instance);
                return Ok(Some(if is_solved {
                    None
                } else {
                    instance.find_stuck(self.solver)?
                }));
            }
            let (unsent, pivots) =
                (simplex.unsent(), self.solver.monitor.stats.paths - pivots_before);
            let is_slow = self.effort == 1
                && before
                    .replace(unsent)
                    .is_some_and(|before: W::Sum| unsent > before - (before >> 2));
            // What is left may only be waiting for the penalty to pass the cost of some edge.
            let has_stalled = is_slow && simplex.lift_penalty() > instance.largest_cost().widen();
            let pivots_each = pivots / instance.node_count() as u64;
            let gives_up = (has_stalled && pivots_each >= STALLED_PIVOTS)
                || spent / self.effort >= SIMPLEX_PASSES;
            self.is_feasible |= unsent == W::Sum::ZERO;
            if (gives_up || has_stalled || spent >= PATIENT_PASSES)
                && !std::mem::replace(&mut self.is_feasible, true)
            {
                if let stuck @ Some(_) = instance.find_stuck(self.solver)? {
                    return Ok(Some(stuck));
                }
            }
            let ahead = self.passes_ahead(spent, pivots);
            let first_tides_at = if has_stalled { 0 } else { PATIENT_PASSES / 2 };
            if gives_up || ahead >= tides_at.unwrap_or(first_tides_at) {
                tides_at = Some(4 * ahead);
                simplex.make_room();
                if let verdict @ Some(_) =
                    by_tides(self.instance, ahead / TIDES_SHARE, self.solver)?
                {
                    return Ok(verdict);
                }
            }
            if gives_up {
                return Ok(None);
            }
        }
    }

    /// A guess at the passes that the simplex still needs. Most nodes take a pivot, so few so far mean long ones.
    fn passes_ahead(&self, spent: u64, pivots: u64) -> u64 {
        let times = (self.instance.node_count() as u64 / pivots.max(1)).min(FORESIGHT);
        spent.saturating_mul(times.saturating_sub(1)).max(spent / 2)
    }
}
