//! The two main entry points, and what every call takes.

mod cost_algorithm;
mod cost_options;
mod max_flow;
mod min_cut;
mod options;
mod terminals;
mod unlimited;
mod whole_graph;

pub use cost_algorithm::CostAlgorithm;
pub(crate) use cost_options::CostOptions;
pub use max_flow::{max_flow, max_flow_with};
pub use min_cut::{min_cut, min_cut_with};
pub use options::Options;
pub(crate) use terminals::Identity;
pub use terminals::Terminals;
pub(crate) use unlimited::Unlimited;
