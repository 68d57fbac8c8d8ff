mod blocks;
mod build;
mod chains;
mod region;
mod result;
mod rooted;

use petgraph::Undirected;
use petgraph::visit::{GraphProp, IntoEdges, IntoNodeIdentifiers, NodeIndexable};

use crate::graph::{Node, View};
use crate::local::Weights;
use crate::{Capacity, Error, Options};
use build::cut_tree;

pub use result::GomoryHuTree;

/// Builds a tree that holds a minimum cut for every pair of nodes of an undirected graph.
///
/// It is a true cut tree: removing one of its edges splits the nodes into the two sides of a
/// minimum cut between that edge's ends. Parts of the graph that are not connected are joined by
/// edges of weight zero.
///
/// # Arguments
///
/// * `graph`: an undirected graph. No such tree exists for a directed one.
/// * `capacity`: gives each edge's capacity.
/// * `options`: may have no limit and no given flow. The algorithm and the start are for the few
///   flows that cross much of the graph. Nodes that [unlimited](Options::max_is_unlimited) edges join cannot
///   be separated, and have the value `C::MAX`.
///
/// # Errors
///
/// Those of [`min_cut_with`](crate::min_cut_with), apart from those about terminals.
///
/// # Complexity
///
/// At most `2n` maximum flows, in **O(n + m)** space. Unlimited edges, bridges and chains need none, and a flow mostly
/// looks at little more than the smaller side of its cut. Time can be near quadratic on a mesh or a band
/// whose edges differ widely in weight.
///
/// # References
///
/// R. E. Gomory and T. C. Hu, "Multi-terminal network flows", Journal of SIAM 9(4), 1961.
/// D. Gusfield, "Very simple methods for all pairs network flow analysis", SIAM Journal on
/// Computing 19(1), 1990.
///
/// # Examples
///
/// ```
/// use petflow::{Options, gomory_hu_tree};
/// use petgraph::graphmap::UnGraphMap;
///
/// // a ==5== b --2-- c ==4== d
/// let graph = UnGraphMap::<_, u32>::from_edges([('a', 'b', 5), ('b', 'c', 2), ('c', 'd', 4)]);
/// let tree = gomory_hu_tree(&graph, |(_, _, weight)| *weight, Options::new())?;
/// assert_eq!(tree.value('a', 'd'), Some(2));
/// assert_eq!(tree.source_side('a', 'd'), Some(vec!['a', 'b']));
/// assert_eq!(tree.edges().count(), 3);
/// # Ok::<(), petflow::Error>(())
/// ```
pub fn gomory_hu_tree<G, C>(
    graph: G,
    capacity: impl FnMut(G::EdgeRef) -> C,
    options: Options<'_, C>,
) -> Result<GomoryHuTree<G::NodeId, C>, Error>
where
    G: IntoEdges + NodeIndexable + IntoNodeIdentifiers + GraphProp<EdgeType = Undirected>,
    C: Capacity,
{
    let view = View::new(graph)?;
    let mut solver = options.without_limit()?.into_solver_without_flow()?;
    let (weights, stand_in) = Weights::read(view, capacity, solver.stand_in.take().is_some())?;
    let nodes: Vec<Node> = view.nodes().map(|(node, _)| node).collect();
    let edges = match weights {
        Weights::I64(graph) => cut_tree(&graph, &nodes, stand_in, &mut solver),
        Weights::Wide(graph) => cut_tree(&graph, &nodes, stand_in, &mut solver),
    }?;
    GomoryHuTree::new(view.node_table(), edges, stand_in)
}
