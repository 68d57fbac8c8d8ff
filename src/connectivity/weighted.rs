use crate::graph::{Edge, Ends, FlowGraph, Node, NodeMap, View};
use crate::network::Index;
use crate::number::{Number, Wide, Word};
use crate::{Capacity, Error};

/// Edges of positive weight, none of them a loop.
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
    /// If `MAX` is `unlimited`, it is read as more than all finite weights together, which is returned.
    pub fn read<G: FlowGraph, C: Capacity>(
        view: View<G>,
        mut capacity: impl FnMut(G::EdgeRef) -> C,
        unlimited: bool,
    ) -> Result<(Self, Option<Wide>), Error> {
        let edges = view.collect_edges(|ends, edge| (ends, capacity(edge)))?;
        let (mut finite, mut unlimited_count) = (Wide::ONE, 0_usize);
        for (position, &(ends, capacity)) in edges.iter().enumerate() {
            if ends.checked(Edge::new(position), capacity)?.is_max() && unlimited {
                unlimited_count += 1;
            } else {
                finite += Wide::of(capacity);
            }
        }
        let stand_in = unlimited.then(|| finite.max(Wide::of(2)));
        let real = edges
            .into_iter()
            .filter(|(ends, capacity)| ends.tail != ends.head && !capacity.is_zero());
        let (real, node_count) =
            (real.map(|(ends, capacity)| (ends, capacity.widened(stand_in))), view.node_bound);
        let weights = if finite.times(Wide::of(unlimited_count + 1)) < Wide::of(i64::MAX / 8) {
            Self::I64(Weighted {
                node_count,
                edges: real.filter_map(|(ends, weight)| Some((ends, weight.convert()?))).collect(),
            })
        } else {
            Self::Wide(Weighted { node_count, edges: real.collect() })
        };
        Ok((weights, stand_in))
    }
}

impl<W: Word> Weighted<W> {
    pub(super) fn index(&self) -> Index {
        Index::default().with(self.node_count, || {
            (0..).map(Edge::new).zip(self.edges.iter().map(|edge| edge.0))
        })
    }

    /// The weight that leaves each node.
    pub(super) fn degrees(&self, directed: bool) -> NodeMap<W> {
        let mut degree = NodeMap::filled(self.node_count, W::ZERO);
        for &(ends, weight) in &self.edges {
            degree[ends.tail] += weight;
            degree[ends.head] += if directed { W::ZERO } else { weight };
        }
        degree
    }

    pub(super) fn reverse(&mut self) {
        self.edges.iter_mut().for_each(|edge| edge.0 = edge.0.reversed());
    }

    /// The same with parallel edges made one. Unless it is `directed`, so are opposite ones.
    pub(super) fn merged(&self, directed: bool) -> Self {
        let (index, mut edges) = (self.index(), Vec::<(Ends, W)>::with_capacity(self.edges.len()));
        let mut last = NodeMap::filled(self.node_count, u32::MAX);
        for tail in (0..self.node_count).map(Node::new) {
            for entry in index
                .arcs(tail)
                .iter()
                .filter(|entry| if directed { entry.arc.is_forward() } else { entry.head > tail })
            {
                let weight = self.edges[entry.arc.edge().index()].1;
                if let Some(edge) =
                    edges.get_mut(last[entry.head] as usize).filter(|edge| edge.0.tail == tail)
                {
                    edge.1 += weight;
                } else {
                    last[entry.head] = edges.len() as u32;
                    edges.push((Ends { tail, head: entry.head }, weight));
                }
            }
        }
        Self { node_count: self.node_count, edges }
    }
}
