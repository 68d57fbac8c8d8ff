use std::fmt;
use std::hash::Hash;
use std::sync::Arc;

use crate::graph::{FlowGraph, Node, NodeMap, NodeTable, View};
use crate::stages::Side;

/// One of the two extreme minimum cuts, by the size of its source side.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Extreme {
    Smallest,
    Largest,
}

/// Where one cut puts a node.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Part {
    Source,
    Sink,
    /// The node itself is cut.
    Cut,
    /// There is no cut.
    Nowhere,
}

impl Part {
    /// A node's part in each [`Extreme`].
    #[inline]
    pub fn of(side: Side) -> [Self; 2] {
        match side {
            Side::Source => [Self::Source; 2],
            Side::Either => [Self::Sink, Self::Source],
            Side::Sink => [Self::Sink; 2],
        }
    }
}

/// Each node's part in both extreme cuts.
#[derive(Clone, Debug)]
pub(crate) struct Partition<N> {
    pub nodes: Arc<NodeTable<N>>,
    pub parts: NodeMap<[Part; 2]>,
}

impl<N> Partition<N> {
    pub fn new<G: FlowGraph<NodeId = N>>(view: View<G>, parts: NodeMap<[Part; 2]>) -> Self {
        Self { nodes: Arc::new(view.node_table()), parts }
    }

    pub fn set(&self, extreme: Extreme, part: Part) -> NodeSet<'_, N> {
        NodeSet { partition: self, extreme, part }
    }
}

/// A set of nodes within a result, such as one side of a cut. It is cheap to copy.
///
/// # Examples
///
/// ```
/// use petgraph::graphmap::DiGraphMap;
///
/// let graph = DiGraphMap::<&str, u32>::from_edges([("s", "a", 5), ("a", "t", 3)]);
/// let cut = petflow::min_cut(&graph, "s", "t", |(_, _, weight)| *weight)?;
/// let side = cut.source_side();
/// assert!(side.contains("a") && !side.contains("t") && !side.contains("elsewhere"));
/// assert_eq!(side.iter().collect::<Vec<_>>(), ["s", "a"]);
/// assert_eq!(side.len(), 2);
/// # Ok::<(), petflow::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct NodeSet<'a, N> {
    partition: &'a Partition<N>,
    extreme: Extreme,
    part: Part,
}

impl<'a, N: Copy> NodeSet<'a, N> {
    /// Whether the set holds `node`, which may be any id at all.
    ///
    /// **O(1)**. Where ids are not indices, as in a `GraphMap`, the first call fills a hash table.
    pub fn contains(self, node: N) -> bool
    where
        N: Hash + Eq,
    {
        self.partition.nodes.find(node).is_some_and(|node| self.contains_index(node.index()))
    }

    /// Whether the set holds the node with this `NodeIndexable` index. **O(1)**.
    ///
    /// This serves graphs whose node ids cannot be hashed.
    pub fn contains_index(self, index: usize) -> bool {
        self.member(index).is_some()
    }

    /// The nodes, in the order of their indices. **O(n)** for the `n` nodes of the graph.
    pub fn iter(self) -> impl Iterator<Item = N> + Clone + use<'a, N> {
        (0..self.partition.parts.len()).filter_map(move |index| self.member(index))
    }

    /// Counts the nodes. **O(n)**.
    pub fn len(self) -> usize {
        self.iter().count()
    }

    /// Whether there is no node. **O(n)**.
    pub fn is_empty(self) -> bool {
        self.iter().next().is_none()
    }

    #[inline]
    fn member(self, index: usize) -> Option<N> {
        let part = self.partition.parts.get(index)?[self.extreme as usize];
        self.partition.nodes.id(Node::new(index)).filter(|_| part == self.part)
    }
}

impl<N: Copy + fmt::Debug> fmt::Debug for NodeSet<'_, N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.iter()).finish()
    }
}
