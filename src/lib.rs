//! petflow

mod api;
mod check;
pub mod dimacs;
mod dot;
mod engine;
mod error;
mod generate;
mod graph;
pub mod incremental;
mod network;
mod number;
mod problems;
mod stages;

pub use api::{
    Amount, Cut, EdgeFlow, Flow, FlowPath, MaxFlow, MinCut, NodeSet, Options, Terminals, max_flow,
    max_flow_with, min_cut, min_cut_with,
};
pub use check::{Inspection, inspect, verify};
pub use dot::to_dot;
pub use engine::{Algorithm, Progress, Stats};
pub use error::{EdgeLocation, Error};
pub use generate::random_networks;
pub use number::Capacity;
pub use problems::{
    Closure, GomoryHuTree, Infeasible, feasible_flow, global_min_cut, gomory_hu_tree, max_closure,
    max_flow_through_nodes, max_flow_with_bounds, min_node_cut,
};
pub use stages::Start;
