//! Finds the candidates at the nodes whose prices a pivot has changed.
//!
//! Along something long, each pivot makes a few arcs near it pay, and no others do. A search in the
//! order of the list would read a good part of it for each of them.

use crate::cost::engine::auto::tuning::NEARBY_ARCS;
use crate::graph::{Counts, Ends, Node, NodeMap};

pub(super) struct Nearby {
    /// Where each of the tree's nodes has the positions of its candidates.
    runs: NodeMap<[u32; 2]>,
    positions: Vec<u32>,
}

impl Nearby {
    #[inline]
    pub fn new(node_count: usize, candidates: impl Iterator<Item = Ends> + Clone) -> Self {
        let mut counts = Counts::new(node_count);
        candidates.clone().for_each(|ends| counts.add_ends(ends));
        let mut places = counts.into_places();
        let mut positions = vec![0; places.len()];
        for (position, Ends { tail, head }) in (0..).zip(candidates) {
            positions[places.next(tail)] = position;
            positions[places.next(head)] = position;
        }
        Self { runs: places.into_runs(), positions }
    }

    #[inline]
    pub fn rename(&mut self, number: &NodeMap<Node>) {
        let mut runs = NodeMap::filled(number.len(), [0; 2]);
        number.iter().zip(self.runs.iter()).for_each(|(&node, &run)| runs[node] = run);
        self.runs = runs;
    }

    /// Those at a hub are left to the search.
    #[inline]
    pub fn at(&self, node: Node) -> &[u32] {
        let [start, end] = self.runs[node];
        if end - start > NEARBY_ARCS { &[] } else { &self.positions[start as usize..end as usize] }
    }
}
