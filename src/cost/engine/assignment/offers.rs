//! An assignment problem as its engines see it: one side are *bidders*, and have offers for *lots*.
//!
//! The hubs are one *ground*, and staying out is free, since its cost is taken off the node's offers. A bidder that may
//! stay out has an offer for the ground, which any number can take.

use super::roles::Roles;
use crate::cost::engine::instance::{Instance, PriceRoom};
use crate::cost::engine::words::CostWord;
use crate::graph::{Counts, Ends, Node, NodeMap, untouched};
use crate::network::{ArcId, Kind};
use crate::number::Word;

#[derive(Clone, Copy)]
pub(super) struct Offer<W> {
    pub lot: Node,
    pub cost: W,
}

/// A lot's bidder, and the position of its offer.
pub(super) type Sale = (Node, u32);

pub(super) const UNSOLD: Sale = (Node::NONE, 0);

pub(crate) struct Assignment<W> {
    pub bidders: Vec<Node>,
    /// Where each node's offers start and end.
    pub(super) runs: NodeMap<[u32; 2]>,
    pub(super) offers: Vec<Offer<W>>,
    /// The size of the largest cost.
    pub(super) largest: W,
    /// None if there is no hub.
    pub(super) ground: Node,
    /// The arc of each offer.
    arcs: Vec<ArcId>,
    roles: Roles,
    /// The side of the bidders.
    bidding: Kind,
}

impl<W: CostWord> Assignment<W> {
    /// `None` if the word lacks the room for its costs or prices.
    pub fn of(mut roles: Roles, instance: &Instance<W>) -> Option<Self> {
        let bidding = roles.spare_side().map_or(Kind::Excess, Kind::other);
        let (nodes, ground) =
            (instance.price.nodes(), roles.hubs.first().copied().unwrap_or(Node::NONE));
        let bidders = nodes.clone().filter(|&node| roles.side(node) == Some(bidding)).collect();
        let mut counts = std::mem::replace(&mut roles.degrees, Counts::new(0));
        for (node, count) in nodes.zip(counts.as_mut_slice()) {
            *count *= u32::from(roles.side(node) == Some(bidding));
        }
        let staying: NodeMap<_> =
            roles.stays.nodes().map(|node| roles.staying_cost(node, instance)).collect();
        let (mut places, mut largest) = (counts.into_places(), W::ONE);
        let mut offers = vec![Offer { lot: Node::NONE, cost: W::ZERO }; places.len()];
        let mut arcs = untouched(places.len(), 0_u32, |arc| ArcId::new(arc as usize));
        for (edge, ends) in instance.live_edges() {
            let (arc, ends) = roles.as_pictured(ArcId::forward(edge), ends);
            let Ends { tail: bidder, head: lot } =
                if bidding == Kind::Excess { ends } else { ends.reversed() };
            let offer = match [bidder, lot].map(|end| roles.side(end).is_some()) {
                [false, _] => continue,
                [true, false] => Offer { lot: ground, cost: W::ZERO },
                [true, true] if staying.is_empty() => Offer { lot, cost: instance.cost_of(arc) },
                [true, true] => {
                    let cost = instance.cost_of(arc).widen() - staying[bidder] - staying[lot];
                    Offer { lot, cost: W::of_cost(cost)? }
                }
            };
            let position = places.next(bidder);
            (offers[position], arcs[position]) = (offer, arc);
            largest = largest.max(offer.cost).max(-offer.cost);
        }
        let runs = places.into_runs();
        (instance.price_room_for(largest) > PriceRoom::TooLittle).then_some(Self {
            bidders,
            runs,
            offers,
            largest,
            ground,
            arcs,
            roles,
            bidding,
        })
    }

    /// Bidders plus offers: the cost of one pass.
    pub fn size(&self) -> u64 {
        (self.bidders.len() + self.offers.len()) as u64
    }

    #[inline]
    pub(super) fn offers(&self, node: Node) -> &[Offer<W>] {
        let [start, end] = self.runs[node];
        &self.offers[start as usize..end as usize]
    }

    #[inline]
    pub(super) fn is_lot(&self, node: Node) -> bool {
        self.roles.side(node) == Some(self.bidding.other())
    }

    pub(super) fn lots(&self) -> impl Iterator<Item = Node> {
        self.runs.nodes().filter(|&node| self.is_lot(node))
    }

    #[inline]
    pub(super) fn may_stay_out(&self, node: Node) -> bool {
        self.roles.stay(node).is_some()
    }

    /// Returns whether the hubs balance too. If not, the instance is as it was.
    ///
    /// A lot gets dearer as its price falls. No bidder may prefer another offer at these prices. No lot that may stay
    /// out may have a higher one than the ground, and one that does has the ground's.
    pub(super) fn store(
        &self,
        instance: &mut Instance<W>,
        sales: &NodeMap<Sale>,
        mut price: NodeMap<W::Sum>,
    ) -> bool {
        let roles = &self.roles;
        let at_ground = self.ground.some().map_or(W::Sum::ZERO, |ground| price[ground]);
        roles.full.iter().for_each(|&arc| instance.send_over(arc, instance.residuals[arc]));
        // In the order of the bidders, the edges are mostly in theirs.
        let mut taken = NodeMap::filled(sales.len(), None);
        for &(bidder, position) in sales.iter().filter(|&&sale| sale != UNSOLD) {
            taken[bidder] = Some(position);
        }
        for (bidder, position) in taken.nodes().filter_map(|node| Some((node, taken[node]?))) {
            let Offer { lot, cost } = self.offers[position as usize];
            price[bidder] = price[lot] - cost.widen();
            instance.send_over(self.arcs[position as usize], W::ONE);
        }
        for node in price.nodes() {
            if let Some(arc) = roles.stay(node).filter(|_| instance.imbalance[node] != W::Sum::ZERO)
            {
                instance.send_over(arc, W::ONE);
                price[node] = at_ground;
            }
        }
        roles.hubs.iter().for_each(|&hub| price[hub] = at_ground);
        if let Some(bridge) = roles.bridge {
            let amount = instance.imbalance[instance.ends_of(bridge).tail];
            if amount > W::Sum::ZERO && amount <= instance.residuals[bridge].widen() {
                instance.send_over(bridge, W::of_sum(amount));
            }
        }
        if instance.imbalance.iter().any(|&own| own != W::Sum::ZERO) {
            instance.empty_edges();
            return false;
        }
        let own = |node| match roles.side(node) {
            Some(side) => -side.signed(roles.staying_cost(node, instance)),
            None => roles.level(node, instance),
        };
        instance.price =
            price.nodes().map(|node| self.bidding.signed(price[node]) + own(node)).collect();
        instance.check_prices(W::ONE);
        true
    }
}
