use super::capacity::Capacity;
use super::wide::Wide;
use super::word::Word;
use crate::Error;

/// An exact sum of products of two 128-bit numbers, as multiples of 1, 2^64 and 2^128.
#[derive(Clone, Copy, Default)]
pub(crate) struct Total([Wide; 3]);

impl Total {
    #[inline]
    pub fn add<A: Word, B: Word>(&mut self, a: A, b: B) {
        match (a.to_capacity::<i64>(), b.to_capacity::<i64>()) {
            (Some(0), _) => {}
            (Some(a), Some(b)) => self.0[0] += Wide::of(i128::from(a) * i128::from(b)),
            _ => self.add_wide(a.to_wide(), b.to_wide()),
        }
    }

    /// Either factor may also be a little past 128 bits.
    #[cold]
    fn add_wide(&mut self, a: Wide, b: Wide) {
        let is_negative = (a < Wide::ZERO) != (b < Wide::ZERO);
        let ([a_high, a_low], [b_high, b_low]) = (a.max(-a).split(), b.max(-b).split());
        for (place, a, b) in
            [(0, a_low, b_low), (1, a_low, b_high), (1, a_high, b_low), (2, a_high, b_high)]
        {
            let product = a.times(b);
            self.0[place] += if is_negative { -product } else { product };
        }
    }

    /// The same value, with the lower two places in `0..2^64`.
    fn carried(self) -> [Wide; 3] {
        let [carry, low] = self.0[0].split();
        let [carry, middle] = (self.0[1] + carry).split();
        [low, middle, self.0[2] + carry]
    }

    pub fn equals(self, other: Self) -> bool {
        self.carried() == other.carried()
    }

    pub fn is_negative(self) -> bool {
        self.carried()[2] < Wide::ZERO
    }

    pub fn narrow<K: Capacity>(self) -> Result<K, Error> {
        let [low, middle, high] = self.carried();
        // Far past every type, the exact size does not matter.
        let (place, most) = (Wide::past_max::<u64>(), Wide::of(i64::MAX));
        ((high.clamp(-most, most).times(place) + middle).times(place) + low).narrow()
    }
}
