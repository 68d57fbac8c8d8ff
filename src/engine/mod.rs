//! The engines. Each takes any pseudoflow to a blocked one, and leaves a pseudoflow if interrupted.

mod algorithm;
mod auto;
mod buckets;
mod forests;
mod labels;
mod monitor;
mod paper;
#[cfg(test)]
mod tests;
mod trees;

use fixedbitset::FixedBitSet;

use crate::network::Network;
use crate::number::Word;
use auto::Census;
use paper::{arcs, paths, scaling, shortest_paths};

pub use algorithm::Algorithm;
pub(crate) use auto::{Diffusion, Turn, take_turns};
pub(crate) use forests::Forests;
pub(crate) use monitor::{Callback, Interrupt, Monitor};
pub use monitor::{Progress, Stats};

/// What an engine has learnt of the two sides of the cut, which spares searching for them again.
pub(crate) enum Findings {
    Nothing,
    /// All of one forest is on the source side, and all of the other on the sink side.
    Forests(Box<Forests>),
    /// Nodes that an excess reaches.
    SourceSide(FixedBitSet),
    /// Nodes that reach a deficit.
    SinkSide(FixedBitSet),
}

impl From<Forests> for Findings {
    fn from(forests: Forests) -> Self {
        Self::Forests(Box::new(forests))
    }
}

impl Findings {
    pub fn into_forests(self) -> Option<Forests> {
        if let Self::Forests(forests) = self { Some(*forests) } else { None }
    }
}

/// Runs the balancing stage.
pub(crate) fn balance<W: Word>(
    network: &mut Network<W>,
    algorithm: Algorithm,
    monitor: &mut Monitor<'_>,
) -> Result<Findings, Interrupt> {
    match algorithm {
        Algorithm::Auto => return auto::balance(network, monitor),
        Algorithm::Forests => {
            let mut forests = Forests::plant(network);
            forests.balance(network, monitor)?;
            return Ok(forests.into());
        }
        Algorithm::Trees => {
            return trees::balance(network, Census::of(network), false, monitor);
        }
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
