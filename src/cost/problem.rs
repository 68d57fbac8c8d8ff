//! Edges with bounds and costs, where a solve starts on them, and where it ends.
//!
//! The edges are read twice and never stored, so that memory goes to the engines alone. `X` is
//! a word that holds the user's numbers and their sums.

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
        self.cut.crossing(edge.ends).unwrap_or_else(|| self.reduced_cost(edge) < X::ZERO)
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

/// An edge across the cut that has room, as its arc towards the source side.
pub(super) struct Crossing<X> {
    pub edge: Edge,
    pub ends: Ends,
    pub cost: X,
}

pub(super) enum Answer<X> {
    Cheapest(Solution<X>),
    Infeasible(Stuck),
}

/// The final residuals, of which the backward ones tell the flow.
pub(super) enum Backward {
    I32(Vec<[i32; 2]>),
    I64(Vec<[i64; 2]>),
    Wide(Vec<[Wide; 2]>),
}

pub(super) struct Solution<X> {
    start: InitialFlow<X>,
    /// What the residuals were cut down to.
    enough: X,
    backward: Backward,
    /// The edges that started full or carry something. A backward residual that was cut down to `enough` is
    /// still open, since less than that moves.
    busy: FixedBitSet,
    /// The lowest is zero.
    pub price: NodeMap<Wide>,
}

impl<X: Word> Solution<X> {
    pub fn new<W: CostWord>(
        instance: Instance<W>,
        wrap: fn(Vec<[W; 2]>) -> Backward,
        start: InitialFlow<X>,
        enough: X,
        mut busy: FixedBitSet,
        crossing: &[Crossing<X>],
    ) -> Self {
        instance.residuals.open().backward_edges().for_each(|edge| busy.insert(edge.index()));
        busy.extend(crossing.iter().map(|crossing| crossing.edge.index()));
        let mut price: NodeMap<Wide> = instance.price.iter().map(|price| price.to_wide()).collect();
        start.cut.prove(crossing.iter().map(|arc| (arc.ends, arc.cost.to_wide())), &mut price);
        let lowest = price.iter().copied().min().unwrap_or(Wide::ZERO);
        price.iter_mut().for_each(|price| *price -= lowest);
        Self { start, enough, backward: wrap(instance.residuals.into_pairs()), busy, price }
    }

    /// Whether the edge at this position is known to be at its lower bound.
    #[inline]
    pub fn is_idle(&self, position: Edge) -> bool {
        !self.busy.contains(position.index())
    }

    /// The flow on the edge at this position.
    #[inline(always)]
    pub fn amount(&self, position: Edge, edge: &Priced<X>) -> Result<X, Error> {
        let backward: Option<X> = match &self.backward {
            Backward::I32(pairs) => pairs.get(position.index()).and_then(|pair| pair[1].convert()),
            Backward::I64(pairs) => pairs.get(position.index()).and_then(|pair| pair[1].convert()),
            Backward::Wide(pairs) => pairs.get(position.index()).and_then(|pair| pair[1].convert()),
        };
        let Some(backward) = backward else { return Err(Error::InconsistentGraph) };
        if self.start.is_full(edge) {
            return Ok(edge.most - backward);
        }
        let start = self.start.amount(edge);
        Ok(start + backward - self.enough.min(start - edge.least))
    }
}
