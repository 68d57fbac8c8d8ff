//! Connectivity of whole graphs, by very many flows that each look at a small part.

mod adjacency;
mod cut_tree;
mod global_cut;
mod jumps;
mod node_cut;
mod sweep;

pub use cut_tree::{GomoryHuTree, gomory_hu_tree};
pub use global_cut::global_min_cut;
pub use node_cut::{NodeConnectivity, node_connectivity};
