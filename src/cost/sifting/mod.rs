//! Solves a dense problem on a few of its edges, since storing them all costs more than solving it.
//!
//! A cheapest flow needs about one edge for each node, and at the right prices those are among the node's cheapest.
//! So only those are *picked*. A flow on them is the cheapest in the whole graph if, at its prices, no other edge
//! pays. Those that do are picked too, for another round. `afresh` solves each round anew, which suits where few are
//! needed. `scouting` goes on from the last. If both give up, the engines get all edges.
//!
//! R. E. Bixby, J. W. Gregory, I. J. Lustig, R. E. Marsten and D. F. Shanno, "Very large-scale linear
//! programming: a case study in combining interior point and simplex methods", Operations Research 40(5), 1992.

mod afresh;
mod dense;
mod scout;
mod scouting;
mod sieve;
mod sketch;
mod source;
mod unit;
mod weights;

use std::ops::ControlFlow::Break;

use dense::{Dense, Solve};
use weights::Weights;

use super::attempts::Found;
use super::engine::auto::tuning::{CROWDED_DENSE, LEAFY_PICKS, SCOUTED_DENSE, SURELY_DENSE};
use super::reading::{CheapestFlow, PricedGraph};
use crate::graph::{Edge, Ends, FlowGraph};
use crate::number::{Wide, Word};
use crate::solve::Solver;
use crate::{Capacity, CostAlgorithm, Error, Real};

/// The answer, or `None` if the engines have to get all edges.
type Sifted<C> = Option<CheapestFlow<C>>;

impl<
    G: FlowGraph,
    C: Capacity,
    K: Real,
    F: FnMut(Edge, Ends, G::EdgeRef) -> Result<(C, C, K), Error>,
> PricedGraph<'_, G, C, F>
{
    /// Has `solve` work on a few edges if that will do, and else on all.
    pub fn solve_sifted(
        &mut self,
        algorithm: CostAlgorithm,
        solver: &mut Solver<'_>,
        mut solve: impl FnMut(&mut Self, &mut Solver<'_>) -> Found<C>,
    ) -> Found<C> {
        if algorithm == CostAlgorithm::Auto && self.is_dense() {
            if let Some(found) = self.sift(solver, &mut solve)? {
                return Ok(Ok(found));
            }
        }
        solve(self, solver)
    }

    /// The edges to a node.
    fn density(&self) -> usize {
        self.view.edge_count / self.view.node_bound.max(1)
    }

    /// Flow between a few nodes may take long paths, whose edges need not be cheap for their own ends.
    fn is_dense(&self) -> bool {
        let supplied = self.supply.iter().filter(|&&supply| supply != Wide::ZERO);
        let is_crowded = || 2 * (supplied.count() + self.outer.len()) > self.view.node_bound;
        self.density() > SURELY_DENSE || (self.density() > CROWDED_DENSE && is_crowded())
    }

    fn sift(
        &mut self,
        solver: &mut Solver<'_>,
        solve: Solve<'_, Self, C>,
    ) -> Result<Sifted<C>, Error> {
        let weights = Weights::new(&self.supply, &self.outer, self.view.node_bound);
        let has_scout = self.density() > SCOUTED_DENSE || weights.are_lopsided();
        if weights.are_bulky() && !has_scout {
            return Ok(None);
        }
        let ends = self.view.dear_ends();
        let mut dense = Dense { view: self.view.knowing(&ends), problem: self, solve };
        let (mut start, census) = dense.first_picks(&mut solver.monitor)?;
        if !dense.are_few(&start.picked) {
            return Ok(None);
        }
        let has_leaves = start.picked.count_ones(..) < LEAFY_PICKS * dense.view.node_bound;
        if !weights.are_bulky() || has_leaves {
            if let Break(sifted) = dense.solve_afresh(&mut start, solver)? {
                return Ok(sifted);
            }
        }
        if has_scout { dense.solve_by_scouting(start, &census, &weights, solver) } else { Ok(None) }
    }
}
