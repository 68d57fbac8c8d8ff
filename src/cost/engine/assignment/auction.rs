//! Cost scaling on an assignment problem, where a push and the relabelling after it are one bid.
//!
//! Each bidder takes its cheapest lot, whose price rises until it is ε dearer than the next best. The
//! bidder that had the lot bids again.
//!
//! D. P. Bertsekas, "The auction algorithm", Annals of Operations Research 14, 1988. A. V. Goldberg
//! and R. Kennedy, "An efficient cost scaling algorithm for the assignment problem", Mathematical
//! Programming 71, 1995.

use num_traits::Bounded;

use super::offers::{Assignment, Offer, Sale, UNSOLD};
use crate::cost::engine::auto::tuning::{BID_BATCH, BID_MARGIN};
use crate::cost::engine::exact_prices::{cost_shift, precisions, settle, settling_precision};
use crate::cost::engine::instance::Instance;
use crate::cost::engine::words::MachineWord;
use crate::engine::{Interrupt, Method, Monitor, is_checked};
use crate::graph::{Node, NodeMap};
use crate::number::Word;

pub(crate) struct Auction<'a, W: MachineWord> {
    problem: &'a Assignment<W>,
    /// What costs are multiplied by.
    scale: W::Sum,
    /// No two costs differ by more.
    range: W::Sum,
    /// A lot gets dearer as its node's price falls.
    price: NodeMap<W::Sum>,
    sales: NodeMap<Sale>,
    /// The bidders without a lot. There are none between phases.
    waiting: Vec<Node>,
    /// How many phases have ended.
    phase: usize,
}

impl<'a, W: MachineWord> Auction<'a, W> {
    /// The problem must have no lots to spare.
    pub fn new(problem: &'a Assignment<W>, instance: &Instance<W>) -> Self {
        let scale = W::Sum::ONE << cost_shift(instance.node_count());
        let range = (instance.largest_cost().widen() * scale) << 1;
        let price = NodeMap::filled(instance.node_count(), W::Sum::ZERO);
        Self {
            problem,
            scale,
            range,
            price,
            sales: NodeMap::default(),
            waiting: Vec::new(),
            phase: 0,
        }
    }

    /// Goes on for at most so many bids, which never suffice if the problem is infeasible. Returns whether it
    /// has stored the cheapest assignment.
    pub fn run(
        &mut self,
        instance: &mut Instance<W>,
        mut bids: u64,
        monitor: &mut Monitor<'_>,
    ) -> Result<bool, Interrupt> {
        monitor.enter(Method::Auction);
        if self.problem.bidders.iter().any(|&bidder| self.offers(bidder).is_empty()) {
            return Ok(false);
        }
        let usual = cost_shift(instance.node_count()).saturating_sub(BID_MARGIN).max(1);
        for precision in precisions(self.range).skip(self.phase) {
            if self.waiting.is_empty() {
                monitor.stats.phases += 1;
                self.sales = NodeMap::filled(self.price.len(), UNSOLD);
                self.waiting.clone_from(&self.problem.bidders);
            }
            if !self.sell(W::Sum::ONE << precision, &mut bids, monitor)? {
                break;
            }
            self.phase += 1;
            self.check_contract(W::Sum::ONE << precision);
            let may_be_last = precision < settling_precision(self.range, usual);
            if may_be_last && self.settle(instance, precision == 0, monitor)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    #[inline]
    fn offers(&self, node: Node) -> &'a [Offer<W>] {
        self.problem.offers(node)
    }

    /// After a phase, the sales are *ε-optimal*: each bidder's lot is worth within ε of its best offer.
    fn check_contract(&self, epsilon: W::Sum) {
        if !is_checked(self.problem.offers.len() as u64) {
            return;
        }
        let worth = |offer: &Offer<W>| self.price[offer.lot] - offer.cost.widen() * self.scale;
        for &(bidder, position) in self.sales.iter().filter(|sale| sale.0 != Node::NONE) {
            let own = worth(&self.problem.offers[position as usize]);
            assert!(
                self.offers(bidder).iter().all(|offer| worth(offer) <= own + epsilon),
                "a bidder overpaid"
            );
        }
    }

    /// Takes bids until every bidder has a lot. Returns whether the bids that were left sufficed.
    #[inline(never)]
    fn sell(
        &mut self,
        epsilon: W::Sum,
        bids: &mut u64,
        monitor: &mut Monitor<'_>,
    ) -> Result<bool, Interrupt> {
        let mut waiting = std::mem::take(&mut self.waiting);
        while !waiting.is_empty() {
            let Some(left) = bids.checked_sub(waiting.len() as u64) else {
                self.waiting = waiting;
                return Ok(false);
            };
            *bids = left;
            let mut outbid = 0;
            for first in (0..waiting.len()).step_by(BID_BATCH) {
                monitor.tick()?;
                let batch = first..waiting.len().min(first + BID_BATCH);
                let touch = |&bidder: &Node| {
                    let offers = self.offers(bidder);
                    offers.first().zip(offers.last()).map(|(first, last)| first.lot.max(last.lot))
                };
                std::hint::black_box(waiting[batch.clone()].iter().map(touch).max());
                for position in batch {
                    monitor.stats.arc_scans += self.offers(waiting[position]).len() as u64;
                    waiting[outbid] = self.bid(waiting[position], epsilon);
                    outbid += usize::from(waiting[outbid] != Node::NONE);
                }
            }
            monitor.stats.pushes += waiting.len() as u64;
            waiting.truncate(outbid);
        }
        Ok(true)
    }

    /// Returns the bidder that loses its lot, if any.
    #[inline]
    fn bid(&mut self, bidder: Node, epsilon: W::Sum) -> Node {
        let (mut best, mut second, mut chosen) = (W::Sum::min_value(), W::Sum::min_value(), 0);
        for (position, offer) in self.offers(bidder).iter().enumerate() {
            let worth = self.price[offer.lot] - offer.cost.widen() * self.scale;
            chosen = if worth > best { position } else { chosen };
            (best, second) = (best.max(worth), second.max(best.min(worth)));
        }
        let chosen = self.problem.runs[bidder][0] + chosen as u32;
        let lot = self.problem.offers[chosen as usize].lot;
        self.price[lot] -= best - second.max(best - self.range) + epsilon;
        std::mem::replace(&mut self.sales[lot], (bidder, chosen)).0
    }

    /// Stores the assignment with exact prices, if those are found.
    fn settle(
        &self,
        instance: &mut Instance<W>,
        is_sure: bool,
        monitor: &mut Monitor<'_>,
    ) -> Result<bool, Interrupt> {
        // A lot leads back to its bidder, and on over that one's offers.
        let open_arcs = |lot: Node| {
            let (bidder, position) = self.sales[lot];
            let (offers, paid) = bidder.some().map_or((&[][..], W::ZERO), |bidder| {
                (self.offers(bidder), self.problem.offers[position as usize].cost)
            });
            offers.iter().map(move |offer| (offer.lot, offer.cost.widen() - paid.widen()))
        };
        let mut price = self.price.clone();
        if !settle(&mut price, open_arcs, instance.size(), is_sure, monitor)? {
            return Ok(false);
        }
        self.problem.store(instance, &self.sales, price);
        Ok(true)
    }
}
