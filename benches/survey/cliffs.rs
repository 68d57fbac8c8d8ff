use std::collections::BTreeMap;

use crate::draw::{Draw, Setting};
use crate::timing::least_of;

const STEEP: f64 = 30.0;

/// A draw that seems steep is timed again, so that a pause of the machine does not count.
pub fn find(draws: impl Iterator<Item = Draw>, size: usize) {
    let mut by_call = BTreeMap::<&str, [usize; 2]>::new();
    for draw in draws {
        let (small, large) = (
            least_of(3, &draw.case(size), Setting::Default, size as f64 / 2.0),
            draw.case(10 * size),
        );
        let most = STEEP * small.ms;
        let mut tries = (0..3)
            .map(|_| least_of(1, &large, Setting::Default, 1.2 * most))
            .take_while(|_| !small.was_stopped)
            .peekable();
        let first = tries.peek().map(|timed| (timed.ms, timed.was_stopped, timed.stats));
        let is_cliff = tries.take(if most > 300.0 { 1 } else { 3 }).all(|timed| timed.ms > most);
        if is_cliff {
            let (ms, was_stopped, stats) = first.unwrap_or((small.ms, true, small.stats));
            println!(
                "{draw}: {:.1} ms, then {}{ms:.0}; {stats}",
                small.ms,
                if was_stopped { "over " } else { "" }
            );
        }
        let counts = by_call.entry(draw.call.name()).or_default();
        *counts = [counts[0] + usize::from(is_cliff), counts[1] + 1];
    }
    by_call.iter().for_each(|(call, [cliffs, cases])| println!("{call}: {cliffs} of {cases}"));
    let [cliffs, cases] =
        [0, 1].map(|which| by_call.values().map(|counts| counts[which]).sum::<usize>());
    println!("{cliffs} of {cases} draws have a cliff");
}
