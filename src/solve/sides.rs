//! Reads both extreme minimum cuts off a blocked pseudoflow. No cancelling is needed for them.

use crate::engine::{Findings, Forests};
use crate::graph::NodeMap;
use crate::network::{AnyNetwork, Side, with_network};

/// The side of every node but the super terminals.
pub(crate) fn sides(network: &AnyNetwork, findings: Findings) -> NodeMap<Side> {
    let known = match findings {
        Findings::Forests(forests) => return sides_from_forests(network, &forests),
        Findings::AllSides(sides) => return without_supers(network, sides),
        Findings::SomeSides(sides) => sides,
        Findings::Nothing => with_network!(network, |network| network.sides_of_imbalances()),
    };
    complete(network, known)
}

pub(crate) fn sides_from_forests(network: &AnyNetwork, forests: &Forests) -> NodeMap<Side> {
    let Some(levels) = forests.levels() else { return sides(network, Findings::Nothing) };
    complete(network, levels.map(|level| Side::of_sign(level, 0)).collect())
}

fn complete(network: &AnyNetwork, known: NodeMap<Side>) -> NodeMap<Side> {
    without_supers(network, with_network!(network, |network| network.spread(known)))
}

fn without_supers(network: &AnyNetwork, mut sides: NodeMap<Side>) -> NodeMap<Side> {
    let count =
        with_network!(network, |network| network.supers.as_ref().map(|supers| supers.node_count()));
    sides.truncate(count.unwrap_or(usize::MAX));
    sides
}
