use std::fmt;
use std::hash::Hash;

use super::rooted::Rooted;
use crate::graph::{Ends, Node, NodeMap, NodeTable};
use crate::number::{Wide, Word};
use crate::{Capacity, Error};

/// The result of [`gomory_hu_tree`](crate::gomory_hu_tree). It does not borrow the graph.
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
    /// The tree's edges, from the heaviest down.
    edges: Vec<(Ends, C)>,
    /// How many of the first of them are unlimited.
    unlimited: usize,
    rooted: Rooted,
    /// Joining those edges in turn, the smaller part under the larger: the node that each was put
    /// under, and at which turn. This forest is of logarithmic depth.
    joined: NodeMap<(Node, usize)>,
}

impl<N: Copy, C: Capacity> GomoryHuTree<N, C> {
    /// A weight of at least `stand_in` is unlimited.
    pub(crate) fn new(
        nodes: NodeTable<N>,
        mut edges: Vec<(Ends, Wide)>,
        stand_in: Option<Wide>,
    ) -> Result<Self, Error> {
        if !nodes.holds_all(edges.iter().map(|edge| edge.0)) {
            return Err(Error::InconsistentGraph);
        }
        edges.sort_by_key(|edge| std::cmp::Reverse(edge.1));
        let unlimited =
            edges.partition_point(|edge| stand_in.is_some_and(|stand_in| edge.1 >= stand_in));
        let narrow = |(turn, (ends, weight)): (usize, (Ends, Wide))| {
            Ok((ends, if turn < unlimited { C::max_value() } else { weight.narrow()? }))
        };
        let edges = edges.into_iter().enumerate().map(narrow).collect::<Result<Vec<_>, Error>>()?;

        let mut joined = NodeMap::filled(nodes.bound(), (Node::NONE, usize::MAX));
        let mut size = NodeMap::filled(nodes.bound(), 1_usize);
        for (turn, (ends, _)) in edges.iter().enumerate() {
            let mut tops = [ends.tail, ends.head].map(|node| top(&joined, node, turn));
            tops.sort_by_key(|&top| size[top]);
            joined[tops[0]] = (tops[1], turn);
            size[tops[1]] += size[tops[0]];
        }
        let rooted = Rooted::new(nodes.bound(), || edges.iter().map(|edge| edge.0));
        Ok(Self { nodes, edges, unlimited, rooted, joined })
    }

    /// The value of a minimum cut between two nodes. `None` if they are the same node, or if one was
    /// not in the graph. **O(log n)**.
    pub fn value(&self, source: N, sink: N) -> Option<C>
    where
        N: Hash + Eq,
    {
        self.lightest_between(source, sink).map(|turn| self.edges[turn].1)
    }

    /// The side of `source` in a minimum cut between two nodes, in the order of their indices.
    /// `None` where [`value`](Self::value) is, and for nodes that unlimited edges join. **O(n)**.
    pub fn source_side(&self, source: N, sink: N) -> Option<Vec<N>>
    where
        N: Hash + Eq,
    {
        let Ends { tail, head } = self.edges
            [self.lightest_between(source, sink).filter(|&turn| turn >= self.unlimited)?]
        .0;
        let below = if self.rooted.is_in_subtree(tail, head) { tail } else { head };
        let side = self.rooted.is_in_subtree(self.nodes.find(source)?, below);
        let nodes =
            self.joined.nodes().filter(|&node| self.rooted.is_in_subtree(node, below) == side);
        Some(nodes.filter_map(|node| self.nodes.id(node)).collect())
    }

    /// The `k`-edge-connected classes: two nodes are in the same one exactly if every cut between them
    /// weighs at least `k`. Classes and their nodes are in the order of the nodes' indices. **O(n log n)**.
    ///
    /// # Examples
    ///
    /// ```
    /// use petgraph::graphmap::UnGraphMap;
    ///
    /// // A triangle with a tail.
    /// let graph = UnGraphMap::<_, ()>::from_edges([('a', 'b'), ('b', 'c'), ('c', 'a'), ('c', 'd')]);
    /// let tree = petflow::gomory_hu_tree(&graph, |_| 1, petflow::Options::new())?;
    /// assert_eq!(tree.classes(2), [vec!['a', 'b', 'c'], vec!['d']]);
    /// # Ok::<(), petflow::Error>(())
    /// ```
    pub fn classes(&self, k: C) -> Vec<Vec<N>> {
        let turn = self.edges.partition_point(|edge| edge.1 >= k);
        let (mut classes, mut class_of) =
            (Vec::<Vec<N>>::new(), NodeMap::filled(self.joined.len(), None));
        for (node, id) in self.joined.nodes().filter_map(|node| Some((node, self.nodes.id(node)?)))
        {
            let class = *class_of[top(&self.joined, node, turn)].get_or_insert(classes.len());
            classes.resize(classes.len().max(class + 1), Vec::new());
            classes[class].push(id);
        }
        classes
    }

    /// The tree's `n - 1` edges with their weights, from the heaviest to the lightest.
    pub fn edges(&self) -> impl DoubleEndedIterator<Item = (N, N, C)> + Clone {
        self.edges.iter().filter_map(|&(ends, weight)| {
            Some((self.nodes.id(ends.tail)?, self.nodes.id(ends.head)?, weight))
        })
    }

    /// The lightest edge on the path, which is the one that first joined the two.
    fn lightest_between(&self, source: N, sink: N) -> Option<usize>
    where
        N: Hash + Eq,
    {
        let (mut ends, mut last_turn) = ([self.nodes.find(source)?, self.nodes.find(sink)?], None);
        while ends[0] != ends[1] {
            let earlier = usize::from(self.joined[ends[1]].1 < self.joined[ends[0]].1);
            let (above, turn) = self.joined[ends[earlier]];
            (ends[earlier], last_turn) = (above, Some(turn));
        }
        last_turn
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
