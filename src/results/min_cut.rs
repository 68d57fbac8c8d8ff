use std::fmt;

use petgraph::visit::EdgeRef;

use super::node_set::{NodeSet, Partition};
use crate::graph::{Ends, FlowGraph, NodeTable, View};
use crate::solve::{Extreme, Extremes, Outcome, Part};
use crate::{Capacity, Stats};

/// A minimum cut's value, and the two extreme cuts that have it.
///
/// The source side of every minimum cut lies between that of [`smallest`](Self::smallest) and that
/// of [`largest`](Self::largest), so neither depends on the algorithm. The smallest is the default.
/// For [`global_min_cut`](crate::global_min_cut), that holds of the cuts between two of the nodes.
/// `N` and `E` are the graph's node and edge ids. The result does not borrow the graph.
///
/// # Examples
///
/// ```
/// use petgraph::Graph;
/// use petgraph::graph::{edge_index, node_index};
///
/// // 0 --2--> 1 --1--> 2 --1--> 3
/// let mut graph = Graph::<(), u32>::from_edges([(0, 1, 2), (1, 2, 1), (2, 3, 1)]);
/// let cut = petflow::min_cut(&graph, node_index(0), node_index(3), |edge| *edge.weight())?;
/// assert_eq!(cut.value(), 1);
/// assert_eq!(cut.edges(), [edge_index(1)]);
/// assert_eq!(cut.largest().edges(), [edge_index(2)]);
/// assert!(cut.sink_side().contains(node_index(2)));
/// assert!(cut.largest().source_side().contains(node_index(2)));
///
/// graph.retain_edges(|_, edge| !cut.edges().contains(&edge));
/// # Ok::<(), petflow::Error>(())
/// ```
#[derive(Clone)]
pub struct MinCut<N, E, C> {
    value: C,
    partition: Partition<N>,
    edges: Vec<E>,
    /// `None` if there is only one minimum cut.
    largest_edges: Option<Vec<E>>,
    limit_reached: bool,
    stats: Stats,
}

impl<N: Copy, E: Copy, C: Capacity> MinCut<N, E, C> {
    #[inline]
    pub(crate) fn of_graph<G>(view: View<G>, outcome: Outcome<C>) -> Self
    where
        G: FlowGraph<NodeId = N, EdgeId = E>,
    {
        let edges = view.edges().map(|(ends, edge)| (ends, edge.id()));
        Self::new(view.node_table(), edges, view.is_directed(), outcome)
    }

    /// Finds those of `all_edges` that cross the cuts.
    #[inline(always)]
    pub(crate) fn new(
        nodes: NodeTable<N>,
        all_edges: impl Iterator<Item = (Ends, E)>,
        directed: bool,
        outcome: Outcome<C>,
    ) -> Self {
        let (limit_reached, Outcome { value, parts, stats }) = (outcome.limit_reached(), outcome);
        let partition = Partition::new(nodes, parts);
        let parts = partition.parts.as_slice();
        let is_unique = !parts.iter().fold(false, |any, parts| any | parts.differ());
        let (mut edges, mut largest_edges) = (Vec::new(), Vec::new());
        let mut list = |cuts: Extremes, edge| {
            if cuts.contains(Extreme::Smallest) {
                edges.push(edge);
            }
            if cuts.contains(Extreme::Largest) && !is_unique {
                largest_edges.push(edge);
            }
        };
        if !limit_reached {
            all_edges.for_each(move |(ends, edge)| {
                match [ends.tail, ends.head].map(|node| parts.get(node.index())) {
                    [Some(tail), Some(head)] if tail != head => {
                        list(tail.crossed_by(*head, directed), edge)
                    }
                    _ => {}
                }
            });
        }
        let largest_edges = (!is_unique).then_some(largest_edges);
        Self { value, partition, edges, largest_edges, limit_reached, stats }
    }

    /// The capacity of a minimum cut, which is the value of a maximum flow.
    pub fn value(&self) -> C {
        self.value
    }

    /// The minimum cut with the smallest source side.
    pub fn smallest(&self) -> Cut<'_, N, E> {
        self.extreme(Extreme::Smallest)
    }

    /// The minimum cut with the largest source side.
    pub fn largest(&self) -> Cut<'_, N, E> {
        self.extreme(Extreme::Largest)
    }

    fn extreme(&self, extreme: Extreme) -> Cut<'_, N, E> {
        let edges = self.largest_edges.as_ref().filter(|_| extreme == Extreme::Largest);
        Cut { partition: &self.partition, extreme, edges: edges.unwrap_or(&self.edges) }
    }

    /// The default cut's [`source_side`](Cut::source_side).
    pub fn source_side(&self) -> NodeSet<'_, N> {
        self.smallest().source_side()
    }

    /// The default cut's [`sink_side`](Cut::sink_side).
    pub fn sink_side(&self) -> NodeSet<'_, N> {
        self.smallest().sink_side()
    }

    /// The default cut's [`edges`](Cut::edges).
    pub fn edges(&self) -> &[E] {
        self.smallest().edges()
    }

    /// The default cut's [`nodes`](Cut::nodes).
    pub fn nodes(&self) -> NodeSet<'_, N> {
        self.smallest().nodes()
    }

    /// Whether the solve stopped at its [limit](crate::Options::limit). If so, no cut is below
    /// [`value`](Self::value), and all the sets and lists here are empty.
    pub fn limit_reached(&self) -> bool {
        self.limit_reached
    }

    /// The operations that the solve made.
    pub fn stats(&self) -> Stats {
        self.stats
    }
}

impl<N: Copy + fmt::Debug, E: Copy + fmt::Debug, C: Capacity> fmt::Debug for MinCut<N, E, C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (f.debug_struct("MinCut").field("value", &self.value))
            .field("limit_reached", &self.limit_reached)
            .field("smallest", &self.smallest())
            .field("largest", &self.largest())
            .finish()
    }
}

/// One of the two cuts in a [`MinCut`]. All methods take **O(1)**.
///
/// # Examples
///
/// ```
/// use petgraph::graphmap::DiGraphMap;
///
/// // s --1--> a --1--> t
/// let graph = DiGraphMap::<_, ()>::from_edges([('s', 'a'), ('a', 't')]);
/// let both = petflow::min_cut(&graph, 's', 't', |_| 1)?;
/// assert_eq!(both.smallest().edges(), [('s', 'a')]);
/// assert_eq!(both.largest().sink_side().iter().collect::<Vec<_>>(), ['t']);
/// # Ok::<(), petflow::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Cut<'a, N, E> {
    partition: &'a Partition<N>,
    extreme: Extreme,
    edges: &'a [E],
}

impl<'a, N, E> Cut<'a, N, E> {
    /// The nodes that stay with the sources, which are among them.
    pub fn source_side(self) -> NodeSet<'a, N> {
        self.partition.set(self.extreme, Part::Source)
    }

    /// The nodes that stay with the sinks, which are among them.
    pub fn sink_side(self) -> NodeSet<'a, N> {
        self.partition.set(self.extreme, Part::Sink)
    }

    /// The edges that lead from the source side to the sink side, in the order of
    /// `edge_references()`. Those of capacity zero are included.
    pub fn edges(self) -> &'a [E] {
        self.edges
    }

    /// The nodes that are cut themselves, and so are on neither side. There are none unless nodes
    /// have capacities, as in [`min_node_cut`](crate::min_node_cut).
    pub fn nodes(self) -> NodeSet<'a, N> {
        self.partition.set(self.extreme, Part::Cut)
    }
}

impl<N: Copy + fmt::Debug, E: Copy + fmt::Debug> fmt::Debug for Cut<'_, N, E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (f.debug_struct("Cut").field("source_side", &self.source_side()))
            .field("edges", &self.edges)
            .field("nodes", &self.nodes())
            .finish()
    }
}
