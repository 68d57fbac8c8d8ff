//! Reads edges with bounds and costs into an instance for the engines, and has them solve it.

use fixedbitset::FixedBitSet;

use super::engine::{AnyInstance, CostWord, Instance, PriceRoom};
use super::problem::{Answer, Edges, InitialFlow, Priced, Settled, Solution};
use crate::graph::{Ends, NodeMap};
use crate::network::Residuals;
use crate::number::{Wide, Word, more_than_all};
use crate::solve::Solver;
use crate::{CostAlgorithm, Error};

/// A problem at its start, in the narrowest word that holds it.
pub(super) struct Prepared<X> {
    instance: AnyInstance,
    settled: Settled<X>,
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
        if let prepared @ Some(_) = draft.finish(start, algorithm, AnyInstance::I32) {
            return Ok(prepared);
        }
        let Some(draft) = Gathered::read(edges, supply, start)? else { return Ok(None) };
        if let prepared @ Some(_) = draft.finish(start, algorithm, AnyInstance::I64) {
            return Ok(prepared);
        }
        let Some(draft) = Gathered::read(edges, supply, start)? else { return Ok(None) };
        let prepared = draft.finish(start, algorithm, AnyInstance::Wide);
        prepared.ok_or(Error::InconsistentGraph).map(Some)
    }

    /// Prices that make a better start, where filling the edges that pay has more than doubled the excess.
    pub fn better_prices(
        &self,
        supply: &NodeMap<X>,
        solver: &mut Solver<'_>,
    ) -> Option<NodeMap<X>> {
        let own = more_than_all(supply.iter().copied());
        let Settled { full, left_out, enough, .. } = &self.settled;
        if *enough <= own + own || full.is_subset(left_out) {
            return None;
        }
        let kept = left_out.zeroes().enumerate();
        let turned = kept.filter(|&(_, position)| full.contains(position)).map(|(edge, _)| edge);
        self.instance.better_prices(&turned.collect(), own > X::ONE, solver)
    }

    /// Returns `None` if the start is warm, and did not lead to an answer soon enough.
    pub fn solve(
        self,
        start: InitialFlow<X>,
        algorithm: CostAlgorithm,
        solver: &mut Solver<'_>,
    ) -> Result<Option<Answer<X>>, Error> {
        let Self { mut instance, settled } = self;
        if start.is_warm {
            if !instance.repair(solver)? {
                return Ok(None);
            }
        } else if let Some(stuck) = instance.solve(algorithm, solver)? {
            return Ok(Some(Answer::Infeasible(stuck)));
        }
        Ok(Some(Answer::Cheapest(match instance {
            AnyInstance::I32(instance) => Solution::new(instance, start, settled),
            AnyInstance::I64(instance) => Solution::new(instance, start, settled),
            AnyInstance::Wide(instance) => Solution::new(instance, start, settled),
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
    settled: Settled<X>,
    /// How many edges have been shown.
    count: usize,
    /// False if a cost does not fit.
    has_costs: bool,
}

#[inline]
fn narrow<X: Word, W: Word>(residual: X) -> W {
    residual.convert().unwrap_or(-W::ONE)
}

#[inline]
fn narrow_cost<X: Word, W: CostWord>(cost: X, all_fit: &mut bool) -> W {
    let cost = W::of_cost(cost);
    *all_fit &= cost.is_some();
    cost.unwrap_or(W::ZERO)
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
            settled: Settled {
                full: FixedBitSet::with_capacity(edges.count),
                left_out: FixedBitSet::with_capacity(edges.count),
                crossing: Vec::new(),
                enough: X::ZERO,
            },
            count: 0,
            has_costs: true,
        };
        let mut has_start = true;
        let shown = (edges.show)(&mut |batch| {
            if draft.count + batch.len() > draft.settled.full.len() {
                return Err(Error::InconsistentGraph);
            }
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
        let (mut has_start, mut rest) = (true, batch);
        // Most edges start empty, and those go by runs, in loops without a branch.
        let is_plain = |edge: &Priced<X>| {
            (edge.least == X::ZERO) & (edge.most > X::ZERO) & !start.is_warm
                && !start.pays(edge)
                && start.cut.crossing(edge.ends).is_none()
        };
        while !rest.is_empty() {
            let (plain, others) =
                rest.split_at(rest.iter().take_while(|edge| is_plain(edge)).count());
            let ahead =
                |edge: &Priced<X>| if edge.is_unlimited { -W::ONE } else { narrow(edge.most) };
            self.ends.extend(plain.iter().map(|edge| edge.ends));
            self.residuals.extend(plain.iter().map(|edge| [ahead(edge), W::ZERO]));
            let mut has_costs = true;
            self.cost
                .extend(plain.iter().map(|edge| narrow_cost::<X, W>(edge.cost, &mut has_costs)));
            (self.has_costs, self.count) = (self.has_costs & has_costs, self.count + plain.len());
            rest = others;
            while let Some((edge, others)) = rest.split_first().filter(|(edge, _)| !is_plain(edge))
            {
                has_start &= self.add_one(edge, start);
                rest = others;
            }
        }
        has_start
    }

    #[inline]
    fn add_one(&mut self, edge: &Priced<X>, start: &InitialFlow<X>) -> bool {
        let (Priced { ends, least, most, is_unlimited, cost, .. }, position) = (*edge, self.count);
        self.count += 1;
        let (is_fixed, crossing) = (least == most && !is_unlimited, start.cut.crossing(ends));
        let is_full = !is_fixed && start.is_full(edge);
        let amount = if is_full { most } else { start.amount(edge) };
        if amount != X::ZERO {
            self.imbalance[ends.tail] -= amount;
            self.imbalance[ends.head] += amount;
        }
        self.settled.full.set(position, is_full);
        let (ends, cost) = if is_full { (ends.reversed(), -cost) } else { (ends, cost) };
        if is_fixed || crossing.is_some() {
            self.settled.left_out.insert(position);
            self.settled.crossing.extend((!is_fixed).then_some((ends, cost)));
            return true;
        }
        self.ends.push(ends);
        self.cost.push(narrow_cost(cost, &mut self.has_costs));
        self.residuals.push(match is_full {
            true => [narrow(most - least), W::ZERO],
            false if is_unlimited => [-W::ONE, narrow(amount - least)],
            false => [most - amount, amount - least].map(narrow),
        });
        !(is_full && is_unlimited)
    }

    /// `None` if a solve could overflow.
    fn finish(
        mut self,
        start: &InitialFlow<X>,
        algorithm: CostAlgorithm,
        wrap: fn(Instance<W>) -> AnyInstance,
    ) -> Option<Prepared<X>> {
        let enough = self.has_costs.then(|| more_than_all(self.imbalance.iter().copied()))?;
        let (most_room, mut widest) = (enough.convert::<W>(), [W::ZERO; 2]);
        if most_room.is_none() && self.residuals.as_flattened().iter().any(|&room| room < W::ZERO) {
            return None;
        }
        for pair in &mut self.residuals {
            if let Some(most) = most_room {
                *pair = pair.map(|room| if room < W::ZERO { most } else { room.min(most) });
            }
            widest = [widest[0].max(pair[0]), widest[1].max(pair[1])];
        }
        let widest = widest[0].checked_add(widest[1])?;
        let converted = |values: &[X]| {
            values.iter().map(|value| value.convert()).collect::<Option<NodeMap<W::Sum>>>()
        };
        let (imbalance, mut price) = (converted(&self.imbalance)?, converted(&start.price)?);
        price.resize(imbalance.len(), W::Sum::ZERO);
        let residuals = Residuals::new(self.residuals, true);
        let instance = Instance { ends: self.ends, cost: self.cost, residuals, imbalance, price };

        // An imbalance is at most the sum of all residuals.
        let most = widest.to_wide().times(Wide::of(instance.ends.len())) + enough.to_wide();
        W::Sum::from_wide(most)?;
        let needed = match algorithm {
            CostAlgorithm::CostScaling if W::IS_MACHINE => PriceRoom::ForAll,
            _ => PriceRoom::NotForScaling,
        };
        let settled = Settled { enough, ..self.settled };
        (instance.price_room() >= needed).then(|| Prepared { instance: wrap(instance), settled })
    }
}
