use std::ops::RangeInclusive;

use petgraph::visit::{GraphProp, IntoEdges, IntoNodeIdentifiers, NodeIndexable};

use super::rounds::{Convex, ConvexEdge};
use crate::cost::engine::find_stuck;
use crate::cost::result::MinCost;
use crate::cost::supplies::balanced_supplies;
use crate::graph::{Edge, FlowGraph, NodeMap, View, check_size};
use crate::number::{Number, Wide, Word, more_than_all};
use crate::solve::{Load, Solver, Terms};
use crate::{Capacity, Error, Flow, Infeasible, Options};

/// Finds the cheapest flow where each further unit on an edge may cost more than the one before.
///
/// That is congestion, overtime, a tariff in tiers, or a squared error. All else is as in
/// [`min_cost_flow`](crate::min_cost_flow), and the answer is exact.
///
/// # Arguments
///
/// * `supply`, `bounds`: as for `min_cost_flow`.
/// * `cost`: the whole cost of an edge when it carries an amount. It must be *convex*: the rise from one
///   amount to the next never falls. A piecewise linear cost is the `max` of its lines. Multiply fractions
///   out instead of rounding them, which breaks convexity. An undirected edge is asked about the size of its
///   amount, and its cost may not fall.
/// * `options`: may have no limit, no start and no cost algorithm.
///
/// `cost` is asked only about amounts within the bounds, and within a few times the largest amount of the answer
/// or the total that must be sent, which counts the supplies and what the bounds force. So an edge without a
/// limit is not asked about `MAX`, but the cost's type needs some room above the answer.
///
/// An edge's [potentials](Flow::potential) rise by no less than its last unit costs, and by no more than
/// its next one would.
///
/// # Errors
///
/// Those of `min_cost_flow`, and [`Error::InvalidCost`] if the amounts that are tried show that a cost
/// is not convex. Where they do not, the flow is feasible, and no cycle of one unit makes it cheaper. A cost
/// with no lower bound gives [`Error::Overflow`]. So does an [unlimited](Options::max_is_unlimited) edge on
/// which a unit past `MAX` would pay, if it cost as much as the one before. An edge whose lower bound is `MAX`
/// carries just that.
///
/// # Complexity
///
/// It solves linear problems as `min_cost_flow` does, in which each edge has become a few. Usually one is enough
/// for tariffs of up to eight tiers, and a curve takes one more for each factor of four in its amounts. With `U` the
/// largest amount and `C` the largest cost, it takes at most **O(log² U log mC)** of them, and **O(n + m log U)** space.
/// Where gains drive the flow and supplies are small, there is also one for each doubling of the amounts.
///
/// # Examples
///
/// ```
/// use petflow::{Options, min_cost_flow_convex};
/// use petgraph::Graph;
///
/// // Two roads take 900 cars. On each, the delay is its weight times the square of its cars.
/// let roads = Graph::<(), i64>::from_edges([(0, 1, 1), (0, 1, 2)]);
/// let cars = [900, -900];
/// let flow = min_cost_flow_convex(&roads, |node| cars[node.index()], |_| 0..=i64::MAX, |road, cars| road.weight() * cars * cars, Options::new())??;
/// assert_eq!(flow.edges().map(|road| road.amount()).collect::<Vec<_>>(), [600, 300]);
/// assert_eq!(flow.cost(), 600 * 600 + 2 * 300 * 300);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[expect(clippy::type_complexity, reason = "an alias would hide the result from the reader")]
pub fn min_cost_flow_convex<G, S, C, K>(
    graph: G,
    supply: impl FnMut(G::NodeId) -> S,
    bounds: impl FnMut(G::EdgeRef) -> RangeInclusive<C>,
    cost: impl FnMut(G::EdgeRef, C) -> K,
    options: Options<'_, C>,
) -> Result<Result<MinCost<Flow<G::NodeId, G::EdgeId, C>, K>, Infeasible<G::NodeId>>, Error>
where
    G: IntoEdges + NodeIndexable + IntoNodeIdentifiers + GraphProp,
    S: Capacity,
    C: Capacity,
    K: Capacity,
{
    let view = View::new(graph)?;
    let (solver, _) = options.without_limit()?.without_start()?.into_solver()?;
    let supply = balanced_supplies(view, supply)?;
    if const { size_of::<S>() <= 8 && size_of::<C>() <= 8 && size_of::<K>() <= 8 } {
        solve::<i128, _, _, _>(view, &supply, bounds, cost, solver)
    } else {
        solve::<Wide, _, _, _>(view, &supply, bounds, cost, solver)
    }
}

/// `X` holds the user's numbers and their sums.
#[expect(clippy::type_complexity, reason = "it is the result of the public function")]
fn solve<X: Word, G: FlowGraph, C: Capacity, K: Capacity>(
    view: View<G>,
    supply: &[Wide],
    mut bounds: impl FnMut(G::EdgeRef) -> RangeInclusive<C>,
    mut cost: impl FnMut(G::EdgeRef, C) -> K,
    mut solver: Solver<'_>,
) -> Result<Result<MinCost<Flow<G::NodeId, G::EdgeId, C>, K>, Infeasible<G::NodeId>>, Error> {
    check_size(view.node_bound, 2 * view.edge_count)?;
    solver.monitor.tick()?;
    let (directed, unlimited) = (view.is_directed(), solver.stand_in.take().is_some());
    let listed = view.collect_edges(|ends, edge| (ends, edge, bounds(edge).into_inner()))?;
    let mut value = |edge: Edge, amount: X| {
        let mut ask =
            |amount| X::from_capacity(cost(listed[edge.index()].1, amount)).unwrap_or(X::ZERO);
        match if directed { amount } else { amount.max(-amount) }.to_capacity() {
            Some(amount) => ask(amount),
            // The unit past `MAX` cannot be asked about, but costs no less than the last.
            None => ask(C::max_value()) + ask(C::max_value()) - ask(C::max_value() - C::one()),
        }
    };
    let is_unlimited = |position: usize| unlimited && listed[position].2.1.is_max();
    let mut edges = Vec::with_capacity(listed.len());
    for (position, &(ends, _, (least, most))) in (0..).map(Edge::new).zip(&listed) {
        ends.check_costed(position, directed, (least, most, 0))?;
        let [least, most] = [least, most].map(|bound| X::from_capacity(bound).unwrap_or(X::ZERO));
        if !directed && most > X::ZERO && value(position, X::ONE) < value(position, X::ZERO) {
            return Err(Error::NegativeCost { edge: ends.locate(position) });
        }
        // One more unit is enough to show whether a limit of `MAX` would matter.
        let most =
            if is_unlimited(position.index()) && least < most { most + X::ONE } else { most };
        let edge =
            ConvexEdge { ends, least: if directed { least } else { -most }, most, amount: X::ZERO };
        edges.push(ConvexEdge { amount: edge.start(), ..edge });
    }

    let supply: NodeMap<X> =
        supply.iter().map(|supply| supply.convert().unwrap_or(X::ZERO)).collect();
    let mut convex = Convex::new(edges, supply.clone(), &mut value);
    let enough = more_than_all(convex.imbalance.iter().copied());
    let arcs = || {
        convex.edges.iter().enumerate().flat_map(|(position, edge)| {
            let ahead = if is_unlimited(position) { enough } else { edge.most - edge.amount };
            let behind = if directed { edge.amount - edge.least } else { ahead };
            [(edge.ends, ahead.min(enough)), (edge.ends.reversed(), behind.min(enough))]
        })
    };
    if let Some(stuck) = find_stuck(&convex.imbalance, 2 * listed.len(), arcs, &mut solver)? {
        return Ok(Err(stuck.name(view.node_table())));
    }
    let too_large =
        || Wide::past_max::<C>().narrow::<C>().err().unwrap_or(Error::InconsistentGraph);
    let total = convex.optimise(&mut solver)?.ok_or_else(too_large)?;

    let Convex { mut edges, price, .. } = convex;
    let max = X::from_capacity(C::max_value()).unwrap_or(X::ZERO);
    if edges.iter().any(|edge| edge.amount.max(-edge.amount) > max) {
        // Another flow that is as cheap may fit. The same prices prove every cheapest flow.
        for edge in &mut edges {
            (edge.least, edge.most) = (edge.least.max(-max), edge.most.min(max));
            if edge.least > edge.most {
                return Err(too_large());
            }
            edge.amount = edge.start();
        }
        let mut fitting = Convex::new(edges, supply, &mut value);
        if fitting.optimise(&mut solver)? != Some(total) {
            return Err(too_large());
        }
        edges = fitting.edges;
    }
    let mut terms = Box::new(Terms::new(unlimited));
    let prices: NodeMap<Wide> = price.iter().map(|&price| price.to_wide()).collect();
    terms.set_potentials(&prices, view.node_bound)?;
    terms.least = listed.iter().map(|&(_, _, (least, _))| least).collect();
    let mut loads = Vec::with_capacity(edges.len());
    for (position, ConvexEdge { ends, amount, .. }) in edges.into_iter().enumerate() {
        let mut load = Load { capacity: listed[position].2.1, ..Load::empty(ends) };
        load.set(amount)?;
        if directed && amount < X::ZERO {
            terms.backward.grow_and_insert(position);
        }
        loads.push(load);
    }
    let flow = Flow::of_loads(view, loads, Some(terms))?;
    Ok(Ok(MinCost::new(flow, total.narrow()?, solver.monitor.stats)))
}
