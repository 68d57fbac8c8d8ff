//! Follows flow depth first, cancels the cycles that it meets, and orders the nodes.

use super::long_cycles;
use crate::engine::auto::tuning::CYCLE_PASSES;
use crate::engine::{Interrupt, Monitor};
use crate::graph::{Node, NodeMap};
use crate::network::{AnyNetwork, ArcId, Network, with_network};
use crate::number::Word;

/// Leaves no cycle of flow.
pub(crate) fn cancel_cycles(
    network: &mut AnyNetwork,
    monitor: &mut Monitor<'_>,
) -> Result<(), Interrupt> {
    with_network!(network, |network| {
        let mut unwinder = Unwinder::new(network.node_count(), Way::Downstream);
        network.imbalance.nodes().try_for_each(|node| unwinder.explore(network, node, monitor))
    })
}

#[derive(Clone, Copy, PartialEq)]
enum Mark {
    New,
    OnPath,
    Finished,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Way {
    /// Against the flow.
    Upstream,
    Downstream,
}

pub(crate) struct Unwinder {
    way: Way,
    /// Each node's mark, and the position in its run before which no arc needs following.
    state: NodeMap<(Mark, u32)>,
    path: Vec<Node>,
    finished: Vec<Node>,
    /// The total length of the cycles so far.
    cancelled: u64,
}

impl Unwinder {
    pub fn new(node_count: usize, way: Way) -> Self {
        Self {
            way,
            state: NodeMap::filled(node_count, (Mark::New, 0)),
            path: Vec::new(),
            finished: Vec::new(),
            cancelled: 0,
        }
    }

    /// Of `arc` and its reverse, the one that undoes the flow which the search would follow over `arc`.
    #[inline]
    fn undoing(&self, arc: ArcId) -> ArcId {
        if self.way == Way::Upstream { arc } else { arc.reverse() }
    }

    /// Leaves no cycle of flow among the nodes that the search reaches from `start`.
    #[inline(never)]
    pub fn explore<W: Word>(
        &mut self,
        network: &mut Network<W>,
        start: Node,
        monitor: &mut Monitor<'_>,
    ) -> Result<(), Interrupt> {
        if self.state[start].0 == Mark::New {
            self.enter(start);
        }
        while let Some(&node) = self.path.last() {
            monitor.checkpoint(network)?;
            let arcs = &network.index.arcs(node)[self.state[node].1 as usize..];
            let next = arcs.iter().position(|entry| {
                self.state[entry.head].0 != Mark::Finished
                    && network.residuals.counterflow(self.undoing(entry.arc)) > W::ZERO
            });
            monitor.stats.arc_scans += next.map_or(arcs.len(), |passed| passed + 1) as u64;
            let Some(passed) = next else {
                self.state[node].0 = Mark::Finished;
                self.finished.extend(self.path.pop());
                continue;
            };
            self.state[node].1 += passed as u32;
            let head = arcs[passed].head;
            if self.state[head].0 == Mark::New {
                self.enter(head);
            } else if self.cancelled < CYCLE_PASSES * network.size() {
                // Walking round each cycle can be quadratic, so in the end dynamic trees take over.
                let length = self.cancel_cycle(network, head);
                self.cancelled += length;
                monitor.stats.pushes += length;
            } else {
                long_cycles::cancel(network, monitor)?;
                self.path.drain(1..).for_each(|node| self.state[node].0 = Mark::New);
            }
        }
        Ok(())
    }

    #[inline]
    fn enter(&mut self, node: Node) {
        self.state[node].0 = Mark::OnPath;
        self.path.push(node);
    }

    /// Cancels the cycle from `first` to the end of the path, and backs up to the first arc that
    /// this empties. Returns the cycle's length.
    fn cancel_cycle<W: Word>(&mut self, network: &mut Network<W>, first: Node) -> u64 {
        let start = self.path.iter().rposition(|&node| node == first).unwrap_or(0);
        let arc = |network: &Network<W>, node: Node| {
            self.undoing(network.index.arcs(node)[self.state[node].1 as usize].arc)
        };
        let cycle = &self.path[start..];
        let flows = cycle.iter().map(|&node| network.residuals.counterflow(arc(network, node)));
        let (amount, emptied) = flows.zip(start..).min().unwrap_or((W::ZERO, start));
        for &node in cycle {
            network.residuals.push(arc(network, node), amount);
        }
        let length = cycle.len() as u64;
        self.path.drain(emptied + 1..).for_each(|node| self.state[node].0 = Mark::New);
        length
    }

    /// The nodes that were reached, each before all that the search can reach from it.
    pub fn into_order(self) -> impl Iterator<Item = Node> {
        self.finished.into_iter().rev()
    }
}
