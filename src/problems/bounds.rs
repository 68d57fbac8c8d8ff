//! Supplies, demands and lower bounds.
//!
//! Putting its lower bound on every edge gives a pseudoflow. A feasible flow exists exactly if
//! balancing that leaves no imbalance.

use std::ops::RangeInclusive;

use petgraph::visit::{GraphProp, IntoEdges, IntoNodeIdentifiers, NodeIndexable};

use crate::api::Solved;
use crate::graph::{Edge, Ends, FlowGraph, Node, NodeMap, View};
use crate::network::{Role, build, no_terminal_arcs};
use crate::number::{Wide, Word};
use crate::results::{Extreme, Infeasible, Outcome, Part, Partition};
use crate::stages::{Load, Solver};
use crate::{Capacity, Error, Flow, MaxFlow, Options, Terminals};

/// Finds a flow that meets every supply, demand and bound exactly, or proves that there is none.
///
/// # Arguments
///
/// * `supply`: how much more must leave each node than enters it. A demand is negative, so this may
///   have another type than the bounds. `|_| 0` asks for a circulation.
/// * `bounds`: the least and the most that each edge may carry. An undirected edge's least must be
///   zero, since otherwise the problem is NP-hard.
/// * `options`: may have no limit and no given flow.
///
/// # Errors
///
/// The inner `Err` is an answer: the proof that no flow exists. The outer one is
/// [`Error::InvalidBounds`], one from the options or the size limits, or [`Error::Overflow`] if the
/// proof's amount does not fit in `i128`.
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
    let mut solver = options.into_solver_without_flow_or_limit()?;
    let mut problem = Bounded::new(View::new(graph)?, bounds)?;
    let mut supplies = NodeMap::filled(problem.view.node_bound, Wide::ZERO);
    problem.view.nodes().for_each(|(node, id)| supplies[node] = Wide::of(supply(id)));
    if let Err(proof) = problem.balance(supplies, |node| node, None, &mut solver)? {
        return Ok(Err(proof));
    }
    Flow::of_loads(problem.view, problem.edges).map(Ok)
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
/// Those of [`feasible_flow`] and of [`max_flow_with`](crate::max_flow_with). A proof holds no
/// source or sink.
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
    let mut solver = options.into_solver_without_flow_or_limit()?;
    let view = View::new(graph)?;
    let roles = terminals.roles(view)?;
    let Some(terminal) = roles.nodes().find(|&node| roles[node] != Role::Inner) else {
        return Err(Error::InvalidArgument { reason: "this function takes no per-node terminals" });
    };
    let mut problem = Bounded::new(view, bounds)?;

    // Terminals need not balance, which is the same as being one node.
    solver.monitor.solves = (0, 2);
    let merged = |node: Node| if roles[node] == Role::Inner { node } else { terminal };
    if let Err(proof) = problem.balance(
        NodeMap::filled(view.node_bound, Wide::ZERO),
        merged,
        Some(terminal),
        &mut solver,
    )? {
        return Ok(Err(proof));
    }
    solver.monitor.solves = (1, 2);
    let outcome = problem.maximise(roles, &mut solver)?;
    MaxFlow::new(view, outcome, problem.edges).map(Ok)
}

/// Adds flow along an edge's ends. Only an undirected edge's can fall below zero.
fn add<C: Capacity>(load: &mut Load<C>, more: Wide) -> Result<(), Error> {
    load.set(Wide::of(load.amount) + more)
}

/// A graph's bounds, and a pseudoflow within them.
struct Bounded<G, C> {
    view: View<G>,
    /// Their capacities are the upper bounds.
    edges: Vec<Load<C>>,
    least: Vec<C>,
}

impl<G: FlowGraph, C: Capacity> Bounded<G, C> {
    fn new(
        view: View<G>,
        mut bounds: impl FnMut(G::EdgeRef) -> RangeInclusive<C>,
    ) -> Result<Self, Error> {
        let (mut edges, mut all_least) =
            (Vec::with_capacity(view.edge_count), Vec::with_capacity(view.edge_count));
        for (ends, edge) in view.edges() {
            let (least, most) = bounds(edge).into_inner();
            if least < C::zero() || least > most || !(view.is_directed() || least.is_zero()) {
                return Err(Error::InvalidBounds { edge: ends.locate(Edge::new(edges.len())) });
            }
            edges.push(Load { ends, amount: least, capacity: most });
            all_least.push(least);
        }
        let in_bounds =
            edges.iter().all(|edge| edge.ends.tail.max(edge.ends.head).index() < view.node_bound);
        if in_bounds && edges.len() == view.edge_count {
            Ok(Self { view, edges, least: all_least })
        } else {
            Err(Error::InconsistentGraph)
        }
    }

    /// Makes the pseudoflow a flow, with each node replaced by `merged` of it, or finds a proof that
    /// leaves out `exempt`.
    fn balance(
        &mut self,
        mut supplies: NodeMap<Wide>,
        merged: impl Fn(Node) -> Node,
        exempt: Option<Node>,
        solver: &mut Solver<'_>,
    ) -> Result<Result<(), Infeasible<G::NodeId>>, Error> {
        let merge = |ends: Ends| Ends { tail: merged(ends.tail), head: merged(ends.head) };
        for edge in &self.edges {
            supplies[merged(edge.ends.tail)] -= Wide::of(edge.amount);
            supplies[merged(edge.ends.head)] += Wide::of(edge.amount);
        }
        let roles = NodeMap::filled(supplies.len(), Role::Inner);
        let frame = solver.frame(&roles, self.edges.len(), self.view.is_directed());
        let edges =
            || self.edges.iter().map(|edge| (merge(edge.ends), edge.capacity - edge.amount));
        let arcs = || supplies.nodes().map(|node| Ok(super::signed_arcs(node, supplies[node])));
        let network = build(frame, edges, |_, _, room| Ok(room), arcs)?;
        let mut solved = Solved::of_network(network, roles, solver)?;

        let excess = supplies.iter().map(|supply| supply.positive_part()).sum::<Wide>()
            - solved.blocked.value;
        let deficit = excess - supplies.iter().copied().sum::<Wide>();
        if excess > Wide::ZERO || deficit > Wide::ZERO {
            let own_parts = solved.into_parts();
            let is_stuck =
                |node| own_parts[node].extremes(Part::Source).contains(Extreme::Smallest);
            let excess_proves = excess > Wide::ZERO && !exempt.is_some_and(is_stuck);
            let imbalance = if excess_proves { excess } else { -deficit }.narrow()?;
            return Ok(Err(Infeasible {
                partition: Partition::new(self.view.node_table(), own_parts),
                imbalance,
            }));
        }
        // Without terminal edges, reading a flow does not look at the ends.
        solved.read_flows(
            solver,
            std::iter::repeat_n(Ends::NONE, self.edges.len()),
            |edge, _, flow| add(&mut self.edges[edge.index()], flow),
        )?;
        Ok(Ok(()))
    }

    /// Adds a maximum flow in the residual network, where each edge is two opposite arcs.
    fn maximise(
        &mut self,
        roles: NodeMap<Role>,
        solver: &mut Solver<'_>,
    ) -> Result<Outcome<C>, Error> {
        let directed = self.view.is_directed();
        let both_ways = |(edge, &least): (&Load<C>, &C)| {
            let [least, most, amount] = [least, edge.capacity, edge.amount].map(Wide::of);
            [
                (edge.ends, most - amount),
                (edge.ends.reversed(), if directed { amount - least } else { amount + most }),
            ]
        };
        let frame = solver.frame(&roles, 2 * self.edges.len(), true);
        let network = build(
            frame,
            || self.edges.iter().zip(&self.least).flat_map(both_ways),
            |_, _, room| Ok(room),
            no_terminal_arcs,
        )?;
        let mut solved = Solved::of_network(network, roles, solver)?;

        let ends: Vec<Ends> = self.edges.iter().map(|edge| edge.ends).collect();
        let mut forward = Wide::ZERO;
        solved.read_flows(
            solver,
            ends.iter().flat_map(|&ends| [ends, ends.reversed()]),
            |arc, _, flow| {
                if arc.index() % 2 == 0 {
                    forward = flow;
                    return Ok(());
                }
                add(&mut self.edges[arc.index() / 2], forward - flow)
            },
        )?;
        let from_source = |node: Node, amount: C| {
            if solved.roles[node] == Role::Source { Wide::of(amount) } else { Wide::ZERO }
        };
        let net = self.edges.iter().map(|edge| {
            from_source(edge.ends.tail, edge.amount) - from_source(edge.ends.head, edge.amount)
        });
        solved.blocked.value = net.sum();
        solved.into_outcome(solver)
    }
}
