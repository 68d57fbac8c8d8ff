//! Reads both extreme minimum cuts off a blocked pseudoflow. No cancelling is needed for them.

use crate::engine::Forests;
use crate::graph::{Node, NodeMap};
use crate::network::{AnyNetwork, ArcId, Entry, Network, OpenArcs, Queue, with_network};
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
    fn spreads_over(self, arc: ArcId, open: &OpenArcs) -> bool {
        let along = if self == Self::Sink { arc.reverse() } else { arc };
        (self != Self::Either) & open.contains(along)
    }
}

/// The side of every node. `forests`, if they did the balancing, already hold much of the answer.
pub(crate) fn sides(network: &AnyNetwork, forests: Option<&Forests>) -> NodeMap<Side> {
    with_network!(network, network => spread(network, forests))
}

fn spread<W: Word>(network: &Network<W>, forests: Option<&Forests>) -> NodeMap<Side> {
    let open_arcs = network.residuals.open();
    let mut sides: NodeMap<Side> = match forests {
        Some(forests) => forests.levels()[..network.node_count()]
            .iter()
            .map(|&level| Side::of_sign(level, 0))
            .collect(),
        None => {
            network.imbalance.iter().map(|&imbalance| Side::of_sign(imbalance, W::ZERO)).collect()
        }
    };

    // Each open node looks for a neighbour that decides it. That reads memory in order and stops at
    // the first hit, so it is repeated, down and up in turn, for as long as it decides many.
    let mut open = sides.iter().filter(|&&side| side == Side::Either).count();
    if open == 0 {
        return sides;
    }
    let mut decided = Queue::new(open);
    for round in 0.. {
        decided.clear();
        let nodes = sides.nodes();
        let look = |node: Node| {
            let deciding =
                |entry: &&Entry| sides[entry.head].spreads_over(entry.arc.reverse(), open_arcs);
            if sides[node] == Side::Either {
                if let Some(entry) = network.index.arcs(node).iter().find(deciding) {
                    sides[node] = sides[entry.head];
                    decided.push_if(node, true);
                }
            }
        };
        if round % 2 == 0 {
            nodes.rev().for_each(look)
        } else {
            nodes.for_each(look)
        }
        open -= decided.len();
        if open == 0 || decided.len() <= open / 2 {
            break;
        }
    }

    // What is still open has seen every decided node but those of the last round.
    let most = decided.len() + open;
    decided.search(&network.index, most, |tail, Entry { head, arc }| {
        let (side, old) = (sides[tail], sides[head]);
        let found = (old == Side::Either) & side.spreads_over(arc, open_arcs);
        sides[head] = [old, side][usize::from(found)];
        found
    });
    sides
}
