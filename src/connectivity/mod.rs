//! Connectivity of whole graphs, by very many flows that each look at a small part.

mod blocks;
mod chains;
mod cut_tree;
mod local;
mod node_cut;
mod part;
mod sweep;
mod weighted;

pub(crate) use cut_tree::cut_tree;
pub(crate) use node_cut::{NodeCut, weakest_nodes};
pub(crate) use sweep::{Weakest, weakest_edges};
pub(crate) use weighted::{Weighted, Weights};
