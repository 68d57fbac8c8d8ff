//! Turns a file's numbers into integers for a solver, and its results back.

use super::decimal::Decimal;
use super::{Outcome, notes};

/// Numbers as multiples of one power of ten. Their sizes sum to at most half of `i128::MAX`.
pub struct Units {
    exponent: i32,
    pub amounts: Vec<i128>,
}

/// Decimal places give way above this sum, to leave a solver room for its products.
const MOST_WITH_FRACTIONS: u128 = 1 << 100;

impl Units {
    /// Whole numbers are never rounded. Decimal places are, with a note, if they cannot all be held.
    pub fn new(numbers: impl Iterator<Item = Decimal>) -> Outcome<Self> {
        let numbers: Vec<Decimal> = numbers.collect();
        let finest = numbers.iter().filter_map(|number| number.last_place()).min().unwrap_or(0);
        let with_unit = |exponent| {
            let amounts: Vec<i128> =
                numbers.iter().map(|number| number.in_units(exponent)).collect::<Option<_>>()?;
            let sum = amounts
                .iter()
                .try_fold(0_u128, |sum, amount| sum.checked_add(amount.unsigned_abs()))?;
            let most = if exponent < 0 { MOST_WITH_FRACTIONS } else { i128::MAX as u128 / 2 };
            (sum <= most).then_some(Self { exponent, amounts })
        };
        let units = (finest.min(0)..=finest.max(0)).find_map(with_unit);
        let units = units.ok_or("the numbers need more than 37 digits to be summed exactly")?;
        if units.exponent > finest {
            notes::add(format!("the numbers are rounded to {} decimal places", -units.exponent));
        }
        Ok(units)
    }

    pub fn to_decimal(&self, amount: i128) -> Decimal {
        Decimal::new(amount, self.exponent)
    }
}
