//! Cost scaling: keep every reduced cost at least -ε, and divide ε until that proves the flow cheapest.
//!
//! A phase saturates the arcs that break this, and then moves the excess on along short paths of
//! *admissible* arcs, those of negative reduced cost. A node with no way on lowers its price.
//!
//! A. V. Goldberg and R. E. Tarjan, "Finding minimum-cost circulations by successive approximation",
//! Mathematics of Operations Research 15(3), 1990. A. V. Goldberg, "An efficient implementation of a
//! scaling minimum-cost flow algorithm", Journal of Algorithms 22(1), 1997.

mod discharge;
mod update;

use std::collections::VecDeque;

use super::Instance;
use super::exact_prices::{cost_shift, precisions, settle};
use super::words::MachineWord;
use crate::engine::{Interrupt, Monitor};
use crate::graph::{Node, NodeMap};
use crate::network::{Entry, Index};
use crate::number::Word;

struct Scaling<'a, W: MachineWord> {
    instance: &'a mut Instance<W>,
    index: Index,
    /// The cost of each entry of the index.
    costs: Vec<W>,
    /// Costs are multiplied by 2 to this power.
    shift: usize,
    /// ε is 2 to this power.
    precision: usize,
    /// The entry of each node that is tried first.
    current: NodeMap<u32>,
    /// Every node with an excess.
    active: VecDeque<Node>,
}

/// The instance must be feasible.
pub(super) fn optimise<W: MachineWord>(
    instance: &mut Instance<W>,
    monitor: &mut Monitor<'_>,
) -> Result<(), Interrupt> {
    let (index, shift) = (instance.index(), cost_shift(instance.node_count()));
    let costs = index.all_entries().iter().map(|entry| instance.cost_of(entry.arc)).collect();
    let phases = precisions(instance.largest_cost().widen() << shift);
    instance.price.fill(W::Sum::ZERO);
    let current = instance.imbalance.nodes().map(|node| index.span(node).0).collect();
    let mut scaling =
        Scaling { instance, index, costs, shift, precision: 0, current, active: VecDeque::new() };
    for precision in phases {
        scaling.precision = precision;
        scaling.refine(monitor)?;
        if precision < shift && settle(scaling.instance, &scaling.index, precision == 0, monitor)? {
            break;
        }
    }
    Ok(())
}

impl<W: MachineWord> Scaling<'_, W> {
    /// A node's entries from `start` on, with their costs.
    #[inline]
    fn arcs(&self, start: u32, end: u32) -> impl Iterator<Item = (&Entry, W::Sum)> {
        let costs =
            self.costs[start as usize..end as usize].iter().map(|cost| cost.widen() << self.shift);
        self.index.entries(start..end).iter().zip(costs)
    }

    fn refine(&mut self, monitor: &mut Monitor<'_>) -> Result<(), Interrupt> {
        monitor.stats.phases += 1;
        monitor.stats.arc_scans += self.instance.ends.len() as u64;
        let slack = W::Sum::ONE << self.precision;
        self.instance.saturate_arcs(|cost| cost.widen() << self.shift, slack, W::ONE);
        let nodes = self.instance.imbalance.nodes();
        self.active.extend(nodes.filter(|&node| self.instance.imbalance[node] > W::Sum::ZERO));
        while !self.active.is_empty() {
            self.update_prices(&mut monitor.stats);
            let due = monitor.stats.relabels + self.instance.node_count() as u64 + 16;
            while monitor.stats.relabels < due {
                let Some(node) = self.active.pop_front() else { break };
                monitor.tick()?;
                self.discharge(node, &mut monitor.stats);
            }
        }
        Ok(())
    }
}
