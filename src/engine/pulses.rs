//! Balancing in pulses: every excess takes one step towards a deficit, and then every excess takes the next.
//!
//! This is push-relabel, first in first out, with global relabelling. Where arcs are so narrow that each unit needs a
//! path of its own, a tree has nothing to gather, and the first unit that it carries tears it up. All that units can
//! then share is the search. So one search finds every node's distance, and all excess moves on together until that
//! has cost as much again. The steps of a pulse hardly depend on each other, so they wait for memory all at once.
//!
//! A node is relabelled as it fills its only lowest arc, not when excess next comes to it. That is the *double push* of
//! K. Kaya, J. Langguth, F. Manne and B. Uçar, "Push-relabel based algorithms for the maximum transversal problem",
//! Computers & Operations Research 40(5), 2013. For the rest, see A. V. Goldberg and R. E. Tarjan, "A new approach to
//! the maximum-flow problem", Journal of the ACM 35(4), 1988.

use std::ops::ControlFlow::{self, Break, Continue};

use super::auto::tuning::{FILLING_SHARE, SCAN_BATCH, WAITING_ARCS};
use super::findings::Findings;
use super::labels::{DEAD, Label, check_labels, distances};
use super::monitor::{Interrupt, Monitor};
use super::stats::Stats;
use crate::graph::{Node, NodeMap};
use crate::network::{Entry, Index, Network, OpenArcs, Side, sort_if_many};
use crate::number::Word;

/// Searches and pulses in turn, until the pseudoflow is blocked. It gives up, as at the end of its budget, once few
/// pushes fill their arcs. Units that could go together then go one behind the other, which can be quadratic.
pub(super) fn balance<W: Word>(
    network: &mut Network<W>,
    monitor: &mut Monitor<'_>,
) -> Result<Findings, Interrupt> {
    loop {
        let before = monitor.stats;
        let label = distances(network, W::ONE, &mut monitor.stats);
        monitor.stats.arc_scans += label.len() as u64;
        let mut pulses = match Pulses::start(label, network.sides_of_imbalances()) {
            Continue(pulses) => pulses,
            Break(sides) => return Ok(Findings::SomeSides(sides)),
        };
        let stale_at = 2 * monitor.stats.work() - before.work();
        while monitor.stats.work() < stale_at {
            if !pulses.pulse(network, monitor)? {
                return Ok(Findings::Nothing);
            }
        }
        if pulses.filled < (monitor.stats.pushes - before.pushes) / FILLING_SHARE {
            return Err(Interrupt::OverBudget);
        }
    }
}

/// Between pulses the labels are valid, and each living node with an excess is in one of the lists, once.
struct Pulses {
    label: NodeMap<Label>,
    /// Those of the next pulse.
    next: Vec<Node>,
    /// Those that wait until no other is left. A step reads all of a node's arcs, so a hub takes as few as it can.
    waiting: Vec<Node>,
    /// Those of the batch at hand.
    steps: Vec<Step>,
    /// How many pushes have filled their arc.
    filled: u64,
}

/// Where a node is about to push.
#[derive(Clone, Copy)]
struct Step {
    node: Node,
    /// The lowest label over its open arcs, and the first arc to that, with its position.
    level: Label,
    first: Entry,
    position: u32,
    /// Whether no other open arc leads to that level.
    is_only: bool,
}

impl Pulses {
    /// From exact labels, and the sides of the imbalances. If no excess reaches a deficit, it adds to those instead.
    fn start(label: NodeMap<Label>, mut sides: NodeMap<Side>) -> ControlFlow<NodeMap<Side>, Self> {
        let living = || label.nodes().filter(|&node| label[node] != DEAD);
        let waiting: Vec<_> = living().filter(|&node| sides[node] == Side::Source).collect();
        if waiting.is_empty() {
            living().for_each(|node| sides[node] = Side::Sink);
            return Break(sides);
        }
        Continue(Self { label, next: Vec::new(), waiting, steps: Vec::new(), filled: 0 })
    }

    /// Returns whether any excess was left to move.
    fn pulse<W: Word>(
        &mut self,
        network: &mut Network<W>,
        monitor: &mut Monitor<'_>,
    ) -> Result<bool, Interrupt> {
        let (mut active, most_arcs) = match self.next.is_empty() {
            true => (std::mem::take(&mut self.waiting), usize::MAX),
            false => (std::mem::take(&mut self.next), WAITING_ARCS),
        };
        sort_if_many(&mut active, self.label.len());
        self.next.reserve(active.len());
        for batch in active.chunks(SCAN_BATCH) {
            monitor.checkpoint(network)?;
            check_labels(network, W::ONE, |node| self.label[node]);
            let Network { index, residuals, imbalance, .. } = &*network;
            self.relabel(index, residuals.open(), batch, most_arcs, &mut monitor.stats);
            let touch = |&Step { node, first, .. }: &Step| {
                imbalance[node].max(residuals[first.arc]).max(imbalance[first.head])
            };
            std::hint::black_box(self.steps.iter().map(touch).max());
            (0..self.steps.len())
                .for_each(|at| self.take(network, self.steps[at], &mut monitor.stats));
        }
        Ok(!active.is_empty())
    }

    /// Gives each node the highest valid label, and lists its step. No amount is read, so all words share the code.
    #[inline(never)]
    fn relabel(
        &mut self,
        index: &Index,
        open: &OpenArcs,
        nodes: &[Node],
        most_arcs: usize,
        stats: &mut Stats,
    ) {
        index.prefetch(nodes.iter().copied());
        self.steps.clear();
        let label = self.label.as_mut_slice();
        for &node in nodes {
            let arcs = index.arcs(node);
            if arcs.len() > most_arcs {
                self.waiting.push(node);
                continue;
            }
            let [(level, position), (runner_up, _)] = two_lowest(arcs, open, label);
            let raised = if level as usize >= label.len() { DEAD } else { level + 1 };
            stats.arc_scans += arcs.len() as u64 + 1;
            stats.relabels +=
                u64::from(std::mem::replace(&mut label[node.index()], raised) != raised);
            if raised != DEAD {
                let (first, is_only) = (arcs[position as usize], runner_up > level);
                self.steps.push(Step { node, level, first, position, is_only });
            }
        }
    }

    /// Pushes to the neighbours at the step's level. Some may have left it since, but none can have joined it: labels
    /// only rise, and an arc opens only towards a higher one.
    #[inline]
    fn take<W: Word>(&mut self, network: &mut Network<W>, step: Step, stats: &mut Stats) {
        let Network { index, residuals, imbalance, .. } = network;
        let Step { node, level, first, position, is_only } = step;
        let arcs = if is_only { &[first] } else { &index.arcs(node)[position as usize..] };
        let mut excess = imbalance[node];
        for &Entry { head, arc } in arcs {
            if self.label[head] != level || !residuals.is_open(arc) {
                continue;
            }
            let (room, before) = (residuals[arc], imbalance[head]);
            let amount = room.min(excess);
            residuals.send(arc, amount);
            (excess, imbalance[head]) = (excess - amount, before + amount);
            stats.pushes += 1;
            self.filled += u64::from(amount == room);
            // The double push. An arc that has opened since leads to a node above this one, so the label stays valid.
            self.label[node] += Label::from(is_only & (amount == room));
            if before <= W::ZERO && before + amount > W::ZERO {
                self.next.push(head);
            }
            if excess == W::ZERO {
                break;
            }
        }
        imbalance[node] = excess;
        if excess > W::ZERO {
            self.next.push(node);
        }
    }
}

/// The labels and positions of the two open arcs with the lowest heads. Where there is none, the label is above all.
#[inline]
fn two_lowest(arcs: &[Entry], open: &OpenArcs, label: &[Label]) -> [(Label, u32); 2] {
    let mut lowest = [u64::MAX; 2];
    // There is no branch, as none could be predicted.
    for (position, entry) in (0..).zip(arcs) {
        let level = label[entry.head.index()] | u32::from(open.contains(entry.arc)).wrapping_sub(1);
        let key = (u64::from(level) << 32) | position;
        lowest = [lowest[0].min(key), lowest[1].min(lowest[0].max(key))];
    }
    lowest.map(|key| ((key >> 32) as Label, key as u32))
}
