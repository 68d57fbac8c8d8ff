//! Sorts arcs by tail into an index: one pass counts them, and another fills them in.
//!
//! Both keep one number for each node, packed at the front of what become the runs. So their scattered
//! accesses cover half the memory.

use super::index::{Entry, Index, Run};
use super::packed_edge::PackedEdge;
use crate::graph::{Edge, Ends, Node, untouched};

/// The first pass.
pub(super) struct Degrees(Vec<[u32; 2]>);

impl Degrees {
    #[inline]
    pub fn new(node_count: usize) -> Self {
        Self(untouched(node_count, [0; 2], |pair| pair))
    }

    #[inline]
    pub fn counts(&mut self) -> &mut [u32] {
        let node_count = self.0.len();
        &mut self.0.as_flattened_mut()[..node_count]
    }

    #[inline]
    pub fn count(&mut self, ends: Ends) {
        let counts = self.0.as_flattened_mut();
        counts[ends.tail.index()] += 1;
        counts[ends.head.index()] += 1;
    }

    /// Makes room for the counted edges, each of which must then be filled in. The memory of
    /// `spent` is used, if it has any.
    #[inline]
    pub fn into_filler(mut self, spent: Vec<PackedEdge>) -> Filler {
        let mut start = 0;
        for count in self.counts() {
            (*count, start) = (start, start + *count);
        }
        let entries = if spent.is_empty() {
            untouched(start as usize, 0_u64, |bits| bits)
        } else {
            let mut pairs: Vec<_> = spent.into_iter().map(PackedEdge::to_bits).collect();
            pairs.resize(start as usize / 2, [0; 2]);
            pairs.shrink_to_fit();
            pairs.into_flattened()
        };
        Filler { cursors: self.0, entries }
    }
}

/// The second pass.
pub(super) struct Filler {
    cursors: Vec<[u32; 2]>,
    /// One store for each, instead of two, lets more of these scattered stores be under way at once.
    entries: Vec<u64>,
}

impl Filler {
    /// An edge that was not counted spoils the index, but causes no panic.
    #[inline]
    pub fn fill(&mut self, edge: Edge, ends: Ends) {
        for (tail, entry) in Entry::pair(edge, ends) {
            self.append(tail, entry);
        }
    }

    #[inline]
    pub fn append(&mut self, tail: Node, entry: Entry) {
        let cursor = &mut self.cursors.as_flattened_mut()[tail.index()];
        let position = std::mem::replace(cursor, cursor.wrapping_add(1));
        if let Some(place) = self.entries.get_mut(position as usize) {
            *place = entry.to_bits();
        }
    }

    #[inline]
    pub fn into_index(self) -> Index {
        let Self { mut cursors, entries } = self;
        for node in (0..cursors.len()).rev() {
            let ends = cursors.as_flattened();
            cursors[node] = [node.checked_sub(1).map_or(0, |before| ends[before]), ends[node]];
        }
        let runs = cursors.into_iter().map(|[start, end]| Run { start, end }).collect();
        let entries: Vec<_> = entries.into_iter().map(Entry::from_bits).collect();
        Index { runs, arc_count: entries.len(), entries }
    }
}
