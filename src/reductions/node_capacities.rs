//! Node capacities. Each node becomes an entrance and an exit, with an arc between them.

use petgraph::visit::{GraphProp, IntoEdges, IntoNodeIdentifiers, NodeIndexable};

use crate::api::Unlimited;
use crate::graph::{Edge, Ends, FlowGraph, Node, NodeMap, View, check_size};
use crate::network::{Place, Role};
use crate::number::{Number, Wide, Word, more_than_all};
use crate::solve::{Load, Netting, Outcome, Solved, Solver, Terms};
use crate::{Capacity, Error, MaxFlow, MinCut, Options, Terminals};

/// Computes a maximum flow in which nodes have capacities as well as edges.
///
/// A minimum cut may then hold [nodes](crate::Cut::nodes) as well as edges.
///
/// # Arguments
///
/// * `node_capacity`: the most that may pass through each node. It is not asked about sources and
///   sinks, which have no limit. For other nodes without one, see [`Options::max_is_unlimited`].
/// * `options`: may have no given flow.
/// * The others are those of [`max_flow_with`](crate::max_flow_with).
///
/// # Errors
///
/// Those of [`max_flow_with`](crate::max_flow_with), at half its size limits.
///
/// # Complexity
///
/// That of [`max_flow`](crate::max_flow) on `2n` nodes and `m + n` edges, or `2m + n` if undirected.
///
/// # Examples
///
/// ```
/// use petflow::{Options, Terminals, max_flow_through_nodes};
/// use petgraph::graphmap::UnGraphMap;
///
/// // s - a - m - c - t      Two paths share no edge,
/// //  \     / \     /       but both need m.
/// //     b       d
/// let edges = ["sa", "am", "mc", "ct", "sb", "bm", "md", "dt"].map(|ends| (&ends[..1], &ends[1..]));
/// let graph = UnGraphMap::<_, ()>::from_edges(edges);
/// let flow = max_flow_through_nodes(&graph, &Terminals::pair("s", "t"), |_| 9, |_| 1, Options::new())?;
/// assert_eq!(flow.paths().len(), 1);
/// assert!(flow.cut().nodes().contains("m"));
/// # Ok::<(), petflow::Error>(())
/// ```
pub fn max_flow_through_nodes<G, C>(
    graph: G,
    terminals: &Terminals<'_, G::NodeId, C>,
    mut capacity: impl FnMut(G::EdgeRef) -> C,
    node_capacity: impl FnMut(G::NodeId) -> C,
    options: Options<'_, C>,
) -> Result<MaxFlow<G::NodeId, G::EdgeId, C>, Error>
where
    G: IntoEdges + NodeIndexable + IntoNodeIdentifiers + GraphProp,
    C: Capacity,
{
    let split = Split::new(View::new(graph)?, terminals, node_capacity)?;
    let view = split.view;
    let solver = &mut options.into_solver_without_flow()?;
    let stand_in = solver.stand_in;
    let checked = |position, ends: Ends, edge| {
        ends.checked(position, capacity(edge)).map(|capacity| capacity.widened(stand_in))
    };
    let mut solved = split.solve(terminals, checked, solver)?;
    if solved.blocked.may_be_unlimited(solver) {
        split.refuse_unlimited_path(terminals, &mut capacity)?;
    }
    solved.blocked.value.narrow::<C>()?;

    let mut loads = view.collect_edges(|ends, _| Load::empty(ends))?;
    let arcs = split.edge_arcs().map(|(arc, _)| arc).take(loads.len() * split.arcs_per_edge());
    let mut netting = Netting::new(split.arcs_per_edge());
    let halves = solved.read_flows(solver, arcs, |capacity, flow| {
        let Some((edge, net)) = netting.add(flow) else { return Ok(()) };
        let load = &mut loads[edge.index()];
        load.capacity = capacity.to_capacity().unwrap_or(C::max_value());
        if load.ends.tail == load.ends.head { Ok(()) } else { load.set(net) }
    })?;
    let terminal = halves.chunks_exact(2).map(|halves| (halves[0].0, halves[1].1)).collect();
    let terms =
        Terms { terminal, node_capacity: split.capacities, ..Terms::new(stand_in.is_some()) };
    MaxFlow::new(view, joined(solved, solver)?, loads, Some(Box::new(terms)))
}

/// Finds the lightest set of nodes whose removal separates the sources from the sinks.
///
/// Returns `None` if no set does, which is when an edge joins a source to a sink. The answer is the
/// result's [`nodes`](MinCut::nodes), and its edges are empty.
///
/// # Arguments
///
/// * `node_capacity`: the cost of removing each node. It is not asked about sources and sinks.
/// * `options`: may have no given flow.
///
/// # Errors
///
/// Those of [`max_flow_through_nodes`].
///
/// # Complexity
///
/// That of [`max_flow_through_nodes`], without the cancelling stage.
///
/// # Examples
///
/// ```
/// use petflow::{Options, Terminals, min_node_cut};
/// use petgraph::graphmap::UnGraphMap;
///
/// // s - a - b - t
/// let graph = UnGraphMap::<_, ()>::from_edges([('s', 'a'), ('a', 'b'), ('b', 't')]);
/// let between = |s, t| min_node_cut(&graph, &Terminals::pair(s, t), |_| 1, Options::new());
///
/// let cut = between('s', 't')?.unwrap();
/// assert!(cut.value() == 1 && cut.nodes().contains('a') && cut.largest().nodes().contains('b'));
/// assert!(between('s', 'a')?.is_none());
///
/// // To let the terminals themselves be cut, tie them to a source and a sink outside the graph.
/// let tie = |is_tied| if is_tied { u32::MAX } else { 0 };
/// let outside = Terminals::per_node(|node| (tie(node == 's'), tie(node == 'a')));
/// let cut = min_node_cut(&graph, &outside, |_| 1, Options::new().max_is_unlimited())?.unwrap();
/// assert!(cut.nodes().contains('s') && cut.largest().nodes().contains('a'));
/// # Ok::<(), petflow::Error>(())
/// ```
#[expect(clippy::type_complexity, reason = "an alias would hide the result from the reader")]
pub fn min_node_cut<G, C>(
    graph: G,
    terminals: &Terminals<'_, G::NodeId, C>,
    node_capacity: impl FnMut(G::NodeId) -> C,
    options: Options<'_, C>,
) -> Result<Option<MinCut<G::NodeId, G::EdgeId, C>>, Error>
where
    G: IntoEdges + NodeIndexable + IntoNodeIdentifiers + GraphProp,
    C: Capacity,
{
    node_cut(View::new(graph)?, terminals, node_capacity, &mut options.into_solver_without_flow()?)
}

#[expect(clippy::type_complexity, reason = "an alias would hide the result from the reader")]
pub(crate) fn node_cut<G: FlowGraph, C: Capacity>(
    view: View<G>,
    terminals: &Terminals<'_, G::NodeId, C>,
    node_capacity: impl FnMut(G::NodeId) -> C,
    solver: &mut Solver<'_>,
) -> Result<Option<MinCut<G::NodeId, G::EdgeId, C>>, Error> {
    let split = Split::new(view, terminals, node_capacity)?;
    let role = |node: Node| split.roles.get(node.index()).copied().unwrap_or(Role::Inner);
    let place =
        |ends: Ends| Place::of(ends, role(ends.tail), role(ends.head), split.view.is_directed());
    if split.view.ends_of_edges().any(|ends| matches!(place(ends), Place::Direct(_))) {
        return Ok(None);
    }
    let capacities = split.capacities.iter().map(|&capacity| capacity.widened(solver.stand_in));
    let uncuttable = more_than_all(capacities);
    let solved = split.solve(terminals, move |_, _, _| Ok(uncuttable), solver)?;
    if solved.blocked.may_be_unlimited(solver) {
        split.refuse_unlimited_path(terminals, &mut |_| C::max_value())?;
    }
    Ok(Some(MinCut::of_graph(split.view, joined(solved, solver)?)))
}

/// A graph with its nodes split. The network has the edges' arcs first, and then the nodes'.
struct Split<'e, G, C> {
    view: View<'e, G>,
    roles: NodeMap<Role>,
    capacities: NodeMap<C>,
}

impl<'e, G: FlowGraph, C: Capacity> Split<'e, G, C> {
    fn new(
        view: View<'e, G>,
        terminals: &Terminals<'_, G::NodeId, C>,
        mut capacity: impl FnMut(G::NodeId) -> C,
    ) -> Result<Self, Error> {
        check_size(2 * view.node_bound, 0)?;
        let roles = terminals.roles(view)?;
        let mut capacities = NodeMap::filled(view.node_bound, C::zero());
        for (node, id) in view.nodes().filter(|&(node, _)| roles[node] == Role::Inner) {
            capacities[node] = node.checked(capacity(id))?;
        }
        Ok(Self { view, roles, capacities })
    }

    fn refuse_unlimited_path(
        &self,
        terminals: &Terminals<'_, G::NodeId, C>,
        capacity: &mut dyn FnMut(G::EdgeRef) -> C,
    ) -> Result<(), Error> {
        let passable = |node: Node| {
            self.roles
                .get(node.index())
                .is_some_and(|&role| role != Role::Inner || self.capacities[node].is_max())
        };
        Unlimited::of_graph(self.view, terminals, capacity, &passable)?.refuse_path()
    }

    fn arcs_per_edge(&self) -> usize {
        if self.view.is_directed() { 1 } else { 2 }
    }

    /// Each arc of an edge, with that edge's position, ends and reference.
    fn edge_arcs(&self) -> impl Iterator<Item = (Ends, (Edge, Ends, G::EdgeRef))> {
        self.view.edges().enumerate().flat_map(|(position, (ends, edge))| {
            ends.between_halves(self.view.is_directed())
                .map(move |arc| (arc, (Edge::new(position), ends, edge)))
        })
    }

    fn solve(
        &self,
        terminals: &Terminals<'_, G::NodeId, C>,
        mut capacity: impl FnMut(Edge, Ends, G::EdgeRef) -> Result<Wide, Error>,
        solver: &mut Solver<'_>,
    ) -> Result<Solved, Error> {
        let roles: NodeMap<Role> = self.roles.iter().flat_map(|&role| [role; 2]).collect();
        let arc_count = self.arcs_per_edge() * self.view.edge_count + self.view.node_bound;
        let arcs = || {
            let node_arcs = self.roles.nodes().map(|node| (node.halves(), SplitArc::OfNode(node)));
            self.edge_arcs().map(|(arc, edge)| (arc, SplitArc::OfEdge(edge))).chain(node_arcs)
        };
        let stand_in = solver.stand_in;
        let capacity = |_, _, arc| match arc {
            SplitArc::OfEdge((position, ends, edge)) => capacity(position, ends, edge),
            SplitArc::OfNode(node) => Ok(self.capacities[node].widened(stand_in)),
        };
        let terminal_arcs = || {
            terminals.arcs(self.view).flat_map(|arcs| {
                let supply =
                    arcs.clone().map(|(node, supply, _)| (node.entrance(), supply, C::zero()));
                [supply, arcs.map(|(node, _, demand)| (node.exit(), C::zero(), demand))]
            })
        };
        solver.solve(roles, (arc_count, true), arcs, capacity, terminal_arcs)
    }
}

/// The outcome for the graph's nodes, from the solve on their halves.
fn joined<C: Capacity>(solved: Solved, solver: &Solver<'_>) -> Result<Outcome<C>, Error> {
    let halves = solved.into_outcome(solver)?;
    let parts = halves.parts.chunks_exact(2).map(|halves| halves[0].joined(halves[1])).collect();
    Ok(Outcome { parts, ..halves })
}

/// What an arc of the split network stands for.
enum SplitArc<T> {
    OfEdge(T),
    OfNode(Node),
}
