//! One turn of the trees, with all that prepares the network for it and is undone afterwards.

use super::measure::{has_many_arcs, has_wide_layers};
use super::plan::{Numbering, TreesPlan};
use super::tuning::{Heuristic, STALL_SHARE, THIN_SHARE};
use super::wave::send_wave;
use crate::engine::findings::Findings;
use crate::engine::labels::distances;
use crate::engine::monitor::{Interrupt, Monitor};
use crate::engine::stats::Method;
use crate::engine::trees::{Order, move_excess};
use crate::graph::{Node, NodeMap};
use crate::network::{
    Network, Renumbering, Side, deficits_come_first, order_from_an_end, places_by_clusters,
};
use crate::number::Word;

/// Runs the trees by a [`TreesPlan`]. The network `is_hard` if something else has been tried.
pub(super) fn trees_turn<W: Word>(
    network: &mut Network<W>,
    is_hard: bool,
    monitor: &mut Monitor<'_>,
) -> Result<Findings, Interrupt> {
    let plan = TreesPlan::of(network);
    let keeps_numbers = plan.numbering == Numbering::Given;
    monitor.enter(if keeps_numbers { Method::Trees } else { Method::Renumbering });
    let stats = &mut monitor.stats;
    let along = (plan.may_send_wave || !keeps_numbers)
        .then(|| order_if_thin(network, is_hard, &mut stats.arc_scans))
        .flatten();
    if let Some(order) = along.as_ref().filter(|_| plan.may_send_wave) {
        send_wave(network, order, stats);
    }
    let renumbering = renumber(network, plan, along, &mut stats.arc_scans);
    monitor.enter(Method::Trees);
    let exact = (plan.tries_exact_labels.then(|| distances(network, W::ONE, &mut monitor.stats)))
        .filter(|distance| has_wide_layers(&network.index, network.residuals.open(), distance));
    let patience = if Heuristic::Stalls.is_on() {
        network.node_count() as u64 / STALL_SHARE
    } else {
        u64::MAX
    };
    let outcome = move_excess(network, plan.order, exact, patience, monitor);
    let known = outcome.map(|reached| {
        let mut sides = network.sides_of_imbalances();
        reached.ones().for_each(|node| sides[Node::new(node)] = Side::Source);
        sides
    });
    match (known, renumbering) {
        (known, None) => known.map(Findings::SomeSides),
        (Ok(known), Some(renumbering)) => {
            // The search for the others is faster in the new numbers too.
            let sides = renumbering.original(&network.spread(known));
            renumbering.undo(network);
            Ok(Findings::AllSides(sides))
        }
        (Err(interrupt), Some(renumbering)) => {
            renumbering.undo_in_full(network);
            Err(interrupt)
        }
    }
}

/// A hub is near everything, as a plant with an edge to each day. If the network `is_hard` all the same, flow has to go
/// along the rest, so hubs do not count.
fn order_if_thin<W: Word>(
    network: &Network<W>,
    is_hard: bool,
    scans: &mut u64,
) -> Option<NodeMap<Node>> {
    let is_hub =
        |&node: &Node| is_hard && Heuristic::Hubs.is_on() && has_many_arcs(&network.index, node);
    let hubs: Vec<Node> = network.imbalance.nodes().filter(is_hub).collect();
    let width = network.node_count().isqrt() / THIN_SHARE;
    order_from_an_end(&network.index, network.residuals.open(), &hubs, width, scans)
}

/// `along` is the order from an end, if the network is thin.
fn renumber<W: Word>(
    network: &mut Network<W>,
    plan: TreesPlan,
    along: Option<NodeMap<Node>>,
    scans: &mut u64,
) -> Option<Renumbering> {
    if plan.numbering == Numbering::Given {
        return None;
    }
    let index = &network.index;
    let places = match along {
        Some(mut order) => {
            // Excess that starts behind other excess gathers that on its way. In the other order, each runs
            // the whole way alone.
            let imbalances = order.iter().map(|&node| network.imbalance[node]);
            if deficits_come_first(imbalances) == (plan.order == Order::OldestFirst) {
                order.as_mut_slice().reverse();
            }
            order.places()
        }
        None if plan.numbering == Numbering::AlongIfThin => return None,
        None => {
            *scans += index.arc_count() as u64;
            places_by_clusters(index)
        }
    };
    *scans += index.arc_count() as u64;
    Some(Renumbering::apply(network, places))
}
