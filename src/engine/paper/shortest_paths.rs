//! Shortest balancing paths: advance along admissible arcs, and relabel and retreat at a dead end.

use super::paths::send;
use crate::engine::labels::{DEAD, Labels, check_labels};
use crate::engine::monitor::{Interrupt, Monitor};
use crate::network::{Entry, Network};
use crate::number::Word;

/// Balances until no Δ-balancing path is left.
pub fn balance<W: Word>(
    network: &mut Network<W>,
    delta: W,
    monitor: &mut Monitor<'_>,
) -> Result<(), Interrupt> {
    let mut labels = Labels::exact(network, delta, &mut monitor.stats);
    let mut path: Vec<Entry> = Vec::new();
    for start in network.imbalance.nodes() {
        path.clear();
        while network.imbalance[start] >= delta && labels.of(start) != DEAD {
            monitor.checkpoint(network)?;
            let stats = &mut monitor.stats;
            let tip = path.last().map_or(start, |entry| entry.head);
            // A label of 0 is not enough: a deficit keeps that label after it has filled up.
            if network.imbalance[tip] <= -delta {
                check_labels(network, delta, |node| labels.of(node));
                send(network, start, tip, path.iter().map(|entry| entry.arc), stats);
                let usable =
                    path.iter().take_while(|entry| network.residuals.admits(entry.arc, delta));
                path.truncate(usable.count());
            } else if let Some(entry) = labels.admissible_arc(network, tip, delta, stats) {
                path.push(entry);
            } else if labels.are_stale(network) {
                labels = Labels::exact(network, delta, stats);
                path.clear();
            } else {
                labels.relabel(network, tip, delta, stats);
                path.pop();
            }
        }
    }
    Ok(())
}
