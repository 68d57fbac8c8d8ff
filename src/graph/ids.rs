use std::ops::{Deref, DerefMut, Index, IndexMut};

use super::memory::filled;
use crate::{EdgeLocation, Error};

// Chosen so that both arcs of every edge, and of two terminal links a node, have a 32-bit number.
pub(crate) const MAX_NODES: usize = 500_000_000;
pub(crate) const MAX_EDGES: usize = 1_000_000_000;

pub(crate) fn check_size(nodes: usize, edges: usize) -> Result<(), Error> {
    if nodes > MAX_NODES {
        Err(Error::TooManyNodes { count: nodes, limit: MAX_NODES })
    } else if edges > MAX_EDGES {
        Err(Error::TooManyEdges { count: edges, limit: MAX_EDGES })
    } else {
        Ok(())
    }
}

/// A node's `NodeIndexable` index.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Node(u32);

impl Node {
    /// Ends a list, or stands for "no parent". An `Option` would double the size of a link.
    pub const NONE: Self = Self(u32::MAX);

    #[inline]
    pub const fn new(index: usize) -> Self {
        Self(index as u32)
    }

    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }

    /// Where nodes have capacities, each is split into an entrance and an exit.
    #[inline]
    pub fn entrance(self) -> Self {
        Self(self.0.wrapping_mul(2))
    }

    #[inline]
    pub fn exit(self) -> Self {
        Self(self.entrance().0 + 1)
    }

    /// The arc from the entrance to the exit.
    #[inline]
    pub fn halves(self) -> Ends {
        Ends { tail: self.entrance(), head: self.exit() }
    }

    /// The node that an entrance or an exit is half of.
    #[inline]
    pub fn whole(self) -> Self {
        Self(self.0 / 2)
    }

    #[inline]
    pub fn some(self) -> Option<Self> {
        (self != Self::NONE).then_some(self)
    }
}

/// An edge's position in `edge_references()`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Edge(u32);

impl Edge {
    #[inline]
    pub fn new(index: usize) -> Self {
        Self(index as u32)
    }

    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }

    #[inline]
    pub fn next(self) -> Self {
        Self(self.0 + 1)
    }
}

/// The two ends of an edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Ends {
    pub tail: Node,
    pub head: Node,
}

impl Ends {
    /// The ends of an edge that is not there.
    pub const NONE: Self = Self { tail: Node::NONE, head: Node::NONE };

    #[inline]
    pub fn reversed(self) -> Self {
        Self { tail: self.head, head: self.tail }
    }

    #[inline]
    pub fn are_below(self, node_bound: usize) -> bool {
        self.tail.max(self.head).index() < node_bound
    }

    /// The same from either end.
    #[inline]
    pub fn unordered(self) -> Self {
        self.min(self.reversed())
    }

    #[inline]
    pub fn to_bits(self) -> u64 {
        (u64::from(self.head.0) << 32) | u64::from(self.tail.0)
    }

    #[inline]
    pub fn from_bits(bits: u64) -> Self {
        Self { tail: Node(bits as u32), head: Node((bits >> 32) as u32) }
    }

    /// Where nodes are split: the arc that this edge becomes, and if it is undirected the one back.
    #[inline]
    pub fn between_halves(self, directed: bool) -> impl Iterator<Item = Self> {
        let arc = |way: Self| Self { tail: way.tail.exit(), head: way.head.entrance() };
        [self, self.reversed()].into_iter().take(if directed { 1 } else { 2 }).map(arc)
    }

    pub fn locate(self, edge: Edge) -> EdgeLocation {
        EdgeLocation { index: edge.index(), source: self.tail.index(), target: self.head.index() }
    }
}

/// One value for each node.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct NodeMap<T>(Vec<T>);

impl<T> NodeMap<T> {
    #[inline]
    pub fn filled(count: usize, value: T) -> Self
    where
        T: Clone,
    {
        Self(filled(count, value))
    }

    #[inline]
    pub fn nodes(&self) -> impl DoubleEndedIterator<Item = Node> + Clone + use<T> {
        (0..self.0.len()).map(Node::new)
    }

    /// The first and each so many further on. Unlike `step_by`, it adds no second loop to a program.
    #[inline]
    pub fn nodes_apart(&self, stride: usize) -> impl Iterator<Item = Node> + use<T> {
        (0..self.0.len().div_ceil(stride)).map(move |step| Node::new(step * stride))
    }
}

impl<T> Default for NodeMap<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T> From<Vec<T>> for NodeMap<T> {
    #[inline]
    fn from(values: Vec<T>) -> Self {
        Self(values)
    }
}

impl<T> From<NodeMap<T>> for Vec<T> {
    #[inline]
    fn from(values: NodeMap<T>) -> Self {
        values.0
    }
}

impl<T> FromIterator<T> for NodeMap<T> {
    #[inline]
    fn from_iter<I: IntoIterator<Item = T>>(values: I) -> Self {
        Self(Vec::from_iter(values))
    }
}

impl<T> Deref for NodeMap<T> {
    type Target = Vec<T>;

    #[inline]
    fn deref(&self) -> &Vec<T> {
        &self.0
    }
}

impl<T> DerefMut for NodeMap<T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut Vec<T> {
        &mut self.0
    }
}

impl<T> Index<Node> for NodeMap<T> {
    type Output = T;

    #[inline]
    fn index(&self, node: Node) -> &T {
        &self.0[node.index()]
    }
}

impl<T> IndexMut<Node> for NodeMap<T> {
    #[inline]
    fn index_mut(&mut self, node: Node) -> &mut T {
        &mut self.0[node.index()]
    }
}

impl NodeMap<Node> {
    /// Each node's place in this order, which must hold every node once.
    #[inline]
    pub fn places(&self) -> Self {
        let mut places = Self::filled(self.len(), Node::NONE);
        self.nodes().for_each(|place| places[self[place]] = place);
        places
    }
}
