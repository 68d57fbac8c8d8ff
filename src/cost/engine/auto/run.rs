//! Runs a plan. Nothing here is generic over the user's types, so a program has each
//! engine once. The entry points are inline, so that only a program that calls them compiles them.

use fixedbitset::FixedBitSet;

use super::assigning::{Schedule, by_assigning};
use super::opening::{Opening, by_opening};
use super::pace::try_paths;
use super::plan::{CostPlan, schedule};
use super::presolve::{Engines, presolved};
use super::tuning::REPAIR_PASSES;
use super::turns::{Scale, Verdict, by_simplex, take_turns};
use crate::cost::engine::assignment::Roles;
use crate::cost::engine::instance::{Instance, PriceRoom};
use crate::cost::engine::words::{CostWord, MachineWord};
use crate::cost::engine::{acyclic, overfull, paths, scaling};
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
    /// Prices under which fewer of the `turned` edges have to start full. Without supplies, those of an acyclic network
    /// would only show that nothing pays. In the widest word, they might not fit.
    pub fn better_prices<X: Word>(
        &self,
        turned: &FixedBitSet,
        has_supplies: bool,
        solver: &mut Solver<'_>,
    ) -> Option<NodeMap<X>> {
        match self {
            Self::I32(instance) => better_prices(instance, turned, has_supplies, solver),
            Self::I64(instance) => better_prices(instance, turned, has_supplies, solver),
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

    /// Solves an instance whose edges are all empty, or proves it infeasible.
    #[inline]
    pub fn solve(
        &mut self,
        algorithm: CostAlgorithm,
        solver: &mut Solver<'_>,
    ) -> Result<Verdict, Error> {
        match self {
            Self::I32(instance) => by_any_engine(instance, algorithm, solver),
            Self::I64(instance) => by_any_engine(instance, algorithm, solver),
            Self::Wide(instance) => match algorithm {
                CostAlgorithm::Auto => presolved(
                    instance,
                    solver,
                    &Engines {
                        open: &|instance, solver| {
                            by_opening(Opening::of(instance), instance, solver)
                        },
                        finish: &|instance, solver| take_turns(instance, None, solver),
                    },
                ),
                CostAlgorithm::NetworkSimplex => by_simplex(instance, solver),
                CostAlgorithm::Paths | CostAlgorithm::CostScaling => by_paths(instance, solver),
            },
        }
    }
}

fn better_prices<W: CostWord, X: Word>(
    instance: &Instance<W>,
    turned: &FixedBitSet,
    has_supplies: bool,
    Solver { monitor, .. }: &mut Solver<'_>,
) -> Option<NodeMap<X>> {
    let acyclic = has_supplies.then(|| acyclic::prices(instance, turned, monitor)).flatten();
    acyclic.or_else(|| overfull::prices(instance, turned, monitor))
}

fn by_any_engine<W: MachineWord>(
    instance: &mut Instance<W>,
    algorithm: CostAlgorithm,
    solver: &mut Solver<'_>,
) -> Result<Verdict, Error> {
    let engines = Engines {
        open: &|instance, solver| run(CostPlan::of(instance, algorithm), instance, solver),
        finish: &|instance, solver| {
            let can_scale = instance.price_room() == PriceRoom::ForAll;
            take_turns(instance, can_scale.then_some(scaling::optimise as Scale<W>), solver)
        },
    };
    match algorithm {
        CostAlgorithm::Auto => presolved(instance, solver, &engines),
        _ => engines.solve(instance, solver),
    }
}

/// An engine that finishes shows by itself that a problem is feasible, which spares a maximum flow. Without a
/// verdict, the turns follow.
fn run<W: MachineWord>(
    plan: CostPlan,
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
        CostPlan::Auction(roles) => by_assigning(roles, Schedule::AUCTION, instance, solver)?,
        CostPlan::Turns => match by_opening(Opening::of(instance), instance, solver)? {
            None => Roles::of(instance).map_or(Ok(None), |roles| {
                let schedule = schedule(&roles, instance);
                by_assigning(roles, schedule, instance, solver)
            })?,
            verdict => verdict,
        },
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
