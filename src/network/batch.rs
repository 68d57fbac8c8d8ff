//! Edges are read in batches. Only the short loop that gathers one depends on the user's graph, and the
//! loops that do the work keep their state in registers, whatever that graph's iterator needs.

use crate::graph::{Edge, Ends, Node};
use crate::number::GOLDEN;

/// A mask has a bit for each edge of a batch.
pub(super) const BATCH: usize = u64::BITS as usize;

/// Edges in a row, with a value each. All but the last of a list are full.
pub(super) struct Batch<V> {
    /// The position of its first edge.
    pub start: usize,
    /// What lies past this is left over, and means nothing.
    pub len: usize,
    pub ends: [Ends; BATCH],
    pub values: [V; BATCH],
}

impl<V> Batch<V> {
    /// Whether the edges of this mask have their ends below the bound.
    #[inline]
    pub fn has_within(&self, mask: u64, node_bound: usize) -> bool {
        let is_within = |ends: &Ends| ends.tail.max(ends.head) < Node::new(node_bound);
        // The first test compiles to vector instructions, and only the last batch or a hole needs the second.
        (self.len == BATCH && self.ends.iter().fold(true, |all, ends| all & is_within(ends)))
            || ones(mask).all(|at| is_within(&self.ends[at]))
    }
}

/// Shows `take` the edges in batches. Returns a digest of their ends, by which two passes can be compared.
#[inline(always)]
pub(super) fn read_in_batches<T, V: Copy, E>(
    mut edges: impl Iterator<Item = (Ends, T)>,
    blank: V,
    mut value: impl FnMut(Edge, Ends, T) -> Result<V, E>,
    mut take: impl FnMut(&Batch<V>) -> Result<(), E>,
) -> Result<u64, E> {
    let mut batch = Batch { start: 0, len: 0, ends: [Ends::NONE; BATCH], values: [blank; BATCH] };
    let (mut start, mut digest) = (0, 0_u64);
    loop {
        let mut len = 0;
        while len < BATCH {
            let Some((ends, item)) = edges.next() else { break };
            (batch.ends[len], batch.values[len]) =
                (ends, value(Edge::new(start + len), ends, item)?);
            (len, digest) = (len + 1, digest.rotate_left(7).wrapping_add(ends.to_bits()));
        }
        (batch.start, batch.len) = (start, len);
        if len > 0 {
            take(&batch)?;
        }
        if len < BATCH {
            return Ok(digest);
        }
        // Rotating alone would weigh an edge the same in every batch.
        (start, digest) = (start + BATCH, digest.wrapping_mul(GOLDEN).rotate_left(32));
    }
}

/// The places of a mask's set bits, from the lowest.
#[inline]
pub(super) fn ones(mut mask: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let place = (mask != 0).then(|| mask.trailing_zeros() as usize);
        mask &= mask.wrapping_sub(1);
        place
    })
}

/// Some of a list's edges, as a mask for each batch.
#[derive(Default)]
pub(super) struct EdgeSet(pub Vec<u64>);
