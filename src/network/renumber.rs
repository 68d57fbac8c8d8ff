//! Numbers the nodes breadth first for a while, so that neighbours share the cache.
//!
//! A large mesh or map whose nodes come in no order makes every step of an engine a cache miss.
//! Only the index and the imbalances are renumbered. Residuals stay at their edge ids.

use fixedbitset::FixedBitSet;

use super::index::{Entry, Index, Run};
use super::queue::{BATCH, Queue};
use super::residuals::OpenArcs;
use super::{Network, TerminalArcs};
use crate::graph::{Node, NodeMap};
use crate::number::Word;

/// Fewer nodes than this stay in the cache in any order.
const LEAST_NODES: usize = 1 << 16;
/// Nodes are near if their numbers differ by less than the node count divided by this.
const NEAR: usize = 16;
/// The extra memory that a solve may take, in bytes.
const BYTES_PER_EDGE: usize = 32;
const BYTES_PER_NODE: usize = 80;

/// The original number of each node.
pub(crate) struct Renumbering(NodeMap<Node>);

impl Renumbering {
    /// Renumbers a network if that brings its neighbours nearer.
    pub fn apply_if_useful<W: Word>(network: &mut Network<W>) -> Option<Self> {
        let is_worth_a_search = network.node_count() >= LEAST_NODES
            && is_scattered(&network.index, network.residuals.open())
            && has_room(network);
        if !is_worth_a_search {
            return None;
        }
        let renumbering = Self::breadth_first(network)?;
        renumbering.apply(network);
        Some(renumbering)
    }

    /// Gives up at a level so wide that its nodes would not be near their neighbours.
    fn breadth_first<W: Word>(network: &Network<W>) -> Option<Self> {
        let (node_count, open) = (network.node_count(), network.residuals.open());
        let near = node_count.div_ceil(NEAR);
        let (mut queue, mut seen) = (Queue::new(node_count), NodeMap::filled(node_count, false));
        for start in seen.nodes() {
            if !std::mem::replace(&mut seen[start], true) {
                queue.push(start);
            }
            while queue.waiting() > 0 {
                if queue.waiting() > near {
                    return None;
                }
                let most = queue.len() + near;
                queue.search_unseen(&network.index, most, &mut seen, |arc| {
                    open.contains_either_way(arc)
                });
            }
        }
        Some(Self(queue.into_nodes().into()))
    }

    fn apply<W: Word>(&self, network: &mut Network<W>) {
        network.index = network.index.gathered(&self.0);
        let new_numbers = self.scattered(self.0.nodes(), Node::NONE);
        network.index.rename_heads(&new_numbers);
        network.imbalance = self.0.iter().map(|&node| network.imbalance[node]).collect();
    }

    /// Brings back the original numbers. The runs stay where they are.
    pub fn undo<W: Word>(&self, network: &mut Network<W>) {
        network.index.rename_heads(&self.0);
        network.index.runs = self.scattered(network.index.runs.iter().copied(), Run::default());
        network.imbalance = self.scattered(network.imbalance.iter().copied(), W::ZERO);
    }

    /// The same nodes by their original numbers.
    pub fn original(&self, nodes: &FixedBitSet) -> FixedBitSet {
        let mut original = FixedBitSet::with_capacity(self.0.len());
        original.extend(nodes.ones().map(|node| self.0[Node::new(node)].index()));
        original
    }

    /// Puts each node's value at its original number.
    fn scattered<T: Clone>(&self, values: impl Iterator<Item = T>, blank: T) -> NodeMap<T> {
        let mut by_original = NodeMap::filled(self.0.len(), blank);
        self.0.iter().zip(values).for_each(|(&node, value)| by_original[node] = value);
        by_original
    }
}

/// Whether most arcs lead far away.
fn is_scattered(index: &Index, open: &OpenArcs) -> bool {
    let distances = index.probes().filter_map(|tail| {
        let entry = index.arcs(tail).iter().rfind(|entry| open.contains_either_way(entry.arc))?;
        Some(tail.index().abs_diff(entry.head.index()))
    });
    let near = index.runs.len() / NEAR;
    distances.map(|distance| if distance > near { 1 } else { -1 }).sum::<i32>() > 0
}

/// Whether a second index fits within the memory bound.
fn has_room<W: Word>(network: &Network<W>) -> bool {
    // Counted twice is what exists in both numberings at once.
    let per_node = 2 * size_of::<(Run, Node, W)>() + size_of::<TerminalArcs<W>>();
    let spare =
        |budget: usize, used: usize, count: usize| (budget as i64 - used as i64) * count as i64;
    spare(BYTES_PER_NODE, per_node, network.node_count())
        + spare(BYTES_PER_EDGE, size_of::<[W; 2]>(), network.residuals.edge_count())
        + spare(0, 2 * size_of::<Entry>(), network.index.arc_count())
        >= 0
}

impl Index {
    /// A copy with the runs of these nodes, in this order. The heads are as before.
    fn gathered(&self, nodes: &[Node]) -> Self {
        let (mut runs, mut entries) =
            (Vec::with_capacity(nodes.len()), Vec::with_capacity(self.arc_count));
        for batch in nodes.chunks(BATCH) {
            self.prefetch(batch.iter().copied());
            for &node in batch {
                let start = entries.len() as u32;
                entries.extend_from_slice(self.arcs(node));
                runs.push(Run { start, end: entries.len() as u32 });
            }
        }
        Self { runs: runs.into(), entries, arc_count: self.arc_count }
    }

    /// The index must have no gaps.
    fn rename_heads(&mut self, names: &NodeMap<Node>) {
        self.entries.iter_mut().for_each(|entry| entry.head = names[entry.head]);
    }
}
