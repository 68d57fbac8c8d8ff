//! Judges a given flow by the definitions alone. It uses no network and no engine.

mod audit;
mod inspect;
mod verify;

pub use inspect::{Inspection, inspect};
pub use verify::verify;
