//! The integers users give, and the wider signed ones that solvers compute in.

mod capacity;
mod fraction;
mod random;
mod scale;
mod total;
mod wide;
mod word;

pub use capacity::Capacity;
pub use fraction::Fraction;
pub(crate) use random::Random;
pub use scale::Scale;
pub(crate) use total::Total;
pub(crate) use wide::Wide;
pub(crate) use word::{Number, Word, more_than_all};
