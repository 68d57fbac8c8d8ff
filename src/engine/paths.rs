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
    let mut path = Vec::new();
    for start in network.imbalance.nodes() {
        while network.imbalance[start] >= delta {
            monitor.checkpoint(network)?;
            if !search.find_path(network, start, delta, &mut path, &mut monitor.stats) {
                break;
            }
            send(network, start, &path, &mut monitor.stats);
        }
    }
    Ok(())
}

/// Sends as much as the excess at `start`, the arcs of `path` and the deficit at its end allow.
pub(super) fn send<W: Word>(
    network: &mut Network<W>,
    start: Node,
    path: &[Entry],
    stats: &mut Stats,
) {
    let Some(end) = path.last().map(|entry| entry.head) else { return };
    let imbalance = network.imbalance[start].min(-network.imbalance[end]);
    let amount = path.iter().map(|entry| network.residuals[entry.arc]).fold(imbalance, W::min);
    path.iter().for_each(|entry| network.residuals.push(entry.arc, amount));
    network.imbalance[start] -= amount;
    network.imbalance[end] += amount;
    stats.paths += 1;
    stats.pushes += path.len() as u64;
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

    fn find_path<W: Word>(
        &mut self,
        network: &Network<W>,
        start: Node,
        delta: W,
        path: &mut Vec<Entry>,
        stats: &mut Stats,
    ) -> bool {
        let Some(mut head) = self.find_deficit(network, start, delta, stats) else { return false };
        path.clear();
        while head != start {
            let (tail, arc) = self.reached_by[head];
            path.push(Entry { head, arc });
            head = tail;
        }
        path.reverse();
        self.queue.iter().for_each(|&node| self.reached_by[node] = Self::UNREACHED);
        true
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
