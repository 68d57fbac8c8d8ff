//! Cuts a convex cost into linear pieces, from an edge's present amount outwards.
//!
//! A piece's slope is its chord's, rounded up, so the model is never below the cost. The pieces grow
//! geometrically, so there are few, and they are most exact where the amount is.

use crate::cost::engine::auto::tuning::{EXACT_PIECES, PIECE_BITS};
use crate::number::Word;

#[derive(Clone, Copy)]
pub(super) struct Piece<X> {
    pub length: X,
    /// The cost of each of its units.
    pub slope: X,
}

/// The amounts that were tried show that a cost is not convex.
pub(super) struct NotConvex;

/// Adds the pieces for moving by up to `room`, which is positive. `cost` gives the cost after a move. The first
/// piece is `finest` long, unless the cost is linear there. Returns what the first unit costs.
pub(super) fn cut<X: Word>(
    mut cost: impl FnMut(X) -> X,
    [finest, room]: [X; 2],
    mut add: impl FnMut(Piece<X>),
) -> Result<X, NotConvex> {
    let (mut from, mut before, mut exact) = (X::ZERO, cost(X::ZERO), 0);
    let (mut first, mut last_slope) = (None, None);
    while from < room {
        let next = from + X::ONE;
        let after = cost(next);
        let unit = after - before;
        first.get_or_insert(unit);
        let (to, slope, reached) = if next == room {
            (next, unit, after)
        } else if exact < EXACT_PIECES && cost(next + X::ONE) - after == unit {
            exact += 1;
            let to = last_where(next + X::ONE, room, |to| cost(to) - cost(to - X::ONE) == unit);
            (to, unit, cost(to))
        } else {
            let to = from.shifted_up(PIECE_BITS).max(finest).min(room);
            let reached = if to == next { after } else { cost(to) };
            // The dearest unit serves as well as the chord, but takes more rounds.
            let slope = rounded_up(reached - before, to - from);
            (to, slope.unwrap_or_else(|| reached - cost(to - X::ONE)), reached)
        };
        if slope < unit || Some(unit) < last_slope {
            return Err(NotConvex);
        }
        add(Piece { length: to - from, slope });
        (from, before, last_slope) = (to, reached, Some(slope));
    }
    first.ok_or(NotConvex)
}

/// The last number up to `most` of which something `holds`, where it does of `least` and then ceases for good.
fn last_where<X: Word>(mut least: X, mut most: X, mut holds: impl FnMut(X) -> bool) -> X {
    if least == most || holds(most) {
        return most;
    }
    while most - least > X::ONE {
        let middle = least + (most - least).half();
        *(if holds(middle) { &mut least } else { &mut most }) = middle;
    }
    least
}

/// The quotient, if the numbers fit in 128 bits.
#[inline]
fn rounded_up<X: Word>(rise: X, length: X) -> Option<X> {
    let (rise, length): (i128, i128) = (rise.to_capacity()?, length.to_capacity()?);
    let quotient = rise / length;
    X::from_capacity(quotient + i128::from(quotient * length < rise))
}
