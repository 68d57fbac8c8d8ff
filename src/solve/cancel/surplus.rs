//! The tuned engines' way to cancel: take back the flow that brought each surplus. It needs no labels.
//!
//! For the other `kind`, all of this is mirrored, and deals with the deficits.

use std::ops::Range;

use fixedbitset::FixedBitSet;

use super::unwind::{Unwinder, Way};
use crate::Stats;
use crate::engine::auto::tuning::{SURPLUS_BLOCK, SURPLUS_PASSES, SURPLUS_TURNS};
use crate::engine::{Interrupt, Monitor};
use crate::graph::Node;
use crate::network::{ArcId, Entry, Kind, Network, Residuals, TerminalArcs};
use crate::number::Word;

/// Leaves no node with more excess than its own supply.
#[inline(never)]
pub(super) fn return_surplus<W: Word>(
    kind: Kind,
    network: &mut Network<W>,
    monitor: &mut Monitor<'_>,
) -> Result<(), Interrupt> {
    let has_surplus = |&node: &Node| {
        let imbalance = kind.signed(network.imbalance[node]);
        imbalance > W::ZERO && imbalance > own(kind, &network.terminal[node])
    };
    let mut holders = network.imbalance.nodes().filter(has_surplus).peekable();
    if holders.peek().is_none() {
        return Ok(());
    }
    let mut waiting = FixedBitSet::with_capacity(network.node_count());
    waiting.extend(holders.map(Node::index));

    // Without what a node may keep, its imbalance is its surplus, or else the room that it has for one.
    // That is at most its net flow, which in a blocked pseudoflow is within the totals.
    shift(network, kind, true);
    // The widest word is too rare to be worth a copy of the sweeps in every program.
    if W::IS_MACHINE {
        sweep(kind, network, &mut waiting, monitor)?;
    }
    if !waiting.is_clear() {
        // It may be going round cycles. Without those, there is an order that visits each node once.
        let mut unwinder = Unwinder::new(
            network.node_count(),
            if kind == Kind::Excess { Way::Upstream } else { Way::Downstream },
        );
        waiting.ones().try_for_each(|node| unwinder.explore(network, Node::new(node), monitor))?;
        for node in unwinder.into_order() {
            take_back(kind, network, node, &mut monitor.stats, |_| ());
        }
    }
    shift(network, kind, false);
    Ok(())
}

/// What a node may keep of that kind of imbalance.
#[inline]
fn own<W: Word>(kind: Kind, arcs: &TerminalArcs<W>) -> W {
    kind.signed(arcs.gain()).positive_part()
}

/// Takes that out of each imbalance, or puts it back.
#[inline(never)]
fn shift<W: Word>(network: &mut Network<W>, kind: Kind, is_taken: bool) {
    let way = if is_taken { kind.other() } else { kind };
    for (imbalance, arcs) in network.imbalance.iter_mut().zip(network.terminal.iter()) {
        *imbalance += way.signed(own(kind, arcs));
    }
}

/// Serves the nodes with a surplus downwards and upwards in turn, since one of the two often runs
/// against the flow. Those that are still `waiting` after [`SURPLUS_PASSES`] stay so.
fn sweep<W: Word>(
    kind: Kind,
    network: &mut Network<W>,
    waiting: &mut FixedBitSet,
    monitor: &mut Monitor<'_>,
) -> Result<(), Interrupt> {
    let (most_work, mut is_downward) =
        (monitor.stats.work() + SURPLUS_PASSES * network.size(), true);
    while monitor.stats.work() < most_work && !waiting.is_clear() {
        let blocks = waiting.len().div_ceil(SURPLUS_BLOCK);
        for step in 0..blocks {
            let start = SURPLUS_BLOCK * if is_downward { blocks - 1 - step } else { step };
            let block = start..waiting.len().min(start + SURPLUS_BLOCK);
            sweep_block(kind, network, waiting, block, is_downward, monitor)?;
        }
        monitor.stats.arc_scans += waiting.as_slice().len() as u64;
        is_downward = !is_downward;
    }
    Ok(())
}

fn sweep_block<W: Word>(
    kind: Kind,
    network: &mut Network<W>,
    waiting: &mut FixedBitSet,
    block: Range<usize>,
    mut is_downward: bool,
    monitor: &mut Monitor<'_>,
) -> Result<(), Interrupt> {
    for _ in 0..SURPLUS_TURNS {
        if !waiting.contains_any_in_range(block.clone()) {
            break;
        }
        let mut rest = block.clone();
        while let Some(node) = next_in(waiting, &mut rest, is_downward) {
            monitor.checkpoint(network)?;
            waiting.remove(node.index());
            let stats = &mut monitor.stats;
            hand_to_neighbours(kind, network, node, stats);
            take_back(kind, network, node, stats, |next| waiting.insert(next.index()));
        }
        is_downward = !is_downward;
    }
    Ok(())
}

/// The last or the first of the `nodes` within `rest`, which shrinks to what lies past that one.
#[inline]
fn next_in(nodes: &FixedBitSet, rest: &mut Range<usize>, is_downward: bool) -> Option<Node> {
    const BITS: usize = usize::BITS as usize;
    while rest.start < rest.end {
        // The bits of one word that lie within `rest`, with the nearest at one end.
        let at = if is_downward { rest.end - 1 } else { rest.start };
        let (word, bit) = (nodes.as_slice()[at / BITS], at % BITS);
        let ahead = if is_downward { word << (BITS - 1 - bit) } else { word >> bit };
        match (is_downward, ahead) {
            (true, 0) => rest.end = at - bit,
            (false, 0) => rest.start = at - bit + BITS,
            (true, _) => {
                rest.end = at - ahead.leading_zeros() as usize;
                return Some(Node::new(rest.end));
            }
            (false, _) => {
                rest.start = at + ahead.trailing_zeros() as usize + 1;
                return Some(Node::new(rest.start - 1));
            }
        }
    }
    None
}

/// Fills the room that the node's neighbours have, over any open arc.
#[inline]
fn hand_to_neighbours<W: Word>(
    kind: Kind,
    network: &mut Network<W>,
    node: Node,
    stats: &mut Stats,
) {
    let most = |residuals: &Residuals<W>, arc, theirs: W| {
        let can_take = (theirs < W::ZERO) & residuals.is_open(arc);
        if can_take { residuals[arc].min(-theirs) } else { W::ZERO }
    };
    discharge(kind, network, node, stats, most, |_| ());
}

/// Undoes flow until the node has no surplus, and reports the neighbours that then have one.
#[inline]
fn take_back<W: Word>(
    kind: Kind,
    network: &mut Network<W>,
    node: Node,
    stats: &mut Stats,
    report: impl FnMut(Node),
) {
    let most = |residuals: &Residuals<W>, arc, _| residuals.counterflow(arc);
    discharge(kind, network, node, stats, most, report);
}

/// Sends the node's surplus over its arcs. `most` tells what each takes, given the surplus at its head.
#[inline]
fn discharge<W: Word>(
    kind: Kind,
    Network { index, residuals, imbalance, .. }: &mut Network<W>,
    node: Node,
    stats: &mut Stats,
    most: impl Fn(&Residuals<W>, ArcId, W) -> W,
    mut report: impl FnMut(Node),
) {
    let (mut left, mut scans) = (kind.signed(imbalance[node]), 0);
    for &Entry { head, arc } in index.arcs(node) {
        if left <= W::ZERO {
            break;
        }
        let (arc, theirs) = (kind.outward(arc), kind.signed(imbalance[head]));
        let amount = left.min(most(residuals, arc, theirs));
        scans += 1;
        if amount > W::ZERO {
            residuals.send(arc, amount);
            imbalance[head] = kind.signed(theirs + amount);
            if theirs + amount > W::ZERO {
                report(head);
            }
            stats.pushes += 1;
            left -= amount;
        }
    }
    imbalance[node] = kind.signed(left);
    stats.arc_scans += scans;
}
