use super::index::{ArcId, Entry, Index};
use crate::graph::{Node, NodeMap, untouched};

/// How many nodes a search prefetches at a time.
pub(super) const BATCH: usize = 64;

/// The nodes that a breadth-first search has found, each at most once.
pub(crate) struct Queue {
    /// There is always room for one more.
    nodes: Vec<Node>,
    len: usize,
    /// How many of them have had their arcs followed.
    done: usize,
}

impl Queue {
    pub fn new(node_count: usize) -> Self {
        Self {
            nodes: untouched(node_count + 1, 0_u32, |node| Node::new(node as usize)),
            len: 0,
            done: 0,
        }
    }

    pub fn len(&self) -> usize {
        self.len
    }

    /// The number of nodes whose arcs are yet to be followed.
    pub fn waiting(&self) -> usize {
        self.len - self.done
    }

    pub fn clear(&mut self) {
        (self.len, self.done) = (0, 0);
    }

    pub fn into_nodes(mut self) -> Vec<Node> {
        self.nodes.truncate(self.len);
        self.nodes
    }

    #[inline]
    pub fn push(&mut self, node: Node) {
        self.nodes[self.len] = node;
        self.len += 1;
    }

    /// Shows `finds` every arc that leaves a waiting node, and queues the heads for which it is true,
    /// until there are `most`. Returns the number of arcs.
    #[inline]
    pub fn search(
        &mut self,
        index: &Index,
        most: usize,
        mut finds: impl FnMut(Node, Entry) -> bool,
    ) -> u64 {
        let (nodes, mut len) = (self.nodes.as_mut_slice(), self.len);
        let (mut done, mut arc_count) = (self.done, 0);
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
        (self.len, self.done) = (len, done);
        arc_count
    }

    /// The same for the heads that are not yet `seen`, over the arcs that it `follows`.
    #[inline]
    pub fn search_unseen(
        &mut self,
        index: &Index,
        most: usize,
        seen: &mut NodeMap<bool>,
        follows: impl Fn(ArcId) -> bool,
    ) -> u64 {
        self.search(index, most, |_, Entry { head, arc }| {
            let found = !seen[head] & follows(arc);
            seen[head] |= found;
            found
        })
    }
}
