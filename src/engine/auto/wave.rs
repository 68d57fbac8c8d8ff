//! An opening for something long and thin, as a pipeline or a river.
//!
//! One sweep from an end passes each imbalance on to the nodes that are yet to come, so it gathers those of its own
//! kind and cancels the others. An engine would move many of them alone, each over most of the length. The sweep runs
//! against a breadth-first search, so it has each side branch before the node that this hangs from, and on a tree it
//! leaves nothing to do. What finds no room stays where it is, and what took a wrong lane is left in a few large
//! amounts.

use crate::engine::stats::Stats;
use crate::graph::{Node, NodeMap};
use crate::network::{Entry, Kind, Network};
use crate::number::Word;

/// Takes linear time. Every push respects the residual, so a pseudoflow stays one, and the total excess never rises.
pub(crate) fn send_wave<W: Word>(
    network: &mut Network<W>,
    order: &NodeMap<Node>,
    stats: &mut Stats,
) {
    let (Network { index, residuals, imbalance, .. }, place) = (network, order.places());
    for &node in order.iter().rev() {
        if imbalance[node] == W::ZERO {
            continue;
        }
        let kind = Kind::of(imbalance[node]);
        let (arcs, is_onward) = (index.arcs(node), |entry: &Entry| place[entry.head] < place[node]);
        // The widest arc goes first, and the longest of those, so that the wave stays together.
        let (mut widest, mut best) = (0, (W::ZERO, Node::NONE));
        for (at, entry) in arcs.iter().enumerate() {
            let rank = (-residuals[kind.outward(entry.arc)], place[entry.head]);
            if is_onward(entry) && rank < best {
                (widest, best) = (at, rank);
            }
        }
        let (before, after) = arcs.split_at(widest);
        for entry @ &Entry { head, arc } in after.iter().chain(before) {
            let amount = kind.signed(imbalance[node]).min(residuals[kind.outward(arc)]);
            if is_onward(entry) && amount > W::ZERO {
                residuals.send(kind.outward(arc), amount);
                imbalance[node] -= kind.signed(amount);
                imbalance[head] += kind.signed(amount);
                stats.pushes += 1;
            }
        }
        stats.arc_scans += index.arcs(node).len() as u64;
    }
}
