use std::cell::Cell;
use std::ops::ControlFlow;
use std::time::Instant;

use petflow::{Progress, Stats};

use crate::draw::{Case, Setting};

pub struct Timed {
    pub ms: f64,
    /// Those of the result, or else of the last report.
    pub stats: Stats,
    pub was_stopped: bool,
}

/// The fastest of some runs of a case's call. One that takes over `most_ms` is stopped, and is the last.
pub fn least_of(runs: usize, case: &Case, setting: Setting, most_ms: f64) -> Timed {
    let mut best = once(case, setting, most_ms);
    for _ in 1..if best.was_stopped { 1 } else { runs } {
        best.ms = best.ms.min(once(case, setting, most_ms).ms);
    }
    best
}

fn once(case: &Case, setting: Setting, most_ms: f64) -> Timed {
    let (started, reported) = (Cell::new(None), Cell::new(Stats::default()));
    let watch = |progress: Progress| {
        let first = started.get().unwrap_or_else(Instant::now);
        (started.set(Some(first)), reported.set(progress.stats()));
        if first.elapsed().as_secs_f64() * 1e3 < most_ms {
            ControlFlow::Continue(())
        } else {
            ControlFlow::Break(())
        }
    };
    let run = case.run(setting, Some(&watch));
    let was_stopped = matches!(run.answer, Err(petflow::Error::Cancelled));
    let stats =
        run.answer.ok().map(|answer| answer.stats).filter(|&stats| stats != Stats::default());
    Timed { ms: run.time.as_secs_f64() * 1e3, stats: stats.unwrap_or(reported.get()), was_stopped }
}
