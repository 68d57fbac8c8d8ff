mod weakest;

use petgraph::visit::{GraphProp, IntoEdges, IntoNodeIdentifiers, NodeIndexable};

use super::sweep::Weakest;
use crate::graph::{FlowGraph, Node, View};
use crate::local::Weights;
use crate::number::Word;
use crate::solve::{Outcome, Solved};
use crate::{Capacity, Error, MinCut, Options, Terminals};
use weakest::weakest_edges;

/// Finds the lightest cut of a graph, over all ways to split its nodes in two.
///
/// In a directed graph, a cut weighs what leads from its source side to its sink side. Returns `None`
/// for a graph of fewer than two nodes. With a [limit](Options::limit) `k`,
/// [`limit_reached`](MinCut::limit_reached) says whether the graph is `k`-edge-connected.
///
/// The lightest cuts of a whole graph need not lie between two extremes, so
/// [`smallest`](MinCut::smallest) and [`largest`](MinCut::largest) are those between two nodes that a
/// lightest cut separates. In an undirected graph the first node is on the source side, and no lightest
/// cut has a source side with that node strictly within the smallest, or strictly round the largest.
///
/// # Arguments
///
/// * `capacity`: gives each edge's capacity.
/// * `options`: may have no given flow. The algorithm and the start are for the few flows that cross
///   much of the graph.
///
/// # Errors
///
/// Those of [`min_cut_with`](crate::min_cut_with), apart from those about terminals.
///
/// # Complexity
///
/// At most that of `2n` calls to [`min_cut`](crate::min_cut). Each solve goes on from the one before,
/// so on most graphs the whole is close to linear. It grows faster on a dense directed graph, and on a grid
/// whose edges are heavy in one direction only. **O(n + m)** space.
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
///
/// // Nothing leads back, so a directed path has a cut of nothing.
/// let path = petgraph::Graph::<(), u32>::from_edges([(0, 1, 1), (1, 2, 1)]);
/// assert_eq!(global_min_cut(&path, |edge| *edge.weight(), Options::new())?.unwrap().value(), 0);
/// # Ok::<(), petflow::Error>(())
/// ```
#[expect(clippy::type_complexity, reason = "an alias would hide the result from the reader")]
pub fn global_min_cut<G, C>(
    graph: G,
    mut capacity: impl FnMut(G::EdgeRef) -> C,
    options: Options<'_, C>,
) -> Result<Option<MinCut<G::NodeId, G::EdgeId, C>>, Error>
where
    G: IntoEdges + NodeIndexable + IntoNodeIdentifiers + GraphProp,
    C: Capacity,
{
    let view = View::new(graph)?;
    let mut solver = options.into_solver_without_flow()?;
    let (weights, stand_in) = Weights::read(view, &mut capacity, solver.stand_in.is_some())?;
    let nodes: Vec<Node> = view.nodes().map(|(node, _)| node).collect();
    if nodes.len() < 2 {
        return Ok(None);
    }
    // An unlimited cut must not seem lighter than a limit.
    let (limit, directed) = (solver.limit.take(), view.is_directed());
    let bound = limit.map(|limit| stand_in.map_or(limit, |stand_in| limit.min(stand_in)));
    solver.monitor.tick()?;
    let Weakest { value, between } = match weights {
        Weights::I64(graph) => weakest_edges(graph, directed, &nodes, bound, &mut solver),
        Weights::Wide(graph) => weakest_edges(graph, directed, &nodes, bound, &mut solver),
    }?;
    let outcome = match between {
        Some(pair) => Solved::of_graph(
            view,
            &terminals(view, pair)?,
            &mut capacity,
            &mut solver,
            None,
            |_, _| (),
        )?
        .into_outcome(&solver)?,
        None => Outcome::without_cut(
            limit.unwrap_or(value).narrow()?,
            view.node_bound,
            solver.monitor.stats,
        ),
    };
    Ok(Some(MinCut::of_graph(view, outcome)))
}

pub(super) fn terminals<'a, G: FlowGraph, C: Capacity>(
    view: View<G>,
    (source, sink): (Node, Node),
) -> Result<Terminals<'a, G::NodeId, C>, Error> {
    let id = |wanted: Node| {
        view.nodes()
            .find(|&(node, _)| node == wanted)
            .map(|(_, id)| id)
            .ok_or(Error::InconsistentGraph)
    };
    Ok(Terminals::pair(id(source)?, id(sink)?))
}
