//! Distance labels: lower bounds on each node's distance to a deficit in the Δ-residual network.

use super::contract::is_checked;
use super::stats::Stats;
use crate::graph::{Node, NodeMap};
use crate::network::{Entry, Index, Network, OpenArcs, Queue, unseen};
use crate::number::Word;

pub(super) type Label = u32;

/// The label of a node that reaches no deficit. It takes the place of the paper's `d(i) >= n`.
pub(super) const DEAD: Label = Label::MAX - 1;

/// Each node's distance to a deficit of at least `delta`, over arcs of at least `delta`: what a
/// global relabelling finds, by searching breadth first backwards from the deficits.
#[inline]
pub(super) fn distances<W: Word>(
    network: &Network<W>,
    delta: W,
    stats: &mut Stats,
) -> NodeMap<Label> {
    let is_goal = network.imbalance.iter().map(|&own| own <= -delta).collect();
    distances_over(&network.index, &network.residuals.admitting(delta), is_goal, stats)
}

/// The same over these arcs, to the nodes that are `seen`. No amount is read, so all words share the code.
fn distances_over(
    index: &Index,
    arcs: &OpenArcs,
    mut seen: NodeMap<bool>,
    stats: &mut Stats,
) -> NodeMap<Label> {
    let (mut distance, mut queue) = (NodeMap::filled(seen.len(), DEAD), Queue::new(seen.len()));
    seen.nodes().filter(|&node| seen[node]).for_each(|node| queue.push(node));
    stats.phases += 1;
    let finds = unseen(&mut seen, |arc| arcs.contains(arc.reverse()));
    stats.arc_scans +=
        queue.search_by_levels(index, usize::MAX, |node, level| distance[node] = level, finds);
    distance
}

/// Valid labels: 0 at every deficit, and falling by at most 1 along an arc between living nodes.
pub(super) struct Labels {
    label: NodeMap<Label>,
    /// How many nodes have each label. No node above an empty level reaches a deficit.
    population: Vec<u32>,
    /// Where in each node's run the search for an admissible arc resumes.
    current: NodeMap<u32>,
    /// The work of relabelling since the labels were last exact.
    staleness: u64,
}

impl Labels {
    /// The exact labels for arcs and deficits of at least `delta`.
    pub fn exact<W: Word>(network: &Network<W>, delta: W, stats: &mut Stats) -> Self {
        let label = distances(network, delta, stats);
        let mut population = vec![0; label.len() + 1];
        label
            .iter()
            .filter(|&&label| label != DEAD)
            .for_each(|&label| population[label as usize] += 1);
        Self { current: NodeMap::filled(label.len(), 0), label, population, staleness: 0 }
    }

    /// Whether relabelling one node at a time has cost more than a global relabelling would.
    #[inline]
    pub fn are_stale<W: Word>(&self, network: &Network<W>) -> bool {
        self.staleness > network.size() / 2
    }

    #[inline]
    pub fn of(&self, node: Node) -> Label {
        self.label[node]
    }

    /// The gap rule: whether the level below `label` is empty.
    #[inline]
    pub fn is_cut_off(&self, label: Label) -> bool {
        label > 0 && self.population[label as usize - 1] == 0
    }

    /// Raises a living node's label.
    #[inline]
    pub fn raise(&mut self, node: Node, label: Label) {
        self.population[self.label[node] as usize] -= 1;
        let population = self.population.get_mut(label as usize);
        self.label[node] = population.map_or(DEAD, |count| {
            *count += 1;
            label
        });
        self.current[node] = 0;
    }

    /// The node's next admissible arc, which stays current until it is no longer admissible.
    #[inline]
    pub fn admissible_arc<W: Word>(
        &mut self,
        network: &Network<W>,
        node: Node,
        delta: W,
        stats: &mut Stats,
    ) -> Option<Entry> {
        let below = self.label[node].checked_sub(1)?;
        let current = &mut self.current[node];
        let arcs = &network.index.arcs(node)[*current as usize..];
        let admissible = |entry: &Entry| {
            (self.label[entry.head] == below) & network.residuals.admits(entry.arc, delta)
        };
        let passed = arcs.iter().position(admissible).unwrap_or(arcs.len());
        *current += passed as u32;
        stats.arc_scans += passed as u64 + 1;
        arcs.get(passed).copied()
    }

    /// Gives a node without an admissible arc the highest valid label, or kills it by the gap rule.
    #[inline]
    pub fn relabel<W: Word>(
        &mut self,
        network: &Network<W>,
        node: Node,
        delta: W,
        stats: &mut Stats,
    ) {
        stats.relabels += 1;
        let old = self.label[node];
        if self.population[old as usize] == 1 || self.is_cut_off(old) {
            return self.raise(node, DEAD);
        }
        let arcs = network.index.arcs(node);
        let (mut lowest, mut current) = (DEAD, 0);
        for (position, entry) in arcs.iter().enumerate() {
            if self.label[entry.head] < lowest && network.residuals.admits(entry.arc, delta) {
                (lowest, current) = (self.label[entry.head], position);
            }
        }
        stats.arc_scans += arcs.len() as u64;
        self.staleness += arcs.len() as u64 + 1;
        self.raise(node, lowest + 1);
        self.current[node] = current as u32;
    }
}

/// The contract of every engine that has labels: they are *valid*. A deficit of `delta` has the label 0,
/// and along an arc with room for `delta` a living node's label falls by at most 1. So no label is above
/// its node's distance to such a deficit, and a dead node reaches none.
#[inline]
pub(super) fn check_labels<W: Word>(network: &Network<W>, delta: W, label: impl Fn(Node) -> Label) {
    if !is_checked(network.size()) {
        return;
    }
    for node in network.imbalance.nodes() {
        assert!(network.imbalance[node] > -delta || label(node) == 0, "a deficit's label is not 0");
        for entry in
            network.index.arcs(node).iter().filter(|entry| network.residuals[entry.arc] >= delta)
        {
            assert!(
                label(node) == DEAD || label(node) <= label(entry.head) + 1,
                "a label falls by more than 1"
            );
        }
    }
}
