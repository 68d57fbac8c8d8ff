//! The second half of an auction's phase, where some may stay out.
//!
//! A lot that is left over may have become dear in an earlier phase, or may have to be sold. It gets cheaper until it
//! wins a bidder, whose old lot then does the same. One that may stay out stops at the ground's price, which is zero.
//!
//! D. P. Bertsekas, D. A. Castañon and H. Tsaknakis, "Reverse auction and the solution of inequality constrained
//! assignment problems", SIAM Journal on Optimization 3(2), 1993.

use num_traits::Bounded;

use super::auction::Auction;
use super::offers::{Assignment, Offer, Sale, UNSOLD};
use crate::cost::engine::words::MachineWord;
use crate::graph::{Counts, Node, NodeMap};
use crate::number::Word;

/// The offers by their lots.
pub(super) struct Suitors<W> {
    runs: NodeMap<[u32; 2]>,
    offers: Vec<(Sale, W)>,
    /// The lot of each bidder.
    pub held: NodeMap<Node>,
}

impl<W: MachineWord> Suitors<W> {
    pub fn of(problem: &Assignment<W>) -> Self {
        let mut counts = Counts::new(problem.runs.len());
        problem.offers.iter().for_each(|offer| counts.add(offer.lot, 1));
        let mut places = counts.into_places();
        let mut offers = vec![(UNSOLD, W::ZERO); places.len()];
        for &bidder in &problem.bidders {
            for (position, offer) in (problem.runs[bidder][0]..).zip(problem.offers(bidder)) {
                offers[places.next(offer.lot)] = ((bidder, position), offer.cost);
            }
        }
        Self {
            runs: places.into_runs(),
            offers,
            held: NodeMap::filled(problem.runs.len(), Node::NONE),
        }
    }

    #[inline]
    pub fn at(&self, lot: Node) -> &[(Sale, W)] {
        let [start, end] = self.runs[lot];
        &self.offers[start as usize..end as usize]
    }
}

impl<W: MachineWord> Auction<'_, W> {
    /// Gives each bidder the worth of its lot as its price, and returns the lots that have to look for one.
    pub(super) fn turn_round(&mut self, suitors: &mut Suitors<W>) -> Vec<Node> {
        let mut waiting = Vec::new();
        for &bidder in &self.problem.bidders {
            (self.price[bidder], suitors.held[bidder]) = (W::Sum::ZERO, Node::NONE);
        }
        for lot in self.problem.lots() {
            match self.sales[lot] {
                UNSOLD if self.price[lot] == W::Sum::ZERO && self.problem.may_stay_out(lot) => {}
                UNSOLD => waiting.push(lot),
                (bidder, position) => {
                    let worth = self.worth(self.problem.offers[position as usize]);
                    (self.price[bidder], suitors.held[bidder]) = (worth, lot);
                }
            }
        }
        waiting
    }

    /// Returns the lot that loses its bidder, if any.
    #[inline]
    pub(super) fn woo(&mut self, lot: Node, epsilon: W::Sum, suitors: &mut Suitors<W>) -> Node {
        let (mut best, mut second, mut chosen) = (W::Sum::max_value(), W::Sum::max_value(), 0);
        for (position, &((bidder, _), cost)) in suitors.at(lot).iter().enumerate() {
            let even = self.price[bidder] + cost.widen() * self.scale;
            chosen = if even < best { position } else { chosen };
            (best, second) = (best.min(even), second.min(best.max(even)));
        }
        let may_stay_out = self.problem.may_stay_out(lot);
        if may_stay_out && best >= -epsilon {
            self.price[lot] = W::Sum::ZERO;
            return Node::NONE;
        }
        // One that must be sold and has no suitor waits for ever, as in any problem without a flow.
        let Some(&(sale @ (bidder, _), cost)) = suitors.at(lot).get(chosen) else { return lot };
        let price = second.min(best + self.range) + epsilon;
        let price = if may_stay_out { price.min(W::Sum::ZERO) } else { price };
        if !self.set_price(lot, price) {
            return lot;
        }
        (self.price[bidder], self.sales[lot]) = (self.worth(Offer { lot, cost }), sale);
        let old = std::mem::replace(&mut suitors.held[bidder], lot);
        old.some().inspect(|&old| self.sales[old] = UNSOLD);
        old
    }
}
