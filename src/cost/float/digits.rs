//! Finds the flow that is exactly the cheapest under float costs, by solves in 61-bit integers.
//!
//! A solve sees each cost in whole units, so it is wrong by less than one. A cycle has at most `n` arcs,
//! so an arc whose reduced cost is then above `n` units is *decided*: no cycle through it pays. If the
//! undecided arcs that were rounded lie on no cycle of undecided arcs, the flow is the cheapest, and most
//! often they do not. Otherwise the reduced costs become the costs, which changes no cycle's. The decided
//! ones are cut down, and that makes room for at least 30 more places of the others.
//!
//! É. Tardos, "A strongly polynomial minimum cost circulation algorithm", Combinatorica 5, 1985.

use crate::cost::attempts::Found;
use crate::cost::reading::{CheapestFlow, PricedGraph};
use crate::graph::{Edge, Ends, FlowGraph, NodeMap, Sets, View};
use crate::number::{FloatSum, Span, times_power_of_two};
use crate::solve::{Load, Solver};
use crate::{Capacity, CostAlgorithm, Error};

/// The engines' 64-bit word holds a cost of this many bits, with either sign.
const BITS: i32 = 61;

/// Each edge's cost, which is finite, or else infinity for an edge that is forbidden.
pub(super) fn read_costs<G: FlowGraph>(
    view: View<G>,
    mut cost: impl FnMut(G::EdgeRef) -> f64,
) -> Result<Vec<f64>, Error> {
    let least = if view.is_directed() { f64::MIN } else { 0.0 };
    let costs = view.collect_edges(|_, edge| cost(edge))?;
    let Some(position) = costs.iter().position(|&cost| cost.is_nan() || cost < least) else {
        return Ok(costs);
    };
    let ends = view.ends_of_edges().nth(position).ok_or(Error::InconsistentGraph)?;
    let edge = ends.locate(Edge::new(position));
    Err(match costs[position] {
        cost if cost.is_finite() => Error::NegativeCost { edge },
        cost if cost.is_nan() => Error::InvalidCost { edge, reason: "is NaN" },
        _ => Error::InvalidCost { edge, reason: "is minus infinity" },
    })
}

/// The sum of amount times cost, with amounts in a unit of 2 to this power. It is an error if that
/// or an amount is past the range of `f64`.
pub(super) fn total<C: Capacity>(
    found: &CheapestFlow<C>,
    costs: &[f64],
    unit: i32,
) -> Result<FloatSum, Error> {
    let mut total = FloatSum::default();
    for (position, (&Load { amount, .. }, &cost)) in found.loads.iter().zip(costs).enumerate() {
        if !amount.is_zero() {
            let cost = if found.terms.backward.contains(position) { -cost } else { cost };
            total.add_cost(amount.to_f64().unwrap_or(f64::NAN), unit, cost)?;
        }
    }
    total.in_range()
}

/// What a problem reads as an edge's cost. It tells at which bound the edge starts.
#[inline]
pub(super) fn sign(cost: f64) -> i64 {
    -i64::from(cost < 0.0)
}

/// `costs` has one for each edge. An edge that is forbidden must have no capacity.
pub(super) fn solve<G: FlowGraph, C: Capacity>(
    problem: &mut PricedGraph<
        '_,
        G,
        C,
        impl FnMut(Edge, Ends, G::EdgeRef) -> Result<(C, C, i64), Error>,
    >,
    costs: &[f64],
    algorithm: CostAlgorithm,
    solver: &mut Solver<'_>,
) -> Found<C> {
    let mut rest = Vec::with_capacity(problem.arc_count());
    match problem.ways() {
        1 => rest.extend_from_slice(costs),
        _ => rest.extend(costs.iter().flat_map(|&cost| [cost; 2])),
    }
    rest.extend(problem.outer.iter().map(|_| 0.0));
    rest.extend(problem.twins.iter().map(|twin| -costs[twin.edge.index()]));
    let mut digits = Digits::new(rest, &mut problem.arc_costs);
    let mut potentials = NodeMap::filled(problem.view.node_bound, 0.0);
    loop {
        let mut found = match problem.solve_as_shown(algorithm, solver) {
            // Rounding may be what made the cycle pay. One that pays with its costs rounded up does pay.
            Err(Error::UnboundedCost { .. }) if !digits.rounds_up => {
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
        for (potential, &price) in potentials.iter_mut().zip(price.iter()) {
            *potential += times_power_of_two(price as f64, digits.unit);
        }
        let mut shown = std::mem::take(&mut problem.arc_costs);
        let undecided = match digits.rest.is_empty() {
            true => Vec::new(),
            false => digits.undecided(&shown, problem.ends_of_arcs(), &price),
        };
        if !digits.has_rounded_cycle(&undecided, price.len()) {
            return Ok(Ok(CheapestFlow { float_potentials: potentials, ..found }));
        }
        digits.descend(&mut shown, problem.ends_of_arcs(), &price, &undecided);
        problem.arc_costs = shown;
    }
}

/// What the costs that a solve is shown leave out.
struct Digits {
    /// They count 2 to this power.
    unit: i32,
    /// What each arc costs beyond its whole units, which is less than one. Infinite if it is forbidden.
    /// Empty if no cost was rounded, so that one solve decides all.
    rest: Vec<f64>,
    /// Whether a positive rest is shown as one more unit.
    rounds_up: bool,
}

/// Takes the whole units out of a cost. Both parts are exact.
#[inline]
fn take_units(rest: &mut f64, unit: i32) -> f64 {
    let units = if rest.is_finite() { times_power_of_two(*rest, -unit) } else { 0.0 };
    // From 2^53 on, a float is whole. The casts spare a call for `trunc`.
    let units = if units.abs() < (1_u64 << 53) as f64 { units as i64 as f64 } else { units };
    *rest -= times_power_of_two(units, unit);
    units
}

#[inline]
fn reduced(cost: i64, ends: Ends, price: &[i128]) -> i128 {
    let at = |index: usize| price.get(index).copied().unwrap_or(0);
    i128::from(cost) + at(ends.tail.index()) - at(ends.head.index())
}

impl Digits {
    #[inline]
    fn new(mut rest: Vec<f64>, shown: &mut Vec<i64>) -> Self {
        let span = Span::of(rest.iter().copied());
        let unit = span.unit(span.top() - BITS);
        *shown = rest.iter_mut().map(|rest| take_units(rest, unit) as i64).collect();
        if !rest.iter().any(|rest| *rest != 0.0 && rest.is_finite()) {
            rest = Vec::new();
        }
        Self { unit, rest, rounds_up: false }
    }

    #[inline]
    fn round_up(&mut self, shown: &mut [i64]) {
        self.rounds_up = true;
        shown.iter_mut().zip(&self.rest).for_each(|(cost, &rest)| *cost += i64::from(rest > 0.0));
    }

    /// The rest and the ends of each undecided arc.
    fn undecided(
        &self,
        shown: &[i64],
        ends: impl Iterator<Item = Ends>,
        price: &[i128],
    ) -> Vec<(f64, Ends)> {
        let (mut undecided, mut arcs) = (Vec::new(), shown.iter().zip(&self.rest));
        ends.for_each(|ends| {
            let Some((&cost, &rest)) = arcs.next() else { return };
            if reduced(cost, ends, price).abs() <= price.len() as i128 && rest.is_finite() {
                undecided.push((rest, ends));
            }
        });
        undecided.retain(|(_, ends)| ends.tail.max(ends.head).index() < price.len());
        undecided
    }

    #[inline]
    fn has_rounded_cycle(&self, undecided: &[(f64, Ends)], node_count: usize) -> bool {
        let mut sets = Sets::default();
        sets.reset(node_count);
        undecided.iter().filter(|arc| arc.0 == 0.0).for_each(|arc| sets.join(arc.1));
        undecided.iter().filter(|arc| arc.0 != 0.0).any(|&(_, ends)| {
            let closes = sets.leader(ends.tail) == sets.leader(ends.head);
            sets.join(ends);
            closes
        })
    }

    /// Goes on to a finer unit, in which the reduced costs are the costs.
    fn descend(
        &mut self,
        shown: &mut [i64],
        ends: impl Iterator<Item = Ends>,
        price: &[i128],
        undecided: &[(f64, Ends)],
    ) {
        // No cycle gains 2 to the power `top` from what the last solve did not see.
        let span = Span::of(undecided.iter().map(|arc| arc.0));
        let unseen = if self.rounds_up { self.unit } else { span.top() };
        let top = unseen + price.len().ilog2() as i32 + 1;
        let unit = span.unit(top - BITS);
        let (shift, ceiling) = (self.unit - unit, 1_i128 << (top - unit));
        for ((cost, rest), ends) in shown.iter_mut().zip(&mut self.rest).zip(ends) {
            let whole = reduced(*cost, ends, price) - i128::from(self.rounds_up && *rest > 0.0);
            let finer = match whole.clamp(-1 << BITS, 1 << BITS) {
                _ if !rest.is_finite() => 0,
                whole if whole != 0 && shift > 64 => whole.signum() * ceiling,
                whole => (whole << shift.min(64)) + take_units(rest, unit) as i128,
            };
            *cost = finer.clamp(-ceiling, ceiling) as i64;
            if finer.abs() >= ceiling {
                *rest = 0.0;
            }
        }
        (self.unit, self.rounds_up) = (unit, false);
    }
}
