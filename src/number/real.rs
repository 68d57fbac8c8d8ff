use std::fmt::{Debug, Display};

use super::capacity::Capacity;

/// A type that [`min_cost_flow_float`](crate::min_cost_flow_float) takes: `f32`, `f64` and every
/// primitive integer.
///
/// The trait is sealed.
///
/// # Examples
///
/// ```
/// use petflow::Real;
///
/// let whole: <i32 as Real>::Amount<u8> = 3_u8;
/// let fractional: <f32 as Real>::Amount<u8> = 0.5_f64;
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is neither a float nor a primitive integer",
    note = "dereference a weight with `*edge.weight()`"
)]
pub trait Real:
    Copy + PartialOrd + Debug + Display + Send + Sync + 'static + sealed::Sealed
{
    /// The type of a flow's amounts, where supplies have this type and bounds have the type `T`. That is
    /// `T` if the supplies are integers, and otherwise `f64`.
    type Amount<T: Real>: Real;
}

mod sealed {
    use num_traits::{Bounded, NumCast};

    pub trait Sealed: NumCast + Bounded {
        /// The integer that stands for such a number in a solver.
        type Units: super::Capacity;
        /// The relative distance between neighbouring values. Zero for an integer.
        const ROUNDING: f64;
    }
}

impl<C: Capacity> sealed::Sealed for C {
    type Units = C;
    const ROUNDING: f64 = 0.0;
}

impl<C: Capacity> Real for C {
    type Amount<T: Real> = T;
}

macro_rules! floats {
    ($($float:ty)*) => {$(
        impl sealed::Sealed for $float {
            type Units = i64;
            const ROUNDING: f64 = <$float>::EPSILON as f64;
        }
        impl Real for $float {
            type Amount<T: Real> = f64;
        }
    )*};
}

floats!(f32 f64);

pub(crate) type Units<R> = <R as sealed::Sealed>::Units;

#[inline]
pub(crate) fn nearest_float<R: Real>(number: R) -> f64 {
    // No instruction converts 128 bits. In sight of the optimiser, the call for that would be made for all numbers.
    let convert = |number: R| number.to_f64().unwrap_or(f64::NAN);
    if size_of::<R>() <= 8 {
        return convert(number);
    }
    number.to_i64().map_or_else(|| convert(std::hint::black_box(number)), |narrow| narrow as f64)
}

/// The number in a type that holds it, or for a float the nearest.
#[inline]
pub(crate) fn same<T: Real, U: Real>(number: T) -> U {
    num_traits::NumCast::from(number).unwrap_or(U::max_value())
}
