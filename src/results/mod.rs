//! What the calls return. Results speak in the user's ids, and do not borrow the graph.

mod all_cuts;
mod cut_tree;
mod flow;
mod infeasible;
mod max_flow;
mod min_cost;
mod min_cut;
mod node_set;
mod parametric;
mod partition;
mod paths;
mod residual;

pub use all_cuts::{AllMinCuts, InCuts, SingleCut};
pub use cut_tree::GomoryHuTree;
pub use flow::{Amount, EdgeFlow, Flow};
pub use infeasible::Infeasible;
pub(crate) use infeasible::Stuck;
pub use max_flow::MaxFlow;
pub use min_cost::MinCost;
pub use min_cut::{Cut, MinCut};
pub use node_set::{NodeSet, NodeSetIter};
pub use parametric::{Parametric, Switch};
pub(crate) use partition::{Extreme, Extremes, Outcome, Part, Partition, Parts};
pub use paths::FlowPath;
pub use residual::{ResidualEdge, ResidualGraph};
