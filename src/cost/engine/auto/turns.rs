//! The plan for a network of no special form. The simplex is the fastest engine where it soon has a feasible
//! flow, cheapest paths where few are needed, and cost scaling on most else. Which it is shows only by trying.

use super::pace::try_paths;
use super::tuning::{
    FIRST_PASSES, PATHS_SHARE, PATIENT_PASSES, PHASE_PASSES, ROUND_GROWTH, SIMPLEX_PASSES,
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
type Verdict = Option<Stuck>;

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

    /// In the first round, the simplex goes on only while each doubling of its work sends a quarter of what
    /// was unsent. Without a verdict, the instance is feasible and as it was.
    fn pivot_while_it_pays(&mut self) -> Result<Option<Verdict>, Error> {
        let mut simplex = Simplex::new(self.instance);
        let (mut before, mut spent, mut paths_at) = (None, 0, PATIENT_PASSES);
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
            let unsent = simplex.unsent();
            let is_slow = self.effort == 1
                && before
                    .replace(unsent)
                    .is_some_and(|before: W::Sum| unsent > before - (before >> 2));
            // What is left may only be waiting for the penalty to pass the cost of some edge.
            let gives_up = (is_slow && simplex.lift_penalty() > instance.largest_cost().widen())
                || spent >= SIMPLEX_PASSES.saturating_mul(self.effort);
            self.is_feasible |= unsent == W::Sum::ZERO;
            if (gives_up || spent >= PATIENT_PASSES)
                && !std::mem::replace(&mut self.is_feasible, true)
            {
                if let stuck @ Some(_) = instance.find_stuck(self.solver)? {
                    return Ok(Some(stuck));
                }
            }
            if gives_up || spent >= paths_at {
                paths_at = 4 * spent;
                if self.try_paths(spent / PATHS_SHARE)? {
                    return Ok(Some(None));
                }
            }
            if gives_up {
                return Ok(None);
            }
        }
    }

    /// Returns whether they found the cheapest flow. If not, the instance is as it was.
    fn try_paths(&mut self, passes: u64) -> Result<bool, Error> {
        let price = self.instance.price.clone();
        let is_solved = try_paths(self.instance, passes, &mut self.solver.monitor)?;
        if !is_solved {
            self.instance.empty_edges();
            self.instance.price = price;
        }
        Ok(is_solved)
    }
}
