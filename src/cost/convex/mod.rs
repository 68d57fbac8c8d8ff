//! Convex costs, by a few linear problems: `pieces` models each edge near its amount, and `rounds` solves the
//! model and makes a finer one.

mod call;
mod engines;
mod pieces;
mod rounds;

pub use call::min_cost_flow_convex;
