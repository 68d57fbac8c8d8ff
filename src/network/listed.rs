//! What the first pass over a list of edges leaves for later ones. All go by *rows* of edges, each of which has one
//! word of a mask. That word then stays in a register.

use super::build::Frame;
use crate::Error;
use crate::graph::{Edge, Ends};
use crate::number::GOLDEN;

pub(super) const ROW: usize = u64::BITS as usize;

/// Tells whether two passes saw the same ends. A user's graph could list other edges each time.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Digest(u64);

impl Digest {
    /// The product keeps changes to two edges from cancelling each other, but by chance.
    #[inline]
    pub fn add(&mut self, ends: Ends) {
        self.0 = (self.0.rotate_left(29) ^ ends.to_bits()).wrapping_mul(GOLDEN);
    }
}

/// A later pass, which shows `visit` the edges that are `wanted`. Their ends are within the bound. It fails unless the
/// edges have the digest of the `first` pass.
#[inline(always)]
pub(super) fn read_again<T>(
    frame: &Frame<'_>,
    first: Digest,
    wanted: &[u64],
    mut edges: impl Iterator<Item = (Ends, T)>,
    mut visit: impl FnMut(Edge, Ends),
) -> Result<(), Error> {
    let (node_bound, mut digest, mut position) = (frame.roles.len(), Digest::default(), 0);
    for &(mut mask) in wanted {
        let end = frame.edge_count.min(position + ROW);
        while position < end {
            let Some((ends, _)) = edges.next() else { return Err(Error::InconsistentGraph) };
            digest.add(ends);
            if mask & 1 == 1 {
                if !ends.are_below(node_bound) {
                    return Err(Error::InconsistentGraph);
                }
                visit(Edge::new(position), ends);
            }
            (mask, position) = (mask >> 1, position + 1);
        }
    }
    if digest == first && edges.next().is_none() { Ok(()) } else { Err(Error::InconsistentGraph) }
}
