//! Takes out of the costs what every flow has to pay.
//!
//! A fee on all edges out of a source, or a reward on all into a sink, decides nothing. But the engines judge by the
//! sizes of the costs, and the simplex sends along the cheapest first. So the costs become the reduced costs, under
//! prices that leave each such node an edge that is free.

use std::mem::swap;

use super::auto::tuning::TOLL_SHARE;
use super::instance::Instance;
use super::words::CostWord;
use crate::engine::{Method, Monitor};
use crate::graph::{Ends, Node, NodeMap};
use crate::network::{ArcId, Kind};
use crate::number::Word;

const KINDS: [Kind; 2] = [Kind::Excess, Kind::Deficit];

/// The prices that have gone into an instance's costs. Empty if none have.
pub(super) struct Levels<W: CostWord>(NodeMap<W::Sum>);

impl<W: CostWord> Levels<W> {
    /// Every edge must be empty, and none may pay.
    pub fn take_from(instance: &mut Instance<W>, monitor: &mut Monitor<'_>) -> Self {
        monitor.enter(Method::Presolve);
        let has_prices = instance.price.iter().any(|&price| price != W::Sum::ZERO);
        let most_left = (1.0 - TOLL_SHARE) * probed(instance, Kind::Excess, |_, cost| cost);
        let may_pay = |kind: Kind| {
            let is_start = |node| kind.signed(instance.imbalance[node]) > W::Sum::ZERO;
            probed(instance, kind, |node, cost| if is_start(node) { W::Sum::ZERO } else { cost })
                < most_left
        };
        if !has_prices && !KINDS.into_iter().any(may_pay) {
            return Self(NodeMap::default());
        }
        let mut tolls = Tolls::of(instance, monitor);
        if has_prices {
            // Those that only kept edges from paying may hide which side has the tolls.
            for node in instance.price.nodes() {
                if KINDS.into_iter().any(|kind| tolls.at(node, kind).is_some()) {
                    instance.price[node] = W::Sum::ZERO;
                }
            }
            tolls = Tolls::of(instance, monitor);
        }
        let left = KINDS.map(|kind| {
            probed(instance, kind, |node, cost| {
                tolls.at(node, kind).map_or(cost, |toll| cost - toll)
            })
        });
        if !has_prices && left[0].min(left[1]) >= most_left {
            return Self(NodeMap::default());
        }
        // Taking out the smaller ones first would leave shreds of the larger.
        let first = KINDS[usize::from(left[1] < left[0])];
        tolls.waive(first, instance);
        Tolls::of(instance, monitor).waive(first.other(), instance);
        Self(fold_prices(instance, monitor).unwrap_or_default())
    }

    /// Makes the prices those for the costs as they were.
    pub fn put_back(self, instance: &mut Instance<W>) {
        instance.price.iter_mut().zip(self.0.iter()).for_each(|(price, &level)| *price += level);
    }
}

/// Returns the prices, which are now zero. `None` if the reduced costs would leave the engines less room.
fn fold_prices<W: CostWord>(
    instance: &mut Instance<W>,
    monitor: &mut Monitor<'_>,
) -> Option<NodeMap<W::Sum>> {
    monitor.stats.arc_scans += instance.ends.len() as u64;
    let (room, mut cost) = (instance.price_room(), vec![W::ZERO; instance.cost.len()]);
    for (arc, ..) in instance.open_arcs() {
        cost[arc.edge().index()] = W::of_cost(instance.reduced_cost(arc))?;
    }
    swap(&mut instance.cost, &mut cost);
    if instance.price_room() < room {
        instance.cost = cost;
        return None;
    }
    let zero = NodeMap::filled(instance.node_count(), W::Sum::ZERO);
    Some(std::mem::replace(&mut instance.price, zero))
}

/// The sum of what is `left` of a few reduced costs. That is told where this kind of imbalance would enter the edge.
fn probed<W: CostWord>(
    instance: &Instance<W>,
    kind: Kind,
    left: impl Fn(Node, W::Sum) -> W::Sum,
) -> f64 {
    let arcs = instance.probes().map(ArcId::forward).filter(|&arc| instance.residuals.is_open(arc));
    let start = |arc| instance.ends_of(kind.outward(arc)).tail;
    arcs.map(|arc| left(start(arc), instance.reduced_cost(arc)).to_float()).sum()
}

/// The least reduced cost out of each node, and into it.
struct Tolls<W: CostWord>(NodeMap<[Option<W::Sum>; 2]>);

impl<W: CostWord> Tolls<W> {
    fn of(instance: &Instance<W>, monitor: &mut Monitor<'_>) -> Self {
        monitor.stats.arc_scans += instance.ends.len() as u64;
        let mut tolls = NodeMap::filled(instance.node_count(), [None; 2]);
        for (arc, Ends { tail, head }, _) in instance.open_arcs() {
            let cost = instance.reduced_cost(arc);
            for (way, node) in [tail, head].into_iter().enumerate() {
                let least = &mut tolls[node][way];
                *least = Some(least.map_or(cost, |least| cost.min(least)));
            }
        }
        Self(tolls)
    }

    /// A node has one only if that kind of imbalance can leave it, and not enter.
    fn at(&self, node: Node, kind: Kind) -> Option<W::Sum> {
        match (self.0[node], kind) {
            ([toll, None], Kind::Excess) | ([None, toll], Kind::Deficit) => toll,
            _ => None,
        }
    }

    fn waive(self, kind: Kind, instance: &mut Instance<W>) {
        for node in self.0.nodes() {
            instance.price[node] -= kind.signed(self.at(node, kind).unwrap_or(W::Sum::ZERO));
        }
    }
}
