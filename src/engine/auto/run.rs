//! Runs a plan, most of which is letting the engines take turns on one pseudoflow.
//!
//! The rule: an engine keeps its turn while its work is within an allowance, and the allowances
//! double with each round. The forests, which suit short paths, earn theirs by cancelling excess, and
//! spend it faster the deeper they are. The trees cancel little until late, so theirs is fixed. Pulses have at most
//! one turn, as long as the trees' first.
//!
//! Allowances grow geometrically, so the whole costs a constant times the trees' polynomial bound.

use super::diffusion::Diffused;
use super::greedy::push_to_neighbours;
use super::moving::{run_pulses, run_trees};
use super::plan::{Leeway, Plan, Stage, Turns, first_to_move, merges_edges, plan};
use super::spill::Spilled;
use super::tuning::{FORESTS_ALLOWANCE, FORESTS_REWARD, Heuristic, LOOKS, trees_allowance};
use crate::engine::findings::Findings;
use crate::engine::forests::Forests;
use crate::engine::monitor::{Interrupt, Monitor};
use crate::engine::paper::paths;
use crate::engine::rounds::balance_in_rounds;
use crate::engine::stats::Method;
use crate::network::Network;
use crate::number::Word;

/// Lets hubs spill, and runs the plan for an indexed network.
pub(crate) fn run<W: Word>(
    network: &mut Network<W>,
    diffused: Option<Diffused>,
    monitor: &mut Monitor<'_>,
) -> Result<Findings, Interrupt> {
    if !W::IS_MACHINE {
        return balance_in_rounds(network, monitor, &|rounded, monitor| {
            run(rounded, diffused, monitor)
        });
    }
    let spilled = Spilled::from_hubs(network, &mut monitor.stats);
    let outcome = run_plan(network, diffused, monitor);
    spilled.restore(network);
    outcome
}

fn run_plan<W: Word>(
    network: &mut Network<W>,
    diffused: Option<Diffused>,
    monitor: &mut Monitor<'_>,
) -> Result<Findings, Interrupt> {
    let turns = match plan(diffused.map_or(Stage::Indexed(network), Stage::Diffused)) {
        // The other two belong to earlier stages.
        Plan::Pass | Plan::Sample | Plan::Diffusion => return Ok(Findings::Nothing),
        Plan::PlainPaths => {
            monitor.enter(Method::Paths);
            return paths::balance(network, W::ONE, monitor).map(|()| Findings::Nothing);
        }
        Plan::Turns(turns) => turns,
        Plan::Greedy(turns) => {
            monitor.enter(Method::Greedy);
            push_to_neighbours(network, monitor)?;
            turns
        }
    };
    take_turns(network, turns, diffused.is_some(), monitor)
}

fn take_turns<W: Word>(
    network: &mut Network<W>,
    mut turns: Turns,
    has_diffused: bool,
    monitor: &mut Monitor<'_>,
) -> Result<Findings, Interrupt> {
    let mut pass = if Heuristic::Turns.is_on() { network.size() } else { u64::MAX };
    let trees_passes = trees_allowance(network.size());
    let mut moving = None;
    loop {
        if let Some(leeway) = turns.forests {
            if let Some(forests) = run_forests(network, pass, leeway, monitor)? {
                return Ok(forests.into());
            }
        }
        let kind = moving.unwrap_or_else(|| first_to_move(network));
        let allowance = pass.saturating_mul(trees_passes);
        if turns.has_pulses {
            monitor.enter(Method::Pulses);
            let pulses = |monitor: &mut Monitor<'_>| run_pulses(network, kind, monitor);
            if let Some(findings) = monitor.within_budget(allowance, pulses)? {
                return Ok(findings);
            }
        }
        let is_hard = has_diffused || turns != Turns::TREES;
        if merges_edges(network, is_hard) {
            monitor.enter(Method::Presolve);
            monitor.stats.arc_scans += network.index.arc_count() as u64;
            network.merge_edges();
        }
        let trees = |monitor: &mut Monitor<'_>| run_trees(network, kind, is_hard, monitor);
        if let Some(findings) = monitor.within_budget(allowance, trees)? {
            return Ok(findings);
        }
        turns = Turns::forests(Leeway::NONE);
        (pass, moving) = (pass.saturating_mul(2), Some(kind.other()));
    }
}

/// Returns `None` if the forests' allowance ran out.
fn run_forests<W: Word>(
    network: &mut Network<W>,
    pass: u64,
    leeway: Leeway,
    monitor: &mut Monitor<'_>,
) -> Result<Option<Forests>, Interrupt> {
    monitor.enter(Method::Forests);
    let most = network.total_excess().min(network.total_deficit()).to_wide().saturate().max(1);
    let (mut forests, mut sent, mut spent) = (Forests::plant(network), 0.0, 0.0);
    let (start, mut passes) = (monitor.stats, 0.0);
    loop {
        let balance = |monitor: &mut Monitor<'_>| forests.balance(network, monitor);
        if monitor.within_budget((pass / LOOKS).max(1), balance)?.is_some() {
            return Ok(Some(forests));
        }
        // One path can take several passes, so a look is charged what it took.
        let now = (monitor.stats.work() - start.work()) as f64 / pass as f64;
        let before = std::mem::replace(&mut passes, now);
        if passes > leeway.free_passes || monitor.stats.paths - start.paths >= leeway.free_paths {
            spent += forests.reach() as f64 * (passes - before);
        }
        // Often only a small share can be cancelled at all, so the first steps count most.
        sent += forests.take_sent().saturate() as f64;
        let allowance =
            FORESTS_ALLOWANCE + FORESTS_REWARD * f64::min(sent / most as f64, 1.0).sqrt();
        if spent >= allowance || passes >= leeway.most_passes {
            return Ok(None);
        }
    }
}
