//! Minimum cuts that move with a parameter, and the densest subgraph, which is their first move.

mod calls;
mod densest;
mod divide;
mod piece;
mod pinned;
mod result;
mod split;

pub use calls::{Linear, parametric_closures, parametric_cuts};
pub use densest::{DensestSubgraph, densest_subgraph};
pub use result::{Parametric, Switch};
