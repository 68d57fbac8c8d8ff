use petgraph::Undirected;
use petgraph::visit::{GraphProp, IntoEdges, IntoNodeIdentifiers, NodeIndexable};

use super::pairs::Pairs;
use crate::api::Solved;

use crate::graph::{Node, NodeMap, View};
use crate::network::{Index, TerminalArcs};
use crate::number::{Wide, Word};
use crate::repair::Maintained;
use crate::results::{Outcome, Parts};
use crate::{Capacity, Error, MinCut, Options, Terminals};

/// Finds the lightest cut of an undirected graph, over all ways to split its nodes in two.
///
/// Returns `None` for a graph of fewer than two nodes. The graph's first node is on the source side.
/// With a [limit](Options::limit) `k`, [`limit_reached`](MinCut::limit_reached) says whether the
/// graph is `k`-edge-connected.
///
/// # Arguments
///
/// * `graph`: an undirected graph. Wrap a directed one in `UndirectedAdaptor`.
/// * `capacity`: gives each edge's capacity.
/// * `options`: may have no given flow. The algorithm steps in where a repair proves dear.
///
/// # Errors
///
/// Those of [`min_cut_with`](crate::min_cut_with), apart from those about terminals.
///
/// # Complexity
///
/// At most that of `n` calls to [`min_cut`](crate::min_cut). Each solve goes on from the one before,
/// so on most graphs the whole is close to linear. **O(n + m)** space.
///
/// # References
///
/// J. Hao and J. B. Orlin, "A faster algorithm for finding the minimum cut in a directed graph",
/// Journal of Algorithms 17(3), 1994.
///
/// # Examples
///
/// ```
/// use petflow::{Options, global_min_cut};
/// use petgraph::graph::{UnGraph, edge_index};
///
/// // 0 ==5== 1 --2-- 2 ==4== 3
/// let graph = UnGraph::<(), u32>::from_edges([(0, 1, 5), (1, 2, 2), (2, 3, 4)]);
/// let cut = global_min_cut(&graph, |edge| *edge.weight(), Options::new())?.unwrap();
/// assert_eq!((cut.value(), cut.edges()), (2, &[edge_index(1)][..]));
/// # Ok::<(), petflow::Error>(())
/// ```
#[expect(clippy::type_complexity, reason = "an alias would hide the result from the reader")]
pub fn global_min_cut<G, C>(
    graph: G,
    mut capacity: impl FnMut(G::EdgeRef) -> C,
    options: Options<'_, C>,
) -> Result<Option<MinCut<G::NodeId, G::EdgeId, C>>, Error>
where
    G: IntoEdges + NodeIndexable + IntoNodeIdentifiers + GraphProp<EdgeType = Undirected>,
    C: Capacity,
{
    let view = View::new(graph)?;
    let mut solver = options.into_solver_without_flow()?;
    let Pairs { network, degree } = Pairs::new(view, &mut capacity, &solver)?;
    let nodes = view.node_table();
    let order = depth_first(network.index(), view.node_bound, view.nodes().map(|(node, _)| node));
    let order: Vec<_> =
        order.into_iter().filter_map(|node| Some((node, nodes.id(node)?))).collect();
    let Some(lightest) =
        order.iter().map(|&(node, _)| degree[node]).min().filter(|_| order.len() > 1)
    else {
        return Ok(None);
    };

    // Each node in turn is the sink for all before it, and then joins them. It asks only for the
    // best value so far, which its neighbours can mostly give at once.
    let mut best = (
        solver.limit.take().map_or(lightest + Wide::ONE, |limit| limit.min(lightest + Wide::ONE)),
        None,
    );
    let mut maintained = Maintained::new(network, None, 0);
    let mut asked = Wide::ZERO;
    for (done, pair) in order.windows(2).enumerate() {
        let (source, (sink, id)) = (pair[0].0, pair[1]);
        let monitor = &mut solver.monitor;
        monitor.solves = (done, order.len());
        maintained.begin(2, monitor);
        maintained.add_terminal_arcs(
            source,
            TerminalArcs { supply: degree[source] + Wide::ONE, demand: -asked },
            monitor,
        );
        asked = best.0;
        maintained.add_terminal_arcs(
            sink,
            TerminalArcs { supply: Wide::ZERO, demand: asked },
            monitor,
        );
        maintained.rebalance(solver.algorithm, monitor)?;
        if maintained.value() < best.0 {
            best = (maintained.value(), Some(id));
        }
    }
    drop(maintained);

    let Some(sink) = best.1 else {
        let parts = NodeMap::filled(view.node_bound, Parts::NOWHERE);
        let outcome = Outcome { value: best.0.narrow()?, parts, stats: solver.monitor.stats };
        return Ok(Some(MinCut::of_graph(view, outcome)));
    };
    solver.monitor.solves.0 = order.len() - 1;
    let terminals = Terminals::pair(order[0].1, sink);
    let solved = Solved::of_graph(view, &terminals, &mut capacity, &mut solver, None)?;
    Ok(Some(MinCut::of_graph(view, solved.into_outcome(&solver)?)))
}

/// All of `nodes`, each next to the one before where it can be. The flow into one sink then serves
/// the next with little change, even round a long ring.
fn depth_first(index: &Index, node_bound: usize, nodes: impl Iterator<Item = Node>) -> Vec<Node> {
    let (mut seen, mut order, mut path) =
        (NodeMap::filled(node_bound, false), Vec::new(), Vec::new());
    for start in nodes {
        let mut next = Some(start).filter(|&start| !seen[start]);
        while let Some(node) = next.take() {
            seen[node] = true;
            order.push(node);
            path.push(index.arcs(node).iter().map(|entry| entry.head));
            while let (None, Some(neighbours)) = (next, path.last_mut()) {
                next = neighbours.find(|&head| !seen[head]);
                path.truncate(path.len() - usize::from(next.is_none()));
            }
        }
    }
    order
}
