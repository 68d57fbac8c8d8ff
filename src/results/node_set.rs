use std::fmt;
use std::hash::Hash;

use petgraph::visit::FilterNode;

use crate::graph::{Node, NodeMap, NodeTable};
use crate::solve::{Extreme, Part, Parts};

/// Each node's part in both extreme cuts.
#[derive(Clone, Debug)]
pub(crate) struct Partition<N> {
    pub nodes: NodeTable<N>,
    pub parts: NodeMap<Parts>,
}

impl<N: Copy> Partition<N> {
    /// `parts` may go on past the table's nodes.
    #[inline]
    pub fn new(nodes: NodeTable<N>, mut parts: NodeMap<Parts>) -> Self {
        parts.truncate(nodes.bound());
        Self { nodes, parts }
    }
}

impl<N> Partition<N> {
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
/// for node in side {
///     println!("{node} stays with the source");
/// }
///
/// // The set also serves as a filter.
/// let near = petgraph::visit::NodeFiltered(&graph, side);
/// assert_eq!(petgraph::visit::IntoEdgeReferences::edge_references(&near).count(), 1);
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
        self.into_iter()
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
        let extremes = self.partition.parts.get(index)?.extremes(self.part);
        self.partition.nodes.id(Node::new(index)).filter(|_| extremes.contains(self.extreme))
    }
}

impl<N: Copy + Hash + Eq> FilterNode<N> for NodeSet<'_, N> {
    fn include_node(&self, node: N) -> bool {
        self.contains(node)
    }
}

impl<'a, N: Copy> IntoIterator for NodeSet<'a, N> {
    type Item = N;
    type IntoIter = NodeSetIter<'a, N>;

    fn into_iter(self) -> Self::IntoIter {
        NodeSetIter { set: self, indices: 0..self.partition.parts.len() }
    }
}

/// The nodes of a [`NodeSet`], in the order of their indices.
#[derive(Clone)]
pub struct NodeSetIter<'a, N> {
    set: NodeSet<'a, N>,
    indices: std::ops::Range<usize>,
}

impl<N: Copy> Iterator for NodeSetIter<'_, N> {
    type Item = N;

    #[inline]
    fn next(&mut self) -> Option<N> {
        self.indices.find_map(|index| self.set.member(index))
    }
}

impl<N: Copy + fmt::Debug> fmt::Debug for NodeSetIter<'_, N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}

impl<N: Copy + fmt::Debug> fmt::Debug for NodeSet<'_, N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.iter()).finish()
    }
}
