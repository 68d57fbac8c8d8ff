use petgraph::visit::{GraphProp, IntoEdges, IntoNodeIdentifiers, NodeIndexable};

use super::audit::Audit;
use crate::graph::View;
use crate::{Capacity, Error, Flow, Terminals};

/// Proves that `flow` is feasible and maximum, and returns its value.
///
/// The proof is the max-flow min-cut theorem's: every edge is within its bounds, every node is
/// balanced, and no residual path leads from a source to a sink. It shares no code with the solvers,
/// and takes flows from elsewhere through [`Flow::new`].
///
/// A flow from this library remembers the lower bounds, the node capacities and the meaning of `MAX`
/// that it was solved under, and is held to those too. For one from
/// [`max_flow_with_bounds`](crate::max_flow_with_bounds), `capacity` gives the upper bounds. For one
/// from [`feasible_flow`](crate::feasible_flow), give the supplies and demands as
/// [per-node terminals](Terminals::per_node): all are met if the value is their total. A flow that
/// stopped at a limit gives [`Error::NotMaximum`], which is only reported of a feasible flow.
///
/// # Errors
///
/// * [`Error::FlowOutOfBounds`] names an edge, and [`Error::Unbalanced`] or [`Error::NodeOverloaded`] a node.
/// * [`Error::NotMaximum`] gives a path that can take more.
/// * [`Error::FlowMismatch`] if the flow was made for other edges.
/// * Those of [`max_flow_with`](crate::max_flow_with) for a problem that is not valid.
///
/// # Complexity
///
/// **O(n + m)** time and space.
///
/// # Examples
///
/// ```
/// use petflow::{Error, Flow, Terminals, max_flow, verify};
/// use petgraph::Graph;
///
/// // 0 --5--> 1 --3--> 2
/// let graph = Graph::<(), u32>::from_edges([(0, 1, 5), (1, 2, 3)]);
/// let check = |flow: &Flow<_, _, u32>| {
///     verify(&graph, &Terminals::pair(0.into(), 2.into()), |edge| *edge.weight(), flow)
/// };
/// let best = max_flow(&graph, 0.into(), 2.into(), |edge| *edge.weight())?;
/// assert_eq!(check(&best), Ok(3));
///
/// let timid = Flow::new(&graph, |_| 2)?;
/// assert!(matches!(check(&timid), Err(Error::NotMaximum { path, .. }) if path == [0, 1, 2]));
/// # Ok::<(), petflow::Error>(())
/// ```
pub fn verify<G, C>(
    graph: G,
    terminals: &Terminals<'_, G::NodeId, C>,
    capacity: impl FnMut(G::EdgeRef) -> C,
    flow: &Flow<G::NodeId, G::EdgeId, C>,
) -> Result<C, Error>
where
    G: IntoEdges + NodeIndexable + IntoNodeIdentifiers + GraphProp,
    C: Capacity,
{
    Audit::new(View::new(graph)?, terminals, capacity, flow)?.maximum()
}
