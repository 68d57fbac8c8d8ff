use petgraph::visit::{GraphProp, IntoEdges, IntoNodeIdentifiers, NodeIndexable};

use super::options::Options;
use super::terminals::Terminals;
use crate::graph::View;
use crate::solve::{Load, Solved};
use crate::{Capacity, Error, MaxFlow};

/// Computes a maximum flow from `source` to `sink`, and the minimum cuts.
///
/// The graph may be directed or undirected, and may have loops, parallel edges and holes. Loops,
/// arcs into the source and arcs out of the sink carry no flow. Equal input gives equal output.
/// Some flow may go round in cycles, which [`MaxFlow::remove_cycles`] takes out.
/// [`min_cut`](crate::min_cut) is faster if you do not need the flow on each edge, and [`max_flow_with`] takes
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
/// * Time: **O(n²m)** for `n` nodes and `m` edges, and close to linear on most graphs. It grows faster
///   where flow must spread across a wide grid, such as one whose edges are heavy in one direction only, and on some
///   long networks with hubs.
/// * Space: **O(n + m)**, for an incidence index, the residuals, and the result. With 32-bit
///   capacities and indices that is at most 33 bytes an edge and 80 a node, or 64 and 80 on a `GraphMap`, a
///   `MatrixGraph` or an undirected `Csr`, whose edges have larger ids or two of them.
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
    mut capacity: impl FnMut(G::EdgeRef) -> C,
    options: Options<'_, C>,
) -> Result<MaxFlow<G::NodeId, G::EdgeId, C>, Error>
where
    G: IntoEdges + NodeIndexable + IntoNodeIdentifiers + GraphProp,
    C: Capacity,
{
    let view = View::new(graph)?;
    let ends = view.dear_ends();
    let view = view.knowing(&ends);
    let (mut solver, given) = options.into_solver()?;
    let load = |ends, capacity| Load { capacity, ..Load::empty(ends) };
    let solved = Solved::of_graph(view, terminals, &mut capacity, &mut solver, given, load)?;
    solved.into_max_flow(view, &mut solver)
}
