//! Finds a start for a minimum-cost problem, which means ruling out that it is unbounded, and solves it.

use std::collections::HashMap;

use super::narrowing::Prepared;
use super::problem::{Answer, Edges, InitialFlow, Priced, Visitor};
use super::tight_cut::TightCut;
use crate::graph::{ArcList, Edge, Ends, Node, NodeMap};
use crate::number::Word;
use crate::solve::Solver;
use crate::{CostAlgorithm, EdgeLocation, Error};

pub(super) struct Driver<'a, 's> {
    pub algorithm: CostAlgorithm,
    pub solver: &'a mut Solver<'s>,
    /// How many of the problem's edges stand for each of the user's.
    pub ways: usize,
}

impl Driver<'_, '_> {
    /// Tries the `earlier` prices first, if there are any. With a `cut`, every lower bound must be zero.
    pub fn solve<X: Word>(
        &mut self,
        edges: &mut Edges<'_, X>,
        supply: &NodeMap<X>,
        mut earlier: Option<NodeMap<X>>,
        cut: &TightCut,
    ) -> Result<Answer<X>, Error> {
        loop {
            self.solver.monitor.tick()?;
            let mut start = InitialFlow {
                is_warm: earlier.is_some(),
                cut: if earlier.is_some() { TightCut::default() } else { cut.clone() },
                price: earlier.take().unwrap_or_default(),
            };
            let mut prepared = Prepared::new(edges, supply, &start, self.algorithm)?;
            if prepared.is_none() {
                match self.price_unlimited_edges(edges, supply.len(), &start) {
                    Err(unbounded @ Error::UnboundedCost { .. }) => {
                        return self.refuse(edges, supply, unbounded);
                    }
                    price => start.price = price?,
                }
                prepared = Prepared::new(edges, supply, &start, self.algorithm)?;
            }
            let may_improve = self.algorithm == CostAlgorithm::Auto && !start.is_warm;
            let first = prepared.as_ref().filter(|_| may_improve);
            if let Some(price) = first.and_then(|first| first.better_prices(supply, self.solver)) {
                drop(prepared);
                start.price = price;
                prepared = Prepared::new(edges, supply, &start, self.algorithm)?;
            }
            if let Some(answer) = prepared.ok_or(Error::InconsistentGraph)?.solve(
                start,
                self.algorithm,
                self.solver,
            )? {
                return Ok(answer);
            }
        }
    }

    /// A problem without a flow is infeasible rather than unbounded.
    fn refuse<X: Word>(
        &mut self,
        edges: &mut Edges<'_, X>,
        supply: &NodeMap<X>,
        unbounded: Error,
    ) -> Result<Answer<X>, Error> {
        let free = |edge: &Priced<X>| Priced { cost: X::ZERO, ..*edge };
        let (count, show) = (edges.count, &mut |visit: Visitor<'_, X>| {
            (edges.show)(&mut |batch| visit(&batch.iter().map(free).collect::<Vec<_>>()))
        });
        match self.solve(&mut Edges { count, show }, supply, None, &TightCut::default())? {
            Answer::Cheapest(_) => Err(unbounded),
            infeasible => Ok(infeasible),
        }
    }

    /// Prices under which no unlimited edge has a negative reduced cost. They are those of the cheapest
    /// circulation of at most one unit on each such edge, unless that costs less than nothing.
    fn price_unlimited_edges<X: Word>(
        &mut self,
        edges: &mut Edges<'_, X>,
        node_count: usize,
        start: &InitialFlow<X>,
    ) -> Result<NodeMap<X>, Error> {
        let (mut positions, mut count) = (Vec::new(), 0);
        (edges.show)(&mut |batch| {
            let unlimited = (count..).zip(batch).filter(|(_, edge)| edge.is_unlimited);
            positions.extend(unlimited.map(|(position, _)| Edge::new(position / self.ways)));
            count += batch.len();
            Ok(())
        })?;
        let unit = |edge: &Priced<X>| Priced {
            least: X::ZERO,
            most: X::ONE,
            is_unlimited: false,
            earlier: X::ZERO,
            ..*edge
        };
        let show = &mut |visit: Visitor<'_, X>| {
            (edges.show)(&mut |batch| {
                visit(&batch.iter().filter(|edge| edge.is_unlimited).map(unit).collect::<Vec<_>>())
            })
        };
        let units = &mut Edges { count: positions.len(), show };
        let (supply, earlier) =
            (NodeMap::filled(node_count, X::ZERO), start.is_warm.then(|| start.price.clone()));
        let Answer::Cheapest(solution) =
            self.solve(units, &supply, earlier, &TightCut::default())?
        else {
            return Err(Error::InconsistentGraph);
        };
        // The edges that the circulation uses, and the first of them that it profits from.
        let (mut carrying, mut first, mut listed) =
            (Vec::new(), None, positions.iter().enumerate());
        (units.show)(&mut |batch| {
            for (edge, (unit, &position)) in batch.iter().zip(&mut listed) {
                if solution.amount(Edge::new(unit), edge) == X::ONE {
                    let Ends { tail, head } = edge.ends;
                    let pays = edge.cost.to_wide() + solution.price[tail] < solution.price[head];
                    first = first.or(pays.then_some(carrying.len()));
                    carrying.push((edge.ends, position));
                }
            }
            Ok(())
        })?;
        if let Some(first) = first {
            return Err(Error::UnboundedCost {
                cycle: cycle_through(first, &carrying, node_count),
            });
        }
        solution.price.iter().map(|price| price.convert().ok_or(Error::InconsistentGraph)).collect()
    }
}

/// A cycle of the circulation through one of its edges. None of them has a positive reduced cost.
fn cycle_through(first: usize, carrying: &[(Ends, Edge)], node_count: usize) -> Vec<EdgeLocation> {
    let mut arcs = ArcList::new(node_count);
    carrying.iter().for_each(|&(ends, _)| arcs.add(ends));
    let (ends @ Ends { tail, head }, position) = carrying[first];
    let back = arcs.path(&|node| node == head, &|node| node == tail).unwrap_or_default();
    let by_ends: HashMap<Ends, Edge> = carrying.iter().copied().collect();
    let steps =
        back.windows(2).map(|step| Ends { tail: Node::new(step[0]), head: Node::new(step[1]) });
    let rest = steps.filter_map(|ends| Some(ends.locate(*by_ends.get(&ends)?)));
    [ends.locate(position)].into_iter().chain(rest).collect()
}
