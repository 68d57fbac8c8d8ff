//! Small random networks that shrink.

use petflow::{Capacity, Terminals};
use petgraph::EdgeType;
use petgraph::graph::{Graph, NodeIndex, node_index};
use petgraph::stable_graph::StableGraph;
use quickcheck::{Arbitrary, Gen};

pub fn below(g: &mut Gen, bound: usize) -> usize {
    *g.choose(&(0..bound).collect::<Vec<_>>()).unwrap()
}

/// A capacity in whichever type it is asked for, often near that type's limits.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Size {
    Small(u8),
    BelowHalf(u8),
    BelowMax(u8),
}

impl Size {
    pub fn get<C: Capacity>(self) -> C {
        let of = |number: u8| C::from(number).unwrap();
        match self {
            Self::Small(number) => of(number),
            Self::BelowHalf(number) => C::max_value() / of(2) + of(1) - of(number),
            Self::BelowMax(number) => C::max_value() - of(number),
        }
    }

    pub fn draw(g: &mut Gen, huge: bool) -> Self {
        match below(g, if huge { 6 } else { 4 }) {
            4 => Self::BelowHalf(below(g, 3) as u8),
            5 => Self::BelowMax(below(g, 3) as u8),
            0 => Self::Small(below(g, 40) as u8),
            _ => Self::Small(below(g, 4) as u8),
        }
    }
}

impl Arbitrary for Size {
    fn arbitrary(g: &mut Gen) -> Self {
        Self::draw(g, true)
    }

    fn shrink(&self) -> Box<dyn Iterator<Item = Self>> {
        match *self {
            Self::Small(number) => Box::new(number.shrink().map(Self::Small)),
            _ => Box::new([Self::Small(1), Self::Small(40)].into_iter()),
        }
    }
}

/// A network with loops, parallel and opposite edges, zero capacities and dead ends.
#[derive(Clone, Debug)]
pub struct Case {
    pub nodes: usize,
    pub source: usize,
    pub sink: usize,
    pub edges: Vec<(usize, usize, Size)>,
    /// Two numbers for each node, for the tests that need them.
    pub node_sizes: Vec<(Size, Size)>,
}

impl Arbitrary for Case {
    fn arbitrary(g: &mut Gen) -> Self {
        let (nodes, huge) = (2 + below(g, 7), bool::arbitrary(g));
        let source = below(g, nodes);
        let sink = (source + 1 + below(g, nodes - 1)) % nodes;
        let mut edges = Vec::new();
        for _ in 0..below(g, 3 * nodes + 1) {
            let (tail, head) = (below(g, nodes), below(g, nodes));
            edges.push((tail, head, Size::draw(g, huge)));
            if below(g, 3) == 0 {
                edges.push((head, tail, Size::draw(g, huge)));
            }
        }
        let node_sizes = (0..nodes).map(|_| (Size::draw(g, huge), Size::draw(g, huge))).collect();
        Self { nodes, source, sink, edges, node_sizes }
    }

    fn shrink(&self) -> Box<dyn Iterator<Item = Self>> {
        let mut smaller = Vec::new();
        let mut vary = |change: &dyn Fn(&mut Self)| {
            smaller.push(self.clone());
            smaller.last_mut().map(change);
        };
        let last = self.nodes - 1;
        if self.source.max(self.sink) < last {
            vary(&|case| {
                case.edges.retain(|&(tail, head, _)| tail.max(head) < last);
                case.node_sizes.pop();
                case.nodes = last;
            });
        }
        for at in 0..self.edges.len() {
            vary(&|case| _ = case.edges.remove(at));
            self.edges[at].2.shrink().for_each(|size| vary(&|case| case.edges[at].2 = size));
        }
        for at in 0..self.nodes {
            self.node_sizes[at]
                .shrink()
                .for_each(|sizes| vary(&|case| case.node_sizes[at] = sizes));
        }
        Box::new(smaller.into_iter())
    }
}

impl Case {
    /// The case without parallel edges, for the graph types that cannot hold them.
    pub fn simple(&self, directed: bool) -> Self {
        let mut seen = std::collections::HashSet::new();
        let mut simple = self.clone();
        simple
            .edges
            .retain(|&(a, b, _)| seen.insert(if directed { (a, b) } else { (a.min(b), a.max(b)) }));
        simple
    }

    pub fn graph<C: Capacity, Ty: EdgeType>(&self) -> Graph<(), C, Ty> {
        let mut graph = Graph::default();
        (0..self.nodes).for_each(|_| _ = graph.add_node(()));
        graph.extend_with_edges(
            self.edges.iter().map(|&(a, b, size)| (node_index(a), node_index(b), size.get::<C>())),
        );
        graph
    }

    /// The case with a hole before every node and some edges, and the ids of its nodes. Each node's
    /// weight is its number in the case.
    pub fn with_holes<C: Capacity, Ty: EdgeType>(
        &self,
    ) -> (StableGraph<usize, C, Ty>, Vec<NodeIndex>) {
        let mut graph = StableGraph::default();
        let (holes, ids): (Vec<_>, Vec<_>) =
            (0..self.nodes).map(|node| (graph.add_node(0), graph.add_node(node))).unzip();
        for (position, &(a, b, size)) in self.edges.iter().enumerate() {
            if position % 3 == 0 {
                graph.add_edge(ids[a], holes[b], C::max_value());
            }
            graph.add_edge(ids[a], ids[b], size.get());
        }
        holes.into_iter().for_each(|hole| _ = graph.remove_node(hole));
        (graph, ids)
    }

    pub fn ids(&self) -> Vec<NodeIndex> {
        (0..self.nodes).map(node_index).collect()
    }

    pub fn terminals<N: Copy + PartialEq, C: Capacity>(
        &self,
        ids: &[N],
    ) -> Terminals<'static, N, C> {
        Terminals::pair(ids[self.source], ids[self.sink])
    }
}
