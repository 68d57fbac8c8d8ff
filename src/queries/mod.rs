//! Many questions about one graph, each in time that follows the part of the graph that it needs.
//!
//! [`prepare`] reads the graph once. Threads share the result, and each makes an [`Asker`] of its own. A
//! question is "how much can get from here to there?", or with a limit "can this much?". The
//! [guide](crate::guide#many-questions-about-one-graph) compares this with the other ways to ask again.
//!
//! # Examples
//!
//! ```
//! use petflow::{Options, Terminals, queries};
//! use petgraph::graphmap::UnGraphMap;
//!
//! // A square with a tail:  a - b - c - d - a,  d - e
//! let links = UnGraphMap::<_, ()>::from_edges([('a', 'b'), ('b', 'c'), ('c', 'd'), ('d', 'a'), ('d', 'e')]);
//! let mut asker = queries::prepare(&links, |_| 1)?.asker();
//! assert!(asker.ask(&Terminals::pair('a', 'c'), Options::new().limit(2))?.limit_reached());
//!
//! let reply = asker.ask(&Terminals::pair('a', 'e'), Options::new())?;
//! assert_eq!((reply.value(), reply.cut_edges(), reply.smaller_side()), (1, &[('d', 'e')][..], &['e'][..]));
//! # Ok::<(), petflow::Error>(())
//! ```

mod asker;
mod prepared;
mod question;
mod reply;

pub use asker::Asker;
pub use prepared::{PreparedGraph, prepare, prepare_through_nodes};
pub use reply::Reply;
