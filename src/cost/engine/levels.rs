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

/// The prices that have gone into an instance's costs. Empty if none have.
pub(super) struct Levels<W: CostWord>(NodeMap<W::Sum>);

impl<W: CostWord> Levels<W> {
    /// Every edge must be empty, and none may pay.
    pub fn take_from(instance: &mut Instance<W>, monitor: &mut Monitor<'_>) -> Self {
        monitor.enter(Method::Presolve);
        let found = [Kind::Excess, Kind::Deficit].map(|kind| {
            let is_possible = share(instance, kind, |node, cost| {
                if kind.signed(instance.imbalance[node]) > W::Sum::ZERO {
                    cost
                } else {
                    W::Sum::ZERO
                }
            }) > TOLL_SHARE;
            let tolls = is_possible.then(|| Tolls::of(instance, kind, monitor))?;
            Some((share(instance, kind, |node, _| tolls.at(node)), tolls))
        });
        // Taking out the smaller ones first would leave shreds of the larger.
        let larger = found.into_iter().flatten().max_by(|one, other| one.0.total_cmp(&other.0));
        if let Some((_, tolls)) = larger.filter(|&(share, _)| share > TOLL_SHARE) {
            tolls.waive(instance);
            Tolls::of(instance, tolls.kind.other(), monitor).waive(instance);
        }
        let has_prices = instance.price.iter().any(|&price| price != W::Sum::ZERO);
        Self(has_prices.then(|| fold_prices(instance, monitor)).flatten().unwrap_or_default())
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

/// How much of the reduced costs a `part` of each is, judging by a few. It is told where that kind of imbalance would
/// enter the edge.
fn share<W: CostWord>(
    instance: &Instance<W>,
    kind: Kind,
    part: impl Fn(Node, W::Sum) -> W::Sum,
) -> f64 {
    let (mut parts, mut whole) = (0.0, f64::MIN_POSITIVE);
    for arc in instance.probes().map(ArcId::forward).filter(|&arc| instance.residuals.is_open(arc))
    {
        let cost = instance.reduced_cost(arc);
        parts += part(instance.ends_of(kind.outward(arc)).tail, cost).to_float();
        whole += cost.to_float();
    }
    parts / whole
}

/// The least reduced cost at each node that one kind of imbalance can only leave.
struct Tolls<W: CostWord> {
    kind: Kind,
    least: NodeMap<Option<W::Sum>>,
}

impl<W: CostWord> Tolls<W> {
    fn of(instance: &Instance<W>, kind: Kind, monitor: &mut Monitor<'_>) -> Self {
        monitor.stats.arc_scans += instance.ends.len() as u64;
        let mut tolls = Self { kind, least: NodeMap::filled(instance.node_count(), None) };
        for (arc, ..) in instance.open_arcs() {
            let (Ends { tail, head }, cost) =
                (instance.ends_of(kind.outward(arc)), instance.reduced_cost(arc));
            tolls.least[tail] = Some(tolls.least[tail].map_or(cost, |least| least.min(cost)));
            tolls.least[head] = Some(W::Sum::ZERO);
        }
        tolls
    }

    fn at(&self, node: Node) -> W::Sum {
        self.least[node].unwrap_or(W::Sum::ZERO)
    }

    fn waive(&self, instance: &mut Instance<W>) {
        self.least.nodes().for_each(|node| instance.price[node] -= self.kind.signed(self.at(node)));
    }
}
