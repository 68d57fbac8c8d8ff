//! The graph types and views that hold a case. Each edge's weight is its position among the links.

use std::hash::RandomState;

use petgraph::csr::Csr;
use petgraph::graph::{Graph, NodeIndex};
use petgraph::graphmap::GraphMap;
use petgraph::matrix_graph::MatrixGraph;
use petgraph::stable_graph::StableGraph;
use petgraph::visit::{EdgeFiltered, Reversed, UndirectedAdaptor};
use petgraph::{Directed, EdgeType, Undirected};

use super::calls::Caller;
use super::{Call, Case, Run, Setting, Watch};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Form {
    Graph,
    /// With a hole after every node.
    StableGraph,
    GraphMap,
    Csr,
    MatrixGraph,
    Filtered,
    Reversed,
    UndirectedAdaptor,
}

/// A matrix and an undirected `Csr` take quadratic time to fill, so a larger case is held in a `GraphMap`.
const MOST_SLOW_NODES: usize = 300;

impl Form {
    pub(super) const ALL: &[Self] = &[
        Self::Graph,
        Self::Graph,
        Self::Graph,
        Self::StableGraph,
        Self::GraphMap,
        Self::Csr,
        Self::MatrixGraph,
        Self::Filtered,
        Self::Reversed,
        Self::UndirectedAdaptor,
    ];

    /// Every call reads its graph through the same layer. So only the main ones are compiled for every form.
    pub(super) fn suiting(self, call: Call, directed: bool) -> Self {
        match self {
            Self::Graph | Self::StableGraph => self,
            _ if !matches!(
                call,
                Call::MinCut | Call::MaxFlow | Call::Ask | Call::AskThroughNodes
            ) =>
            {
                Self::Graph
            }
            Self::Reversed | Self::UndirectedAdaptor if directed => Self::Reversed,
            Self::Reversed => Self::UndirectedAdaptor,
            _ => self,
        }
    }

    /// Whether it has no room for parallel edges.
    pub(super) fn is_simple(self) -> bool {
        matches!(self, Self::GraphMap | Self::Csr | Self::MatrixGraph)
    }
}

impl Case {
    /// Puts the case in its form, and makes its call.
    pub fn run(&self, setting: Setting, watch: Watch<'_>) -> Run {
        let caller = &Caller::new(self, setting, watch);
        match (self.form, self.call) {
            (Form::Reversed, _) => {
                let mut graph = self.graph::<Directed>();
                graph.reverse();
                caller.flow_or_cut(Reversed(&graph))
            }
            (Form::UndirectedAdaptor, _) => {
                caller.flow_or_cut(UndirectedAdaptor(&self.graph::<Directed>()))
            }
            (Form::Csr, _) if self.directed => {
                let mut edges: Vec<_> =
                    self.edges().map(|(tail, head, at)| (tail as u32, head as u32, at)).collect();
                edges.sort_unstable();
                let mut graph = Csr::<(), u32>::from_sorted_edges(&edges).unwrap();
                (graph.node_count()..self.nodes).for_each(|_| _ = graph.add_node(()));
                caller.flow_or_cut(&graph)
            }
            (Form::Csr, _) if self.nodes <= MOST_SLOW_NODES => {
                let mut graph = Csr::<(), u32, Undirected>::with_nodes(self.nodes);
                self.edges()
                    .for_each(|(tail, head, at)| _ = graph.add_edge(tail as u32, head as u32, at));
                caller.flow_or_cut(&graph)
            }
            (Form::Graph, Call::CutTree) => caller.cut_tree(&self.graph()),
            (_, Call::CutTree) => caller.cut_tree(&self.stable_graph()),
            _ if self.directed => self.run_as::<Directed>(caller),
            _ => self.run_as::<Undirected>(caller),
        }
    }

    fn run_as<Ty: EdgeType>(&self, caller: &Caller<'_>) -> Run {
        match self.form {
            Form::Graph => caller.any(&self.graph::<Ty>()),
            Form::StableGraph => caller.any(&self.stable_graph::<Ty>()),
            Form::Filtered => {
                let mut graph = self.graph::<Ty>();
                graph.add_edge(NodeIndex::new(0), NodeIndex::new(self.nodes - 1), u32::MAX);
                caller
                    .flow_or_cut(&EdgeFiltered::from_fn(&graph, |edge| *edge.weight() != u32::MAX))
            }
            Form::MatrixGraph if self.nodes <= MOST_SLOW_NODES => {
                let mut graph = MatrixGraph::<(), u32, RandomState, Ty>::with_capacity(self.nodes);
                let ids: Vec<_> = (0..self.nodes).map(|_| graph.add_node(())).collect();
                self.edges().for_each(|(tail, head, at)| graph.add_edge(ids[tail], ids[head], at));
                caller.flow_or_cut(&graph)
            }
            _ => {
                let mut graph = GraphMap::<usize, u32, Ty>::new();
                (0..self.nodes).for_each(|node| _ = graph.add_node(node));
                graph.extend(self.edges());
                caller.flow_or_cut(&graph)
            }
        }
    }

    fn edges(&self) -> impl Iterator<Item = (usize, usize, u32)> {
        self.links.iter().zip(0..).map(|(link, at)| (link.tail, link.head, at))
    }

    pub fn graph<Ty: EdgeType>(&self) -> Graph<(), u32, Ty> {
        self.spaced_graph(1)
    }

    fn spaced_graph<Ty: EdgeType>(&self, stride: usize) -> Graph<(), u32, Ty> {
        let mut graph = Graph::with_capacity(stride * self.nodes, self.links.len());
        (0..stride * self.nodes).for_each(|_| _ = graph.add_node(()));
        let id = |node: usize| NodeIndex::new(stride * node);
        self.edges().for_each(|(tail, head, at)| _ = graph.add_edge(id(tail), id(head), at));
        graph
    }

    fn stable_graph<Ty: EdgeType>(&self) -> StableGraph<(), u32, Ty> {
        let mut graph = StableGraph::from(self.spaced_graph::<Ty>(2));
        (0..self.nodes).for_each(|node| _ = graph.remove_node(NodeIndex::new(2 * node + 1)));
        graph
    }
}
