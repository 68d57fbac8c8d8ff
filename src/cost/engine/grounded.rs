//! Cheapest paths that may end at a hub, which keeps each search near its start.
//!
//! The imbalances of a connected part sum to zero, so one of its nodes need not be watched: once all others
//! balance, it does too. That *ground* takes any excess and meets any deficit, at a price that never moves. Where
//! most nodes have an arc to it or from it, as when each may stay unmatched at a penalty, no search goes further
//! than that arc costs.

use fixedbitset::FixedBitSet;

use super::auto::tuning::GROUNDED_SHARE;
use super::dijkstra::Dijkstra;
use super::instance::{Instance, signed};
use super::paths::send;
use super::words::CostWord;
use crate::engine::{Interrupt, Method, Monitor};
use crate::graph::{Counts, Node, NodeMap, Sets};
use crate::network::Kind;
use crate::number::Word;

/// The node with the most edges in each connected part.
pub(crate) struct Grounds(FixedBitSet);

impl Grounds {
    /// `None` unless some node has an edge to a good share of all. Every edge must be empty.
    pub fn of<W: CostWord>(instance: &Instance<W>) -> Option<Self> {
        let (count, edges) = (instance.node_count(), || instance.open_arcs().map(|arc| arc.1));
        let mut degrees = Counts::new(count);
        edges().for_each(|ends| degrees.add_ends(ends));
        let degrees = &degrees.as_mut_slice()[..count];
        degrees.iter().find(|&&degree| degree as usize > count / GROUNDED_SHARE)?;
        let mut parts = Sets::default();
        parts.reset(count);
        edges().for_each(|ends| parts.join(ends));
        let mut busiest = NodeMap::filled(count, Node::NONE);
        for node in instance.imbalance.nodes() {
            let best = &mut busiest[parts.leader(node)];
            if degrees.get(best.index()) < degrees.get(node.index()) {
                *best = node;
            }
        }
        Some(Self(busiest.iter().filter_map(|node| Some(node.some()?.index())).collect()))
    }

    #[inline]
    fn contain(&self, node: Node) -> bool {
        self.0.contains(node.index())
    }

    /// The sum of the sizes of all other nodes' imbalances.
    pub fn unbalanced<W: CostWord>(&self, instance: &Instance<W>) -> W::Sum {
        let others = instance.imbalance.nodes().filter(|&node| !self.contain(node));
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
    for moving in [Kind::Excess, Kind::Deficit] {
        search.begin_phase();
        for start in instance.imbalance.nodes().filter(|&node| !grounds.contain(node)) {
            while moving.signed(instance.imbalance[start]) > W::Sum::ZERO {
                let Instance { cost, residuals, imbalance, price, .. } = instance;
                let cost = |arc| {
                    let arc = moving.outward(arc);
                    residuals.is_open(arc).then(|| signed(cost, arc).widen())
                };
                let need = |node| -moving.signed(imbalance[node]);
                let is_end = |node| grounds.contain(node) || need(node) > W::Sum::ZERO;
                let Some(end) = search.find_deficit(start, price, cost, is_end, monitor)? else {
                    return Ok(false);
                };
                let is_ground = grounds.contain(end);
                let most = if is_ground { -need(start) } else { need(end).min(-need(start)) };
                let ends = if moving == Kind::Excess { [start, end] } else { [end, start] };
                let path = search.path(end).map(|arc| moving.outward(arc));
                let sent = send(instance, ends, path, most, monitor);
                if !goes_on(monitor.stats.work(), if is_ground { sent } else { sent + sent }) {
                    return Ok(false);
                }
            }
        }
        instance.price.iter_mut().for_each(|price| *price = -*price);
    }
    instance.check_prices(W::ONE);
    Ok(instance.imbalance.iter().all(|&own| own == W::Sum::ZERO))
}
