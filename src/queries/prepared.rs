use std::fmt;
use std::sync::Arc;

use petgraph::visit::{GraphProp, IntoEdges, IntoNodeIdentifiers, NodeIndexable};

use crate::graph::{Edge, Ends, FlowGraph, Node, NodeMap, NodeTable, View, check_size};
use crate::local::{Guide, Weights, Wiring, more_than_finite};
use crate::network::{Index, breadth_first_order};
use crate::number::{Wide, Word};
use crate::{Capacity, Error};

/// Reads a graph once, so that it can be [asked](super::Asker::ask) about many pairs of nodes.
///
/// The result is a copy of the capacities as they are now. It does not borrow the graph, and does not see
/// later edits.
///
/// # Arguments
///
/// * `graph`: any petgraph graph or view, directed or not.
/// * `capacity`: gives each edge's capacity. `|_| 1` counts routes that share no edge.
///
/// # Errors
///
/// [`Error::NegativeCapacity`], [`Error::TooManyNodes`] and [`Error::TooManyEdges`].
///
/// # Complexity
///
/// **O(n + m)** time and space. [`PreparedGraph`] has the bytes, and the [module](super) an example.
pub fn prepare<G, C>(
    graph: G,
    capacity: impl FnMut(G::EdgeRef) -> C,
) -> Result<PreparedGraph<G::NodeId, G::EdgeId, C>, Error>
where
    G: IntoEdges + NodeIndexable + IntoNodeIdentifiers + GraphProp,
    C: Capacity,
{
    let view = View::new(graph)?;
    PreparedGraph::new(view, view.checked_edges(capacity)?, None)
}

/// [`prepare`] for a graph whose nodes have capacities as well as its edges.
///
/// `node_capacity` is the most that may pass through each node. It does not hold for a node in the questions
/// where that is a source or a sink. With 1 on every node and edge, a question counts routes that share no
/// node between their ends.
///
/// # Errors
///
/// Those of [`prepare`] at half its size limits, and [`Error::NegativeNodeCapacity`].
///
/// # Complexity
///
/// That of [`prepare`] on a directed graph of `2n` nodes and `m + n` edges, or `2m + n` if this one is undirected.
///
/// # Examples
///
/// ```
/// use petflow::{Options, Terminals, queries};
/// use petgraph::graphmap::UnGraphMap;
///
/// // Two triangles that share the node m.
/// let links = UnGraphMap::<_, ()>::from_edges([('a', 'b'), ('b', 'm'), ('m', 'a'), ('c', 'd'), ('d', 'm'), ('m', 'c')]);
/// let mut asker = queries::prepare_through_nodes(&links, |_| 1, |_| 1)?.asker();
/// let reply = asker.ask(&Terminals::pair('a', 'c'), Options::new())?;
/// assert_eq!((reply.value(), reply.cut_nodes()), (1, &['m'][..]));
/// # Ok::<(), petflow::Error>(())
/// ```
pub fn prepare_through_nodes<G, C>(
    graph: G,
    capacity: impl FnMut(G::EdgeRef) -> C,
    mut node_capacity: impl FnMut(G::NodeId) -> C,
) -> Result<PreparedGraph<G::NodeId, G::EdgeId, C>, Error>
where
    G: IntoEdges + NodeIndexable + IntoNodeIdentifiers + GraphProp,
    C: Capacity,
{
    let view = View::new(graph)?;
    let mut capacities = NodeMap::filled(view.node_bound, C::zero());
    for (node, id) in view.nodes() {
        capacities[node] = node.checked(node_capacity(id))?;
    }
    PreparedGraph::new(view, view.checked_edges(capacity)?, Some(capacities))
}

/// A graph that has been read for questions. Nothing changes it, so threads can share it, and a clone is
/// the same one again. The [module](super) has an example.
///
/// With 32-bit ids, and capacities that sum to less than 2^59, it holds at most 36 bytes an edge and 40 a node,
/// or 60 a node if it is directed.
#[derive(Clone)]
pub struct PreparedGraph<N, E, C> {
    pub(super) names: Arc<Names<N, E>>,
    pub(super) wiring: AnyWiring,
    /// What `MAX` is read as: itself, or more than all other capacities together if that is less. A flow
    /// below this is the same whether `MAX` is a number or unlimited.
    pub(super) widest: C,
}

#[derive(Clone)]
pub(super) enum AnyWiring {
    I64(Arc<Wiring<i64>>),
    Wide(Arc<Wiring<Wide>>),
}

/// What the nodes and edges of the wiring stand for, and where they lie.
pub(super) struct Names<N, E> {
    pub nodes: NodeTable<N>,
    /// The wiring numbers the nodes breadth first, so that a search stays in the cache. These lead to those
    /// numbers and back. Its edges follow their lower ends.
    pub number: NodeMap<Node>,
    original: NodeMap<Node>,
    pub edges: Vec<E>,
    pub guide: Guide,
    /// Whether each node is two. The arcs within them then follow those of the edges.
    pub is_split: bool,
    /// How many of the wiring's edges stand for each of the graph's.
    pub ways: usize,
}

impl<N: Copy, E> Names<N, E> {
    /// The graph's node that one of the wiring's is, or is half of.
    pub fn original(&self, node: Node) -> Node {
        self.original[if self.is_split { node.whole() } else { node }]
    }

    pub fn id(&self, node: Node) -> Result<N, Error> {
        self.nodes.id(self.original(node)).ok_or(Error::InconsistentGraph)
    }
}

impl<N: Copy, E: Copy, C: Capacity> PreparedGraph<N, E, C> {
    fn new<G: FlowGraph<NodeId = N, EdgeId = E>>(
        view: View<G>,
        listed: Vec<(Ends, C)>,
        node_capacities: Option<NodeMap<C>>,
    ) -> Result<Self, Error> {
        let (is_split, directed, nodes) =
            (node_capacities.is_some(), view.is_directed(), view.node_table());
        if !nodes.holds_all(listed.iter().map(|edge| edge.0)) {
            return Err(Error::InconsistentGraph);
        }
        let index = Index::default()
            .with(view.node_bound, || (0..).map(Edge::new).zip(listed.iter().map(|edge| edge.0)));
        let original = breadth_first_order(&index);
        let number = original.places();
        let (ids, mut edges, mut edge_ids) =
            (view.edge_ids()?, Vec::with_capacity(listed.len()), Vec::with_capacity(listed.len()));
        for (&node, entry) in original
            .iter()
            .flat_map(|node| index.arcs(*node).iter().map(move |entry| (node, entry)))
        {
            if number[node] < number[entry.head] || (node == entry.head && entry.arc.is_forward()) {
                let (Ends { tail, head }, capacity) = listed[entry.arc.edge().index()];
                edges.push((Ends { tail: number[tail], head: number[head] }, capacity));
                edge_ids.push(ids[entry.arc.edge().index()]);
            }
        }
        drop((index, listed, ids));
        let ways = if is_split && !directed { 2 } else { 1 };
        let node_count = view.node_bound << u32::from(is_split);
        if let Some(capacities) = node_capacities {
            check_size(node_count, ways * edges.len() + view.node_bound)?;
            // A loop stays one, and so carries nothing.
            let arcs = edges.iter().flat_map(|&(ends, capacity)| {
                let arc = move |arc: Ends| {
                    if ends.tail == ends.head { Ends { head: arc.tail, ..arc } } else { arc }
                };
                ends.between_halves(directed).map(move |ends| (arc(ends), capacity))
            });
            edges = arcs
                .chain(capacities.nodes().map(|node| (node.halves(), capacities[original[node]])))
                .collect();
        }
        let widest = more_than_finite(&edges).to_capacity().unwrap_or(C::max_value());
        let wiring = match Weights::of(node_count, edges, Some(Wide::of(widest))) {
            Weights::I64(graph) => {
                AnyWiring::I64(Arc::new(Wiring::new(graph, directed || is_split)))
            }
            Weights::Wide(graph) => {
                AnyWiring::Wide(Arc::new(Wiring::new(graph, directed || is_split)))
            }
        };
        let guide = match &wiring {
            AnyWiring::I64(wiring) => Guide::of(wiring),
            AnyWiring::Wide(wiring) => Guide::of(wiring),
        };
        let names = Names { nodes, number, original, edges: edge_ids, guide, is_split, ways };
        Ok(Self { names: Arc::new(names), wiring, widest })
    }
}

impl<N, E, C> fmt::Debug for PreparedGraph<N, E, C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("PreparedGraph")
            .field("edges", &self.names.edges.len())
            .finish_non_exhaustive()
    }
}
