//! Reads edges with bounds and costs into an instance for the engines, and has them solve it.

use fixedbitset::FixedBitSet;

use super::engine::{AnyInstance, CostWord, Instance};
use super::problem::{Answer, Backward, Crossing, Edges, InitialFlow, Priced, Solution};
use crate::graph::{Edge, Ends, NodeMap};
use crate::network::Residuals;
use crate::number::{Wide, Word, more_than_all};
use crate::solve::Solver;
use crate::{CostAlgorithm, Error};

/// A problem at its start, in the narrowest word that holds it.
pub(super) struct Prepared<X> {
    instance: AnyInstance,
    /// Whether the word has room for the prices of cost scaling.
    can_scale: bool,
    /// See [`Gathered::enough`].
    enough: X,
    /// The edges that start full.
    turned: FixedBitSet,
    crossing: Vec<Crossing<X>>,
}

impl<X: Word> Prepared<X> {
    /// `None` if the start leaves an unlimited edge with a negative reduced cost.
    pub fn new(
        edges: &mut Edges<'_, X>,
        supply: &NodeMap<X>,
        start: &InitialFlow<X>,
        algorithm: CostAlgorithm,
    ) -> Result<Option<Self>, Error> {
        let Some(draft) = Gathered::read(edges, supply, start)? else { return Ok(None) };
        let most = Some(Wide::of(i64::MAX));
        if let prepared @ Some(_) = draft.finish(start, algorithm, most, AnyInstance::I32) {
            return Ok(prepared);
        }
        let Some(draft) = Gathered::read(edges, supply, start)? else { return Ok(None) };
        let most = Some(Wide::of(i128::MAX));
        if let prepared @ Some(_) = draft.finish(start, algorithm, most, AnyInstance::I64) {
            return Ok(prepared);
        }
        let Some(draft) = Gathered::read(edges, supply, start)? else { return Ok(None) };
        let prepared = draft.finish(start, algorithm, None, AnyInstance::Wide);
        prepared.ok_or(Error::InconsistentGraph).map(Some)
    }

    /// Prices that make a better start, where filling the edges that pay has more than doubled the excess.
    /// With no supply, they would only show that nothing pays.
    pub fn better_prices(
        &self,
        supply: &NodeMap<X>,
        solver: &mut Solver<'_>,
    ) -> Option<NodeMap<X>> {
        let own = more_than_all(supply.iter().copied());
        let is_worth_it = own > X::ONE && self.enough > own + own && !self.turned.is_clear();
        is_worth_it.then(|| self.instance.acyclic_prices(&self.turned, solver))?
    }

    /// Returns `None` if the start is warm, and did not lead to an answer soon enough.
    pub fn solve(
        self,
        start: InitialFlow<X>,
        algorithm: CostAlgorithm,
        solver: &mut Solver<'_>,
    ) -> Result<Option<Answer<X>>, Error> {
        let Self { mut instance, can_scale, enough, turned, crossing } = self;
        if start.is_warm {
            if !instance.repair(solver)? {
                return Ok(None);
            }
        } else if let Some(stuck) = instance.solve(algorithm, can_scale, solver)? {
            return Ok(Some(Answer::Infeasible(stuck)));
        }
        Ok(Some(Answer::Cheapest(match instance {
            AnyInstance::I32(instance) => {
                Solution::new(instance, Backward::I32, start, enough, turned, &crossing)
            }
            AnyInstance::I64(instance) => {
                Solution::new(instance, Backward::I64, start, enough, turned, &crossing)
            }
            AnyInstance::Wide(instance) => {
                Solution::new(instance, Backward::Wide, start, enough, turned, &crossing)
            }
        })))
    }
}

/// What one pass gathers, before it is known whether the numbers fit in `W`.
struct Gathered<X, W> {
    ends: Vec<Ends>,
    cost: Vec<W>,
    /// A residual that is unlimited, or does not fit, is negative.
    residuals: Vec<[W; 2]>,
    imbalance: NodeMap<X>,
    turned: FixedBitSet,
    crossing: Vec<Crossing<X>>,
    /// False if a cost does not fit.
    has_costs: bool,
}

impl<X: Word, W: CostWord> Gathered<X, W> {
    fn read(
        edges: &mut Edges<'_, X>,
        supply: &NodeMap<X>,
        start: &InitialFlow<X>,
    ) -> Result<Option<Self>, Error> {
        let mut draft = Self {
            ends: Vec::with_capacity(edges.count),
            cost: Vec::with_capacity(edges.count),
            residuals: Vec::with_capacity(edges.count),
            imbalance: supply.clone(),
            turned: FixedBitSet::with_capacity(edges.count),
            crossing: Vec::new(),
            has_costs: true,
        };
        let mut has_start = true;
        let shown = (edges.show)(&mut |batch| {
            has_start &= draft.add(batch, start);
            // Any error ends the pass, which is of no use once a cost does not fit.
            if draft.has_costs { Ok(()) } else { Err(Error::Cancelled) }
        });
        if draft.has_costs {
            shown?;
        }
        Ok(has_start.then_some(draft))
    }

    /// Returns whether every edge has a start.
    #[inline]
    fn add(&mut self, batch: &[Priced<X>], start: &InitialFlow<X>) -> bool {
        let (first, mut has_start, mut has_costs) = (self.ends.len(), true, true);
        let narrow = |residual: X| residual.convert().unwrap_or(-W::ONE);
        let ahead = |edge: &Priced<X>, amount| {
            if edge.is_unlimited { -W::ONE } else { narrow(edge.most - amount) }
        };
        // Most edges start empty, so all are first put down as that, in loops without a branch.
        self.ends.extend(batch.iter().map(|edge| edge.ends));
        self.residuals.extend(batch.iter().map(|edge| [ahead(edge, X::ZERO), W::ZERO]));
        self.cost.extend(batch.iter().map(|edge| {
            // A cost must fit with either sign.
            let cost = edge.cost.convert::<W>().filter(|cost| cost.checked_add(-W::ONE).is_some());
            has_costs &= cost.is_some();
            cost.unwrap_or(W::ZERO)
        }));
        self.has_costs &= has_costs;
        for (position, edge) in (first..).zip(batch) {
            let amount = if let Some(is_full) = start.cut.crossing(edge.ends) {
                self.residuals[position] = [W::ZERO; 2];
                if edge.is_unlimited || edge.most > X::ZERO {
                    let (ends, cost) = if is_full {
                        (edge.ends.reversed(), -edge.cost)
                    } else {
                        (edge.ends, edge.cost)
                    };
                    self.crossing.push(Crossing { edge: Edge::new(position), ends, cost });
                }
                if is_full { edge.most } else { continue }
            } else if start.is_full(edge) {
                self.turned.grow_and_insert(position);
                has_start &= !edge.is_unlimited;
                (self.ends[position], self.cost[position]) =
                    (edge.ends.reversed(), -self.cost[position]);
                self.residuals[position] = [narrow(edge.most - edge.least), W::ZERO];
                edge.most
            } else if start.is_warm || edge.least != X::ZERO {
                let amount = start.amount(edge);
                self.residuals[position] = [ahead(edge, amount), narrow(amount - edge.least)];
                amount
            } else {
                continue;
            };
            if amount != X::ZERO {
                self.imbalance[edge.ends.tail] -= amount;
                self.imbalance[edge.ends.head] += amount;
            }
        }
        has_start
    }

    /// More than the total excess. No reduced cost is negative at the start, so some cheapest flow
    /// differs from it by less on every edge, and residuals can be cut down to this.
    fn enough(&self) -> X {
        more_than_all(self.imbalance.iter().copied())
    }

    /// `None` if a solve could overflow. `most` is the largest sum, unless there is room for any.
    fn finish(
        mut self,
        start: &InitialFlow<X>,
        algorithm: CostAlgorithm,
        most: Option<Wide>,
        wrap: fn(Instance<W>) -> AnyInstance,
    ) -> Option<Prepared<X>> {
        let enough = self.has_costs.then(|| self.enough())?;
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
        most.is_none_or(|most| needed <= most).then(|| Prepared {
            instance: wrap(instance),
            can_scale: most.is_some_and(|most| scaled <= most),
            enough,
            turned: self.turned,
            crossing: self.crossing,
        })
    }
}
