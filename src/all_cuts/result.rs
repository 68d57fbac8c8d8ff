use std::fmt;
use std::hash::Hash;

use petgraph::graph::{DiGraph, NodeIndex};

use super::components::{Component, Components};
use crate::graph::{Edge, EdgeTable, Ends, FlowGraph, Node, NodeMap, NodeTable, View};
use crate::number::{Wide, Word};
use crate::solve::{Outcome, Parts};
use crate::{Capacity, Cut, Error, MinCut, NodeSet, Stats};

/// The result of [`all_min_cuts`](crate::all_min_cuts), which has an example. It does not borrow the graph.
///
/// Nodes that no minimum cut separates form a *component*. The source sides of the minimum cuts are the
/// sets of components that have the first, lack the last, and have all that their members need.
#[derive(Clone)]
pub struct AllMinCuts<N, E, C> {
    value: C,
    nodes: NodeTable<N>,
    ids: EdgeTable<E>,
    ends: Vec<Ends>,
    directed: bool,
    components: Components,
}

/// How many of the minimum cuts an edge is in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum InCuts {
    /// All of them: more capacity here lets more through.
    Always,
    /// Some but not all: less capacity here lets less through, but more does not help.
    Sometimes,
    /// None of them.
    Never,
}

impl<N: Copy, E: Copy, C: Capacity> AllMinCuts<N, E, C> {
    pub(crate) fn new<G: FlowGraph<NodeId = N, EdgeId = E>>(
        view: View<G>,
        nodes: NodeTable<N>,
        value: C,
        components: Components,
    ) -> Result<Self, Error> {
        let ends = view.collect_edges(|ends, _| ends)?;
        if !nodes.holds_all(ends.iter().copied()) {
            return Err(Error::InconsistentGraph);
        }
        Ok(Self {
            value,
            nodes,
            ids: view.edge_table(|edge| ends[edge.index()])?,
            ends,
            directed: view.is_directed(),
            components,
        })
    }

    /// The capacity of each of the cuts.
    pub fn value(&self) -> C {
        self.value
    }

    /// Which cuts `edge` is in, or `None` if it was not an edge of the graph. **O(log n)**, or
    /// **O(n + m)** for a directed edge of capacity zero.
    pub fn edge(&self, edge: E) -> Option<InCuts>
    where
        E: Hash + Eq,
    {
        self.edge_at(self.ids.find(edge)?.index())
    }

    /// The same for the edge at this position, as [`Flow::edge_at`](crate::Flow::edge_at) counts them.
    pub fn edge_at(&self, position: usize) -> Option<InCuts> {
        let (ends, components) = (*self.ends.get(position)?, &self.components);
        let (from, to) = (components.of_node[ends.tail], components.of_node[ends.head]);
        let (from, to) = if self.directed { (from, to) } else { (from.min(to), from.max(to)) };
        Some(match () {
            () if (from, to) == (Components::SOURCE, components.sink()) => InCuts::Always,
            () if components.can_separate(from, to) => InCuts::Sometimes,
            () => InCuts::Never,
        })
    }

    /// The components, each with its nodes, and an edge from each to those that it needs beside it on the
    /// source side. **O(n + m)**.
    ///
    /// The first is what every cut has with the source, and the last what every cut has with the sink.
    /// Those two have no edges, and are empty if per-node terminals leave them so. Every edge leads to a
    /// lower index.
    pub fn components(&self) -> DiGraph<Vec<N>, ()> {
        let (mut graph, index) =
            (DiGraph::new(), |component: Component| NodeIndex::new(component.index()));
        (0..self.components.count()).for_each(|_| _ = graph.add_node(Vec::new()));
        self.members().for_each(|(component, _, id)| graph[index(component)].push(id));
        for component in self.components.free() {
            self.components
                .needs(component)
                .iter()
                .for_each(|&needed| _ = graph.add_edge(index(component), index(needed), ()));
        }
        graph
    }

    /// Every minimum cut once, from the smallest source side to the largest. Each takes **O(n + m)**.
    ///
    /// There can be exponentially many. Two count as different if their sides are, even with the same edges.
    pub fn cuts(&self) -> impl Iterator<Item = SingleCut<N, E>> {
        // Counts upwards in binary, over the numbers whose components have all that they need.
        let next = |chosen: &NodeMap<bool>| {
            let added = self
                .components
                .free()
                .rfind(|&component| !chosen[component] && self.may_add(chosen, component))?;
            Some(
                chosen
                    .nodes()
                    .map(|component| component == added || (component < added && chosen[component]))
                    .collect(),
            )
        };
        std::iter::successors(Some(self.smallest()), next).map(|chosen| self.cut(&chosen))
    }

    /// A minimum cut whose two sides weigh about the same. **O(n + m)**.
    ///
    /// Finding the most even one is NP-hard. Here the sides differ by no more than the heaviest component
    /// that can change sides, or else by no more than those of any minimum cut.
    ///
    /// # Errors
    ///
    /// [`Error::NegativeNodeCapacity`] for a negative weight.
    pub fn balanced<W: Capacity>(
        &self,
        mut weight: impl FnMut(N) -> W,
    ) -> Result<SingleCut<N, E>, Error> {
        let mut weights = NodeMap::filled(self.components.count(), Wide::ZERO);
        for (component, node, id) in self.members() {
            weights[component] += Wide::of(node.checked(weight(id))?);
        }
        // Add each component that keeps the source side the lighter. The first that does not is tried too.
        let (mut chosen, mut heavier) = (self.smallest(), None);
        let mut lack = weights.iter().copied().sum::<Wide>()
            - weights[Components::SOURCE]
            - weights[Components::SOURCE];
        for component in self.components.free() {
            let left = lack - weights[component] - weights[component];
            if left >= Wide::ZERO && self.may_add(&chosen, component) {
                (chosen[component], lack) = (true, left);
            } else if heavier.is_none() {
                heavier = Some((-left, component));
            }
        }
        if let Some((_, last)) = heavier.filter(|heavier| heavier.0 < lack) {
            chosen = chosen.nodes().map(|component| component <= last).collect();
        }
        Ok(self.cut(&chosen))
    }

    fn members(&self) -> impl Iterator<Item = (Component, Node, N)> {
        let nodes = (0..self.nodes.bound()).map(Node::new);
        nodes.filter_map(|node| Some((self.components.of_node[node], node, self.nodes.id(node)?)))
    }

    fn smallest(&self) -> NodeMap<bool> {
        (0..self.components.count()).map(|component| component == 0).collect()
    }

    fn may_add(&self, chosen: &NodeMap<bool>, component: Component) -> bool {
        self.components.needs(component).iter().all(|&needed| chosen[needed])
    }

    fn cut(&self, chosen: &NodeMap<bool>) -> SingleCut<N, E> {
        let parts = self
            .components
            .of_node
            .iter()
            .map(|&component| Parts::settled(chosen[component]))
            .collect();
        let edges =
            self.ends.iter().enumerate().map(|(at, &ends)| (ends, self.ids.id(Edge::new(at))));
        SingleCut(MinCut::new(
            self.nodes.clone(),
            edges,
            self.directed,
            Outcome { value: 0, parts, stats: Stats::default() },
        ))
    }
}

impl<N: Copy + fmt::Debug, E: Copy, C: Capacity> fmt::Debug for AllMinCuts<N, E, C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("AllMinCuts")
            .field("value", &self.value)
            .field("components", &self.components())
            .finish()
    }
}

/// One of the cuts in [`AllMinCuts`]. It borrows nothing.
#[derive(Clone)]
pub struct SingleCut<N, E>(MinCut<N, E, u8>);

impl<N: Copy, E: Copy> SingleCut<N, E> {
    /// As [`Cut::source_side`].
    pub fn source_side(&self) -> NodeSet<'_, N> {
        self.0.source_side()
    }

    /// As [`Cut::sink_side`].
    pub fn sink_side(&self) -> NodeSet<'_, N> {
        self.0.sink_side()
    }

    /// As [`Cut::edges`].
    pub fn edges(&self) -> &[E] {
        self.0.edges()
    }
}

impl<N: Copy + fmt::Debug, E: Copy + fmt::Debug> fmt::Debug for SingleCut<N, E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Cut::fmt(&self.0.smallest(), f)
    }
}
