//! What leaving a unit unsent costs. It starts low, and doubles whenever pivots grow scarce.
//!
//! Flow thus settles between near nodes first, while the subtrees that a pivot walks are small.
//!
//! M. D. Grigoriadis, "An efficient implementation of the network simplex method", Mathematical
//! Programming Study 26, 1986.

use super::Simplex;
use crate::cost::engine::instance::Instance;
use crate::cost::engine::words::CostWord;
use crate::number::Word;

/// A quarter of a typical cost, judging by a few evenly spread ones. `None` if a cost is negative,
/// since a low penalty would then let the artificial edges fill up.
pub(super) fn first_penalty<W: CostWord>(instance: &Instance<W>) -> Option<W::Sum> {
    if instance.cost.iter().min()? < &W::ZERO {
        return None;
    }
    let sample = instance.probes().map(|edge| instance.cost[edge.index()]);
    let mut sample: Vec<W> = sample.filter(|&cost| cost > W::ZERO).collect();
    sample.sort_unstable();
    sample.get(sample.len() / 2).map(|median| median.widen().shifted_down(2) + W::Sum::ONE)
}

impl<W: CostWord> Simplex<W> {
    /// The demand that artificial edges still meet.
    pub fn unsent(&self) -> W::Sum {
        self.tree.fed().fold(W::Sum::ZERO, |total, top| total + self.tree.links[top].up)
    }

    pub(super) fn double_penalty(&mut self) {
        let is_needed = self.tree.fed().next().is_some();
        self.set_penalty(if is_needed {
            self.dear.min(self.penalty.shifted_up(1))
        } else {
            self.dear
        });
    }

    /// Puts the penalty above the cost of any path at once. Returns what it was.
    pub fn lift_penalty(&mut self) -> W::Sum {
        let before = self.penalty;
        self.set_penalty(self.dear);
        before
    }

    fn set_penalty(&mut self, penalty: W::Sum) {
        for top in self.tree.fed().collect::<Vec<_>>() {
            self.tree.raise_subtree(top, penalty - self.penalty);
        }
        self.penalty = penalty;
    }
}
