//! petflow

mod api;
mod check;
pub mod dimacs;
mod engine;
mod error;
mod graph;
mod network;
mod number;
mod stages;

pub use api::{
    Amount, Cut, EdgeFlow, Flow, FlowPath, MaxFlow, MinCut, NodeSet, Options, Terminals, max_flow,
    max_flow_with, min_cut, min_cut_with,
};
pub use check::{Inspection, inspect, verify};
pub use engine::{Algorithm, Progress, Stats};
pub use error::{EdgeLocation, Error};
pub use number::Capacity;
pub use stages::Start;
