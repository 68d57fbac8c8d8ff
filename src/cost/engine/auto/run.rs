//! Runs a plan. Nothing here is generic over the user's types, so a program has each
//! engine once. The entry points are inline, so that only a program that calls them compiles them.

use fixedbitset::FixedBitSet;

use super::assigning::by_assigning;
use super::opening::{Opening, by_opening};
use super::pace::try_paths;
use super::plan::CostPlan;
use super::tuning::REPAIR_PASSES;
use super::turns::{Scale, Verdict, take_turns};
use crate::cost::engine::forced::Forced;
use crate::cost::engine::instance::Instance;
use crate::cost::engine::simplex::Simplex;
use crate::cost::engine::words::{CostWord, MachineWord};
use crate::cost::engine::{acyclic, paths, scaling};
use crate::engine::Method;
use crate::graph::NodeMap;
use crate::number::{Wide, Word};
use crate::solve::Solver;
use crate::{CostAlgorithm, Error};

/// An instance in whichever word it needs.
pub(crate) enum AnyInstance {
    I32(Instance<i32>),
    I64(Instance<i64>),
    Wide(Instance<Wide>),
}

impl AnyInstance {
    /// Prices under which the `turned` edges need not start full, if the network is acyclic without that.
    /// In the widest word, they might not fit.
    pub fn acyclic_prices<X: Word>(
        &self,
        turned: &FixedBitSet,
        solver: &mut Solver<'_>,
    ) -> Option<NodeMap<X>> {
        match self {
            Self::I32(instance) => acyclic::prices(instance, turned, &mut solver.monitor),
            Self::I64(instance) => acyclic::prices(instance, turned, &mut solver.monitor),
            Self::Wide(_) => None,
        }
    }

    /// Goes on from the prices and the pseudoflow that it has. Returns whether that ended soon enough.
    #[inline]
    pub fn repair(&mut self, solver: &mut Solver<'_>) -> Result<bool, Error> {
        Ok(match self {
            Self::I32(instance) => try_paths(instance, REPAIR_PASSES, &mut solver.monitor),
            Self::I64(instance) => try_paths(instance, REPAIR_PASSES, &mut solver.monitor),
            Self::Wide(instance) => try_paths(instance, REPAIR_PASSES, &mut solver.monitor),
        }?)
    }

    /// Solves an instance whose edges are all empty, or proves it infeasible. `can_scale` says
    /// whether its word has room for the prices of cost scaling.
    #[inline]
    pub fn solve(
        &mut self,
        algorithm: CostAlgorithm,
        can_scale: bool,
        solver: &mut Solver<'_>,
    ) -> Result<Verdict, Error> {
        match self {
            Self::I32(instance) => by_any_engine(instance, algorithm, can_scale, solver),
            Self::I64(instance) => by_any_engine(instance, algorithm, can_scale, solver),
            Self::Wide(instance) => match algorithm {
                CostAlgorithm::Auto => without_forced(instance, solver, &|instance, solver| {
                    let verdict = by_opening(Opening::of(instance), instance, solver)?;
                    verdict.map_or_else(|| take_turns(instance, None, solver), Ok)
                }),
                CostAlgorithm::NetworkSimplex => by_simplex(instance, solver),
                CostAlgorithm::Paths | CostAlgorithm::CostScaling => by_paths(instance, solver),
            },
        }
    }
}

fn by_any_engine<W: MachineWord>(
    instance: &mut Instance<W>,
    algorithm: CostAlgorithm,
    can_scale: bool,
    solver: &mut Solver<'_>,
) -> Result<Verdict, Error> {
    let scale = can_scale.then_some(scaling::optimise as Scale<W>);
    let solve: Solve<'_, W> = &|instance, solver| {
        let verdict = run(CostPlan::of(instance, algorithm, can_scale), instance, solver)?;
        verdict.map_or_else(|| take_turns(instance, scale, solver), Ok)
    };
    match algorithm {
        CostAlgorithm::Auto => without_forced(instance, solver, solve),
        _ => solve(instance, solver),
    }
}

type Solve<'a, W> = &'a dyn Fn(&mut Instance<W>, &mut Solver<'_>) -> Result<Verdict, Error>;

/// Takes out the flow that is forced while the rest is solved.
fn without_forced<W: CostWord>(
    instance: &mut Instance<W>,
    solver: &mut Solver<'_>,
    solve: Solve<'_, W>,
) -> Result<Verdict, Error> {
    let forced = Forced::take_from(instance, &mut solver.monitor)?;
    let (is_stuck, is_whole) = (forced.is_stuck, forced.is_empty());
    let stuck = if is_stuck { None } else { solve(instance, solver)? };
    forced.put_back(instance);
    if is_stuck || (stuck.is_some() && !is_whole) {
        // The proof has to be about all edges.
        instance.empty_edges();
        return instance.find_stuck(solver);
    }
    Ok(stuck)
}

/// An engine that finishes shows by itself that a problem is feasible, which spares a maximum flow. Without a
/// verdict, the turns follow.
fn run<W: MachineWord>(
    plan: CostPlan<W>,
    instance: &mut Instance<W>,
    solver: &mut Solver<'_>,
) -> Result<Option<Verdict>, Error> {
    Ok(match plan {
        CostPlan::Settled => Some(None),
        CostPlan::Paths => Some(by_paths(instance, solver)?),
        CostPlan::Simplex => Some(by_simplex(instance, solver)?),
        CostPlan::Scaling => {
            let stuck = instance.find_stuck(solver)?;
            if stuck.is_none() {
                scaling::optimise(instance, u64::MAX, &mut solver.monitor)?;
            }
            Some(stuck)
        }
        CostPlan::Turns(opening) => by_opening(opening, instance, solver)?,
        CostPlan::Assigning(plan) => by_assigning(plan, instance, solver)?,
    })
}

fn by_paths<W: CostWord>(
    instance: &mut Instance<W>,
    solver: &mut Solver<'_>,
) -> Result<Verdict, Error> {
    let stuck = instance.find_stuck(solver)?;
    if stuck.is_none() {
        let delta = instance.residuals.largest().power_of_two_below();
        paths::balance(instance, delta, &mut solver.monitor, &mut |_, _| true)?;
    }
    Ok(stuck)
}

fn by_simplex<W: CostWord>(
    instance: &mut Instance<W>,
    solver: &mut Solver<'_>,
) -> Result<Verdict, Error> {
    solver.monitor.enter(Method::Simplex);
    let mut simplex = Simplex::new(instance);
    simplex.optimise(instance, &mut solver.monitor)?;
    if simplex.finish(instance) { Ok(None) } else { instance.find_stuck(solver) }
}
