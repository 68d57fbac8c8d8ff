//! The flow cancelling stage: returns each excess to the source, and each deficit to the sink.
//!
//! A node can keep an excess up to its own supply, since its folded source arcs then simply carry
//! less. Only the *surplus* beyond that has to move. The same goes for deficits and demands.

mod link_cut;
mod long_cycles;
mod surplus;
mod unwind;

use crate::Algorithm;
use crate::engine::{Interrupt, Monitor, balance_by};
use crate::graph::NodeMap;
use crate::network::{Kind, Network};
use crate::number::Word;
use surplus::return_surplus;

pub(crate) use unwind::cancel_cycles;

/// Turns a blocked pseudoflow into a maximum flow, in the tuned engines' way.
pub(crate) fn cancel_by_sweeps<W: Word>(
    network: &mut Network<W>,
    monitor: &mut Monitor<'_>,
) -> Result<(), Interrupt> {
    return_surplus(Kind::Excess, network, monitor)?;
    return_surplus(Kind::Deficit, network, monitor)
}

/// The same by one of the paper's algorithms, none of which moves a deficit.
pub(crate) fn cancel_by_balancing<W: Word>(
    network: &mut Network<W>,
    algorithm: Algorithm,
    monitor: &mut Monitor<'_>,
) -> Result<(), Interrupt> {
    for _ in 0..2 {
        return_excess(network, algorithm, monitor)?;
        network.mirror();
    }
    Ok(())
}

/// The paper's way. With the deficits hidden and the source made one, returning the excess is
/// another balancing problem, for the same engine. The mirror image returns the deficits.
fn return_excess<W: Word>(
    network: &mut Network<W>,
    algorithm: Algorithm,
    monitor: &mut Monitor<'_>,
) -> Result<(), Interrupt> {
    let set_aside: NodeMap<W> = (network.imbalance.iter().zip(network.terminal.iter()))
        .map(|(&imbalance, arcs)| match arcs.gain() {
            gain if gain > W::ZERO => gain,
            _ => imbalance.min(W::ZERO),
        })
        .collect();
    set_aside.nodes().for_each(|node| network.imbalance[node] -= set_aside[node]);
    if network.total_excess() > W::ZERO {
        balance_by(network, algorithm, monitor)?;
    }
    set_aside.nodes().for_each(|node| network.imbalance[node] += set_aside[node]);
    Ok(())
}
