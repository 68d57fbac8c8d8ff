//! An opening that sends all that it can over single arcs, at a fraction of what an engine pays for a path.
//!
//! Pushing to just any deficit leaves a tenth of a random matching to long balancing paths. Serving
//! first the deficits that have the fewest other offers leaves almost none: Karp and Sipser's rule,
//! from "Maximum matchings in sparse random graphs", FOCS 1981.

use super::tuning::GREEDY_BATCH;
use crate::engine::stats::Stats;
use crate::graph::{Node, NodeMap};
use crate::network::{Entry, Network};
use crate::number::Word;

/// Pushes each excess to neighbouring deficits, in linear time.
pub(super) fn push_to_neighbours<W: Word>(network: &mut Network<W>, stats: &mut Stats) {
    let count = network.node_count();
    let (offers, served) = (vec![0; count].into(), vec![false; count].into());
    let (mut greedy, mut excesses) = (Greedy { offers, served, urgent: Vec::new() }, Vec::new());
    for node in network.imbalance.nodes() {
        if network.imbalance[node] > W::ZERO {
            excesses.push(node);
        } else if network.imbalance[node] < W::ZERO {
            greedy.offers[node] = network.index.arcs(node).len() as u32;
            greedy.urgent.extend((greedy.offers[node] == 1).then_some(node));
        }
    }
    let mut in_order = excesses.into_iter();
    let mut batch = Vec::with_capacity(GREEDY_BATCH);
    loop {
        let urgent = greedy.urgent.len().saturating_sub(GREEDY_BATCH);
        if greedy.urgent.is_empty() {
            batch.extend(in_order.by_ref().take(GREEDY_BATCH));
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
        }
        network.index.prefetch(batch.iter().copied());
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
    /// Gives an excess node its one turn: pushes to the deficits next to it, the neediest first.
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
            if (1..neediest.0).contains(&offers) && network.residuals.is_open(entry.arc) {
                neediest = (offers, Some(entry));
            }
        }
        stats.arc_scans += network.index.arcs(node).len() as u64;
        let Some(entry) = neediest.1 else { return };
        for &entry in [&entry].into_iter().chain(network.index.arcs(node)) {
            if (self.offers[entry.head] > 0) && network.residuals.is_open(entry.arc) {
                let amount = network.imbalance[node].min(-network.imbalance[entry.head]);
                let amount = amount.min(network.residuals[entry.arc]);
                network.residuals.send(entry.arc, amount);
                network.imbalance[node] -= amount;
                network.imbalance[entry.head] += amount;
                stats.pushes += 1;
                if network.imbalance[entry.head] == W::ZERO {
                    self.offers[entry.head] = 0;
                }
                if network.imbalance[node] == W::ZERO {
                    return;
                }
            }
        }
    }
}
