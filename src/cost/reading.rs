//! Shows a user's graph to the minimum-cost solver, and reads the answer back in its ids.

use std::borrow::Cow;

use super::driver::Driver;
use super::problem::{Answer, Edges, Priced, Solution, Visitor};
use crate::graph::{Edge, Ends, FlowGraph, Node, NodeMap, View, check_size};
use crate::number::{Number, Total, Wide, Word};
use crate::results::Stuck;
use crate::solve::{GivenFlow, Load, Netting, Solver, Terms};
use crate::{Capacity, CostAlgorithm, Error};

/// How many edges go to the solver in one call.
const BATCH: usize = 256;

/// An edge from a source outside the graph, or to a sink outside it. Those are the two last nodes.
pub(super) struct Outer<C> {
    pub ends: Ends,
    /// `None` if unlimited.
    pub capacity: Option<C>,
    pub earlier: Wide,
}

pub(super) struct PricedGraph<'a, G, C: Clone, F> {
    pub view: View<'a, G>,
    /// Gives an edge's lower bound, upper bound and cost.
    pub read: F,
    pub outer: Vec<Outer<C>>,
    pub supply: NodeMap<Wide>,
    pub unlimited: bool,
    /// Whether a lower bound of `MIN` is read as `-MAX`, so that every amount has a size that fits.
    pub avoids_min: bool,
    pub earlier: Option<Earlier<'a, C>>,
}

/// The earlier flow on each edge, and the flow that it came from.
pub(super) type Earlier<'a, C> = (Cow<'a, [Load<C>]>, GivenFlow<'a, C>);

/// A cheapest flow that is not yet in the user's ids.
pub(super) struct CheapestFlow<C> {
    pub loads: Vec<Load<C>>,
    pub terms: Box<Terms<C>>,
    pub total: Total,
    /// An amount that does not fit in `C`.
    overflow: Option<Error>,
}

impl<
    G: FlowGraph,
    C: Capacity,
    K: Capacity,
    F: FnMut(Edge, Ends, G::EdgeRef) -> Result<(C, C, K), Error>,
> PricedGraph<'_, G, C, F>
{
    pub fn solve(
        &mut self,
        algorithm: CostAlgorithm,
        solver: &mut Solver<'_>,
    ) -> Result<Result<CheapestFlow<C>, Stuck>, Error> {
        check_size(self.supply.len(), self.edge_count())?;
        solver.stand_in = None;
        let mut cheapest = Driver { algorithm, solver, ways: self.ways() };
        let is_narrow = size_of::<C>().max(size_of::<K>()) <= 8
            && self.supply.iter().all(|supply| supply.to_capacity::<i64>().is_some());
        let mut solve = |problem: &mut Self| match is_narrow {
            true => problem.solve_in::<i128>(&mut cheapest),
            false => problem.solve_in::<Wide>(&mut cheapest),
        };
        // Potentials that go on from earlier ones can lie further apart than fresh ones.
        let first = match solve(self) {
            Err(Error::Overflow { .. }) if self.earlier.take().is_some() => solve(self),
            first => first,
        };
        let found = match first? {
            Ok(found) => found,
            stuck => return Ok(stuck),
        };
        let Some(overflow) = found.overflow else { return Ok(Ok(found)) };
        // Another flow that is as cheap may fit. The same prices prove every cheapest flow.
        (self.unlimited, self.avoids_min) = (false, true);
        match solve(self)? {
            Ok(mut other) if other.overflow.is_none() && other.total.equals(found.total) => {
                let Terms { unlimited, least, potentials, .. } = *found.terms;
                *other.terms = Terms { unlimited, least, potentials, ..*other.terms };
                Ok(Ok(other))
            }
            _ => Err(overflow),
        }
    }

    fn ways(&self) -> usize {
        if self.view.is_directed() { 1 } else { 2 }
    }

    fn edge_count(&self) -> usize {
        self.ways() * self.view.edge_count + self.outer.len()
    }

    fn solve_in<X: Word>(
        &mut self,
        cheapest: &mut Driver<'_, '_>,
    ) -> Result<Result<CheapestFlow<C>, Stuck>, Error> {
        // The wide copy is freed while the engines run.
        let supply: NodeMap<X> = std::mem::take(&mut self.supply)
            .iter()
            .map(|supply| supply.convert().unwrap_or(X::ZERO))
            .collect();
        let earlier = self.earlier.as_ref().and_then(|(_, flow)| flow.terms?.potentials.as_ref());
        let earlier =
            earlier.and_then(|potentials| potentials.for_nodes(self.view.node_bound, supply.len()));
        let edges = &mut Edges { count: self.edge_count(), show: &mut |visit| self.show(visit) };
        let answer = cheapest.solve(edges, &supply, earlier);
        self.supply = supply.iter().map(|supply| supply.to_wide()).collect();
        match answer? {
            Answer::Cheapest(solution) => self.read_back(&solution).map(Ok),
            Answer::Infeasible(stuck) => Ok(Err(stuck)),
        }
    }

    /// An undirected edge is shown as two opposite ones, in the same batch.
    fn show<X: Word>(&mut self, visit: Visitor<'_, X>) -> Result<(), Error> {
        let word = |number: C| X::from_capacity(number).unwrap_or(X::ZERO);
        let (directed, mut batch) =
            (self.view.is_directed(), Vec::with_capacity(BATCH.min(2 * self.view.edge_count)));
        let (loads, backward) = self.earlier.as_ref().map_or((&[][..], None), |(loads, flow)| {
            (&loads[..], flow.terms.map(|terms| &terms.backward))
        });
        let mut count = 0;
        for (ends, edge) in self.view.edges() {
            let position = Edge::new(count);
            let (least, most, cost) = (self.read)(position, ends, edge)?;
            ends.check_costed(position, directed, (least, most, cost))?;
            self.view.check_ends(ends)?;
            let is_min = self.avoids_min && least == C::min_value() && least < most.min(C::zero());
            let least = if is_min { least + C::one() } else { least };
            let is_loop_backward =
                ends.tail == ends.head && backward.is_some_and(|backward| backward.contains(count));
            let signed = |load: &Load<C>| {
                if load.ends == ends && !is_loop_backward {
                    word(load.amount)
                } else {
                    -word(load.amount)
                }
            };
            let (cost, earlier) = (
                X::from_capacity(cost).unwrap_or(X::ZERO),
                loads.get(count).map_or(X::ZERO, signed),
            );
            let priced = Priced {
                ends,
                least: word(least),
                most: word(most),
                is_unlimited: self.unlimited && most.is_max(),
                cost,
                earlier,
            };
            batch.push(priced);
            if !directed {
                batch.push(Priced { ends: ends.reversed(), earlier: -earlier, ..priced });
            }
            count += 1;
            if batch.len() == BATCH {
                visit(&batch)?;
                batch.clear();
            }
        }
        if count != self.view.edge_count {
            return Err(Error::InconsistentGraph);
        }
        visit(&batch)?;
        self.outer.iter().try_for_each(|&Outer { ends, capacity, earlier }| {
            let (most, earlier) =
                (capacity.map_or(X::ZERO, word), earlier.convert().unwrap_or(X::ZERO));
            visit(&[Priced {
                ends,
                least: X::ZERO,
                most,
                is_unlimited: capacity.is_none(),
                cost: X::ZERO,
                earlier,
            }])
        })
    }

    fn read_back<X: Word>(&mut self, solution: &Solution<X>) -> Result<CheapestFlow<C>, Error> {
        let (edge_count, node_bound, ways) =
            (self.view.edge_count, self.view.node_bound, self.ways());
        let mut terms = Box::new(Terms::new(self.unlimited));
        terms.set_potentials(&solution.price, node_bound)?;
        terms.terminal = NodeMap::filled(
            if self.outer.is_empty() { 0 } else { node_bound },
            (C::zero(), C::zero()),
        );
        let (mut loads, mut total, mut overflow) =
            (Vec::with_capacity(edge_count), Total::default(), None);
        let (mut position, mut netting) = (0, Netting::new(ways));
        self.show(&mut |batch: &[Priced<X>]| {
            for edge in batch {
                let amount = solution.amount(Edge::new(position), edge)?;
                total.add(amount, edge.cost);
                position += 1;
                if loads.len() == edge_count {
                    let own = |node: Node| node.index() < node_bound;
                    let flow = if own(edge.ends.head) {
                        &mut terms.terminal[edge.ends.head].0
                    } else {
                        &mut terms.terminal[edge.ends.tail].1
                    };
                    *flow = amount.narrow()?;
                    continue;
                }
                if let Some((_, net)) = netting.add(amount) {
                    let ends = if ways == 2 { edge.ends.reversed() } else { edge.ends };
                    let mut load = Load { capacity: edge.most.narrow()?, ..Load::empty(ends) };
                    if let Err(error) = load.set(net) {
                        overflow = Some(error);
                    }
                    if edge.least != X::ZERO {
                        terms.least.resize(edge_count, C::zero());
                        terms.least[loads.len()] = edge.least.narrow()?;
                    }
                    if ways == 1 && net < X::ZERO {
                        terms.backward.grow_and_insert(loads.len());
                    }
                    loads.push(load);
                }
            }
            Ok(())
        })?;
        Ok(CheapestFlow { loads, terms, total, overflow })
    }
}
