//! The precision of the scaling engines' prices: how it rises, and how they are made exact.

use std::collections::VecDeque;

use num_traits::PrimInt;

use crate::cost::engine::auto::tuning::{
    EPSILON_HEAD_START, EPSILON_STEP, OUTLIER_BITS, SETTLING_PASSES, TELLING_BITS,
};
use crate::engine::{Interrupt, Monitor};
use crate::graph::{Node, NodeMap};
use crate::number::{Word, scattered};

/// The ε of each phase. It starts from the spread of most costs, since a few that are far off mostly decide nothing.
/// Where they do, the first phase drags on, and ε rises for it.
pub(super) struct Precision {
    /// ε is 2 to this power.
    pub bits: usize,
    /// What the largest cost calls for, until a phase has ended.
    most: usize,
}

impl Precision {
    /// Both are shifted.
    pub fn new<P: PrimInt>(largest: P, spread: P) -> Self {
        let [most, usual] = [bits(largest), bits(spread) + OUTLIER_BITS]
            .map(|bits| bits.saturating_sub(EPSILON_HEAD_START + EPSILON_STEP));
        let is_far_off = spread > P::zero() && usual + EPSILON_STEP <= most;
        Self { bits: if is_far_off { usual } else { most }, most }
    }

    #[inline]
    pub fn may_coarsen(&self) -> bool {
        self.bits < self.most
    }

    /// A phase can go on with the larger ε.
    #[inline]
    pub fn coarsen(&mut self) {
        self.bits = self.most;
    }

    #[inline]
    pub fn refine(&mut self) {
        (self.bits, self.most) = (self.bits.saturating_sub(EPSILON_STEP), 0);
    }
}

/// How far the middle half of so many costs reach from their centre, judging by a few.
pub(super) fn spread<W: Word>(count: usize, cost: impl Fn(usize) -> W) -> W {
    const PROBES: u32 = 64;
    let position = |probe| ((u64::from(scattered(probe)) * count as u64) >> 32) as usize;
    let mut costs: Vec<W> =
        (0..PROBES).filter(|_| count > 0).map(|probe| cost(position(probe))).collect();
    costs.sort_unstable();
    let quartile =
        |which: usize| costs.get(costs.len() * which / 4).map_or(W::ZERO, |cost| cost.half());
    quartile(3) - quartile(1)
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
