//! Groups items by node: one pass counts them, and another asks for each one's place.
//!
//! Both keep one number for each node, packed at the front of what become the runs. So their scattered
//! accesses cover half the memory.

use super::ids::{Ends, Node, NodeMap};
use super::memory::untouched;

/// The first pass.
pub(crate) struct Counts(Vec<[u32; 2]>);

impl Counts {
    #[inline(never)]
    pub fn new(node_count: usize) -> Self {
        Self(untouched(node_count, [0; 2], |pair| pair))
    }

    #[inline]
    pub fn add(&mut self, node: Node, count: u32) {
        self.0.as_flattened_mut()[node.index()] += count;
    }

    /// Each node's count.
    #[inline]
    pub fn as_mut_slice(&mut self) -> &mut [u32] {
        let node_count = self.0.len();
        &mut self.0.as_flattened_mut()[..node_count]
    }

    #[inline]
    pub fn add_ends(&mut self, ends: Ends) {
        self.add(ends.tail, 1);
        self.add(ends.head, 1);
    }

    #[inline]
    pub fn into_places(mut self) -> Places {
        let (node_count, mut start) = (self.0.len(), 0);
        for count in &mut self.0.as_flattened_mut()[..node_count] {
            (*count, start) = (start, start + *count);
        }
        Places { cursors: self.0, len: start }
    }
}

/// The second pass.
pub(crate) struct Places {
    cursors: Vec<[u32; 2]>,
    len: u32,
}

impl Places {
    /// How many items were counted.
    #[inline]
    pub fn len(&self) -> usize {
        self.len as usize
    }

    #[inline]
    pub fn node_count(&self) -> usize {
        self.cursors.len()
    }

    /// The place of the node's next item. One that was not counted gets a wrong place.
    #[inline]
    pub fn next(&mut self, node: Node) -> usize {
        let cursor = &mut self.cursors.as_flattened_mut()[node.index()];
        std::mem::replace(cursor, cursor.wrapping_add(1)) as usize
    }

    /// The places for blocks of 2 to this power nodes, before any item has had its place.
    pub fn of_blocks(&self, bits: u32) -> Self {
        let starts = &self.cursors.as_flattened()[..self.cursors.len()];
        let mut cursors = vec![[0; 2]; starts.len().div_ceil(1 << bits)];
        let firsts = starts.iter().step_by(1 << bits);
        cursors
            .as_flattened_mut()
            .iter_mut()
            .zip(firsts)
            .for_each(|(cursor, &start)| *cursor = start);
        Self { cursors, len: self.len }
    }

    /// Where each node's items start and end, before any has had its place.
    #[inline]
    pub fn runs_to_fill(&self) -> impl Iterator<Item = [u32; 2]> {
        let starts = &self.cursors.as_flattened()[..self.cursors.len()];
        starts
            .iter()
            .zip(starts.iter().skip(1).chain([&self.len]))
            .map(|(&start, &end)| [start, end])
    }

    /// The same once all have had theirs.
    #[inline(never)]
    pub fn into_runs(self) -> NodeMap<[u32; 2]> {
        let mut cursors = self.cursors;
        // The upper half of the runs overwrites none of the ends that are still needed.
        let mut count = cursors.len();
        while count > 1 {
            let (ends, runs) = cursors[..count].split_at_mut(count.div_ceil(2));
            let ends = ends.as_flattened()[ends.len() - 1..].windows(2);
            runs.iter_mut().zip(ends).for_each(|(run, ends)| *run = [ends[0], ends[1]]);
            count = count.div_ceil(2);
        }
        if let Some(first) = cursors.first_mut() {
            *first = [0, first[0]];
        }
        cursors.into()
    }
}
