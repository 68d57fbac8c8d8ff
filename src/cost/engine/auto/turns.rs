//! The plan for a network of no special form. The simplex from nothing is the fastest engine unless much has far to
//! go, and that shows only by trying. It then gives way to a maximum flow, which the simplex mends by regions.
//! If that too drags on, cost scaling has turns where the word has room for it, and so lends its polynomial bound.
//! It has the first where many pivots send little in a network that is too wide for regions.

use std::ops::ControlFlow::{self, Break, Continue};

use super::pace::try_tides;
use super::tuning::{
    FAR_PATIENCE, FIRST_PASSES, HEAD_START_PASSES, MANY_PIVOTS, NEAR_PASSES, NEAR_PATIENCE,
    PATIENT_PASSES, PHASE_PASSES, ROUND_GROWTH, SIMPLEX_PASSES, WIDE_GRIDS,
};
use crate::Error;
use crate::cost::engine::instance::Instance;
use crate::cost::engine::simplex::{Regions, Simplex};
use crate::cost::engine::words::CostWord;
use crate::engine::{Interrupt, Method, Monitor};
use crate::number::Word;
use crate::results::Stuck;
use crate::solve::Solver;

/// What ends the turns: `None` for the cheapest flow, or else the proof that there is none.
pub(crate) type Verdict = Option<Stuck>;

/// `scaling::optimise`, which not every word has room for.
pub(super) type Scale<W> = fn(&mut Instance<W>, u64, &mut Monitor<'_>) -> Result<bool, Interrupt>;

pub(super) fn take_turns<W: CostWord>(
    instance: &mut Instance<W>,
    scale: Option<Scale<W>>,
    solver: &mut Solver<'_>,
) -> Result<Verdict, Error> {
    let pivots_before = solver.monitor.stats.paths;
    let GivenUp { simplex, regions, is_poor_start, is_feasible } =
        match pivot_while_it_pays(instance, solver)? {
            Break(verdict) => return Ok(verdict),
            Continue(given_up) => given_up,
        };
    let (nodes, pivots) =
        (instance.node_count() as u64, solver.monitor.stats.paths - pivots_before);
    let is_wide = regions.width > WIDE_GRIDS * (nodes as f64).sqrt();
    let scales_first = scale.filter(|_| is_wide && pivots >= MANY_PIVOTS * nodes);
    if scales_first.is_none() && !is_poor_start {
        simplex.store_flow(instance);
    }
    drop(simplex);
    let budgets = [SIMPLEX_PASSES, PHASE_PASSES].map(|passes| passes * instance.size());
    let is_solved = match scales_first {
        Some(scale) => match if is_feasible { None } else { instance.find_stuck(solver)? } {
            None => scale(instance, budgets[1], &mut solver.monitor)?,
            stuck => return Ok(stuck),
        },
        None if is_poor_start => {
            try_tides(instance, HEAD_START_PASSES, &mut solver.monitor)? == Some(true)
        }
        None => false,
    };
    if is_solved { Ok(None) } else { by_regions(instance, &regions, scale, budgets, solver) }
}

/// The first round's budgets are for the regions, and for each phase of cost scaling.
pub(super) fn by_regions<W: CostWord>(
    instance: &mut Instance<W>,
    regions: &Regions,
    scale: Option<Scale<W>>,
    mut budgets: [u64; 2],
    solver: &mut Solver<'_>,
) -> Result<Verdict, Error> {
    loop {
        if let stuck @ Some(_) = instance.make_feasible(solver)? {
            return Ok(stuck);
        }
        let mut mend = |monitor: &mut Monitor<'_>| regions.optimise(instance, monitor);
        let Some(scale) = scale else { return Ok(mend(&mut solver.monitor).map(|()| None)?) };
        if solver.monitor.within_budget(budgets[0], mend)?.is_some() {
            return Ok(None);
        }
        instance.empty_edges();
        if scale(instance, budgets[1], &mut solver.monitor)? {
            return Ok(None);
        }
        budgets = budgets.map(|budget| budget.saturating_mul(ROUND_GROWTH));
    }
}

/// A simplex that has given way, and what was learnt meanwhile.
struct GivenUp<W: CostWord> {
    simplex: Simplex<W>,
    regions: Regions,
    /// Whether its flow would leave the regions more to mend than none.
    is_poor_start: bool,
    /// Whether a maximum flow has shown that there is a flow.
    is_feasible: bool,
}

/// Judges the simplex whenever its work has doubled. Without a verdict, the instance is as it was.
fn pivot_while_it_pays<W: CostWord>(
    instance: &mut Instance<W>,
    solver: &mut Solver<'_>,
) -> Result<ControlFlow<Verdict, GivenUp<W>>, Error> {
    let (mut simplex, mut known) = (Simplex::new(instance), None);
    let (mut spent, mut before, mut is_feasible) = (0, None, false);
    loop {
        let passes = FIRST_PASSES.max(spent);
        spent += passes;
        solver.monitor.enter(Method::Simplex);
        let budget = passes * instance.size();
        let optimise = |monitor: &mut Monitor<'_>| simplex.optimise(instance, monitor);
        if solver.monitor.within_budget(budget, optimise)?.is_some() {
            let is_solved = simplex.finish(instance);
            return Ok(Break(if is_solved { None } else { instance.find_stuck(solver)? }));
        }
        let unsent = simplex.unsent();
        let mut has_stalled =
            before.replace(unsent).is_some_and(|before| unsent > before - before.shifted_down(2));
        if has_stalled {
            // What is left may only have been waiting for the penalty to pass the cost of some edge.
            has_stalled = simplex.lift_penalty() > instance.largest_cost().widen();
        }
        let is_far = unsent > instance.excess().half();
        if has_stalled || is_far || spent >= NEAR_PASSES {
            let regions =
                known.take().unwrap_or_else(|| Regions::of(instance, &mut solver.monitor));
            let patience = regions.width * if is_far { FAR_PATIENCE } else { NEAR_PATIENCE };
            let is_overdue = spent >= SIMPLEX_PASSES.min(patience as u64);
            if has_stalled || (is_overdue && (spent >= NEAR_PASSES || !regions.has_hubs())) {
                // A stall in so narrow a network means that near demands have taken what far ones need.
                let is_poor_start = is_far || (has_stalled && is_overdue);
                return Ok(Continue(GivenUp { simplex, regions, is_poor_start, is_feasible }));
            }
            known = Some(regions);
        }
        if spent == PATIENT_PASSES && unsent > W::Sum::ZERO {
            simplex.make_room();
            if let stuck @ Some(_) = instance.find_stuck(solver)? {
                return Ok(Break(stuck));
            }
            is_feasible = true;
        }
    }
}
