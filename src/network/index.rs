use std::ops::Range;

use super::filler::Filler;
use crate::graph::{Counts, Edge, Ends, Node, NodeMap};

/// One direction of an edge: `2 * edge` runs from its tail to its head, and `2 * edge + 1` back.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct ArcId(u32);

impl ArcId {
    pub const NONE: Self = Self(u32::MAX);

    #[inline]
    pub fn new(index: usize) -> Self {
        Self(index as u32)
    }

    #[inline]
    pub fn forward(edge: Edge) -> Self {
        Self(2 * edge.index() as u32)
    }

    #[inline]
    pub fn reverse(self) -> Self {
        Self(self.0 ^ 1)
    }

    #[inline]
    pub fn is_forward(self) -> bool {
        self.0 & 1 == 0
    }

    #[inline]
    pub fn edge(self) -> Edge {
        Edge::new(self.index() / 2)
    }

    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// An arc as its tail lists it. It has the layout of its bits, so a vector converts in place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(align(8))]
pub(crate) struct Entry {
    pub head: Node,
    pub arc: ArcId,
}

impl Entry {
    /// Fills the places that belong to no run.
    pub(super) const VACANT: Self = Self { head: Node::NONE, arc: ArcId::NONE };

    #[inline]
    pub(super) fn to_bits(self) -> u64 {
        (u64::from(self.arc.0) << 32) | self.head.index() as u64
    }

    #[inline]
    pub(super) fn from_bits(bits: u64) -> Self {
        Self { head: Node::new(bits as u32 as usize), arc: ArcId((bits >> 32) as u32) }
    }

    /// The edge's entry at its tail, and its entry at its head.
    #[inline]
    pub fn pair(edge: Edge, ends: Ends) -> [(Node, Self); 2] {
        let arc = ArcId::forward(edge);
        [
            (ends.tail, Self { head: ends.head, arc }),
            (ends.head, Self { head: ends.tail, arc: arc.reverse() }),
        ]
    }
}

/// Where a node's entries are.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Run {
    pub start: u32,
    pub end: u32,
}

/// The incidence index: for each node, a contiguous run of the arcs that leave it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Index {
    pub(super) runs: NodeMap<Run>,
    pub(super) entries: Vec<Entry>,
    /// The entries that are not vacant.
    pub(super) arc_count: usize,
}

impl Index {
    #[inline]
    pub fn arcs(&self, node: Node) -> &[Entry] {
        let Run { start, end } = self.runs[node];
        &self.entries[start as usize..end as usize]
    }

    /// Brings these nodes' runs into the cache. Fetching them in one loop without branches lets the
    /// processor wait for all at once, where a search would wait for each in turn.
    #[inline]
    pub fn prefetch(&self, nodes: impl Iterator<Item = Node>) {
        let touch = |position: usize| self.entries.get(position).map_or(0, |entry| entry.arc.0);
        let ends = nodes
            .map(|node| self.runs[node])
            .map(|run| touch(run.start as usize) ^ touch((run.end as usize).wrapping_sub(1)));
        std::hint::black_box(ends.fold(0, |digest, arc| digest ^ arc));
    }

    /// A few evenly spread nodes, by which to judge them all.
    pub fn probes(&self) -> impl Iterator<Item = Node> {
        const PROBES: usize = 64;
        self.runs.nodes_apart(self.runs.len() / PROBES + 1)
    }

    /// Makes each run start where the one before ends and leaves no place vacant, as in a new index. That takes a
    /// copy if an edit or a renumbering has moved runs.
    pub fn pack(&mut self) {
        let adjoins = |end: u32, run: &Run| (run.start == end).then_some(run.end);
        if self.runs.iter().try_fold(0, adjoins).is_none() {
            *self = self.with(0, std::iter::empty);
        }
        self.entries.truncate(self.arc_count);
    }

    /// An empty vector with the memory of the entries.
    pub fn into_room(mut self) -> Vec<u64> {
        self.entries.clear();
        self.entries.into_iter().map(Entry::to_bits).collect()
    }

    /// Where the node's run starts and ends among all entries.
    #[inline]
    pub fn span(&self, node: Node) -> (u32, u32) {
        (self.runs[node].start, self.runs[node].end)
    }

    #[inline]
    pub fn entries(&self, span: Range<u32>) -> &[Entry] {
        &self.entries[span.start as usize..span.end as usize]
    }

    /// A copy with more nodes and more edges, and without gaps. The new arcs come first in their runs.
    pub fn with<I: Iterator<Item = (Edge, Ends)>>(
        &self,
        more_nodes: usize,
        edges: impl Fn() -> I,
    ) -> Self {
        let mut degrees = Counts::new(self.runs.len() + more_nodes);
        self.runs.nodes().for_each(|node| degrees.add(node, self.arcs(node).len() as u32));
        let mut filler = Filler::counting(degrees, edges());
        for (edge, ends) in edges() {
            Entry::pair(edge, ends)
                .into_iter()
                .for_each(|(tail, entry)| filler.append(tail, entry));
        }
        for node in self.runs.nodes() {
            self.arcs(node).iter().for_each(|&entry| filler.append(node, entry));
        }
        filler.into_index()
    }

    /// An index in which each run has the edges that leave its node before those that enter it.
    pub fn leaving_first<I: Iterator<Item = (Edge, Ends)>>(
        node_count: usize,
        edges: impl Fn() -> I,
    ) -> Self {
        let mut filler = Filler::counting(Counts::new(node_count), edges());
        for end in 0..2 {
            edges()
                .map(|(edge, ends)| Entry::pair(edge, ends)[end])
                .for_each(|(tail, entry)| filler.append(tail, entry));
        }
        filler.into_index()
    }

    #[inline]
    pub fn node_count(&self) -> usize {
        self.runs.len()
    }

    #[inline]
    pub fn arc_count(&self) -> usize {
        self.arc_count
    }
}
