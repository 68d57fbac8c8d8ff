use num_traits::PrimInt;

use crate::number::{Wide, Word};

/// The type of an instance's residuals and costs, with a wider one for its imbalances and prices.
pub(crate) trait CostWord: Word {
    type Sum: Word;

    fn widen(self) -> Self::Sum;
    /// The sum must fit.
    fn of_sum(sum: Self::Sum) -> Self;

    /// A cost must fit with either sign.
    #[inline]
    fn of_cost(cost: impl Word) -> Option<Self> {
        cost.convert::<Self>().filter(|cost| cost.checked_add(-Self::ONE).is_some())
    }
}

/// The words that the tuned engines are compiled for.
pub(super) trait MachineWord: CostWord<Sum: PrimInt> {}

macro_rules! machine_words {
    ($($word:ty => $sum:ty),*) => {$(
        impl CostWord for $word {
            type Sum = $sum;

            #[inline]
            fn widen(self) -> $sum {
                self.into()
            }
            #[inline]
            fn of_sum(sum: $sum) -> Self {
                debug_assert!(Self::try_from(sum).is_ok());
                sum as Self
            }
        }
        impl MachineWord for $word {}
    )*};
}

machine_words!(i32 => i64, i64 => i128);

impl CostWord for Wide {
    type Sum = Self;

    fn widen(self) -> Self {
        self
    }
    fn of_sum(sum: Self) -> Self {
        sum
    }
}
