//! An opening for something long and thin whose nodes are numbered along it, as a pipeline or a river.
//!
//! One sweep from the excesses' end passes each excess on to later nodes, so it gathers the others on its way
//! and fills the deficits that it meets. An engine would move many of them alone, each over most of the
//! length. What finds no room stays where it is, and what took a wrong lane is left in a few large amounts.

use crate::engine::stats::Stats;
use crate::graph::Node;
use crate::network::{Entry, Network, deficits_come_first};
use crate::number::Word;

/// Takes linear time. Every push respects the residual, so a pseudoflow stays one, and the total excess never rises.
pub(super) fn send_wave<W: Word>(network: &mut Network<W>, stats: &mut Stats) {
    let downwards = deficits_come_first(network.imbalance.iter().copied());
    let Network { index, residuals, imbalance, .. } = network;
    for step in 0..imbalance.len() {
        let node = Node::new(if downwards { imbalance.len() - 1 - step } else { step });
        if imbalance[node] <= W::ZERO {
            continue;
        }
        let onward = index.arcs(node).iter().filter(|entry| (entry.head < node) == downwards);
        // The widest arc goes first, and the longest of those, so that the wave stays together.
        let span = |entry: &Entry| entry.head.index().abs_diff(node.index());
        let widest = onward.clone().max_by_key(|entry| (residuals[entry.arc], span(entry)));
        for &Entry { head, arc } in widest.into_iter().chain(onward) {
            let amount = imbalance[node].min(residuals[arc]);
            if amount > W::ZERO {
                residuals.send(arc, amount);
                imbalance[node] -= amount;
                imbalance[head] += amount;
                stats.pushes += 1;
            }
        }
        stats.arc_scans += index.arcs(node).len() as u64;
    }
}
