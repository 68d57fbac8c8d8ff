//! The two entry points, what they take and what they return.

mod cut;
mod decompose;
mod flow;
mod max_flow;
mod node_set;
mod options;
mod partition;
mod solve;
mod solved;
mod terminals;

pub use cut::{Cut, MinCut};
pub use decompose::FlowPath;
pub use flow::{Amount, EdgeFlow, Flow};
pub use max_flow::MaxFlow;
pub use node_set::NodeSet;
pub use options::Options;
pub(crate) use partition::{Extreme, Extremes, Outcome, Part, Partition, Parts};
pub use solve::{max_flow, max_flow_with, min_cut, min_cut_with};
pub(crate) use solved::{Solved, Stored};
pub use terminals::Terminals;
