use super::capacity::Capacity;
use super::float::times_power_of_two;
use crate::Error;

/// Turns float weights into integers for a solver, and its results back into floats.
///
/// The unit is a power of two that is picked from your weights. If some unit makes them all whole
/// and keeps the sum of their sizes within 2^61, nothing is rounded. Otherwise each weight is off by
/// at most [`max_error`](Self::max_error), which is under 2^-60 of that sum, and a cut of `k` edges
/// by at most `k` times as much.
///
/// Weights may be negative. Infinity becomes `i64::MAX`, which
/// [`Options::max_is_unlimited`](crate::Options::max_is_unlimited) reads as unlimited.
///
/// It is for maximum flows and cuts. A problem with costs takes its floats as they are, in
/// [`min_cost_flow_float`](crate::min_cost_flow_float) or
/// [`min_cost_max_flow_float`](crate::min_cost_max_flow_float).
///
/// # Examples
///
/// ```
/// use petflow::{Options, Scale, Terminals, min_cut_with};
/// use petgraph::Graph;
///
/// let graph = Graph::<(), f64>::from_edges([(0, 1, 4e-7), (1, 2, f64::INFINITY), (2, 3, 3e-7)]);
/// let scale = Scale::new(graph.edge_weights().copied())?;
/// let (terminals, options) = (Terminals::pair(0.into(), 3.into()), Options::new().max_is_unlimited());
/// let cut = min_cut_with(&graph, &terminals, |edge| scale.to_integer(*edge.weight()), options)?;
/// assert_eq!((scale.to_float(cut.value()), scale.max_error()), (3e-7, 0.0));
/// # Ok::<(), petflow::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Scale {
    /// The unit is 2 to this power.
    exponent: i32,
    is_exact: bool,
}

/// Sums stay within this many bits, so that twice as much, and the rounding, still fit in `i64`.
const BITS: i32 = 61;

impl Scale {
    /// Picks the unit. Give every weight that will be converted: one scale serves all the capacities
    /// of a problem.
    ///
    /// # Errors
    ///
    /// [`Error::NotANumber`] if a weight is NaN.
    pub fn new<F: Into<f64>>(weights: impl IntoIterator<Item = F>) -> Result<Self, Error> {
        // The sum is at most `sum * 2^shift`: kept apart, the two cannot overflow.
        let (mut finest, mut sum, mut shift) = (i32::MAX, 0_u128, i32::MIN / 2);
        let round_up =
            |number: u128, by: i32| if by < 127 { number.div_ceil(1 << by) } else { number.min(1) };
        for (position, weight) in weights.into_iter().map(Into::into).enumerate() {
            if weight.is_nan() {
                return Err(Error::NotANumber { position });
            }
            if weight.is_finite() && weight != 0.0 {
                let (mantissa, exponent, _) = num_traits::float::FloatCore::integer_decode(weight);
                finest = finest.min(i32::from(exponent) + mantissa.trailing_zeros() as i32);
                let zeros = mantissa.leading_zeros() as i32 + 16;
                let (mantissa, exponent) =
                    (u128::from(mantissa) << zeros, i32::from(exponent) - zeros);
                let common = shift.max(exponent);
                (sum, shift) =
                    (round_up(sum, common - shift) + round_up(mantissa, common - exponent), common);
            }
        }
        let Some(highest) = sum.checked_sub(1) else {
            return Ok(Self { exponent: 0, is_exact: true });
        };
        let needed = shift + (u128::BITS - highest.leading_zeros()) as i32 - BITS;
        Ok(Self { exponent: finest.max(needed), is_exact: finest >= needed })
    }

    /// The weight in units, rounded to the nearest. Negative infinity gives `-i64::MAX`.
    ///
    /// The promises above are for the weights that the scale was made from. Another that is too
    /// large counts as infinite, and NaN gives `i64::MIN`, which is refused as a capacity.
    pub fn to_integer(self, weight: impl Into<f64>) -> i64 {
        let units = times_power_of_two(weight.into(), -self.exponent).round();
        if units.is_nan() { i64::MIN } else { (units as i64).max(-i64::MAX) }
    }

    /// A result as a float: the nearest one, or infinity for the `MAX` of its type.
    pub fn to_float<C: Capacity>(self, units: C) -> f64 {
        let finite = units.to_f64().filter(|_| units != C::max_value());
        finite.map_or(f64::INFINITY, |units| times_power_of_two(units, self.exponent))
    }

    /// The most by which [`to_integer`](Self::to_integer) changes a weight: zero, or half a unit.
    pub fn max_error(self) -> f64 {
        if self.is_exact { 0.0 } else { times_power_of_two(0.5, self.exponent) }
    }
}
