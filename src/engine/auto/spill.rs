//! An opening for a hub that stands in for a terminal, as behind a single wide edge from the source.
//!
//! Where a node's imbalance is more than all its arcs can take, it keeps some in every pseudoflow. Filling those arcs
//! first shows the plan the many small imbalances that folding would have made, where it would see one.

use super::measure::has_many_arcs;
use super::tuning::Heuristic;
use crate::engine::stats::Stats;
use crate::graph::Node;
use crate::network::{Entry, Kind, Network, TerminalArcs};
use crate::number::Word;

/// What the hubs are left with, less one unit each. It can go nowhere, and is hidden as if they had never been given
/// it, since plans and turns go by totals.
pub(super) struct Spilled<W>(Vec<(Node, TerminalArcs<W>)>);

impl<W: Word> Spilled<W> {
    /// Takes at most two passes. A super terminal is left alone, since a limit is to spare just this work.
    pub fn from_hubs(network: &mut Network<W>, stats: &mut Stats) -> Self {
        let mut spilled = Self(Vec::new());
        if Heuristic::Spill.is_on() && network.supers.is_none() {
            for hub in network.imbalance.nodes() {
                if has_many_arcs(&network.index, hub) {
                    spilled.0.extend(spill(network, hub, stats).map(|hidden| (hub, hidden)));
                }
            }
        }
        spilled
    }

    pub fn restore(self, network: &mut Network<W>) {
        for (hub, hidden) in self.0 {
            network.imbalance[hub] += hidden.gain();
            network.total.supply += hidden.supply;
            network.total.demand += hidden.demand;
        }
    }
}

/// Returns what it has hidden, or `None` if the arcs can take all that the hub has.
#[cold]
fn spill<W: Word>(
    network: &mut Network<W>,
    hub: Node,
    stats: &mut Stats,
) -> Option<TerminalArcs<W>> {
    let Network { index, residuals, imbalance, total, .. } = network;
    let kind = Kind::of(imbalance[hub]);
    let mut spare = kind.signed(imbalance[hub]) - W::ONE;
    for entry in index.arcs(hub) {
        if spare < W::ZERO {
            break;
        }
        spare -= residuals[kind.outward(entry.arc)].positive_part();
        stats.arc_scans += 1;
    }
    if spare < W::ZERO {
        return None;
    }
    for &Entry { head, arc } in index.arcs(hub) {
        let room = residuals[kind.outward(arc)];
        if room > W::ZERO {
            residuals.send(kind.outward(arc), room);
            imbalance[head] += kind.signed(room);
            stats.pushes += 1;
        }
    }
    let gain = kind.signed(spare);
    let hidden = TerminalArcs { supply: gain.positive_part(), demand: (-gain).positive_part() };
    imbalance[hub] = kind.signed(W::ONE);
    total.supply -= hidden.supply;
    total.demand -= hidden.demand;
    Some(hidden)
}
