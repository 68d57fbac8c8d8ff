use std::ops::RangeInclusive;

use petgraph::visit::{GraphProp, IntoEdges, IntoNodeIdentifiers, NodeIndexable};

use super::reading::{CheapestFlow, Earlier, Outer, PricedGraph};
use super::result::MinCost;
use crate::graph::{Ends, FlowGraph, Node, NodeMap, View};
use crate::network::Role;
use crate::number::{Number, Wide, Word};
use crate::solve::{GivenFlow, Solved};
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
/// * `cost`: the cost of one unit on each edge, in any integer type. The total has the same type.
/// * `options`: may have no limit. [`Options::warm_start`] goes on from an earlier answer, and
///   [`Options::cost_algorithm`] chooses the method.
///
/// The edge closures are called several times for each edge.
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
/// move sum to 2^31. An undirected edge counts twice.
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
    mut supply: impl FnMut(G::NodeId) -> S,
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
    let (algorithm, mut solver, given) = options.without_limit()?.into_cost_solver()?;
    let mut supplies = NodeMap::filled(view.node_bound, Wide::ZERO);
    view.nodes().for_each(|(node, id)| supplies[node] = Wide::of(supply(id)));
    let sum: Wide = supplies.iter().copied().sum();
    if sum != Wide::ZERO {
        return Err(Error::UnequalSupplies { sum: sum.narrow()? });
    }
    let read = |_, _, edge| {
        let (least, most) = bounds(edge).into_inner();
        Ok((least, most, cost(edge)))
    };
    let earlier = given.map(|given| align(view, given)).transpose()?;
    let mut problem = PricedGraph {
        view,
        read,
        outer: Vec::new(),
        supply: supplies,
        unlimited: solver.stand_in.is_some(),
        avoids_min: false,
        earlier,
    };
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
/// that amount.
///
/// This also assigns or transports between sides of unequal size: give each node what it can send or
/// take as [per-node terminals](Terminals::per_node). The result is a [`MaxFlow`], with its value and
/// cuts. Flow goes round a cycle of negative cost even if that passes through a terminal, but no
/// source takes in more than it sends, and no sink sends more than it takes in.
///
/// # Arguments
///
/// * `terminals`, `capacity`: as for [`max_flow_with`](crate::max_flow_with).
/// * `cost`, `options`: as for [`min_cost_flow`], with a limit allowed.
///
/// # Errors
///
/// Those of [`max_flow_with`](crate::max_flow_with), and those of [`min_cost_flow`] about costs.
///
/// # Complexity
///
/// That of one [`min_cut`](crate::min_cut) and one [`min_cost_flow`].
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
    let (algorithm, mut solver, given) = options.into_cost_solver()?;
    solver.monitor.solves = (0, 2);
    let mut outcome =
        Solved::of_graph(view, terminals, &mut capacity, &mut solver, given, |_, _| ())?
            .into_outcome::<C>(&solver)?;
    let (value, unlimited) = (Wide::of(outcome.value), solver.stand_in.is_some());
    (solver.limit, solver.monitor.solves) = (None, (1, 2));

    let mut supply = NodeMap::filled(view.node_bound, Wide::ZERO);
    supply.extend([value, -value]);
    let earlier = given.map(|given| align(view, given)).transpose()?;
    let outer = outer_edges(view, terminals, unlimited, earlier.as_ref())?;
    let read = |position, ends: Ends, edge| {
        Ok((C::zero(), ends.checked(position, capacity(edge))?, cost(edge)))
    };
    let mut problem =
        PricedGraph { view, read, outer, supply, unlimited, avoids_min: false, earlier };
    let CheapestFlow { loads, mut terms, total, .. } =
        problem.solve(algorithm, &mut solver)?.map_err(|_| Error::InconsistentGraph)?;
    let own_count = if terminals.is_per_node() { view.node_bound } else { 0 };
    terms.terminal.resize(own_count, (C::zero(), C::zero()));
    outcome.stats = solver.monitor.stats;
    Ok(MinCost::new(
        MaxFlow::new(view, outcome, loads, Some(terms))?,
        total.narrow()?,
        solver.monitor.stats,
    ))
}

fn align<'a, G: FlowGraph, C: Capacity>(
    view: View<G>,
    given: GivenFlow<'a, C>,
) -> Result<Earlier<'a, C>, Error> {
    Ok((given.aligned(|| view.ends_of_edges(), view.is_directed())?, given))
}

/// The edges that tie the terminals to one source and one sink outside the graph.
fn outer_edges<G: FlowGraph, C: Capacity>(
    view: View<G>,
    terminals: &Terminals<'_, G::NodeId, C>,
    unlimited: bool,
    earlier: Option<&Earlier<'_, C>>,
) -> Result<Vec<Outer<C>>, Error> {
    let mut sent = NodeMap::filled(view.node_bound, Wide::ZERO);
    for load in earlier
        .iter()
        .flat_map(|(loads, _)| loads.iter())
        .filter(|load| view.is_within_bound(load.ends))
    {
        sent[load.ends.tail] += Wide::of(load.amount);
        sent[load.ends.head] -= Wide::of(load.amount);
    }
    let ([source, sink], mut outer) =
        ([0, 1].map(|which| Node::new(view.node_bound + which)), Vec::new());
    let mut tie = |node: Node, [supply, demand]: [Option<C>; 2]| {
        let own = earlier.and_then(|(_, given)| given.terms?.terminal.get(node.index()));
        let direct = own.map_or(Wide::ZERO, |own| Wide::of(own.0.min(own.1)));
        let edges = [
            (Ends { tail: source, head: node }, supply, sent[node]),
            (Ends { tail: node, head: sink }, demand, -sent[node]),
        ];
        let edges = edges.map(|(ends, capacity, net)| Outer {
            ends,
            capacity,
            earlier: net.positive_part() + direct,
        });
        outer.extend(edges.into_iter().filter(|edge| edge.capacity != Some(C::zero())));
    };
    let (roles, none) = (terminals.roles(view)?, Some(C::zero()));
    for node in roles.nodes().filter(|&node| roles[node] != Role::Inner) {
        tie(node, if roles[node] == Role::Source { [None, none] } else { [none, None] });
    }
    for arcs in terminals.arcs(view) {
        let (node, supply, demand) = arcs?;
        tie(
            node,
            [supply, demand]
                .map(|capacity| (!(unlimited && capacity.is_max())).then_some(capacity)),
        );
    }
    Ok(outer)
}
