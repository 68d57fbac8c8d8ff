use fixedbitset::FixedBitSet;

use super::index::{ArcId, Entry, Index};
use crate::graph::{Node, untouched};
use crate::number::shrunk;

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

    /// Shows `finds` every arc that leaves a waiting node, and queues the heads for which it is true, until there
    /// are `most`. It sorts each large level, to read memory in order. `visit` sees each node with its level,
    /// before its arcs. Returns the number of arcs.
    #[inline]
    pub fn search_by_levels(
        &mut self,
        index: &Index,
        most: usize,
        mut visit: impl FnMut(Node, u32),
        mut finds: impl FnMut(Node, Entry) -> bool,
    ) -> u64 {
        let (mut level, mut arc_count) = (0, 0);
        while self.done < self.len && self.len < most {
            let nodes = &mut self.nodes[self.done..self.len];
            sort_if_many(nodes, index.node_count());
            nodes.iter().for_each(|&node| visit(node, level));
            arc_count += self.search_until(index, self.len, most, &mut finds);
            level += 1;
        }
        arc_count
    }

    /// The same in the order of the queue.
    #[inline]
    pub fn search(
        &mut self,
        index: &Index,
        most: usize,
        finds: impl FnMut(Node, Entry) -> bool,
    ) -> u64 {
        self.search_until(index, usize::MAX, most, finds)
    }

    /// Stops once `end` nodes are done, or there are `most`.
    #[inline]
    fn search_until(
        &mut self,
        index: &Index,
        end: usize,
        most: usize,
        mut finds: impl FnMut(Node, Entry) -> bool,
    ) -> u64 {
        let (nodes, mut len) = (self.nodes.as_mut_slice(), self.len);
        let (mut done, mut arc_count) = (self.done, 0);
        while done < len.min(end) && len < most {
            let batch = done..len.min(end).min(done + BATCH);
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
}

/// Finds the heads that are not yet `seen`, over the arcs that it `follows`.
#[inline]
pub(crate) fn unseen(
    seen: &mut [bool],
    follows: impl Fn(ArcId) -> bool,
) -> impl FnMut(Node, Entry) -> bool {
    move |_, Entry { head, arc }| {
        let found = !seen[head.index()] & follows(arc);
        seen[head.index()] |= found;
        found
    }
}

/// Puts distinct nodes in the order of memory, if they are so many that a bit for every node costs little for each.
/// At the threshold, clearing and reading those bits takes four words a node.
#[inline]
pub(crate) fn sort_if_many(nodes: &mut [Node], node_count: usize) {
    const SHARE: usize = 256;
    if nodes.len() > node_count / SHARE + shrunk(BATCH, 1) {
        sort_by_bits(nodes, node_count);
    }
}

/// Returns how many are distinct. Those then come first.
pub(crate) fn sort_by_bits(nodes: &mut [Node], node_count: usize) -> usize {
    let mut set = FixedBitSet::with_capacity(node_count);
    nodes.iter().for_each(|node| set.insert(node.index()));
    nodes.iter_mut().zip(set.ones()).for_each(|(place, node)| *place = Node::new(node));
    set.count_ones(..)
}
