//! Prices under which no edge of an acyclic network pays, so that none has to start full.

use fixedbitset::FixedBitSet;

use super::instance::Instance;
use super::words::CostWord;
use crate::engine::{Method, Monitor};
use crate::graph::{Node, NodeMap};
use crate::network::Entry;
use crate::number::Word;

/// The cost of the cheapest path to each node, or `None` if there is a cycle. Both are meant with the
/// `turned` edges turned back.
pub(super) fn prices<W: CostWord, X: Word>(
    instance: &Instance<W>,
    turned: &FixedBitSet,
    monitor: &mut Monitor<'_>,
) -> Option<NodeMap<X>> {
    monitor.enter(Method::Presolve);
    monitor.stats.arc_scans += instance.size();
    let index = instance.index();
    let leaves =
        |entry: &&Entry| entry.arc.is_forward() != turned.contains(entry.arc.edge().index());
    let entering = |node| index.arcs(node).iter().filter(|entry| !leaves(entry)).count() as u32;
    let mut unseen: NodeMap<u32> = instance.imbalance.nodes().map(entering).collect();
    let mut ready: Vec<Node> = unseen.nodes().filter(|&node| unseen[node] == 0).collect();
    let mut price = NodeMap::filled(unseen.len(), W::Sum::ZERO);
    while let Some(tail) = ready.pop() {
        for &Entry { head, arc } in index.arcs(tail).iter().filter(leaves) {
            price[head] = price[head].min(price[tail] + instance.cost_of(arc).widen());
            unseen[head] -= 1;
            ready.extend((unseen[head] == 0).then_some(head));
        }
    }
    price
        .iter()
        .zip(unseen.iter())
        .map(|(price, &unseen)| price.convert().filter(|_| unseen == 0))
        .collect()
}
