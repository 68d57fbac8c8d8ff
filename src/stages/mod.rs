//! What is written once and serves every engine.
//!
//! ```text
//! network -> start -> balancing -> blocked pseudoflow -> sides
//!                                                    \-> cancelling -> flows
//! ```

mod cancel;
mod components;
mod dense;
mod flows;
mod given;
mod limit;
mod link_cut;
mod long_cycles;
mod opening;
mod sides;
mod solver;
mod start;
mod surplus;
mod terms;
mod unwind;

pub(crate) use components::{Component, Components};
pub(crate) use dense::{Listing, Sampled};
pub(crate) use flows::{FlowReader, Load};
pub(crate) use given::{Fit, GivenFlow, Origin};
pub(crate) use sides::{Side, sides, sides_from_forests};
pub(crate) use solver::{Blocked, Solver};
pub use start::Start;
pub(crate) use terms::{Potentials, Terms};
pub(crate) use unwind::{Unwinder, cancel_cycles};
