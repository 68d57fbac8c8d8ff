/// Steele, Lea and Flood's SplitMix64: a seed gives the same numbers on every platform.
pub(crate) struct Random(u64);

impl Random {
    pub fn new(seed: u64) -> Self {
        Self(seed)
    }

    fn next(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(GOLDEN);
        let bits = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let bits = (bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        bits ^ (bits >> 31)
    }

    /// Uniform in `0..=most`, by rejection.
    pub fn up_to(&mut self, most: u128) -> u128 {
        let mask = u128::MAX.checked_shr(most.leading_zeros()).unwrap_or(0);
        loop {
            let drawn = ((u128::from(self.next()) << 64) | u128::from(self.next())) & mask;
            if drawn <= most {
                return drawn;
            }
        }
    }

    /// Uniform in `0..count`, which must not be empty.
    pub fn below(&mut self, count: usize) -> usize {
        self.up_to(count as u128 - 1) as usize
    }
}

/// The golden ratio's fraction in 64 bits. It is odd, and its multiples spread evenly.
pub(crate) const GOLDEN: u64 = 0x9e37_79b9_7f4a_7c15;

/// A fraction of 2^32 that follows no order of the numbers.
#[inline]
pub(crate) fn scattered(number: u32) -> u32 {
    number.wrapping_mul((GOLDEN >> 32) as u32)
}

/// The same, but for numbers at any even distance too.
#[inline]
pub(crate) fn shuffled(number: u32) -> u32 {
    let mixed = scattered(number);
    scattered(mixed ^ (mixed >> 16))
}
