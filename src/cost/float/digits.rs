//! Finds the flow that is exactly the cheapest under float costs, by solves in 61-bit integers.
//!
//! A solve sees each cost in whole units, so it is wrong by less than one. A cycle has at most `n` arcs,
//! so an arc whose reduced cost is then above `n` units is *decided*: no cycle through it pays. If the
//! undecided arcs that were rounded lie on no cycle of undecided arcs, the flow is the cheapest, and most
//! often they do not. Otherwise the reduced costs become the costs, which changes no cycle's. The decided
//! ones are cut down, and that makes room for at least 30 more places of the others. The dearest are shut, so
//! that a later solve has little more than the ties to look at.
//!
//! É. Tardos, "A strongly polynomial minimum cost circulation algorithm", Combinatorica 5, 1985.

use crate::cost::attempts::Found;
use crate::cost::reading::{CheapestFlow, PricedGraph, SHUT};
use crate::graph::{Edge, Ends, FlowGraph, NodeMap, Sets, View};
use crate::number::{FloatSum, Span, rounding_of_differences, times_power_of_two};
use crate::solve::Solver;
use crate::{Capacity, CostAlgorithm, Error};

/// The engines' 64-bit word holds a cost of this many bits, with either sign.
const BITS: i32 = 61;

/// Passes a cost that is finite, or else infinity for an edge that is forbidden.
#[inline]
pub(super) fn checked(cost: f64, (position, ends): (Edge, Ends)) -> Result<f64, Error> {
    if cost > f64::NEG_INFINITY {
        return Ok(cost);
    }
    let reason = if cost.is_nan() { "is NaN" } else { "is minus infinity" };
    Err(Error::InvalidCost { edge: ends.locate(position), reason })
}

/// The sum of amount times cost, with amounts in a unit of 2 to this power. It is an error if that
/// or an amount is past the range of `f64`.
pub(super) fn total<G: FlowGraph, C: Capacity>(
    view: View<G>,
    found: &CheapestFlow<C>,
    mut cost: impl FnMut(Edge, Ends, G::EdgeRef) -> Result<f64, Error>,
    unit: i32,
) -> Result<FloatSum, Error> {
    let (mut total, mut edge_at) = (FloatSum::default(), view.edges_at());
    for position in found.loads.busy() {
        let (_, amount) = found.loads.carried(position);
        if !amount.is_zero() {
            let (ends, edge) = edge_at(position).ok_or(Error::InconsistentGraph)?;
            let cost = cost(Edge::new(position), ends, edge)?;
            let cost = if found.terms.backward.contains(position) { -cost } else { cost };
            total.add_cost(amount.to_f64().unwrap_or(f64::NAN), unit, cost)?;
        }
    }
    total.in_range()
}

/// The problem must read costs that are [`checked`], and no capacity for an edge that is forbidden.
pub(super) fn solve<G: FlowGraph, C: Capacity>(
    problem: &mut PricedGraph<
        '_,
        G,
        C,
        impl FnMut(Edge, Ends, G::EdgeRef) -> Result<(C, C, f64), Error>,
    >,
    algorithm: CostAlgorithm,
    solver: &mut Solver<'_>,
) -> Found<C> {
    let costs = &problem.costs()?;
    let (ways, twins) =
        (problem.ways(), problem.twins.iter().map(|twin| -costs[twin.edge.index()]));
    let further: Vec<f64> = problem.outer.iter().map(|_| 0.0).chain(twins).collect();
    let cost_of = |arc: usize| match costs.get(arc / ways) {
        Some(&cost) => cost,
        None => further.get(arc - ways * costs.len()).copied().unwrap_or(0.0),
    };
    let (unit, is_exact) = first_unit(costs);
    let units = |&cost: &f64| split(cost, unit).0 as i64;
    problem.arc_costs = Vec::with_capacity(problem.arc_count());
    match ways {
        1 => problem.arc_costs.extend(costs.iter().map(units)),
        _ => problem.arc_costs.extend(costs.iter().flat_map(|cost| [units(cost); 2])),
    }
    problem.arc_costs.extend(further.iter().map(units));

    let mut digits = Digits { unit, in_play: None, rounds_up: false };
    let mut float_potentials = NodeMap::filled(problem.view.node_bound, 0.0);
    let mut float_doubt = 0.0;
    loop {
        let mut found = match problem.solve_as_shown(algorithm, solver) {
            // Rounding may be what made the cycle pay. One that pays with its costs rounded up does pay.
            Err(Error::UnboundedCost { .. }) if !is_exact && !digits.rounds_up => {
                digits.keep(problem.ends_of_arcs(), cost_of, |_, _| true);
                digits.round_up(&mut problem.arc_costs);
                continue;
            }
            found => match found? {
                Ok(found) => found,
                Err(stuck) => return Ok(Err(stuck)),
            },
        };
        let own = found.terms.potentials.take().ok_or(Error::InconsistentGraph)?;
        let price: NodeMap<i128> = own.nodes.iter().chain(&own.outer).copied().collect();
        for (potential, &price) in float_potentials.iter_mut().zip(price.iter()) {
            *potential += times_power_of_two(price as f64, digits.unit);
        }
        // Under the first prices, no arc is off by over two units, with that of `returns_least`. So no cycle pays
        // through an edge that is dearer by two for each node. Later prices move that by no more than their highest.
        // Both terms are doubled, and the sums of up to 70 solves' prices are each rounded once.
        let highest = price.iter().copied().max().unwrap_or(0) as f64;
        let doubt = match (is_exact, digits.unit == unit) {
            (true, _) => rounding_of_differences(&price),
            (false, true) => 4.0 * price.len() as f64 + 256.0 * f64::EPSILON * highest,
            (false, false) => 2.0 * highest,
        };
        float_doubt += times_power_of_two(doubt, digits.unit);
        // No price will move by more than a few hundred times the ceiling for each node.
        let (shown, out_of_play) = (&problem.arc_costs, (price.len() as i128).pow(2) << 10);
        let reduced = |arc: usize, ends: Ends| {
            let [tail, head] = [ends.tail, ends.head].map(|end| price.get(end.index()));
            Some(i128::from(*shown.get(arc)?) + tail? - head?)
        };
        if !is_exact {
            let is_in_play = |arc, ends| reduced(arc, ends).is_some_and(|cost| cost <= out_of_play);
            digits.keep(problem.ends_of_arcs(), cost_of, is_in_play);
        }
        let reduced = |arc: &InPlay| reduced(arc.position.index(), arc.ends).unwrap_or(0);
        match digits.descend(reduced, price.len(), shown.len()) {
            Some(finer) => problem.arc_costs = finer,
            None => return Ok(Ok(CheapestFlow { float_potentials, float_doubt, ..found })),
        }
    }
}

/// The coarsest unit that makes all costs whole, unless they then pass 61 bits, and whether it does.
#[inline]
fn first_unit(costs: &[f64]) -> (i32, bool) {
    let size = |cost: &f64| if cost.is_finite() { cost.abs() } else { 0.0 };
    let largest =
        costs.iter().map(size).fold(0.0, |most, size| if size > most { size } else { most });
    let finest = Span::of([largest]).top() - BITS;
    let mut places = Span::of([]);
    for some in costs.chunks(256) {
        places = some.iter().copied().fold(places, Span::with);
        if !places.are_multiples_of(finest) {
            return (finest, false);
        }
    }
    (places.unit(finest), true)
}

/// The whole units in a cost, and the rest. Both parts are exact.
#[inline]
fn split(cost: f64, unit: i32) -> (f64, f64) {
    let units = if cost.is_finite() { times_power_of_two(cost, -unit) } else { 0.0 };
    // From 2^53 on, a float is whole. The casts spare a call for `trunc`.
    let units = if units.abs() < (1_u64 << 53) as f64 { units as i64 as f64 } else { units };
    (units, cost - times_power_of_two(units, unit))
}

/// An arc that a finer solve may yet use.
struct InPlay {
    position: Edge,
    ends: Ends,
    /// What it costs beyond its whole units, which is less than one.
    rest: f64,
}

/// What the costs that a solve is shown leave out.
struct Digits {
    /// They count 2 to this power.
    unit: i32,
    /// `None` until it is needed. Most arcs never are.
    in_play: Option<Vec<InPlay>>,
    /// Whether a positive rest is shown as one more unit.
    rounds_up: bool,
}

impl Digits {
    /// Narrows the arcs in play, which at first are all that are not forbidden.
    fn keep(
        &mut self,
        all: impl Iterator<Item = Ends>,
        cost_of: impl Fn(usize) -> f64,
        stays: impl Fn(usize, Ends) -> bool,
    ) {
        if let Some(arcs) = &mut self.in_play {
            return arcs.retain(|arc| stays(arc.position.index(), arc.ends));
        }
        let arcs = self.in_play.insert(Vec::new());
        all.enumerate().filter(|&(arc, ends)| stays(arc, ends)).for_each(|(arc, ends)| {
            let (position, (_, rest)) = (Edge::new(arc), split(cost_of(arc), self.unit));
            arcs.extend(rest.is_finite().then_some(InPlay { position, ends, rest }));
        });
    }

    #[inline]
    fn round_up(&mut self, shown: &mut [i64]) {
        self.rounds_up = true;
        for arc in self.in_play.iter().flatten() {
            if let Some(cost) = shown.get_mut(arc.position.index()) {
                *cost += i64::from(arc.rest > 0.0);
            }
        }
    }

    /// Goes on to a finer unit, in which the reduced costs are the costs, and returns those. `None` if the
    /// last flow is the cheapest.
    fn descend(
        &mut self,
        reduced: impl Fn(&InPlay) -> i128,
        node_count: usize,
        arc_count: usize,
    ) -> Option<Vec<i64>> {
        let arcs = self.in_play.as_mut()?;
        let undecided = arcs.iter().filter(|arc| reduced(arc).abs() <= node_count as i128);
        if !has_rounded_cycle(undecided.clone(), node_count) {
            return None;
        }
        // No cycle gains 2 to the power `top` from what the last solve did not see.
        let span = Span::of(undecided.map(|arc| arc.rest));
        let unseen = if self.rounds_up { self.unit } else { span.top() };
        let top = unseen + node_count.ilog2() as i32 + 1;
        let unit = span.unit(top - BITS);
        let (shift, ceiling) = (self.unit - unit, 1_i128 << (top - unit));
        let mut shown = vec![SHUT; arc_count];
        for arc in arcs {
            let whole = reduced(arc) - i128::from(self.rounds_up && arc.rest > 0.0);
            let (units, rest) = split(arc.rest, unit);
            let finer = match whole.clamp(-1 << BITS, 1 << BITS) {
                whole if whole != 0 && shift > 64 => whole.signum() * ceiling,
                whole => (whole << shift.min(64)).saturating_add(units as i128),
            };
            shown[arc.position.index()] = finer.clamp(-ceiling, ceiling) as i64;
            arc.rest = if finer.abs() >= ceiling { 0.0 } else { rest };
        }
        (self.unit, self.rounds_up) = (unit, false);
        Some(shown)
    }
}

/// Whether an arc that was rounded lies on a cycle of these, whichever way they point.
fn has_rounded_cycle<'a>(
    arcs: impl Iterator<Item = &'a InPlay> + Clone,
    node_count: usize,
) -> bool {
    let mut sets = Sets::default();
    sets.reset(node_count);
    arcs.clone().filter(|arc| arc.rest == 0.0).for_each(|arc| sets.join(arc.ends));
    arcs.filter(|arc| arc.rest != 0.0).any(|&InPlay { ends, .. }| {
        let closes = sets.leader(ends.tail) == sets.leader(ends.head);
        sets.join(ends);
        closes
    })
}
