//! Solves the picks anew in each round, by whichever engine suits them, as the auction does an assignment.

use std::ops::ControlFlow::{self, Break, Continue};

use super::Sifted;
use super::dense::Dense;
use super::sieve::Sieve;
use super::source::{Source, Start};
use crate::cost::engine::auto::tuning::{FRESH_ROUNDS, STUCK_SHARE, WANTED_SHARE};
use crate::cost::reading::CheapestFlow;
use crate::graph::{Edge, Ends, FlowGraph, Node};
use crate::number::{Wide, Word, rounding_of_differences};
use crate::results::Stuck;
use crate::solve::Solver;
use crate::{Capacity, Error, Real};

impl<
    G: FlowGraph,
    C: Capacity,
    K: Real,
    F: FnMut(Edge, Ends, G::EdgeRef) -> Result<(C, C, K), Error>,
> Dense<'_, '_, G, C, F>
{
    /// Goes on only while each round promises to be about the last. The `start` gains its picks.
    pub fn solve_afresh(
        &mut self,
        Start { picked, gap, .. }: &mut Start,
        solver: &mut Solver<'_>,
    ) -> Result<ControlFlow<Sifted<C>>, Error> {
        let mut most_wanted = self.view.node_bound / WANTED_SHARE;
        for _ in 0..FRESH_ROUNDS {
            let (sieve, found) = match self.solve_picked(picked, solver)? {
                Some(Ok(found)) => (self.sieve_after(&found, *gap), Some(found)),
                Some(Err(stuck)) => (self.sieve_around(&stuck), None),
                None => return Ok(Break(None)),
            };
            let Some(mut sieve) = sieve else { break };
            self.pour(&mut sieve, picked, &mut solver.monitor)?;
            if sieve.wanted == 0 {
                return found.map(|found| self.spread(found, picked)).transpose().map(Break);
            }
            picked.extend(sieve.kept());
            if found.is_some()
                && sieve.wanted > std::mem::replace(&mut most_wanted, sieve.wanted / 2)
            {
                break;
            }
        }
        Ok(Continue(()))
    }

    /// For the edges that could make this flow cheaper, and those within the `margin` of it.
    fn sieve_after(&self, found: &CheapestFlow<C>, margin: f64) -> Option<Sieve> {
        let (prices, doubt) = match &found.terms.potentials {
            Some(own) => (&self.floats(own)?, rounding_of_differences(&own.nodes)),
            None => (&found.float_potentials, found.float_doubt),
        };
        let doubt = doubt.max(self.least_doubt());
        let is_sound = doubt.is_finite() && prices.iter().all(|price| price.is_finite());
        is_sound.then(|| Sieve::by_prices(prices, doubt, margin))
    }

    /// For the edges that lead out of a stuck set, unless much is stuck.
    fn sieve_around(&self, stuck: &Stuck) -> Option<Sieve> {
        let supply = self.problem.supply.iter().map(|supply| supply.positive_part()).sum::<Wide>();
        let is_little = stuck.imbalance as f64 <= STUCK_SHARE * supply.to_float();
        let nodes = (0..self.view.node_bound).map(Node::new);
        is_little.then(|| Sieve::by_set(nodes.map(|node| stuck.holds_excess(node))))
    }
}
