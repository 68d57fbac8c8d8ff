use std::ops::RangeInclusive;

use petgraph::visit::{GraphProp, IntoEdges, IntoNodeIdentifiers, NodeIndexable};

use super::amounts::{Amounts, Bounds, open_bounds};
use super::{digits, supplied};
use crate::api::CostOptions;
use crate::cost::attempts::Found;
use crate::cost::reading::{CheapestFlow, PricedGraph};
use crate::cost::result::MinCost;
use crate::cost::supplies::balanced_supplies;
use crate::cost::terminals::{Posed, into_max_flow, pose};
use crate::graph::{Edge, Ends, FlowGraph, NodeMap, View};
use crate::number::{FloatSum, Units, nearest_float, same};
use crate::solve::{Solver, Terms};
use crate::{Capacity, CostAlgorithm, Error, Flow, Infeasible, MaxFlow, Options, Real, Terminals};

/// Finds the cheapest flow that meets every supply, demand and bound, where any of those numbers and the
/// costs may be floats.
///
/// This is [`min_cost_flow`](crate::min_cost_flow) with no scale to manage. If supplies and bounds are
/// integers, so are the amounts, in the type of the bounds. Float supplies give `f64` amounts.
///
/// # Arguments
///
/// * `supply`: how much more must leave each node than enters it. Floats need only sum to zero within
///   rounding: one `EPSILON` of their total size for each, and at most the square root of `EPSILON`. A
///   shortfall of that size is also forgiven where bounds or missing edges cause it, and so is one of
///   a float bound's own rounding. Integers must sum to zero exactly.
/// * `bounds`: the least and the most that each edge may carry. An infinite one is no bound.
/// * `cost`: the cost of one unit on each edge, which is read as an `f64`. Infinity forbids the edge.
/// * `options`: may have no limit and no start.
///
/// The edge closures are called as often as by `min_cost_flow`, so store a cost that is slow to work out.
///
/// # Accuracy
///
/// Costs are not rounded: however far apart their sizes are, the flow is the cheapest for exactly the
/// floats that you gave. Float supplies and bounds are rounded, to about 2^-60 of all that has to move.
/// A huge bound that flow does not reach is no part of that. [`MinCost::max_error`] tells what this, and
/// the summing of the total, can amount to.
///
/// # Errors
///
/// The inner `Err` is the proof that no flow exists. The outer one is as for `min_cost_flow`, or:
///
/// * [`Error::InvalidCost`] for NaN, minus infinity, or infinity on an edge that has to carry something.
/// * [`Error::InvalidBounds`] for NaN, or [`Error::InvalidSupply`] for a supply that is not finite.
/// * [`Error::UnequalFloatSupplies`] if the supplies are floats, in place of [`Error::UnequalSupplies`].
/// * [`Error::Overflow`] if an amount or the total is past the range of `f64`.
///
/// # Complexity
///
/// That of one `min_cost_flow` on 64-bit numbers. Where the leading 61 bits of the costs leave a tie, or
/// a huge cost hides the others, there is another for at least every 30 bits that are needed.
///
/// # Examples
///
/// ```
/// use petflow::{Options, min_cost_flow_float};
/// use petgraph::Graph;
///
/// // These tons do not quite sum to zero as floats. Each edge has its cost for one.
/// let tons = [0.1, 0.2, -0.3];
/// let graph = Graph::<(), f64>::from_edges([(0, 2, 1.5), (1, 2, 2.0), (1, 0, f64::INFINITY)]);
/// let flow = min_cost_flow_float(&graph, |node| tons[node.index()], |_| 0.0..=f64::INFINITY, |edge| *edge.weight(), Options::new())??;
/// assert!((flow.cost() - 0.55).abs() <= flow.max_error() && flow.max_error() < 1e-14);
/// assert_eq!(flow.edge(0.into()).unwrap().amount(), 0.1);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[expect(clippy::type_complexity, reason = "an alias would hide the result from the reader")]
pub fn min_cost_flow_float<G, S, C, K>(
    graph: G,
    supply: impl FnMut(G::NodeId) -> S,
    bounds: impl FnMut(G::EdgeRef) -> RangeInclusive<C>,
    mut cost: impl FnMut(G::EdgeRef) -> K,
    options: Options<'_, S::Amount<C>>,
) -> Result<
    Result<MinCost<Flow<G::NodeId, G::EdgeId, S::Amount<C>>, f64>, Infeasible<G::NodeId>>,
    Error,
>
where
    G: IntoEdges + NodeIndexable + IntoNodeIdentifiers + GraphProp,
    S: Real,
    C: Real,
    K: Real,
{
    let view = View::new(graph)?;
    let options = options.without_limit()?.without_start()?.in_units().into_cost_solver()?;
    let cost = |edge| nearest_float(cost(edge));
    // A constant condition, so that a program has only the branch for its types.
    if const { S::ROUNDING == 0.0 && C::ROUNDING == 0.0 } {
        with_whole_amounts(view, supply, bounds, cost, options)
    } else {
        with_float_amounts(view, supply, bounds, cost, options)
    }
}

type Supplied<N, E, A> = Result<Result<MinCost<Flow<N, E, A>, f64>, Infeasible<N>>, Error>;

/// All of `S`, `C` and `A` are integers, and the last two the same.
fn with_whole_amounts<G: FlowGraph, S: Real, C: Real, A: Real>(
    view: View<G>,
    mut supply: impl FnMut(G::NodeId) -> S,
    mut bounds: impl FnMut(G::EdgeRef) -> RangeInclusive<C>,
    mut cost: impl FnMut(G::EdgeRef) -> f64,
    CostOptions { algorithm, mut solver, .. }: CostOptions<'_, Units<A>>,
) -> Supplied<G::NodeId, G::EdgeId, A> {
    let supplies = balanced_supplies(view, |id| same::<_, Units<S>>(supply(id)))?;
    let read = |position: Edge, ends, edge| {
        let (least, most) = bounds(edge).into_inner();
        let cost = digits::checked(cost(edge), (position, ends))?;
        let bounds = [least, most].map(same::<C, Units<A>>);
        open_bounds(bounds, same(0), cost, (position, ends))
            .map(|[least, most]| (least, most, cost))
    };
    let problem = PricedGraph::new(view, read, supplies, solver.stand_in.is_some());
    Ok(match solve(problem, algorithm, &mut solver)? {
        Ok(mut found) => {
            let potentials = std::mem::take(&mut found.float_potentials);
            let total = digits::total(view, &found, |_, _, edge| Ok(cost(edge)), 0)?;
            let flow = into_flow(view, found, |_, amount, _| same(amount), same)?;
            Ok(MinCost::of_floats(flow, total, 0.0, potentials, solver.monitor.stats))
        }
        Err(stuck) => Err(stuck.name(view.node_table())),
    })
}

fn with_float_amounts<G: FlowGraph, S: Real, C: Real, A: Real>(
    view: View<G>,
    mut supply: impl FnMut(G::NodeId) -> S,
    mut bounds: impl FnMut(G::EdgeRef) -> RangeInclusive<C>,
    mut cost: impl FnMut(G::EdgeRef) -> f64,
    CostOptions { algorithm, mut solver, .. }: CostOptions<'_, Units<A>>,
) -> Supplied<G::NodeId, G::EdgeId, A> {
    if const { S::ROUNDING == 0.0 } {
        balanced_supplies(view, |id| same::<_, Units<S>>(supply(id)))?;
    }
    let mut supplies = NodeMap::filled(view.node_bound, 0.0);
    view.nodes().for_each(|(node, id)| supplies[node] = nearest_float(supply(id)));
    let unlimited = solver.stand_in.is_some();
    let mut read = |position: Edge, ends: Ends, edge| {
        let cost = digits::checked(cost(edge), (position, ends))?;
        let (least, most) = bounds(edge).into_inner();
        let is_max = unlimited && most == C::max_value();
        let bounds =
            [nearest_float(least), if is_max { f64::INFINITY } else { nearest_float(most) }];
        // Whatever is forced must be finite.
        let is_finite = bounds[0] < f64::INFINITY && bounds[1] > f64::NEG_INFINITY;
        if !is_finite || (!view.is_directed() && bounds[0] != 0.0) {
            return Err(Error::InvalidBounds { edge: ends.locate(position) });
        }
        Ok((open_bounds(bounds, 0.0, cost, (position, ends))?, cost))
    };
    // Some potentials that prove the flow differ by no more than the costs of the edges on which it could
    // earn something, and those bound what moving a supply or a bound is worth.
    let always_earns =
        |[least, _]: [f64; 2], cost: f64| cost.is_finite() && (least != 0.0 || cost < 0.0);
    let (mut seen, mut earning) = (Bounds::new(), FloatSum::default());
    for (position, (ends, edge)) in (0..view.edge_count).map(Edge::new).zip(view.edges()) {
        let (bounds, cost) = read(position, ends, edge)?;
        seen.add(bounds, cost);
        if always_earns(bounds, cost) {
            earning = earning.plus([cost]);
        }
    }
    let mut amounts = Amounts::new(supplies, seen, [S::ROUNDING, C::ROUNDING])?;
    let (mut found, displacement) =
        match supplied::solve(view, &mut amounts, &mut read, algorithm, &mut solver)? {
            Ok(solved) => solved,
            Err(stuck) => return Ok(Err(stuck.name(view.node_table()).with_unit(amounts.unit))),
        };
    let cost_of_used = |position, ends, edge| {
        let (bounds, cost) = read(position, ends, edge)?;
        earning = earning.plus((!always_earns(bounds, cost)).then_some(cost));
        Ok(cost)
    };
    let total = digits::total(view, &found, cost_of_used, amounts.unit)?;
    let error = earning.size_times(2.0 * displacement);
    let potentials = std::mem::take(&mut found.float_potentials);
    if amounts.has_forced_edges() {
        // Even an edge that has no whole unit may have to carry something.
        found.loads = found.loads.iter().collect::<Vec<_>>().into();
    }
    let to_float = |units: i64| amounts.to_float(units as f64);
    let mut edges = view.edges_at();
    let within_bounds = |position: usize, units: i64, is_backward: bool| {
        let numbers = edges(position).map(|(ends, edge)| read(Edge::new(position), ends, edge));
        let [least, most] = numbers.and_then(Result::ok).map_or([0.0; 2], |(bounds, _)| bounds);
        let [least, most] = if is_backward { [-most, -least] } else { [least, most] };
        same(to_float(units).clamp(least, most).abs())
    };
    let flow = into_flow(view, found, within_bounds, |units| same(to_float(units)))?;
    Ok(Ok(MinCost::of_floats(flow, total, error, potentials, solver.monitor.stats)))
}

/// For a problem whose amounts are integers.
fn solve<G: FlowGraph, C: Capacity>(
    mut problem: PricedGraph<
        '_,
        G,
        C,
        impl FnMut(Edge, Ends, G::EdgeRef) -> Result<(C, C, f64), Error>,
    >,
    algorithm: CostAlgorithm,
    solver: &mut Solver<'_>,
) -> Found<C> {
    problem.solve_sifted(algorithm, solver, |problem, solver| {
        problem.solve_by(|problem| digits::solve(problem, algorithm, solver))
    })
}

/// `amount` is told each edge's position, its units, and whether they run backward.
fn into_flow<G: FlowGraph, U: Capacity, A: Real>(
    view: View<G>,
    CheapestFlow { loads, terms, .. }: CheapestFlow<U>,
    mut amount: impl FnMut(usize, U, bool) -> A,
    bound: impl Fn(U) -> A,
) -> Result<Flow<G::NodeId, G::EdgeId, A>, Error> {
    let Terms { unlimited, least, backward, .. } = *terms;
    let loads =
        loads.map(|position, units| amount(position, units, backward.contains(position)), &bound);
    let least = least.into_iter().map(&bound).collect();
    Flow::of_loads(view, loads, Some(Box::new(Terms { least, backward, ..Terms::new(unlimited) })))
}

/// Finds the cheapest of all maximum flows where the costs are floats, as in most assignment problems.
///
/// This is [`min_cost_max_flow`](crate::min_cost_max_flow) with the costs of [`min_cost_flow_float`]: none
/// is rounded, and infinity forbids an edge. Capacities and amounts are integers.
///
/// A forbidden edge counts as one of no capacity, so a cut that it crosses lists it among its edges.
///
/// # Arguments
///
/// * `terminals`, `capacity`: as for [`max_flow_with`](crate::max_flow_with).
/// * `cost`: the cost of one unit on each edge, which is read as an `f64`.
/// * `options`: may have a [limit](Options::limit) and [any amount](Options::any_amount), but no start.
///
/// # Errors
///
/// Those of `min_cost_max_flow`, and [`Error::InvalidCost`] for NaN or minus infinity.
///
/// # Complexity
///
/// That of one [`min_cut`](crate::min_cut) and one [`min_cost_flow_float`].
///
/// # Examples
///
/// ```
/// use petflow::{Options, Terminals, min_cost_max_flow_float};
/// use petgraph::graphmap::DiGraphMap;
///
/// // Van b cannot take job Y.
/// let hours = DiGraphMap::<_, f64>::from_edges([('a', 'X', 0.5), ('a', 'Y', 2.25), ('b', 'X', 1.5), ('b', 'Y', f64::INFINITY)]);
/// let one_each = Terminals::per_node(|name: char| if name.is_lowercase() { (1, 0) } else { (0, 1) });
/// let plan = min_cost_max_flow_float(&hours, &one_each, |_| 1, |(_, _, hours)| *hours, Options::new())?;
/// assert_eq!((plan.value(), plan.cost()), (2, 2.25 + 1.5));
/// # Ok::<(), petflow::Error>(())
/// ```
#[expect(clippy::type_complexity, reason = "an alias would hide the result from the reader")]
pub fn min_cost_max_flow_float<G, C, K>(
    graph: G,
    terminals: &Terminals<'_, G::NodeId, C>,
    mut capacity: impl FnMut(G::EdgeRef) -> C,
    mut cost: impl FnMut(G::EdgeRef) -> K,
    options: Options<'_, C>,
) -> Result<MinCost<MaxFlow<G::NodeId, G::EdgeId, C>, f64>, Error>
where
    G: IntoEdges + NodeIndexable + IntoNodeIdentifiers + GraphProp,
    C: Capacity,
    K: Real,
{
    let view = View::new(graph)?;
    let mut options = options.without_start()?.into_cost_solver()?;
    let mut cost = |edge| nearest_float(cost(edge));
    let mut open = |edge| match capacity(edge) {
        capacity if cost(edge).is_finite() => capacity,
        capacity => capacity.min(C::zero()),
    };
    let Posed { supply, outer, cut, outcome, .. } = pose(view, terminals, &mut open, &mut options)?;
    let CostOptions { algorithm, mut solver, .. } = options;
    let read = |position: Edge, ends: Ends, edge| {
        let cost = digits::checked(cost(edge), (position, ends))?;
        let capacity = ends.checked(position, capacity(edge))?;
        Ok((C::zero(), if cost.is_finite() { capacity } else { C::zero() }, cost))
    };
    let mut problem = PricedGraph::new(view, read, supply, solver.stand_in.is_some());
    (problem.outer, problem.cut, problem.returns_least) = (outer, cut, outcome.is_none());
    let found = solve(problem, algorithm, &mut solver)?;
    let mut found = found.map_err(|_| Error::InconsistentGraph)?;
    let potentials = std::mem::take(&mut found.float_potentials);
    let total = digits::total(view, &found, |_, _, edge| Ok(cost(edge)), 0)?;
    let stats = solver.monitor.stats;
    let flow = into_max_flow(view, terminals, outcome, found, stats)?;
    Ok(MinCost::of_floats(flow, total, 0.0, potentials, stats))
}
