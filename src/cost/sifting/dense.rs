//! A user's graph as the source of edges to sift, and the solving of some of them.

use fixedbitset::FixedBitSet;

use super::sieve::Sieve;
use super::source::{AMPLE, Source, Start, Way};
use crate::cost::attempts::Found;
use crate::cost::engine::auto::tuning::PICKED_SHARE;
use crate::cost::picks::Picks;
use crate::cost::reading::{CheapestFlow, PricedGraph};
use crate::engine::{Method, Monitor};
use crate::graph::{Edge, Ends, FlowGraph, NodeMap, View};
use crate::number::{Number, Wide, Word, nearest_float, same};
use crate::results::Stuck;
use crate::solve::{Loads, Potentials, Solver, SparseLoads, Terms};
use crate::{Capacity, Error, Real};

/// Solves a problem on the edges that it shows.
pub(super) type Solve<'a, P, C> = &'a mut dyn FnMut(&mut P, &mut Solver<'_>) -> Found<C>;

pub(super) struct Dense<'p, 'a, G: FlowGraph, C: Clone, F> {
    pub problem: &'p mut PricedGraph<'a, G, C, F>,
    /// The problem's view, with the ends that are dear to look up.
    pub view: View<'p, G>,
    pub solve: Solve<'p, PricedGraph<'a, G, C, F>, C>,
}

/// What the first pass learns of all edges.
pub(super) struct Census {
    /// Those whose lower bound is not zero. They are always picked.
    pub bounded: FixedBitSet,
    /// The largest size of a finite cost.
    pub largest: f64,
}

impl<
    G: FlowGraph,
    C: Capacity,
    K: Real,
    F: FnMut(Edge, Ends, G::EdgeRef) -> Result<(C, C, K), Error>,
> Dense<'_, '_, G, C, F>
{
    /// Also checks every edge. A warm start has the edges that carried flow, and goes by the earlier prices.
    pub fn first_picks(&mut self, monitor: &mut Monitor<'_>) -> Result<(Start, Census), Error> {
        let (mut picked, mut prices) = (FixedBitSet::with_capacity(self.view.edge_count), None);
        if let Some((loads, flow)) = &self.problem.earlier {
            let positions = loads.busy().take_while(|&position| position < self.view.edge_count);
            picked.extend(positions.filter(|&position| !loads.at(position).amount.is_zero()));
            prices = flow.terms.and_then(|terms| self.floats(terms.potentials.as_ref()?));
        }
        let prices = prices.unwrap_or_else(|| NodeMap::filled(self.problem.supply.len(), 0.0));
        let mut sieve = Sieve::of_cheapest(&prices);
        let directed = self.view.is_directed();
        let (mut bounded, mut largest) = (FixedBitSet::with_capacity(self.view.edge_count), 0.0);
        let note = |edge: Edge, ends: Ends, numbers @ (least, _, cost): (C, C, K)| {
            ends.check_costed(edge, directed, numbers)?;
            if !least.is_zero() {
                bounded.insert(edge.index());
            }
            let size = nearest_float(cost).abs();
            if size > largest && size.is_finite() {
                largest = size;
            }
            Ok(())
        };
        self.read_all(monitor, note, |edge, ends, cost, is_open| {
            sieve.offer(edge, ends, cost, is_open, &picked);
        })?;
        picked.union_with(&bounded);
        Ok((Start::new(prices, picked, &sieve), Census { bounded, largest }))
    }

    pub fn floats(&self, potentials: &Potentials) -> Option<NodeMap<f64>> {
        let whole =
            potentials.for_nodes::<i128>(self.view.node_bound, self.problem.supply.len())?;
        Some(whole.iter().map(|&price| price as f64).collect())
    }

    /// Whether it is less work to solve these edges than all, and takes less memory.
    pub fn are_few(&self, edges: &FixedBitSet) -> bool {
        edges.count_ones(..) <= self.view.edge_count / PICKED_SHARE
    }

    /// An edge that only breaks even could still make the amount less.
    pub fn least_doubt(&self) -> f64 {
        if self.problem.returns_least { f64::MIN_POSITIVE } else { 0.0 }
    }

    /// `None` if the whole has to be solved. That includes every error, since the picks are numbered anew.
    pub fn solve_picked(
        &mut self,
        picked: &FixedBitSet,
        solver: &mut Solver<'_>,
    ) -> Result<Option<Result<CheapestFlow<C>, Stuck>>, Error> {
        if !self.are_few(picked) {
            return Ok(None);
        }
        self.problem.picks = Picks::of(self.view, picked);
        let found = (self.solve)(self.problem, solver);
        self.problem.picks = Picks::ALL;
        self.problem.restore_bounds();
        match found {
            Err(Error::Cancelled) => Err(Error::Cancelled),
            Ok(Ok(found)) if !found.is_within_bounds => Ok(None),
            found => Ok(found.ok()),
        }
    }

    /// Makes a flow on the picked edges one on all.
    #[inline(never)]
    pub fn spread(
        &mut self,
        mut found: CheapestFlow<C>,
        picked: &FixedBitSet,
    ) -> Result<CheapestFlow<C>, Error> {
        let (view, read) = (self.view, &mut self.problem.read);
        let mut loads = SparseLoads::with_room(view.edge_count);
        for (ends, edge) in view.edges() {
            let (_, capacity, _) = read(Edge::new(loads.ends.len()), ends, edge)?;
            view.check_ends(ends)?;
            loads.push(ends, capacity);
        }
        if loads.ends.len() != view.edge_count {
            return Err(Error::InconsistentGraph);
        }
        let Terms { least, backward, .. } = &mut *found.terms;
        let (few_least, few_backward) = (std::mem::take(least), std::mem::take(backward));
        least.resize(if few_least.is_empty() { 0 } else { view.edge_count }, C::zero());
        for (shown, (position, load)) in picked.ones().zip(found.loads.iter()).enumerate() {
            loads.set(position, load);
            if let Some(&bound) = few_least.get(shown) {
                least[position] = bound;
            }
            if few_backward.contains(shown) {
                backward.grow_and_insert(position);
            }
        }
        Ok(CheapestFlow { loads: Loads::Sparse(Box::new(loads)), ..found })
    }

    #[inline(never)]
    fn read_all(
        &mut self,
        monitor: &mut Monitor<'_>,
        mut note: impl FnMut(Edge, Ends, (C, C, K)) -> Result<(), Error>,
        mut visit: impl FnMut(Edge, Ends, f64, bool),
    ) -> Result<(), Error> {
        let (view, read) = (self.view, &mut self.problem.read);
        monitor.enter(Method::Sifting);
        monitor.stats.arc_scans += view.edge_count as u64;
        for (position, (ends, edge)) in (0..view.edge_count).map(Edge::new).zip(view.edges()) {
            let numbers @ (_, most, cost) = read(position, ends, edge)?;
            note(position, ends, numbers)?;
            view.check_ends(ends)?;
            visit(position, ends, nearest_float(cost), !most.is_zero());
            if !view.is_directed() {
                visit(position, ends.reversed(), nearest_float(cost), !most.is_zero());
            }
        }
        Ok(monitor.tick()?)
    }

    fn read_some(
        &mut self,
        positions: &FixedBitSet,
        mut visit: impl FnMut(Edge, Ends, (C, C, K)),
    ) -> Result<(), Error> {
        let mut edge_at = self.view.edges_at();
        for position in positions.ones().map(Edge::new) {
            let (ends, edge) = edge_at(position.index()).ok_or(Error::InconsistentGraph)?;
            self.view.check_ends(ends)?;
            visit(position, ends, (self.problem.read)(position, ends, edge)?);
        }
        Ok(())
    }

    /// What is left to send once the `bounded` edges carry as little as they may. `None` if that is too large.
    pub fn supply(&mut self, bounded: &FixedBitSet) -> Result<Option<NodeMap<i128>>, Error> {
        let mut supply = self.problem.supply.clone();
        self.read_some(bounded, |_, ends, (least, most, _)| {
            supply[ends.tail] -= Wide::of(nearest_zero(least, most));
            supply[ends.head] += Wide::of(nearest_zero(least, most));
        })?;
        Ok(supply.iter().map(|own| own.convert::<i64>().map(i128::from)).collect())
    }
}

impl<
    G: FlowGraph,
    C: Capacity,
    K: Real,
    F: FnMut(Edge, Ends, G::EdgeRef) -> Result<(C, C, K), Error>,
> Source for Dense<'_, '_, G, C, F>
{
    type Cost = K;

    fn edge_count(&self) -> usize {
        self.view.edge_count
    }

    fn pass(
        &mut self,
        monitor: &mut Monitor<'_>,
        visit: impl FnMut(Edge, Ends, f64, bool),
    ) -> Result<(), Error> {
        self.read_all(monitor, |_, _, _| Ok(()), visit)
    }

    fn ways(&mut self, positions: &FixedBitSet) -> Result<Vec<Way<K>>, Error> {
        let (directed, unlimited) = (self.view.is_directed(), self.problem.unlimited);
        let mut ways = Vec::with_capacity(self.problem.ways() * positions.count_ones(..));
        self.read_some(positions, |edge, ends, (least, most, cost)| {
            let start = nearest_zero(least, most);
            let room = if unlimited && most.is_max() { AMPLE } else { between(start, most) };
            let along = Way { edge: Some(edge), ends, room, cost, refunds: false };
            let room = if directed { between(least, start) } else { room };
            let against = Way { ends: ends.reversed(), room, refunds: directed, ..along };
            ways.extend([along, against].into_iter().filter(|way| way.room > 0));
        })?;
        Ok(ways)
    }

    fn outer_ways(&self) -> Vec<Way<K>> {
        let ways = self.problem.outer.iter().map(|outer| Way {
            edge: None,
            ends: outer.ends,
            room: outer.capacity.map_or(AMPLE, |most| between(C::zero(), most)),
            cost: same(0),
            refunds: false,
        });
        ways.filter(|way| way.room > 0).collect()
    }
}

#[inline]
fn nearest_zero<C: Capacity>(least: C, most: C) -> C {
    C::zero().min(most).max(least)
}

#[inline]
fn between<C: Capacity>(low: C, high: C) -> i64 {
    high.checked_sub(&low).and_then(Number::to_word).unwrap_or(AMPLE)
}
