use super::{Entry, Index};
use crate::graph::Node;

/// How many nodes a search prefetches at a time.
const BATCH: usize = 64;

/// The nodes that a breadth-first search has found, each at most once.
pub(crate) struct Queue {
    /// There is always room for one more.
    nodes: Vec<Node>,
    len: usize,
}

impl Queue {
    pub fn new(node_count: usize) -> Self {
        Self { nodes: vec![Node::NONE; node_count + 1], len: 0 }
    }

    pub fn len(&self) -> usize {
        self.len
    }

    pub fn clear(&mut self) {
        self.len = 0;
    }

    /// Takes no branch. Whether an arc finds a node is unpredictable, and a wrong guess would
    /// also abandon the reads that are under way.
    #[inline]
    pub fn push_if(&mut self, node: Node, found: bool) {
        self.nodes[self.len] = node;
        self.len += usize::from(found);
    }

    /// Shows `finds` every arc that leaves a queued node, and queues the heads for which it is true,
    /// until there are `most`. Returns the number of arcs.
    #[inline]
    pub fn search(
        &mut self,
        index: &Index,
        most: usize,
        mut finds: impl FnMut(Node, Entry) -> bool,
    ) -> u64 {
        let (mut done, mut arc_count) = (0, 0);
        while done < self.len && self.len < most {
            let batch = done..self.len.min(done + BATCH);
            done = batch.end;
            index.prefetch(self.nodes[batch.clone()].iter().copied());
            for position in batch {
                let tail = self.nodes[position];
                arc_count += index.arcs(tail).len() as u64;
                index
                    .arcs(tail)
                    .iter()
                    .for_each(|&entry| self.push_if(entry.head, finds(tail, entry)));
            }
        }
        arc_count
    }
}
