//! Reads both extreme minimum cuts off a blocked pseudoflow. No cancelling is needed for them.

use crate::engine::Forests;
use crate::graph::{Node, NodeMap};
use crate::network::{AnyNetwork, ArcId, Entry, Network, with_network};
use crate::number::Word;

/// Where the minimum cuts put a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Side {
    /// All put it with the source: an excess reaches it.
    Source,
    /// Only the largest source side holds it.
    Either,
    /// All put it with the sink: it reaches a deficit.
    Sink,
}

impl Side {
    #[inline]
    fn of_sign<T: Ord>(value: T, zero: T) -> Self {
        if value > zero {
            Self::Source
        } else if value < zero {
            Self::Sink
        } else {
            Self::Either
        }
    }

    /// Whether a node on this side passes it on over `arc`, which leaves that node.
    #[inline]
    fn spreads_over<W: Word>(self, arc: ArcId, network: &Network<W>) -> bool {
        match self {
            Self::Source => network.residuals[arc] > W::ZERO,
            Self::Sink => network.residuals[arc.reverse()] > W::ZERO,
            Self::Either => false,
        }
    }
}

/// The side of every node. `forests`, if they did the balancing, already hold much of the answer.
pub(crate) fn sides(network: &AnyNetwork, forests: Option<&Forests>) -> NodeMap<Side> {
    with_network!(network, network => spread(network, forests))
}

fn spread<W: Word>(network: &Network<W>, forests: Option<&Forests>) -> NodeMap<Side> {
    let mut sides: NodeMap<Side> = match forests {
        Some(forests) => {
            forests.levels()[..network.node_count()].iter().map(|&level| Side::of_sign(level, 0)).collect()
        }
        None => network.imbalance.iter().map(|&imbalance| Side::of_sign(imbalance, W::ZERO)).collect(),
    };

    // Each open node looks for a neighbour that decides it. That reads memory in order and stops at
    // the first hit, so it is repeated for as long as it decides most of them.
    let mut open: Vec<Node> = sides.nodes().filter(|&node| sides[node] == Side::Either).collect();
    let mut decided = Vec::new();
    while !open.is_empty() && (decided.is_empty() || decided.len() > open.len()) {
        decided.clear();
        open.retain(|&node| {
            let deciding = |entry: &&Entry| sides[entry.head].spreads_over(entry.arc.reverse(), network);
            let Some(entry) = network.index.arcs(node).iter().find(deciding) else { return true };
            sides[node] = sides[entry.head];
            decided.push(node);
            false
        });
        if decided.is_empty() {
            return sides;
        }
    }

    // What is still open has seen every decided node but those of the last round.
    let (mut still_open, mut done) = (open.len(), 0);
    while let Some(&node) = decided.get(done).filter(|_| still_open > 0) {
        done += 1;
        let side = sides[node];
        for &Entry { head, arc } in network.index.arcs(node) {
            if sides[head] == Side::Either && side.spreads_over(arc, network) {
                sides[head] = side;
                decided.push(head);
                still_open -= 1;
            }
        }
    }
    sides
}
