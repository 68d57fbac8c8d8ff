use std::ops::RangeInclusive;

use petgraph::visit::{GraphProp, IntoEdges, IntoNodeIdentifiers, NodeIndexable};

use super::engine::{Convex, ConvexEdge, find_stuck};
use super::result::MinCost;
use super::supplies::balanced_supplies;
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
/// `cost` is asked only about amounts within the bounds, and within a few times the total supply or the
/// largest amount of the answer. So a square on an edge without a limit does not overflow.
///
/// An edge's [potentials](Flow::potential) rise by no less than its last unit costs, and by no more than
/// its next one would.
///
/// # Errors
///
/// Those of `min_cost_flow`, and [`Error::InvalidCost`] if the amounts that are tried show that a cost
/// is not convex. Where they do not, the flow is feasible, and no cycle of one unit makes it cheaper. A cost
/// with no lower bound gives [`Error::Overflow`].
///
/// # Complexity
///
/// **O(m² log n log U)** time, where `U` is the total supply, and **O(n + m)** space. If cycles of negative
/// cost carry more, `U` is what they carry, and the worst case has another factor of `log U`. It sends one path at a
/// time, so for linear costs `min_cost_flow` is much faster.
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
        let amount = if directed { amount } else { amount.max(-amount) };
        let cost = cost(listed[edge.index()].1, amount.to_capacity().unwrap_or(C::zero()));
        X::from_capacity(cost).unwrap_or(X::ZERO)
    };
    let mut edges = Vec::with_capacity(listed.len());
    for (position, &(ends, _, (least, most))) in (0..).map(Edge::new).zip(&listed) {
        ends.check_costed(position, directed, (least, most, 0))?;
        let [least, most] = [least, most].map(|bound| X::from_capacity(bound).unwrap_or(X::ZERO));
        if !directed && most > X::ZERO && value(position, X::ONE) < value(position, X::ZERO) {
            return Err(Error::NegativeCost { edge: ends.locate(position) });
        }
        let edge =
            ConvexEdge { ends, least: if directed { least } else { -most }, most, amount: X::ZERO };
        edges.push(ConvexEdge { amount: edge.start(), ..edge });
    }
    let is_unlimited = |position: usize| unlimited && listed[position].2.1.is_max();

    let supply = supply.iter().map(|supply| supply.convert().unwrap_or(X::ZERO)).collect();
    let marginal = &mut |edge, amount| value(edge, amount + X::ONE) - value(edge, amount);
    let mut convex = Convex::new(edges, supply, marginal);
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
    convex.optimise(&mut solver.monitor)?;

    let Convex { edges, imbalance, price, .. } = convex;
    let mut terms = Box::new(Terms::new(unlimited));
    let lowest = price.iter().copied().min().unwrap_or(X::ZERO);
    let prices: NodeMap<Wide> = price.iter().map(|&price| (price - lowest).to_wide()).collect();
    terms.set_potentials(&prices, view.node_bound)?;
    terms.least = listed.iter().map(|&(_, _, (least, _))| least).collect();
    let (mut loads, mut total) = (Vec::with_capacity(edges.len()), Wide::ZERO);
    let mut needs_more = imbalance.iter().any(|&imbalance| imbalance != X::ZERO);
    for (position, ConvexEdge { ends, most, amount, .. }) in edges.into_iter().enumerate() {
        let (edge, size) = (Edge::new(position), amount.max(-amount));
        if is_unlimited(position) && size == most {
            // The next unit cannot be asked about, but costs no less than the last.
            let rise = price[ends.head] - price[ends.tail];
            let last = value(edge, most) - value(edge, most - X::ONE);
            needs_more |=
                (amount == most && last < rise) || (amount != most && !directed && last < -rise);
        }
        let mut load = Load { capacity: most.narrow()?, ..Load::empty(ends) };
        load.set(amount)?;
        if directed && amount < X::ZERO {
            terms.backward.grow_and_insert(position);
        }
        loads.push(load);
        total += value(edge, amount).to_wide();
    }
    if needs_more {
        Wide::past_max::<C>().narrow::<C>()?;
    }
    let flow = Flow::of_loads(view, loads, Some(terms))?;
    Ok(Ok(MinCost::new(flow, total.narrow()?, solver.monitor.stats)))
}
