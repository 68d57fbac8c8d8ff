//! Which engine finds a cheapest flow: `plan` chooses, and `run` runs the plan with the help of `presolve`, `opening`,
//! `turns`, `choosers`, `assigning` and `pace`. `tuning` has every number that was found by measuring.

mod assigning;
mod choosers;
mod opening;
mod pace;
mod plan;
mod presolve;
mod run;
#[cfg(test)]
mod tests;
pub(crate) mod tuning;
mod turns;

pub(crate) use run::AnyInstance;
