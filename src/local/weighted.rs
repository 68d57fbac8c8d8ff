use crate::graph::{Counts, Edge, Ends, FlowGraph, Node, NodeMap, View};
use crate::network::Index;
use crate::number::{Number, Wide, Word, more_than_all};
use crate::{Capacity, Error};

/// A graph as a plain list.
#[derive(Clone)]
pub(crate) struct Weighted<W> {
    pub node_count: usize,
    pub edges: Vec<(Ends, W)>,
}

/// A user's graph, in a word that holds a few times its total weight.
pub(crate) enum Weights {
    I64(Weighted<i64>),
    Wide(Weighted<Wide>),
}

impl Weights {
    /// Leaves out loops and edges of no weight. If `MAX` is `unlimited`, it is read as more than all finite
    /// weights together, which is returned.
    pub fn read<G: FlowGraph, C: Capacity>(
        view: View<G>,
        capacity: impl FnMut(G::EdgeRef) -> C,
        unlimited: bool,
    ) -> Result<(Self, Option<Wide>), Error> {
        let mut edges = view.checked_edges(capacity)?;
        edges.retain(|(ends, capacity)| ends.tail != ends.head && !capacity.is_zero());
        let stand_in = unlimited.then(|| more_than_finite(&edges));
        Ok((Self::of(view.node_bound, edges, stand_in), stand_in))
    }

    /// Any `stand_in` takes the place of `MAX`.
    pub fn of<C: Capacity>(
        node_count: usize,
        edges: Vec<(Ends, C)>,
        stand_in: Option<Wide>,
    ) -> Self {
        let total = more_than_all(edges.iter().map(|edge| edge.1.widened(stand_in)));
        let edges = edges.into_iter().map(|(ends, capacity)| (ends, capacity.widened(stand_in)));
        if total < Wide::of(i64::MAX / 16) {
            let narrow = |(ends, weight): (Ends, Wide)| (ends, weight.convert().unwrap_or(0));
            Self::I64(Weighted { node_count, edges: edges.map(narrow).collect() })
        } else {
            Self::Wide(Weighted { node_count, edges: edges.collect() })
        }
    }
}

/// More than any cut without an edge of `MAX`, and more than 1.
pub(crate) fn more_than_finite<C: Capacity>(edges: &[(Ends, C)]) -> Wide {
    more_than_all(edges.iter().map(|edge| edge.1.widened(Some(Wide::ZERO)))).max(Wide::of(2))
}

impl<W: Word> Weighted<W> {
    /// Each edge but the loops, with its position.
    pub fn listed(&self) -> impl Iterator<Item = (Edge, Ends)> {
        let all = (0..).map(Edge::new).zip(self.edges.iter().map(|edge| edge.0));
        all.filter(|(_, ends)| ends.tail != ends.head)
    }

    pub fn index(&self) -> Index {
        Index::default().with(self.node_count, || self.listed())
    }

    /// The weight that leaves each node.
    pub fn degrees(&self, directed: bool) -> NodeMap<W> {
        let mut degree = NodeMap::filled(self.node_count, W::ZERO);
        for &(ends, weight) in &self.edges {
            degree[ends.tail] += weight;
            degree[ends.head] += if directed { W::ZERO } else { weight };
        }
        degree
    }

    pub fn reverse(&mut self) {
        self.edges.iter_mut().for_each(|edge| edge.0 = edge.0.reversed());
    }

    /// The same with parallel edges made one. Unless it is `directed`, so are opposite ones.
    pub fn merged(&self, directed: bool) -> Self {
        self.contracted(self.node_count, |node| node, directed)
    }

    /// The same with each node replaced by its new `number`, and without the loops that this makes.
    pub fn contracted(
        &self,
        node_count: usize,
        number: impl Fn(Node) -> Node,
        directed: bool,
    ) -> Self {
        let renamed = |&(ends, weight): &(Ends, W)| {
            let ends = Ends { tail: number(ends.tail), head: number(ends.head) };
            (ends.tail != ends.head)
                .then_some((if directed { ends } else { ends.min(ends.reversed()) }, weight))
        };
        let mut counts = Counts::new(node_count);
        self.edges.iter().filter_map(renamed).for_each(|edge| counts.add(edge.0.tail, 1));
        let mut places = counts.into_places();
        let mut edges = vec![(Ends::NONE, W::ZERO); places.len()];
        self.edges
            .iter()
            .filter_map(renamed)
            .for_each(|edge| edges[places.next(edge.0.tail)] = edge);
        let (mut last_to, mut kept) = (NodeMap::filled(node_count, u32::MAX), 0);
        for position in 0..edges.len() {
            let (ends, weight) = edges[position];
            match edges.get_mut(last_to[ends.head] as usize).filter(|earlier| earlier.0 == ends) {
                Some(earlier) => earlier.1 += weight,
                None => {
                    (edges[kept], last_to[ends.head], kept) =
                        ((ends, weight), kept as u32, kept + 1)
                }
            }
        }
        edges.truncate(kept);
        Self { node_count, edges }
    }
}
