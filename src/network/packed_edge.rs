use crate::graph::Ends;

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
    #[inline]
    pub(super) fn without_room(ends: Ends) -> Self {
        Self { ends, most: 0, least: 0 }
    }

    /// Converting a vector with this compiles to nothing.
    #[inline]
    pub(super) fn to_bits(self) -> [u64; 2] {
        [self.ends.to_bits(), (u64::from(self.least as u32) << 32) | u64::from(self.most as u32)]
    }
}
