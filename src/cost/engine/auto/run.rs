//! Runs a plan. Nothing here is generic over the user's types, so a program has each
//! engine once. The entry points are inline, so that only a program that calls them compiles them.

use super::plan::CostPlan;
use super::tuning::{FIRST_PASSES, JUDGEMENTS, REPAIR_PASSES, TRIAL_BIDS};
use crate::cost::engine::instance::Instance;
use crate::cost::engine::simplex::Simplex;
use crate::cost::engine::words::{CostWord, MachineWord};
use crate::cost::engine::{auction, paths, scaling};
use crate::engine::{Interrupt, Method, Monitor};
use crate::number::{Wide, Word};
use crate::results::Stuck;
use crate::solve::Solver;
use crate::{CostAlgorithm, Error};

/// An instance in whichever word it needs.
pub(crate) enum AnyInstance {
    I32(Instance<i32>),
    I64(Instance<i64>),
    Wide(Instance<Wide>),
}

impl AnyInstance {
    /// Goes on from the prices and the pseudoflow that it has. Returns whether that ended soon enough.
    #[inline]
    pub fn repair(&mut self, solver: &mut Solver<'_>) -> Result<bool, Error> {
        fn repair<W: CostWord>(
            instance: &mut Instance<W>,
            solver: &mut Solver<'_>,
        ) -> Result<bool, Error> {
            let budget = REPAIR_PASSES * instance.size();
            Ok(solver
                .monitor
                .within_budget(budget, |monitor| paths::balance(instance, W::ONE, monitor))?
                == Some(true))
        }
        match self {
            Self::I32(instance) => repair(instance, solver),
            Self::I64(instance) => repair(instance, solver),
            Self::Wide(instance) => repair(instance, solver),
        }
    }

    /// Solves an instance whose edges are all empty, or proves it infeasible. `can_scale` says
    /// whether its word has room for the prices of cost scaling.
    #[inline]
    pub fn solve(
        &mut self,
        algorithm: CostAlgorithm,
        can_scale: bool,
        solver: &mut Solver<'_>,
    ) -> Result<Option<Stuck>, Error> {
        match self {
            Self::I32(instance) => by_any_engine(instance, algorithm, can_scale, solver),
            Self::I64(instance) => by_any_engine(instance, algorithm, can_scale, solver),
            Self::Wide(instance) => by_paths(instance, solver),
        }
    }
}

fn by_paths<W: CostWord>(
    instance: &mut Instance<W>,
    solver: &mut Solver<'_>,
) -> Result<Option<Stuck>, Error> {
    let stuck = instance.find_stuck(solver)?;
    if stuck.is_none() {
        paths::balance(
            instance,
            instance.residuals.largest().power_of_two_below(),
            &mut solver.monitor,
        )?;
    }
    Ok(stuck)
}

fn by_any_engine<W: MachineWord>(
    instance: &mut Instance<W>,
    algorithm: CostAlgorithm,
    can_scale: bool,
    solver: &mut Solver<'_>,
) -> Result<Option<Stuck>, Error> {
    let (plan, monitor) = (CostPlan::of(instance, algorithm, can_scale), &mut solver.monitor);
    // These show by themselves that a problem is feasible, which spares a maximum flow.
    let is_solved = match plan {
        CostPlan::Paths => return by_paths(instance, solver),
        CostPlan::Auction => {
            auction::optimise(instance, TRIAL_BIDS * instance.node_count() as u64, monitor)?
        }
        CostPlan::Simplex | CostPlan::SimplexThenScaling => by_simplex(instance, plan, monitor)?,
        CostPlan::Scaling => false,
    };
    if is_solved {
        return Ok(None);
    }
    let stuck = instance.find_stuck(solver)?;
    match stuck {
        Some(_) => {}
        None if plan == CostPlan::Auction => {
            _ = auction::optimise(instance, u64::MAX, &mut solver.monitor)?
        }
        None => scaling::optimise(instance, &mut solver.monitor)?,
    }
    Ok(stuck)
}

/// Returns whether it found the cheapest flow. If not, the instance is as it was.
fn by_simplex<W: MachineWord>(
    instance: &mut Instance<W>,
    plan: CostPlan,
    monitor: &mut Monitor<'_>,
) -> Result<bool, Interrupt> {
    monitor.enter(Method::Simplex);
    let mut simplex = Simplex::new(instance);
    let is_optimal = match plan {
        CostPlan::SimplexThenScaling => pivot_while_it_pays(&mut simplex, instance, monitor)?,
        _ => simplex.optimise(instance, monitor).map(|()| true)?,
    };
    let is_solved = is_optimal && simplex.unsent() == W::Sum::ZERO;
    if is_solved {
        simplex.finish(instance);
    }
    Ok(is_solved)
}

/// The simplex is the faster engine where it soon has a feasible flow. So it goes on while each
/// doubling of its work sends a quarter of what was unsent. Returns whether it finished.
fn pivot_while_it_pays<W: MachineWord>(
    simplex: &mut Simplex<W>,
    instance: &Instance<W>,
    monitor: &mut Monitor<'_>,
) -> Result<bool, Interrupt> {
    let (mut before, mut spent) = (None, 0);
    for _ in 0..JUDGEMENTS {
        let passes = FIRST_PASSES.max(spent);
        spent += passes;
        let optimise = |monitor: &mut Monitor<'_>| simplex.optimise(instance, monitor);
        if monitor.within_budget(passes * instance.size(), optimise)?.is_some() {
            return Ok(true);
        }
        let unsent = simplex.unsent();
        let is_slow =
            before.replace(unsent).is_some_and(|before: W::Sum| unsent > before - (before >> 2));
        // What is left may only be waiting for the penalty to pass the cost of some edge.
        if is_slow && simplex.lift_penalty() > instance.largest_cost().widen() {
            break;
        }
    }
    Ok(false)
}
