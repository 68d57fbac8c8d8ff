//! Cheapest balancing paths: the paper's method with costs.
//!
//! The prices keep every reduced cost in the Δ-residual network from being negative. So Dijkstra's
//! algorithm finds the cheapest path from an excess to a deficit, and sending flow along it keeps the
//! pseudoflow the cheapest for its imbalances.
//!
//! J. Edmonds and R. M. Karp, "Theoretical improvements in algorithmic efficiency for network flow
//! problems", JACM 19(2), 1972.

use super::dijkstra::Dijkstra;
use super::instance::{Instance, signed};
use super::words::CostWord;
use crate::engine::{Interrupt, Method, Monitor};
use crate::graph::Node;
use crate::network::ArcId;
use crate::number::Word;

/// Runs a phase for each power of two Δ, from `delta` down. Returns whether no imbalance is left. After each
/// path, `goes_on` is told the work so far and the amount sent.
pub(super) fn balance<W: CostWord>(
    instance: &mut Instance<W>,
    mut delta: W,
    monitor: &mut Monitor<'_>,
    goes_on: &mut dyn FnMut(u64, W::Sum) -> bool,
) -> Result<bool, Interrupt> {
    monitor.enter(Method::CheapestPaths);
    let mut search = Dijkstra::new(instance.index(), instance.node_count());
    while delta > W::ZERO {
        monitor.stats.phases += 1;
        // Halving Δ brings in arcs that the prices know nothing of.
        instance.saturate_arcs(delta);
        monitor.stats.arc_scans += instance.ends.len() as u64;
        monitor.tick()?;
        search.begin_phase();
        for start in instance.imbalance.nodes() {
            while instance.imbalance[start] >= delta.widen() {
                let Instance { cost, residuals, imbalance, price, .. } = instance;
                let cost =
                    |arc: ArcId| residuals.admits(arc, delta).then(|| signed(cost, arc).widen());
                let is_deficit = |node| imbalance[node] <= -delta.widen();
                let Some(end) = search.find_deficit(start, price, cost, is_deficit, monitor)?
                else {
                    break;
                };
                let most = imbalance[start].min(-imbalance[end]);
                let sent = send(instance, [start, end], search.path(end), most, monitor);
                instance.check_prices(delta);
                if !goes_on(monitor.stats.work(), sent) {
                    return Ok(false);
                }
            }
        }
        delta = delta.half();
    }
    Ok(instance.imbalance.iter().all(|&imbalance| imbalance == W::Sum::ZERO))
}

/// Sends all of `most` that fits along the path, and returns how much that is.
pub(super) fn send<W: CostWord>(
    instance: &mut Instance<W>,
    [start, end]: [Node; 2],
    path: impl Iterator<Item = ArcId> + Clone,
    most: W::Sum,
    monitor: &mut Monitor<'_>,
) -> W::Sum {
    let amount = path.clone().map(|arc| instance.residuals[arc].widen()).fold(most, W::Sum::min);
    for arc in path {
        instance.residuals.send(arc, W::of_sum(amount));
        monitor.stats.pushes += 1;
    }
    instance.imbalance[start] -= amount;
    instance.imbalance[end] += amount;
    amount
}
