//! A simplex that is handed its edges a few at a time, and keeps its tree in between.

use super::Simplex;
use super::pricing::Pricing;
use crate::cost::engine::auto::tuning::{GLANCE, LEAST_TELLING_SHARE, ROUND_DOUBLINGS};
use crate::engine::{Interrupt, Method, Monitor};
use crate::graph::{Ends, NodeMap};

/// More than all arcs can hold, so that no artificial edge fills up, though costs may be negative.
const ARTIFICIAL_ROOM: i128 = 1 << 100;

pub(crate) struct Growing {
    simplex: Simplex<i64>,
    demand: i128,
    /// How often the penalty may double in the next round.
    doublings: u32,
}

impl Growing {
    /// The imbalances must each fit in 96 bits, and need not sum to zero. The penalty must be positive. It rises until
    /// it is above any path of arcs that cost up to the `largest`.
    #[inline]
    pub fn new(imbalance: &[i128], penalty: i64, largest: i64) -> Self {
        let dear = (imbalance.len() as i128 + 1) * i128::from(largest.max(penalty));
        let penalties = [penalty.into(), dear];
        let simplex = Simplex::star(imbalance, ARTIFICIAL_ROOM, penalties, Pricing::growing());
        Self { demand: simplex.unsent(), simplex, doublings: ROUND_DOUBLINGS }
    }

    /// Adds empty arcs, each with its cost and its room.
    #[inline]
    pub fn admit(&mut self, arcs: impl ExactSizeIterator<Item = (Ends, i64, i64)>) {
        let number = &self.simplex.number;
        let renamed = |Ends { tail, head }| Ends { tail: number[tail], head: number[head] };
        self.simplex.pricing.admit(arcs.map(|(ends, cost, room)| (renamed(ends), cost, room)));
    }

    /// Pivots until no arc pays. The penalty rises only a few times while demand is unmet, since arcs that are
    /// yet to come may meet it for less.
    #[inline]
    pub fn advance(&mut self, monitor: &mut Monitor<'_>) -> Result<(), Interrupt> {
        monitor.enter(Method::Simplex);
        let mut left = self.doublings;
        loop {
            let is_last = left == 0 || self.is_final();
            let most = self.simplex.pricing.candidates().len() / if is_last { 1 } else { GLANCE };
            self.simplex.pivot_while_any_pays(most, monitor)?;
            if is_last && (self.is_final() || self.unmet() > 0.0) {
                return Ok(());
            }
            // Until flow starts, the penalty is only catching up with what all of it must pay.
            left = left.saturating_sub(u32::from(1.0 - self.unmet() >= LEAST_TELLING_SHARE));
            self.simplex.double_penalty();
        }
    }

    /// For when no further arc pays at this penalty.
    #[inline]
    pub fn hurry(&mut self) {
        self.doublings = self.doublings.saturating_mul(2);
    }

    /// The share of the demand that is not met.
    #[inline]
    pub fn unmet(&self) -> f64 {
        self.simplex.unsent() as f64 / self.demand.max(1) as f64
    }

    /// About how many arcs will carry flow, judging by those that do and by the demand that they meet.
    #[inline]
    pub fn arcs_needed(&self) -> f64 {
        let turned =
            self.simplex.pricing.origins().iter().filter(|listed| !listed.arc.is_forward());
        turned.count() as f64 / (1.0 - self.unmet()).max(LEAST_TELLING_SHARE)
    }

    /// Whether the penalty can rise no further.
    #[inline]
    pub fn is_final(&self) -> bool {
        self.simplex.penalty == self.simplex.dear
    }

    #[inline]
    pub fn prices(&self) -> NodeMap<i128> {
        self.simplex.number.iter().map(|&node| self.simplex.tree.price.of(node)).collect()
    }
}
