//! An opening for networks like matchings, where most excess lies next to a deficit.
//!
//! Pushing to just any deficit leaves a tenth of a random matching to long balancing paths. Serving
//! first the deficits that have the fewest other offers leaves almost none: Karp and Sipser's rule,
//! from "Maximum matchings in sparse random graphs", FOCS 1981.

use super::Stats;
use crate::graph::{Node, NodeMap};
use crate::network::{Entry, Network};
use crate::number::Word;

/// How many nodes are served between two looks at the urgent ones, so that they can be prefetched.
const BATCH: usize = 64;

/// Pushes each excess to neighbouring deficits, in linear time.
pub(super) fn push_to_neighbours<W: Word>(network: &mut Network<W>, stats: &mut Stats) {
    let offers = |node| {
        if network.imbalance[node] < W::ZERO { network.index.arcs(node).len() as u32 } else { 0 }
    };
    let offers: NodeMap<u32> = network.imbalance.nodes().map(offers).collect();
    let urgent = offers.nodes().filter(|&node| offers[node] == 1).collect();
    let mut in_order = offers.nodes();
    let mut greedy = Greedy { served: NodeMap::filled(offers.len(), false), offers, urgent };
    let mut batch = Vec::with_capacity(BATCH);
    loop {
        let urgent = greedy.urgent.len().saturating_sub(BATCH);
        if greedy.urgent.is_empty() {
            batch.extend(in_order.by_ref().take(BATCH));
            if batch.is_empty() {
                return;
            }
        } else {
            network.index.prefetch(greedy.urgent[urgent..].iter().copied());
            for deficit in greedy.urgent.drain(urgent..).filter(|&node| greedy.offers[node] == 1) {
                let can_serve = |entry: &&Entry| {
                    !greedy.served[entry.head] && network.residuals.is_open(entry.arc.reverse())
                };
                batch.extend(
                    network.index.arcs(deficit).iter().find(can_serve).map(|entry| entry.head),
                );
            }
            network.index.prefetch(batch.iter().copied());
        }
        batch.drain(..).for_each(|node| greedy.serve(network, node, stats));
    }
}

struct Greedy {
    /// For a deficit, the neighbours that have not had their turn, but at least 1. Otherwise 0.
    offers: NodeMap<u32>,
    /// Deficits that have come down to their last offer.
    urgent: Vec<Node>,
    served: NodeMap<bool>,
}

impl Greedy {
    /// Gives an excess node its one turn: a push to the neediest deficit next to it.
    fn serve<W: Word>(&mut self, network: &mut Network<W>, node: Node, stats: &mut Stats) {
        if network.imbalance[node] <= W::ZERO || std::mem::replace(&mut self.served[node], true) {
            return;
        }
        let mut neediest = (u32::MAX, None);
        for &entry in network.index.arcs(node) {
            let offers = self.offers[entry.head];
            self.offers[entry.head] -= u32::from(offers > 1);
            if offers == 2 {
                self.urgent.push(entry.head);
            }
            if (1..neediest.0).contains(&offers) & network.residuals.is_open(entry.arc) {
                neediest = (offers, Some(entry));
            }
        }
        stats.arc_scans += network.index.arcs(node).len() as u64;
        let Some(entry) = neediest.1 else { return };
        let amount = network.imbalance[node].min(-network.imbalance[entry.head]);
        network.push(node, entry, amount.min(network.residuals[entry.arc]));
        stats.pushes += 1;
        if network.imbalance[entry.head] == W::ZERO {
            self.offers[entry.head] = 0;
        }
    }
}
