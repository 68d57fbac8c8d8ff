//! A copy of a network in smaller numbers, and the way back for what is sent in it.

use super::residuals::{Residuals, Slot};
use super::{Network, TerminalArcs};
use crate::graph::NodeMap;
use crate::number::Word;

impl<W: Word> Network<W> {
    /// The copy has no terminal arcs, and takes the index until [`Self::add_flow_of`] brings it back.
    pub fn rounded(&mut self, down: impl Fn(W) -> i64) -> Box<Network<i64>> {
        let pair = |pair: &[W; 2]| {
            if pair[0] < W::ZERO { Slot::Folded(0).encode() } else { pair.map(&down) }
        };
        Box::new(Network {
            index: std::mem::take(&mut self.index),
            residuals: Residuals::new(self.residuals.pairs.iter().map(pair).collect(), true),
            imbalance: self.imbalance.iter().copied().map(&down).collect(),
            terminal: NodeMap::default(),
            total: TerminalArcs::ZERO,
            idle_nodes: self.idle_nodes,
            supers: None,
            only_cuts: false,
        })
    }

    /// `down` made the copy, and `up` gives what an amount in it stands for.
    pub fn add_flow_of(
        &mut self,
        copy: Network<i64>,
        down: impl Fn(W) -> i64,
        up: impl Fn(i64) -> W,
    ) {
        for (pair, now) in self.residuals.pairs.iter_mut().zip(&copy.residuals.pairs) {
            if now[0] >= 0 {
                let amount = up(down(pair[0]) - now[0]);
                *pair = [pair[0] - amount, pair[1] + amount];
            }
        }
        for (own, &now) in self.imbalance.iter_mut().zip(copy.imbalance.iter()) {
            *own = *own - up(down(*own)) + up(now);
        }
        self.residuals.mark_open_arcs();
        self.index = copy.index;
    }
}
