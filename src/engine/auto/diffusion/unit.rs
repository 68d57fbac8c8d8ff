//! Brings a network's numbers into 32 bits. They are rounded towards zero and cut off, so every flow
//! in the small numbers is also within the true capacities.

use crate::engine::auto::measure::{Typical, size};
use crate::number::Word;

/// An edge's two residuals have at most twice this in all.
const MOST_ROOM: i64 = 1 << 29;
/// This leaves room for the lifts of all sweeps.
const MOST_IMBALANCE: i64 = 1 << 24;
/// The bits that a typical number keeps.
const PRECISION: u32 = 16;

/// What 1 stands for: 2 to this power.
#[derive(Clone, Copy)]
pub(super) struct Unit(u32);

impl Unit {
    pub fn of(Typical { imbalance, capacity }: Typical) -> Self {
        Self((imbalance.min(capacity) >> PRECISION).checked_ilog2().unwrap_or(0))
    }

    #[inline]
    pub fn is_one(self) -> bool {
        self.0 == 0
    }

    #[inline]
    pub fn room<W: Word>(self, residual: W) -> i32 {
        (residual.convert().unwrap_or(i64::MAX) >> self.0).min(MOST_ROOM) as i32
    }

    #[inline]
    pub fn imbalance<W: Word>(self, imbalance: W) -> i32 {
        let size = (size(imbalance) >> self.0).min(MOST_IMBALANCE) as i32;
        if imbalance < W::ZERO { -size } else { size }
    }

    /// The way back, for an amount that is within a residual or a total of the network.
    #[inline]
    pub fn amount<W: Word>(self, small: i32) -> W {
        W::from_capacity(small).expect("every word has 32 bits").shifted_up(self.0)
    }
}
