//! From edges with bounds and costs to an instance for the engines, and back.
//!
//! The edges are read three times and never stored, so that memory goes to the engines alone. `X` is
//! a word that holds the user's numbers and their sums.

use crate::cost::{AnyInstance, CostWord, Instance};
use crate::graph::{Edge, Ends, Node, NodeMap};
use crate::network::Residuals;
use crate::number::{Wide, Word};
use crate::results::Stuck;
use crate::stages::Solver;
use crate::{CostAlgorithm, Error};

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

/// Shows all edges to a visitor, a batch at a time.
pub(super) type Edges<'a, X> = &'a mut dyn FnMut(Visitor<'_, X>) -> Result<(), Error>;
pub(super) type Visitor<'a, X> = &'a mut dyn FnMut(&[Priced<X>]) -> Result<(), Error>;

/// Where the engines start: each edge at the bound that its reduced cost favours.
pub(super) struct Start<X> {
    /// Empty if all are zero.
    pub price: NodeMap<X>,
    /// Whether an edge of reduced cost zero keeps its earlier amount.
    pub is_warm: bool,
}

impl<X: Word> Start<X> {
    /// `None` for an unlimited edge of negative reduced cost.
    #[inline]
    fn amount(&self, edge: &Priced<X>) -> Option<X> {
        let price = |node: Node| self.price.get(node.index()).copied().unwrap_or(X::ZERO);
        let reduced = edge.cost + price(edge.ends.tail) - price(edge.ends.head);
        if reduced < X::ZERO {
            (!edge.is_unlimited).then_some(edge.most)
        } else if reduced == X::ZERO && self.is_warm {
            Some(
                edge.earlier
                    .min(if edge.is_unlimited { edge.earlier } else { edge.most })
                    .max(edge.least),
            )
        } else {
            Some(edge.least)
        }
    }
}

/// What a first pass finds.
pub(super) struct Survey<X> {
    imbalance: NodeMap<X>,
    edge_count: usize,
    largest_cost: X,
    /// The most by which an edge's bounds differ, or `None` if one is unlimited.
    widest: Option<X>,
    /// More than the total excess. No reduced cost is negative at the start, so some cheapest flow
    /// differs from it by less on every edge, and residuals can be cut down to this.
    enough: X,
}

pub(super) enum Answer<X> {
    Cheapest(Solution<X>),
    Infeasible(Stuck),
}

impl<X: Word> Survey<X> {
    /// `None` if the start leaves an unlimited edge with a negative reduced cost.
    pub fn new(
        edges: Edges<'_, X>,
        supply: &NodeMap<X>,
        start: &Start<X>,
    ) -> Result<Option<Self>, Error> {
        let mut survey = Self {
            imbalance: supply.clone(),
            edge_count: 0,
            largest_cost: X::ONE,
            widest: Some(X::ZERO),
            enough: X::ONE,
        };
        let mut has_start = true;
        edges(&mut |batch| {
            for edge in batch {
                let amount = start.amount(edge);
                has_start &= amount.is_some();
                if let Some(amount) = amount.filter(|&amount| amount != X::ZERO) {
                    survey.imbalance[edge.ends.tail] -= amount;
                    survey.imbalance[edge.ends.head] += amount;
                }
                survey.largest_cost = survey.largest_cost.max(edge.cost).max(-edge.cost);
                survey.widest = survey
                    .widest
                    .filter(|_| !edge.is_unlimited)
                    .map(|widest| widest.max(edge.most - edge.least));
            }
            survey.edge_count += batch.len();
            Ok(())
        })?;
        survey.enough =
            survey.imbalance.iter().fold(X::ONE, |total, own| total + own.positive_part());
        Ok(has_start.then_some(survey))
    }

    /// Returns `None` if the start is warm, and did not lead to an answer soon enough.
    pub fn solve(
        self,
        edges: Edges<'_, X>,
        start: Start<X>,
        algorithm: CostAlgorithm,
        solver: &mut Solver<'_>,
    ) -> Result<Option<Answer<X>>, Error> {
        let [cost, enough] = [self.largest_cost, self.enough].map(X::to_wide);
        let residuals =
            self.widest.map_or(enough + enough, |widest| widest.to_wide().min(enough + enough));
        // Prices stay within a small multiple of the dearest path, which cost scaling multiplies by
        // the node count. An imbalance is at most the sum of all residuals.
        let nodes = Wide::of(self.imbalance.len() + 1);
        let given =
            start.price.iter().fold(X::ZERO, |most, &price| most.max(price).max(-price)).to_wide();
        let sums = (cost.times(nodes) + given)
            .times(Wide::of(128))
            .max(residuals.times(Wide::of(self.edge_count)) + enough);
        let scaled = cost.times(nodes).times(nodes).times(Wide::of(128)).max(sums);
        let needed = if algorithm == CostAlgorithm::CostScaling { scaled } else { sums };
        let holds = |word: Wide, sum: Wide| {
            (cost.max(residuals) <= word && needed <= sum).then_some(scaled <= sum)
        };

        let (mut instance, can_scale) =
            if let Some(can_scale) = holds(Wide::of(i32::MAX), Wide::of(i64::MAX)) {
                (AnyInstance::I32(self.fill(edges, &start)?), can_scale)
            } else if let Some(can_scale) = holds(Wide::of(i64::MAX), Wide::of(i128::MAX)) {
                (AnyInstance::I64(self.fill(edges, &start)?), can_scale)
            } else {
                (AnyInstance::Wide(self.fill(edges, &start)?), false)
            };
        let enough = self.enough;
        drop(self);
        if start.is_warm {
            if !instance.repair(solver)? {
                return Ok(None);
            }
        } else if let Some(stuck) = instance.solve(algorithm, can_scale, solver)? {
            return Ok(Some(Answer::Infeasible(stuck)));
        }
        let (price, backward) = match instance {
            AnyInstance::I32(instance) => read(instance, Backward::I32),
            AnyInstance::I64(instance) => read(instance, Backward::I64),
            AnyInstance::Wide(instance) => read(instance, Backward::Wide),
        };
        Ok(Some(Answer::Cheapest(Solution { start, enough, backward, price })))
    }

    fn fill<W: CostWord>(
        &self,
        edges: Edges<'_, X>,
        start: &Start<X>,
    ) -> Result<Instance<W>, Error> {
        let count = self.edge_count;
        let (mut ends, mut cost, mut pairs) =
            (Vec::with_capacity(count), Vec::with_capacity(count), Vec::with_capacity(count));
        let widest = self.widest;
        let mut is_as_surveyed = true;
        edges(&mut |batch| {
            for edge in batch {
                let amount = start.amount(edge).ok_or(Error::InconsistentGraph)?;
                let forward = if edge.is_unlimited {
                    self.enough
                } else {
                    self.enough.min(edge.most - amount)
                };
                let backward = self.enough.min(amount - edge.least);
                is_as_surveyed &= edge.cost.max(-edge.cost) <= self.largest_cost
                    && widest.is_none_or(|widest| forward + backward <= widest);
                ends.push(edge.ends);
                cost.push(edge.cost.convert().unwrap_or(W::ZERO));
                pairs.push(
                    [forward, backward].map(|residual| residual.convert().unwrap_or(W::ZERO)),
                );
            }
            Ok(())
        })?;
        let converted = |values: &[X]| {
            values.iter().map(|value| value.convert()).collect::<Option<NodeMap<W::Sum>>>()
        };
        let (Some(imbalance), Some(mut price), true) = (
            converted(&self.imbalance),
            converted(&start.price),
            is_as_surveyed && ends.len() == count,
        ) else {
            return Err(Error::InconsistentGraph);
        };

        price.resize(imbalance.len(), W::Sum::ZERO);
        Ok(Instance { ends, cost, residuals: Residuals::new(pairs, true), imbalance, price })
    }
}

/// The final residuals, of which the backward ones tell the flow.
enum Backward {
    I32(Vec<[i32; 2]>),
    I64(Vec<[i64; 2]>),
    Wide(Vec<[Wide; 2]>),
}

/// The prices, of which the lowest is zero, and the residuals.
fn read<W: CostWord>(
    instance: Instance<W>,
    wrap: fn(Vec<[W; 2]>) -> Backward,
) -> (NodeMap<Wide>, Backward) {
    let lowest = instance.price.iter().copied().min().unwrap_or(W::Sum::ZERO);
    (
        instance.price.iter().map(|&price| (price - lowest).to_wide()).collect(),
        wrap(instance.residuals.into_pairs()),
    )
}

pub(super) struct Solution<X> {
    start: Start<X>,
    enough: X,
    backward: Backward,
    pub price: NodeMap<Wide>,
}

impl<X: Word> Solution<X> {
    /// The flow on the edge at this position.
    #[inline]
    pub fn amount(&self, position: Edge, edge: &Priced<X>) -> Result<X, Error> {
        let backward: Option<X> = match &self.backward {
            Backward::I32(pairs) => pairs.get(position.index()).and_then(|pair| pair[1].convert()),
            Backward::I64(pairs) => pairs.get(position.index()).and_then(|pair| pair[1].convert()),
            Backward::Wide(pairs) => pairs.get(position.index()).and_then(|pair| pair[1].convert()),
        };
        let moved =
            |(start, backward): (X, X)| start + backward - self.enough.min(start - edge.least);
        self.start.amount(edge).zip(backward).map(moved).ok_or(Error::InconsistentGraph)
    }
}
