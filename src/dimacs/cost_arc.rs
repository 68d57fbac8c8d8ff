use std::ops::RangeInclusive;

/// The weight of an edge in a `p min` or `p asn` problem.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CostArc<T> {
    pub(super) least: T,
    pub(super) most: T,
    pub(super) cost: T,
}

impl<T: Copy> CostArc<T> {
    /// The least and the most that the arc may carry. An unlimited arc's most is `T`'s `MAX`.
    pub fn bounds(&self) -> RangeInclusive<T> {
        self.least..=self.most
    }

    /// The cost of one unit.
    pub fn cost(&self) -> T {
        self.cost
    }
}
