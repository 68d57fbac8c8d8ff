use crate::graph::{Ends, Node};

/// An edge with its room in small numbers beside its ends, so that a pass over many reads memory in order.
///
/// It has the layout of its two index entries. A list of records thus becomes the room for the index,
/// and costs no memory of its own.
#[derive(Clone, Copy)]
#[repr(C, align(8))]
pub(crate) struct Record {
    pub ends: Ends,
    /// The range of what can still be sent from tail to head. It includes zero.
    pub most: i32,
    pub least: i32,
}

impl Record {
    /// Converting a vector with this compiles to nothing.
    #[inline]
    pub(super) fn to_bits(self) -> [u64; 2] {
        let pack = |low: u32, high: u32| (u64::from(high) << 32) | u64::from(low);
        let number = |node: Node| node.index() as u32;
        [
            pack(number(self.ends.tail), number(self.ends.head)),
            pack(self.most as u32, self.least as u32),
        ]
    }
}
