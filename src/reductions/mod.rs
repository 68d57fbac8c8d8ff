//! Problems that reduce to a minimum cut. Each describes a network to the solver, and reads
//! the answer back in the user's ids.

mod bounded_flow;
mod bounds;
mod closure;
mod condensed;
mod node_capacities;

pub use bounds::{feasible_flow, max_flow_with_bounds};
pub use closure::{Closure, max_closure};
pub(crate) use condensed::Condensed;
pub(crate) use node_capacities::node_cut;
pub use node_capacities::{max_flow_through_nodes, min_node_cut};
