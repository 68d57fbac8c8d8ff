use std::fmt::Debug;
use std::ops::{Add, AddAssign, Neg, Sub, SubAssign};

use super::capacity::Capacity;
use super::wide::Wide;
use crate::Error;

/// The signed type of a network's residuals and imbalances: `i32`, `i64` or [`Wide`]. Costs also use `i128`.
///
/// A network is built in the narrowest word that holds its totals, so engines add without checks.
pub(crate) trait Word:
    Copy
    + Ord
    + Debug
    + Add<Output = Self>
    + Sub<Output = Self>
    + Neg<Output = Self>
    + AddAssign
    + SubAssign
{
    const ZERO: Self;
    const ONE: Self;
    /// Whether the engines are compiled for this word.
    const IS_MACHINE: bool = size_of::<Self>() <= 8;

    fn from_capacity<C: Capacity>(capacity: C) -> Option<Self>;
    fn to_capacity<C: Capacity>(self) -> Option<C>;
    fn from_wide(wide: Wide) -> Option<Self>;
    fn to_wide(self) -> Wide;
    fn checked_add(self, other: Self) -> Option<Self>;
    /// Divided by 2 to this power, and rounded down.
    fn shifted_down(self, bits: u32) -> Self;

    /// Times 2 to this power. It must fit.
    fn shifted_up(self, bits: u32) -> Self;

    /// Rounds down.
    #[inline]
    fn half(self) -> Self {
        self.shifted_down(1)
    }

    #[inline]
    fn positive_part(self) -> Self {
        self.max(Self::ZERO)
    }

    /// The value in another word, if it fits.
    #[inline]
    fn convert<V: Word>(self) -> Option<V> {
        self.to_capacity::<i128>().map_or_else(|| V::from_wide(self.to_wide()), V::from_capacity)
    }

    /// Near enough to judge by. A negative number gives zero.
    #[inline]
    fn to_float(self) -> f64 {
        self.to_wide().saturate() as f64
    }

    /// The value as a result for the user.
    #[inline]
    fn narrow<C: Capacity>(self) -> Result<C, Error> {
        self.to_capacity().ok_or_else(|| self.to_wide().overflow::<C>())
    }

    /// The largest power of two that is at most `self`, or 1. Rounding up could overflow.
    fn power_of_two_below(self) -> Self {
        let mut power = Self::ONE;
        while power <= self.half() {
            power += power;
        }
        power
    }
}

macro_rules! words {
    ($($word:ty: $convert:ident),*) => {$(
        impl Word for $word {
            const ZERO: Self = 0;
            const ONE: Self = 1;

            #[inline]
            fn from_capacity<C: Capacity>(capacity: C) -> Option<Self> {
                capacity.$convert()
            }
            #[inline]
            fn to_capacity<C: Capacity>(self) -> Option<C> {
                C::from(self)
            }
            #[inline]
            fn from_wide(wide: Wide) -> Option<Self> {
                wide.to_capacity()
            }
            #[inline]
            fn to_wide(self) -> Wide {
                Wide::of(self)
            }
            #[inline]
            fn checked_add(self, other: Self) -> Option<Self> {
                <$word>::checked_add(self, other)
            }
            #[inline]
            fn shifted_down(self, bits: u32) -> Self {
                self >> bits
            }

            #[inline]
            fn shifted_up(self, bits: u32) -> Self {
                self << bits
            }
        }
    )*};
}

words!(i32: to_i32, i64: to_i64, i128: to_i128);

/// One more than the amounts' positive parts together. It serves as an unlimited capacity wherever those
/// amounts are all that can flow, or all that a cut can otherwise cost.
#[inline]
pub(crate) fn more_than_all<W: Word>(amounts: impl IntoIterator<Item = W>) -> W {
    amounts.into_iter().fold(W::ONE, |total, amount| total + amount.positive_part())
}

/// What a network is built from: a user's capacity, or a sum of them.
pub(crate) trait Number: Copy {
    fn to_word<W: Word>(self) -> Option<W>;
    /// Whether this is the `MAX` of a user's type.
    fn is_max(self) -> bool;
    /// With a `stand_in`, that takes the place of `MAX`.
    fn widened(self, stand_in: Option<Wide>) -> Wide;
}

impl<C: Capacity> Number for C {
    #[inline]
    fn to_word<W: Word>(self) -> Option<W> {
        W::from_capacity(self)
    }

    #[inline]
    fn is_max(self) -> bool {
        self == C::max_value()
    }

    #[inline]
    fn widened(self, stand_in: Option<Wide>) -> Wide {
        stand_in.filter(|_| self.is_max()).unwrap_or(Wide::of(self))
    }
}

impl Number for Wide {
    #[inline]
    fn to_word<W: Word>(self) -> Option<W> {
        W::from_wide(self)
    }

    #[inline]
    fn is_max(self) -> bool {
        false
    }

    fn widened(self, _: Option<Wide>) -> Wide {
        self
    }
}
