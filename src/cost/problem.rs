//! Edges with bounds and costs, where a solve starts on them, and where it ends.
//!
//! The edges are read twice and never stored, so that memory goes to the engines alone. `X` is
//! a word that holds the user's numbers and their sums.

use std::cell::Cell;

use fixedbitset::FixedBitSet;

use super::engine::{CostWord, Instance};
use super::tight_cut::TightCut;
use crate::Error;
use crate::graph::{Edge, Ends, NodeMap};
use crate::number::{Wide, Word};
use crate::results::Stuck;

/// How many edges go to the solver in one call.
pub(super) const BATCH: usize = 256;

/// A directed edge of the problem.
#[derive(Clone, Copy)]
pub(super) struct Priced<X> {
    pub ends: Ends,
    pub least: X,
    /// Meaningless if the edge is unlimited.
    pub most: X,
    pub is_unlimited: bool,
    pub cost: X,
    /// What it carried in an earlier answer.
    pub earlier: X,
}

impl<X: Word> Priced<X> {
    pub const BLANK: Self = Self {
        ends: Ends::NONE,
        least: X::ZERO,
        most: X::ZERO,
        is_unlimited: false,
        cost: X::ZERO,
        earlier: X::ZERO,
    };
}

pub(super) struct Edges<'a, X> {
    pub count: usize,
    /// Shows all edges to a visitor, a batch at a time.
    pub show: &'a mut dyn FnMut(Visitor<'_, X>) -> Result<(), Error>,
}

pub(super) type Visitor<'a, X> = &'a mut dyn FnMut(&[Priced<X>]) -> Result<(), Error>;

/// Where the engines start: each edge at the bound that its reduced cost favours.
pub(super) struct InitialFlow<X> {
    /// Empty if all are zero.
    pub price: NodeMap<X>,
    /// Whether an edge of reduced cost zero keeps its earlier amount.
    pub is_warm: bool,
    /// The edges across it start and stay at a bound.
    pub cut: TightCut,
}

impl<X: Word> InitialFlow<X> {
    /// Whether the edge starts full. The engines see such an edge turned round, and empty.
    #[inline]
    pub fn is_full(&self, edge: &Priced<X>) -> bool {
        self.cut.crossing(edge.ends).unwrap_or_else(|| self.pays(edge))
    }

    #[inline]
    pub fn pays(&self, edge: &Priced<X>) -> bool {
        self.reduced_cost(edge) < X::ZERO
    }

    #[inline]
    fn reduced_cost(&self, edge: &Priced<X>) -> X {
        match self.price.is_empty() {
            true => edge.cost,
            false => edge.cost + self.price[edge.ends.tail] - self.price[edge.ends.head],
        }
    }

    /// The amount on an edge that does not start full.
    #[inline]
    pub fn amount(&self, edge: &Priced<X>) -> X {
        if self.is_warm && self.reduced_cost(edge) == X::ZERO {
            let most = if edge.is_unlimited { edge.earlier } else { edge.most };
            edge.earlier.min(most).max(edge.least)
        } else {
            edge.least
        }
    }
}

pub(super) enum Answer<X> {
    Cheapest(Solution<X>),
    Infeasible(Stuck),
}

/// What a start has settled, and the engines need not know.
pub(super) struct Settled<X> {
    /// The edges that start full.
    pub full: FixedBitSet,
    /// The edges that cannot move. The instance has all others, in order.
    pub left_out: FixedBitSet,
    /// Those of them that only the cut holds, as their arcs towards its source side, with their costs.
    pub crossing: Vec<(Ends, X)>,
    /// More than the total excess. No reduced cost is negative at the start, so some cheapest flow differs from
    /// it by less on every edge, and residuals are cut down to this. Prices that prove one cheapest flow prove all.
    pub enough: X,
}

pub(super) struct Solution<X> {
    start: InitialFlow<X>,
    enough: X,
    /// The backward residuals that are not zero, in order. One that was cut down to `enough` is among them,
    /// since less than that moves.
    backward: Vec<(Edge, X)>,
    /// The place in those after the edge that was last asked about.
    next: Cell<usize>,
    /// The edges in `backward`, and the ones that started full.
    busy: FixedBitSet,
    /// The lowest is zero.
    pub price: NodeMap<Wide>,
}

impl<X: Word> Solution<X> {
    pub fn new<W: CostWord>(
        Instance { residuals, price, .. }: Instance<W>,
        start: InitialFlow<X>,
        Settled { full: mut busy, left_out, crossing, enough }: Settled<X>,
    ) -> Self {
        let (mut positions, mut passed) = (left_out.zeroes(), 0);
        let is_whole = left_out.is_clear();
        let with_position = |edge: Edge| {
            let skipped = edge.index() - std::mem::replace(&mut passed, edge.index() + 1);
            let position = if is_whole { edge } else { Edge::new(positions.nth(skipped)?) };
            Some((position, residuals.pair(edge)[1].convert()?))
        };
        let mut backward = Vec::with_capacity(residuals.open().backward_edges().count());
        backward.extend(residuals.open().backward_edges().filter_map(with_position));
        busy.extend(backward.iter().map(|(edge, _)| edge.index()));
        let mut price: NodeMap<Wide> = price.iter().map(|price| price.to_wide()).collect();
        start.cut.prove(crossing.iter().map(|&(ends, cost)| (ends, cost.to_wide())), &mut price);
        let lowest = price.iter().copied().min().unwrap_or(Wide::ZERO);
        price.iter_mut().for_each(|price| *price -= lowest);
        Self { start, enough, backward, next: Cell::new(0), busy, price }
    }

    /// Whether the edge at this position is known to be at its lower bound.
    #[inline]
    pub fn is_idle(&self, position: Edge) -> bool {
        !self.busy.contains(position.index())
    }

    /// Edges are mostly asked about in order, so it tries the place after the last one first.
    fn backward_at(&self, position: Edge) -> X {
        let is_before = |&(edge, _): &(Edge, X)| edge < position;
        let (passed, rest) = self.backward.split_at(self.next.get());
        let is_next = passed.last().is_none_or(is_before) && !rest.first().is_some_and(is_before);
        let at = if is_next { passed.len() } else { self.backward.partition_point(is_before) };
        let found = self.backward.get(at).filter(|&&(edge, _)| edge == position);
        self.next.set(at + usize::from(found.is_some()));
        found.map_or(X::ZERO, |&(_, residual)| residual)
    }

    /// The flow on the edge at this position.
    #[inline]
    pub fn amount(&self, position: Edge, edge: &Priced<X>) -> X {
        if self.is_idle(position) {
            return edge.least;
        }
        let backward = self.backward_at(position);
        if self.start.is_full(edge) {
            return edge.most - backward;
        }
        let start = self.start.amount(edge);
        start + backward - self.enough.min(start - edge.least)
    }
}
