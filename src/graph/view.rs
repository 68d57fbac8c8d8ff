use petgraph::EdgeType;
use petgraph::visit::{
    EdgeIndexable, EdgeRef, GraphProp, IntoEdges, IntoNodeIdentifiers, NodeIndexable,
};

use super::counting_sort::Counts;
use super::ids::{Edge, Ends, Node, NodeMap, check_size};
use super::listing;
use super::memory::filled;
use super::table::{EdgeTable, NodeTable};
use crate::{Capacity, Error};

/// The traits that every public function asks of a graph.
pub(crate) trait FlowGraph:
    IntoEdges + NodeIndexable + IntoNodeIdentifiers + GraphProp
{
}

impl<G: IntoEdges + NodeIndexable + IntoNodeIdentifiers + GraphProp> FlowGraph for G {}

/// A graph whose edges keep an index while others come and go.
pub(crate) trait IndexedGraph: FlowGraph + EdgeIndexable {}

impl<G: FlowGraph + EdgeIndexable> IndexedGraph for G {}

/// A borrowed graph, with each edge once and within the index limits.
#[derive(Clone, Copy)]
pub(crate) struct View<G> {
    pub(super) graph: G,
    /// Whether the graph lists each edge from both its ends.
    doubled: bool,
    pub node_bound: usize,
    pub edge_count: usize,
}

impl<G: FlowGraph> View<G> {
    #[inline(always)]
    pub fn new(graph: G) -> Result<Self, Error> {
        let node_bound = graph.node_bound();
        check_size(node_bound, graph.edge_references().size_hint().0)?;
        let mut view = Self { graph, doubled: false, node_bound, edge_count: 0 };
        view.doubled = !view.is_directed() && listing::is_doubled(view)?;
        view.edge_count = match graph.edge_references().size_hint() {
            (least, Some(most)) if least == most && !view.doubled => least,
            _ => view.edges().count(),
        };
        check_size(node_bound, view.edge_count)?;
        Ok(view)
    }

    #[inline]
    pub fn is_directed(&self) -> bool {
        G::EdgeType::is_directed()
    }

    /// The number of edges, and whether they are directed.
    #[inline]
    pub fn shape(&self) -> (usize, bool) {
        (self.edge_count, self.is_directed())
    }

    /// The index of a node that is known to be in the graph.
    #[inline]
    pub fn node(&self, id: G::NodeId) -> Node {
        Node::new(NodeIndexable::to_index(&self.graph, id))
    }

    /// The index of an id that may be foreign or a hole, on which `to_index` could panic. O(n).
    pub fn find_node(&self, id: G::NodeId) -> Option<Node> {
        self.graph.node_identifiers().find(|&node| node == id).and_then(|id| self.within_bound(id))
    }

    /// An error if the graph has listed an edge with an end past its own bound.
    #[inline]
    pub fn check_ends(&self, ends: Ends) -> Result<(), Error> {
        if self.is_within_bound(ends) { Ok(()) } else { Err(Error::InconsistentGraph) }
    }

    #[inline]
    pub fn is_within_bound(&self, ends: Ends) -> bool {
        ends.tail.max(ends.head).index() < self.node_bound
    }

    #[inline]
    fn within_bound(&self, id: G::NodeId) -> Option<Node> {
        Some(self.node(id)).filter(|node| node.index() < self.node_bound)
    }

    pub fn nodes(self) -> impl Iterator<Item = (Node, G::NodeId)> {
        self.graph.node_identifiers().filter_map(move |id| Some((self.within_bound(id)?, id)))
    }

    #[inline]
    fn ends(&self, edge: G::EdgeRef) -> Ends {
        Ends { tail: self.node(edge.source()), head: self.node(edge.target()) }
    }

    #[inline]
    pub fn edges(self) -> impl Iterator<Item = (Ends, G::EdgeRef)> {
        self.graph
            .edge_references()
            .map(move |edge| (self.ends(edge), edge))
            .filter(move |(ends, _)| self.is_directed() || !self.doubled || ends.tail <= ends.head)
    }

    #[inline]
    pub fn ends_of_edges(self) -> impl Iterator<Item = Ends> {
        self.edges().map(|(ends, _)| ends)
    }

    /// One value for each edge, whose ends must be within the bound.
    #[inline(never)]
    pub fn collect_edges<T>(
        self,
        mut value: impl FnMut(Ends, G::EdgeRef) -> T,
    ) -> Result<Vec<T>, Error> {
        let (mut values, mut are_within) = (Vec::with_capacity(self.edge_count), true);
        values.extend(self.edges().map(|(ends, edge)| {
            are_within &= self.is_within_bound(ends);
            value(ends, edge)
        }));
        let is_sound = are_within && values.len() == self.edge_count;
        if is_sound { Ok(values) } else { Err(Error::InconsistentGraph) }
    }

    /// Each edge with its capacity, which must not be negative.
    pub fn checked_edges<C: Capacity>(
        self,
        mut capacity: impl FnMut(G::EdgeRef) -> C,
    ) -> Result<Vec<(Ends, C)>, Error> {
        let edges = self.collect_edges(|ends, edge| (ends, capacity(edge)))?;
        (0..)
            .map(Edge::new)
            .zip(&edges)
            .try_for_each(|(edge, &(ends, capacity))| ends.checked(edge, capacity).map(drop))?;
        Ok(edges)
    }

    /// Filling places that exist compiles to vector instructions, and need not read the graph.
    #[inline(never)]
    pub fn edge_ids(self) -> Result<Vec<G::EdgeId>, Error> {
        let list = || self.edges().map(|(_, edge)| edge.id());
        let mut ids = list().next().map_or(Vec::new(), |first| vec![first; self.edge_count]);
        let (mut listed, mut count) = (list(), 0);
        for (place, id) in ids.iter_mut().zip(&mut listed) {
            (*place, count) = (id, count + 1);
        }
        let is_sound = count == self.edge_count && listed.next().is_none();
        if is_sound { Ok(ids) } else { Err(Error::InconsistentGraph) }
    }

    #[inline]
    pub fn node_table(self) -> NodeTable<G::NodeId> {
        NodeTable::new(self.node_bound, self.nodes())
    }

    /// `ends` has the ends of each edge, either way round.
    #[inline]
    pub fn edge_table(self, ends: impl Fn(Edge) -> Ends) -> Result<EdgeTable<G::EdgeId>, Error> {
        let listed = self.edge_ids()?;
        let has_aliases = !self.is_directed() && !listing::has_one_id::<G>();
        let aliases = if has_aliases { self.aliases(&listed, ends) } else { Vec::new() };
        Ok(EdgeTable::new(listed, aliases))
    }

    /// The other id of each edge, or its listed one again. Empty if no edge has another. Graphs that have
    /// other ids have no parallel edges, so the ends identify an edge.
    fn aliases(self, listed: &[G::EdgeId], ends: impl Fn(Edge) -> Ends) -> Vec<G::EdgeId> {
        let (edges, mut counts) = ((0..listed.len()).map(Edge::new), Counts::new(self.node_bound));
        edges.clone().for_each(|edge| counts.add_ends(ends(edge)));
        let mut places = counts.into_places();
        let mut incident = filled(places.len(), Edge::new(0));
        for edge in edges {
            let Ends { tail, head } = ends(edge);
            [tail, head].into_iter().for_each(|end| incident[places.next(end)] = edge);
        }
        let (runs, mut edge_to, mut aliases) =
            (places.into_runs(), NodeMap::filled(self.node_bound, None), Vec::new());
        for (node, id) in self.nodes() {
            let run = &incident[runs[node][0] as usize..runs[node][1] as usize];
            let other = |ends: Ends| if ends.tail == node { ends.head } else { ends.tail };
            run.iter().for_each(|&edge| edge_to[other(ends(edge))] = Some(edge));
            for shown in self.graph.edges(id) {
                let far =
                    self.node(if shown.source() == id { shown.target() } else { shown.source() });
                let edge = edge_to.get(far.index()).copied().flatten();
                if let Some(edge) = edge.filter(|edge| listed[edge.index()] != shown.id()) {
                    if aliases.is_empty() {
                        aliases = listed.to_vec();
                    }
                    aliases[edge.index()] = shown.id();
                }
            }
            run.iter().for_each(|&edge| edge_to[other(ends(edge))] = None);
        }
        aliases
    }
}

impl<G: IndexedGraph> View<G> {
    pub fn edge_bound(self) -> Result<usize, Error> {
        let bound = self.graph.edge_bound();
        check_size(0, bound).map(|()| bound)
    }

    /// Each edge with its `EdgeIndexable` index.
    #[inline]
    pub fn indexed_edges(self) -> impl Iterator<Item = (Edge, Ends, G::EdgeRef)> {
        let index =
            move |edge: G::EdgeRef| Edge::new(EdgeIndexable::to_index(&self.graph, edge.id()));
        self.edges().map(move |(ends, edge)| (index(edge), ends, edge))
    }
}

impl Ends {
    /// Checks a user's lower bound, upper bound and cost for the edge with these ends.
    #[inline]
    pub fn check_costed<C: Capacity, K: Capacity>(
        self,
        edge: Edge,
        directed: bool,
        (least, most, cost): (C, C, K),
    ) -> Result<(), Error> {
        if least > most || !(directed || least.is_zero()) {
            return Err(Error::InvalidBounds { edge: self.locate(edge) });
        }
        if !directed && cost < K::zero() {
            return Err(Error::NegativeCost { edge: self.locate(edge) });
        }
        Ok(())
    }

    /// Passes a user's capacity for the edge with these ends, unless it is negative.
    #[inline]
    pub fn checked<C: Capacity>(self, edge: Edge, capacity: C) -> Result<C, Error> {
        if capacity < C::zero() {
            return Err(Error::NegativeCapacity { edge: self.locate(edge) });
        }
        Ok(capacity)
    }
}

impl Node {
    /// Passes a user's capacity for this node, unless it is negative.
    #[inline]
    pub fn checked<C: Capacity>(self, capacity: C) -> Result<C, Error> {
        if capacity < C::zero() {
            return Err(Error::NegativeNodeCapacity { node: self.index() });
        }
        Ok(capacity)
    }
}
