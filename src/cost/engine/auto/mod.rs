//! Chooses the word and the engine. Nothing here is generic over the user's types, so a program has each
//! engine once. The entry points are inline, so that only a program that calls them compiles them.

use super::instance::Instance;
use super::simplex::Simplex;
use super::words::{CostWord, MachineWord};
use super::{auction, paths, scaling};
use crate::engine::{Interrupt, Monitor};
use crate::number::{Wide, Word};
use crate::results::Stuck;
use crate::solve::Solver;
use crate::{CostAlgorithm, Error};

/// The passes that repairing a warm start may take, before a fresh solve is the better bet.
const REPAIR_PASSES: u64 = 64;

/// The passes before the simplex is first judged, and how often they may double. That keeps the
/// whole within the bound of cost scaling.
const FIRST_PASSES: u64 = 32;
const DOUBLINGS: u32 = 12;

/// The bids for each node that an auction may take before the problem is known to be feasible. Each lowers
/// a price by less than five times the largest cost, so the word has room for these.
const TRIAL_BIDS: u64 = 24;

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
    if algorithm == CostAlgorithm::Paths {
        return by_paths(instance, solver);
    }
    let may_scale = can_scale && algorithm != CostAlgorithm::NetworkSimplex;
    let is_assignment = may_scale && auction::applies(instance);
    let trial = TRIAL_BIDS * instance.node_count() as u64;
    if is_assignment && auction::optimise(instance, trial, &mut solver.monitor)? {
        return Ok(None);
    }
    if !may_scale || (algorithm == CostAlgorithm::Auto && !is_assignment) {
        let mut simplex = Simplex::new(instance);
        let is_optimal = if may_scale {
            pivot_while_it_pays(&mut simplex, instance, &mut solver.monitor)?
        } else {
            simplex.optimise(instance, &mut solver.monitor).map(|()| true)?
        };
        if is_optimal && simplex.unsent() == W::Sum::ZERO {
            simplex.finish(instance);
            return Ok(None);
        }
    }
    let stuck = instance.find_stuck(solver)?;
    match stuck {
        Some(_) => {}
        None if is_assignment => _ = auction::optimise(instance, u64::MAX, &mut solver.monitor)?,
        None => scaling::optimise(instance, &mut solver.monitor)?,
    }
    Ok(stuck)
}

/// The simplex is the faster engine where it soon has a feasible flow. So it goes on while each
/// doubling of its work sends a quarter of what was unsent. Returns whether it finished.
fn pivot_while_it_pays<W: MachineWord>(
    simplex: &mut Simplex<W>,
    instance: &Instance<W>,
    monitor: &mut Monitor<'_>,
) -> Result<bool, Interrupt> {
    let mut before = None;
    for passes in (0..DOUBLINGS).map(|round| FIRST_PASSES << round.max(1) >> 1) {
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
