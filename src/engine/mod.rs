//! The engines. Each takes any pseudoflow to a blocked one, and leaves a pseudoflow if interrupted.

mod algorithm;
pub(crate) mod auto;
mod buckets;
mod contract;
mod findings;
mod forests;
mod labels;
mod monitor;
mod paper;
mod pulses;
mod rounds;
mod stats;
#[cfg(test)]
mod tests;
mod trees;

use crate::network::Network;
use crate::number::Word;
use auto::{first_to_move, run_trees};
use paper::{arcs, paths, scaling, shortest_paths};
use rounds::balance_in_rounds;

pub use algorithm::Algorithm;
pub(crate) use auto::{Diffused, Drafted, Plan, Stage, diffuse, plan, run};
pub(crate) use contract::is_checked;
pub(crate) use findings::Findings;
pub(crate) use forests::Forests;
pub use monitor::Progress;
pub(crate) use monitor::{Callback, Interrupt, Monitor};
pub(crate) use stats::Method;
pub use stats::Stats;

/// Runs the balancing stage by any algorithm.
pub(crate) fn balance_by<W: Word>(
    network: &mut Network<W>,
    algorithm: Algorithm,
    monitor: &mut Monitor<'_>,
) -> Result<Findings, Interrupt> {
    if !W::IS_MACHINE {
        return balance_in_rounds(network, monitor, &|rounded, monitor| {
            balance_by(rounded, algorithm, monitor)
        });
    }
    if !algorithm.is_tuned() {
        monitor.enter(if algorithm.is_arc_based() { Method::Arcs } else { Method::Paths });
    }
    match algorithm {
        Algorithm::Auto => return run(network, None, monitor),
        Algorithm::Forests => {
            monitor.enter(Method::Forests);
            let mut forests = Forests::plant(network);
            forests.balance(network, monitor)?;
            return Ok(forests.into());
        }
        Algorithm::Trees => return run_trees(network, first_to_move(network), false, monitor),
        Algorithm::Paths => paths::balance(network, W::ONE, monitor),
        Algorithm::PathsScaling => scaling::balance(network, paths::balance, monitor),
        Algorithm::PathsShortest => shortest_paths::balance(network, W::ONE, monitor),
        Algorithm::PathsShortestScaling => {
            scaling::balance(network, shortest_paths::balance, monitor)
        }
        Algorithm::ArcsFifo => arcs::balance_fifo(network, monitor),
        Algorithm::ArcsHighest => arcs::balance_highest(network, monitor),
        Algorithm::ArcsScaling => arcs::balance_scaling(network, monitor),
    }?;
    Ok(Findings::Nothing)
}
