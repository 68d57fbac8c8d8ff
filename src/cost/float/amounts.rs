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

/// What a pass over the edges learns of their bounds. A forbidden edge's are zero.
pub(super) struct Bounds {
    /// The amounts that they force.
    forced: FloatSum,
    /// The sizes of those at which edges start.
    starts: Vec<f64>,
    /// The least size of one that is neither zero nor infinite.
    least: f64,
    span: Span,
}

impl Bounds {
    #[inline]
    pub fn new() -> Self {
        let forced = FloatSum::default();
        Self { forced, starts: Vec::new(), least: f64::INFINITY, span: Span::of([]) }
    }

    #[inline]
    pub fn add(&mut self, [least, most]: [f64; 2], cost: f64) {
        for (bound, is_start) in [(least, least < 0.0), (most, cost < 0.0 && most > 0.0)] {
            if bound != 0.0 && bound.is_finite() {
                (self.least, self.span) = (self.least.min(bound.abs()), self.span.with(bound));
                self.starts.extend(is_start.then_some(bound.abs()));
            }
        }
        if least > 0.0 || most < 0.0 {
            self.forced = self.forced.plus([least.max(-most)]);
        }
    }
}

/// A problem's supplies, and the unit that suits them and its bounds.
pub(super) struct Amounts {
    supply: NodeMap<f64>,
    bounds: Bounds,
    /// The size of a shortfall that the rounding of the user's numbers explains.
    tolerance: f64,
    /// The supplies' sizes, and the amounts that bounds force.
    forced: FloatSum,
    /// Larger bounds are lifted.
    reach: f64,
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
        bounds: Bounds,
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
        let forced = bounds.forced.plus(supply.iter().map(|supply| supply.abs()));
        let tolerance = forced.size_times(share.max(bound_rounding));

        // Where nothing is forced, whatever moves fills some bound.
        let besides =
            if forced.value() == 0.0 && bounds.least.is_finite() { bounds.least } else { 0.0 };
        let span = supply.iter().copied().fold(bounds.span, Span::with);
        let mut amounts =
            Self { supply, bounds, tolerance, forced, reach: 0.0, span, unit: i32::MIN };
        amounts.make_room(besides);
        Ok(amounts)
    }

    /// Whether an excess of so many units, which no flow can place, may come from rounding alone.
    #[inline]
    pub fn is_rounding(&self, units: i128, bounds: impl Iterator<Item = [f64; 2]>) -> bool {
        self.to_float(units as f64) <= self.tolerance + self.displacement(bounds)
    }

    /// Whether some edge has to carry something.
    #[inline]
    pub fn has_forced_edges(&self) -> bool {
        self.bounds.forced.value() > 0.0
    }

    /// Makes the reach wide enough, and the unit coarse enough, for this much to move besides.
    #[inline]
    fn make_room(&mut self, besides: f64) {
        self.reach = self.reach.max(times_power_of_two(self.forced.value() + besides, LEAP));
        let starts = self.bounds.starts.iter().copied().filter(|&start| start <= self.reach);
        let moved = self.forced.plus(starts.chain([besides]));
        self.unit = self.unit.max(self.span.unit(moved.top() - BITS));
    }

    /// Makes room for a flow that has passed a lifted bound, of this size if that is known. There is more room
    /// after that, unless the bounds are no longer those that were seen.
    pub fn widen(&mut self, passed: Option<f64>) -> Result<(), Error> {
        let before = (self.reach, self.unit);
        self.make_room(passed.unwrap_or(self.reach.min(f64::MAX)));
        if (self.reach, self.unit) == before { Err(Error::InconsistentGraph) } else { Ok(()) }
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
    pub fn displacement(&self, bounds: impl Iterator<Item = [f64; 2]>) -> f64 {
        let moved = |amount: f64| match self.to_units(amount) {
            units if units.abs() == i64::MAX => 0.0,
            0 => amount.abs(),
            // In units, since the nearest multiple may be past the range of floats.
            units => self.to_float((times_power_of_two(amount, -self.unit) - units as f64).abs()),
        };
        let sum: i128 = self.supply.iter().map(|&supply| i128::from(self.to_units(supply))).sum();
        let rounded = (!self.bounds.span.are_multiples_of(self.unit)).then_some(bounds);
        let all = self.supply.iter().copied().chain(rounded.into_iter().flatten().flatten());
        let each: f64 = all.filter(|amount| *amount != 0.0 && amount.is_finite()).map(moved).sum();
        each + self.to_float(sum.abs() as f64)
    }

    /// The size of the least finite of these bounds that is lifted.
    pub fn least_lifted(&self, bounds: impl Iterator<Item = [f64; 2]>) -> Option<f64> {
        let sizes = bounds.flatten().map(f64::abs);
        sizes.filter(|&size| size.is_finite() && self.to_units(size) >= self.far()).reduce(f64::min)
    }
}
