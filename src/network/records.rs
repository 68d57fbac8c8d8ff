//! A record for each edge that has arcs of its own, in an order for sweeps.
//!
//! Sweeps that follow the list would carry an amount far one way and only a step the other, wherever the list goes from
//! node to node. Levels then swing instead of settling. So the edges are dealt to a few piles, which follow one
//! another. Each round starts at a pile drawn by lot, or a list with as many edges to a node would keep its order.

use crate::graph::{Ends, untouched};
use crate::number::scattered;

/// It is odd, so that a sweep which cuts the records into equal streams has those at different nodes.
pub(super) const PILES: usize = 5;

/// An edge with its room in small numbers beside its ends, so that a pass over many reads memory in order.
///
/// It has the layout of its two index entries. A list of records thus becomes the room for the index,
/// and costs no memory of its own.
#[derive(Clone, Copy)]
#[repr(C, align(8))]
pub(crate) struct PackedEdge {
    pub ends: Ends,
    /// The range of what can still be sent from tail to head. It includes zero.
    pub most: i32,
    pub least: i32,
}

impl PackedEdge {
    /// Enough for so many edges, in memory for `room` of them. Any that stay blank are loops without room.
    pub(super) fn blanks(count: usize, room: usize) -> Vec<Self> {
        let blank = |[ends, room]: [u64; 2]| Self {
            ends: Ends::from_bits(ends),
            most: room as i32,
            least: (room >> 32) as i32,
        };
        let mut records = untouched(room.max(count).next_multiple_of(PILES), [0; 2], blank);
        records.truncate(count.next_multiple_of(PILES));
        records
    }

    /// Converting a vector with this compiles to nothing.
    #[inline]
    pub(super) fn to_bits(self) -> [u64; 2] {
        [self.ends.to_bits(), (u64::from(self.least as u32) << 32) | u64::from(self.most as u32)]
    }
}

/// The place of each edge among the records, in the order of the list.
pub(crate) struct Deal {
    height: usize,
    round: usize,
    left_in_round: usize,
    place: usize,
}

impl Deal {
    #[inline]
    pub fn among(records: &[PackedEdge]) -> Self {
        Self { height: records.len() / PILES, round: 0, left_in_round: 0, place: 0 }
    }

    #[inline]
    pub fn next_place(&mut self) -> usize {
        if self.left_in_round == 0 {
            let pile = (u64::from(scattered(self.round as u32)) * PILES as u64) >> 32;
            self.place = pile as usize * self.height + self.round;
            (self.round, self.left_in_round) = (self.round + 1, PILES);
        }
        let next = self.place + self.height;
        self.left_in_round -= 1;
        std::mem::replace(&mut self.place, next.min(next.wrapping_sub(PILES * self.height)))
    }
}
