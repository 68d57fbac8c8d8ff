use super::labels::Label;
use crate::graph::{Node, NodeMap};

/// Nodes that wait their turn, by label, first in first out within a label.
pub(super) struct Buckets {
    /// The last node of each bucket. A bucket is a ring, so its first node is the one after.
    last: Vec<Node>,
    next: NodeMap<Node>,
    /// Only the buckets in `lowest..above` can hold nodes.
    lowest: usize,
    above: usize,
}

impl Buckets {
    /// Labels must be at most `node_count`.
    pub fn new(node_count: usize) -> Self {
        Self {
            last: vec![Node::NONE; node_count + 1],
            next: NodeMap::filled(node_count, Node::NONE),
            lowest: usize::MAX,
            above: 0,
        }
    }

    /// `node` must not be waiting already.
    #[inline]
    pub fn push(&mut self, node: Node, label: Label) {
        let label = label as usize;
        self.next[node] = match std::mem::replace(&mut self.last[label], node).some() {
            Some(last) => std::mem::replace(&mut self.next[last], node),
            None => node,
        };
        self.lowest = self.lowest.min(label);
        self.above = self.above.max(label + 1);
    }

    #[inline]
    fn pop(&mut self, label: usize) -> Option<Node> {
        let last = self.last[label].some()?;
        let first = self.next[last];
        if first == last {
            self.last[label] = Node::NONE;
        } else {
            self.next[last] = self.next[first];
        }
        Some(first)
    }

    #[inline]
    pub fn pop_highest(&mut self) -> Option<Node> {
        while self.lowest < self.above {
            match self.pop(self.above - 1) {
                None => self.above -= 1,
                node => return node,
            }
        }
        None
    }

    #[inline]
    pub fn pop_lowest(&mut self) -> Option<Node> {
        while self.lowest < self.above {
            match self.pop(self.lowest) {
                None => self.lowest += 1,
                node => return node,
            }
        }
        None
    }

    pub fn clear(&mut self) {
        self.last[..self.above].fill(Node::NONE);
        (self.lowest, self.above) = (usize::MAX, 0);
    }
}
