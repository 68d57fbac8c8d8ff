//! The engines. Each takes any pseudoflow to a blocked one, and leaves a pseudoflow if interrupted.

mod algorithm;
mod arcs;
mod auto;
mod buckets;
mod census;
mod forests;
mod greedy;
mod labels;
mod monitor;
mod paths;
mod scaling;
mod shortest_paths;
#[cfg(test)]
mod tests;
mod trees;

pub use algorithm::Algorithm;
pub(crate) use forests::Forests;
pub(crate) use monitor::{Callback, Interrupt, Monitor};
pub use monitor::{Progress, Stats};

use crate::network::Network;
use crate::number::Word;

/// Runs the balancing stage. Returns the search forests, if they are what finished it.
pub(crate) fn balance<W: Word>(
    network: &mut Network<W>,
    algorithm: Algorithm,
    monitor: &mut Monitor<'_>,
) -> Result<Option<Forests>, Interrupt> {
    match algorithm {
        Algorithm::Auto => return auto::balance(network, monitor),
        Algorithm::Forests => {
            let mut forests = Forests::plant(network);
            forests.balance(network, monitor)?;
            return Ok(Some(forests));
        }
        Algorithm::Trees => trees::balance(network, monitor),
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
    Ok(None)
}
