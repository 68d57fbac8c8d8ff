//! Re-solves after an edit, in time that follows the edit.
//!
//! [`solve`] leaves a [`State`]. Edit your graph as you like, then tell [`update`] which ids you
//! touched, or let [`sync`] find the differences in one pass. Either returns the new value, and the
//! state gives the cuts and the flow when asked. The [guide](crate::guide::resolving) has more.
//!
//! # Examples
//!
//! ```
//! use petflow::incremental::{self, Change};
//! use petflow::{Options, Terminals};
//! use petgraph::Graph;
//!
//! // s --5--> a --3--> t
//! let mut graph = Graph::<(), u32>::new();
//! let [s, a, t] = [(); 3].map(|()| graph.add_node(()));
//! let (sa, at) = (graph.add_edge(s, a, 5), graph.add_edge(a, t, 3));
//! let terminals = Terminals::pair(s, t);
//! let mut state = incremental::solve(&graph, &terminals, |edge| *edge.weight(), Options::new())?;
//! assert_eq!(state.value(), 3);
//!
//! graph[at] = 9;
//! let changes = [Change::Capacity(at)];
//! assert_eq!(incremental::update(&graph, &terminals, |edge| *edge.weight(), &mut state, changes)?, 5);
//! assert_eq!(state.min_cut(&graph)?.edges(), [sa]);
//! # Ok::<(), petflow::Error>(())
//! ```

mod change;
mod layout;
mod repair;
mod resolve;
mod state;
mod tracked;

pub use change::Change;
pub use resolve::{solve, sync, update};
pub use state::State;

pub use crate::graph::{EdgeView, EditableGraph};
