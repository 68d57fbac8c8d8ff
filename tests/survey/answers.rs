//! Every function's answers, by brute force on small draws and by certificates on larger ones.

use std::cell::Cell;
use std::ops::ControlFlow;

use petflow::{Algorithm, CostAlgorithm, Progress, Start};

use crate::draw::{Call, Case, Draw, Setting};
use crate::options::is_refused;
use crate::oracle::judge;
use crate::{holds, seeds};

/// The default as often as all other settings together.
fn some_setting(seed: u64, call: Call) -> Setting {
    let rng = &mut fastrand::Rng::with_seed(seed);
    let setting = match rng.u8(..16) {
        0..3 => Setting::Algorithm(*rng.choice(Algorithm::ALL).unwrap()),
        3 => Setting::Start(*rng.choice(Start::ALL).unwrap()),
        4 => Setting::StartFromClamped,
        5 => Setting::WarmStart,
        6 => Setting::Limit(1 << rng.u8(..10)),
        7..12 if call.has_costs() => {
            Setting::CostAlgorithm(*rng.choice(CostAlgorithm::ALL).unwrap())
        }
        12..15 => Setting::AnyAmount,
        _ => Setting::Default,
    };
    if is_refused(call, setting) { Setting::Default } else { setting }
}

fn is_right(setting: Setting) -> impl Fn(&Case) {
    move |case| judge(case, setting, &case.run(setting, None).answer)
}

fn every_call_is_right(count: u64, sizes: std::ops::Range<usize>) {
    for (seed, &call) in
        seeds(count).flat_map(|seed| Call::ALL.iter().map(move |call| (seed, call)))
    {
        let (setting, size) =
            (some_setting(seed, call), fastrand::Rng::with_seed(!seed).usize(sizes.clone()));
        holds(Draw::calling(seed, call), size, is_right(setting));
    }
}

#[test]
fn small_draws_agree_with_brute_force() {
    every_call_is_right(100, 4..10);
}

/// Which node is first and which edges lead one way decide a fault here, and few draws have the pattern.
#[test]
fn many_small_directed_draws_have_their_weakest_place() {
    for (seed, call) in
        seeds(2000).flat_map(|seed| [(seed, Call::NodeConnectivity), (seed, Call::GlobalCut)])
    {
        let draw = Draw::calling(seed, call);
        if draw.is_directed() {
            holds(draw, 4 + seed as usize % 6, is_right(Setting::Default));
        }
    }
}

#[test]
fn mid_size_draws_have_their_certificates() {
    every_call_is_right(8, 20..120);
}

/// With the thresholds shrunk, these take many turns, with every step between them.
#[cfg(petflow_shrunk)]
#[test]
fn many_default_solves_have_their_certificates() {
    let calls = [Call::MinCut, Call::MinCut, Call::MaxFlow, Call::Resolve, Call::MinCost];
    for (seed, &call) in seeds(2000).zip(calls.iter().cycle()) {
        holds(Draw::calling(seed, call), 30 + seed as usize % 251, is_right(Setting::Default));
    }
}

/// Calls that are many solves hand only the hard ones to the chosen algorithm, and small draws have none.
#[test]
fn calls_on_whole_graphs_are_right_with_every_algorithm() {
    for (seed, &algorithm) in seeds(40).zip(Algorithm::ALL.iter().cycle()) {
        let setting = Setting::Algorithm(algorithm);
        for &call in Call::ALL.iter().filter(|call| !call.has_terminals()) {
            holds(Draw::calling(seed, call), 60, is_right(setting));
        }
    }
}

/// The oracles of these need one flow, or none. At this size the openings run too.
#[test]
fn large_draws_have_their_certificates() {
    let calls = [
        Call::Ask,
        Call::AskThroughNodes,
        Call::MaxFlow,
        Call::NodeFlow,
        Call::Feasible,
        Call::Bounded,
        Call::Resolve,
        Call::MinCost,
    ];
    for (seed, &call) in seeds(24).zip(calls.iter().cycle()) {
        holds(Draw::calling(seed, call), 2500, is_right(Setting::Default));
    }
}

/// Smaller draws end before the simplex stalls. This one is too wide for regions.
#[test]
fn a_draw_that_goes_on_to_cost_scaling_has_its_certificate() {
    let case = Draw::new(4_004_842).case(12_000);
    let answer = case.run(Setting::Default, None).answer;
    judge(&case, Setting::Default, &answer);
    let stats = answer.unwrap().stats;
    assert!(stats.to_string().contains("cost scaling"), "{stats}");
}

/// A report is due after 2^18 operations, and may wait for a step that takes a few passes.
#[test]
fn reports_come_at_bounded_intervals_of_work() {
    let reports = |case: &Case| {
        let (last, most) = (Cell::new(0), (1 << 18) + 64 * (case.nodes + case.links.len()) as u64);
        let watch = |progress: Progress| {
            let stats = progress.stats();
            let work = stats.pushes() + stats.relabels() + stats.arc_scans();
            assert!(work - last.replace(work) <= most, "{stats}");
            if work < 8 * most { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        };
        if let Ok(answer) = case.run(Setting::Default, Some(&watch)).answer {
            assert!(
                answer.stats.pushes() + answer.stats.relabels() + answer.stats.arc_scans()
                    <= last.get() + most
            );
        }
    };
    seeds(34)
        .zip(Call::ALL.iter().cycle())
        .for_each(|(seed, &call)| holds(Draw::calling(seed, call), 2000, reports));
    // Here cost scaling has one excess that takes very many relabellings.
    holds(Draw::calling(442_381_632_144, Call::MinCostMaxFlow), 2000, reports);
}
