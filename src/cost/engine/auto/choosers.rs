//! Recognises many nodes that each choose among a few hubs. The simplex reprices all who have chosen a hub to move one
//! of them, and cost scaling moves them together.

use super::tuning::{HUB_ARCS, STRAY_SHARE};
use crate::cost::engine::instance::Instance;
use crate::cost::engine::words::CostWord;
use crate::network::Kind;

/// The kind of imbalance that starts at the choosers, if nearly every edge takes one unit between one of them and a
/// hub. Every edge must be empty.
pub(super) fn choosers<W: CostWord>(instance: &Instance<W>) -> Option<Kind> {
    let are_nearly_all = |count: usize, all: usize| count > all - all / STRAY_SHARE;
    let units = instance.probes().filter(|&edge| instance.residuals.pair(edge)[0] == W::ONE);
    let is_hub = are_nearly_all(units.count(), instance.probes().count())
        .then(|| instance.hubs(HUB_ARCS))
        .filter(|is_hub| is_hub.contains(&true))?;
    let mut by_hubs = [[0; 2]; 2];
    for (_, ends) in instance.live_edges() {
        by_hubs[usize::from(is_hub[ends.tail])][usize::from(is_hub[ends.head])] += 1;
    }
    let [[apart, inward], [outward, between]] = by_hubs;
    let all = apart + inward + outward + between;
    // A node with one edge from a source has a choice only if at least two lead on.
    let has_choices = inward.max(outward) >= 2 * inward.min(outward);
    let moving = if inward >= outward { Kind::Excess } else { Kind::Deficit };
    (are_nearly_all(inward + outward, all) && has_choices).then_some(moving)
}
