//! The edges that are sifted, as they are read: all in a pass, or a few that were picked.

use fixedbitset::FixedBitSet;

use super::sieve::Sieve;
use crate::engine::Monitor;
use crate::graph::{Edge, Ends, NodeMap};
use crate::{Error, Real};

/// The room of an arc that has this much or more.
pub(super) const AMPLE: i64 = i64::MAX;

/// A way in which an edge's flow can change, from the amount nearest to zero that its bounds allow.
#[derive(Clone, Copy)]
pub(super) struct Way<K> {
    /// `None` for an outer edge.
    pub edge: Option<Edge>,
    pub ends: Ends,
    pub room: i64,
    pub cost: K,
    /// Whether it takes the flow below zero, and so refunds the cost.
    pub refunds: bool,
}

/// Some prices, and the edges that are picked by them.
pub(super) struct Start {
    pub prices: NodeMap<f64>,
    pub picked: FixedBitSet,
    /// How much dearer a node's last pick typically is than its first.
    pub gap: f64,
}

impl Start {
    #[inline]
    pub fn new(prices: NodeMap<f64>, mut picked: FixedBitSet, sieve: &Sieve) -> Self {
        picked.extend(sieve.kept());
        Self { prices, picked, gap: sieve.typical_gap() }
    }
}

pub(super) trait Source {
    type Cost: Real;

    fn edge_count(&self) -> usize;

    /// Shows each edge with its cost and whether it has capacity. An undirected one is shown both ways.
    fn pass(
        &mut self,
        monitor: &mut Monitor<'_>,
        visit: impl FnMut(Edge, Ends, f64, bool),
    ) -> Result<(), Error>;

    /// Those of the edges at these positions.
    fn ways(&mut self, positions: &FixedBitSet) -> Result<Vec<Way<Self::Cost>>, Error>;

    /// Those of the edges that no pass shows.
    fn outer_ways(&self) -> Vec<Way<Self::Cost>>;

    /// Offers the edges that are not picked.
    fn pour(
        &mut self,
        sieve: &mut Sieve,
        picked: &FixedBitSet,
        monitor: &mut Monitor<'_>,
    ) -> Result<(), Error> {
        self.pass(monitor, |edge, ends, cost, is_open| {
            sieve.offer(edge, ends, cost, is_open, picked);
        })
    }

    /// Picks each node's cheapest edges at these prices, beside those that are `picked`.
    fn start_from(
        &mut self,
        prices: NodeMap<f64>,
        picked: FixedBitSet,
        monitor: &mut Monitor<'_>,
    ) -> Result<Start, Error> {
        let mut sieve = Sieve::of_cheapest(&prices);
        self.pour(&mut sieve, &picked, monitor)?;
        Ok(Start::new(prices, picked, &sieve))
    }
}
