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
mod zones;

use std::collections::VecDeque;

use super::auto::tuning::FINE_PASSES;
use super::exact_prices::{Precision, cost_shift, settle, settling_precision, spread};
use super::instance::Instance;
use super::words::MachineWord;
use crate::engine::{Interrupt, Method, Monitor, is_checked};
use crate::graph::{Node, NodeMap};
use crate::network::ArcId;
use crate::number::Word;
use update::Dial;
use zones::Zones;

struct Scaling<'a, W: MachineWord> {
    instance: &'a mut Instance<W>,
    zones: Zones<W>,
    /// What costs are multiplied by.
    scale: W::Sum,
    /// ε is 2 to this power.
    precision: usize,
    /// The position of the arc that each node tries first.
    current: NodeMap<u32>,
    /// Every node with an excess, among some that have since lost theirs.
    active: VecDeque<Node>,
    search: Dial,
}

/// The instance must be feasible. Returns whether no phase took more than `budget`. Only its residuals and
/// prices are then left, and otherwise it is as it was.
pub(super) fn optimise<W: MachineWord>(
    instance: &mut Instance<W>,
    budget: u64,
    monitor: &mut Monitor<'_>,
) -> Result<bool, Interrupt> {
    monitor.enter(Method::CostScaling);
    let (shift, size) = (cost_shift(instance.node_count()), instance.size());
    let (largest, given) = (instance.largest_cost().widen() << shift, instance.price.clone());
    let spread = spread(instance.cost.len(), |edge| instance.cost[edge]).widen() << shift;
    let mut precision = Precision::new(largest, spread);
    let zones = Zones::take_from(instance);
    instance.price.fill(W::Sum::ZERO);
    let current = instance.imbalance.nodes().map(|node| zones.leaving(node).start).collect();
    let (scale, active) = (W::Sum::ONE << shift, VecDeque::new());
    let mut scaling =
        Scaling { instance, zones, scale, precision: 0, current, active, search: Dial::default() };
    loop {
        scaling.precision = precision.bits;
        let budget = if precision.may_coarsen() { budget.min(FINE_PASSES * size) } else { budget };
        let has_ended = monitor.within_budget(budget, |monitor| scaling.refine(monitor))?.is_some();
        if !has_ended && precision.may_coarsen() {
            precision.coarsen();
            continue;
        } else if !has_ended {
            scaling.zones.give_back(instance);
            instance.start_again(given);
            return Ok(false);
        }
        let (zones, bits) = (&scaling.zones, precision.bits);
        let open_arcs =
            |node| zones.hops(zones.leaving(node)).iter().map(|hop| (hop.head, hop.cost.widen()));
        if bits < settling_precision(largest, shift)
            && settle(&mut scaling.instance.price, open_arcs, size, bits == 0, monitor)?
        {
            return Ok(true);
        }
        precision.refine();
    }
}

impl<W: MachineWord> Scaling<'_, W> {
    fn refine(&mut self, monitor: &mut Monitor<'_>) -> Result<(), Interrupt> {
        monitor.stats.phases += 1;
        monitor.stats.arc_scans += self.instance.residuals.edge_count() as u64;
        let nodes = self.instance.imbalance.nodes();
        nodes.clone().for_each(|node| self.saturate_arcs(node));
        self.active.clear();
        self.active.extend(nodes.filter(|&node| self.instance.imbalance[node] > W::Sum::ZERO));
        while !self.active.is_empty() {
            self.update_prices(&mut monitor.stats);

            let due = monitor.stats.relabels + self.instance.node_count() as u64 / 2 + 16;
            while monitor.stats.relabels < due {
                let Some(node) = self.active.pop_front() else { break };
                monitor.tick()?;
                self.discharge(node, due, &mut monitor.stats);
                self.check_contract();
            }
        }
        Ok(())
    }

    /// Throughout a phase the pseudoflow is *ε-optimal*: no open arc has a reduced cost below -ε. Every
    /// excess is active, and a node's `leaving` zones hold its open arcs and no others.
    #[inline]
    fn check_contract(&self) {
        let Instance { price, residuals, imbalance, .. } = &*self.instance;
        if !is_checked((price.len() + 2 * residuals.edge_count()) as u64) {
            return;
        }
        for node in price.nodes() {
            assert!(
                imbalance[node] <= W::Sum::ZERO || self.active.contains(&node),
                "an excess is forgotten"
            );
            let (open, epsilon) = (self.zones.leaving(node), W::Sum::ONE << self.precision);
            for position in open.start..self.zones.entering(node).end {
                let (arc, hop) = self.zones.at(position);
                assert_eq!(
                    residuals.is_open(arc),
                    open.contains(&position),
                    "an arc is in the wrong zone"
                );
                let reduced = hop.cost.widen() * self.scale + price[node] - price[hop.head];
                assert!(
                    !residuals.is_open(arc) || reduced >= -epsilon,
                    "a reduced cost is below -ε"
                );
            }
        }
    }

    /// Fills the node's arcs whose reduced cost is below -ε.
    fn saturate_arcs(&mut self, node: Node) {
        let bar = self.instance.price[node] + (W::Sum::ONE << self.precision);
        for position in self.zones.leaving(node).rev() {
            let (arc, hop) = self.zones.at(position);
            if self.instance.price[hop.head] - hop.cost.widen() * self.scale > bar {
                self.send([node, hop.head], arc, self.instance.residuals[arc]);
            }
        }
    }

    #[inline]
    fn send(&mut self, [tail, head]: [Node; 2], arc: ArcId, amount: W) {
        self.zones.send(&mut self.instance.residuals, [tail, head], arc, amount);
        self.instance.imbalance[tail] -= amount.widen();
        self.instance.imbalance[head] += amount.widen();
    }
}
