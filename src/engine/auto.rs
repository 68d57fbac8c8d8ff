//! Chooses between the tuned engines.
//!
//! Where most nodes have an imbalance, the trees win, unless those are single units, as in a
//! matching. Elsewhere the forests win if paths are short, which a brief trial shows. Whenever the
//! forests run over their budget, the trees take over the pseudoflow as it stands. The budgets are
//! linear, so the trees' bound is the whole bound.

use std::cmp::Ordering;

use super::census::Census;
use super::{Findings, Forests, Interrupt, Monitor, Upkeep, greedy, paths, trees};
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
    if census.is_crowded() && !census.is_matching() {
        return trees::balance(network, census, monitor);
    }
    match try_forests(network, census, monitor)? {
        Some(findings) => Ok(findings),
        None => trees::balance(network, Census::of(network), monitor),
    }
}

/// The same for a network that is likely to need only a few short paths, for which exact levels
/// are not worth keeping.
pub(crate) fn balance_briefly<W: Word>(
    network: &mut Network<W>,
    monitor: &mut Monitor<'_>,
) -> Result<Findings, Interrupt> {
    let mut forests = Forests::plant(network);
    forests.loosen(Upkeep::UntilBlocked);
    if finish_within(network.size(), &mut forests, network, monitor)? {
        return Ok(forests.into());
    }
    drop(forests);
    balance(network, monitor)
}

/// Returns `None` if the forests gave up.
fn try_forests<W: Word>(
    network: &mut Network<W>,
    census: Census,
    monitor: &mut Monitor<'_>,
) -> Result<Option<Findings>, Interrupt> {
    let size = network.size();
    if census.is_matching() {
        greedy::push_to_neighbours(network, &mut monitor.stats);
    }
    let mut forests = Forests::plant(network);
    if !census.is_matching() {
        let most = network.total_excess().min(network.total_deficit());
        if finish_within(size / TRIAL_DIVISOR, &mut forests, network, monitor)? {
            return Ok(Some(forests.into()));
        }
        // At a lower rate than this, they would need more than two passes even if it held.
        if forests.take_sent() < most.half().half().half().half().to_wide() {
            return Ok(None);
        }
    }
    Ok(finish_within(size * PASSES, &mut forests, network, monitor)?.then(|| forests.into()))
}

fn finish_within<W: Word>(
    budget: u64,
    forests: &mut Forests,
    network: &mut Network<W>,
    monitor: &mut Monitor<'_>,
) -> Result<bool, Interrupt> {
    Ok(monitor.within_budget(budget, |monitor| forests.balance(network, monitor))?.is_some())
}
