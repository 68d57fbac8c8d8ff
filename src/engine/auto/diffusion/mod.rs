//! An opening that lets all imbalances spread at once, as water finds its level.
//!
//! Take the pseudoflow whose imbalances `b` are least in the sum of their squares. No open arc leads from
//! a higher imbalance to a lower one, or sending along it would lower the sum. So no excess reaches a
//! deficit, and it is blocked. The sweeps only come near that, but where paths are short a few of them
//! leave the exact engines little to do. A step has no branch and reads memory in order, which makes it
//! several times cheaper than a step of a search.
//!
//! Each node has a *level* `b + λ`, where `λ` is its *lift*. Sweep `t` goes through the edges, and then
//! the nodes:
//!
//! ```text
//! send (level(tail) - level(head)) / 2, within the edge's room either way
//! λ <- λ t / (t + 1) + pull b
//! ```
//!
//! The first line minimises the sum of the levels' squares over that one edge. The second is the step of
//! the method of multipliers for the condition `b = 0`: pressure builds up behind excess that has not got
//! away, and pushes it further than evening out alone would. Where the condition cannot be met, the
//! factor keeps old pressure from ruling for ever.
//!
//! Sweeps go on while the next should save more than it costs. It costs one step an edge. It saves an exact
//! engine [`EDGES_PER_UNSETTLED`] such steps for each node that it settles, and settles about one in
//! `t` + [`SETTLING_LAG`] of those that are not. So the saving falls with the square of that sum, and sweeps
//! also end once it would still be above the cost when their budget is spent: rest is what makes them pay.
//!
//! M. R. Hestenes, "Multiplier and gradient methods", Journal of Optimization Theory and Applications 4(5), 1969.

mod levels;
mod unit;

use super::measure::{Census, Typical};
use super::tuning::{
    EDGES_PER_UNSETTLED, MOST_SWEEPS, SETTLING_LAG, SWING_SHARE, TRIAL_SWEEPS, USEFUL_SHARE,
};
use crate::engine::monitor::{Interrupt, Monitor};
use crate::engine::stats::Method;
use crate::graph::Ends;
use crate::network::{Deal, Network, PackedEdge};
use crate::number::Word;
use levels::Levels;
use unit::Unit;

/// How a diffusion that was of use has ended. Only running it tells.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Diffused {
    /// Few nodes are unsettled.
    AtRest,
    /// The levels swing, or settle too slowly. That leaves long paths.
    Restless,
}

/// `records` has the ends of the edges that have arcs of their own, as they are dealt. Returns `None` if the network is unchanged.
pub(crate) fn diffuse<W: Word>(
    network: &mut Network<W>,
    records: &mut [PackedEdge],
    monitor: &mut Monitor<'_>,
) -> Result<Option<Diffused>, Interrupt> {
    // The plan never asks for the widest word, but only a test here keeps its copy out of a program.
    let typical = W::IS_MACHINE.then(|| Typical::of(network)).flatten();
    let Some(unit) = typical.map(Unit::of) else { return Ok(None) };
    monitor.enter(Method::Diffusion);
    let mut deal = Deal::among(records);
    for &mut [forward, backward] in network.residuals.pairs_of_draft() {
        let record = &mut records[deal.next_place()];
        (record.most, record.least) = (unit.room(forward), -unit.room(backward));
    }
    let imbalances = network.imbalance.iter().map(|&imbalance| unit.imbalance(imbalance));
    let mut levels =
        Levels::new(imbalances.collect(), records.len() as f32 / network.busy_nodes() as f32);
    let scarcer = Census::of(network).scarcer();
    let checkpoint = &mut |monitor: &mut Monitor<'_>| monitor.checkpoint(network);
    let diffused = sweep_while_it_pays(&mut levels, records, scarcer, monitor, checkpoint)?;
    if diffused.is_some() {
        apply(network, unit, &levels, records);
    }
    Ok(diffused)
}

/// `scarcer` counts the nodes that had the scarcer kind of imbalance.
fn sweep_while_it_pays(
    levels: &mut Levels,
    records: &mut [PackedEdge],
    scarcer: usize,
    monitor: &mut Monitor<'_>,
    checkpoint: &mut dyn FnMut(&mut Monitor<'_>) -> Result<(), Interrupt>,
) -> Result<Option<Diffused>, Interrupt> {
    let (excess, deficit) = levels.totals();
    let possible = excess.min(deficit).max(1);
    let (mut left, mut least_left, mut is_at_rest) = (excess, excess, false);
    for turn in 1..=MOST_SWEEPS {
        levels.sweep(records, |edges| {
            monitor.stats.arc_scans += edges as u64;
            checkpoint(monitor)
        })?;
        monitor.stats.phases += 1;
        let (restless, now_left) = levels.lift(turn);
        // What is cancelled late has come far, and would have cost an exact engine more.
        let share = left.saturating_sub(now_left) as f64 / possible as f64;
        let unsettled = restless as f64 + share * scarcer as f64 * f64::from(turn);
        let lag = f64::from(turn + SETTLING_LAG);
        let saving = unsettled / lag * EDGES_PER_UNSETTLED / records.len() as f64;
        let last_saving = saving * (lag / f64::from(MOST_SWEEPS + SETTLING_LAG)).powi(2);
        is_at_rest = saving < 1.0;
        (left, least_left) = (now_left, least_left.min(now_left));
        let swings_back = left - least_left > possible / SWING_SHARE;
        if is_at_rest || swings_back || (turn >= TRIAL_SWEEPS && last_saving > 1.0) {
            break;
        }
    }
    // This also keeps the total excess from rising, which the word has no room for.
    let is_useful = left + possible / USEFUL_SHARE < excess;
    Ok(is_useful.then_some(if is_at_rest { Diffused::AtRest } else { Diffused::Restless }))
}

/// Puts what has moved in small numbers on the network.
fn apply<W: Word>(network: &mut Network<W>, unit: Unit, levels: &Levels, records: &[PackedEdge]) {
    let Network { residuals, imbalance, .. } = network;
    for (own, now) in imbalance.iter_mut().zip(levels.imbalances()) {
        *own = *own - unit.amount(unit.imbalance(*own)) + unit.amount(now);
    }
    let mut deal = Deal::among(records);
    for pair in residuals.pairs_of_draft() {
        let ([forward, backward], record) = (*pair, records[deal.next_place()]);
        let mut flow = unit.amount(unit.room(forward) - record.most);
        if !unit.is_one() {
            // Rounding has left a little room on each edge of the cut, which would take a path each.
            let Ends { tail, head } = record.ends;
            let cancels = |from, to, room: W| room.min(imbalance[from]).min(-imbalance[to]);
            let more = cancels(tail, head, forward - flow).positive_part()
                - cancels(head, tail, backward + flow).positive_part();
            imbalance[tail] -= more;
            imbalance[head] += more;
            flow += more;
        }
        *pair = [forward - flow, backward + flow];
    }
}
