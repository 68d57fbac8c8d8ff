//! The precision of the scaling engines' prices: how it rises, and how they are made exact.

use std::collections::VecDeque;

use num_traits::PrimInt;

use super::Instance;
use super::words::MachineWord;
use crate::engine::{Interrupt, Monitor};
use crate::graph::{Node, NodeMap};
use crate::network::{Entry, Index};
use crate::number::Word;

/// The passes that correcting the prices may take, while the flow may not yet be the cheapest.
const TRIAL_PASSES: u64 = 4;

/// Each phase divides ε by 2 to this power.
const STEP: usize = 4;
/// ε starts this many halvings below the largest cost, since coarser phases decide little.
const HEAD_START: usize = 3;

/// The base-2 logarithm of ε in each phase, down to zero. `largest` is the largest cost, shifted.
pub(super) fn precisions(largest: impl PrimInt) -> impl Iterator<Item = usize> {
    let bits = (largest.count_ones() + largest.count_zeros() - largest.leading_zeros()) as usize;
    let first = bits.saturating_sub(HEAD_START + STEP);
    std::iter::successors(Some(first), |&last| (last > 0).then(|| last.saturating_sub(STEP)))
}

/// Costs are multiplied by 2 to this power, which is above the node count. A cycle that costs less
/// than nothing then has an arc of reduced cost below -1.
pub(super) fn cost_shift(node_count: usize) -> usize {
    node_count.max(1).ilog2() as usize + 1
}

/// Corrects the rounded prices as Bellman and Ford would. That ends only if the flow is the cheapest,
/// so unless `is_sure` it gives up after a few passes, and leaves the prices as they were.
pub(super) fn settle<W: MachineWord>(
    instance: &mut Instance<W>,
    index: &Index,
    is_sure: bool,
    monitor: &mut Monitor<'_>,
) -> Result<bool, Interrupt> {
    let (shift, last) = (
        cost_shift(instance.node_count()),
        monitor.stats.arc_scans + TRIAL_PASSES * instance.size(),
    );
    let mut price: NodeMap<W::Sum> = instance.price.iter().map(|&price| price >> shift).collect();
    let (mut queue, mut waits): (VecDeque<Node>, _) =
        (price.nodes().collect(), NodeMap::filled(price.len(), true));
    while let Some(tail) = queue.pop_front() {
        monitor.tick()?;
        monitor.stats.arc_scans += index.arcs(tail).len() as u64 + 1;
        if monitor.stats.arc_scans > last && !is_sure {
            return Ok(false);
        }
        waits[tail] = false;
        for &Entry { head, arc } in index.arcs(tail) {
            let offer = price[tail] + instance.cost_of(arc).widen();
            if (offer < price[head]) & instance.residuals.is_open(arc) {
                price[head] = offer;
                queue.extend((!std::mem::replace(&mut waits[head], true)).then_some(head));
            }
        }
    }
    debug_assert!(instance.imbalance.iter().all(|&own| own == W::Sum::ZERO));
    instance.price = price;
    Ok(true)
}
