/// Something that you did to your graph, told to [`update`](super::update).
///
/// Name each id as it was when you made the edit: the one that you passed to `remove_edge`, or that
/// `add_edge` returned. The order does not matter, and a change carries no data that could be wrong,
/// because the truth is read from the graph. Ids that `Graph` moves into a hole, and ids that
/// `StableGraph` hands out again, need no report.
///
/// # Examples
///
/// ```
/// use petflow::{Options, Terminals, incremental};
/// use petflow::incremental::Change;
///
/// let mut graph = petgraph::Graph::<(), u32>::from_edges([(0, 1, 5), (1, 2, 3)]);
/// let terminals = Terminals::pair(0.into(), 2.into());
/// let mut state = incremental::solve(&graph, &terminals, |edge| *edge.weight(), Options::new())?;
///
/// let bypass = graph.add_node(());
/// let edges = [(1.into(), bypass), (bypass, 2.into())].map(|(from, to)| graph.add_edge(from, to, 1));
/// let changes = edges.map(Change::EdgeAdded).into_iter().chain([Change::NodeAdded(bypass)]);
/// assert_eq!(incremental::update(&graph, &terminals, |edge| *edge.weight(), &mut state, changes)?, 4);
/// # Ok::<(), petflow::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Change<N, E> {
    /// The edge's capacity changed.
    Capacity(E),
    /// The node's [own source or sink capacity](crate::Terminals::per_node) changed.
    TerminalCapacity(N),
    /// The edge was added.
    EdgeAdded(E),
    /// The edge was removed by `remove_edge`.
    EdgeRemoved(E),
    /// The node was added.
    NodeAdded(N),
    /// The node was removed. The edges that went with it need no report.
    NodeRemoved(N),
}
