//! Reads and writes the DIMACS maximum flow and minimum-cost flow formats, and reads its assignment
//! format.
//!
//! ```text
//! c any line that starts with c is a comment
//! p max NODES ARCS
//! n ID s
//! n ID t
//! a TAIL HEAD CAPACITY
//! ```
//!
//! ```text
//! p min NODES ARCS
//! n ID SUPPLY
//! a TAIL HEAD LOW CAPACITY COST
//! ```
//!
//! In the second, a demand is a negative supply, and a node without a line has neither. A
//! capacity that is both negative and below its lower bound, as in `a 1 2 0 -1 5`, is unlimited, as
//! it is in LEMON's files. It is read as the type's `MAX`: solve with
//! [`Options::max_is_unlimited`](crate::Options::max_is_unlimited).
//!
//! ```text
//! p asn NODES ARCS
//! n ID
//! a TAIL HEAD COST
//! ```
//!
//! The third is read as a minimum-cost problem. Each node with an `n` line supplies one unit, each
//! other node demands one, and an arc carries at most one from the first side to the second. If the
//! sides are unequal, every node of the smaller side must get a partner. The graph then has one more
//! node, with a free arc to or from each node of the larger side, after the file's own nodes and arcs.
//! The arcs of that node that carry flow show which nodes are left out.
//!
//! Ids count from 1 in a file and from 0 in the graph, and the graph's edges are in file order.
//!
//! The reader takes files as people save them: any line ending, UTF-8, UTF-16 or UTF-32 with or
//! without a byte-order mark, any code page in comments, tabs and padding, blank lines, either
//! letter case, a title above the problem line, a `c` comment after a record, `n` lines anywhere, a
//! final Ctrl-Z, and whole numbers spelled `5.0` or `1e3`. Whatever could change the answer is a
//! [`ReadError`] with its line.
//!
//! # Examples
//!
//! ```
//! use petflow::dimacs;
//!
//! let text = "p max 3 2\nn 1 s\nn 3 t\na 1 2 5\na 2 3 3\n";
//! let problem = dimacs::read::<u32>(text.as_bytes(), dimacs::Limits::new())?;
//! let (graph, source, sink) = (problem.graph(), problem.source(), problem.sink());
//!
//! let mut copy = Vec::new();
//! dimacs::write_problem(graph, source, sink, |edge| *edge.weight(), &mut copy)?;
//! assert_eq!(copy, text.as_bytes());
//!
//! let flow = petflow::max_flow(graph, source, sink, |edge| *edge.weight())?;
//! let mut solution = Vec::new();
//! dimacs::write_solution(&flow, &mut solution)?;
//! assert_eq!(solution, b"s 3\nf 1 2 3\nf 2 3 3\n");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod assignment;
mod cost_arc;
mod edits;
mod error;
mod fields;
mod limits;
mod lines;
mod max_flow;
mod min_cost;
mod number;
mod records;
mod write;

pub use cost_arc::CostArc;
pub use edits::{Edit, read_edits};
pub use error::{Cause, ReadError};
pub use limits::Limits;
pub use max_flow::{Problem, read};
pub use min_cost::{AnyProblem, read_any, read_min_cost};
pub use write::{write_min_cost_problem, write_min_cost_solution, write_problem, write_solution};
