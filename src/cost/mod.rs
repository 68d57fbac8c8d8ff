//! Minimum-cost flow.
//!
//! ```text
//! calls -> reading -> driver -> narrowing -> engine
//! ```
//!
//! `reading` shows the user's graph as the edges of a `problem`. The `driver` finds where to start, and
//! `narrowing` the narrowest word that holds that. The answer goes back the same way.

mod calls;
mod driver;
mod engine;
mod narrowing;
mod problem;
mod reading;
mod result;

pub use calls::{min_cost_flow, min_cost_max_flow};
pub use result::MinCost;
