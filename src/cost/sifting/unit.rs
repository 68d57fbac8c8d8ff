//! The unit in which the scout counts costs, and what rounding to it leaves in doubt.

use super::source::Way;
use crate::Real;
use crate::cost::engine::auto::tuning::SCOUTED_HEADROOM;
use crate::graph::NodeMap;
use crate::number::{Span, nearest_float, rounding_of_differences, times_power_of_two};

/// Costs and first prices are cut down to this size, so that a reduced cost fits in 64 bits.
pub(super) const DEAREST: i64 = 1 << 61;

/// Every float is a multiple of 2 to this power.
const FINEST: i32 = f64::MIN_EXP - f64::MANTISSA_DIGITS as i32;

pub(super) struct Unit {
    /// It is 2 to this power. `None` if costs are integers.
    exponent: Option<i32>,
    has_rounded: bool,
}

/// The lowest is zero.
pub(super) struct Prices {
    pub whole: NodeMap<i128>,
    pub floats: NodeMap<f64>,
    /// An edge may pay if its reduced cost under the floats is below this.
    pub wanted_below: f64,
    /// If none does, an edge is empty in every cheapest flow if that is positive, and no less than this.
    pub doubt: f64,
}

impl Unit {
    /// Makes the `largest` cost fit, unless that is far above most of the first that were picked.
    pub fn new<K: Real>(first: &[Way<K>], largest: f64) -> Self {
        let exponent = (K::ROUNDING > 0.0).then(|| {
            let costs = first.iter().map(|way| nearest_float(way.cost)).filter(|&cost| cost != 0.0);
            let mut tops: Vec<i32> = costs.map(|cost| Span::of([cost]).top()).collect();
            let (mut top, most) = (Span::of([largest]).top(), tops.len() * 7 / 8);
            if !tops.is_empty() {
                top = top.min(*tops.select_nth_unstable(most).1 + SCOUTED_HEADROOM);
            }
            if largest == 0.0 { 0 } else { FINEST.max(top - DEAREST.ilog2() as i32) }
        });
        Self { exponent, has_rounded: false }
    }

    #[inline]
    pub fn count(&self, cost: f64) -> i64 {
        (times_power_of_two(cost, -self.exponent.unwrap_or(0)) as i64).clamp(-DEAREST, DEAREST)
    }

    #[inline]
    fn float(&self, units: f64) -> f64 {
        times_power_of_two(units, self.exponent.unwrap_or(0))
    }

    #[inline]
    pub fn cost_of<K: Real>(&mut self, way: &Way<K>) -> i64 {
        let float = nearest_float(way.cost);
        let whole = way.cost.to_i64().filter(|_| K::ROUNDING == 0.0);
        let units = whole.map_or_else(|| self.count(float), |whole| whole.clamp(-DEAREST, DEAREST));
        // A cost that is cut down is seen to in another way.
        self.has_rounded |= units.abs() < DEAREST && self.float(units as f64) != float;
        if way.refunds { -units } else { units }
    }

    /// A cycle has at most `n` arcs, so none pays through one whose reduced cost is above `n` times the noise.
    #[inline]
    pub fn prices(&self, mut whole: NodeMap<i128>) -> Option<Prices> {
        let lowest = whole.iter().copied().min().unwrap_or(0);
        whole.iter_mut().for_each(|price| *price -= lowest);
        let floats: NodeMap<f64> = whole.iter().map(|&price| self.float(price as f64)).collect();
        let (wanted_below, doubt) = match self.exponent.map(|_| self.noise(&whole)) {
            Some(noise) => (-2.0 * noise, 4.0 * noise * whole.len() as f64),
            // The simplex is exact, so it can be asked about whatever the floats cannot tell.
            None => (rounding_of_differences(&whole), 0.0),
        };
        let are_finite = floats.iter().chain([&doubt]).all(|price| price.is_finite());
        are_finite.then_some(Prices { whole, floats, wanted_below, doubt })
    }

    /// The most by which a reduced cost near zero differs from the true one, in units or in floats.
    #[inline]
    fn noise(&self, prices: &[i128]) -> f64 {
        let bits = prices.iter().fold(0, |bits, price| bits | price);
        let places = (i128::BITS - bits.leading_zeros()).saturating_sub(bits.trailing_zeros());
        match !self.has_rounded && places <= f64::MANTISSA_DIGITS {
            true => 0.0,
            false => self.float(rounding_of_differences(prices) + 1.0),
        }
    }
}
