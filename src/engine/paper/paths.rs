//! The paper's generic algorithm: pick an excess node, and send its excess along balancing paths.

use crate::engine::monitor::{Interrupt, Monitor};
use crate::engine::stats::Stats;
use crate::graph::{Node, NodeMap};
use crate::network::{ArcId, Entry, Network};
use crate::number::Word;

/// Balances until no Δ-balancing path is left: none from an excess of at least `delta` to a deficit
/// of at least `delta` over residuals of at least `delta`.
pub fn balance<W: Word>(
    network: &mut Network<W>,
    delta: W,
    monitor: &mut Monitor<'_>,
) -> Result<(), Interrupt> {
    monitor.stats.phases += 1;
    let mut search = BreadthFirst::new(network.node_count());
    for start in network.imbalance.nodes() {
        while network.imbalance[start] >= delta {
            monitor.checkpoint(network)?;
            let Some(end) = search.find_deficit(network, start, delta, &mut monitor.stats) else {
                break;
            };
            send(network, start, end, search.arcs_to(end), &mut monitor.stats);
            search.clear(start);
        }
    }
    Ok(())
}

/// Sends as much as the excess at `start`, the deficit at `end` and the arcs between them allow.
pub(super) fn send<W: Word>(
    network: &mut Network<W>,
    start: Node,
    end: Node,
    path: impl Iterator<Item = ArcId> + Clone,
    stats: &mut Stats,
) {
    let imbalance = network.imbalance[start].min(-network.imbalance[end]);
    let amount = path.clone().map(|arc| network.residuals[arc]).fold(imbalance, W::min);
    for arc in path {
        network.residuals.push(arc, amount);
        stats.pushes += 1;
    }
    network.imbalance[start] -= amount;
    network.imbalance[end] += amount;
    stats.paths += 1;
}

/// How a search came to a node.
#[derive(Clone, Copy)]
struct Step {
    /// None if it has not.
    from: Node,
    arc: ArcId,
    /// The node that was reached after this one, which makes the steps a queue.
    next: Node,
}

/// A breadth-first search. Any search would do, but this one keeps the algorithm polynomial.
///
/// The steps of a failed search are kept: no arc leaves those nodes, so no later path can pass them.
struct BreadthFirst(NodeMap<Step>);

impl BreadthFirst {
    const UNREACHED: Step = Step { from: Node::NONE, arc: ArcId::NONE, next: Node::NONE };

    #[inline]
    fn new(node_count: usize) -> Self {
        Self(NodeMap::filled(node_count, Self::UNREACHED))
    }

    /// The path that was found, from its last arc to its first.
    fn arcs_to(&self, end: Node) -> impl Iterator<Item = ArcId> + Clone {
        let steps = std::iter::successors(Some(self.0[end]), |step| Some(self.0[step.from]));
        steps.map(|step| step.arc).take_while(|&arc| arc != ArcId::NONE)
    }

    /// Takes back the steps of the search from `node`.
    #[inline]
    fn clear(&mut self, mut node: Node) {
        while let Some(step) = self.0.get_mut(node.index()) {
            node = std::mem::replace(step, Self::UNREACHED).next;
        }
    }

    fn find_deficit<W: Word>(
        &mut self,
        network: &Network<W>,
        start: Node,
        delta: W,
        stats: &mut Stats,
    ) -> Option<Node> {
        let steps = &mut self.0;
        if steps[start].from != Node::NONE {
            return None;
        }
        steps[start].from = start;
        let (mut tail, mut last) = (start, start);
        loop {
            for &Entry { head, arc } in network.index.arcs(tail) {
                stats.arc_scans += 1;
                if steps[head].from == Node::NONE && network.residuals.admits(arc, delta) {
                    steps[head] = Step { from: tail, arc, next: Node::NONE };
                    (steps[last].next, last) = (head, head);
                    if network.imbalance[head] <= -delta {
                        return Some(head);
                    }
                }
            }
            tail = steps[tail].next.some()?;
        }
    }
}
