//! Finds a start for a minimum-cost problem, which means ruling out that it is unbounded, and solves it.

use std::collections::HashMap;

use super::costed::{Answer, Edges, Priced, Solution, Start, Visitor};
use super::prepared::Prepared;
use crate::graph::{ArcList, Edge, Ends, NodeMap};
use crate::number::{Wide, Word};
use crate::stages::Solver;
use crate::{CostAlgorithm, Error};

pub(super) struct Cheapest<'a, 's> {
    pub algorithm: CostAlgorithm,
    pub solver: &'a mut Solver<'s>,
    /// How many of the problem's edges stand for each of the user's.
    pub ways: usize,
}

impl Cheapest<'_, '_> {
    /// Tries the `earlier` prices first, if there are any.
    pub fn solve<X: Word>(
        &mut self,
        edges: &mut Edges<'_, X>,
        supply: &NodeMap<X>,
        mut earlier: Option<NodeMap<X>>,
    ) -> Result<Answer<X>, Error> {
        loop {
            let mut start =
                Start { is_warm: earlier.is_some(), price: earlier.take().unwrap_or_default() };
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
        match self.solve(&mut Edges { count, show }, supply, None)? {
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
        start: &Start<X>,
    ) -> Result<NodeMap<X>, Error> {
        let (mut units, mut positions, mut count) = (Vec::new(), Vec::new(), 0);
        (edges.show)(&mut |batch| {
            for (position, edge) in (count..).zip(batch).filter(|(_, edge)| edge.is_unlimited) {
                units.push(Priced {
                    least: X::ZERO,
                    most: X::ONE,
                    is_unlimited: false,
                    earlier: X::ZERO,
                    ..*edge
                });
                positions.push(Edge::new(position / self.ways));
            }
            count += batch.len();
            Ok(())
        })?;
        let (supply, earlier) =
            (NodeMap::filled(node_count, X::ZERO), start.is_warm.then(|| start.price.clone()));
        let Answer::Cheapest(solution) = self.solve(
            &mut Edges { count: units.len(), show: &mut |visit| visit(&units) },
            &supply,
            earlier,
        )?
        else {
            return Err(Error::InconsistentGraph);
        };
        let reduced = |edge: &Priced<X>| {
            edge.cost.to_wide() + solution.price[edge.ends.tail] - solution.price[edge.ends.head]
        };
        match units.iter().position(|edge| reduced(edge) < Wide::ZERO) {
            None => solution
                .price
                .iter()
                .map(|price| price.convert().ok_or(Error::InconsistentGraph))
                .collect(),
            Some(first) => {
                let cycle = cycle_through(first, &units, &solution).into_iter();
                Err(Error::UnboundedCost {
                    cycle: cycle.map(|unit| units[unit].ends.locate(positions[unit])).collect(),
                })
            }
        }
    }
}

/// A cycle of the circulation through one of its edges. None of them has a positive reduced cost.
fn cycle_through<X: Word>(first: usize, units: &[Priced<X>], solution: &Solution<X>) -> Vec<usize> {
    let (mut carrying, mut by_ends) = (ArcList::new(solution.price.len()), HashMap::new());
    for (unit, edge) in units
        .iter()
        .enumerate()
        .filter(|(unit, edge)| solution.amount(Edge::new(*unit), edge) == Ok(X::ONE))
    {
        carrying.add(edge.ends);
        by_ends.insert([edge.ends.tail.index(), edge.ends.head.index()], unit);
    }
    let Ends { tail, head } = units[first].ends;
    let back = carrying.path(&|node| node == head, &|node| node == tail).unwrap_or_default();
    [first]
        .into_iter()
        .chain(back.windows(2).filter_map(|ends| by_ends.get(ends).copied()))
        .collect()
}
