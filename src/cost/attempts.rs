//! Solves a priced graph in the way that is most often the quickest, and again if that was not enough.

use super::driver::Driver;
use super::problem::{Answer, Edges};
use super::reading::{CheapestFlow, PricedGraph};
use crate::graph::{Edge, Ends, FlowGraph, NodeMap, check_size};
use crate::number::{Wide, Word};
use crate::results::Stuck;
use crate::solve::{Solver, Terms};
use crate::{Capacity, CostAlgorithm, Error, Real};

/// A bound of this size is *far*: most often it is only a way to write "no bound". An edge that started
/// there would have the engines move all that flow back, in the widest word.
const FAR: i64 = 1 << 40;

pub(super) type Found<C> = Result<Result<CheapestFlow<C>, Stuck>, Error>;

impl<
    G: FlowGraph,
    C: Capacity,
    K: Real,
    F: FnMut(Edge, Ends, G::EdgeRef) -> Result<(C, C, K), Error>,
> PricedGraph<'_, G, C, F>
{
    /// Tries first without the far bounds. A flow that keeps to them anyway is the cheapest with them.
    pub fn solve_by(&mut self, mut solve: impl FnMut(&mut Self) -> Found<C>) -> Found<C> {
        if let Some(far) = C::from(FAR) {
            if self.lift_bounds(far)? {
                match solve(self) {
                    Err(Error::UnboundedCost { .. } | Error::Overflow { .. }) => {}
                    Ok(Ok(found)) if !found.is_within_bounds => {}
                    found => return found,
                }
            }
            self.restore_bounds();
        }
        solve(self)
    }

    pub fn solve(&mut self, algorithm: CostAlgorithm, solver: &mut Solver<'_>) -> Found<C> {
        self.solve_sifted(algorithm, solver, |problem, solver| {
            problem.solve_by(|problem| problem.solve_as_shown(algorithm, solver))
        })
    }

    pub fn solve_as_shown(
        &mut self,
        algorithm: CostAlgorithm,
        solver: &mut Solver<'_>,
    ) -> Found<C> {
        check_size(self.supply.len(), self.arc_count())?;
        solver.stand_in = None;
        let mut driver = Driver { algorithm, solver, ways: self.ways() };
        let is_narrow = size_of::<C>().max(size_of::<K>()) <= 8
            && self.supply.iter().all(|supply| supply.to_capacity::<i64>().is_some());
        let mut solve = |problem: &mut Self| match is_narrow {
            true => problem.solve_in::<i128>(&mut driver),
            false => problem.solve_in::<Wide>(&mut driver),
        };
        // Potentials that go on from earlier ones can lie further apart than fresh ones.
        let first = match solve(self) {
            Err(Error::Overflow { .. }) if self.earlier.take().is_some() => solve(self),
            Err(Error::UnboundedCost { cycle }) => {
                // What is left of a cycle through the outer nodes is a path, which starts after them.
                let mut cycle: Vec<_> = cycle.into_iter().map(|arc| self.own_edge(arc)).collect();
                let outside = cycle.iter().position(Option::is_none).unwrap_or(0);
                cycle.rotate_left(outside);
                let cycle = cycle.into_iter().flatten().collect();
                return Err(Error::UnboundedCost { cycle });
            }
            first => first,
        };
        let found = match first? {
            Ok(found) => found,
            stuck => return Ok(stuck),
        };
        let Some(overflow) = found.overflow else { return Ok(Ok(found)) };
        if self.has_lifted_bounds() {
            return Err(overflow);
        }
        // Another flow that is as cheap may fit. The same prices prove every cheapest flow.
        let unlimited = self.unlimited;
        (self.unlimited, self.avoids_min) = (false, true);
        let other = solve(self);
        (self.unlimited, self.avoids_min) = (unlimited, false);
        match other? {
            Ok(mut other) if other.overflow.is_none() && other.total.equals(found.total) => {
                let Terms { unlimited, least, potentials, .. } = *found.terms;
                *other.terms = Terms { unlimited, least, potentials, ..*other.terms };
                Ok(Ok(other))
            }
            _ => Err(overflow),
        }
    }

    fn solve_in<X: Word>(&mut self, driver: &mut Driver<'_, '_>) -> Found<C> {
        // The wide copy is freed while the engines run.
        let supply: NodeMap<X> = std::mem::take(&mut self.supply)
            .iter()
            .map(|supply| supply.convert().unwrap_or(X::ZERO))
            .collect();
        let earlier = self.earlier.as_ref().and_then(|(_, flow)| flow.terms?.potentials.as_ref());
        let mut earlier: Option<NodeMap<X>> =
            earlier.and_then(|potentials| potentials.for_nodes(self.view.node_bound, supply.len()));
        if let Some(prices) = earlier.as_mut().filter(|_| self.returns_least) {
            prices.iter_mut().for_each(|price| *price += *price);
        }
        let cut = self.cut.clone();
        let edges = &mut Edges { count: self.arc_count(), show: &mut |visit| self.show(visit) };
        let answer = driver.solve(edges, &supply, earlier, &cut);
        self.supply = supply.iter().map(|supply| supply.to_wide()).collect();
        match answer? {
            Answer::Cheapest(solution) => self.read_back(&solution).map(Ok),
            Answer::Infeasible(stuck) => Ok(Err(stuck)),
        }
    }
}
