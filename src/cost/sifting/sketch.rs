//! Guesses all prices from the problem on a few of the nodes.
//!
//! Where some nodes are cheap for all others, each picks its edges to those, and they cannot take it all. Rounds of
//! picking would then spread the flow a little at a time. A sample of the nodes has much the same prices, and only a
//! small part of the edges. Its own first prices come from a sample of it, and so on.
//!
//! Q. Mérigot, "A multiscale approach to optimal transport", Computer Graphics Forum 30(5), 2011.

use fixedbitset::FixedBitSet;

use super::scout::Scout;
use super::source::{Source, Way};
use super::weights::Weights;
use crate::Error;
use crate::cost::engine::auto::tuning::{
    LEAST_SKETCHED, SKETCH_ROUNDS, SKETCH_SHARE, SKETCH_UNMET,
};
use crate::engine::{Method, Monitor};
use crate::graph::{Edge, Ends, Node, NodeMap};
use crate::number::{nearest_float, scattered};

#[derive(Clone, Copy, PartialEq)]
enum Part {
    LeftOut,
    /// It stands for several, and so do its supply and its edges.
    Sampled,
    /// It has too much of the supply or the demand to be left out.
    Hub,
}

struct Sketch {
    parts: NodeMap<Part>,
    supply: NodeMap<i128>,
    /// Each is an edge of its own, and none refunds.
    ways: Vec<Way<f64>>,
}

/// They are all zero if no sample is small.
pub(super) fn guess_prices(
    source: &mut impl Source,
    supply: &NodeMap<i128>,
    weights: &Weights,
    monitor: &mut Monitor<'_>,
) -> Result<NodeMap<f64>, Error> {
    let part = |node| if weights.is_hub(node) { Part::Hub } else { Part::Sampled };
    let parts = supply.nodes().map(part).collect();
    let (mut sketches, mut next) =
        (Vec::new(), Sketch::of(source, parts, supply.clone(), weights, monitor)?);
    while let Some(mut sketch) = next.take() {
        if sketch.sampled().count() >= LEAST_SKETCHED {
            let (parts, supply) = (sketch.parts.clone(), sketch.supply.clone());
            next = Sketch::of(&mut sketch, parts, supply, weights, monitor)?;
        }
        sketches.push(sketch);
    }
    let mut prices = NodeMap::filled(supply.len(), 0.0);
    while let Some(mut sketch) = sketches.pop() {
        let known = sketch.solve(prices, monitor)?;
        prices = match sketches.last_mut() {
            Some(larger) => fitted(larger, supply, &sketch.parts, known, monitor),
            None => fitted(source, supply, &sketch.parts, known, monitor),
        }?;
    }
    Ok(prices)
}

impl Sketch {
    /// Thins out the sampled nodes. Where most edges are at hubs, that takes a second time to leave few of them.
    /// `None` if that fails too, because they join hubs.
    fn of(
        source: &mut impl Source,
        parts: NodeMap<Part>,
        supply: NodeMap<i128>,
        weights: &Weights,
        monitor: &mut Monitor<'_>,
    ) -> Result<Option<Self>, Error> {
        let mut sketch = Self { parts, supply, ways: Vec::new() };
        let (mut held, mut times) =
            (sketch.thinned_edges(source, weights, monitor)?, SKETCH_SHARE as i64);
        let are_many = |edges: &FixedBitSet| edges.count_ones(..) * 2 * SKETCH_SHARE > edges.len();
        if are_many(&held) {
            (held, times) = (sketch.thinned_edges(source, weights, monitor)?, times * times);
            if are_many(&held) {
                return Ok(None);
            }
        }
        let weight = |node| if sketch.parts[node] == Part::Sampled { times } else { 1 };
        let outer = source.outer_ways().into_iter().filter(|way| sketch.holds(way.ends));
        let ways = source.ways(&held)?.into_iter().chain(outer).map(|way| Way {
            edge: way.edge,
            ends: way.ends,
            room: way.room.saturating_mul(weight(way.ends.tail) * weight(way.ends.head)),
            cost: nearest_float(way.cost) * if way.refunds { -1.0 } else { 1.0 },
            refunds: false,
        });
        sketch.ways = ways.collect();
        Ok(Some(sketch))
    }

    /// Thins out once, and finds the edges that are left.
    fn thinned_edges(
        &mut self,
        source: &mut impl Source,
        weights: &Weights,
        monitor: &mut Monitor<'_>,
    ) -> Result<FixedBitSet, Error> {
        self.thin_out(weights);
        let mut held = FixedBitSet::with_capacity(source.edge_count());
        source.pass(monitor, |edge, ends, _, _| {
            if self.holds(ends) {
                held.insert(edge.index());
            }
        })?;
        Ok(held)
    }

    /// Keeps one node by lot from each few of like weight, so that the sample nearly balances.
    #[inline]
    fn thin_out(&mut self, weights: &Weights) {
        let mut nodes: Vec<Node> = self.sampled().collect();
        nodes.sort_by_key(|&node| (self.supply[node], weights.of[node].to_bits()));
        for (lot, alike) in (0..).map(scattered).zip(nodes.chunks(SKETCH_SHARE)) {
            let drawn = alike[((u64::from(lot) * alike.len() as u64) >> u32::BITS) as usize];
            for &node in alike.iter().filter(|&&node| node != drawn) {
                (self.parts[node], self.supply[node]) = (Part::LeftOut, 0);
            }
            self.supply[drawn] *= alike.len() as i128;
        }
    }

    #[inline]
    fn holds(&self, ends: Ends) -> bool {
        (self.parts[ends.tail] != Part::LeftOut) & (self.parts[ends.head] != Part::LeftOut)
    }

    #[inline]
    fn sampled(&self) -> impl Iterator<Item = Node> {
        self.parts.nodes().filter(|&node| self.parts[node] == Part::Sampled)
    }

    /// Returns the prices once nearly all is sent and few edges are wanted, since a sample seldom balances.
    #[inline]
    fn solve(
        &mut self,
        first: NodeMap<f64>,
        monitor: &mut Monitor<'_>,
    ) -> Result<NodeMap<f64>, Error> {
        let start =
            self.start_from(first.clone(), FixedBitSet::with_capacity(self.ways.len()), monitor)?;
        let largest = self.ways.iter().map(|way| way.cost.abs()).fold(0.0, f64::max);
        let supply = self.supply.clone();
        let mut scout = Scout::new(self, &supply, start, largest)?;
        let (few, mut before, mut last) = (self.sampled().count(), f64::INFINITY, first);
        for _ in 0..SKETCH_ROUNDS {
            scout.simplex.advance(monitor)?;
            let Some(prices) = scout.prices() else { break };
            let (sieve, unmet) = (scout.look(self, &prices, monitor)?, scout.simplex.unmet());
            last = prices.floats;
            if sieve.wanted <= few && (unmet <= SKETCH_UNMET || unmet >= before) {
                break;
            }
            scout.take(self, &sieve)?;
            before = unmet;
        }
        Ok(last)
    }
}

impl Source for Sketch {
    type Cost = f64;

    #[inline]
    fn edge_count(&self) -> usize {
        self.ways.len()
    }

    fn pass(
        &mut self,
        monitor: &mut Monitor<'_>,
        mut visit: impl FnMut(Edge, Ends, f64, bool),
    ) -> Result<(), Error> {
        monitor.enter(Method::Sifting);
        monitor.stats.arc_scans += self.ways.len() as u64;
        (0..)
            .map(Edge::new)
            .zip(&self.ways)
            .for_each(|(edge, way)| visit(edge, way.ends, way.cost, true));
        Ok(monitor.tick()?)
    }

    #[inline]
    fn ways(&mut self, positions: &FixedBitSet) -> Result<Vec<Way<f64>>, Error> {
        Ok(positions.ones().map(|position| self.ways[position]).collect())
    }

    #[inline]
    fn outer_ways(&self) -> Vec<Way<f64>> {
        Vec::new()
    }
}

/// Gives each node but the hubs a price at which none of its edges to the sample pays, and one breaks even.
fn fitted(
    source: &mut impl Source,
    supply: &NodeMap<i128>,
    parts: &NodeMap<Part>,
    mut prices: NodeMap<f64>,
    monitor: &mut Monitor<'_>,
) -> Result<NodeMap<f64>, Error> {
    // The least price that the edges out of each node allow, and the most that those into it do.
    let mut range = NodeMap::filled(parts.len(), [f64::NEG_INFINITY, f64::INFINITY]);
    let known: NodeMap<f64> = parts
        .nodes()
        .map(|node| if parts[node] == Part::LeftOut { f64::NAN } else { prices[node] })
        .collect();
    // The edge that ties a node to a source or a sink is full or empty, and so tells nothing.
    let is_tie = |node: Node, other: Node| {
        parts[other] == Part::Hub && supply[other] != 0 && supply[node] == 0
    };
    source.pass(monitor, |_, Ends { tail, head }, cost, is_open| {
        let (least, most) = (known[head] - cost, known[tail] + cost);
        if least > range[tail][0] && is_open && !is_tie(tail, head) {
            range[tail][0] = least;
        }
        if most < range[head][1] && is_open && !is_tie(head, tail) {
            range[head][1] = most;
        }
    })?;
    for node in parts.nodes().filter(|&node| parts[node] != Part::Hub) {
        let [least, most] = range[node];
        let best = match supply[node].signum() {
            1 => least,
            -1 => most,
            _ => (least + most) / 2.0,
        };
        prices[node] =
            [best, least, most].into_iter().find(|price| price.is_finite()).unwrap_or(prices[node]);
    }
    Ok(prices)
}
