use std::fmt;
use std::hash::Hash;

use petgraph::Undirected;
use petgraph::visit::{GraphProp, IntoEdges, IntoNodeIdentifiers, NodeIndexable};

use super::pairs::Pairs;

use crate::graph::{Node, NodeMap, NodeTable, View};
use crate::network::{TerminalArcs, with_network};
use crate::number::{Wide, Word};
use crate::stages::{Side, Solver, sides};
use crate::{Capacity, Error, Options};

/// Builds a tree that holds a minimum cut for every pair of nodes of an undirected graph.
///
/// It is a true cut tree: removing one of its edges splits the nodes into the two sides of a
/// minimum cut between that edge's ends. Parts of the graph that are not connected are joined by
/// edges of weight zero.
///
/// # Arguments
///
/// * `graph`: an undirected graph. Wrap a directed one in `UndirectedAdaptor`.
/// * `capacity`: gives each edge's capacity.
/// * `options`: may have no limit and no given flow.
///
/// # Errors
///
/// Those of [`min_cut_with`](crate::min_cut_with), apart from those about terminals.
///
/// # Complexity
///
/// `n - 1` maximum flows on one index, in **O(n + m)** space.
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
    let mut pairs = Pairs::new(view, capacity, &solver)?;
    let nodes = view.node_table();
    let mut order: Vec<Node> =
        pairs.degree.nodes().filter(|&node| nodes.id(node).is_some()).collect();
    // With the heaviest node as the root, most cuts are the one round the lighter node alone.
    order.sort_by_key(|&node| std::cmp::Reverse(pairs.degree[node]));

    let mut parent = NodeMap::filled(view.node_bound, Node::NONE);
    let mut weight = NodeMap::filled(view.node_bound, C::zero());
    order.iter().skip(1).for_each(|&node| parent[node] = order[0]);
    for (done, &source) in order.iter().skip(1).enumerate() {
        solver.monitor.solves = (done, order.len() - 1);
        let sink = parent[source];
        let (value, side) = separate(&mut pairs, source, sink, &mut solver)?;
        weight[source] = value.narrow()?;
        let Some(side) = side else { continue };
        for &node in order.iter().filter(|&&node| node != source && side[node] == Side::Source) {
            if parent[node] == sink {
                parent[node] = source;
            }
        }
        if parent[sink].some().is_some_and(|above| side[above] == Side::Source) {
            (parent[source], parent[sink]) = (parent[sink], source);
            weight.swap(source.index(), sink.index());
        }
    }
    Ok(GomoryHuTree::new(nodes, parent, weight))
}

/// The value of a minimum cut, and its sides unless the source alone is one of them.
fn separate(
    pairs: &mut Pairs,
    source: Node,
    sink: Node,
    solver: &mut Solver<'_>,
) -> Result<(Wide, Option<NodeMap<Side>>), Error> {
    // If the source's own degree gets through, nothing is left to search for.
    let alone = pairs.degree[source];
    with_network!(&mut pairs.network, |network| {
        let amount = Word::from_wide(alone).expect("the word holds every degree");
        network.add_terminal_arcs(source, TerminalArcs { supply: amount, ..TerminalArcs::ZERO });
        network.add_terminal_arcs(sink, TerminalArcs { demand: amount, ..TerminalArcs::ZERO });
    });
    solver.start(&mut pairs.network);
    let findings = solver.balance(&mut pairs.network)?;
    let value = pairs.network.value();
    let side = (value < alone).then(|| sides(&pairs.network, &findings));
    with_network!(&mut pairs.network, |network| {
        network.fold();
        (network.terminal[source], network.terminal[sink], network.total) =
            (TerminalArcs::ZERO, TerminalArcs::ZERO, TerminalArcs::ZERO);
        network.clear_flow();
    });
    Ok((value, side))
}

/// The result of [`gomory_hu_tree`]. It does not borrow the graph.
///
/// # Examples
///
/// ```
/// use petgraph::graphmap::UnGraphMap;
///
/// let triangle = UnGraphMap::<_, u32>::from_edges([('a', 'b', 5), ('b', 'c', 2), ('c', 'a', 1)]);
/// let tree = petflow::gomory_hu_tree(&triangle, |(_, _, weight)| *weight, petflow::Options::new())?;
/// assert_eq!(tree.edges().map(|(_, _, weight)| weight).collect::<Vec<_>>(), [6, 3]);
/// assert_eq!(tree.source_side('c', 'a'), Some(vec!['c']));
/// # Ok::<(), petflow::Error>(())
/// ```
#[derive(Clone)]
pub struct GomoryHuTree<N, C> {
    nodes: NodeTable<N>,
    /// None at the root and in holes.
    parent: NodeMap<Node>,
    /// Of the edge to the parent.
    weight: NodeMap<C>,
    /// The tree's edges from the heaviest down, each named by its lower node.
    by_weight: Vec<Node>,
    /// Joining those edges in turn, the smaller part under the larger: the node that each was put
    /// under, and at which turn. This forest is of logarithmic depth.
    joined: NodeMap<(Node, usize)>,
}

impl<N: Copy, C: Capacity> GomoryHuTree<N, C> {
    fn new(nodes: NodeTable<N>, parent: NodeMap<Node>, weight: NodeMap<C>) -> Self {
        let mut by_weight: Vec<Node> =
            parent.nodes().filter(|&node| parent[node] != Node::NONE).collect();
        by_weight.sort_by_key(|&node| std::cmp::Reverse(weight[node]));
        let mut joined = NodeMap::filled(parent.len(), (Node::NONE, usize::MAX));
        let mut size = NodeMap::filled(parent.len(), 1_usize);
        for (turn, &node) in by_weight.iter().enumerate() {
            let mut tops = [node, parent[node]].map(|node| top(&joined, node, turn));
            tops.sort_by_key(|&top| size[top]);
            joined[tops[0]] = (tops[1], turn);
            size[tops[1]] += size[tops[0]];
        }
        Self { nodes, parent, weight, by_weight, joined }
    }

    /// The value of a minimum cut between two nodes. `None` if they are the same node, or if one was
    /// not in the graph. **O(log n)**.
    pub fn value(&self, source: N, sink: N) -> Option<C>
    where
        N: Hash + Eq,
    {
        self.lightest_between(source, sink).map(|below| self.weight[below])
    }

    /// The side of `source` in a minimum cut between two nodes, in the order of their indices.
    /// `None` where [`value`](Self::value) is. **O(n)**.
    pub fn source_side(&self, source: N, sink: N) -> Option<Vec<N>>
    where
        N: Hash + Eq,
    {
        let mut is_below = NodeMap::filled(self.parent.len(), None);
        is_below[self.lightest_between(source, sink)?] = Some(true);
        let up = |node: Node| std::iter::successors(Some(node), |&node| self.parent[node].some());
        for node in self.parent.nodes() {
            let (steps, known) = up(node)
                .enumerate()
                .find_map(|(steps, node)| Some((steps, is_below[node]?)))
                .unwrap_or((usize::MAX, false));
            up(node).take(steps).for_each(|node| is_below[node] = Some(known));
        }
        let side = is_below[self.nodes.find(source)?];
        Some(
            self.parent
                .nodes()
                .filter(|&node| is_below[node] == side)
                .filter_map(|node| self.nodes.id(node))
                .collect(),
        )
    }

    /// The tree's `n - 1` edges with their weights, from the heaviest to the lightest.
    pub fn edges(&self) -> impl DoubleEndedIterator<Item = (N, N, C)> + Clone {
        self.by_weight.iter().filter_map(|&node| {
            Some((self.nodes.id(node)?, self.nodes.id(self.parent[node])?, self.weight[node]))
        })
    }

    /// The lower node of the lightest edge on the path, which is the edge that first joined the two.
    fn lightest_between(&self, source: N, sink: N) -> Option<Node>
    where
        N: Hash + Eq,
    {
        let (mut ends, mut last_turn) = ([self.nodes.find(source)?, self.nodes.find(sink)?], None);
        while ends[0] != ends[1] {
            let earlier = usize::from(self.joined[ends[1]].1 < self.joined[ends[0]].1);
            let (above, turn) = self.joined[ends[earlier]];
            (ends[earlier], last_turn) = (above, Some(turn));
        }
        last_turn.map(|turn| self.by_weight[turn])
    }
}

/// The node that stands for `node`'s part before `turn`.
fn top(joined: &NodeMap<(Node, usize)>, mut node: Node, turn: usize) -> Node {
    while joined[node].1 < turn {
        node = joined[node].0;
    }
    node
}

impl<N: Copy + fmt::Debug, C: Capacity> fmt::Debug for GomoryHuTree<N, C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.edges()).finish()
    }
}
