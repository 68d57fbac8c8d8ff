//! Minimum-cost flow.
//!
//! ```text
//! calls -> sifting -> attempts -> reading -> driver -> narrowing -> engine
//! ```
//!
//! `reading` shows the user's graph as the edges of a `problem`, or only the `picks` that `sifting` makes of a
//! dense one. The `driver` finds where to start, and `narrowing` the narrowest word that holds that. The answer goes
//! back the same way. `float` brings its numbers to that path, and `convex` brings it linear models.

mod attempts;
mod calls;
mod convex;
mod driver;
mod engine;
mod float;
mod narrowing;
mod picks;
mod problem;
mod reading;
mod result;
mod sifting;
mod supplies;
mod terminals;
mod tight_cut;

pub use calls::{min_cost_flow, min_cost_max_flow};
pub use convex::min_cost_flow_convex;
pub use float::{min_cost_flow_float, min_cost_max_flow_float};
pub use result::MinCost;
