//! Prices under which only an edge on a cycle can pay, so that no other has to start full.

use fixedbitset::FixedBitSet;

use super::instance::Instance;
use super::words::CostWord;
use crate::engine::{Method, Monitor};
use crate::graph::{Node, NodeMap};
use crate::network::{Entry, strong_components};
use crate::number::Word;

/// The prices of each strong component fall together, just so far that no edge into it pays. `None` if none fall.
/// The network is meant with the `turned` edges turned back.
pub(super) fn prices<W: CostWord, X: Word>(
    instance: &Instance<W>,
    turned: &FixedBitSet,
    monitor: &mut Monitor<'_>,
) -> Option<NodeMap<X>> {
    monitor.enter(Method::Presolve);
    monitor.stats.arc_scans += instance.size();
    let index = instance.index();
    let enters =
        |entry: &Entry| entry.arc.is_forward() == turned.contains(entry.arc.edge().index());
    let entering = |node| index.arcs(node).iter().copied().filter(enters);
    let mut fall = NodeMap::<Option<W::Sum>>::filled(instance.node_count(), None);
    let settle = |members: &[Node]| {
        let arcs = members.iter().flat_map(|&node| entering(node));
        let gains =
            arcs.filter_map(|entry| Some(fall[entry.head]? + instance.reduced_cost(entry.arc)));
        let most = gains.fold(W::Sum::ZERO, W::Sum::max);
        members.iter().for_each(|&node| fall[node] = Some(most));
    };
    strong_components(
        instance.node_count(),
        instance.price.nodes(),
        |node, _| entering(node),
        settle,
    );
    fall.iter().find(|&&fall| fall > Some(W::Sum::ZERO))?;
    instance
        .price
        .iter()
        .zip(fall.iter())
        .map(|(&price, &fall)| (price - fall?).convert())
        .collect()
}
