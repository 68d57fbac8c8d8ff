//! The two loops of a diffusion: one over the edges, and one over the nodes.

use crate::engine::auto::tuning::STEADY_EDGES;
use crate::engine::monitor::Interrupt;
use crate::graph::NodeMap;
use crate::network::PackedEdge;

/// A sweep only averages levels, and lifting moves one by at most twice this. So none overflows.
const MOST_LIFT: f32 = 4e6;
/// How many records of one stream are read before those of the next.
const CHUNK: usize = 250;

pub(super) struct Levels {
    level: NodeMap<i32>,
    lift: NodeMap<i32>,
    /// The share of an imbalance that is added to the lift.
    pull: f32,
}

impl Levels {
    pub fn new(imbalances: NodeMap<i32>, edges_per_node: f32) -> Self {
        let pull = (STEADY_EDGES / edges_per_node).min(1.0);
        Self { lift: NodeMap::filled(imbalances.len(), 0), level: imbalances, pull }
    }

    pub fn imbalances(&self) -> impl Iterator<Item = i32> {
        self.level.iter().zip(self.lift.iter()).map(|(level, lift)| level - lift)
    }

    /// The total excess and the total deficit.
    pub fn totals(&self) -> (u64, u64) {
        let total = |sign: i32| self.imbalances().map(|own| positive_part(sign * own)).sum();
        (total(1), total(-1))
    }

    /// Evens out the ends of every edge once.
    ///
    /// The records are read as sixteen streams. Edges often come layer by layer, and in that order the
    /// levels swing instead of settling. Four streams go in step, since neighbours in one may share a
    /// node, and would wait for each other.
    pub fn sweep(
        &mut self,
        records: &mut [PackedEdge],
        mut checkpoint: impl FnMut(usize) -> Result<(), Interrupt>,
    ) -> Result<(), Interrupt> {
        let stream = records.len() / (16 * CHUNK) * CHUNK;
        let (streams, rest) = records.split_at_mut(16 * stream);
        let (front, back) = streams.split_at_mut(8 * stream);
        let ((a, b), (c, d)) = (front.split_at_mut(4 * stream), back.split_at_mut(4 * stream));
        for offset in (0..stream).step_by(CHUNK) {
            for start in (0..4).map(|which| which * stream + offset) {
                let chunks = [&mut *a, b, c, d].map(|quarter| &mut quarter[start..][..CHUNK]);
                even_out_in_step(chunks, &mut self.level);
            }
            checkpoint(16 * CHUNK)?;
        }
        rest.iter_mut().for_each(|record| even_out(record, &mut self.level));
        checkpoint(rest.len())
    }

    /// Follows the `turn`th sweep. Returns how many nodes are *restless*, with an imbalance that has
    /// not the sign of their lift, and the total excess.
    #[inline(never)]
    pub fn lift(&mut self, turn: u32) -> (usize, u64) {
        let (keep, pull) = (turn as f32 / (turn + 1) as f32, self.pull);
        let (mut restless, mut excess) = (0_u32, 0);
        for (level, lift) in self.level.iter_mut().zip(self.lift.iter_mut()) {
            let own = *level - *lift;
            restless += u32::from(((own > 0) & (*lift <= 0)) | ((own < 0) & (*lift >= 0)));
            excess += positive_part(own);
            *lift = round((*lift as f32 * keep + own as f32 * pull).clamp(-MOST_LIFT, MOST_LIFT));
            *level = *lift + own;
        }
        (restless as usize, excess)
    }
}

#[inline]
fn positive_part(value: i32) -> u64 {
    value.max(0).unsigned_abs().into()
}

/// For a size under 2^22. Unlike `as`, it compiles to vector instructions.
#[inline]
fn round(value: f32) -> i32 {
    // From 2^23 to 2^24, floats are whole numbers, and their bits count up with them.
    const MIDDLE: f32 = 12_582_912.0;
    (value + MIDDLE).to_bits() as i32 - MIDDLE.to_bits() as i32
}

#[inline(never)]
fn even_out_in_step([a, b, c, d]: [&mut [PackedEdge]; 4], level: &mut [i32]) {
    for (((a, b), c), d) in a.iter_mut().zip(b).zip(c).zip(d) {
        even_out(a, level);
        even_out(b, level);
        even_out(c, level);
        even_out(d, level);
    }
}

// With a constant as a bound, the compiler would turn a choice into a branch, at twice the cost.
#[inline(always)]
fn even_out(record: &mut PackedEdge, level: &mut [i32]) {
    let (tail, head) = (record.ends.tail.index(), record.ends.head.index());
    let (above, below) = (level[tail], level[head]);
    let amount = ((above - below) >> 1).min(record.most).max(record.least);
    record.most -= amount;
    record.least -= amount;
    (level[tail], level[head]) = (above - amount, below + amount);
}
