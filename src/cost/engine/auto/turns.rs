//! The plan for a network of no special form. The simplex from nothing is the fastest engine unless much has far to
//! go, and that shows only by trying. It then gives way to a maximum flow, which the simplex mends by regions.
//! If that too drags on, cost scaling has turns where the word has room for it, and so lends its polynomial bound.
//! It has a trial sooner where many choose among few, or many pivots send little in a network too wide for regions.

use std::ops::ControlFlow::{self, Break, Continue};

use super::choosers::choosers;
use super::pace::try_tides;
use super::tuning::{
    CHOOSING_PASSES, FAR_PATIENCE, FIRST_PASSES, HEAD_START_PASSES, MANY_PIVOTS, NEAR_PASSES,
    NEAR_PATIENCE, PATIENT_PASSES, PHASE_PASSES, ROUND_GROWTH, SIMPLEX_PASSES, TRIAL_PASSES,
    WIDE_GRIDS,
};
use crate::Error;
use crate::cost::engine::instance::Instance;
use crate::cost::engine::simplex::{Regions, Simplex};
use crate::cost::engine::words::CostWord;
use crate::engine::{Interrupt, Method, Monitor};
use crate::network::Kind;
use crate::number::Word;
use crate::results::Stuck;
use crate::solve::Solver;

/// What ends the turns: `None` for the cheapest flow, or else the proof that there is none.
pub(crate) type Verdict = Option<Stuck>;

/// `scaling::optimise`, which not every word has room for.
pub(super) type Scale<W> = fn(&mut Instance<W>, u64, &mut Monitor<'_>) -> Result<bool, Interrupt>;

struct Relay<'a, 's, W: CostWord> {
    instance: &'a mut Instance<W>,
    solver: &'a mut Solver<'s>,
    scale: Option<Scale<W>>,
    /// Whether a maximum flow has been asked if there is a flow.
    is_checked: bool,
}

/// A simplex that has given way, and what was learnt meanwhile.
struct GivenUp<W: CostWord> {
    simplex: Simplex<W>,
    regions: Regions,
    pivots: u64,
    /// Whether its flow would leave the regions more to mend than none.
    is_poor_start: bool,
}

pub(super) fn take_turns<W: CostWord>(
    instance: &mut Instance<W>,
    scale: Option<Scale<W>>,
    solver: &mut Solver<'_>,
) -> Result<Verdict, Error> {
    let mut relay = Relay { instance, solver, scale, is_checked: false };
    let moving = scale.and_then(|_| choosers(relay.instance));
    let tried = moving.map_or(Ok(None), |moving| relay.serve_choosers(moving))?;
    if let Some(verdict) = tried {
        return Ok(verdict);
    }
    match relay.pivot_while_it_pays()? {
        Break(verdict) => Ok(verdict),
        Continue(given_up) => relay.go_on_from(given_up),
    }
}

pub(super) fn by_simplex<W: CostWord>(
    instance: &mut Instance<W>,
    solver: &mut Solver<'_>,
) -> Result<Verdict, Error> {
    glance(instance, u64::MAX, solver).map(Option::flatten)
}

/// Gives the simplex so many passes. Without a verdict, the instance is as it was.
pub(super) fn glance<W: CostWord>(
    instance: &mut Instance<W>,
    passes: u64,
    solver: &mut Solver<'_>,
) -> Result<Option<Verdict>, Error> {
    let mut simplex = Simplex::new(instance);
    let mut relay = Relay { instance, solver, scale: None, is_checked: false };
    relay.pivot(&mut simplex, passes)?.then(|| relay.conclude(simplex)).transpose()
}

impl<W: CostWord> Relay<'_, '_, W> {
    /// The simplex has a glance, and then cost scaling a trial. Without a verdict, the instance is as it was.
    fn serve_choosers(&mut self, moving: Kind) -> Result<Option<Verdict>, Error> {
        match glance(self.instance, CHOOSING_PASSES, self.solver)? {
            None => self.try_scaling(moving, TRIAL_PASSES),
            verdict => Ok(verdict),
        }
    }

    /// Lets the simplex go on for so many passes. Returns whether it has ended.
    fn pivot(&mut self, simplex: &mut Simplex<W>, passes: u64) -> Result<bool, Error> {
        self.solver.monitor.enter(Method::Simplex);
        let budget = passes.saturating_mul(self.instance.size());
        let optimise = |monitor: &mut Monitor<'_>| simplex.optimise(self.instance, monitor);
        Ok(self.solver.monitor.within_budget(budget, optimise)?.is_some())
    }

    fn conclude(&mut self, ended: Simplex<W>) -> Result<Verdict, Error> {
        if ended.finish(self.instance) { Ok(None) } else { self.find_stuck() }
    }

    /// Judges the simplex whenever its work has doubled. Without a verdict, the instance is as it was.
    fn pivot_while_it_pays(&mut self) -> Result<ControlFlow<Verdict, GivenUp<W>>, Error> {
        let (mut simplex, mut known) = (Simplex::new(self.instance), None);
        let (mut spent, mut before, paths) = (0, None, self.solver.monitor.stats.paths);
        loop {
            let passes = FIRST_PASSES.max(spent);
            spent += passes;
            if self.pivot(&mut simplex, passes)? {
                return self.conclude(simplex).map(Break);
            }
            let (unsent, excess) = (simplex.unsent(), self.instance.excess());
            let mut has_stalled = before
                .replace(unsent)
                .is_some_and(|before| unsent > before - before.shifted_down(2));
            if has_stalled {
                // What is left may only have been waiting for the penalty to pass the cost of some edge.
                has_stalled = simplex.lift_penalty() > self.instance.largest_cost().widen();
            }
            let is_far = unsent > excess.half();
            if has_stalled || is_far || spent >= NEAR_PASSES {
                let regions = known
                    .take()
                    .unwrap_or_else(|| Regions::of(self.instance, &mut self.solver.monitor));
                let patience = regions.width * if is_far { FAR_PATIENCE } else { NEAR_PATIENCE };
                let is_overdue = spent >= SIMPLEX_PASSES.min(patience as u64);
                if has_stalled || (is_overdue && (spent >= NEAR_PASSES || !regions.has_hubs())) {
                    // A stall in so narrow a network means that near demands have taken what far ones need.
                    let is_poor_start = is_far || (has_stalled && is_overdue);
                    let pivots = self.solver.monitor.stats.paths - paths;
                    return Ok(Continue(GivenUp { simplex, regions, pivots, is_poor_start }));
                }
                known = Some(regions);
            }
            if spent == PATIENT_PASSES && unsent > W::Sum::ZERO {
                simplex.make_room();
                if let stuck @ Some(_) = self.find_stuck()? {
                    return Ok(Break(stuck));
                }
            }
        }
    }

    fn go_on_from(mut self, given_up: GivenUp<W>) -> Result<Verdict, Error> {
        let GivenUp { simplex, regions, pivots, is_poor_start } = given_up;
        let nodes = self.instance.node_count() as u64;
        let is_wide = regions.width > WIDE_GRIDS * (nodes as f64).sqrt();
        let scales_first = self.scale.is_some() && is_wide && pivots >= MANY_PIVOTS * nodes;
        if !scales_first && !is_poor_start {
            simplex.store_flow(self.instance);
        }
        drop(simplex);
        let verdict = if scales_first {
            self.try_scaling(Kind::Excess, PHASE_PASSES)?
        } else if is_poor_start {
            let sent_all = try_tides(self.instance, HEAD_START_PASSES, &mut self.solver.monitor)?;
            (sent_all == Some(true)).then_some(None)
        } else {
            None
        };
        let budgets = [SIMPLEX_PASSES, PHASE_PASSES].map(|passes| passes * self.instance.size());
        verdict.map_or_else(
            || by_regions(self.instance, &regions, self.scale, budgets, self.solver),
            Ok,
        )
    }

    /// Runs at most one maximum flow, since a proof that there is no flow ends the turns.
    fn find_stuck(&mut self) -> Result<Option<Stuck>, Error> {
        match std::mem::replace(&mut self.is_checked, true) {
            true => Ok(None),
            false => self.instance.find_stuck(self.solver),
        }
    }

    /// Gives each phase so many passes. If one runs out, the instance is as it was.
    fn try_scaling(&mut self, moving: Kind, passes: u64) -> Result<Option<Verdict>, Error> {
        let Some(scale) = self.scale else { return Ok(None) };
        if let stuck @ Some(_) = self.find_stuck()? {
            return Ok(Some(stuck));
        }
        let turn_round = |instance: &mut Instance<W>| {
            if moving == Kind::Deficit {
                instance.mirror();
            }
        };
        turn_round(self.instance);
        let is_solved =
            scale(self.instance, passes * self.instance.size(), &mut self.solver.monitor)?;
        turn_round(self.instance);
        Ok(is_solved.then_some(None))
    }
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
