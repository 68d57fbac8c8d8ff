//! Unfolds the terminal arcs into real ones, for the starts that leave them unsaturated.
//!
//! Two extra nodes, the super terminals, stand for the source and the sink. Each has one more unit of
//! imbalance than its links can carry, which makes it the unlimited excess or deficit that the
//! paper's algorithms need under every start.

use std::mem::replace;

use super::index::{ArcId, Entry, Index};
use super::{Network, TerminalArcs};
use crate::graph::{Edge, Ends, Node, NodeMap};
use crate::number::{Wide, Word};

/// The super terminals of an unfolded network, and what folding it again restores.
#[derive(Clone, Debug)]
pub(crate) struct SuperTerminals<W> {
    /// The position of the first link. Each node has two, after all the edges of the graph.
    pub first_link: usize,
    index: Index,
    terminal: NodeMap<TerminalArcs<W>>,
    total: TerminalArcs<W>,
    undirected: usize,
}

/// A directed edge from the super source or to the super sink.
#[derive(Clone, Copy)]
pub(crate) struct TerminalEdge {
    pub edge: Edge,
    pub ends: Ends,
}

impl<W> SuperTerminals<W> {
    pub fn node_count(&self) -> usize {
        self.terminal.len()
    }

    /// The nodes other than the super terminals.
    pub fn nodes(&self) -> impl Iterator<Item = Node> + use<W> {
        (0..self.node_count()).map(Node::new)
    }

    /// The link from the source to `node`, and the link from `node` to the sink.
    pub fn links(&self, node: Node) -> [TerminalEdge; 2] {
        let [source, sink] = [0, 1].map(|which| Node::new(self.terminal.len() + which));
        let edge = |which| Edge::new(self.first_link + 2 * node.index() + which);
        [
            TerminalEdge { edge: edge(0), ends: Ends { tail: source, head: node } },
            TerminalEdge { edge: edge(1), ends: Ends { tail: node, head: sink } },
        ]
    }
}

impl<W: Word> Network<W> {
    /// Makes the terminal arcs real and empty. With a `limit`, the source gives no more than that.
    pub fn unfold(&mut self, limit: Option<Wide>) {
        let node_count = self.node_count();
        let first_link = self.residuals.edge_count();
        let supers = SuperTerminals {
            first_link,
            index: std::mem::take(&mut self.index),
            terminal: replace(&mut self.terminal, NodeMap::filled(node_count, TerminalArcs::ZERO)),
            total: self.total,
            undirected: self.residuals.undirected,
        };
        self.residuals.undirected = supers.undirected.min(first_link);
        self.residuals.pairs.reserve_exact(2 * node_count);
        for node in supers.nodes() {
            let arcs = supers.terminal[node];
            self.imbalance[node] -= arcs.gain();
            self.residuals.pairs.extend([[arcs.supply, W::ZERO], [arcs.demand, W::ZERO]]);
        }

        self.residuals.mark_open_arcs();

        let links = || {
            let all = supers.nodes().flat_map(|node| supers.links(node));
            all.filter(|link| self.residuals.is_open(ArcId::forward(link.edge)))
        };
        // Links come first in a run, so that a search looks at the sink before it goes further.
        self.index = supers.index.with(2, || links().map(|link| (link.edge, link.ends)));

        let unlimited = self.total.supply + W::ONE;
        self.total.supply = limit.and_then(W::from_wide).map_or(unlimited, |k| k.min(unlimited));
        self.total.demand += W::ONE;
        let source = TerminalArcs { demand: W::ZERO, ..self.total };
        let sink = TerminalArcs { supply: W::ZERO, ..self.total };
        self.terminal.extend([source, sink]);
        self.imbalance.extend([source.gain(), sink.gain()]);
        self.supers = Some(Box::new(supers));
    }

    /// Saturates the terminal arcs and folds them again, which keeps a blocked pseudoflow blocked.
    pub fn fold(&mut self) {
        let Some(supers) = self.supers.take() else { return };
        for node in supers.nodes() {
            let [supply, demand] =
                supers.links(node).map(|link| self.residuals[ArcId::forward(link.edge)]);
            self.imbalance[node] += supply - demand;
        }
        self.imbalance.truncate(supers.terminal.len());
        self.residuals.pairs.truncate(supers.first_link);
        self.residuals.undirected = supers.undirected;
        (self.index, self.terminal, self.total) = (supers.index, supers.terminal, supers.total);
        self.residuals.mark_open_arcs();
    }

    /// The number of terminal arcs that are unfolded.
    pub fn link_count(&self) -> usize {
        self.supers
            .as_ref()
            .map_or(0, |supers| (self.index.arc_count() - supers.index.arc_count()) / 2)
    }

    pub fn push_on_link(&mut self, link: TerminalEdge, amount: W) {
        let entry = Entry { head: link.ends.head, arc: ArcId::forward(link.edge) };
        self.push(link.ends.tail, entry, amount);
    }

    /// Replaces the capacities of each node's terminal arcs by their flows, in a network that has been cancelled.
    pub fn settle_terminal_arcs(&mut self) {
        let flows = &mut self.terminal;
        if let Some(supers) = &self.supers {
            for node in supers.nodes() {
                let carried =
                    |link: TerminalEdge| self.residuals[ArcId::forward(link.edge).reverse()];
                let [supply, demand] = supers.links(node).map(carried);
                flows[node] = TerminalArcs { supply, demand };
            }
        } else {
            let nodes = flows.iter_mut().zip(self.imbalance.iter());
            for (arcs, &unused) in nodes.filter(|(_, unused)| **unused != W::ZERO) {
                arcs.supply -= unused.positive_part();
                arcs.demand -= (-unused).positive_part();
            }
        }
    }
}
