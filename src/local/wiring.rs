use super::weighted::Weighted;
use crate::graph::{Edge, Node, NodeMap};
use crate::network::{Entry, Index};
use crate::number::Word;

/// One of the two searches of a flow. It indexes what each has of its own.
pub(crate) type Front = usize;
/// From the sources, along open arcs.
pub(crate) const FORWARD: Front = 0;
/// From the sinks, against them.
pub(crate) const BACKWARD: Front = 1;

/// A graph with its index. Nothing changes it, so threads can share it.
pub(crate) struct Wiring<W> {
    pub graph: Weighted<W>,
    pub index: Index,
    pub directed: bool,
    /// If it is directed, each run has the edges that leave the node first. This is how many they are.
    leaving: NodeMap<u32>,
}

impl<W: Word> Wiring<W> {
    pub fn new(graph: Weighted<W>, directed: bool) -> Self {
        if !directed {
            return Self { index: graph.index(), graph, directed, leaving: NodeMap::default() };
        }
        let mut leaving = NodeMap::filled(graph.node_count, 0);
        graph.listed().for_each(|(_, ends)| leaving[ends.tail] += 1);
        Self {
            index: Index::leaving_first(graph.node_count, || graph.listed()),
            graph,
            directed,
            leaving,
        }
    }

    /// Nodes plus arcs: the cost of one pass.
    pub fn size(&self) -> u64 {
        (self.graph.node_count + self.index.arc_count()) as u64
    }

    /// The node's arcs that this search may follow at zero flow.
    #[inline]
    pub fn onward(&self, front: Front, node: Node) -> &[Entry] {
        let arcs = self.index.arcs(node);
        match self.leaving.get(node.index()) {
            None => arcs,
            Some(&leaving) if front == FORWARD => &arcs[..leaving as usize],
            Some(&leaving) => &arcs[leaving as usize..],
        }
    }

    #[inline]
    pub fn weight(&self, entry: Entry) -> W {
        self.graph.edges[entry.arc.edge().index()].1
    }

    /// The residuals of an edge at zero flow.
    #[inline]
    pub(super) fn at_rest(&self, edge: Edge) -> [W; 2] {
        let weight = self.graph.edges[edge.index()].1;
        [weight, if self.directed { W::ZERO } else { weight }]
    }
}
