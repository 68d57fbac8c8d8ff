use std::cmp::Ordering;
use std::fmt;

use super::wide::Wide;
use super::word::Word;

/// An exact fraction in lowest terms. It is displayed exactly, whatever the precision: for decimals,
/// display [`to_f64`](Self::to_f64).
///
/// # Examples
///
/// ```
/// use petflow::Fraction;
///
/// let fraction = Fraction::new(6, -4).unwrap();
/// assert_eq!((fraction.to_string(), fraction.to_f64()), ("-3/2".to_owned(), -1.5));
/// assert!(fraction < Fraction::from(-1));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Fraction {
    numerator: i128,
    denominator: i128,
}

impl Fraction {
    /// `None` if the denominator is zero, or either number is `i128::MIN`.
    pub fn new(numerator: i128, denominator: i128) -> Option<Self> {
        let (mut divisor, mut rest) =
            (denominator.checked_abs().filter(|&size| size > 0)?, numerator.checked_abs()?);
        while rest > 0 {
            (divisor, rest) = (rest, divisor % rest);
        }
        let divisor = divisor * denominator.signum();
        Some(Self { numerator: numerator / divisor, denominator: denominator / divisor })
    }

    /// The numerator, which has the sign.
    pub fn numerator(self) -> i128 {
        self.numerator
    }

    /// The denominator, which is positive.
    pub fn denominator(self) -> i128 {
        self.denominator
    }

    /// The quotient of the two as floats.
    pub fn to_f64(self) -> f64 {
        self.numerator as f64 / self.denominator as f64
    }
}

impl From<i64> for Fraction {
    fn from(whole: i64) -> Self {
        Self { numerator: whole.into(), denominator: 1 }
    }
}

impl Ord for Fraction {
    fn cmp(&self, other: &Self) -> Ordering {
        let scaled = |a: &Self, b: &Self| Wide::product(a.numerator, b.denominator);
        (scaled(self, other) - scaled(other, self)).cmp(&Wide::ZERO)
    }
}

impl PartialOrd for Fraction {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Fraction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.denominator {
            1 => self.numerator.fmt(f),
            // A precision would make `pad` cut the text short, which gives another number.
            denominator if f.precision().is_some() => {
                let size = format!("{}/{denominator}", self.numerator.unsigned_abs());
                f.pad_integral(self.numerator >= 0, "", &size)
            }
            denominator => f.pad(&format!("{}/{denominator}", self.numerator)),
        }
    }
}
