//! [`Algorithm::Auto`](crate::Algorithm::Auto): what runs on a network, and why.
//!
//! | File | Job |
//! |---|---|
//! | `measure` | What is asked of a network |
//! | `plan` | Turns the answers into a plan. Start here |
//! | `run`, `trees_turn` | Run the plan |
//! | `tuning` | Every number that was found by measuring, and the switch of each heuristic |
//! | `greedy`, `diffusion`, `wave` | The openings, which do cheaply what an engine would do dearly |
//!
//! No choice here can change an answer, since every step leaves a pseudoflow, from which any engine
//! can go on. [`Stats`](crate::Stats) shows what ran.

mod diffusion;
mod greedy;
mod measure;
mod moving;
mod plan;
mod run;
mod spill;
mod trees_turn;
pub(crate) mod tuning;
pub(super) mod wave;

pub(crate) use diffusion::{Diffused, diffuse};
pub(crate) use measure::Drafted;
pub(super) use moving::run_trees;
pub(crate) use plan::{Plan, Stage, first_to_move, plan};
pub(crate) use run::run;
