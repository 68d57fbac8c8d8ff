use std::any::type_name;
use std::iter::Sum;
use std::ops::{Add, AddAssign, Neg, Sub, SubAssign};

use super::capacity::Capacity;
use super::word::Word;
use crate::Error;

/// A 256-bit signed integer, `high * 2^128 + low`. No sum of capacities can overflow it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Wide {
    high: i128,
    low: u128,
}

impl Wide {
    #[inline]
    pub fn of<C: Capacity>(value: C) -> Self {
        match value.to_i128() {
            Some(value) => Self { high: value >> 127, low: value as u128 },
            None => Self { high: 0, low: value.to_u128().unwrap_or(u128::MAX) },
        }
    }

    /// One more than `C` can hold. A cut with an edge of this capacity is never an answer, so it
    /// serves as unlimited.
    pub fn past_max<C: Capacity>() -> Self {
        Self::of(C::max_value()) + Self::ONE
    }

    /// The error for a value that does not fit in `C`.
    #[cold]
    pub(super) fn overflow<C>(self) -> Error {
        let negative = self.high < 0;
        let Self { high, low } = if negative { -self - Self::ONE } else { self };
        let unused = if high == 0 { 128 + low.leading_zeros() } else { high.leading_zeros() };
        Error::Overflow {
            type_name: type_name::<C>(),
            bits: 256 - unused + u32::from(negative),
            negative,
        }
    }

    /// The quotient by 2^64, rounded down, and the remainder.
    pub(super) fn split(self) -> [Self; 2] {
        [self.shifted_down(64), Self::of(self.low as u64)]
    }

    /// The product with a factor that is not negative, by doubling. It must fit.
    pub fn times(mut self, mut factor: Self) -> Self {
        let mut product = Self::ZERO;
        while factor > Self::ZERO {
            product += if factor.low % 2 == 1 { self } else { Self::ZERO };
            factor = factor.half();
            self += if factor > Self::ZERO { self } else { Self::ZERO };
        }
        product
    }

    /// The factor must not be negative.
    #[inline]
    pub fn product(number: i128, factor: i128) -> Self {
        match (i64::try_from(number), i64::try_from(factor)) {
            (Ok(number), Ok(factor)) => Self::of(i128::from(number) * i128::from(factor)),
            _ => Self::of(number).times(Self::of(factor)),
        }
    }

    pub fn saturate(self) -> u128 {
        self.positive_part().to_capacity().unwrap_or(u128::MAX)
    }
}

impl Word for Wide {
    const ZERO: Self = Self { high: 0, low: 0 };
    const ONE: Self = Self { high: 0, low: 1 };

    fn from_capacity<C: Capacity>(capacity: C) -> Option<Self> {
        Some(Self::of(capacity))
    }

    #[inline]
    fn to_capacity<C: Capacity>(self) -> Option<C> {
        match self.high {
            0 => C::from(self.low),
            -1 if (self.low as i128) < 0 => C::from(self.low as i128),
            _ => None,
        }
    }

    fn from_wide(wide: Wide) -> Option<Self> {
        Some(wide)
    }

    fn to_wide(self) -> Wide {
        self
    }

    fn checked_add(self, other: Self) -> Option<Self> {
        Some(self + other)
    }

    #[inline]
    fn shifted_down(self, bits: u32) -> Self {
        match bits {
            0 => self,
            1..128 => Self {
                high: self.high >> bits,
                low: (self.low >> bits) | ((self.high as u128) << (128 - bits)),
            },
            _ => Self { high: self.high >> 127, low: (self.high >> (bits - 128)) as u128 },
        }
    }

    fn shifted_up(self, bits: u32) -> Self {
        match bits {
            0 => self,
            1..128 => Self {
                high: (self.high << bits) | (self.low >> (128 - bits)) as i128,
                low: self.low << bits,
            },
            _ => Self { high: (self.low << (bits - 128)) as i128, low: 0 },
        }
    }
}

impl Add for Wide {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        let (low, carry) = self.low.overflowing_add(other.low);
        Self { high: self.high + other.high + i128::from(carry), low }
    }
}

impl Sub for Wide {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        let (low, borrow) = self.low.overflowing_sub(other.low);
        Self { high: self.high - other.high - i128::from(borrow), low }
    }
}

impl Neg for Wide {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self::ZERO - self
    }
}

impl AddAssign for Wide {
    #[inline]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl SubAssign for Wide {
    #[inline]
    fn sub_assign(&mut self, other: Self) {
        *self = *self - other;
    }
}

impl Sum for Wide {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::ZERO, Add::add)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const EDGE_CASES: [i128; 7] = [i128::MIN, i128::MIN + 1, -1, 0, 1, i128::MAX - 1, i128::MAX];

    #[test]
    fn agrees_with_i128_where_that_does_not_overflow() {
        for a in EDGE_CASES {
            assert_eq!(Wide::of(a).half().to_capacity(), Some(a >> 1));
            assert_eq!((-Wide::of(a)).to_capacity(), a.checked_neg());
            for b in EDGE_CASES {
                assert_eq!((Wide::of(a) + Wide::of(b)).to_capacity(), a.checked_add(b));
                assert_eq!((Wide::of(a) - Wide::of(b)).to_capacity(), a.checked_sub(b));
                assert_eq!(Wide::of(a).cmp(&Wide::of(b)), a.cmp(&b));
            }
        }
    }

    #[test]
    fn carries_past_128_bits_and_back() {
        let twice = Wide::of(u128::MAX) + Wide::of(u128::MAX);
        assert_eq!(twice.half().to_capacity(), Some(u128::MAX));
        assert_eq!(
            twice.narrow::<u128>(),
            Err(Error::Overflow { type_name: "u128", bits: 129, negative: false })
        );
    }
}
