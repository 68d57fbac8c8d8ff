//! Exact steps on floats, and a sum that does not drift.

use num_traits::float::FloatCore;

/// In two steps, since the power itself may be past the range of `f64`.
#[inline]
pub(crate) fn times_power_of_two(value: f64, exponent: i32) -> f64 {
    let power = |exponent: i32| f64::from_bits(((exponent + 1023) as u64) << 52);
    value * power(exponent / 2) * power(exponent - exponent / 2)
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

    /// The exponent of the coarsest unit that makes them all whole, unless that is below `least`.
    #[inline]
    pub fn unit(self, least: i32) -> i32 {
        if self.largest == 0.0 { least.max(0) } else { self.finest.max(least) }
    }
}

/// A sum that is off by about one rounding, however many terms it has.
///
/// A. Neumaier, "Rundungsfehleranalyse einiger Verfahren zur Summation endlicher Summen", ZAMM 54, 1974.
#[derive(Clone, Copy, Default)]
pub(crate) struct FloatSum {
    sum: f64,
    lost: f64,
    /// The sum of the terms' sizes.
    pub size: f64,
}

impl FloatSum {
    #[inline]
    pub fn add(&mut self, term: f64) {
        let sum = self.sum + term;
        let (large, small) =
            if self.sum.abs() < term.abs() { (term, self.sum) } else { (self.sum, term) };
        *self = Self { sum, lost: self.lost + (large - sum + small), size: self.size + term.abs() };
    }

    #[inline]
    pub fn value(self) -> f64 {
        if self.sum.is_finite() { self.sum + self.lost } else { self.sum }
    }
}
