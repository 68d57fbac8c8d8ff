use super::labels::Label;
use crate::graph::{Node, NodeMap};

/// A node's record, in which a bucket keeps its link while the node waits.
pub(super) trait Linked {
    fn next(&mut self) -> &mut Node;
}

impl Linked for Node {
    #[inline]
    fn next(&mut self) -> &mut Node {
        self
    }
}

/// Nodes that wait their turn, by label, first in first out within a label.
#[derive(Default)]
pub(super) struct Buckets {
    /// The last node of each bucket. A bucket is a ring, so its first node is the one after.
    last: Vec<Node>,
    /// Only the buckets in `lowest..above` can hold nodes.
    lowest: usize,
    above: usize,
}

impl Buckets {
    /// `node` must not be waiting already.
    #[inline(always)]
    pub fn push(&mut self, records: &mut NodeMap<impl Linked>, node: Node, label: Label) {
        let label = label as usize;
        if label >= self.last.len() {
            self.grow(label);
        }
        let last = std::mem::replace(&mut self.last[label], node).some().unwrap_or(node);
        *records[node].next() = node;
        *records[node].next() = std::mem::replace(records[last].next(), node);
        self.lowest = self.lowest.min(label);
        self.above = self.above.max(label + 1);
    }

    #[cold]
    fn grow(&mut self, label: usize) {
        self.last.resize(label + 1, Node::NONE);
    }

    /// The same, ahead of the nodes that wait at this label.
    #[inline(always)]
    pub fn push_front(&mut self, records: &mut NodeMap<impl Linked>, node: Node, label: Label) {
        let last = self.last.get(label as usize).and_then(|last| last.some());
        self.push(records, node, label);
        self.last[label as usize] = last.unwrap_or(node);
    }

    #[inline]
    fn pop(&mut self, records: &mut NodeMap<impl Linked>, label: usize) -> Option<Node> {
        let last = self.last[label].some()?;
        let first = *records[last].next();
        *records[last].next() = *records[first].next();
        self.last[label] = if first == last { Node::NONE } else { last };
        Some(first)
    }

    #[inline]
    pub fn pop_highest(&mut self, records: &mut NodeMap<impl Linked>) -> Option<Node> {
        while self.lowest < self.above {
            match self.pop(records, self.above - 1) {
                None => self.above -= 1,
                node => return node,
            }
        }
        None
    }

    #[inline]
    pub fn pop_lowest(&mut self, records: &mut NodeMap<impl Linked>) -> Option<Node> {
        while self.lowest < self.above {
            match self.pop(records, self.lowest) {
                None => self.lowest += 1,
                node => return node,
            }
        }
        None
    }

    pub fn clear(&mut self) {
        self.last.clear();
        (self.lowest, self.above) = (0, 0);
    }
}
