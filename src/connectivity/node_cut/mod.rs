mod even;

use petgraph::visit::{GraphProp, IntoEdges, IntoNodeIdentifiers, NodeIndexable};

use super::global_cut::terminals;
use crate::graph::{Node, View, check_size};
use crate::local::Weighted;
use crate::reductions::node_cut;
use crate::{Cut, Error, MinCut, Options};
use even::{NodeCut, weakest_nodes};

/// Finds the fewest nodes whose removal disconnects a graph, so that some node that is left cannot
/// reach another.
///
/// No set disconnects a complete graph, whose connectivity is taken to be `n - 1`. With a
/// [limit](Options::limit) `k`, the call ends as soon as the graph is known to be `k`-connected. Loops
/// and parallel edges make no difference.
///
/// # Errors
///
/// Those of [`min_node_cut`](crate::min_node_cut), apart from those about terminals and capacities.
///
/// # Complexity
///
/// **O(n + k²)** flows of at most `k` units, where `k` is the least degree or the limit. Most of them
/// look only at a node's neighbourhood, but on a dense graph the `k²` makes the time cubic in `n`.
/// **O(n + m)** space.
///
/// # References
///
/// S. Even, "An algorithm for determining whether the connectivity of a graph is at least k", SIAM
/// Journal on Computing 4(3), 1975.
///
/// # Examples
///
/// ```
/// use petflow::{Options, node_connectivity};
/// use petgraph::graphmap::UnGraphMap;
///
/// // Two triangles that share the node m.
/// let graph = UnGraphMap::<_, ()>::from_edges([('a', 'b'), ('b', 'm'), ('m', 'a'), ('c', 'd'), ('d', 'm'), ('m', 'c')]);
/// let weakest = node_connectivity(&graph, Options::new())?;
/// assert!(weakest.value() == 1 && weakest.cut().unwrap().nodes().contains('m'));
/// assert!(!node_connectivity(&graph, Options::new().limit(2))?.limit_reached());
/// # Ok::<(), petflow::Error>(())
/// ```
pub fn node_connectivity<G>(
    graph: G,
    options: Options<'_, usize>,
) -> Result<NodeConnectivity<G::NodeId, G::EdgeId>, Error>
where
    G: IntoEdges + NodeIndexable + IntoNodeIdentifiers + GraphProp,
{
    let view = View::new(graph)?;
    check_size(
        2 * view.node_bound,
        view.node_bound + view.edge_count * if view.is_directed() { 1 } else { 2 },
    )?;
    let mut solver = options.into_solver_without_flow()?;
    let limit = solver.limit.take().map(|limit| limit.saturate().min(i64::MAX as u128) as i64);
    let nodes: Vec<Node> = view.nodes().map(|(node, _)| node).collect();
    solver.monitor.tick()?;
    let graph =
        Weighted { node_count: view.node_bound, edges: view.collect_edges(|ends, _| (ends, 1))? };
    let NodeCut { value, between } = match nodes.is_empty() {
        true => NodeCut { value: 0, between: None },
        false => weakest_nodes(
            &graph,
            view.is_directed(),
            &nodes,
            limit.unwrap_or(i64::MAX),
            &mut solver,
        )?,
    };
    drop(graph);
    let cut = between.map(|pair| {
        node_cut(view, &terminals(view, pair)?, |_| 1, &mut solver)?.ok_or(Error::InconsistentGraph)
    });
    Ok(NodeConnectivity {
        value: value as usize,
        limit_reached: limit == Some(value),
        cut: cut.transpose()?,
    })
}

/// The result of [`node_connectivity`]. It does not borrow the graph.
///
/// # Examples
///
/// ```
/// let triangle = petgraph::graph::UnGraph::<(), ()>::from_edges([(0, 1), (1, 2), (2, 0)]);
/// let complete = petflow::node_connectivity(&triangle, petflow::Options::new())?;
/// assert!(complete.value() == 2 && complete.cut().is_none());
/// # Ok::<(), petflow::Error>(())
/// ```
#[derive(Clone)]
pub struct NodeConnectivity<N, E> {
    value: usize,
    limit_reached: bool,
    cut: Option<MinCut<N, E, usize>>,
}

impl<N: Copy, E: Copy> NodeConnectivity<N, E> {
    /// The largest `k` for which the graph is `k`-connected, or the limit if that is less.
    pub fn value(&self) -> usize {
        self.value
    }

    /// A smallest separating set, as the cut's [`nodes`](Cut::nodes). Without them, nothing on its source
    /// side reaches its sink side. `None` if the graph is complete, or the limit was reached.
    pub fn cut(&self) -> Option<Cut<'_, N, E>> {
        self.cut.as_ref().map(MinCut::smallest)
    }

    /// Whether the connectivity is at least the [limit](Options::limit).
    pub fn limit_reached(&self) -> bool {
        self.limit_reached
    }
}

impl<N: Copy + std::fmt::Debug, E: Copy + std::fmt::Debug> std::fmt::Debug
    for NodeConnectivity<N, E>
{
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        (f.debug_struct("NodeConnectivity").field("value", &self.value))
            .field("limit_reached", &self.limit_reached)
            .field("cut", &self.cut())
            .finish()
    }
}
