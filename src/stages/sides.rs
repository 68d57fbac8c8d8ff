//! Reads both extreme minimum cuts off a blocked pseudoflow. No cancelling is needed for them.

use crate::engine::{Findings, Forests};
use crate::graph::{Node, NodeMap};
use crate::network::{AnyNetwork, ArcId, Entry, Network, OpenArcs, Queue, with_network};
use crate::number::Word;

/// For this many undecided nodes, sweeps alone cost less than making a queue.
const FEW: usize = 8;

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

/// The side of every node.
pub(crate) fn sides(network: &AnyNetwork, findings: &Findings) -> NodeMap<Side> {
    let (known, side) = match findings {
        Findings::Forests(forests) => return sides_from_forests(network, forests),
        Findings::SourceSide(nodes) => (Some(nodes), Side::Source),
        Findings::SinkSide(nodes) => (Some(nodes), Side::Sink),
        Findings::Nothing => (None, Side::Either),
    };
    with_network!(network, |network| {
        let mut sides: NodeMap<Side> = network
            .imbalance
            .iter()
            .map(|&imbalance| Side::of_sign(imbalance, Word::ZERO))
            .collect();
        known.iter().flat_map(|nodes| nodes.ones()).for_each(|node| sides[Node::new(node)] = side);
        spread(network, sides)
    })
}

pub(crate) fn sides_from_forests(network: &AnyNetwork, forests: &Forests) -> NodeMap<Side> {
    let sides = forests.levels().iter().map(|&level| Side::of_sign(level, 0)).collect();
    with_network!(network, |network| spread(network, sides))
}

/// Completes `sides`, in which at least the nodes with an imbalance are decided.
fn spread<W: Word>(network: &Network<W>, mut sides: NodeMap<Side>) -> NodeMap<Side> {
    let open_arcs = network.residuals.open();
    let mut open = sides.iter().filter(|&&side| side == Side::Either).count();
    if open <= FEW {
        while open > 0 && sweep(network, &mut sides, true, |_| open -= 1) {}
        return sides;
    }
    // A sweep reads memory in order, so it is repeated, down and up in turn, while it decides many.
    let mut decided = Queue::new(open);
    for downwards in [true, false].into_iter().cycle() {
        decided.clear();
        sweep(network, &mut sides, downwards, |node| decided.push_if(node, true));
        open -= decided.len();
        if open == 0 || decided.len() <= open / 2 {
            break;
        }
    }

    // What is still open has seen every decided node but those of the last sweep.
    let most = decided.len() + open;
    decided.search(&network.index, most, |tail, Entry { head, arc }| {
        let (side, old) = (sides[tail], sides[head]);
        let found = (old == Side::Either) & side.spreads_over(arc, open_arcs);
        sides[head] = [old, side][usize::from(found)];
        found
    });
    sides
}

/// Lets each undecided node look for a neighbour that decides it. Returns whether any found one.
#[inline]
fn sweep<W: Word>(
    network: &Network<W>,
    sides: &mut NodeMap<Side>,
    downwards: bool,
    mut report: impl FnMut(Node),
) -> bool {
    let (nodes, open_arcs, mut any) = (sides.nodes(), network.residuals.open(), false);
    let look = |node: Node| {
        let deciding = |entry: &&Entry| {
            sides[entry.head] != Side::Either
                && sides[entry.head].spreads_over(entry.arc.reverse(), open_arcs)
        };
        if sides[node] == Side::Either {
            if let Some(entry) = network.index.arcs(node).iter().find(deciding) {
                (sides[node], any) = (sides[entry.head], true);
                report(node);
            }
        }
    };
    if downwards {
        nodes.rev().for_each(look)
    } else {
        nodes.for_each(look)
    }
    any
}
