//! What debug builds check at every step of an engine, on networks that are small enough.

/// Up to this many nodes and arcs, a check that reads them all slows a step only a few times.
const CHECKED_SIZE: u64 = 160;

#[inline]
pub(crate) fn is_checked(size: u64) -> bool {
    cfg!(debug_assertions) && size <= CHECKED_SIZE
}
