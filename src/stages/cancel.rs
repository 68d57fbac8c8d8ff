//! The flow cancelling stage: returns each excess to the source, and each deficit to the sink.
//!
//! A node can keep an excess up to its own supply, since its folded source arcs then simply carry
//! less. Only the surplus beyond that has to move. The same goes for deficits and demands.

use super::Unwinder;
use crate::engine::{self, Algorithm, Interrupt, Monitor};
use crate::graph::{Node, NodeMap};
use crate::network::Network;
use crate::number::Word;

/// Turns a blocked pseudoflow into a maximum flow.
pub(super) fn cancel<W: Word>(
    network: &mut Network<W>,
    algorithm: Algorithm,
    monitor: &mut Monitor<'_>,
) -> Result<(), Interrupt> {
    if algorithm.is_tuned() {
        unwind_surplus::<true, W>(network, monitor)?;
        unwind_surplus::<false, W>(network, monitor)
    } else {
        return_excess(network, algorithm, monitor)?;
        network.mirror();
        return_excess(network, algorithm, monitor)?;
        network.mirror();
        Ok(())
    }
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
        engine::balance(network, algorithm, monitor)?;
    }
    set_aside.nodes().for_each(|node| network.imbalance[node] += set_aside[node]);
    Ok(())
}

/// The tuned engines' way: take back the flow that brought each surplus, or that left each lack.
/// This needs no labels, and looks only at the edges that did.
fn unwind_surplus<const EXCESS: bool, W: Word>(
    network: &mut Network<W>,
    monitor: &mut Monitor<'_>,
) -> Result<(), Interrupt> {
    let signed = |amount: W| if EXCESS { amount } else { -amount };
    let surplus = |network: &Network<W>, node: Node| {
        let imbalance = signed(network.imbalance[node]);
        if imbalance <= W::ZERO {
            return W::ZERO;
        }
        imbalance - signed(network.terminal[node].gain()).positive_part()
    };
    let mut nodes = network.imbalance.nodes();
    let Some(first) = nodes.find(|&node| surplus(network, node) > W::ZERO) else { return Ok(()) };
    let mut unwinder = Unwinder::<EXCESS>::new(network.node_count());
    for node in std::iter::once(first).chain(nodes) {
        if surplus(network, node) > W::ZERO {
            unwinder.explore(network, node, monitor)?;
        }
    }
    for node in unwinder.into_order() {
        let (mut left, mut position) = (surplus(network, node), 0);
        while let Some(&entry) = network.index.arcs(node).get(position).filter(|_| left > W::ZERO) {
            let amount = left.min(Unwinder::<EXCESS>::flow_behind(network, entry.arc));
            if amount > W::ZERO {
                network.push(node, entry, signed(amount));
                monitor.stats.pushes += 1;
                left -= amount;
            }
            position += 1;
        }
        monitor.stats.arc_scans += position as u64;
    }
    Ok(())
}
