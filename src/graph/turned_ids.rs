//! Finds an edge by its id turned round, where ids are pairs of plain keys: `(b, a)` for the listed `(a, b)`.
//!
//! Generic code cannot take an id apart, and a `GraphMap` gives the turned ones only at a hash look-up each,
//! which costs many times more than a solve. But a look-up has `Hash`, and what a plain key feeds a hasher
//! tells it from every other. So a pair is turned by swapping the two halves of that *spelling*.

use std::collections::HashMap;
use std::hash::{BuildHasher, Hash, Hasher};

/// The bytes that an id feeds a hasher.
#[derive(Default)]
struct Spelling {
    bytes: Vec<u8>,
    /// Where each piece starts. The two keys of a pair have equally many.
    starts: Vec<usize>,
}

impl Hasher for Spelling {
    fn write(&mut self, piece: &[u8]) {
        self.starts.push(self.bytes.len());
        self.bytes.extend_from_slice(piece);
    }

    fn finish(&self) -> u64 {
        self.bytes.len() as u64
    }
}

impl Spelling {
    fn of(&mut self, id: impl Hash) -> &[u8] {
        self.bytes.clear();
        self.starts.clear();
        id.hash(self);
        &self.bytes
    }

    fn of_turned(&mut self, id: impl Hash) -> &[u8] {
        self.of(id);
        self.bytes.rotate_left(self.starts.get(self.starts.len() / 2).copied().unwrap_or(0));
        &self.bytes
    }
}

/// The positions of some ids, by a hash of their turned spelling.
#[derive(Clone, Debug)]
pub(super) struct TurnedIds(HashMap<u64, usize>);

impl TurnedIds {
    pub fn of(ids: &[impl Hash]) -> Self {
        let (mut positions, mut spelling) =
            (HashMap::with_capacity(ids.len()), Spelling::default());
        for (position, id) in ids.iter().enumerate() {
            // Where two hashes collide, the later takes the next free number.
            let mut key = positions.hasher().hash_one(spelling.of_turned(id));
            while positions.contains_key(&key) {
                key = key.wrapping_add(1);
            }
            positions.insert(key, position);
        }
        Self(positions)
    }

    /// The position among those `ids` of the one that is `turned` round.
    pub fn position<Id: Hash>(&self, ids: &[Id], turned: Id) -> Option<usize> {
        let [mut asked, mut listed] = [(); 2].map(|()| Spelling::default());
        let asked = asked.of(turned);
        let hash = self.0.hasher().hash_one(asked);
        let mut alike = (0..).map_while(|step| self.0.get(&hash.wrapping_add(step)).copied());
        alike.find(|&position| listed.of_turned(&ids[position]) == asked)
    }
}
