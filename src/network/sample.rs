use crate::graph::{Edge, Ends, NodeMap};

/// A node's `k`th edge out, or in, is picked with probability `EAGERNESS / k`.
const EAGERNESS: u64 = 2;

/// Picks edges as they go by: a logarithmic number at each node, and all of a node that has few.
#[derive(Default)]
pub(super) struct Sample {
    /// How many edges have left each node, and how many have entered it.
    seen: NodeMap<[u32; 2]>,
    pub edges: Vec<(Edge, Ends)>,
}

impl Sample {
    pub fn new(node_count: usize) -> Self {
        Self { seen: NodeMap::filled(node_count, [0; 2]), edges: Vec::new() }
    }

    #[inline]
    pub fn offer(&mut self, edge: Edge, ends: Ends) {
        self.seen[ends.tail][0] += 1;
        self.seen[ends.head][1] += 1;
        let rank = self.seen[ends.tail][0].min(self.seen[ends.head][1]);
        // Multiples of the golden ratio stand in for random fractions, and follow no edge order.
        let fraction = (edge.index() as u32).wrapping_mul(0x9e37_79b9);
        if u64::from(fraction) * u64::from(rank) < EAGERNESS << 32 {
            self.edges.push((edge, ends));
        }
    }
}
