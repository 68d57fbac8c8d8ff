//! Cancels every cycle of flow in O(m log n), however long the cycles are.
//!
//! D. D. Sleator and R. E. Tarjan, "A data structure for dynamic trees", JCSS 26(3), 1983.

use super::link_cut::LinkCut;
use crate::engine::{Interrupt, Monitor};
use crate::graph::{Node, NodeMap};
use crate::network::{Entry, Network};
use crate::number::Word;

/// Trees along the flow. The flow on a tree edge is in the trees, and the network has an older one.
struct Following<W> {
    trees: LinkCut<W>,
    /// Where in each node's run the edge to its parent is, or the search for one resumes.
    current: NodeMap<usize>,
}

impl<W: Word> Following<W> {
    fn entry(&self, network: &Network<W>, node: Node) -> Option<Entry> {
        network.index.arcs(node).get(self.current[node]).copied()
    }

    /// Takes a node off its parent, if it has one, and stores the flow between them.
    fn cut(&mut self, network: &mut Network<W>, node: Node) {
        if let Some((left, entry)) = self.trees.cut(node).zip(self.entry(network, node)) {
            network.residuals.push(entry.arc, left - network.residuals.flow(entry.arc));
        }
    }
}

#[cold]
#[inline(never)]
pub(crate) fn cancel<W: Word>(
    network: &mut Network<W>,
    monitor: &mut Monitor<'_>,
) -> Result<(), Interrupt> {
    let node_count = network.node_count();
    let mut flow =
        Following { trees: LinkCut::new(node_count), current: NodeMap::filled(node_count, 0) };
    let mut is_finished = NodeMap::filled(node_count, false);
    for start in is_finished.nodes() {
        while !is_finished[start] {
            monitor.checkpoint(network)?;
            monitor.stats.arc_scans += 1;
            let root = flow.trees.root(start);
            let Some(entry) = flow.entry(network, root) else {
                is_finished[root] = true;
                for position in 0..network.index.arcs(root).len() {
                    let child = network.index.arcs(root)[position].head;
                    if flow.entry(network, child).is_some_and(|entry| entry.head == root) {
                        flow.cut(network, child);
                    }
                }
                continue;
            };
            let amount = network.residuals.flow(entry.arc);
            if amount == W::ZERO || is_finished[entry.head] {
                flow.current[root] += 1;
            } else if flow.trees.root(entry.head) != root {
                flow.trees.link(root, entry.head, amount);
            } else {
                let amount =
                    flow.trees.least(entry.head).map_or(amount, |least| amount.min(least.0));
                flow.trees.lower(entry.head, amount);
                network.residuals.push(entry.arc, -amount);
                while let Some((_, node)) =
                    flow.trees.least(entry.head).filter(|least| least.0 == W::ZERO)
                {
                    flow.cut(network, node);
                }
            }
        }
    }
    Ok(())
}
