//! Recognises an assignment problem by its structure.
//!
//! The bidders have a unit each, and arcs only to lots. Either the lots need a unit each, or there are lots
//! to spare, and each can pass one unit on to a *hub* that needs them all. The same with every arc turned
//! round is the *mirror image*.

use crate::cost::engine::instance::Instance;
use crate::cost::engine::words::CostWord;
use crate::graph::{Counts, Ends, Node, NodeMap, untouched};
use crate::network::ArcId;
use crate::number::Word;

/// An arc from a bidder. Its cost includes that from the lot to the hub.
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
    /// The arc of each offer.
    arcs: Vec<ArcId>,
    /// Each lot's arc to the hub. Empty if there is none.
    exits: NodeMap<ArcId>,
    is_mirrored: bool,
}

impl<W: CostWord> Assignment<W> {
    /// Every edge must be empty.
    pub fn of(instance: &Instance<W>) -> Option<Self> {
        let (imbalance, one) = (&instance.imbalance, W::Sum::ONE);
        let mut large =
            imbalance.nodes().filter(|&node| imbalance[node].max(-imbalance[node]) > one);
        let hub = large.next();
        let is_mirrored = hub.is_some_and(|hub| imbalance[hub] > one);
        let unit = if is_mirrored { -one } else { one };
        if large.next().is_some() || (hub.is_some() && imbalance.contains(&-unit)) {
            return None;
        }
        let arcs = || {
            let turned = move |ends: Ends| if is_mirrored { ends.reversed() } else { ends };
            instance.open_arcs().map(move |(arc, ends, cost)| (arc, turned(ends), cost))
        };
        let (mut counts, at_lot) =
            (Counts::new(imbalance.len()), if hub.is_some() { W::Sum::ZERO } else { -one });
        let mut exits = NodeMap::filled(hub.map_or(0, |_| imbalance.len()), ArcId::NONE);
        let (own, degrees) = (imbalance.as_slice(), &mut counts.as_mut_slice()[..imbalance.len()]);
        for (arc, Ends { tail, head }, _) in arcs() {
            if own[tail.index()] == unit && own[head.index()] == at_lot {
                degrees[tail.index()] += 1;
            } else if Some(head) == hub
                && (imbalance[tail], instance.residuals[arc], exits[tail])
                    == (at_lot, W::ONE, ArcId::NONE)
            {
                exits[tail] = arc;
            } else {
                return None;
            }
        }
        let mut places = counts.into_places();
        let mut offers = vec![Offer { lot: Node::NONE, cost: W::ZERO }; places.len()];
        let mut offer_arcs = untouched(places.len(), 0_u32, |arc| ArcId::new(arc as usize));
        for (arc, Ends { tail, head: lot }, cost) in arcs().filter(|arc| Some(arc.1.head) != hub) {
            let cost = match exits.get(lot.index()) {
                None => cost,
                Some(&ArcId::NONE) => return None,
                Some(&exit) => cost.checked_add(instance.cost_of(exit))?,
            };
            let position = places.next(tail);
            (offers[position], offer_arcs[position]) = (Offer { lot, cost }, arc);
        }
        let bidders = imbalance.nodes().filter(|&node| imbalance[node] == unit).collect();
        Some(Self {
            bidders,
            runs: places.into_runs(),
            offers,
            arcs: offer_arcs,
            exits,
            is_mirrored,
        })
    }

    pub fn has_lots_to_spare(&self) -> bool {
        !self.exits.is_empty()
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

    /// A lot gets dearer as its price falls. No bidder may prefer another lot at these prices, and those of
    /// the lots that are left over must be zero and the highest.
    pub(super) fn store(
        &self,
        instance: &mut Instance<W>,
        sales: &NodeMap<Sale>,
        mut price: NodeMap<W::Sum>,
    ) {
        for &(bidder, position) in sales.iter().filter(|&&sale| sale != UNSOLD) {
            let Offer { lot, cost } = self.offers[position as usize];
            price[bidder] = price[lot] - cost.widen();
            for &arc in
                [&self.arcs[position as usize]].into_iter().chain(self.exits.get(lot.index()))
            {
                instance.send_over(arc, W::ONE);
            }
        }
        for (price, &exit) in
            price.iter_mut().zip(self.exits.iter()).filter(|lot| *lot.1 != ArcId::NONE)
        {
            *price -= instance.cost_of(exit).widen();
        }
        if self.is_mirrored {
            price.iter_mut().for_each(|price| *price = -*price);
        }
        instance.price = price;
    }
}
