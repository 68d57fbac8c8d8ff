//! Minimum-cost flow on floats. The engines see only integers: `amounts` rounds supplies and bounds
//! to a unit, and `digits` hands over the costs some places at a time, so that none is rounded.

mod amounts;
mod calls;
mod digits;
mod supplied;

pub use calls::{min_cost_flow_float, min_cost_max_flow_float};
