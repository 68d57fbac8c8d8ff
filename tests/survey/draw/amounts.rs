//! Weights and costs.

use fastrand::Rng;

use super::{Choice, UNLIMITED};

/// Draws the amount for an edge whose ends are at these places along the shape.
pub type Amount = fn(&mut Rng, [usize; 2]) -> i64;

const UNIT: Choice<Amount> = ("unit", |_, _| 1);
const FEW: Choice<Amount> = ("few", |rng, _| rng.i64(1..=3));
const UNIFORM: Choice<Amount> = ("uniform", |rng, _| rng.i64(1..=1000));
const HEAVY_TAILED: Choice<Amount> = ("heavy-tailed", |rng, _| 1_000_000 / rng.i64(1..=1_000_000));
const RISING: Choice<Amount> = ("rising", |_, [a, b]| a.min(b) as i64 + 1);

pub const WEIGHTS: &[Choice<Amount>] = &[
    UNIT,
    UNIT,
    FEW,
    UNIFORM,
    HEAVY_TAILED,
    RISING,
    ("heavy lengthwise", |_, [a, b]| if a.abs_diff(b) > 1 { 1_000_000 } else { 1 }),
    ("huge", |rng, _| rng.i64(1..=1 << 36)),
    ("some zero", |rng, _| rng.i64(0..=9)),
    ("some unlimited", |rng, _| if rng.u8(..8) == 0 { UNLIMITED } else { rng.i64(1..=100) }),
];

pub const COSTS: &[Choice<Amount>] =
    &[UNIT, FEW, UNIFORM, HEAVY_TAILED, RISING, ("some negative", |rng, _| rng.i64(-20..=100))];
