//! What the calls return. Results speak in the user's ids, and do not borrow the graph.

mod flow;
mod infeasible;
mod max_flow;
mod min_cut;
mod node_set;
mod paths;
mod potentials;
mod residual;

pub use flow::{Amount, EdgeFlow, Flow};
pub use infeasible::Infeasible;
pub(crate) use infeasible::Stuck;
pub use max_flow::MaxFlow;
pub use min_cut::{Cut, MinCut};
pub(crate) use node_set::Partition;
pub use node_set::{NodeSet, NodeSetIter};
pub use paths::FlowPath;
pub use residual::{ResidualEdge, ResidualGraph};
