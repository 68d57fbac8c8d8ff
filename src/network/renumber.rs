//! Numbers the nodes breadth first for a while, so that neighbours share the cache.
//!
//! A large mesh or map whose nodes come in no order makes every step of an engine a cache miss.
//! Only the index and the imbalances are renumbered. Residuals stay at their edge ids.

use fixedbitset::FixedBitSet;

use super::index::{Entry, Index, Run};
use super::queue::{BATCH, Queue};
use super::{Network, OpenArcs, TerminalArcs};
use crate::graph::{Node, NodeMap};
use crate::number::Word;

/// The extra memory that a solve may take, in bytes.
const BYTES_PER_EDGE: usize = 32;
const BYTES_PER_NODE: usize = 80;

/// The original number of each node.
pub(crate) struct Renumbering(NodeMap<Node>);

impl Renumbering {
    /// Whether a second index fits within the memory bound.
    pub fn fits_in_memory<W: Word>(network: &Network<W>) -> bool {
        // Counted twice is what exists in both numberings at once.
        let per_node = 2 * size_of::<(Run, Node, W)>() + size_of::<TerminalArcs<W>>();
        let spare =
            |budget: usize, used: usize, count: usize| (budget as i64 - used as i64) * count as i64;
        spare(BYTES_PER_NODE, per_node, network.node_count())
            + spare(BYTES_PER_EDGE, size_of::<[W; 2]>(), network.residuals.edge_count())
            + spare(0, 2 * size_of::<Entry>(), network.index.arc_count())
            >= 0
    }

    /// Renumbers a network, unless the numbers of neighbours would differ by more than `near`.
    /// The engine will take excess from the lowest number up, unless it `starts_at_last`. The arcs that this
    /// reads are added to `scans`.
    pub fn apply<W: Word>(
        network: &mut Network<W>,
        near: usize,
        starts_at_last: bool,
        scans: &mut u64,
    ) -> Option<Self> {
        let mut search = |first| {
            Self::breadth_first(&network.index, Some(network.residuals.open()), near, first, scans)
        };
        let (mut renumbering, is_thin) = search(Node::new(0))?;
        // From the middle of something long, the numbers would go to and fro between its halves.
        if let Some(&far) = renumbering.0.last().filter(|_| is_thin) {
            renumbering = search(far).map_or(renumbering, |found| found.0);
        }
        // Excess that starts behind other excess gathers that on its way. In the other order, each runs the
        // whole way alone.
        let imbalances = renumbering.0.iter().map(|&node| network.imbalance[node]);
        if deficits_come_first(imbalances) != starts_at_last {
            renumbering.0.as_mut_slice().reverse();
        }
        let original = &renumbering.0;
        *scans += network.index.arc_count() as u64;
        network.index = network.index.gathered(original);
        network.index.rename_heads(&renumbering.scattered(original.nodes(), Node::NONE));
        network.imbalance = original.iter().map(|&node| network.imbalance[node]).collect();
        Some(renumbering)
    }

    /// With `open`, it passes over the edges that are closed both ways.
    /// Gives up at a level of more than `near` nodes. Also tells whether the network is much longer than wide.
    fn breadth_first(
        index: &Index,
        open: Option<&OpenArcs>,
        near: usize,
        first: Node,
        scans: &mut u64,
    ) -> Option<(Self, bool)> {
        let node_count = index.runs.len();
        let (mut queue, mut seen) = (Queue::new(node_count), NodeMap::filled(node_count, false));
        let (mut widest, follows) =
            (0, |arc| open.is_none_or(|open| open.contains_either_way(arc)));
        for start in seen.nodes().skip(first.index()).take(1).chain(seen.nodes()) {
            if !std::mem::replace(&mut seen[start], true) {
                queue.push(start);
            }
            while queue.waiting() > 0 {
                widest = queue.waiting().max(widest);
                if widest > near {
                    return None;
                }
                let most = queue.len() + near;
                *scans += queue.search_unseen(index, most, &mut seen, follows);
            }
        }
        Some((Self(queue.into_nodes().into()), widest <= node_count.isqrt() / 2))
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

/// Whether the deficits have the lower mean position.
pub(crate) fn deficits_come_first<W: Word>(imbalances: impl Iterator<Item = W>) -> bool {
    let mut counts_and_sums = [[0.0; 2]; 3];
    for (position, imbalance) in imbalances.enumerate() {
        let [count, sum] = &mut counts_and_sums[(imbalance.cmp(&W::ZERO) as i8 + 1) as usize];
        (*count, *sum) = (*count + 1.0, *sum + position as f64);
    }
    let [deficits, _, excesses] = counts_and_sums.map(|[count, sum]| sum / count);
    deficits < excesses
}

/// All nodes, in an order in which neighbours are mostly near.
pub(crate) fn breadth_first_order(index: &Index) -> NodeMap<Node> {
    let found = Renumbering::breadth_first(index, None, index.runs.len(), Node::new(0), &mut 0);
    found.map_or_else(NodeMap::default, |found| found.0.0)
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
