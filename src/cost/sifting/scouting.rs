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
    SCOUTING_PASSES, SKETCHED_UNMET, SKETCHED_WANTED, USED_SHARE,
};
use crate::engine::Monitor;
use crate::graph::{Edge, Ends, FlowGraph, View};
use crate::solve::Solver;
use crate::{Capacity, Error, Real};

enum Scouted {
    /// The prices that prove every cheapest flow, and all edges without a lower bound that one may use.
    Found(Prices, FixedBitSet),
    /// The first round shows that the first prices are far off.
    PoorStart,
    GivenUp,
}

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
        Census { bounded, largest }: &Census,
        weights: &Weights,
        solver: &mut Solver<'_>,
    ) -> Result<Sifted<C>, Error> {
        let Some(supply) = self.supply(bounded)? else { return Ok(None) };
        let monitor = &mut solver.monitor;
        let end = monitor.stats.work() + SCOUTING_PASSES * self.view.edge_count as u64;
        // At hubs, a pivot moves many nodes, so even one round from poor prices is dear.
        let mut scouted = Scouted::PoorStart;
        if !weights.are_lopsided() || self.problem.earlier.is_some() {
            let scout = Scout::new(self, &supply, start, *largest)?;
            scouted = self.run(scout, true, end, monitor)?;
        }
        if let Scouted::PoorStart = scouted {
            let prices = guess_prices(self, &supply, weights, monitor)?;
            let start = self.start_from(prices, bounded.clone(), monitor)?;
            let scout = Scout::new(self, &supply, start, *largest)?;
            scouted = self.run(scout, false, end, monitor)?;
        }
        let Scouted::Found(prices, mut usable) = scouted else { return Ok(None) };
        usable.union_with(bounded);
        self.solve_usable(prices, &usable, solver)
    }

    /// It gives up once the work reaches `end`, or the flow looks like needing many edges.
    fn run(
        &mut self,
        mut scout: Scout,
        mut is_on_trial: bool,
        end: u64,
        monitor: &mut Monitor<'_>,
    ) -> Result<Scouted, Error> {
        let View { node_bound, edge_count, .. } = self.view;
        let few = (node_bound + edge_count / USED_SHARE) as f64;
        while let Some(budget) = end.checked_sub(monitor.stats.work()) {
            if monitor.within_budget(budget, |monitor| scout.simplex.advance(monitor))?.is_none()
                || scout.edges_needed(0) > few
            {
                break;
            } else if is_on_trial && scout.simplex.unmet() > SKETCHED_UNMET {
                return Ok(Scouted::PoorStart);
            }
            let Some(mut prices) = scout.prices() else { break };
            prices.doubt = prices.doubt.max(self.least_doubt());
            let sieve = scout.look(self, &prices, monitor)?;
            if sieve.wanted == 0 && scout.simplex.is_final() {
                let Some(mut usable) = scout.usable(&prices) else { break };
                usable.extend(sieve.doubtful());
                return Ok(Scouted::Found(prices, usable));
            } else if scout.edges_needed(sieve.wanted) > few {
                break;
            } else if std::mem::take(&mut is_on_trial)
                && sieve.wanted > SKETCHED_WANTED * node_bound
            {
                return Ok(Scouted::PoorStart);
            }
            scout.take(self, &sieve)?;
            if !self.are_few(&scout.picked) {
                break;
            }
        }
        Ok(Scouted::GivenUp)
    }

    fn solve_usable(
        &mut self,
        mut prices: Prices,
        usable: &FixedBitSet,
        solver: &mut Solver<'_>,
    ) -> Result<Sifted<C>, Error> {
        let Some(Ok(mut found)) = self.solve_picked(usable, solver)? else { return Ok(None) };
        // Its own prices prove it only among the usable edges.
        if K::ROUNDING == 0.0 {
            found.terms.set_potentials(&prices.whole, self.view.node_bound)?;
        } else {
            prices.floats.truncate(self.view.node_bound);
            found.float_potentials = prices.floats;
        }
        self.spread(found, usable).map(Some)
    }
}
