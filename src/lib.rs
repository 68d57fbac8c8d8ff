//! Maximum flows, minimum cuts and minimum-cost flows, directly on the graphs of [petgraph] 0.8.
//!
//! ```
//! use petgraph::Graph;
//!
//! let mut pipes = Graph::<&str, u32>::new();
//! let [well, pump, town] = ["well", "pump", "town"].map(|name| pipes.add_node(name));
//! pipes.add_edge(well, pump, 5);
//! let narrow = pipes.add_edge(pump, town, 3);
//!
//! let flow = petflow::max_flow(&pipes, well, town, |pipe| *pipe.weight())?;
//! assert_eq!(flow.value(), 3);
//! assert_eq!(flow.cut().edges(), [narrow]);
//! # Ok::<(), petflow::Error>(())
//! ```
//!
//! The graph may be any of petgraph's types or views, directed or not, and is never copied or
//! changed. Capacities are [any primitive integer](Capacity), and answers are exact. Results use your
//! own ids, and do not borrow the graph. In complexities, `n` counts nodes and `m` edges.
//!
//! | Task | Functions |
//! |---|---|
//! | Maximum flow, minimum cut | [`max_flow`], [`min_cut`] |
//! | The same with [`Terminals`] and [`Options`] | [`max_flow_with`], [`min_cut_with`] |
//! | Solving again after an edit | [`incremental`] |
//! | Many pairs on one graph, from many threads | [`queries`] |
//! | Node capacities | [`max_flow_through_nodes`], [`min_node_cut`] |
//! | Supplies, demands, lower bounds | [`feasible_flow`], [`max_flow_with_bounds`] |
//! | Cheapest flows, assignment, transport | [`min_cost_flow`], [`min_cost_max_flow`] |
//! | The same on floats | [`min_cost_flow_float`], [`min_cost_max_flow_float`] |
//! | Costs that rise with the amount; only as much as pays | [`min_cost_flow_convex`], [`Options::any_amount`] |
//! | Project selection | [`max_closure`] |
//! | Cuts of a whole graph | [`global_min_cut`], [`node_connectivity`], [`gomory_hu_tree`] |
//! | Every minimum cut | [`all_min_cuts`], [`Flow::residual_graph`] |
//! | Cuts that move with a parameter | [`parametric_cuts`], [`parametric_closures`], [`densest_subgraph`] |
//! | Paths and cycles | [`Flow::paths`], [`Flow::remove_cycles`] |
//! | Float capacities | [`Scale`] |
//! | Checking a flow | [`verify`], [`verify_min_cost_flow`], [`verify_min_cost_max_flow`], [`inspect`] |
//! | Files, pictures, test networks | [`dimacs`], [`to_dot`], [`random_networks`] |
//!
//! The [guide] goes from a question to the call, and has a table for those who come from another library.
//!
//! # Words in this reference
//!
//! An edge's *residual* is how much more it could carry. A *pseudoflow* respects the capacities, but may
//! bring a node more than it takes away (an *excess*) or less (a *deficit*). The solvers begin with one,
//! the *start*, and send excess to deficits until no more can get through, which gives the minimum cuts.
//! To get a flow, the *cancelling stage* then returns what is left to the source and the sink.

#![forbid(unsafe_code)]

mod all_cuts;
mod api;
mod check;
mod connectivity;
mod cost;
pub mod dimacs;
mod dot;
mod engine;
mod error;
mod generate;
mod graph;
pub mod incremental;
mod local;
mod network;
mod number;
mod parametric;
pub mod queries;
mod reductions;
mod results;
mod solve;

pub use all_cuts::{AllMinCuts, InCuts, SingleCut, all_min_cuts};
pub use api::{CostAlgorithm, Options, Terminals, max_flow, max_flow_with, min_cut, min_cut_with};
pub use check::{Inspection, inspect, verify, verify_min_cost_flow, verify_min_cost_max_flow};
pub use connectivity::{
    GomoryHuTree, NodeConnectivity, global_min_cut, gomory_hu_tree, node_connectivity,
};
pub use cost::{
    MinCost, min_cost_flow, min_cost_flow_convex, min_cost_flow_float, min_cost_max_flow,
    min_cost_max_flow_float,
};
pub use dot::to_dot;
pub use engine::{Algorithm, Progress, Stats};
pub use error::{EdgeLocation, Error};
pub use generate::random_networks;
pub use number::{Capacity, Fraction, Real, Scale};
pub use parametric::{
    DensestSubgraph, Linear, Parametric, Switch, densest_subgraph, parametric_closures,
    parametric_cuts,
};
/// The version of petgraph that this library works with.
pub use petgraph;
pub use reductions::{
    Closure, feasible_flow, max_closure, max_flow_through_nodes, max_flow_with_bounds, min_node_cut,
};
pub use results::{
    Amount, Cut, EdgeFlow, Flow, FlowPath, Infeasible, MaxFlow, MinCut, NodeSet, NodeSetIter,
    ResidualEdge, ResidualGraph,
};
pub use solve::Start;

#[cfg(any(doc, doctest))]
mod pages;
#[cfg(any(doc, doctest))]
pub use pages::guide;

#[cfg(petflow_switches)]
#[doc(hidden)]
pub use engine::auto::tuning::switches;
