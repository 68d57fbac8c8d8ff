//! The precision of the scaling engines' prices: how it rises, and how they are made exact.

use std::collections::VecDeque;

use num_traits::PrimInt;

use crate::cost::engine::auto::tuning::{
    EPSILON_HEAD_START, EPSILON_STEP, SETTLING_PASSES, TELLING_BITS,
};
use crate::engine::{Interrupt, Monitor};
use crate::graph::{Node, NodeMap};

/// The base-2 logarithm of ε in each phase, down to zero. `largest` is the largest cost, shifted.
pub(super) fn precisions(largest: impl PrimInt) -> impl Iterator<Item = usize> {
    let first = bits(largest).saturating_sub(EPSILON_HEAD_START + EPSILON_STEP);
    std::iter::successors(Some(first), |&last| {
        (last > 0).then(|| last.saturating_sub(EPSILON_STEP))
    })
}

/// The precision below which prices are worth trying as exact, which is at least `usual`.
pub(super) fn settling_precision(largest: impl PrimInt, usual: usize) -> usize {
    usual.max(bits(largest).saturating_sub(TELLING_BITS))
}

fn bits(number: impl PrimInt) -> usize {
    (number.count_ones() + number.count_zeros() - number.leading_zeros()) as usize
}

/// Costs are multiplied by 2 to this power, which is above the node count. A cycle that costs less
/// than nothing then has an arc of reduced cost below -1.
pub(super) fn cost_shift(node_count: usize) -> usize {
    node_count.max(1).ilog2() as usize + 1
}

/// Corrects the rounded prices as Bellman and Ford would. That ends only if the flow is the cheapest,
/// so unless `is_sure` it gives up after a few passes, and leaves the prices as they were.
/// `size` is the cost of one pass.
pub(super) fn settle<P: PrimInt, I: ExactSizeIterator<Item = (Node, P)>>(
    scaled: &mut NodeMap<P>,
    open_arcs: impl Fn(Node) -> I,
    size: u64,
    is_sure: bool,
    monitor: &mut Monitor<'_>,
) -> Result<bool, Interrupt> {
    let (shift, last) =
        (cost_shift(scaled.len()), monitor.stats.arc_scans + SETTLING_PASSES * size);
    let mut price: NodeMap<P> = scaled.iter().map(|&price| price >> shift).collect();
    let (mut queue, mut waits): (VecDeque<Node>, _) =
        (price.nodes().collect(), NodeMap::filled(price.len(), true));
    while let Some(tail) = queue.pop_front() {
        monitor.tick()?;
        let arcs = open_arcs(tail);
        monitor.stats.arc_scans += arcs.len() as u64 + 1;
        if monitor.stats.arc_scans > last && !is_sure {
            return Ok(false);
        }
        waits[tail] = false;
        for (head, cost) in arcs {
            let offer = price[tail] + cost;
            if offer < price[head] {
                price[head] = offer;
                queue.extend((!std::mem::replace(&mut waits[head], true)).then_some(head));
            }
        }
    }
    *scaled = price;
    Ok(true)
}
