//! A flow's residual graph, as a petgraph view.

use std::fmt;

use super::flow::Flow;
use crate::Capacity;
use crate::graph::{Edge, Ends, Node, NodeTable, Visited, implement_digraph};
use crate::network::Index;
use crate::number::{Wide, Word};

/// The ways in which a flow can still change, as a directed petgraph graph on your own node ids.
///
/// An edge's weight is how much could be sent along it, which is more than zero. Each of your edges
/// gives at most three: one to send more, one to take flow back, and one to send flow the other way
/// if the edge is undirected or its lower bound is negative. Lower bounds are respected, and an
/// unlimited edge has the weight `C::MAX`. Only edges are shown, so the capacities of nodes and their own
/// terminal arcs are not.
///
/// A reference to it runs petgraph's algorithms. An id that is not a node has no edges, and
/// `from_index`, which petgraph gives no way to fail, panics on an index that is not a node's.
///
/// # Examples
///
/// ```
/// use petgraph::Graph;
/// use petgraph::visit::{Bfs, Walker};
///
/// let graph = Graph::<(), u32>::from_edges([(0, 1, 5), (1, 2, 3)]);
/// let flow = petflow::max_flow(&graph, 0.into(), 2.into(), |edge| *edge.weight())?;
/// let residual = flow.residual_graph();
/// let reached: Vec<_> = Bfs::new(&residual, 0.into()).iter(&residual).collect();
/// assert_eq!(reached, [0.into(), 1.into()]);
/// assert_eq!(petgraph::algo::tarjan_scc(&residual).len(), 2);
/// # Ok::<(), petflow::Error>(())
/// ```
#[derive(Clone)]
pub struct ResidualGraph<'a, N, E, C> {
    flow: &'a Flow<N, E, C>,
    index: Index,
}

/// An edge of a [`ResidualGraph`]. Its ends, its weight and a numeric id come from petgraph's `EdgeRef`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ResidualEdge<N, E, C> {
    id: usize,
    ends: [N; 2],
    room: C,
    edge: E,
    is_backward: bool,
}

impl<N, E, C> ResidualEdge<N, E, C> {
    /// The edge of your graph that this is a way to change.
    pub fn edge(self) -> E {
        self.edge
    }

    /// Whether it runs against a directed edge, or takes flow back from an undirected one. Sending
    /// along it then refunds the edge's cost.
    pub fn is_backward(self) -> bool {
        self.is_backward
    }
}

impl<N: Copy, E: Copy, C: Capacity> Flow<N, E, C> {
    /// The residual graph. It reads amounts from this flow, and keeps only an index of 16 bytes an edge,
    /// which takes **O(n + m)** to make. A flow from [`Flow::new`] has no capacities, so it can only be
    /// taken back.
    pub fn residual_graph(&self) -> ResidualGraph<'_, N, E, C> {
        let edges = || (0..).map(Edge::new).zip(self.loads.iter().map(|load| load.ends));
        ResidualGraph { flow: self, index: Index::default().with(self.nodes.bound(), edges) }
    }
}

implement_digraph!(ResidualGraph, ResidualEdge);

impl<'a, N: Copy, E: Copy, C: Capacity> ResidualGraph<'a, N, E, C> {
    fn nodes(&self) -> &'a NodeTable<N> {
        &self.flow.nodes
    }
    /// The residual edges that leave a node, or else those that enter it.
    fn at(&self, node: Option<Node>, leaving: bool) -> impl Iterator<Item = ResidualEdge<N, E, C>> {
        let entries = node.map_or(&[][..], |node| self.index.arcs(node));
        entries.iter().flat_map(move |entry| {
            self.of_edge(entry.arc.edge(), entry.arc.is_forward() == leaving)
        })
    }

    /// The residual edges that run along an edge's flow, or else against it.
    fn of_edge(&self, edge: Edge, along: bool) -> impl Iterator<Item = ResidualEdge<N, E, C>> {
        let (flow, load) = (self.flow, self.flow.loads.at(edge.index()));
        let is_reversed =
            flow.terms.as_ref().is_some_and(|terms| terms.backward.contains(edge.index()));
        let least = flow
            .terms
            .as_ref()
            .and_then(|terms| terms.least.get(edge.index()))
            .map_or(Wide::ZERO, |&least| Wide::of(least));
        // The bounds as the flow's own direction sees them. `None` is unlimited.
        let most = (!flow.is_unlimited(load.capacity)).then(|| Wide::of(load.capacity));
        let (ahead, behind) = match (flow.directed, is_reversed) {
            (false, _) => (most, most),
            (true, false) => (most, Some(-least)),
            (true, true) => (Some(-least), most),
        };
        let amount = Wide::of(load.amount);
        let ways = [
            (0, ahead.map(|ahead| ahead - amount)),
            (1, Some(amount + behind.map_or(Wide::ZERO, |behind| behind.min(Wide::ZERO)))),
            (2, behind),
        ];
        let open = ways.into_iter().filter(move |&(way, room)| {
            (way == 0) == along && room.is_none_or(|room| room > Wide::ZERO)
        });
        let Ends { tail, head } = if along { load.ends } else { load.ends.reversed() };
        open.map(move |(way, room)| ResidualEdge {
            id: 3 * edge.index() + way,
            ends: [tail, head].map(|node| flow.node_id(node)),
            room: room.and_then(Wide::to_capacity).unwrap_or(C::max_value()),
            edge: flow.ids.id(edge),
            is_backward: if flow.directed { along == is_reversed } else { way == 1 },
        })
    }

    fn all(&self) -> impl Iterator<Item = ResidualEdge<N, E, C>> {
        (0..self.flow.loads.len())
            .map(Edge::new)
            .flat_map(|edge| self.of_edge(edge, true).chain(self.of_edge(edge, false)))
    }
}

impl<N: Copy + fmt::Debug, E: Copy + fmt::Debug, C: Capacity> fmt::Debug
    for ResidualGraph<'_, N, E, C>
{
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.all()).finish()
    }
}
