//! Which engine finds a cheapest flow: `plan` chooses, `run` runs the plan, and `tuning` has every
//! number that was found by measuring.

mod plan;
mod run;
pub(crate) mod tuning;

pub(crate) use run::AnyInstance;
