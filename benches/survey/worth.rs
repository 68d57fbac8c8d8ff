//! What each heuristic is worth: the time without it, over the time with it.

use crate::draw::{Draw, Setting};
use crate::timing::least_of;

#[cfg(petflow_switches)]
use petflow::switches;

#[cfg(not(petflow_switches))]
mod switches {
    pub fn names() -> Vec<String> {
        eprintln!("this build has no switches: use `benches/run worth`");
        std::process::exit(2)
    }

    pub fn switch_off(_: &str) {}
}

/// A run without a heuristic is stopped at this many times the usual one.
const MOST: f64 = 8.0;

/// One that changes the operations of no draw only moves memory, and is timed on every draw. Any other
/// is timed where it changes them, and counts as 1 elsewhere.
pub fn table(draws: impl Iterator<Item = Draw>, size: usize, mut names: Vec<String>) {
    let known = switches::names();
    assert!(names.iter().all(|name| known.contains(name)), "the heuristics are {known:?}");
    let lists_draws = !names.is_empty();
    names = if names.is_empty() { known } else { names };
    let mut ratios = vec![Vec::new(); names.len()];
    for draw in draws {
        let case = draw.case(size);
        let run = |name: &str, most| {
            switches::switch_off(name);
            least_of(1, &case, Setting::Default, most)
        };
        // The first run on a case finds the caches and the allocator cold.
        run("", 2000.0);
        let mut usual = run("", 2000.0);
        for (name, ratios) in names.iter().zip(&mut ratios).filter({
            let was_stopped = usual.was_stopped;
            move |_| !was_stopped
        }) {
            let without = run(name, MOST * usual.ms);
            let differs = without.stats != usual.stats;
            let before = if differs {
                std::mem::replace(&mut usual, run("", f64::MAX)).ms
            } else {
                usual.ms
            };
            let ratio = without.ms / f64::min(before, usual.ms);
            ratios.push((ratio, differs));
            if lists_draws && differs {
                println!("{name} {ratio:.2} on {draw}: {:.1} ms, {}", usual.ms, usual.stats);
            }
        }
    }
    println!(
        "| heuristic | draws that it changes | mean on those | least | most | mean on all |\n|---|--:|--:|--:|--:|--:|"
    );
    for (name, all) in names.iter().zip(ratios) {
        let only_moves_memory = all.iter().all(|ratio| !ratio.1);
        let ratios: Vec<f64> =
            all.iter().filter(|ratio| ratio.1 || only_moves_memory).map(|ratio| ratio.0).collect();
        let mean = |count: usize| {
            (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / count as f64).exp()
        };
        let [least, most] =
            [f64::min, f64::max].map(|pick| ratios.iter().copied().reduce(pick).unwrap_or(1.0));
        let changed = if only_moves_memory { 0 } else { ratios.len() };
        println!(
            "| {name} | {changed} | {:.2} | {least:.2} | {most:.1} | {:.2} |",
            mean(ratios.len()),
            mean(all.len())
        );
    }
}
