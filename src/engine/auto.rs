//! Chooses between the tuned engines.
//!
//! Where most nodes have an imbalance, the trees win, unless those are single units, as in a
//! matching. Elsewhere the forests win if paths are short, which a brief trial shows. Whenever the
//! forests run over their budget, the trees take over the pseudoflow as it stands. The budgets are
//! linear, so the trees' bound is the whole bound.

use std::cmp::Ordering;

use super::census::Census;
use super::{Findings, Forests, Interrupt, Monitor, greedy, paths, trees};
use crate::network::Network;
use crate::number::Word;

/// Up to this many nodes and arcs, setting up a tuned engine costs more than it saves.
const TINY: u64 = 64;
/// The trial costs a pass over the network divided by this.
const TRIAL_DIVISOR: u64 = 8;
/// The passes that the forests may spend once they are chosen.
const PASSES: u64 = 8;

pub(super) fn balance<W: Word>(
    network: &mut Network<W>,
    monitor: &mut Monitor<'_>,
) -> Result<Findings, Interrupt> {
    let has = |sign| network.imbalance.iter().any(|imbalance| imbalance.cmp(&W::ZERO) == sign);
    if !has(Ordering::Greater) || !has(Ordering::Less) {
        return Ok(Findings::Nothing);
    }
    if network.size() <= TINY {
        return paths::balance(network, W::ONE, monitor).map(|()| Findings::Nothing);
    }
    let census = Census::of(network);
    if census.is_matching() || !census.is_crowded() {
        if let Some(forests) = try_forests(network, census, monitor)? {
            return Ok(Findings::Forests(Box::new(forests)));
        }
    }
    trees::balance(network, monitor)
}

/// Returns the forests if they finished.
fn try_forests<W: Word>(
    network: &mut Network<W>,
    census: Census,
    monitor: &mut Monitor<'_>,
) -> Result<Option<Forests>, Interrupt> {
    let size = network.size();
    if census.is_matching() {
        greedy::push_to_neighbours(network, &mut monitor.stats);
    }
    let mut forests = Forests::plant(network);
    if !census.is_matching() {
        let most = network.total_excess().min(network.total_deficit());
        if monitor
            .within_budget(size / TRIAL_DIVISOR, |monitor| forests.balance(network, monitor))?
        {
            return Ok(Some(forests));
        }
        // At a lower rate than this, they would need more than two passes even if it held.
        if forests.take_sent() < most.half().half().half().half().to_wide() {
            return Ok(None);
        }
    }
    let finished =
        monitor.within_budget(size * PASSES, |monitor| forests.balance(network, monitor))?;
    Ok(finished.then_some(forests))
}
