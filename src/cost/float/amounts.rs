//! The unit in which float supplies and bounds are integers.
//!
//! It is as fine as leaves room for what has to move. A bound that flow does not come near takes no
//! part in that: it is shown as unlimited, until a solve finds that it is needed.

use crate::Error;
use crate::graph::{Edge, Ends, NodeMap};
use crate::number::{FloatSum, Span, Wide, times_power_of_two};

/// What moves stays within this many bits.
const BITS: i32 = 61;
/// A bound that is over 2 to this power times what is known to move is *lifted*: taken for unlimited. A unit
/// or a reach that was too small grows by as much.
const LEAP: i32 = 10;

/// A problem's supplies and bounds. A forbidden edge's are zero.
pub(super) struct Amounts {
    supply: NodeMap<f64>,
    pub bounds: Vec<[f64; 2]>,
    /// The size of a shortfall that the rounding of the user's numbers explains.
    tolerance: f64,
    /// The supplies' sizes, and the amounts that bounds force.
    forced: FloatSum,
    /// Larger bounds are lifted.
    reach: f64,
    /// The sizes of the bounds at which edges start, unless they are lifted.
    starts: Vec<f64>,
    span: Span,
    /// The unit is 2 to this power.
    pub unit: i32,
}

/// Checks an edge's bounds, and closes it if it is forbidden.
#[inline]
pub(super) fn open_bounds<T: PartialOrd + Copy>(
    [least, most]: [T; 2],
    zero: T,
    cost: f64,
    (position, ends): (Edge, Ends),
) -> Result<[T; 2], Error> {
    if least.partial_cmp(&most).is_none_or(|order| order.is_gt()) {
        return Err(Error::InvalidBounds { edge: ends.locate(position) });
    }
    match cost.is_finite() {
        true => Ok([least, most]),
        false if least <= zero && zero <= most => Ok([zero; 2]),
        false => Err(Error::InvalidCost {
            edge: ends.locate(position),
            reason: "is infinite, but its bounds force it to carry something",
        }),
    }
}

impl Amounts {
    #[inline]
    pub fn new(
        supply: NodeMap<f64>,
        bounds: Vec<[f64; 2]>,
        costs: &[f64],
        [supply_rounding, bound_rounding]: [f64; 2],
    ) -> Result<Self, Error> {
        if let Some(node) = supply.iter().position(|supply| !supply.is_finite()) {
            return Err(Error::InvalidSupply { node });
        }
        // Each node's term may add one rounding, but no more than half of the digits are given up.
        let terms = supply.iter().filter(|&&supply| supply != 0.0).count() + 2;
        let share = (terms as f64 * supply_rounding).min(supply_rounding.sqrt());
        let sum = FloatSum::of(supply.iter().copied());
        if share > 0.0 && sum.value().abs() > sum.size_times(share) {
            return Err(Error::UnequalFloatSupplies { sum: format!("{:?}", sum.value()) });
        }
        let least_sizes =
            bounds.iter().map(|&[least, most]| least.max(-most)).filter(|&size| size > 0.0);
        let forced = FloatSum::of(supply.iter().map(|supply| supply.abs()).chain(least_sizes));
        let tolerance = forced.size_times(share.max(bound_rounding));

        let is_bound = |size: &f64| *size > 0.0 && size.is_finite();
        let sizes = (bounds.iter().zip(costs))
            .flat_map(|(&[least, most], &cost)| [-least, if cost < 0.0 { most } else { 0.0 }]);
        let starts = sizes.filter(is_bound).collect();
        // Where nothing is forced, whatever moves fills some bound.
        let sizes = bounds.as_flattened().iter().map(|bound| bound.abs()).filter(is_bound);
        let besides = if forced.value() == 0.0 { sizes.reduce(f64::min) } else { None };
        let span = Span::of(supply.iter().chain(bounds.as_flattened()).copied());
        let mut amounts =
            Self { supply, bounds, tolerance, forced, reach: 0.0, starts, span, unit: i32::MIN };
        amounts.make_room(besides.unwrap_or(0.0));
        Ok(amounts)
    }

    /// Whether an excess of so many units, which no flow can place, may come from rounding alone.
    #[inline]
    pub fn is_rounding(&self, units: i128) -> bool {
        self.to_float(units as f64) <= self.tolerance + self.displacement()
    }

    /// Makes the reach wide enough, and the unit coarse enough, for this much to move besides.
    #[inline]
    pub fn make_room(&mut self, besides: f64) {
        self.reach = self.reach.max(times_power_of_two(self.forced.value() + besides, LEAP));
        let starts = self.starts.iter().copied().filter(|&start| start <= self.reach);
        let moved = self.forced.plus(starts.chain([besides]));
        self.unit = self.unit.max(self.span.unit(moved.top() - BITS));
    }

    /// Makes room for a flow that has passed a lifted bound.
    pub fn widen(&mut self) {
        self.make_room(self.reach.min(f64::MAX));
    }

    #[inline]
    pub fn coarsen(&mut self) {
        self.unit += LEAP;
    }

    /// The number of units from which a bound is lifted.
    #[inline]
    pub fn far(&self) -> i64 {
        self.to_units(self.reach).saturating_add(1)
    }

    /// What does not fit is `MAX` or `-MAX`.
    #[inline]
    pub fn to_units(&self, amount: f64) -> i64 {
        match amount {
            // Most bounds are these.
            0.0 => 0,
            f64::INFINITY => i64::MAX,
            _ => (times_power_of_two(amount, -self.unit).round() as i64).max(-i64::MAX),
        }
    }

    #[inline]
    pub fn to_float(&self, units: f64) -> f64 {
        times_power_of_two(units, self.unit)
    }

    /// The largest takes up what they lack of summing to zero.
    #[inline]
    pub fn supplies(&self) -> NodeMap<Wide> {
        let mut units: NodeMap<Wide> =
            self.supply.iter().map(|&supply| Wide::of(self.to_units(supply))).collect();
        let sum: Wide = units.iter().copied().sum();
        if let Some(largest) = units.iter_mut().max_by_key(|units| (**units).max(-**units)) {
            *largest -= sum;
        }
        units
    }

    /// The sum of the distances by which supplies and bounds are moved.
    #[inline]
    pub fn displacement(&self) -> f64 {
        let moved = |&amount: &f64| match self.to_units(amount) {
            units if units.abs() == i64::MAX => 0.0,
            0 => amount.abs(),
            // In units, since the nearest multiple may be past the range of floats.
            units => self.to_float((times_power_of_two(amount, -self.unit) - units as f64).abs()),
        };
        let sum: i128 = self.supply.iter().map(|&supply| i128::from(self.to_units(supply))).sum();
        let all = self.supply.iter().chain(self.bounds.as_flattened());
        let each: f64 = all.filter(|amount| **amount != 0.0 && amount.is_finite()).map(moved).sum();
        each + self.to_float(sum.abs() as f64)
    }

    /// The size of the least finite bound of these edges that is lifted.
    pub fn least_lifted(&self, edges: impl Iterator<Item = usize>) -> Option<f64> {
        let sizes = edges.flat_map(|edge| self.bounds[edge].map(f64::abs));
        sizes.filter(|&size| size.is_finite() && self.to_units(size) >= self.far()).reduce(f64::min)
    }
}
