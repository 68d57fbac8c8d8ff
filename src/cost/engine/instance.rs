use super::auto::tuning::WORKING_SET_EDGES;
use super::words::CostWord;
use crate::engine::is_checked;
use crate::graph::{Counts, Edge, Ends, NodeMap};
use crate::network::{ArcId, Index, Residuals};
use crate::number::{Wide, Word};

/// A pseudoflow with prices, on directed edges that each have a cost.
pub(crate) struct Instance<W: CostWord> {
    pub ends: Vec<Ends>,
    pub cost: Vec<W>,
    pub residuals: Residuals<W>,
    pub imbalance: NodeMap<W::Sum>,
    /// An arc's *reduced cost* is its cost, plus the price at its tail, less the price at its head.
    pub price: NodeMap<W::Sum>,
}

/// Which engines' prices are sure to fit in an instance's word.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum PriceRoom {
    TooLittle,
    NotForScaling,
    ForAll,
}

impl<W: CostWord> Instance<W> {
    pub(super) fn node_count(&self) -> usize {
        self.imbalance.len()
    }

    /// Nodes plus arcs: the cost of one pass.
    pub(super) fn size(&self) -> u64 {
        (self.node_count() + 2 * self.ends.len()) as u64
    }

    /// Whether it has so many edges that the simplex prices only some.
    pub(super) fn has_working_set(&self) -> bool {
        self.ends.len() / WORKING_SET_EDGES > self.node_count()
    }

    pub(super) fn edges(&self) -> impl Iterator<Item = Edge> + use<W> {
        (0..self.ends.len()).map(Edge::new)
    }

    /// A few evenly spread edges, by which to judge them all.
    pub(super) fn probes(&self) -> impl Iterator<Item = Edge> + Clone + use<W> {
        const PROBES: usize = 61;
        (0..self.ends.len()).step_by(self.ends.len() / PROBES + 1).map(Edge::new)
    }

    /// The edges that are open one way or the other.
    #[inline]
    pub(super) fn open_edges(&self) -> impl Iterator<Item = (Edge, Ends)> {
        let edges = self.edges().zip(self.ends.iter().copied());
        edges.filter(|&(edge, _)| self.residuals.open().contains_either_way(ArcId::forward(edge)))
    }

    /// The same without loops.
    #[inline]
    pub(super) fn live_edges(&self) -> impl Iterator<Item = (Edge, Ends)> {
        self.open_edges().filter(|(_, ends)| ends.tail != ends.head)
    }

    /// Whether each node has at least so many live edges.
    pub(super) fn hubs(&self, least: usize) -> NodeMap<bool> {
        let mut degrees = Counts::new(self.node_count());
        self.live_edges().for_each(|(_, ends)| degrees.add_ends(ends));
        degrees.as_mut_slice().iter().map(|&degree| degree as usize >= least).collect()
    }

    pub(super) fn index(&self) -> Index {
        Index::default().with(self.node_count(), || self.live_edges())
    }

    #[inline]
    pub(super) fn cost_of(&self, arc: ArcId) -> W {
        signed(&self.cost, arc)
    }

    #[inline]
    pub(super) fn ends_of(&self, arc: ArcId) -> Ends {
        let ends = self.ends[arc.edge().index()];
        if arc.is_forward() { ends } else { ends.reversed() }
    }

    #[inline]
    pub(super) fn reduced_cost(&self, arc: ArcId) -> W::Sum {
        let Ends { tail, head } = self.ends_of(arc);
        self.cost_of(arc).widen() + self.price[tail] - self.price[head]
    }

    /// While every edge is empty, these are all the open arcs, with their ends and costs.
    #[inline]
    pub(super) fn open_arcs(&self) -> impl Iterator<Item = (ArcId, Ends, W)> {
        let edges = self.edges().zip(&self.ends).zip(&self.cost).zip(self.residuals.pairs());
        let open = edges.filter(|(_, [forward, _])| *forward > W::ZERO);
        open.map(|(((edge, &ends), &cost), _)| (ArcId::forward(edge), ends, cost))
    }

    pub(super) fn largest_cost(&self) -> W {
        self.cost.iter().fold(W::ONE, |largest, &cost| largest.max(cost).max(-cost))
    }

    pub fn price_room(&self) -> PriceRoom {
        self.price_room_for(self.largest_cost())
    }

    /// Prices stay within a small multiple of the dearest path, which cost scaling multiplies by the node count.
    pub(super) fn price_room_for(&self, largest_cost: W) -> PriceRoom {
        let nodes = Wide::of(self.node_count() + 1);
        let path = largest_cost.to_wide().times(nodes);
        let given =
            self.price.iter().fold(W::Sum::ZERO, |most, &price| most.max(price).max(-price));
        let fits = |most: Wide| W::Sum::from_wide(most.shifted_up(7)).is_some();
        match W::IS_MACHINE {
            true if !fits(path + given.to_wide()) => PriceRoom::TooLittle,
            true if fits(path.times(nodes)) => PriceRoom::ForAll,
            _ => PriceRoom::NotForScaling,
        }
    }

    pub(super) fn dearer_than_any_path(&self) -> W::Sum {
        let dearest = self.largest_cost().to_wide().times(Wide::of(self.node_count()));
        dearest.convert().unwrap_or(W::Sum::ZERO) + W::Sum::ONE
    }

    /// Sends a positive amount.
    #[inline]
    pub(super) fn send_over(&mut self, arc: ArcId, amount: W) {
        let Ends { tail, head } = self.ends_of(arc);
        self.residuals.send(arc, amount);
        self.imbalance[tail] -= amount.widen();
        self.imbalance[head] += amount.widen();
    }

    /// In a debug build: no arc with room for `delta` has a negative reduced cost.
    pub(super) fn check_prices(&self, delta: W) {
        if !is_checked(self.size()) {
            return;
        }
        let arcs = self.edges().map(ArcId::forward).flat_map(|arc| [arc, arc.reverse()]);
        for arc in arcs.filter(|&arc| self.residuals.admits(arc, delta)) {
            assert!(self.reduced_cost(arc) >= W::Sum::ZERO, "an open arc pays");
        }
    }

    /// Saturates each arc with a residual of at least `delta` and a negative reduced cost.
    #[inline]
    pub(super) fn saturate_arcs(&mut self, delta: W) {
        for arc in self.edges().map(ArcId::forward) {
            let reduced = self.reduced_cost(arc);
            let arc = if reduced < W::Sum::ZERO { arc } else { arc.reverse() };
            if (reduced != W::Sum::ZERO) & self.residuals.admits(arc, delta) {
                self.send_over(arc, self.residuals[arc]);
            }
        }
    }

    /// The sum of all excesses.
    pub(super) fn excess(&self) -> W::Sum {
        self.imbalance.iter().fold(W::Sum::ZERO, |sum, own| sum + own.positive_part())
    }

    /// Sends all flow back, where every edge was empty at first.
    pub(super) fn empty_edges(&mut self) {
        self.empty_edges_if(|_| true);
    }

    /// The same for the edges of some costs.
    pub(super) fn empty_edges_if(&mut self, is_meant: impl Fn(W) -> bool) {
        for arc in self.edges().map(|edge| ArcId::forward(edge).reverse()) {
            if self.residuals.is_open(arc) && is_meant(self.cost_of(arc.reverse())) {
                self.send_over(arc, self.residuals[arc]);
            }
        }
    }

    /// Turns every edge round and swaps excess with deficit. The flow and its proof stay what they are.
    pub(super) fn mirror(&mut self) {
        self.ends.iter_mut().for_each(|ends| *ends = ends.reversed());
        self.imbalance.iter_mut().chain(self.price.iter_mut()).for_each(|own| *own = -*own);
    }

    /// Undoes what an engine has done since it had these prices.
    pub(super) fn start_again(&mut self, price: NodeMap<W::Sum>) {
        self.empty_edges();
        self.price = price;
    }
}

/// An arc's cost, from that of each edge.
#[inline]
pub(super) fn signed<W: Word>(costs: &[W], arc: ArcId) -> W {
    let cost = costs[arc.edge().index()];
    if arc.is_forward() { cost } else { -cost }
}
