use super::{Entry, Index};
use crate::graph::{Node, untouched};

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
        Self { nodes: untouched(node_count + 1, 0_u32, |node| Node::new(node as usize)), len: 0 }
    }

    pub fn clear(&mut self) {
        self.len = 0;
    }

    #[inline]
    pub fn push(&mut self, node: Node) {
        self.nodes[self.len] = node;
        self.len += 1;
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
        let (nodes, mut len) = (self.nodes.as_mut_slice(), self.len);
        let (mut done, mut arc_count) = (0, 0);
        while done < len && len < most {
            let batch = done..len.min(done + BATCH);
            done = batch.end;
            index.prefetch(nodes[batch.clone()].iter().copied());
            for position in batch {
                let tail = nodes[position];
                arc_count += index.arcs(tail).len() as u64;
                // No branch: whether an arc finds a node is unpredictable, and a wrong guess would
                // also abandon the reads that are under way.
                for &entry in index.arcs(tail) {
                    nodes[len] = entry.head;
                    len += usize::from(finds(tail, entry));
                }
            }
        }
        self.len = len;
        arc_count
    }
}
