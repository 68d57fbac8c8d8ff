//! Finds the edges of a dense graph that lead to nodes with few others.
//!
//! Where one node's neighbours include another's, as when any later job may follow an earlier one, flow has to use
//! each node's scarcest neighbours. A fair sample seldom has those, and each cut shows only a few more.

use fixedbitset::FixedBitSet;

use crate::graph::Ends;
use crate::number::shuffled;

/// A node's edges fall into so many classes by lot, each half as likely as the last. It keeps the best of each, and so
/// about its first, second, fourth and so on. Nodes that are alike then do not all rely on the same neighbour.
const CLASSES: usize = 8;

/// The edges out of a node, or those into it.
#[derive(Clone, Copy)]
struct Fan {
    degree: u32,
    /// The degree at the other end, and in the low half the edge's position.
    best: [u64; CLASSES],
}

type Visitor<'a> = &'a mut dyn FnMut(Ends);

/// The positions of those edges. `show` shows the ends of every edge in order.
#[inline(never)]
pub(super) fn scarce_edges(
    node_count: usize,
    edge_count: usize,
    show: &mut dyn FnMut(Visitor<'_>),
) -> FixedBitSet {
    let mut fans = vec![Fan { degree: 0, best: [u64::MAX; CLASSES] }; 2 * node_count];
    let places = |Ends { tail, head }| [2 * tail.index(), 2 * head.index() + 1];
    show(&mut |ends| {
        if ends.are_below(node_count) {
            places(ends).into_iter().for_each(|place| fans[place].degree += 1);
        }
    });
    let mut position = 0;
    show(&mut |ends| {
        if ends.are_below(node_count) {
            let class = (shuffled(position).leading_zeros() as usize).min(CLASSES - 1);
            let [out, into] = places(ends);
            for (own, other) in [(out, into), (into, out)] {
                let rank = (u64::from(fans[other].degree) << u32::BITS) | u64::from(position);
                fans[own].best[class] = fans[own].best[class].min(rank);
            }
        }
        position += 1;
    });
    let mut scarce = FixedBitSet::with_capacity(edge_count);
    let positions = fans.iter().flat_map(|fan| &fan.best).map(|&best| best as u32 as usize);
    positions
        .filter(|&position| position < edge_count)
        .for_each(|position| scarce.insert(position));
    scarce
}
