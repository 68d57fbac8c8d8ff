//! From edges with bounds and costs to an instance for the engines, and back.
//!
//! The edges are read twice and never stored, so that memory goes to the engines alone. `X` is
//! a word that holds the user's numbers and their sums.

use crate::cost::{AnyInstance, CostWord, Instance};
use crate::graph::{Edge, Ends, NodeMap};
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

pub(super) struct Edges<'a, X> {
    pub count: usize,
    /// Shows all edges to a visitor, a batch at a time.
    pub show: &'a mut dyn FnMut(Visitor<'_, X>) -> Result<(), Error>,
}

pub(super) type Visitor<'a, X> = &'a mut dyn FnMut(&[Priced<X>]) -> Result<(), Error>;

/// Where the engines start: each edge at the bound that its reduced cost favours.
pub(super) struct Start<X> {
    /// Empty if all are zero.
    pub price: NodeMap<X>,
    /// Whether an edge of reduced cost zero keeps its earlier amount.
    pub is_warm: bool,
}

impl<X: Word> Start<X> {
    /// Whether the edge starts full. The engines see such an edge turned round, and empty.
    #[inline]
    fn is_full(&self, edge: &Priced<X>) -> bool {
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
    fn amount(&self, edge: &Priced<X>) -> X {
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

/// A problem at its start, in the narrowest word that holds it.
pub(super) struct Prepared<X> {
    instance: AnyInstance,
    /// Whether the word has room for the prices of cost scaling.
    can_scale: bool,
    /// See [`Draft::enough`].
    enough: X,
}

impl<X: Word> Prepared<X> {
    /// `None` if the start leaves an unlimited edge with a negative reduced cost.
    pub fn new(
        edges: &mut Edges<'_, X>,
        supply: &NodeMap<X>,
        start: &Start<X>,
        algorithm: CostAlgorithm,
    ) -> Result<Option<Self>, Error> {
        let Some(draft) = Draft::read(edges, supply, start)? else { return Ok(None) };
        let mut prepared =
            draft.finish(start, algorithm, Some(Wide::of(i64::MAX)), AnyInstance::I32);
        if prepared.is_none() {
            prepared = Draft::read(edges, supply, start)?.and_then(|draft| {
                draft.finish(start, algorithm, Some(Wide::of(i128::MAX)), AnyInstance::I64)
            });
        }
        if prepared.is_none() {
            prepared = Draft::read(edges, supply, start)?
                .and_then(|draft| draft.finish(start, algorithm, None, AnyInstance::Wide));
        }
        prepared.ok_or(Error::InconsistentGraph).map(Some)
    }

    /// Returns `None` if the start is warm, and did not lead to an answer soon enough.
    pub fn solve(
        self,
        start: Start<X>,
        algorithm: CostAlgorithm,
        solver: &mut Solver<'_>,
    ) -> Result<Option<Answer<X>>, Error> {
        let Self { mut instance, can_scale, enough } = self;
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
}

/// What one pass gathers, before it is known whether the numbers fit in `W`.
struct Draft<X, W> {
    ends: Vec<Ends>,
    cost: Vec<W>,
    /// A residual that is unlimited, or does not fit, is negative.
    residuals: Vec<[W; 2]>,
    imbalance: NodeMap<X>,
    /// False if a cost does not fit.
    has_costs: bool,
}

impl<X: Word, W: CostWord> Draft<X, W> {
    fn read(
        edges: &mut Edges<'_, X>,
        supply: &NodeMap<X>,
        start: &Start<X>,
    ) -> Result<Option<Self>, Error> {
        let mut draft = Self {
            ends: Vec::with_capacity(edges.count),
            cost: Vec::with_capacity(edges.count),
            residuals: Vec::with_capacity(edges.count),
            imbalance: supply.clone(),
            has_costs: true,
        };
        let mut has_start = true;
        (edges.show)(&mut |batch| {
            has_start &= draft.add(batch, start);
            Ok(())
        })?;
        Ok(has_start.then_some(draft))
    }

    /// Returns whether every edge has a start.
    #[inline]
    fn add(&mut self, batch: &[Priced<X>], start: &Start<X>) -> bool {
        let mut has_start = true;
        for edge in batch {
            let (mut ends, mut cost, amount, residuals);
            (ends, cost) = (edge.ends, edge.cost);
            if start.is_full(edge) {
                has_start &= !edge.is_unlimited;
                (ends, cost, amount) = (ends.reversed(), -cost, edge.most);
                residuals = [(edge.most - edge.least).convert(), Some(W::ZERO)];
            } else {
                amount = start.amount(edge);
                let forward = (edge.most - amount).convert().filter(|_| !edge.is_unlimited);
                residuals = [forward, (amount - edge.least).convert()];
            }
            if amount != X::ZERO {
                self.imbalance[edge.ends.tail] -= amount;
                self.imbalance[edge.ends.head] += amount;
            }
            let cost = cost.convert::<W>().filter(|cost| cost.checked_add(-W::ONE).is_some());
            self.has_costs &= cost.is_some();
            self.ends.push(ends);
            self.cost.push(cost.unwrap_or(W::ZERO));
            self.residuals.push(residuals.map(|residual| residual.unwrap_or(-W::ONE)));
        }
        has_start
    }

    /// More than the total excess. No reduced cost is negative at the start, so some cheapest flow
    /// differs from it by less on every edge, and residuals can be cut down to this.
    fn enough(&self) -> X {
        self.imbalance.iter().fold(X::ONE, |total, own| total + own.positive_part())
    }

    /// `None` if a solve could overflow. `most` is the largest sum, unless there is room for any.
    fn finish(
        mut self,
        start: &Start<X>,
        algorithm: CostAlgorithm,
        most: Option<Wide>,
        wrap: fn(Instance<W>) -> AnyInstance,
    ) -> Option<Prepared<X>> {
        let enough = self.enough();
        if let Some(enough) = enough.convert::<W>() {
            for residual in self.residuals.as_flattened_mut() {
                *residual = if *residual < W::ZERO { enough } else { enough.min(*residual) };
            }
        }
        let widest =
            self.residuals.iter().try_fold(W::ZERO, |widest, &[forward, backward]| {
                Some(widest.max(
                    forward.checked_add(backward).filter(|_| forward.min(backward) >= W::ZERO)?,
                ))
            })?;
        let converted = |values: &[X]| {
            values.iter().map(|value| value.convert()).collect::<Option<NodeMap<W::Sum>>>()
        };
        let (imbalance, mut price) = (converted(&self.imbalance)?, converted(&start.price)?);
        price.resize(imbalance.len(), W::Sum::ZERO);
        let residuals = Residuals::new(self.residuals, true);
        let instance = Instance { ends: self.ends, cost: self.cost, residuals, imbalance, price };

        // Prices stay within a small multiple of the dearest path, which cost scaling multiplies by
        // the node count. An imbalance is at most the sum of all residuals.
        let (cost, nodes) = (instance.largest_cost().to_wide(), Wide::of(self.imbalance.len() + 1));
        let given = start.price.iter().fold(X::ZERO, |most, &price| most.max(price).max(-price));
        let sums = (cost.times(nodes) + given.to_wide())
            .times(Wide::of(128))
            .max(widest.to_wide().times(Wide::of(instance.ends.len())) + enough.to_wide());
        let scaled = cost.times(nodes).times(nodes).times(Wide::of(128)).max(sums);
        let needed = if algorithm == CostAlgorithm::CostScaling { scaled } else { sums };
        (self.has_costs && most.is_none_or(|most| needed <= most)).then(|| Prepared {
            instance: wrap(instance),
            can_scale: most.is_some_and(|most| scaled <= most),
            enough,
        })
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
        let backward = backward.ok_or(Error::InconsistentGraph)?;
        if self.start.is_full(edge) {
            return Ok(edge.most - backward);
        }
        let start = self.start.amount(edge);
        Ok(start + backward - self.enough.min(start - edge.least))
    }
}
