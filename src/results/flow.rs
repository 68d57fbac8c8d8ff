use std::fmt;
use std::hash::Hash;

use petgraph::visit::{GraphProp, IntoEdges, IntoNodeIdentifiers, NodeIndexable};

use crate::graph::{Edge, EdgeTable, Ends, FlowGraph, Node, NodeMap, NodeTable, View};
use crate::number::{Wide, Word};
use crate::solve::{GivenFlow, Load, Loads, Parts, Terms};
use crate::{Capacity, Error};

/// An amount on every edge of a graph.
///
/// A [`MaxFlow`](crate::MaxFlow) dereferences to one. [`Flow::new`] makes one from your own numbers,
/// which need not be conserved: the paper calls that a pseudoflow. `N` and `E` are the graph's node
/// and edge ids. It does not borrow the graph.
///
/// # Examples
///
/// ```
/// use petgraph::graph::{UnGraph, edge_index, node_index};
///
/// // 0 --5-- 1 --3-- 2, with the second edge listed from 2 to 1
/// let graph = UnGraph::<(), u32>::from_edges([(0, 1, 5), (2, 1, 3)]);
/// let flow = petflow::max_flow(&graph, node_index(0), node_index(2), |edge| *edge.weight())?;
///
/// let second = flow.edge(edge_index(1)).unwrap();
/// assert_eq!((second.source(), second.target(), second.amount()), (node_index(1), node_index(2), 3));
/// assert_eq!(flow.edges().map(|edge| edge.amount()).collect::<Vec<_>>(), [3, 3]);
/// # Ok::<(), petflow::Error>(())
/// ```
#[derive(Clone)]
pub struct Flow<N, E, C> {
    pub(crate) nodes: NodeTable<N>,
    pub(crate) ids: EdgeTable<E>,
    /// All their ends are in `nodes`.
    pub(crate) loads: Loads<C>,
    pub(crate) directed: bool,
    /// Where the minimum cuts put each node. Empty unless this is part of a maximum flow.
    pub(crate) parts: NodeMap<Parts>,
    pub(crate) terms: Option<Box<Terms<C>>>,
}

impl<N: Copy, E: Copy, C: Capacity> Flow<N, E, C> {
    /// Takes the amount on each edge from `amount`, for use as a [start](crate::Options::start_from)
    /// or with [`verify`](crate::verify) and [`inspect`](crate::inspect).
    ///
    /// The closure returns a plain number, which runs from the edge's source to its target, or an
    /// [`Amount`]. A negative number runs the other way.
    ///
    /// # Errors
    ///
    /// [`Error::FlowOutOfBounds`] for `C::MIN` of a signed type, which no edge can carry, and
    /// [`Error::TooManyNodes`] or [`Error::TooManyEdges`].
    ///
    /// # Complexity
    ///
    /// **O(n + m)** time and space.
    ///
    /// # Examples
    ///
    /// ```
    /// use petflow::{Flow, Terminals, verify};
    /// use petgraph::Graph;
    /// use petgraph::visit::EdgeRef;
    ///
    /// let graph = Graph::<(), u32>::from_edges([(0, 1, 5), (1, 2, 3)]);
    /// let (_, amounts) = petgraph::algo::dinics(&graph, 0.into(), 2.into());
    /// let flow = Flow::new(&graph, |edge| amounts[edge.id().index()])?;
    /// let terminals = Terminals::pair(0.into(), 2.into());
    /// assert_eq!(verify(&graph, &terminals, |edge| *edge.weight(), &flow), Ok(3));
    /// # Ok::<(), petflow::Error>(())
    /// ```
    pub fn new<G, A>(graph: G, mut amount: impl FnMut(G::EdgeRef) -> A) -> Result<Self, Error>
    where
        G: IntoEdges<NodeId = N, EdgeId = E> + NodeIndexable + IntoNodeIdentifiers + GraphProp,
        A: Into<Amount<C>>,
    {
        let view = View::new(graph)?;
        let (mut loads, mut terms) = (Vec::with_capacity(view.edge_count), None);
        for (ends, edge) in view.edges() {
            view.check_ends(ends)?;
            let signed = match amount(edge).into() {
                Amount::Forward(amount) => Wide::of(amount),
                Amount::Backward(amount) => -Wide::of(amount),
            };
            let mut load = Load::empty(ends);
            load.set(signed).map_err(|_| Error::FlowOutOfBounds {
                edge: ends.locate(Edge::new(loads.len())),
            })?;
            if view.is_directed() && signed < Wide::ZERO {
                terms
                    .get_or_insert_with(|| Box::new(Terms::new(false)))
                    .backward
                    .grow_and_insert(loads.len());
            }
            loads.push(load);
        }
        Self::of_loads(view, loads, terms)
    }

    pub(crate) fn is_unlimited(&self, capacity: C) -> bool {
        capacity == C::max_value() && self.terms.as_ref().is_some_and(|terms| terms.unlimited)
    }
}

impl<N: Copy, E: Copy, C: Copy> Flow<N, E, C> {
    /// The ends of the loads must be within the bound.
    #[inline]
    pub(crate) fn of_loads<G>(
        view: View<G>,
        loads: impl Into<Loads<C>>,
        terms: Option<Box<Terms<C>>>,
    ) -> Result<Self, Error>
    where
        G: FlowGraph<NodeId = N, EdgeId = E>,
    {
        let (nodes, loads) = (view.node_table(), loads.into());
        if loads.len() != view.edge_count
            || !nodes.holds_all((0..loads.len()).map(|at| loads.ends(at)))
        {
            return Err(Error::InconsistentGraph);
        }
        let ids = view.edge_table(|edge| loads.ends(edge.index()))?;
        Ok(Self {
            nodes,
            ids,
            loads,
            directed: view.is_directed(),
            parts: NodeMap::default(),
            terms,
        })
    }

    /// The flow on `edge`, or `None` if that was not an edge of the graph.
    ///
    /// **O(1)**. Where ids are not positions, as in a `StableGraph` with holes, the first call fills
    /// a hash table. An undirected edge may be named from either end, which may fill a second.
    pub fn edge(&self, edge: E) -> Option<EdgeFlow<N, E, C>>
    where
        E: Hash + Eq,
    {
        self.edge_at(self.position(edge)?)
    }

    /// The flow on the edge that [`edges`](Self::edges) has at `position`. **O(1)**.
    ///
    /// This serves graphs whose edge ids cannot be hashed.
    pub fn edge_at(&self, position: usize) -> Option<EdgeFlow<N, E, C>> {
        (position < self.loads.len()).then(|| self.view(position))
    }

    /// The flow on every edge, in the order of `edge_references()`. An undirected `Csr` lists each
    /// edge twice; here it comes once, where it is listed from its lower end.
    pub fn edges(
        &self,
    ) -> impl ExactSizeIterator<Item = EdgeFlow<N, E, C>> + DoubleEndedIterator + Clone {
        (0..self.loads.len()).map(|position| self.view(position))
    }

    /// The flow on a node's own arc from the source, and on its own arc to the sink. `None` unless
    /// this flow was solved with [per-node terminals](crate::Terminals::per_node) and had the node.
    ///
    /// The lesser of the two passes straight through the node. Those amounts and the
    /// [`paths`](Self::paths) add up to the flow's value. The cost is that of [`edge`](Self::edge).
    ///
    /// # Examples
    ///
    /// ```
    /// use petflow::{Options, Terminals, max_flow_with};
    /// use petgraph::graphmap::DiGraphMap;
    ///
    /// let graph = DiGraphMap::<_, u32>::from_edges([('a', 'b', 1), ('b', 'a', 2)]);
    /// let terminals = Terminals::per_node(|node| if node == 'a' { (2, 5) } else { (9, 4) });
    /// let flow = max_flow_with(&graph, &terminals, |(_, _, weight)| *weight, Options::new())?;
    /// assert_eq!((flow.terminal_flow('a'), flow.terminal_flow('b')), (Some((2, 4)), Some((6, 4))));
    /// assert_eq!(flow.value(), 2 + 4 + flow.paths()[0].amount());
    /// # Ok::<(), petflow::Error>(())
    /// ```
    pub fn terminal_flow(&self, node: N) -> Option<(C, C)>
    where
        N: Hash + Eq,
    {
        self.terminal_flow_at(self.nodes.find(node)?.index())
    }

    /// The [`terminal_flow`](Self::terminal_flow) of the node with this `NodeIndexable` index.
    pub fn terminal_flow_at(&self, index: usize) -> Option<(C, C)> {
        let flow = *self.terms.as_ref()?.terminal.get(index)?;
        self.nodes.id(Node::new(index)).map(|_| flow)
    }

    pub(crate) fn position(&self, edge: E) -> Option<usize>
    where
        E: Hash + Eq,
    {
        self.ids.find(edge).map(Edge::index)
    }

    #[inline]
    fn view(&self, position: usize) -> EdgeFlow<N, E, C> {
        let (Ends { tail, head }, amount) = self.loads.carried(position);
        let id = self.ids.id(Edge::new(position));
        let is_reversed =
            self.terms.as_ref().is_some_and(|terms| terms.backward.contains(position));
        EdgeFlow { id, source: self.node_id(tail), target: self.node_id(head), amount, is_reversed }
    }

    pub(crate) fn node_id(&self, end: Node) -> N {
        self.nodes.id(end).expect("the ends were checked when the flow was made")
    }

    pub(crate) fn by_position(&self) -> GivenFlow<'_, C>
    where
        C: Capacity,
    {
        GivenFlow::new(&self.loads, self.terms.as_deref())
    }
}

impl<N: Copy + fmt::Debug, E: Copy + fmt::Debug, C: Copy + fmt::Debug> fmt::Debug
    for Flow<N, E, C>
{
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.edges()).finish()
    }
}

/// The flow on one edge.
///
/// # Examples
///
/// ```
/// use petgraph::graphmap::DiGraphMap;
///
/// let graph = DiGraphMap::<_, u32>::from_edges([('s', 't', 4)]);
/// let flow = petflow::max_flow(&graph, 's', 't', |(_, _, weight)| *weight)?;
/// let edge = flow.edge(('s', 't')).unwrap();
/// assert_eq!((edge.source(), edge.target(), edge.amount()), ('s', 't', 4));
/// # Ok::<(), petflow::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct EdgeFlow<N, E, C> {
    id: E,
    source: N,
    target: N,
    amount: C,
    is_reversed: bool,
}

impl<N, E, C> EdgeFlow<N, E, C> {
    pub(crate) fn new(id: E, [source, target]: [N; 2], amount: C) -> Self {
        Self { id, source, target, amount, is_reversed: false }
    }
    /// The edge's id.
    pub fn id(self) -> E {
        self.id
    }

    /// The node that the flow leaves. On an undirected edge it may be either end.
    pub fn source(self) -> N {
        self.source
    }

    /// The node that the flow enters.
    pub fn target(self) -> N {
        self.target
    }

    /// How much flows, which is never negative.
    pub fn amount(self) -> C {
        self.amount
    }

    /// Whether the edge is directed and its flow is negative, as a negative lower bound allows. The
    /// [`source`](Self::source) of the flow is then the target of the edge.
    pub fn is_reversed(self) -> bool {
        self.is_reversed
    }
}

/// An amount with a direction, so that an unsigned flow can run backward on an undirected edge.
///
/// # Examples
///
/// ```
/// use petflow::{Amount, Flow};
/// use petgraph::graph::{UnGraph, node_index};
///
/// let graph = UnGraph::<(), u32>::from_edges([(0, 1, 5)]);
/// let flow = Flow::new(&graph, |edge| Amount::Backward(*edge.weight()))?;
/// assert_eq!(flow.edge_at(0).unwrap().source(), node_index(1));
/// # let _: &Flow<_, _, u32> = &flow;
/// # Ok::<(), petflow::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Amount<C> {
    /// From the edge's source to its target.
    Forward(C),
    /// From the edge's target to its source.
    Backward(C),
}

impl<C: Capacity> From<C> for Amount<C> {
    fn from(amount: C) -> Self {
        Self::Forward(amount)
    }
}
