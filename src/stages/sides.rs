//! Reads both extreme minimum cuts off a blocked pseudoflow. No cancelling is needed for them.

use crate::engine::{Findings, Forests};
use crate::graph::{Node, NodeMap};
use crate::network::{AnyNetwork, ArcId, Entry, Index, Network, OpenArcs, Queue, with_network};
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
    let (index, open) = (&network.index, network.residuals.open());
    let mut undecided = sides.iter().filter(|&&side| side == Side::Either).count();
    if undecided <= FEW {
        while sweep(index, open, &mut sides, true, |_| ()) > 0 {}
        return sides;
    }
    // A sweep reads memory in order, so it is repeated, down and up in turn, while it decides many.
    // The first may have run against the grain, so less is asked of it.
    let mut decided = Queue::new(undecided);
    for turn in 0.. {
        decided.clear();
        undecided -= sweep(index, open, &mut sides, turn % 2 == 0, |node| decided.push(node));
        if undecided == 0 || decided.len() <= undecided / if turn == 0 { 8 } else { 2 } {
            break;
        }
    }

    // What is still undecided has seen every decided node but those of the last sweep.
    decided.search(index, decided.len() + undecided, |tail, Entry { head, arc }| {
        let (side, old) = (sides[tail], sides[head]);
        let found = (old == Side::Either) & side.spreads_over(arc, open);
        sides[head] = [old, side][usize::from(found)];
        found
    });
    sides
}

/// Lets each undecided node look for a neighbour that decides it. Returns how many found one.
#[inline(never)]
fn sweep(
    index: &Index,
    open: &OpenArcs,
    sides: &mut [Side],
    downwards: bool,
    mut report: impl FnMut(Node),
) -> usize {
    let mut count = 0;
    for step in 0..sides.len() {
        let node = Node::new(if downwards { sides.len() - 1 - step } else { step });
        if sides[node.index()] != Side::Either {
            continue;
        }
        let mut offers =
            index.arcs(node).iter().map(|entry| (sides[entry.head.index()], entry.arc));
        if let Some((side, _)) = offers.find(|(side, arc)| side.spreads_over(arc.reverse(), open)) {
            sides[node.index()] = side;
            count += 1;
            report(node);
        }
    }
    count
}
