//! Lets the two tuned engines take turns on one pseudoflow.
//!
//! The rule: an engine keeps its turn while its work is within an allowance, and the allowances
//! double with each round. The forests, which suit short paths, earn theirs by cancelling excess, and
//! spend it faster the deeper they are. The trees cancel little until late, so theirs is fixed.
//!
//! Allowances grow geometrically, so the whole costs a constant times the trees' polynomial bound.

mod census;
mod diffusion;
mod greedy;

use std::cmp::Ordering;

use super::forests::Forests;
use super::monitor::{Interrupt, Monitor};
use super::paper::paths;
use super::{Findings, trees};
use crate::network::Network;
use crate::number::Word;
use census::Contact;

pub(crate) use census::{Census, has_wide_layers, is_one_way};
pub(crate) use diffusion::Diffusion;

/// Up to this many nodes and arcs, setting up a tuned engine costs more than it saves.
const TINY: u64 = 64;
/// The trees' first allowance, in passes over the network.
const TREES_ALLOWANCE: u64 = 128;
/// The forests' first allowance, in passes times depth, and what cancelling all excess would add.
const FORESTS_ALLOWANCE: f64 = 6.0;
const FORESTS_REWARD: f64 = 500.0;
/// How often in a pass the forests are judged.
const LOOKS: u64 = 16;

/// One of the two engines.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Turn {
    Forests,
    Trees,
}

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
    let contact = census.contact(network);
    let mut suits_trees = census.suits_trees(network, contact);
    if !suits_trees || (contact == Contact::Mixed && census.is_even()) {
        greedy::push_to_neighbours(network, &mut monitor.stats);
        suits_trees = suits_trees && Census::of(network).is_crowded();
    }
    take_turns(network, if suits_trees { Turn::Trees } else { Turn::Forests }, monitor)
}

/// Balances a pseudoflow that has had its opening.
pub(crate) fn take_turns<W: Word>(
    network: &mut Network<W>,
    mut first: Turn,
    monitor: &mut Monitor<'_>,
) -> Result<Findings, Interrupt> {
    let (mut pass, mut turned) = (network.size(), false);
    loop {
        if std::mem::replace(&mut first, Turn::Forests) == Turn::Forests {
            if let Some(forests) = run_forests(network, pass, monitor)? {
                return Ok(forests.into());
            }
        }
        let census = Census::of(network);
        let trees = |monitor: &mut Monitor<'_>| trees::balance(network, census, turned, monitor);
        if let Some(findings) =
            monitor.within_budget(pass.saturating_mul(TREES_ALLOWANCE), trees)?
        {
            return Ok(findings);
        }
        // Moving the excess can cost ten times more than moving the deficits, or the other way round.
        (pass, turned) = (pass.saturating_mul(2), !turned);
    }
}

/// Returns `None` if the forests' allowance ran out.
fn run_forests<W: Word>(
    network: &mut Network<W>,
    pass: u64,
    monitor: &mut Monitor<'_>,
) -> Result<Option<Forests>, Interrupt> {
    let most = network.total_excess().min(network.total_deficit()).to_wide().saturate().max(1);
    let (mut forests, mut sent, mut spent) = (Forests::plant(network), 0.0, 0.0);
    // Often only a small share can be cancelled at all, so the first steps count most.
    while spent < FORESTS_ALLOWANCE + FORESTS_REWARD * f64::min(sent / most as f64, 1.0).sqrt() {
        let look = |monitor: &mut Monitor<'_>| forests.balance(network, monitor);
        if monitor.within_budget(pass / LOOKS, look)?.is_some() {
            return Ok(Some(forests));
        }
        sent += forests.take_sent().saturate() as f64;
        spent += forests.reach() as f64 / LOOKS as f64;
    }
    Ok(None)
}
