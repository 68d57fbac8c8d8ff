use std::ops::RangeInclusive;

use petgraph::visit::{GraphProp, IntoEdges, IntoNodeIdentifiers, NodeIndexable};

use super::reading::{CheapestFlow, PricedGraph};
use super::result::MinCost;
use super::supplies::balanced_supplies;
use super::terminals::{Posed, align, into_max_flow, pose};
use crate::api::CostOptions;
use crate::graph::{Ends, View};
use crate::{Capacity, Error, Flow, Infeasible, MaxFlow, Options, Terminals};

/// Finds the cheapest flow that meets every supply, demand and bound, or proves that there is none.
///
/// Loops, parallel edges, negative costs and cycles of negative cost are all allowed. An undirected
/// edge carries flow one way or the other, and charges its cost either way. That cost may not be
/// negative, since flow could earn it by going to and fro: use two directed edges to mean that.
///
/// # Arguments
///
/// * `supply`: how much more must leave each node than enters it. A demand is negative, and all must
///   sum to zero. `|_| 0` asks for the cheapest circulation.
/// * `bounds`: the least and the most that each edge may carry. Below zero, a directed edge carries
///   flow [backwards](crate::EdgeFlow::is_reversed) and refunds its cost. An undirected edge's least
///   must be zero.
/// * `cost`: the cost of one unit on each edge, in any integer type. The total has the same type. For floats
///   see [`min_cost_flow_float`](crate::min_cost_flow_float), and for a cost that rises with the amount
///   [`min_cost_flow_convex`](crate::min_cost_flow_convex).
/// * `options`: may have no limit. [`Options::warm_start`] goes on from an earlier answer, and
///   [`Options::cost_algorithm`] chooses the method.
///
/// The edge closures are called several times for each edge, and on a dense graph often a dozen. So store a
/// cost that is slow to work out, such as a distance in many dimensions.
///
/// # Errors
///
/// The inner `Err` is an answer: the proof that no flow exists. The outer one is:
///
/// * [`Error::UnequalSupplies`], [`Error::InvalidBounds`] or [`Error::NegativeCost`].
/// * [`Error::UnboundedCost`] with a cycle of [unlimited](Options::max_is_unlimited) edges whose costs
///   sum to less than zero.
/// * [`Error::Overflow`] if the total does not fit in `K`, an amount in `C`, or a potential in `i128`.
/// * One from the options or the size limits, in which an undirected edge counts twice.
///
/// # Complexity
///
/// That of the [`CostAlgorithm`](crate::CostAlgorithm). With 32-bit capacities and costs, a fresh solve
/// takes at most 96 bytes a directed edge and 280 a node, and about half of that unless the amounts to
/// move sum to 2^31. Where many nodes have only two neighbours, merging them can double that. An undirected edge
/// counts twice.
///
/// Time is near linear on a tree, a ring, a ladder, or a line whose nodes each have an edge to one more. Elsewhere it
/// grows faster than size: with supplies all over a mesh, a block or a well-connected graph, ten times the nodes often
/// take thirty to forty times as long. It can be quadratic on other thin networks where flow has a choice of long
/// ways, as round a closed ladder, or along a line with edges to two more nodes.
///
/// # Examples
///
/// ```
/// use petflow::{Options, min_cost_flow};
/// use petgraph::Graph;
///
/// // Each edge has a capacity and a cost. The van is cheap, but too small for everything.
/// let mut graph = Graph::<i32, (u32, i64)>::new();
/// let [plant, shop] = [5, -5].map(|supply| graph.add_node(supply));
/// let van = graph.add_edge(plant, shop, (3, 10));
/// graph.add_edge(plant, shop, (9, 25));
///
/// let flow = min_cost_flow(&graph, |node| graph[node], |edge| 0..=edge.weight().0, |edge| edge.weight().1, Options::new())??;
/// assert_eq!((flow.cost(), flow.edge(van).unwrap().amount()), (3 * 10 + 2 * 25, 3));
/// assert_eq!(flow.potential(shop).unwrap() - flow.potential(plant).unwrap(), 25);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[expect(clippy::type_complexity, reason = "an alias would hide the result from the reader")]
pub fn min_cost_flow<G, S, C, K>(
    graph: G,
    supply: impl FnMut(G::NodeId) -> S,
    mut bounds: impl FnMut(G::EdgeRef) -> RangeInclusive<C>,
    mut cost: impl FnMut(G::EdgeRef) -> K,
    options: Options<'_, C>,
) -> Result<Result<MinCost<Flow<G::NodeId, G::EdgeId, C>, K>, Infeasible<G::NodeId>>, Error>
where
    G: IntoEdges + NodeIndexable + IntoNodeIdentifiers + GraphProp,
    S: Capacity,
    C: Capacity,
    K: Capacity,
{
    let view = View::new(graph)?;
    let CostOptions { algorithm, mut solver, given, .. } =
        options.without_limit()?.into_cost_solver()?;
    let supplies = balanced_supplies(view, supply)?;
    let read = |_, _, edge| {
        let (least, most) = bounds(edge).into_inner();
        Ok((least, most, cost(edge)))
    };
    let mut problem = PricedGraph::new(view, read, supplies, solver.stand_in.is_some());
    problem.earlier = given.map(|given| align(view, given)).transpose()?;
    Ok(match problem.solve(algorithm, &mut solver)? {
        Ok(CheapestFlow { loads, terms, total, .. }) => Ok(MinCost::new(
            Flow::of_loads(view, loads, Some(terms))?,
            total.narrow()?,
            solver.monitor.stats,
        )),
        Err(stuck) => Err(stuck.name(view.node_table())),
    })
}

/// Finds the cheapest of all maximum flows, or with a [limit](Options::limit) the cheapest flow of
/// that amount. With [`Options::any_amount`], it sends only as much as pays: the least of the amounts
/// that cost least.
///
/// This also assigns or transports between sides of unequal size: give each node what it can send or
/// take as [per-node terminals](Terminals::per_node). The result is a [`MaxFlow`], with its value and
/// cuts. Flow goes round a cycle of negative cost even if that passes through a terminal, but no
/// source takes in more than it sends, and no sink sends more than it takes in.
///
/// # Arguments
///
/// * `terminals`, `capacity`: as for [`max_flow_with`](crate::max_flow_with).
/// * `cost`, `options`: as for [`min_cost_flow`], with a limit and any amount allowed.
///
/// # Errors
///
/// Those of [`max_flow_with`](crate::max_flow_with), and those of [`min_cost_flow`] about costs.
///
/// # Complexity
///
/// That of one [`min_cut`](crate::min_cut), and one [`min_cost_flow`] without the edges across that cut.
///
/// # Examples
///
/// ```
/// use petflow::{Options, Terminals, min_cost_max_flow};
/// use petgraph::graphmap::DiGraphMap;
///
/// // Three vans and two jobs, with the miles between them.
/// let miles = DiGraphMap::<_, u32>::from_edges([('a', 'X', 4), ('b', 'X', 1), ('b', 'Y', 2), ('c', 'Y', 9)]);
/// let one_each = Terminals::per_node(|name: char| if name.is_lowercase() { (1, 0) } else { (0, 1) });
/// let plan = min_cost_max_flow(&miles, &one_each, |_| 1, |(_, _, miles)| *miles, Options::new())?;
/// assert_eq!((plan.value(), plan.cost()), (2, 4 + 2));
/// # Ok::<(), petflow::Error>(())
/// ```
#[expect(clippy::type_complexity, reason = "an alias would hide the result from the reader")]
pub fn min_cost_max_flow<G, C, K>(
    graph: G,
    terminals: &Terminals<'_, G::NodeId, C>,
    mut capacity: impl FnMut(G::EdgeRef) -> C,
    mut cost: impl FnMut(G::EdgeRef) -> K,
    options: Options<'_, C>,
) -> Result<MinCost<MaxFlow<G::NodeId, G::EdgeId, C>, K>, Error>
where
    G: IntoEdges + NodeIndexable + IntoNodeIdentifiers + GraphProp,
    C: Capacity,
    K: Capacity,
{
    let view = View::new(graph)?;
    let mut options = options.into_cost_solver()?;
    let Posed { supply, outer, earlier, cut, outcome } =
        pose(view, terminals, &mut capacity, &mut options)?;
    let CostOptions { algorithm, mut solver, .. } = options;
    let read = |position, ends: Ends, edge| {
        Ok((C::zero(), ends.checked(position, capacity(edge))?, cost(edge)))
    };
    let mut problem = PricedGraph::new(view, read, supply, solver.stand_in.is_some());
    (problem.outer, problem.earlier, problem.cut) = (outer, earlier, cut);
    problem.returns_least = outcome.is_none();
    let found = problem.solve(algorithm, &mut solver)?.map_err(|_| Error::InconsistentGraph)?;
    let (total, stats) = (found.total, solver.monitor.stats);
    Ok(MinCost::new(into_max_flow(view, terminals, outcome, found, stats)?, total.narrow()?, stats))
}
