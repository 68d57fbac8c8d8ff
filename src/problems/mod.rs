//! Problems that reduce to a minimum cut. Each describes a network to the core, without a copy of
//! the graph, and reads the answer back in the user's ids.

mod all_cuts;
mod bounded;
mod bounds;
mod cheapest;
mod closure;
mod costed;
mod densest;
mod global_cut;
mod gomory_hu;
mod min_cost;
mod node_connectivity;
mod nodes;
mod parametric;
mod prepared;
mod priced_graph;

pub use all_cuts::all_min_cuts;
pub use bounds::{feasible_flow, max_flow_with_bounds};
pub use closure::{Closure, max_closure};
pub use densest::{DensestSubgraph, densest_subgraph};
pub use global_cut::global_min_cut;
pub use gomory_hu::gomory_hu_tree;
pub use min_cost::{min_cost_flow, min_cost_max_flow};
pub use node_connectivity::{NodeConnectivity, node_connectivity};
pub use nodes::{max_flow_through_nodes, min_node_cut};
pub use parametric::{Linear, parametric_closures, parametric_cuts};
