//! Finds the prices that prove a cheapest flow, by one simplex that takes in edges as they are picked.
//!
//! Each round then costs only the pivots that the new edges cause, and no round needs all flow to get through.

use fixedbitset::FixedBitSet;

use super::sieve::Sieve;
use super::source::{AMPLE, Source, Start, Way};
use super::unit::{DEAREST, Prices, Unit};
use crate::cost::engine::Growing;
use crate::cost::engine::auto::tuning::{FIRST_PENALTY_GAPS, NARROW_SHARE};
use crate::engine::Monitor;
use crate::graph::{Edge, Ends, NodeMap};
use crate::{Error, Real};

/// A [`Way`] with its cost in units.
struct Arc {
    edge: Option<Edge>,
    ends: Ends,
    cost: i64,
    room: i64,
}

pub(super) struct Scout {
    pub picked: FixedBitSet,
    pub simplex: Growing,
    unit: Unit,
    arcs: Vec<Arc>,
    /// The simplex sees the costs as reduced by these.
    first_prices: NodeMap<i64>,
    /// An edge that would pay if prices moved by this much is worth having.
    margin: f64,
}

impl Scout {
    /// No finite cost may be larger in size than `largest`.
    pub fn new(
        source: &mut impl Source,
        supply: &NodeMap<i128>,
        Start { prices, picked, gap }: Start,
        largest: f64,
    ) -> Result<Self, Error> {
        let mut ways = source.ways(&picked)?;
        ways.extend(source.outer_ways());
        let mut unit = Unit::new(&ways, largest);
        let arcs = ways.iter().map(|way| Arc::of(way, &mut unit)).collect::<Vec<_>>();
        let lowest = prices.iter().copied().fold(f64::INFINITY, f64::min);
        let first_prices: NodeMap<i64> =
            prices.iter().map(|&price| unit.count(price - lowest)).collect();
        let dearest = unit.count(largest) + first_prices.iter().copied().max().unwrap_or(0);
        // Ties leave no gap.
        let step =
            || arcs.iter().map(|arc| arc.reduced(&first_prices)).filter(|&cost| cost > 0).min();
        let penalty =
            Some(unit.count(FIRST_PENALTY_GAPS * gap)).filter(|&penalty| penalty > 0).or_else(step);
        let simplex = start(&arcs, supply, &first_prices, [penalty.unwrap_or(1), dearest]);
        Ok(Self { picked, simplex, unit, arcs, first_prices, margin: gap })
    }

    /// `None` if they are past the range of floats.
    #[inline]
    pub fn prices(&self) -> Option<Prices> {
        let (own, first) = (self.simplex.prices(), self.first_prices.iter());
        self.unit
            .prices(own.iter().zip(first).map(|(own, &first)| own + i128::from(first)).collect())
    }

    /// Makes a pass by the simplex's prices.
    pub fn look(
        &self,
        source: &mut impl Source,
        prices: &Prices,
        monitor: &mut Monitor<'_>,
    ) -> Result<Sieve, Error> {
        let mut sieve = Sieve::by_prices(&prices.floats, prices.wanted_below, self.margin);
        if self.simplex.is_final() {
            sieve.doubt_below(prices.doubt);
        }
        source.pour(&mut sieve, &self.picked, monitor).map(|()| sieve)
    }

    /// About how many edges will carry flow, if so many that are `wanted` fare like the picks.
    #[inline]
    pub fn edges_needed(&self, wanted: usize) -> f64 {
        self.simplex.arcs_needed() * (1.0 + wanted as f64 / self.arcs.len().max(1) as f64)
    }

    /// Picks what the sieve has kept.
    pub fn take(&mut self, source: &mut impl Source, sieve: &Sieve) -> Result<(), Error> {
        let mut new = FixedBitSet::with_capacity(self.picked.len());
        new.extend(sieve.kept());
        self.picked.union_with(&new);
        let first = self.arcs.len();
        let ways = source.ways(&new)?;
        self.arcs.reserve_exact(ways.len());
        self.arcs.extend(ways.iter().map(|way| Arc::of(way, &mut self.unit)));
        let listed = |arc: &Arc| (arc.ends, arc.reduced(&self.first_prices), arc.room);
        self.simplex.admit(self.arcs[first..].iter().map(listed));
        if sieve.wanted == 0 {
            self.simplex.hurry();
        }
        Ok(())
    }

    /// The picked edges that a cheapest flow may use. `None` if there is no flow, or a number that was cut down matters.
    #[inline]
    pub fn usable(&self, prices: &Prices) -> Option<FixedBitSet> {
        let doubt = self.unit.count(prices.doubt);
        if self.simplex.unmet() > 0.0 || doubt == DEAREST {
            return None;
        }
        let mut usable = FixedBitSet::with_capacity(self.picked.len());
        for &Arc { edge, ends, cost, room } in &self.arcs {
            let reduced = i128::from(cost) + prices.whole[ends.tail] - prices.whole[ends.head];
            let is_usable = reduced <= doubt.into();
            if cost == -DEAREST || (is_usable && cost == DEAREST) || (reduced < 0 && room == AMPLE)
            {
                return None;
            }
            usable.extend(edge.filter(|_| is_usable).map(Edge::index));
        }
        Some(usable)
    }
}

impl Arc {
    #[inline]
    fn of(way: &Way<impl Real>, unit: &mut Unit) -> Self {
        Self { edge: way.edge, ends: way.ends, cost: unit.cost_of(way), room: way.room }
    }

    #[inline]
    fn reduced(&self, prices: &NodeMap<i64>) -> i64 {
        self.cost + prices[self.ends.tail] - prices[self.ends.head]
    }
}

/// An arc that ties a node to a source or a sink starts full if it pays, or if that needs all its arcs. Left empty, the
/// first kind would draw all flow, and the second would put the terminal on every path.
#[inline]
fn start(
    arcs: &[Arc],
    supply: &NodeMap<i128>,
    prices: &NodeMap<i64>,
    [penalty, dearest]: [i64; 2],
) -> Growing {
    let [mut out, mut into] = [(); 2].map(|()| NodeMap::filled(supply.len(), 0));
    for &Arc { ends, room, .. } in arcs {
        out[ends.tail] += i128::from(room);
        into[ends.head] += i128::from(room);
    }
    let is_full = |arc: &Arc| {
        let (Ends { tail, head }, pays) = (arc.ends, arc.reduced(prices) < 0);
        let is_used = |need: i128, all: i128| {
            NARROW_SHARE * i128::from(arc.room) <= need && (pays || (arc.cost == 0 && all <= need))
        };
        (pays && arc.edge.is_none() && arc.room < AMPLE)
            || is_used(supply[tail], out[tail])
            || is_used(-supply[head], into[head])
    };
    let mut imbalance = supply.clone();
    for arc in arcs.iter().filter(|arc| is_full(arc)) {
        imbalance[arc.ends.tail] -= i128::from(arc.room);
        imbalance[arc.ends.head] += i128::from(arc.room);
    }
    let mut simplex = Growing::new(&imbalance, penalty, dearest);
    simplex.admit(arcs.iter().map(|arc| match is_full(arc) {
        true => (arc.ends.reversed(), -arc.reduced(prices), arc.room),
        false => (arc.ends, arc.reduced(prices), arc.room),
    }));
    simplex
}
