use crate::graph::Ends;
use crate::number::{scattered, shrunk};

/// One edge in this many is in the sample.
const GAP: u32 = 128;

/// Counts edges as they go by, and keeps a sample of them.
#[derive(Default)]
pub(crate) struct Tally {
    pub count: usize,
    /// Drawn by a hash of the ends, so that it has all edges between two nodes or none.
    pub sample: Vec<Ends>,
}

impl Tally {
    #[inline]
    pub(super) fn add(&mut self, ends: Ends) {
        self.count += 1;
        self.offer(ends);
    }

    /// The same for a caller that adds to the count itself.
    #[inline]
    pub(super) fn offer(&mut self, ends: Ends) {
        let sum = (ends.tail.index() as u32).wrapping_add(ends.head.index() as u32);
        if scattered(sum) < u32::MAX / GAP {
            self.keep(ends);
        }
    }

    /// The limit spares a small graph the allocation, and any graph an unlucky hash.
    #[cold]
    fn keep(&mut self, ends: Ends) {
        if self.sample.len() < 2 * self.count / GAP as usize {
            self.sample.push(ends);
        }
    }

    /// Whether the edges are too many for the cache, and their ends often lie far from those of all recent ones.
    #[inline]
    pub fn jumps_about(&self, node_count: usize) -> bool {
        const CACHED_EDGES: usize = shrunk(1 << 18, 32);
        const NEAR_NODES: usize = shrunk(1024, 4);
        const RECENT_SAMPLES: usize = 32;
        if self.count <= CACHED_EDGES {
            return false;
        }
        let (mut last_seen, mut jumps) = (vec![0; node_count.div_ceil(NEAR_NODES)], 0);
        for (turn, ends) in self.sample.iter().enumerate() {
            for end in [ends.tail, ends.head] {
                jumps += usize::from(
                    turn - std::mem::replace(&mut last_seen[end.index() / NEAR_NODES], turn)
                        > RECENT_SAMPLES,
                );
            }
        }
        2 * jumps > self.sample.len()
    }

    /// The most sampled edges that one node has.
    pub fn most_at_a_node(&self) -> usize {
        let mut nodes = Vec::with_capacity(2 * self.sample.len());
        for ends in &self.sample {
            nodes.extend([ends.tail, ends.head].map(|node| node.index() as u64));
        }
        nodes.sort_unstable();
        nodes.chunk_by(u64::eq).map(<[u64]>::len).max().unwrap_or(0)
    }

    /// About how many pairs of nodes the edges join. Parallel and opposite edges count once.
    pub fn neighbours(&self) -> usize {
        let mut pairs: Vec<u64> =
            self.sample.iter().map(|&ends| ends.unordered().to_bits()).collect();
        pairs.sort_unstable();
        pairs.dedup();
        (self.count as u64 * pairs.len() as u64 / self.sample.len().max(1) as u64) as usize
    }
}
