use std::sync::Arc;

use petgraph::visit::{GraphProp, IntoEdges, IntoNodeIdentifiers, NodeIndexable};

use super::{Loads, MaxFlow, MinCut, Options, Part, Partition, Terminals};
use crate::graph::{Edge, Ends, FlowGraph, NodeMap, View};
use crate::network::{AnyNetwork, Coverage, Role, build, with_network};
use crate::number::Word;
use crate::stages::{Blocked, FlowReader, GivenFlow, Side, Solver};
use crate::{Capacity, Error};

/// Computes a maximum flow from `source` to `sink`, and the minimum cuts.
///
/// The graph may be directed or undirected, and may have loops, parallel edges and holes. Loops,
/// arcs into the source and arcs out of the sink carry no flow. Equal input gives equal output.
/// [`min_cut`] is faster if you do not need the flow on each edge, and [`max_flow_with`] takes
/// options and several terminals.
///
/// # Arguments
///
/// * `graph`: any petgraph graph or view. It is neither copied nor changed.
/// * `source`, `sink`: two different nodes.
/// * `capacity`: gives each edge's capacity, in any [integer type](Capacity). It may be called more
///   than once for an edge.
///
/// # Errors
///
/// * [`Error::SourceIsSink`], [`Error::SourceNotInGraph`], [`Error::SinkNotInGraph`].
/// * [`Error::NegativeCapacity`].
/// * [`Error::Overflow`] if the value does not fit in `C`. Nothing on the way to it can overflow.
/// * [`Error::TooManyNodes`] past 500 million nodes, [`Error::TooManyEdges`] past a billion edges.
///
/// # Complexity
///
/// * Time: **O(n²m)** for `n` nodes and `m` edges, and close to linear on most graphs.
/// * Space: **O(n + m)**, for an incidence index, the residuals, and the result. With 32-bit
///   capacities and indices that is at most 32 bytes an edge and 80 a node.
///
/// # References
///
/// C. Çalışkan, "Fast new polynomial algorithms for the maximum flow problem", and those of
/// [`Algorithm`](crate::Algorithm).
///
/// # Examples
///
/// ```
/// use petgraph::Graph;
///
/// //     4      2
/// //   +---> a ---+
/// // s       | 3  +--> t
/// //   +---> b ---+
/// //     1      5
/// let mut graph = Graph::<&str, u32>::new();
/// let [s, a, b, t] = ["s", "a", "b", "t"].map(|name| graph.add_node(name));
/// let ab = graph.add_edge(a, b, 3);
/// graph.extend_with_edges([(s, a, 4), (s, b, 1), (a, t, 2), (b, t, 5)]);
///
/// let flow = petflow::max_flow(&graph, s, t, |edge| *edge.weight())?;
/// assert_eq!(flow.value(), 5);
/// assert!(flow.edge(ab).is_some_and(|edge| edge.amount() >= 2));
/// # Ok::<(), petflow::Error>(())
/// ```
pub fn max_flow<G, C>(
    graph: G,
    source: G::NodeId,
    sink: G::NodeId,
    capacity: impl FnMut(G::EdgeRef) -> C,
) -> Result<MaxFlow<G::NodeId, G::EdgeId, C>, Error>
where
    G: IntoEdges + NodeIndexable + IntoNodeIdentifiers + GraphProp,
    C: Capacity,
{
    max_flow_with(graph, &Terminals::pair(source, sink), capacity, Options::new())
}

/// Computes the minimum cuts between `source` and `sink`, without the flow on each edge.
///
/// The arguments, errors and complexity are those of [`max_flow`]. This skips the cancelling stage.
///
/// # Examples
///
/// ```
/// use petgraph::graph::UnGraph;
///
/// struct Road {
///     lanes: u8,
/// }
///
/// // home ==4== ford --1-- mill ==3== town
/// let mut map = UnGraph::new_undirected();
/// let [home, ford, mill, town] = ["home", "ford", "mill", "town"].map(|name| map.add_node(name));
/// map.add_edge(home, ford, Road { lanes: 4 });
/// let bridge = map.add_edge(ford, mill, Road { lanes: 1 });
/// map.add_edge(mill, town, Road { lanes: 3 });
///
/// let cut = petflow::min_cut(&map, home, town, |edge| edge.weight().lanes)?;
/// assert_eq!((cut.value(), cut.edges()), (1, &[bridge][..]));
/// assert!(cut.source_side().contains(ford));
/// # Ok::<(), petflow::Error>(())
/// ```
pub fn min_cut<G, C>(
    graph: G,
    source: G::NodeId,
    sink: G::NodeId,
    capacity: impl FnMut(G::EdgeRef) -> C,
) -> Result<MinCut<G::NodeId, G::EdgeId, C>, Error>
where
    G: IntoEdges + NodeIndexable + IntoNodeIdentifiers + GraphProp,
    C: Capacity,
{
    min_cut_with(graph, &Terminals::pair(source, sink), capacity, Options::new())
}

/// [`max_flow`] between any [`Terminals`], with [`Options`].
///
/// # Errors
///
/// Those of [`max_flow`], and:
///
/// * [`Error::NoSources`], [`Error::NoSinks`], [`Error::NegativeNodeCapacity`] from the terminals.
/// * [`Error::FlowOutOfBounds`], [`Error::FlowMismatch`] from a given start.
/// * [`Error::InvalidArgument`] for a negative limit, and [`Error::Cancelled`].
///
/// # Complexity
///
/// That of the [`Algorithm`](crate::Algorithm), in **O(n + m)** space.
///
/// # Examples
///
/// ```
/// use petflow::{Options, Terminals, max_flow_with};
/// use petgraph::graphmap::DiGraphMap;
///
/// // ann --> weld <-- bob --> paint
/// let can_do = DiGraphMap::<_, ()>::from_edges([("ann", "weld"), ("bob", "weld"), ("bob", "paint")]);
/// let one_each = Terminals::per_node(|name| if matches!(name, "ann" | "bob") { (1, 0) } else { (0, 1) });
/// let matching = max_flow_with(&can_do, &one_each, |_| 1, Options::new())?;
/// assert_eq!(matching.value(), 2);
/// assert_eq!(matching.edge(("bob", "paint")).unwrap().amount(), 1);
/// # Ok::<(), petflow::Error>(())
/// ```
pub fn max_flow_with<G, C>(
    graph: G,
    terminals: &Terminals<'_, G::NodeId, C>,
    capacity: impl FnMut(G::EdgeRef) -> C,
    options: Options<'_, C>,
) -> Result<MaxFlow<G::NodeId, G::EdgeId, C>, Error>
where
    G: IntoEdges + NodeIndexable + IntoNodeIdentifiers + GraphProp,
    C: Capacity,
{
    let view = View::new(graph)?;
    let (solver, given) = options.into_solver()?;
    Solved::of_graph(view, terminals, capacity, solver, given)?.into_max_flow(view, |edge| edge)
}

/// [`min_cut`] between any [`Terminals`], with [`Options`].
///
/// The errors and complexity are those of [`max_flow_with`].
///
/// # Examples
///
/// ```
/// use petflow::{Options, Terminals, min_cut_with};
/// use petgraph::graph::{NodeIndex, UnGraph};
///
/// // Four pixels in a row. Each would rather be bright or dark, and a border costs 30.
/// let brightness = [90, 45, 80, 10];
/// let row = UnGraph::<(), ()>::from_edges([(0, 1), (1, 2), (2, 3)]);
/// let terminals = Terminals::per_node(|pixel: NodeIndex| {
///     (brightness[pixel.index()], 100 - brightness[pixel.index()])
/// });
/// let cut = min_cut_with(&row, &terminals, |_| 30, Options::new())?;
/// assert_eq!(cut.source_side().iter().map(NodeIndex::index).collect::<Vec<_>>(), [0, 1, 2]);
/// # Ok::<(), petflow::Error>(())
/// ```
pub fn min_cut_with<G, C>(
    graph: G,
    terminals: &Terminals<'_, G::NodeId, C>,
    capacity: impl FnMut(G::EdgeRef) -> C,
    options: Options<'_, C>,
) -> Result<MinCut<G::NodeId, G::EdgeId, C>, Error>
where
    G: IntoEdges + NodeIndexable + IntoNodeIdentifiers + GraphProp,
    C: Capacity,
{
    let view = View::new(graph)?;
    let (solver, given) = options.into_solver()?;
    Solved::of_graph(view, terminals, capacity, solver, given)?.into_min_cut(view)
}

/// A network that holds a blocked pseudoflow, and what is needed to make results of it.
pub(crate) struct Solved<'a> {
    pub solver: Solver<'a>,
    pub roles: NodeMap<Role>,
    pub network: AnyNetwork,
    pub blocked: Blocked,
}

impl<'a> Solved<'a> {
    pub fn of_graph<G: FlowGraph, C: Capacity>(
        view: View<G>,
        terminals: &Terminals<'_, G::NodeId, C>,
        mut capacity: impl FnMut(G::EdgeRef) -> C,
        mut solver: Solver<'a>,
        given: Option<GivenFlow<'_, C>>,
    ) -> Result<Self, Error> {
        let roles = terminals.roles(view)?;
        let mut frame = solver.frame(&roles, view.edge_count, view.is_directed());
        frame.any_start |= given.is_some();
        let capacity = |position, ends: Ends, edge| ends.checked(position, capacity(edge));
        if solver.samples(view.node_bound, view.edge_count) {
            frame.coverage = Coverage::Sample;
        }
        let (mut network, replay) = build(frame, || view.edges(), capacity, || terminals.arcs(view))?;
        solver.start(&mut network);
        if let Some(given) = given {
            with_network!(&mut network, network => given.apply(network, &roles, view.ends_of_edges()))?;
        }
        let blocked = match frame.coverage {
            Coverage::Sample => solver.block_sampled(&mut network, replay, || view.ends_of_edges())?,
            _ => solver.block(&mut network)?,
        };
        Ok(Self { solver, roles, network, blocked })
    }

    /// Solves a network that is at zero flow.
    pub fn of_network(mut network: AnyNetwork, roles: NodeMap<Role>, mut solver: Solver<'a>) -> Result<Self, Error> {
        solver.start(&mut network);
        let blocked = solver.block(&mut network)?;
        Ok(Self { solver, roles, network, blocked })
    }

    /// The parts of each of the network's nodes.
    pub fn parts(&self) -> impl Iterator<Item = [Part; 2]> {
        self.roles.nodes().map(|node| match (&self.blocked.sides, self.roles[node]) {
            (None, _) => [Part::Nowhere; 2],
            (_, Role::Source) => Part::of(Side::Source),
            (_, Role::Sink) => Part::of(Side::Sink),
            (Some(sides), Role::Inner) => Part::of(sides[node]),
        })
    }

    /// The partition of a graph whose nodes are the network's first.
    pub fn partition<G: FlowGraph>(&self, view: View<G>) -> Partition<G::NodeId> {
        Partition { nodes: Arc::new(view.node_table()), parts: self.parts().take(view.node_bound).collect() }
    }

    pub fn into_min_cut<G: FlowGraph, C: Capacity>(self, view: View<G>) -> Result<MinCut<G::NodeId, G::EdgeId, C>, Error> {
        let (value, stats) = (self.blocked.value.narrow()?, self.solver.monitor.stats);
        let parts = self.parts().collect();
        drop(self);
        Ok(MinCut::new(view, value, Partition { nodes: Arc::new(view.node_table()), parts }, stats))
    }

    /// Runs the cancelling stage. Returns whether the flow is zero.
    pub fn cancel(&mut self) -> Result<bool, Error> {
        self.solver.cancel(&mut self.network, self.blocked.value)?;
        Ok(self.blocked.value == Word::ZERO)
    }

    /// `stored_at` gives the network's edge for each of the graph's.
    pub fn into_max_flow<G: FlowGraph, C: Capacity>(
        mut self,
        view: View<G>,
        stored_at: impl Fn(Edge) -> Edge,
    ) -> Result<MaxFlow<G::NodeId, G::EdgeId, C>, Error> {
        self.blocked.value.narrow::<C>()?;
        let is_zero = self.cancel()?;
        let mut loads = Loads::new(view)?;
        let mut capacities = Vec::with_capacity(view.edge_count);
        with_network!(&mut self.network, network => {
            let mut reader = FlowReader::new(network, &self.roles, is_zero);
            for edge in loads.edges() {
                let (capacity, flow) = reader.read(stored_at(edge), loads.ends(edge));
                capacities.push(capacity.narrow()?);
                loads.set(edge, flow)?;
            }
        });
        MaxFlow::new(view, self.into_min_cut(view)?, loads, capacities)
    }
}
