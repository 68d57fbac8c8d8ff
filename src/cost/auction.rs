//! Cost scaling on an assignment problem, where a push and the relabelling after it are one bid.
//!
//! Each bidder takes its cheapest lot, whose price rises until it is ε dearer than the next best. The
//! bidder that had the lot bids again.
//!
//! D. P. Bertsekas, "The auction algorithm", Annals of Operations Research 14, 1988. A. V. Goldberg
//! and R. Kennedy, "An efficient cost scaling algorithm for the assignment problem", Mathematical
//! Programming 71, 1995.

use num_traits::Bounded;

use super::Instance;
use super::exact_prices::{cost_shift, precisions, settle};
use super::words::MachineWord;
use crate::engine::{Interrupt, Monitor};
use crate::graph::{Node, NodeMap};
use crate::network::{ArcId, Entry, Index};
use crate::number::Word;

/// How many bidders are prefetched at a time.
const BATCH: usize = 32;
/// Bids leave prices loose, so they are tried as exact only this many halvings below one unit of cost.
const MARGIN: usize = 8;

/// Whether every open arc leads from a node with one unit to give to one with one unit to take.
pub(super) fn applies<W: MachineWord>(instance: &Instance<W>) -> bool {
    let one = W::Sum::ONE;
    let mut arcs = instance.edges().map(|edge| instance.open_arc(edge));
    instance.imbalance.iter().all(|&own| own.max(-own) <= one)
        && arcs.all(|arc| {
            let ends = instance.ends_of(arc);
            instance.residuals.is_open(arc)
                && instance.imbalance[ends.tail] == one
                && instance.imbalance[ends.head] == -one
        })
}

/// The instance must be feasible.
pub(super) fn optimise<W: MachineWord>(
    instance: &mut Instance<W>,
    monitor: &mut Monitor<'_>,
) -> Result<(), Interrupt> {
    let (index, shift) = (instance.index(), cost_shift(instance.node_count()));
    let costs: Vec<W> =
        index.all_entries().iter().map(|entry| instance.cost_of(entry.arc)).collect();
    let range = instance.largest_cost().widen() << (shift + 1);

    let bidders: Vec<Node> = instance
        .imbalance
        .nodes()
        .filter(|&node| instance.imbalance[node] > W::Sum::ZERO)
        .collect();
    let mut auction = Auction {
        index,
        costs,
        shift,
        range,
        owner: NodeMap::default(),
        won: NodeMap::filled(instance.node_count(), 0),
    };
    instance.price.fill(W::Sum::ZERO);
    for precision in precisions(range >> 2) {
        monitor.stats.phases += 1;
        auction.owner = NodeMap::filled(instance.node_count(), Node::NONE);
        let (mut waiting, mut outbid) = (bidders.clone(), Vec::new());
        while !waiting.is_empty() {
            for batch in waiting.chunks(BATCH) {
                monitor.tick()?;
                auction.index.prefetch(batch.iter().copied());
                std::hint::black_box(
                    batch
                        .iter()
                        .map(|&bidder| auction.costs.get(auction.index.span(bidder).0 as usize))
                        .max(),
                );
                for &bidder in batch {
                    monitor.stats.arc_scans += auction.index.arcs(bidder).len() as u64;
                    outbid.extend(
                        auction.bid(&mut instance.price, bidder, W::Sum::ONE << precision).some(),
                    );
                }
            }
            monitor.stats.pushes += waiting.len() as u64;
            waiting.clear();
            std::mem::swap(&mut waiting, &mut outbid);
        }
        if precision == 0 || precision + MARGIN < shift {
            let won = |bidder: Node| auction.index.all_entries()[auction.won[bidder] as usize];
            bidders.iter().for_each(|&bidder| instance.send(bidder, won(bidder), W::ONE));
            if settle(instance, &auction.index, precision == 0, monitor)? {
                break;
            }
            for (&bidder, Entry { head, arc }) in
                bidders.iter().map(|bidder| (bidder, won(*bidder)))
            {
                instance.send(head, Entry { head: bidder, arc: ArcId::reverse(arc) }, W::ONE);
            }
        }
    }
    Ok(())
}

struct Auction<W: MachineWord> {
    index: Index,
    /// The cost of each entry of the index.
    costs: Vec<W>,
    /// Costs are multiplied by 2 to this power.
    shift: usize,
    /// No two costs differ by more.
    range: W::Sum,
    owner: NodeMap<Node>,
    /// The entry of each bidder's last bid.
    won: NodeMap<u32>,
}

impl<W: MachineWord> Auction<W> {
    /// Returns the bidder that loses its lot, if any. A lot gets dearer as its node's price falls.
    #[inline]
    fn bid(&mut self, price: &mut [W::Sum], bidder: Node, epsilon: W::Sum) -> Node {
        let (start, end) = self.index.span(bidder);
        let (mut best, mut second, mut chosen) = (W::Sum::min_value(), W::Sum::min_value(), start);
        for ((position, entry), cost) in (start..)
            .zip(self.index.entries(start..end))
            .zip(&self.costs[start as usize..end as usize])
        {
            let worth = price[entry.head.index()] - (cost.widen() << self.shift);
            chosen = if worth > best { position } else { chosen };
            (best, second) = (best.max(worth), second.max(best.min(worth)));
        }
        let (lot, second) =
            (self.index.all_entries()[chosen as usize].head, second.max(best - self.range));
        price[lot.index()] -= best - second + epsilon;
        (price[bidder.index()], self.won[bidder]) = (second - epsilon, chosen);
        std::mem::replace(&mut self.owner[lot], bidder)
    }
}
