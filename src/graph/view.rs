use petgraph::EdgeType;
use petgraph::visit::{
    EdgeIndexable, EdgeRef, GraphProp, IntoEdges, IntoNodeIdentifiers, NodeIndexable,
};

use super::aliases::aliases;
use super::ids::{Edge, Ends, Node, check_size};
use super::listing;
use super::memory::collect_exactly;
use super::table::{EdgeTable, NodeTable};
use crate::number::same;
use crate::{Capacity, Error, Real};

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
pub(crate) struct View<'e, G> {
    /// What [`Self::dear_ends`] gave, or nothing.
    known_ends: &'e [Ends],
    pub(super) graph: G,
    /// Whether the graph lists each edge from both its ends.
    doubled: bool,
    pub node_bound: usize,
    pub edge_count: usize,
}

impl<G: FlowGraph> View<'_, G> {
    #[inline(always)]
    pub fn new(graph: G) -> Result<Self, Error> {
        let node_bound = graph.node_bound();
        check_size(node_bound, graph.edge_references().size_hint().0)?;
        let mut view = Self { graph, known_ends: &[], doubled: false, node_bound, edge_count: 0 };
        view.doubled = !view.is_directed() && listing::is_doubled(view)?;
        view.edge_count = match graph.edge_references().size_hint() {
            (least, Some(most)) if least == most && !view.doubled => least,
            _ => listing::count_by_rows(view).unwrap_or_else(|| view.edges().count()),
        };
        check_size(node_bound, view.edge_count)?;
        Ok(view)
    }

    #[inline]
    pub fn is_directed(&self) -> bool {
        G::EdgeType::is_directed()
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
        ends.are_below(self.node_bound)
    }

    #[inline]
    fn within_bound(&self, id: G::NodeId) -> Option<Node> {
        Some(self.node(id)).filter(|node| node.index() < self.node_bound)
    }

    pub fn nodes(self) -> impl Iterator<Item = (Node, G::NodeId)> {
        self.graph.node_identifiers().filter_map(move |id| Some((self.within_bound(id)?, id)))
    }

    /// A head that is out of bounds stays so. Capping it keeps the compiler from reading both ends as one word, which
    /// stalls where an iterator that is not inlined, such as `Csr`'s, has just stored them as two.
    #[inline]
    fn ends(&self, edge: G::EdgeRef) -> Ends {
        let head = self.node(edge.target()).min(Node::new(self.node_bound));
        Ends { tail: self.node(edge.source()), head }
    }

    #[inline]
    pub fn edges(self) -> impl Iterator<Item = (Ends, G::EdgeRef)> {
        self.graph
            .edge_references()
            .enumerate()
            .map(move |(position, edge)| {
                let known =
                    self.known_ends.get(position).filter(|_| listing::has_keyed_nodes::<G>());
                (known.copied().unwrap_or_else(|| self.ends(edge)), edge)
            })
            .filter(move |(ends, _)| self.is_directed() || !self.doubled || ends.tail <= ends.head)
    }

    /// Finds the edges at strictly rising positions. Most graphs skip the others at no cost.
    #[inline]
    pub fn edges_at(self) -> impl FnMut(usize) -> Option<(Ends, G::EdgeRef)> {
        let (mut edges, mut passed) = (self.edges(), 0);
        move |position| edges.nth(position - std::mem::replace(&mut passed, position + 1))
    }

    /// The ends of all that the graph lists, if asking it for them on every pass would be dear.
    #[inline]
    pub fn dear_ends(self) -> Vec<Ends> {
        let mut ends = Vec::new();
        if listing::has_keyed_nodes::<G>() {
            ends.reserve_exact(self.edge_count);
            ends.extend(self.graph.edge_references().map(|edge| self.ends(edge)));
        }
        ends
    }

    #[inline]
    pub fn knowing(self, known_ends: &[Ends]) -> View<'_, G> {
        View {
            known_ends,
            graph: self.graph,
            doubled: self.doubled,
            node_bound: self.node_bound,
            edge_count: self.edge_count,
        }
    }

    #[inline]
    pub fn ends_of_edges(self) -> impl Iterator<Item = Ends> {
        self.edges().map(|(ends, _)| ends)
    }

    /// One value for each edge, whose ends must be within the bound.
    #[inline]
    pub fn collect_edges<T>(
        self,
        value: impl FnMut(Ends, G::EdgeRef) -> T,
    ) -> Result<Vec<T>, Error> {
        self.collect_edges_in(Vec::new(), value)
    }

    /// The same in the memory of an empty vector.
    #[inline(never)]
    pub fn collect_edges_in<T>(
        self,
        mut values: Vec<T>,
        mut value: impl FnMut(Ends, G::EdgeRef) -> T,
    ) -> Result<Vec<T>, Error> {
        let mut are_within = true;
        values.reserve_exact(self.edge_count);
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

    #[inline(never)]
    pub fn edge_ids(self) -> Result<Vec<G::EdgeId>, Error> {
        let ids = self.edges().map(|(_, edge)| edge.id());
        collect_exactly(self.edge_count, ids).ok_or(Error::InconsistentGraph)
    }

    #[inline]
    pub fn node_table(self) -> NodeTable<G::NodeId> {
        let ids = self.graph.node_identifiers().enumerate();
        let in_order = ids.map_while(|(at, id)| (self.node(id).index() == at).then_some(id));
        match collect_exactly(self.node_bound, in_order) {
            Some(ids) => NodeTable::gapless(ids),
            None => NodeTable::holed(self.node_bound, self.nodes()),
        }
    }

    /// `ends` has the ends of each edge, either way round.
    #[inline]
    pub fn edge_table(self, ends: impl Fn(Edge) -> Ends) -> Result<EdgeTable<G::EdgeId>, Error> {
        let listed = self.edge_ids()?;
        Ok(if self.is_directed() || listing::has_one_id::<G>() {
            EdgeTable::new(listed, Vec::new())
        } else if listing::has_plain_pairs::<G>() {
            EdgeTable::of_pairs(listed)
        } else {
            let aliases = aliases(self.graph, self.node_bound, &listed, ends);
            EdgeTable::new(listed, aliases)
        })
    }
}

impl<G: IndexedGraph> View<'_, G> {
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
    pub fn check_costed<C: Capacity, K: Real>(
        self,
        edge: Edge,
        directed: bool,
        (least, most, cost): (C, C, K),
    ) -> Result<(), Error> {
        if least > most || !(directed || least.is_zero()) {
            return Err(Error::InvalidBounds { edge: self.locate(edge) });
        }
        if !directed && cost < same(0) {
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
