//! Judges a given flow by the definitions alone. It uses no network and no engine.

mod audit;
mod cost;
mod inspect;
mod verify;

pub use cost::{verify_min_cost_flow, verify_min_cost_max_flow};
pub use inspect::{Inspection, inspect};
pub use verify::verify;
