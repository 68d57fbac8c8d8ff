//! Breaks up an order of the nodes in which their flows are slow.
//!
//! Each node sends flow to those before it. In an order that follows the graph those are near, except that
//! some flows must go a long way round, some through a hub, and some cuts come in a long run of which each
//! undoes little. Taking a node at a random edge mends all three: it halves a way round, it is likely to be
//! the hub, and it lands in the middle of the run. A jump is due when slow nodes have wasted what the last one
//! cost, so jumps at most double the work. Where the order itself jumps about, none is needed.

use crate::graph::Node;
use crate::local::Weighted;
use crate::local::tuning::{CUT_PASSES, HUB_ARCS, USUAL_WORK};
use crate::network::Index;
use crate::number::Random;

pub(super) struct Jumps {
    random: Random,
    /// The work of slow nodes since the last jump.
    wasted: u64,
    last_cost: u64,
    /// The last node that came in order.
    previous: Node,
}

impl Jumps {
    /// `size` is the cost of a pass.
    pub fn new(size: u64) -> Self {
        Self {
            random: Random::new(0),
            wasted: 0,
            last_cost: CUT_PASSES * size,
            previous: Node::NONE,
        }
    }

    /// The node to jump to, if that is due. Of the ends of two edges, it is the one with the highest `rank`.
    pub fn due<W, R: Ord>(
        &mut self,
        graph: &Weighted<W>,
        rank: impl Fn(Node) -> R,
    ) -> Option<Node> {
        if self.wasted <= self.last_cost || graph.edges.is_empty() {
            return None;
        }
        self.wasted = 0;
        let edges = [(); 2].map(|()| graph.edges[self.random.below(graph.edges.len())].0);
        edges.into_iter().flat_map(|ends| [ends.tail, ends.head]).max_by_key(|&node| rank(node))
    }

    /// Records the work that a node's flow took.
    pub fn record(&mut self, index: &Index, node: Node, was_jump: bool, work: u64) {
        if was_jump {
            self.last_cost = work;
            return;
        }
        let previous = std::mem::replace(&mut self.previous, node);
        let waste = work.saturating_sub(USUAL_WORK * index.arcs(node).len() as u64);
        if waste > (HUB_ARCS * HUB_ARCS) as u64 && is_near(index, node, previous) {
            self.wasted += waste;
        }
    }
}

/// Whether a short search from `start` finds `other`, or a hub, through which everything is near.
fn is_near(index: &Index, start: Node, other: Node) -> bool {
    let (mut found, mut done) = (vec![start], 0);
    while let Some(&node) = found.get(done).filter(|_| found.len() < HUB_ARCS) {
        if index.arcs(node).len() > HUB_ARCS {
            return true;
        }
        for entry in index.arcs(node) {
            found.extend((!found.contains(&entry.head)).then_some(entry.head));
        }
        done += 1;
    }
    found.iter().any(|&node| node == other || index.arcs(node).len() > HUB_ARCS)
}
