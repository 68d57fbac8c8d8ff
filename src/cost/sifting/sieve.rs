//! Keeps the few edges of least reduced cost out of each node, and into it.

use fixedbitset::FixedBitSet;

use crate::cost::engine::auto::tuning::SIFTED_EDGES;
use crate::graph::{Edge, Ends, Node, NodeMap};
use crate::number::shuffled;

const OUT: usize = 0;
const IN: usize = 1;

/// All that most edges read of a node, for the way [`OUT`] of it and the way [`IN`].
#[derive(Clone, Copy)]
struct Gate {
    price: [f64; 2],
    /// The highest reduced cost that may still be kept.
    bar: [f64; 2],
}

/// An edge, ordered by its reduced cost. Ties go by lot, so that nodes which are alike keep different edges.
/// As one integer, it is put in its place without a branch.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Ranked(i128);

impl Ranked {
    #[inline]
    fn new(cost: f64, edge: Option<Edge>) -> Self {
        let low = edge.map_or(u64::MAX, |edge| {
            (u64::from(shuffled(edge.index() as u32)) << 32) | edge.index() as u64
        });
        Self((i128::from(in_order(cost.to_bits() as i64)) << 64) | i128::from(low))
    }

    #[inline]
    fn cost(self) -> f64 {
        f64::from_bits(in_order((self.0 >> 64) as i64) as u64)
    }

    #[inline]
    fn position(self) -> Option<usize> {
        (self.0 as u32 != u32::MAX).then_some(self.0 as u32 as usize)
    }
}

/// Makes a float's bits compare as it does. Doing it twice changes nothing.
#[inline]
fn in_order(bits: i64) -> i64 {
    if bits < 0 { bits ^ i64::MAX } else { bits }
}

/// What one pass over the edges leaves behind.
pub(super) struct Sieve {
    gates: NodeMap<Gate>,
    /// Cheapest first.
    kept: NodeMap<[[Ranked; SIFTED_EDGES]; 2]>,
    /// An edge whose reduced cost is below this is *wanted*.
    wanted_below: f64,
    /// It counts only those that came through a gate, which the first always does.
    pub wanted: usize,
    /// While none is wanted, all edges are listed whose reduced cost is below this.
    doubt: f64,
    doubtful: Vec<Edge>,
}

impl Sieve {
    /// It keeps no edge whose reduced cost is above both `wanted_below` and `margin`.
    #[inline]
    pub fn by_prices(prices: &[f64], wanted_below: f64, margin: f64) -> Self {
        Self::new(prices.iter().map(|&price| [price; 2]), wanted_below, margin.max(wanted_below))
    }

    #[inline]
    pub fn of_cheapest(prices: &[f64]) -> Self {
        Self::by_prices(prices, 0.0, f64::MAX)
    }

    /// It wants every edge that leaves the set, and keeps no other.
    #[inline]
    pub fn by_set(is_inside: impl Iterator<Item = bool>) -> Self {
        let price =
            |is_inside| if is_inside { [0.0, -f64::INFINITY] } else { [f64::INFINITY, 0.0] };
        Self::new(is_inside.map(price), f64::INFINITY, f64::MAX)
    }

    fn new(prices: impl Iterator<Item = [f64; 2]>, wanted_below: f64, bar: f64) -> Self {
        let gates: NodeMap<_> = prices.map(|price| Gate { price, bar: [bar; 2] }).collect();
        let kept = NodeMap::filled(gates.len(), [[Ranked::new(bar, None); SIFTED_EDGES]; 2]);
        Self {
            gates,
            kept,
            wanted_below,
            wanted: 0,
            doubt: f64::NEG_INFINITY,
            doubtful: Vec::new(),
        }
    }

    #[inline]
    pub fn doubt_below(&mut self, doubt: f64) {
        self.gates.iter_mut().for_each(|gate| gate.bar = gate.bar.map(|bar| bar.max(doubt)));
        self.doubt = doubt;
    }

    /// It passes over an edge that is closed or `picked`. Most get through no gate, so that is asked last.
    #[inline(always)]
    pub fn offer(
        &mut self,
        edge: Edge,
        ends: Ends,
        cost: f64,
        is_open: bool,
        picked: &FixedBitSet,
    ) {
        let (tail, head) = (&self.gates[ends.tail], &self.gates[ends.head]);
        let reduced = cost + (tail.price[OUT] - head.price[IN]);
        let is_through = (reduced <= tail.bar[OUT]) | (reduced <= head.bar[IN]);
        if is_through && is_open && !picked.contains(edge.index()) {
            self.admit(edge, ends, reduced);
        }
    }

    #[inline]
    fn admit(&mut self, edge: Edge, ends: Ends, reduced: f64) {
        self.wanted += usize::from(reduced < self.wanted_below);
        if self.wanted == 0 && reduced < self.doubt {
            self.doubtful.push(edge);
        }
        for (node, way) in [(ends.tail, OUT), (ends.head, IN)] {
            if reduced <= self.gates[node].bar[way] {
                self.keep(node, way, Ranked::new(reduced, Some(edge)));
            }
        }
    }

    #[inline]
    fn keep(&mut self, node: Node, way: usize, mut edge: Ranked) {
        let list = &mut self.kept[node][way];
        if edge > list[SIFTED_EDGES - 1] {
            return;
        }
        for place in list.iter_mut() {
            (*place, edge) = (edge.min(*place), edge.max(*place));
        }
        let bar = list[SIFTED_EDGES - 1].cost();
        self.gates[node].bar[way] = if self.wanted == 0 { bar.max(self.doubt) } else { bar };
    }

    /// The median distance between the cheapest and the dearest of a full list.
    #[inline]
    pub fn typical_gap(&self) -> f64 {
        let lists = self.kept.as_flattened().iter().filter(|[.., last]| last.position().is_some());
        let gap = |[first, .., last]: &[Ranked; SIFTED_EDGES]| last.cost() - first.cost();
        let mut gaps: Vec<u64> = lists.map(|list| gap(list).to_bits()).collect();
        gaps.sort_unstable();
        gaps.get(gaps.len() / 2).map_or(0.0, |&bits| f64::from_bits(bits).min(f64::MAX))
    }

    #[inline]
    pub fn kept(&self) -> impl Iterator<Item = usize> {
        self.kept.as_flattened().as_flattened().iter().filter_map(|edge| edge.position())
    }

    #[inline]
    pub fn doubtful(&self) -> impl Iterator<Item = usize> {
        self.doubtful.iter().map(|edge| edge.index())
    }
}
