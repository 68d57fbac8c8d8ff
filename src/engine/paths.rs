//! The paper's generic algorithm: pick an excess node, and send its excess along balancing paths.

use super::{Interrupt, Monitor, Stats};
use crate::graph::{Node, NodeMap};
use crate::network::{ArcId, Entry, Network};
use crate::number::Word;

/// Balances until no Δ-balancing path is left: none from an excess of at least `delta` to a deficit
/// of at least `delta` over residuals of at least `delta`.
pub(super) fn balance<W: Word>(
    network: &mut Network<W>,
    delta: W,
    monitor: &mut Monitor<'_>,
) -> Result<(), Interrupt> {
    monitor.stats.phases += 1;
    let mut search = Search::new(network.node_count());
    for start in network.imbalance.nodes() {
        while network.imbalance[start] >= delta {
            monitor.checkpoint(network)?;
            let Some(end) = search.find_deficit(network, start, delta, &mut monitor.stats) else {
                break;
            };
            send(network, start, end, search.arcs_to(end), &mut monitor.stats);
            search.clear();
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

/// A breadth-first search. Any search would do, but this one keeps the algorithm polynomial.
struct Search {
    /// The node and arc by which each node was reached. The marks of a failed search are kept: no
    /// arc leaves those nodes, so no later path can pass through them.
    reached_by: NodeMap<(Node, ArcId)>,
    queue: Vec<Node>,
}

impl Search {
    const UNREACHED: (Node, ArcId) = (Node::NONE, ArcId::NONE);

    fn new(node_count: usize) -> Self {
        Self {
            reached_by: NodeMap::filled(node_count, Self::UNREACHED),
            queue: Vec::with_capacity(node_count),
        }
    }

    /// The path that was found, from its last arc to its first.
    fn arcs_to(&self, end: Node) -> impl Iterator<Item = ArcId> + Clone {
        let steps =
            std::iter::successors(Some(self.reached_by[end]), |step| Some(self.reached_by[step.0]));
        steps.map(|step| step.1).take_while(|&arc| arc != ArcId::NONE)
    }

    /// Takes back the marks of the last search.
    fn clear(&mut self) {
        self.queue.iter().for_each(|&node| self.reached_by[node] = Self::UNREACHED);
    }

    fn find_deficit<W: Word>(
        &mut self,
        network: &Network<W>,
        start: Node,
        delta: W,
        stats: &mut Stats,
    ) -> Option<Node> {
        if self.reached_by[start] != Self::UNREACHED {
            return None;
        }
        self.reached_by[start] = (start, ArcId::NONE);
        self.queue.clear();
        self.queue.push(start);
        let mut done = 0;
        while let Some(&tail) = self.queue.get(done) {
            done += 1;
            for &Entry { head, arc } in network.index.arcs(tail) {
                stats.arc_scans += 1;
                if self.reached_by[head] == Self::UNREACHED && network.residuals.admits(arc, delta)
                {
                    self.reached_by[head] = (tail, arc);
                    self.queue.push(head);
                    if network.imbalance[head] <= -delta {
                        return Some(head);
                    }
                }
            }
        }
        None
    }
}
