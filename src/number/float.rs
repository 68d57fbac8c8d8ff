//! Exact steps on floats, and a sum that does not drift.

use num_traits::float::FloatCore;

use crate::Error;

/// In two steps, since the power itself may be past the range of `f64`.
#[inline]
pub(crate) fn times_power_of_two(value: f64, exponent: i32) -> f64 {
    let power = |exponent: i32| f64::from_bits(((exponent + 1023) as u64) << 52);
    value * power(exponent / 2) * power(exponent - exponent / 2)
}

/// A bound on the error of a reduced cost near zero that is worked out in floats from two of these prices, none of
/// which is negative. It has at most five roundings, each of a number no larger than the highest.
#[inline]
pub(crate) fn rounding_of_differences(prices: &[i128]) -> f64 {
    let highest = prices.iter().copied().max().unwrap_or(0);
    if highest >> f64::MANTISSA_DIGITS == 0 { 0.0 } else { 4.0 * f64::EPSILON * highest as f64 }
}

/// The binary places that some finite floats take up.
#[derive(Clone, Copy)]
pub(crate) struct Span {
    largest: f64,
    /// All are multiples of 2 to this power.
    finest: i32,
}

impl Span {
    /// Passes over what is not finite.
    #[inline]
    pub fn of(numbers: impl IntoIterator<Item = f64>) -> Self {
        numbers.into_iter().fold(Self { largest: 0.0, finest: i32::MAX }, Self::with)
    }

    #[inline]
    pub fn with(self, number: f64) -> Self {
        if number == 0.0 || !number.is_finite() {
            return self;
        }
        let (mantissa, exponent, _) = number.integer_decode();
        let finest = self.finest.min(i32::from(exponent) + mantissa.trailing_zeros() as i32);
        Self {
            largest: if number.abs() > self.largest { number.abs() } else { self.largest },
            finest,
        }
    }

    /// All sizes are below 2 to this power.
    #[inline]
    pub fn top(self) -> i32 {
        let (mantissa, exponent, _) = self.largest.integer_decode();
        i32::from(exponent) + (u64::BITS - mantissa.leading_zeros()) as i32
    }

    /// Whether all are multiples of 2 to this power.
    #[inline]
    pub fn are_multiples_of(self, unit: i32) -> bool {
        self.finest >= unit
    }

    /// The exponent of the coarsest unit that makes them all whole, unless that is below `least`.
    #[inline]
    pub fn unit(self, least: i32) -> i32 {
        if self.largest == 0.0 { least.max(0) } else { self.finest.max(least) }
    }
}

/// A sum of finite terms that is off by about one rounding of their sizes, however many and large they are.
///
/// A. Neumaier, "Rundungsfehleranalyse einiger Verfahren zur Summation endlicher Summen", ZAMM 54, 1974.
#[derive(Clone, Copy, Default)]
pub(crate) struct FloatSum {
    sum: f64,
    lost: f64,
    /// The sum of the terms' sizes.
    size: f64,
    /// Those three count 2 to this power, which is zero until the size passes the range of `f64`.
    unit: i32,
}

impl FloatSum {
    /// In this unit, there is room for 2^64 products of any two floats.
    const LARGE_UNIT: i32 = f64::MAX_EXP + 64;

    pub fn of(terms: impl IntoIterator<Item = f64>) -> Self {
        Self::default().plus(terms)
    }

    pub fn plus(mut self, terms: impl IntoIterator<Item = f64>) -> Self {
        terms.into_iter().for_each(|term| self.add_product(term, 1.0));
        self
    }

    #[inline]
    fn add_product(&mut self, a: f64, b: f64) {
        let mut term = a * b;
        if self.unit != 0 || !(self.size + term.abs()).is_finite() {
            let [sum, lost, size] = [self.sum, self.lost, self.size]
                .map(|part| times_power_of_two(part, self.unit - Self::LARGE_UNIT));
            *self = Self { sum, lost, size, unit: Self::LARGE_UNIT };
            term = times_power_of_two(a, -self.unit / 2) * times_power_of_two(b, -self.unit / 2);
        }
        let sum = self.sum + term;
        let (large, small) =
            if self.sum.abs() < term.abs() { (term, self.sum) } else { (self.sum, term) };
        self.lost += large - sum + small;
        (self.sum, self.size) = (sum, self.size + term.abs());
    }

    /// Adds what so many units of 2 to this power cost, if that amount is finite.
    #[inline]
    pub fn add_cost(&mut self, units: f64, unit: i32, cost: f64) -> Result<(), Error> {
        finite(units, unit).map(|amount| self.add_product(amount, cost))
    }

    /// Infinite if it is past the range of `f64`.
    #[inline]
    pub fn value(self) -> f64 {
        times_power_of_two(self.sum + self.lost, self.unit)
    }

    /// Itself, if its value is finite.
    pub fn in_range(self) -> Result<Self, Error> {
        finite(self.sum + self.lost, self.unit).map(|_| self)
    }

    /// That share of the sum of the terms' sizes.
    #[inline]
    pub fn size_times(self, share: f64) -> f64 {
        times_power_of_two(self.size * share, self.unit)
    }

    /// The sum of the terms' sizes is below 2 to this power.
    #[inline]
    pub fn top(self) -> i32 {
        Span::of([self.size]).top() + self.unit
    }
}

/// So many units of 2 to this power, as a result for the user.
#[inline]
fn finite(units: f64, unit: i32) -> Result<f64, Error> {
    Some(times_power_of_two(units, unit)).filter(|value| value.is_finite()).ok_or_else(|| {
        let (bits, negative) = ((Span::of([units]).top() + unit) as u32, units < 0.0);
        Error::Overflow { type_name: "f64", bits: bits + u32::from(negative), negative }
    })
}
