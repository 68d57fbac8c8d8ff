//! Cost scaling on an assignment problem, where a push and the relabelling after it are one bid.
//!
//! Each bidder takes its cheapest lot, whose price rises until it is ε dearer than the next best. The
//! bidder that had the lot bids again.
//!
//! D. P. Bertsekas, "The auction algorithm", Annals of Operations Research 14, 1988. A. V. Goldberg
//! and R. Kennedy, "An efficient cost scaling algorithm for the assignment problem", Mathematical
//! Programming 71, 1995.

use num_traits::Bounded;

use super::exact_prices::{cost_shift, precisions, settle};
use super::instance::Instance;
use super::words::MachineWord;
use crate::cost::engine::auto::tuning::{BID_BATCH, BID_MARGIN};
use crate::engine::{Interrupt, Method, Monitor, is_checked};
use crate::graph::{Counts, Node, NodeMap};
use crate::network::{ArcId, Entry};
use crate::number::Word;

/// Cancels all imbalances, unless that takes more than `most_bids`, as it does if it is impossible.
/// Returns whether it did. If not, the instance is as it was.
pub(super) fn optimise<W: MachineWord>(
    instance: &mut Instance<W>,
    most_bids: u64,
    monitor: &mut Monitor<'_>,
) -> Result<bool, Interrupt> {
    monitor.enter(Method::Auction);
    let mut auction = Auction::new(instance, most_bids);
    let bidders =
        instance.imbalance.nodes().filter(|&node| instance.imbalance[node] > W::Sum::ZERO);
    let (bidders, shift): (Vec<Node>, _) = (bidders.collect(), cost_shift(instance.node_count()));
    if bidders.iter().any(|&bidder| auction.offers(bidder).is_empty()) {
        return Ok(false);
    }
    for precision in precisions(auction.range) {
        if !auction.sell(bidders.clone(), W::Sum::ONE << precision, monitor)? {
            break;
        }
        auction.check_contract(W::Sum::ONE << precision);
        let may_be_last = precision == 0 || precision + BID_MARGIN < shift;
        if may_be_last && auction.settle(instance, precision == 0, monitor)? {
            return Ok(true);
        }
    }
    Ok(false)
}

/// An arc from a bidder.
#[derive(Clone, Copy)]
struct Offer<W> {
    lot: Node,
    cost: W,
}

struct Auction<W: MachineWord> {
    /// Where each node's offers start and end.
    runs: NodeMap<[u32; 2]>,
    offers: Vec<Offer<W>>,
    /// The arc of each offer.
    arcs: Vec<ArcId>,
    /// What costs are multiplied by.
    scale: W::Sum,
    /// No two costs differ by more.
    range: W::Sum,
    /// A lot gets dearer as its node's price falls.
    price: NodeMap<W::Sum>,
    /// Each lot's bidder, and the position of its offer.
    owner: NodeMap<(Node, u32)>,
    bids_left: u64,
}

impl<W: MachineWord> Auction<W> {
    fn new(instance: &Instance<W>, bids_left: u64) -> Self {
        let count = instance.ends.len();
        let mut counts = Counts::new(instance.node_count());
        instance.open_arcs().for_each(|arc| counts.add(instance.ends_of(arc).tail, 1));
        let mut places = counts.into_places();
        let (mut offers, mut arcs) =
            (vec![Offer { lot: Node::NONE, cost: W::ZERO }; count], vec![ArcId::NONE; count]);
        for arc in instance.open_arcs() {
            let ends = instance.ends_of(arc);
            let position = places.next(ends.tail);
            (offers[position], arcs[position]) =
                (Offer { lot: ends.head, cost: instance.cost_of(arc) }, arc);
        }
        let scale = W::Sum::ONE << cost_shift(instance.node_count());
        let range = (instance.largest_cost().widen() * scale) << 1;
        let price = NodeMap::filled(instance.node_count(), W::Sum::ZERO);
        Self {
            runs: places.into_runs(),
            offers,
            arcs,
            scale,
            range,
            price,
            owner: NodeMap::default(),
            bids_left,
        }
    }

    #[inline]
    fn offers(&self, node: Node) -> &[Offer<W>] {
        let [start, end] = self.runs[node];
        &self.offers[start as usize..end as usize]
    }

    /// After a phase, the sales are *ε-optimal*: each bidder's lot is worth within ε of its best offer.
    fn check_contract(&self, epsilon: W::Sum) {
        if !is_checked(self.offers.len() as u64) {
            return;
        }
        let worth = |offer: &Offer<W>| self.price[offer.lot] - offer.cost.widen() * self.scale;
        for &(bidder, position) in self.owner.iter().filter(|sale| sale.0 != Node::NONE) {
            let own = worth(&self.offers[position as usize]);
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
        mut waiting: Vec<Node>,
        epsilon: W::Sum,
        monitor: &mut Monitor<'_>,
    ) -> Result<bool, Interrupt> {
        monitor.stats.phases += 1;
        self.owner = NodeMap::filled(self.price.len(), (Node::NONE, 0));
        while !waiting.is_empty() {
            let Some(left) = self.bids_left.checked_sub(waiting.len() as u64) else {
                return Ok(false);
            };
            self.bids_left = left;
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
        let chosen = self.runs[bidder][0] + chosen as u32;
        let lot = self.offers[chosen as usize].lot;
        self.price[lot] -= best - second.max(best - self.range) + epsilon;
        std::mem::replace(&mut self.owner[lot], (bidder, chosen)).0
    }

    /// Stores the assignment with exact prices, if those are found.
    fn settle(
        &self,
        instance: &mut Instance<W>,
        is_sure: bool,
        monitor: &mut Monitor<'_>,
    ) -> Result<bool, Interrupt> {
        let sales = || {
            self.owner
                .iter()
                .filter(|(bidder, _)| *bidder != Node::NONE)
                .map(|&(bidder, position)| (bidder, position as usize))
        };
        // A lot leads back to its bidder, and on over that one's offers.
        let open_arcs = |lot: Node| {
            let (bidder, position) = self.owner[lot];
            let (offers, paid) = bidder.some().map_or((&[][..], W::ZERO), |bidder| {
                (self.offers(bidder), self.offers[position as usize].cost)
            });
            offers.iter().map(move |offer| (offer.lot, offer.cost.widen() - paid.widen()))
        };
        let mut price = self.price.clone();
        if !settle(&mut price, open_arcs, instance.size(), is_sure, monitor)? {
            return Ok(false);
        }
        for (bidder, position) in sales() {
            let Offer { lot, cost } = self.offers[position];
            price[bidder] = price[lot] - cost.widen();
            instance.send(bidder, Entry { head: lot, arc: self.arcs[position] }, W::ONE);
        }
        instance.price = price;
        Ok(true)
    }
}
