//! What is written once and serves every engine.
//!
//! ```text
//! network -> start -> balancing -> blocked pseudoflow -> sides
//!                                                    \-> cancelling -> flows
//! ```

mod build;
mod cancel;
mod chosen;
mod dense;
mod flows;
mod given;
mod limit;
mod loads;
mod parts;
mod scarce;
mod sides;
mod solved;
mod solver;
mod sparse_loads;
mod start;
mod terms;

pub(crate) use cancel::cancel_cycles;
pub(crate) use chosen::Chosen;
pub(crate) use dense::{Listing, Sampled};
pub(crate) use flows::Netting;
pub(crate) use given::{Fit, GivenFlow, Origin};
pub(crate) use loads::{Load, Loads};
pub(crate) use parts::{Extreme, Extremes, Outcome, Part, Parts};
pub(crate) use sides::{sides, sides_from_forests};
pub(crate) use solved::{Flows, Solved};
pub(crate) use solver::{Blocked, Procedure, Solver, Usual, Wanted};
pub(crate) use sparse_loads::SparseLoads;
pub use start::Start;
pub(crate) use terms::{Potentials, Terms};
