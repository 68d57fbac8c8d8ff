//! The unit in which float supplies and bounds are integers.
//!
//! It is as fine as leaves room for what has to move. A bound that flow does not come near takes no
//! part in that: it is shown as unlimited, until a solve finds that it is needed.

use crate::Error;
use crate::graph::{Edge, Ends, NodeMap};
use crate::number::{FloatSum, Span, Wide, times_power_of_two};

/// What moves stays within this many bits.
const BITS: i32 = 61;
/// A bound that is 2 to this power times all smaller amounts together is first taken for unlimited. A
/// unit that was too fine grows by as much.
const LEAP: i32 = 10;

/// A problem's supplies and bounds. A forbidden edge's are zero.
pub(super) struct Amounts {
    supply: NodeMap<f64>,
    pub bounds: Vec<[f64; 2]>,
    /// The relative rounding of the user's types.
    rounding: f64,
    /// The sum of the supplies' sizes, and of the amounts that bounds force.
    forced: f64,
    /// The sizes of the bounds at which edges start, unless they are lifted, in rising order.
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
        rounding: f64,
    ) -> Result<Self, Error> {
        if let Some(node) = supply.iter().position(|supply| !supply.is_finite()) {
            return Err(Error::InvalidSupply { node });
        }
        let mut sum = FloatSum::default();
        supply.iter().for_each(|&supply| sum.add(supply));
        let (mut forced, mut starts) = (sum.size, Vec::new());
        for (&[least, most], &cost) in bounds.iter().zip(costs) {
            forced += if most < 0.0 { -least } else { least.max(0.0) };
            let sizes = [-least, if cost < 0.0 { most } else { 0.0 }];
            starts.extend(sizes.into_iter().filter(|&size| size > 0.0 && size.is_finite()));
        }
        starts.sort_unstable_by(f64::total_cmp);
        let span = Span::of(supply.iter().chain(bounds.as_flattened()).copied());
        let mut amounts = Self { supply, bounds, rounding, forced, starts, span, unit: i32::MIN };
        if sum.value().abs() > amounts.tolerance(sum.size) {
            return Err(Error::UnequalFloatSupplies { sum: format!("{:?}", sum.value()) });
        }
        amounts.make_room(0.0);
        Ok(amounts)
    }

    /// What a sum of this size may be off by, if each node's term added one rounding. No more than
    /// half of the digits are given up.
    #[inline]
    fn tolerance(&self, size: f64) -> f64 {
        let terms = self.supply.iter().filter(|&&supply| supply != 0.0).count() + 2;
        size.min(f64::MAX) * (terms as f64 * self.rounding).min(self.rounding.sqrt())
    }

    /// Whether an excess of so many units, which no flow can place, may come from rounding alone.
    #[inline]
    pub fn is_rounding(&self, units: i128) -> bool {
        self.to_float(units as f64) <= self.tolerance(self.forced) + self.displacement()
    }

    /// Makes the unit coarse enough for this much to move besides.
    #[inline]
    pub fn make_room(&mut self, besides: f64) {
        let mut moved = self.forced + besides;
        for &start in &self.starts {
            if moved > 0.0 && start > times_power_of_two(moved, LEAP) {
                break;
            }
            moved += start;
        }
        // A sum past the range of floats has fewer than 2^32 terms.
        let top = if moved.is_finite() { Span::of([moved]).top() } else { f64::MAX_EXP + 32 };
        self.unit = self.unit.max(self.span.unit(top - BITS));
    }

    #[inline]
    pub fn coarsen(&mut self) {
        self.unit += LEAP;
    }

    /// What does not fit is `MAX` or `-MAX`.
    #[inline]
    pub fn to_units(&self, amount: f64) -> i64 {
        (times_power_of_two(amount, -self.unit).round() as i64).max(-i64::MAX)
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
            units => (amount - self.to_float(units as f64)).abs(),
        };
        let sum: i128 = self.supply.iter().map(|&supply| i128::from(self.to_units(supply))).sum();
        let each: f64 = self.supply.iter().chain(self.bounds.as_flattened()).map(moved).sum();
        each + self.to_float(sum.abs() as f64)
    }

    /// The size of the least finite bound of these edges that is shown as unlimited.
    pub fn least_lifted(&self, edges: impl Iterator<Item = usize>) -> Option<f64> {
        let sizes = edges.flat_map(|edge| self.bounds[edge].map(f64::abs));
        sizes.filter(|&size| size.is_finite() && self.to_units(size) == i64::MAX).reduce(f64::min)
    }
}
