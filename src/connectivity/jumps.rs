//! Breaks up an order of the nodes in which their flows are slow.
//!
//! Each node sends flow to those before it. In an order that follows the graph those are near, except that
//! some flows must go a long way round, some through a hub, and some cuts come in a long run of which each
//! undoes little. Taking a node at a random edge mends all three: it halves a way round, it is likely to be
//! the hub, and it lands in the middle of the run. A jump is due when slow nodes have wasted what the last one
//! cost, so jumps at most double the work.

use crate::graph::{Ends, Node};
use crate::local::Weighted;
use crate::local::tuning::USUAL_WORK;
use crate::number::Random;

pub(super) struct Jumps {
    random: Random,
    /// The work of slow nodes since the last jump.
    wasted: u64,
    last_cost: u64,
}

impl Jumps {
    /// `size` is the cost of a pass.
    pub fn new(size: u64) -> Self {
        Self { random: Random::new(0), wasted: 0, last_cost: size }
    }

    /// The node to jump to, if that is due.
    pub fn due<W>(&mut self, graph: &Weighted<W>) -> Option<Node> {
        (self.wasted > self.last_cost && !graph.edges.is_empty()).then(|| {
            self.wasted = 0;
            let end = self.random.below(2 * graph.edges.len());
            let Ends { tail, head } = graph.edges[end / 2].0;
            [tail, head][end % 2]
        })
    }

    /// Records the work for a node with so many arcs.
    pub fn record(&mut self, was_jump: bool, work: u64, arcs: usize) {
        if was_jump {
            self.last_cost = work;
        } else {
            self.wasted += work.saturating_sub(USUAL_WORK * arcs as u64);
        }
    }
}
