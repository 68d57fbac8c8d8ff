//! The paper's arc-based algorithm: push from an excess node to a neighbour nearer to a deficit.
//!
//! The three variants differ in which excess node they take next, and in how much they push.

use std::collections::VecDeque;

use crate::engine::buckets::Buckets;
use crate::engine::labels::{DEAD, Label, Labels, check_labels};
use crate::engine::monitor::{Interrupt, Monitor};
use crate::graph::{Node, NodeMap};
use crate::network::Network;
use crate::number::Word;

pub fn balance_fifo<W: Word>(
    network: &mut Network<W>,
    monitor: &mut Monitor<'_>,
) -> Result<(), Interrupt> {
    let mut labels = Labels::exact(network, W::ONE, &mut monitor.stats);
    run(network, &mut labels, &mut Fifo(VecDeque::new()), monitor)
}

pub fn balance_highest<W: Word>(
    network: &mut Network<W>,
    monitor: &mut Monitor<'_>,
) -> Result<(), Interrupt> {
    let mut labels = Labels::exact(network, W::ONE, &mut monitor.stats);
    run(network, &mut labels, &mut Highest(ByLabel::new(network.node_count())), monitor)
}

/// Ahuja and Orlin's excess scaling. Every living excess is below `2 * large` throughout a phase,
/// and below `large` after it.
pub fn balance_scaling<W: Word>(
    network: &mut Network<W>,
    monitor: &mut Monitor<'_>,
) -> Result<(), Interrupt> {
    let mut labels = Labels::exact(network, W::ONE, &mut monitor.stats);
    let large = network.imbalance.iter().copied().fold(W::ZERO, W::max).power_of_two_below();
    let mut rule = ExcessScaling { waiting: ByLabel::new(network.node_count()), large };
    while rule.large > W::ZERO {
        monitor.stats.phases += 1;
        run(network, &mut labels, &mut rule, monitor)?;
        rule.large = rule.large.half();
    }
    Ok(())
}

/// A selection rule: the waiting nodes, which are the living ones with enough excess.
trait Rule<W: Word> {
    fn insert(&mut self, node: Node, label: Label);
    fn take(&mut self) -> Option<Node>;
    fn clear(&mut self);

    /// Under excess scaling, the excess at which a node waits, and the most that one push moves.
    fn large(&self) -> Option<W> {
        None
    }
}

struct Fifo(VecDeque<Node>);

impl<W: Word> Rule<W> for Fifo {
    fn insert(&mut self, node: Node, _: Label) {
        self.0.push_back(node);
    }
    fn take(&mut self) -> Option<Node> {
        self.0.pop_front()
    }
    fn clear(&mut self) {
        self.0.clear();
    }
}

struct ByLabel {
    buckets: Buckets,
    links: NodeMap<Node>,
}

impl ByLabel {
    fn new(node_count: usize) -> Self {
        Self { buckets: Buckets::default(), links: NodeMap::filled(node_count, Node::NONE) }
    }
}

struct Highest(ByLabel);

impl<W: Word> Rule<W> for Highest {
    fn insert(&mut self, node: Node, label: Label) {
        self.0.buckets.push(&mut self.0.links, node, label);
    }
    fn take(&mut self) -> Option<Node> {
        self.0.buckets.pop_highest(&mut self.0.links)
    }
    fn clear(&mut self) {
        self.0.buckets.clear();
    }
}

/// Takes the lowest large excess, so that the node which receives a push is never large.
struct ExcessScaling<W> {
    waiting: ByLabel,
    large: W,
}

impl<W: Word> Rule<W> for ExcessScaling<W> {
    fn insert(&mut self, node: Node, label: Label) {
        self.waiting.buckets.push(&mut self.waiting.links, node, label);
    }
    fn take(&mut self) -> Option<Node> {
        self.waiting.buckets.pop_lowest(&mut self.waiting.links)
    }
    fn clear(&mut self) {
        self.waiting.buckets.clear();
    }
    fn large(&self) -> Option<W> {
        Some(self.large)
    }
}

/// Discharges waiting nodes until none is left.
fn run<W: Word>(
    network: &mut Network<W>,
    labels: &mut Labels,
    rule: &mut impl Rule<W>,
    monitor: &mut Monitor<'_>,
) -> Result<(), Interrupt> {
    let enough = rule.large().unwrap_or(W::ONE);
    let waits = |network: &Network<W>, labels: &Labels, node: Node| {
        network.imbalance[node] >= enough && labels.of(node) != DEAD
    };
    loop {
        for node in network.imbalance.nodes().filter(|&node| waits(network, labels, node)) {
            rule.insert(node, labels.of(node));
        }
        while !labels.are_stale(network) {
            let Some(node) = rule.take() else { return Ok(()) };
            monitor.checkpoint(network)?;
            check_labels(network, W::ONE, |node| labels.of(node));
            let stats = &mut monitor.stats;
            while network.imbalance[node] >= enough {
                let Some(entry) = labels.admissible_arc(network, node, W::ONE, stats) else {
                    labels.relabel(network, node, W::ONE, stats);
                    break;
                };
                let amount = network.imbalance[node].min(network.residuals[entry.arc]);
                let was_waiting = network.imbalance[entry.head] >= enough;
                network.push(node, entry, rule.large().map_or(amount, |large| amount.min(large)));
                stats.pushes += 1;
                if !was_waiting && network.imbalance[entry.head] >= enough {
                    rule.insert(entry.head, labels.of(entry.head));
                    if rule.large().is_some() {
                        break;
                    }
                }
            }
            if waits(network, labels, node) {
                rule.insert(node, labels.of(node));
            }
        }
        *labels = Labels::exact(network, W::ONE, &mut monitor.stats);
        rule.clear();
    }
}
