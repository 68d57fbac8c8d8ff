//! Cheapest paths that may end at a hub, which keeps each search near its start.
//!
//! The imbalances of a connected part sum to zero, so one of its nodes need not be watched: once all others
//! balance, it does too. That *ground* takes any excess and meets any deficit, at a price that never moves. Where
//! most nodes have an arc to it or from it, as when each may stay unmatched at a penalty, no search goes further
//! than that arc costs. Often one hub feeds the nodes and another drains them. So there are two grounds at first,
//! and then one settles with the other.

use fixedbitset::FixedBitSet;

use super::auto::tuning::GROUNDED_SHARE;
use super::dijkstra::Dijkstra;
use super::instance::{Instance, signed};
use super::paths::send;
use super::words::CostWord;
use crate::engine::{Interrupt, Method, Monitor};
use crate::graph::{Node, NodeMap, Sets};
use crate::network::Kind;
use crate::number::Word;

/// In each connected part, the node with the most edges out of it, and that with the most into it.
pub(super) struct Grounds {
    both: FixedBitSet,
    /// Only the one with the most edges out.
    lasting: FixedBitSet,
}

impl Grounds {
    /// `None` unless some node has an edge to a good share of all, or from them. Every edge must be empty.
    pub fn of<W: CostWord>(instance: &Instance<W>) -> Option<Self> {
        let (count, edges) = (instance.node_count(), || instance.open_arcs().map(|arc| arc.1));
        let mut degrees = NodeMap::filled(count, [0_u32; 2]);
        for ends in edges() {
            degrees[ends.tail][0] += 1;
            degrees[ends.head][1] += 1;
        }
        degrees.iter().find(|&&[out, into]| (out + into) as usize > count / GROUNDED_SHARE)?;
        let mut parts = Sets::default();
        parts.reset(count);
        edges().for_each(|ends| parts.join(ends));
        let [lasting, other] = [0, 1].map(|way| {
            let mut busiest = NodeMap::filled(count, Node::NONE);
            for node in degrees.nodes() {
                let best = &mut busiest[parts.leader(node)];
                if best.some().is_none_or(|best| degrees[best][way] < degrees[node][way]) {
                    *best = node;
                }
            }
            busiest.iter().filter_map(|node| Some(node.some()?.index())).collect::<FixedBitSet>()
        });
        Some(Self { both: &lasting | &other, lasting })
    }

    /// The sum of the sizes of all other nodes' imbalances.
    pub fn unbalanced<W: CostWord>(&self, instance: &Instance<W>) -> W::Sum {
        let others = instance.imbalance.nodes().filter(|&node| !self.both.contains(node.index()));
        others
            .map(|node| instance.imbalance[node])
            .fold(W::Sum::ZERO, |sum, own| sum + own.max(-own))
    }
}

/// Returns whether no imbalance is left. If one is, the prices mean nothing. After each path, `goes_on` is told the
/// work so far, and by how much less is [unbalanced](Grounds::unbalanced).
pub(super) fn balance<W: CostWord>(
    instance: &mut Instance<W>,
    grounds: &Grounds,
    monitor: &mut Monitor<'_>,
    goes_on: &mut dyn FnMut(u64, W::Sum) -> bool,
) -> Result<bool, Interrupt> {
    monitor.enter(Method::CheapestPaths);
    let mut search = Dijkstra::new(instance.index(), instance.node_count());
    // The deficits search in the mirror image, where prices have the other sign.
    let stages =
        [&grounds.both, &grounds.lasting].map(|set| [(set, Kind::Excess), (set, Kind::Deficit)]);
    for &(set, moving) in stages.as_flattened() {
        let is_ground = |node: Node| set.contains(node.index());
        search.begin_phase();
        for start in instance.imbalance.nodes().filter(|&node| !is_ground(node)) {
            while moving.signed(instance.imbalance[start]) > W::Sum::ZERO {
                let Instance { cost, residuals, imbalance, price, .. } = instance;
                let cost = |arc| {
                    let arc = moving.outward(arc);
                    residuals.is_open(arc).then(|| signed(cost, arc).widen())
                };
                let need = |node| -moving.signed(imbalance[node]);
                let is_end = |node| is_ground(node) || need(node) > W::Sum::ZERO;
                let Some(end) = search.find_deficit(start, price, cost, is_end, monitor)? else {
                    return Ok(false);
                };
                let most = if is_ground(end) { -need(start) } else { need(end).min(-need(start)) };
                let ends = if moving == Kind::Excess { [start, end] } else { [end, start] };
                let path = search.path(end).map(|arc| moving.outward(arc));
                let sent = send(instance, ends, path, most, monitor);
                let counted = ends.into_iter().filter(|node| !grounds.both.contains(node.index()));
                if !goes_on(monitor.stats.work(), counted.fold(W::Sum::ZERO, |sum, _| sum + sent)) {
                    return Ok(false);
                }
            }
        }
        instance.price.iter_mut().for_each(|price| *price = -*price);
    }
    instance.check_prices(W::ONE);
    Ok(instance.imbalance.iter().all(|&own| own == W::Sum::ZERO))
}
