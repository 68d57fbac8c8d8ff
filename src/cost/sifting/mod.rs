//! Solves a dense problem on a few of its edges, since storing them all costs more than solving it.
//!
//! A cheapest flow needs about one edge for each node, and often those are among the node's cheapest. So only
//! those are *picked*. A flow on them is the cheapest in the whole graph if, at its prices, no other edge pays.
//! If a few do, they are picked too, and the problem is solved again. If many do, the engines get all edges.
//!
//! R. E. Bixby, J. W. Gregory, I. J. Lustig, R. E. Marsten and D. F. Shanno, "Very large-scale linear
//! programming: a case study in combining interior point and simplex methods", Operations Research 40(5), 1992.

mod sieve;

use fixedbitset::FixedBitSet;
use sieve::Sieve;

use super::attempts::Found;
use super::engine::auto::tuning::{
    CROWDED_DENSE, PATIENT_DENSITY, PICKED_SHARE, SIFTING_ROUNDS, SURELY_DENSE, WANTED_SHARE,
};
use super::picks::Picks;
use super::reading::{CheapestFlow, PricedGraph};
use crate::engine::{Method, Monitor};
use crate::graph::{Edge, Ends, FlowGraph, Node, NodeMap, View};
use crate::number::{Wide, Word, nearest_float, rounding_of_differences};
use crate::results::Stuck;
use crate::solve::{Load, Potentials, Solver, Terms};
use crate::{Capacity, CostAlgorithm, Error, Real};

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

    /// `None` if it gives up. A solve of the picks numbers edges its own way, so the whole has to confirm its errors.
    fn sift(
        &mut self,
        solver: &mut Solver<'_>,
        solve: &mut impl FnMut(&mut Self, &mut Solver<'_>) -> Found<C>,
    ) -> Result<Option<CheapestFlow<C>>, Error> {
        let ends = self.view.dear_ends();
        let view = self.view.knowing(&ends);
        let (mut picked, mut sieve) = self.first_sieve();
        self.pour(view, &mut sieve, &mut picked, &mut solver.monitor)?;
        let margin = sieve.typical_gap();
        let (mut most_wanted, mut solved_edges) = (view.edge_count / WANTED_SHARE, 0);
        for _ in 0..SIFTING_ROUNDS {
            sieve.empty_into(&mut picked);
            solved_edges += picked.count_ones(..);
            if solved_edges > view.edge_count / PICKED_SHARE {
                break;
            }
            self.picks = Picks::of(view, &picked);
            let found = solve(self, solver);
            self.picks = Picks::ALL;
            self.restore_bounds();
            let (next, found) = match found {
                Ok(Ok(found)) => (self.sieve_after(&found, margin), Some(found)),
                Ok(Err(stuck)) => (self.sieve_around(&stuck), None),
                Err(Error::Cancelled) => return Err(Error::Cancelled),
                Err(_) => break,
            };
            let Some(next) = next else { break };
            sieve = next;
            self.pour(view, &mut sieve, &mut picked, &mut solver.monitor)?;
            match (sieve.wanted, found) {
                (0, found) => {
                    return found.map(|found| self.spread(view, found, &picked)).transpose();
                }
                (_, None) => {}
                (wanted, _) if wanted > most_wanted.max(view.node_bound) => break,
                (wanted, _) => most_wanted = wanted / 2,
            }
        }
        Ok(None)
    }

    /// A warm start has the edges that carried flow, and goes by the earlier prices.
    fn first_sieve(&self) -> (FixedBitSet, Sieve) {
        let (mut picked, mut prices) =
            (FixedBitSet::with_capacity(self.view.edge_count), NodeMap::default());
        if let Some((loads, flow)) = &self.earlier {
            let positions = 0..loads.len().min(picked.len());
            picked.extend(positions.filter(|&position| !loads.at(position).amount.is_zero()));
            prices = flow.terms.and_then(|terms| terms.potentials.as_ref()).map_or(prices, floats);
        }
        prices.resize(self.view.node_bound, 0.0);
        (picked, Sieve::by_prices(&prices, 0.0, f64::MAX))
    }

    /// For the edges that could make this flow cheaper, and those within the `margin` of it.
    fn sieve_after(&self, found: &CheapestFlow<C>, margin: f64) -> Option<Sieve> {
        let (prices, doubt) = match &found.terms.potentials {
            Some(own) => (&floats(own), rounding_of_differences(&own.nodes)),
            None => (&found.float_potentials, found.float_doubt),
        };
        // An edge that only breaks even could still make the amount less.
        let doubt = doubt.max(if self.returns_least { f64::MIN_POSITIVE } else { 0.0 });
        let is_sound = doubt.is_finite() && prices.iter().all(|price| price.is_finite());
        (is_sound && found.is_within_bounds).then(|| Sieve::by_prices(prices, doubt, margin))
    }

    /// For the edges that lead out of a stuck set, unless much is stuck.
    fn sieve_around(&self, stuck: &Stuck) -> Option<Sieve> {
        let supply = self.supply.iter().map(|supply| supply.positive_part()).sum::<Wide>();
        let share = stuck.imbalance as f64 / supply.to_float();
        let is_little = share <= self.density() as f64 / PATIENT_DENSITY;
        let nodes = (0..self.view.node_bound).map(Node::new);
        is_little.then(|| Sieve::by_set(nodes.map(|node| stuck.holds_excess(node))))
    }

    /// Checks every edge, and offers those that are not picked. One with a lower bound is picked outright.
    #[inline(never)]
    fn pour(
        &mut self,
        view: View<G>,
        sieve: &mut Sieve,
        picked: &mut FixedBitSet,
        monitor: &mut Monitor<'_>,
    ) -> Result<(), Error> {
        monitor.enter(Method::Sifting);
        monitor.stats.arc_scans += view.edge_count as u64;
        for (index, (ends, edge)) in (0..view.edge_count).zip(view.edges()) {
            let position = Edge::new(index);
            let numbers @ (least, most, cost) = (self.read)(position, ends, edge)?;
            ends.check_costed(position, view.is_directed(), numbers)?;
            view.check_ends(ends)?;
            if !least.is_zero() {
                picked.insert(index);
            }
            for ends in [ends, ends.reversed()].into_iter().take(self.ways()) {
                if let Some(reduced) = sieve.admits(ends, nearest_float(cost)) {
                    if !most.is_zero() && !picked.contains(index) {
                        sieve.offer(position, ends, reduced);
                    }
                }
            }
        }
        Ok(monitor.tick()?)
    }

    /// Makes a flow on the picked edges one on all.
    #[inline(never)]
    fn spread(
        &mut self,
        view: View<G>,
        mut found: CheapestFlow<C>,
        picked: &FixedBitSet,
    ) -> Result<CheapestFlow<C>, Error> {
        let few = std::mem::replace(&mut found.loads, Vec::with_capacity(view.edge_count));
        for (ends, edge) in view.edges() {
            let (_, capacity, _) = (self.read)(Edge::new(found.loads.len()), ends, edge)?;
            view.check_ends(ends)?;
            found.loads.push(Load { capacity, ..Load::empty(ends) });
        }
        if found.loads.len() != view.edge_count {
            return Err(Error::InconsistentGraph);
        }
        let Terms { least, backward, .. } = &mut *found.terms;
        let (few_least, few_backward) = (std::mem::take(least), std::mem::take(backward));
        least.resize(if few_least.is_empty() { 0 } else { view.edge_count }, C::zero());
        for (shown, (position, load)) in picked.ones().zip(few).enumerate() {
            found.loads[position] = load;
            if let Some(&bound) = few_least.get(shown) {
                least[position] = bound;
            }
            if few_backward.contains(shown) {
                backward.grow_and_insert(position);
            }
        }
        Ok(found)
    }
}

#[inline]
fn floats(potentials: &Potentials) -> NodeMap<f64> {
    potentials.nodes.iter().map(|&price| price as f64).collect()
}
