//! Prices that keep a node's paying edges from starting full, where its other edges could carry little of that.
//!
//! A seller of one unit may have a hundred offers that pay. Taking them all leaves the engines to undo ninety-nine.
//! At the price of its best offer none pays, and only the edge that brings its one unit starts full.

use fixedbitset::FixedBitSet;

use super::instance::Instance;
use super::words::CostWord;
use crate::engine::{Method, Monitor};
use crate::graph::NodeMap;
use crate::network::Kind;
use crate::number::Word;

/// `None` unless that spares most of the excess. The `turned` edges are those that start full.
pub(super) fn prices<W: CostWord, X: Word>(
    instance: &Instance<W>,
    turned: &FixedBitSet,
    monitor: &mut Monitor<'_>,
) -> Option<NodeMap<X>> {
    let excess = instance.excess();
    // So few units are soon undone.
    if excess.to_float() <= instance.node_count() as f64 {
        return None;
    }
    monitor.enter(Method::Presolve);
    monitor.stats.arc_scans += instance.ends.len() as u64;
    // What each node's imbalance would be after using its other edges twice over, and its best gain.
    let mut nodes: NodeMap<_> =
        instance.imbalance.iter().map(|&own| (own.max(-own), W::Sum::ZERO)).collect();
    for (arc, ends, _) in instance.open_arcs() {
        let room = instance.residuals[arc].widen();
        for (node, kind) in [(ends.tail, Kind::Excess), (ends.head, Kind::Deficit)] {
            let (left, gain) = &mut nodes[node];
            match turned.contains(arc.edge().index()) {
                _ if Kind::of(instance.imbalance[node]) != kind => {}
                true => *gain = instance.reduced_cost(arc).max(*gain),
                false => *left = (*left - room - room).positive_part(),
            }
        }
    }
    let is_overfull =
        |node, kind| nodes[node].0 > W::Sum::ZERO && Kind::of(instance.imbalance[node]) == kind;
    let [of_excesses, of_deficits] = [Kind::Excess, Kind::Deficit].map(|kind| {
        let overfull = nodes.nodes().filter(|&node| is_overfull(node, kind));
        overfull.fold(W::Sum::ZERO, |all, node| all + nodes[node].0)
    });
    if of_excesses.max(of_deficits) <= excess.half() {
        return None;
    }
    let kind = if of_excesses > of_deficits { Kind::Excess } else { Kind::Deficit };
    let gain = |node| if is_overfull(node, kind) { nodes[node].1 } else { W::Sum::ZERO };
    nodes.nodes().map(|node| (instance.price[node] - kind.signed(gain(node))).convert()).collect()
}
