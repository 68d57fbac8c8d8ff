use std::fmt::{Debug, Display};

use num_traits::PrimInt;

/// A type that capacities can have: every primitive integer, signed or not.
///
/// Solvers compute in a signed type that they choose wide enough for the input, up to 256 bits.
/// An answer that fits the capacity type is therefore always returned, one that does not is
/// [`Error::Overflow`](crate::Error::Overflow). `MAX` is a number like any other, unless you
/// choose [`Options::max_is_unlimited`](crate::Options::max_is_unlimited).
///
/// The trait is sealed.
///
/// # Examples
///
/// Floats are not capacities, because rounding makes "saturated" a matter of opinion:
///
/// ```compile_fail,E0277
/// # use petgraph::Graph;
/// let graph = Graph::<(), f64>::from_edges([(0, 1, 0.25)]);
/// petflow::max_flow(&graph, 0.into(), 1.into(), |edge| *edge.weight());
/// ```
///
/// A [`Scale`](crate::Scale) converts them.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a capacity: capacities are primitive integers",
    note = "dereference a weight with `*edge.weight()`; convert floats with `petflow::Scale`, or with costs call `min_cost_flow_float`"
)]
pub trait Capacity: PrimInt + Debug + Display + Send + Sync + 'static + sealed::Sealed {}

mod sealed {
    pub trait Sealed {}
}

macro_rules! capacities {
    ($($integer:ty)*) => {$(
        impl sealed::Sealed for $integer {}
        impl Capacity for $integer {}
    )*};
}

capacities!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);
