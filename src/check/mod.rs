//! Judges a given flow by the definitions alone. It shares no code with the networks and engines.

mod audit;
mod inspect;
mod verify;

pub use inspect::{Inspection, inspect};
pub use verify::verify;
