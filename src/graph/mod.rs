//! The thin layer over petgraph's traits. Everything above it sees dense numbers.

mod aliases;
mod arc_list;
mod counting_sort;
mod editable;
mod ids;
mod listing;
mod memory;
mod own_digraph;
mod sets;
mod table;
mod turned_ids;
mod view;

pub(crate) use arc_list::ArcList;
pub(crate) use counting_sort::{Counts, Places};
pub use editable::{EdgeView, EditableGraph};
pub(crate) use ids::{Edge, Ends, MAX_EDGES, MAX_NODES, Node, NodeMap, check_size};
pub(crate) use memory::{grow, untouched};
pub(crate) use own_digraph::{Visited, implement_digraph};
pub(crate) use sets::Sets;
pub(crate) use table::{EdgeTable, NodeTable};
pub(crate) use view::{FlowGraph, IndexedGraph, View};
