//! Finds the side of the minimum cuts that each node of a blocked pseudoflow is on.

use super::{ArcId, Entry, Index, Network, OpenArcs, Queue};
use crate::graph::{Node, NodeMap};
use crate::number::Word;

/// For this many nodes, sweeps alone cost less than making a queue.
const FEW: usize = 24;

/// Where the minimum cuts put a node. No open arc leads from one side to a later one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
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
    pub fn of_sign<T: Ord>(value: T, zero: T) -> Self {
        if value > zero {
            Self::Source
        } else if value < zero {
            Self::Sink
        } else {
            Self::Either
        }
    }

    #[inline]
    pub fn mirrored(self) -> Self {
        match self {
            Self::Source => Self::Sink,
            Self::Either => Self::Either,
            Self::Sink => Self::Source,
        }
    }

    /// Whether a node on this side, which is decided, passes it on over `arc`, which leaves that node.
    #[inline]
    fn spreads_over(self, arc: ArcId, open: &OpenArcs) -> bool {
        let along = if self == Self::Sink { arc.reverse() } else { arc };
        open.contains(along)
    }
}

impl<W: Word> Network<W> {
    /// Only the nodes with an imbalance are decided.
    #[inline(never)]
    pub fn sides_of_imbalances(&self) -> NodeMap<Side> {
        self.imbalance.iter().map(|&imbalance| Side::of_sign(imbalance, W::ZERO)).collect()
    }

    /// Completes `sides`, in which at least those nodes are decided.
    pub fn spread(&self, sides: NodeMap<Side>) -> NodeMap<Side> {
        spread_over(&self.index, self.residuals.open(), sides)
    }
}

fn spread_over(index: &Index, open: &OpenArcs, mut sides: NodeMap<Side>) -> NodeMap<Side> {
    if sides.len() <= FEW {
        while !sweep(index, open, &mut sides, true, |_| ()).is_last() {}
        return sides;
    }
    // A sweep reads memory in order, so it is repeated, down and up in turn, while it decides many.
    // The first may have run against the grain, so less is asked of it.
    let (mut queue, mut turn) = (Queue::new(sides.len()), 0);
    let most = loop {
        let swept = sweep(index, open, &mut sides, turn % 2 == 0, |node| queue.push(node));
        if swept.is_last() {
            return sides;
        }
        if swept.decided <= swept.undecided / if turn == 0 { 8 } else { 2 } {
            break swept.decided + swept.undecided;
        }
        queue.clear();
        turn += 1;
    };

    // What is still undecided has seen every decided node but those of the last sweep.
    queue.search_by_levels(
        index,
        most,
        |_, _| (),
        |tail, Entry { head, arc }| {
            let (side, old) = (sides[tail], sides[head]);
            let found = (old == Side::Either) & side.spreads_over(arc, open);
            sides[head] = [old, side][usize::from(found)];
            found
        },
    );
    sides
}

/// How many of the nodes with arcs that a sweep found undecided are now decided, and how many not.
#[derive(Clone, Copy)]
struct Swept {
    decided: usize,
    undecided: usize,
}

impl Swept {
    fn is_last(self) -> bool {
        self.decided == 0 || self.undecided == 0
    }
}

/// Lets each undecided node look for a neighbour that decides it.
#[inline(never)]
fn sweep(
    index: &Index,
    open: &OpenArcs,
    sides: &mut [Side],
    downwards: bool,
    mut report: impl FnMut(Node),
) -> Swept {
    let mut swept = Swept { decided: 0, undecided: 0 };
    for step in 0..sides.len() {
        let node = Node::new(if downwards { sides.len() - 1 - step } else { step });
        if sides[node.index()] != Side::Either {
            continue;
        }
        let arcs = index.arcs(node);
        let mut offers = arcs.iter().map(|entry| (sides[entry.head.index()], entry.arc));
        // Most neighbours are undecided, and asking that first spares a read of the arc's bit.
        let decides = |&(side, arc): &(Side, ArcId)| {
            side != Side::Either && side.spreads_over(arc.reverse(), open)
        };
        if let Some((side, _)) = offers.find(decides) {
            sides[node.index()] = side;
            swept.decided += 1;
            report(node);
        } else {
            swept.undecided += usize::from(!arcs.is_empty());
        }
    }
    swept
}
