//! Lets a scout find the prices, and then solves the few edges that a cheapest flow may use at those.

use fixedbitset::FixedBitSet;

use super::Sifted;
use super::dense::{Census, Dense};
use super::scout::Scout;
use super::sketch::guess_prices;
use super::source::{Source, Start};
use super::unit::Prices;
use super::weights::Weights;
use crate::cost::engine::auto::tuning::{
    PICKED_SHARE, SCOUTING_PASSES, SKETCHED_UNMET, USED_SHARE,
};
use crate::engine::Monitor;
use crate::graph::{Edge, Ends, FlowGraph};
use crate::solve::Solver;
use crate::{Capacity, Error, Real};

impl<
    G: FlowGraph,
    C: Capacity,
    K: Real,
    F: FnMut(Edge, Ends, G::EdgeRef) -> Result<(C, C, K), Error>,
> Dense<'_, '_, G, C, F>
{
    pub fn solve_by_scouting(
        &mut self,
        start: Start,
        census: &Census,
        weights: &Weights,
        solver: &mut Solver<'_>,
    ) -> Result<Sifted<C>, Error> {
        let monitor = &mut solver.monitor;
        let end = monitor.stats.work() + SCOUTING_PASSES * self.view.edge_count as u64;
        let Some(scout) = self.start_scout(start, census, weights, end, monitor)? else {
            return Ok(None);
        };
        let Some((prices, mut usable)) = self.find_prices(scout, end, monitor)? else {
            return Ok(None);
        };
        usable.union_with(&census.bounded);
        if !self.are_few(&usable) {
            return Ok(None);
        }
        let Some(Ok(mut found)) = self.solve_picked(&usable, solver)? else { return Ok(None) };
        // Its own prices prove it only among the usable edges.
        if K::ROUNDING == 0.0 {
            found.terms.set_potentials(&prices.whole, self.view.node_bound)?;
        } else {
            found.float_potentials = prices.floats;
            found.float_potentials.truncate(self.view.node_bound);
        }
        self.spread(found, &usable).map(Some)
    }

    /// Starts from a sketch's prices if much does not get through the first picks, or pivots are dear.
    fn start_scout(
        &mut self,
        start: Start,
        Census { bounded, largest }: &Census,
        weights: &Weights,
        end: u64,
        monitor: &mut Monitor<'_>,
    ) -> Result<Option<Scout>, Error> {
        let Some(supply) = self.supply(bounded)? else { return Ok(None) };
        if !weights.are_lopsided() || self.problem.earlier.is_some() {
            let mut scout = Scout::new(self, &supply, start, *largest)?;
            if !self.advance(&mut scout, end, monitor)? {
                return Ok(None);
            } else if scout.simplex.unmet() <= SKETCHED_UNMET {
                return Ok(Some(scout));
            }
        }
        let prices = guess_prices(self, &supply, weights, monitor)?;
        let start = self.start_from(prices, bounded.clone(), monitor)?;
        let mut scout = Scout::new(self, &supply, start, *largest)?;
        Ok(self.advance(&mut scout, end, monitor)?.then_some(scout))
    }

    /// The prices that prove every cheapest flow, and all edges without a lower bound that one may use.
    fn find_prices(
        &mut self,
        mut scout: Scout,
        end: u64,
        monitor: &mut Monitor<'_>,
    ) -> Result<Option<(Prices, FixedBitSet)>, Error> {
        while let Some(mut prices) = scout.prices() {
            prices.doubt = prices.doubt.max(self.least_doubt());
            let sieve = scout.look(self, &prices, monitor)?;
            if sieve.wanted == 0 && scout.simplex.is_final() {
                let Some(mut usable) = scout.usable(&prices) else { break };
                usable.extend(sieve.doubtful());
                return Ok(Some((prices, usable)));
            }
            scout.take(self, &sieve)?;
            if !self.are_few(&scout.picked) || !self.advance(&mut scout, end, monitor)? {
                break;
            }
        }
        Ok(None)
    }

    /// Returns whether the round ended before the work reached `end`, and the flow is likely to need few edges.
    fn advance(
        &self,
        scout: &mut Scout,
        end: u64,
        monitor: &mut Monitor<'_>,
    ) -> Result<bool, Error> {
        let Some(budget) = end.checked_sub(monitor.stats.work()) else { return Ok(false) };
        let has_ended =
            monitor.within_budget(budget, |monitor| scout.simplex.advance(monitor))?.is_some();
        Ok(has_ended
            && scout.simplex.arcs_needed()
                <= self.view.node_bound.max(self.view.edge_count / USED_SHARE)
                    + self.view.node_bound)
    }

    fn are_few(&self, edges: &FixedBitSet) -> bool {
        edges.count_ones(..) <= self.view.edge_count / PICKED_SHARE
    }
}
