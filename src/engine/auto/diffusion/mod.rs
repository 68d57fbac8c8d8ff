//! An opening that lets all imbalances spread at once, as water finds its level.
//!
//! Each node has a *level*: its imbalance plus a *lift*. A sweep goes through the edges, and evens out
//! the levels at the ends of each as far as its capacity allows. Then each imbalance is added to its
//! node's lift, so that pressure builds up behind excess that has not got away. A step has no branch
//! and reads memory in order, which makes it several times cheaper than a step of a search.
//!
//! This is the augmented Lagrangian method with Nesterov's damping, on the problem of making the
//! imbalances least in the sum of their squares. At that optimum the pseudoflow is blocked. The sweeps
//! only come near it, but where paths are short a few of them leave the exact engines little to do.

mod levels;
mod unit;

use super::Turn;
use super::census::{Census, is_flat};
use crate::engine::monitor::{Interrupt, Monitor};
use crate::graph::Ends;
use crate::network::{Network, PackedEdge, Tally};
use crate::number::Word;
use levels::Levels;
use unit::{Typical, Unit};

/// With fewer edges, a whole network stays in the cache and a search is cheap too.
const LEAST_EDGES: usize = 8192;
/// Paths are many if the scarcer kind of imbalance has a node for this many edges.
const EDGES_PER_IMBALANCE: usize = 25;
/// Where an imbalance needs several edges, half as many will do, or one edge in this many that joins
/// the two kinds.
const EDGES_PER_JOIN: usize = 4;
/// Smaller imbalances cannot be shared out.
const LEAST_IMBALANCE: i64 = 4;
const MOST_SWEEPS: u32 = 32;
/// A sweep over this many edges costs as much as an exact engine spends on a node that is not settled.
const EDGES_PER_NODE: f64 = 1500.0;

/// A diffusion that promises to pay.
pub(crate) struct Diffusion {
    unit: Unit,
    /// How many nodes have the scarcer kind of imbalance.
    scarcer: usize,
}

impl Diffusion {
    /// `edges` are those that have arcs.
    ///
    /// Paths must be many, and short, which in a flat network they are not.
    pub fn plan<W: Word>(network: &Network<W>, edges: &Tally) -> Option<Self> {
        let (edge_count, sample) = (edges.count, &edges.sample);
        let is_flat = |pairs: usize| is_flat(2 * pairs, network.node_count());
        if edge_count < LEAST_EDGES || is_flat(edge_count) {
            return None;
        }
        let (scarcer, typical) = (Census::of(network).scarcer(), Typical::of(network)?);
        let enough = edge_count / EDGES_PER_IMBALANCE;
        let joins = sample.iter().filter(|ends| network.are_opposite(ends.tail, ends.head));
        let are_many = if typical.imbalance / 2 > typical.capacity {
            scarcer >= enough / 2 || joins.count() > sample.len() / EDGES_PER_JOIN
        } else {
            scarcer >= enough
        };
        let can_spread = typical.imbalance >= LEAST_IMBALANCE;
        // Opposite edges that are not listed side by side have arcs each, but make no path shorter.
        (are_many && can_spread && !is_flat(edges.neighbours()))
            .then(|| Self { unit: Unit::of(typical), scarcer })
    }

    /// `records` has the ends of the edges that have arcs. Returns the engine to go on with, or `None`
    /// if the network is unchanged. Levels that come to rest leave short paths, and others long ones.
    pub fn run<W: Word>(
        &self,
        network: &mut Network<W>,
        records: &mut [PackedEdge],
        monitor: &mut Monitor<'_>,
    ) -> Result<Option<Turn>, Interrupt> {
        let unit = self.unit;
        for (record, [forward, backward]) in records.iter_mut().zip(network.residuals.own_pairs()) {
            (record.most, record.least) = (unit.room(forward), -unit.room(backward));
        }
        let imbalances = network.imbalance.iter().map(|&imbalance| unit.imbalance(imbalance));
        let mut levels = Levels::new(imbalances.collect(), records.len());
        let (excess, deficit) = levels.totals();
        let possible = excess.min(deficit).max(1);

        let (mut left, mut least_left, mut is_at_rest) = (excess, excess, false);
        for turn in 1..=MOST_SWEEPS {
            levels.sweep(records, |edges| {
                monitor.stats.arc_scans += edges as u64;
                monitor.checkpoint(network)
            })?;
            monitor.stats.phases += 1;
            let (restless, now_left) = levels.lift(turn);
            // What is cancelled late has come far, and would have cost an exact engine more.
            let share = left.saturating_sub(now_left) as f64 / possible as f64;
            let unsettled = restless as f64 + share * self.scarcer as f64 * f64::from(turn);
            // The next sweep would settle about one in this many.
            let rate = f64::from(turn + 5);
            is_at_rest = unsettled / rate * EDGES_PER_NODE < records.len() as f64;
            (left, least_left) = (now_left, least_left.min(now_left));
            let swings_back = left - least_left > possible / 50;
            if is_at_rest || swings_back {
                break;
            }
        }
        // Imbalances that have spread and not met only get in the way. Nor may the total excess rise.
        if left + possible / 100 >= excess {
            return Ok(None);
        }

        self.apply(network, &levels, records);
        Ok(Some(if is_at_rest { Turn::Forests } else { Turn::Trees }))
    }

    /// Puts what has moved in small numbers on the network.
    fn apply<W: Word>(&self, network: &mut Network<W>, levels: &Levels, records: &[PackedEdge]) {
        let (Network { residuals, imbalance, .. }, unit) = (network, self.unit);
        for (own, now) in imbalance.iter_mut().zip(levels.imbalances()) {
            *own = *own - unit.amount(unit.imbalance(*own)) + unit.amount(now);
        }
        residuals.push_on_own(records, |record, [forward, backward]| {
            let flow = unit.amount(unit.room(forward) - record.most);
            if unit.is_one() {
                return flow;
            }
            // Rounding has left a little room on each edge of the cut, which would take a path each.
            let Ends { tail, head } = record.ends;
            let cancels = |from, to, room: W| room.min(imbalance[from]).min(-imbalance[to]);
            let more = cancels(tail, head, forward - flow).positive_part()
                - cancels(head, tail, backward + flow).positive_part();
            imbalance[tail] -= more;
            imbalance[head] += more;
            flow + more
        });
    }
}
