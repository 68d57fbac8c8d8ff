//! The survey's draws, judged by oracles that share nothing with the library.
//!
//! `PETFLOW_SEED` moves on to other draws, and `PETFLOW_EFFORT` is a factor on their number. A failure
//! names its seed and the least size at which that fails.

mod answers;
mod checks;
mod draw;
mod options;
mod oracle;
mod work;

use std::panic::{AssertUnwindSafe, catch_unwind};

fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |text| text.parse().unwrap())
}

fn seeds(count: u64) -> std::ops::Range<u64> {
    let first = setting("PETFLOW_SEED", 0) << 32;
    first..first + count * setting("PETFLOW_EFFORT", 1)
}

/// Runs a property on a draw at this size, and shrinks the size if it fails.
fn holds(draw: draw::Draw, size: usize, property: impl Fn(&draw::Case)) {
    let fails =
        |&size: &usize| catch_unwind(AssertUnwindSafe(|| property(&draw.case(size)))).is_err();
    if fails(&size) {
        let least = (4..size.min(64)).find(fails).unwrap_or(size);
        let case = (least <= 12).then(|| draw.case(least));
        panic!("{draw} fails at size {least}: {case:?}");
    }
}
