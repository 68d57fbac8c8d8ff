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
use super::reverse::Suitors;
use crate::cost::engine::auto::tuning::{BID_BATCH, BID_MARGIN, FINE_BIDS};
use crate::cost::engine::exact_prices::{
    Precision, cost_shift, settle, settling_precision, spread,
};
use crate::cost::engine::instance::Instance;
use crate::cost::engine::words::MachineWord;
use crate::engine::{Interrupt, Method, Monitor, is_checked};
use crate::graph::{Node, NodeMap};
use crate::number::Word;

pub(crate) struct Auction<'a, W: MachineWord> {
    pub(super) problem: &'a Assignment<W>,
    /// What costs are multiplied by.
    pub(super) scale: W::Sum,
    /// No two costs differ by more.
    pub(super) range: W::Sum,
    /// A lot gets dearer as its node's price falls.
    pub(super) price: NodeMap<W::Sum>,
    pub(super) sales: NodeMap<Sale>,
    /// The bidders without a lot, or else the lots without a bidder. There are none between phases.
    waiting: Vec<Node>,
    is_reversed: bool,
    /// Only where some may stay out.
    suitors: Option<Suitors<W>>,
    precision: Precision,
    /// The work when the phase began.
    pub phase_start: u64,
}

impl<'a, W: MachineWord> Auction<'a, W> {
    pub fn new(problem: &'a Assignment<W>) -> Self {
        let scale = W::Sum::ONE << cost_shift(problem.runs.len());
        let range = (problem.largest.widen() * scale) << 1;
        Self {
            problem,
            scale,
            range,
            price: NodeMap::filled(problem.runs.len(), W::Sum::ZERO),
            sales: NodeMap::default(),
            waiting: Vec::new(),
            is_reversed: false,
            phase_start: 0,
            suitors: problem.ground.some().map(|_| Suitors::of(problem)),
            precision: Precision::new(
                range,
                spread(problem.offers.len(), |at| problem.offers[at].cost).widen() * scale,
            ),
        }
    }

    /// Goes on for at most so many bids, which never suffice if the problem is infeasible. Returns the exact prices,
    /// once it has the cheapest assignment.
    pub fn run(
        &mut self,
        mut bids: u64,
        monitor: &mut Monitor<'_>,
    ) -> Result<Option<NodeMap<W::Sum>>, Interrupt> {
        monitor.enter(Method::Auction);
        if self.problem.bidders.iter().any(|&bidder| self.problem.offers(bidder).is_empty()) {
            return Ok(None);
        }
        let usual = cost_shift(self.price.len()).saturating_sub(BID_MARGIN).max(1);
        loop {
            if self.waiting.is_empty() {
                monitor.stats.phases += 1;
                self.phase_start = monitor.stats.work();
                (self.sales, self.is_reversed) = (NodeMap::filled(self.price.len(), UNSOLD), false);
                self.waiting.clone_from(&self.problem.bidders);
            }
            let (bits, patience) = (self.precision.bits, FINE_BIDS * self.price.len() as u64);
            let kept = if self.precision.may_coarsen() { bids.saturating_sub(patience) } else { 0 };
            bids -= kept;
            let has_ended = self.sell(W::Sum::ONE << bits, &mut bids, monitor)?;
            bids += kept;
            if !has_ended && kept == 0 {
                return Ok(None);
            } else if !has_ended {
                self.precision.coarsen();
                continue;
            }
            self.check_contract(W::Sum::ONE << bits);
            if bits < settling_precision(self.range, usual) {
                if let exact @ Some(_) = self.settle(bits == 0, monitor)? {
                    return Ok(exact);
                }
            }
            self.precision.refine();
        }
    }

    /// Returns whether the assignment solves the instance.
    pub fn finish(&self, exact: NodeMap<W::Sum>, instance: &mut Instance<W>) -> bool {
        self.problem.store(instance, &self.sales, exact)
    }

    #[inline]
    pub(super) fn worth(&self, offer: Offer<W>) -> W::Sum {
        self.price[offer.lot] - offer.cost.widen() * self.scale
    }

    /// After a phase, the sales are *ε-optimal*: each bidder's lot is worth within ε of its best offer.
    fn check_contract(&self, epsilon: W::Sum) {
        if !is_checked(self.problem.offers.len() as u64) {
            return;
        }
        for &(bidder, position) in self.sales.iter().filter(|sale| sale.0 != Node::NONE) {
            let own = self.worth(self.problem.offers[position as usize]);
            let mut offers = self.problem.offers(bidder).iter();
            assert!(offers.all(|&offer| self.worth(offer) <= own + epsilon), "a bidder overpaid");
        }
    }

    /// Goes on with a phase. Returns whether the bids that were left sufficed to end it.
    fn sell(
        &mut self,
        epsilon: W::Sum,
        bids: &mut u64,
        monitor: &mut Monitor<'_>,
    ) -> Result<bool, Interrupt> {
        let problem = self.problem;
        if !self.is_reversed {
            let prefetch = |bidders: &[Node]| {
                let touch = |&bidder: &Node| {
                    let offers = problem.offers(bidder);
                    offers.first().zip(offers.last()).map(|(first, last)| first.lot.max(last.lot))
                };
                std::hint::black_box(bidders.iter().map(touch).max());
            };
            let bid = |auction: &mut Self, bidder| {
                (auction.bid(bidder, epsilon), problem.offers(bidder).len())
            };
            self.take_bids(prefetch, bid, bids, monitor)?;
        }
        if let Some(mut suitors) =
            self.suitors.take_if(|_| self.is_reversed || self.waiting.is_empty())
        {
            if !std::mem::replace(&mut self.is_reversed, true) {
                self.waiting = self.turn_round(&mut suitors);
                monitor.stats.arc_scans += self.price.len() as u64;
            }
            let woo = |auction: &mut Self, lot| {
                (auction.woo(lot, epsilon, &mut suitors), suitors.at(lot).len())
            };
            self.take_bids(|_| {}, woo, bids, monitor)?;
            self.suitors = Some(suitors);
        }
        Ok(self.waiting.is_empty())
    }

    /// Lets those bid that wait, until none does or the bids run out. A bid returns who has to wait for it, if
    /// any, and how many offers it read.
    #[inline(never)]
    fn take_bids(
        &mut self,
        prefetch: impl Fn(&[Node]),
        mut bid: impl FnMut(&mut Self, Node) -> (Node, usize),
        bids: &mut u64,
        monitor: &mut Monitor<'_>,
    ) -> Result<(), Interrupt> {
        let mut waiting = std::mem::take(&mut self.waiting);
        while (1..=*bids).contains(&(waiting.len() as u64)) {
            *bids -= waiting.len() as u64;
            let mut outbid = 0;
            for first in (0..waiting.len()).step_by(BID_BATCH) {
                monitor.tick()?;
                let batch = first..waiting.len().min(first + BID_BATCH);
                prefetch(&waiting[batch.clone()]);
                for position in batch {
                    let (loser, read) = bid(self, waiting[position]);
                    monitor.stats.arc_scans += read as u64;
                    waiting[outbid] = loser;
                    outbid += usize::from(loser != Node::NONE);
                }
            }
            monitor.stats.pushes += waiting.len() as u64;
            waiting.truncate(outbid);
        }
        self.waiting = waiting;
        Ok(())
    }

    /// Returns the bidder that loses its lot, if any.
    #[inline]
    fn bid(&mut self, bidder: Node, epsilon: W::Sum) -> Node {
        let (mut best, mut second, mut chosen) = (W::Sum::min_value(), W::Sum::min_value(), 0);
        for (position, &offer) in self.problem.offers(bidder).iter().enumerate() {
            let worth = self.worth(offer);
            chosen = if worth > best { position } else { chosen };
            (best, second) = (best.max(worth), second.max(best.min(worth)));
        }
        let chosen = self.problem.runs[bidder][0] + chosen as u32;
        let lot = self.problem.offers[chosen as usize].lot;
        if lot == self.problem.ground {
            return Node::NONE;
        }
        let raise = best - second.max(best - self.range) + epsilon;
        match self.set_price(lot, self.price[lot] - raise) {
            true => std::mem::replace(&mut self.sales[lot], (bidder, chosen)).0,
            false => bidder,
        }
    }

    /// Returns whether the word has room for it. If not, the bid has to wait for ever. Prices seldom get that far apart
    /// in a problem that has a flow, and never where the word has [room for all](super::super::PriceRoom::ForAll).
    #[inline]
    pub(super) fn set_price(&mut self, lot: Node, price: W::Sum) -> bool {
        let fits = price.max(-price) <= W::Sum::max_value() >> 2;
        if fits {
            self.price[lot] = price;
        }
        fits
    }

    /// The exact prices of the lots and the ground, if they are found.
    fn settle(
        &self,
        is_sure: bool,
        monitor: &mut Monitor<'_>,
    ) -> Result<Option<NodeMap<W::Sum>>, Interrupt> {
        let (problem, from_ground) = (self.problem, self.offers_from_ground());
        let to_ground = [Offer { lot: problem.ground, cost: W::ZERO }];
        // A lot leads back to its bidder, and on over that one's offers. One that stays out leads back to the ground.
        let open_arcs = |lot: Node| {
            let (offers, paid) = match self.sales[lot] {
                UNSOLD if lot == problem.ground => (&from_ground[..], W::ZERO),
                UNSOLD if problem.is_lot(lot) => (&to_ground[..], W::ZERO),
                UNSOLD => (&[][..], W::ZERO),
                (bidder, position) => {
                    (problem.offers(bidder), problem.offers[position as usize].cost)
                }
            };
            offers.iter().map(move |offer| (offer.lot, offer.cost.widen() - paid.widen()))
        };
        let (mut price, pass) = (self.price.clone(), 2 * problem.size());
        Ok(settle(&mut price, open_arcs, pass, is_sure, monitor)?.then_some(price))
    }

    /// The ground leads to each lot that may stay out, and over the offers of each bidder that does.
    fn offers_from_ground(&self) -> Vec<Offer<W>> {
        let Self { problem, suitors: Some(suitors), .. } = self else { return Vec::new() };
        let lots = problem.lots().filter(|&lot| problem.may_stay_out(lot));
        let free = lots.map(|lot| Offer { lot, cost: W::ZERO });
        let staying = problem.bidders.iter().filter(|&&bidder| suitors.held[bidder] == Node::NONE);
        free.chain(staying.flat_map(|&bidder| problem.offers(bidder)).copied()).collect()
    }
}
