//! The numbers users give, and the wider signed integers that solvers compute in.

mod capacity;
mod float;
mod fraction;
mod random;
mod real;
mod scale;
mod shrunk;
mod total;
mod wide;
mod word;

pub use capacity::Capacity;
pub(crate) use float::{FloatSum, Span, rounding_of_differences, times_power_of_two};
pub use fraction::Fraction;
pub(crate) use random::{GOLDEN, Random, scattered, shuffled};
pub use real::Real;
pub(crate) use real::{Units, nearest_float, same};
pub use scale::Scale;
pub(crate) use shrunk::shrunk;
pub(crate) use total::Total;
pub(crate) use wide::Wide;
pub(crate) use word::{Number, Word, more_than_all};
