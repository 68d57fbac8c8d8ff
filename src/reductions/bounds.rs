//! Supplies, demands and lower bounds.

use std::ops::RangeInclusive;

use petgraph::visit::{GraphProp, IntoEdges, IntoNodeIdentifiers, NodeIndexable};

use super::bounded_flow::Bounded;
use crate::graph::{Node, NodeMap, View};
use crate::network::Role;
use crate::number::{Wide, Word};
use crate::{Capacity, Error, Flow, Infeasible, MaxFlow, Options, Terminals};

/// Finds a flow that meets every supply, demand and bound exactly, or proves that there is none.
///
/// # Arguments
///
/// * `supply`: how much more must leave each node than enters it. A demand is negative, so this may
///   have another type than the bounds. `|_| 0` asks for a circulation.
/// * `bounds`: the least and the most that each edge may carry. An undirected edge's least must be
///   zero, since otherwise the problem is NP-hard.
/// * `options`: may have no limit.
///
/// # Errors
///
/// The inner `Err` is an answer: the proof that no flow exists. The outer one is
/// [`Error::InvalidBounds`], one from the options or the size limits, or [`Error::Overflow`] if the
/// proof's amount does not fit in `i128`, or every flow has more on some unlimited edge than fits in `C`.
///
/// # Complexity
///
/// That of one [`max_flow`](crate::max_flow).
///
/// # Examples
///
/// ```
/// use petflow::{Options, feasible_flow};
/// use petgraph::Graph;
///
/// // plant (+5) --[2, 9]--> depot --[0, 4]--> shop (-5)
/// let mut graph = Graph::new();
/// let [plant, depot, shop] = [5, 0, -5].map(|supply| graph.add_node(supply));
/// graph.add_edge(plant, depot, 2..=9_u32);
/// let van = graph.add_edge(depot, shop, 0..=4);
///
/// let answer = feasible_flow(&graph, |node| graph[node], |edge| edge.weight().clone(), Options::new())?;
/// let proof = answer.unwrap_err();
/// assert_eq!((proof.nodes().iter().collect::<Vec<_>>(), proof.imbalance()), (vec![plant, depot], 1));
///
/// graph[van] = 0..=6;
/// let flow = feasible_flow(&graph, |node| graph[node], |edge| edge.weight().clone(), Options::new())??;
/// assert_eq!(flow.edge(van).unwrap().amount(), 5);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[expect(clippy::type_complexity, reason = "an alias would hide the result from the reader")]
pub fn feasible_flow<G, S, C>(
    graph: G,
    mut supply: impl FnMut(G::NodeId) -> S,
    bounds: impl FnMut(G::EdgeRef) -> RangeInclusive<C>,
    options: Options<'_, C>,
) -> Result<Result<Flow<G::NodeId, G::EdgeId, C>, Infeasible<G::NodeId>>, Error>
where
    G: IntoEdges + NodeIndexable + IntoNodeIdentifiers + GraphProp,
    S: Capacity,
    C: Capacity,
{
    let view = View::new(graph)?;
    let (mut solver, given) = options.without_limit()?.into_solver()?;
    let mut supplies = NodeMap::filled(view.node_bound, Wide::ZERO);
    view.nodes().for_each(|(node, id)| supplies[node] = Wide::of(supply(id)));
    let mut problem = Bounded::read(view, bounds, given, &supplies, &mut solver)?;
    match problem
        .solve_within_type(|problem| problem.balance(&supplies, &|node| node, None, &mut solver))?
    {
        Err(stuck) => Ok(Err(stuck.name(view.node_table()))),
        Ok(()) => {
            let (loads, terms) = problem.into_parts();
            Flow::of_loads(view, loads, terms).map(Ok)
        }
    }
}

/// Computes a maximum flow in which edges have lower bounds, or proves that no flow meets them.
///
/// The value is the net amount that leaves the sources. Lower bounds can force flow into a source,
/// so it may be negative. A cut is worth the upper bounds of its [edges](crate::MinCut::edges), less the
/// lower bounds of the edges that cross it the other way.
///
/// # Arguments
///
/// * `terminals`: a pair or sets. To give nodes amounts of their own, see [`feasible_flow`].
/// * `bounds`, `options`: as for [`feasible_flow`].
///
/// # Errors
///
/// Those of [`feasible_flow`] and of [`max_flow_with`](crate::max_flow_with). The set of nodes
/// that proves the bounds infeasible never includes a source or a sink.
///
/// # Complexity
///
/// That of two calls to [`max_flow`](crate::max_flow).
///
/// # Examples
///
/// ```
/// use petflow::{Options, Terminals, max_flow_with_bounds};
/// use petgraph::Graph;
///
/// // 0 --[0, 9]--> 1 --[0, 5]--> 2 --[0, 9]--> 3
/// //               1 <--[2, 9]-- 2
/// let graph = Graph::<(), (u32, u32)>::from_edges([(0, 1, (0, 9)), (1, 2, (0, 5)), (2, 1, (2, 9)), (2, 3, (0, 9))]);
/// let terminals = Terminals::pair(0.into(), 3.into());
/// let flow = max_flow_with_bounds(&graph, &terminals, |edge| edge.weight().0..=edge.weight().1, Options::new())??;
/// assert_eq!(flow.value(), 3);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[expect(clippy::type_complexity, reason = "an alias would hide the result from the reader")]
pub fn max_flow_with_bounds<G, C>(
    graph: G,
    terminals: &Terminals<'_, G::NodeId, C>,
    bounds: impl FnMut(G::EdgeRef) -> RangeInclusive<C>,
    options: Options<'_, C>,
) -> Result<Result<MaxFlow<G::NodeId, G::EdgeId, C>, Infeasible<G::NodeId>>, Error>
where
    G: IntoEdges + NodeIndexable + IntoNodeIdentifiers + GraphProp,
    C: Capacity,
{
    let (mut solver, given) = options.without_limit()?.into_solver()?;
    let view = View::new(graph)?;
    let roles = terminals.roles(view)?;
    let Some(terminal) = roles.nodes().find(|&node| roles[node] != Role::Inner) else {
        return Err(Error::InvalidArgument { reason: "this function takes no per-node terminals" });
    };
    let supplies = NodeMap::filled(view.node_bound, Wide::ZERO);
    let mut problem = Bounded::read(view, bounds, given, &supplies, &mut solver)?;

    // Terminals need not balance, which is the same as being one node.
    let merged = |node: Node| if roles[node] == Role::Inner { node } else { terminal };
    let answer = problem.solve_within_type(|problem| {
        solver.monitor.solves = (0, 2);
        if let Err(stuck) = problem.balance(&supplies, &merged, Some(terminal), &mut solver)? {
            return Ok(Err(stuck));
        }
        solver.monitor.solves = (1, 2);
        problem.maximise(roles.clone(), &mut solver).map(Ok)
    })?;
    match answer {
        Err(stuck) => Ok(Err(stuck.name(view.node_table()))),
        Ok(outcome) => {
            let (loads, terms) = problem.into_parts();
            MaxFlow::new(view, outcome, loads, terms).map(Ok)
        }
    }
}
