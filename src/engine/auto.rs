//! Chooses between the tuned engines by watching the first one work.

use super::{Forests, Interrupt, Monitor, greedy, trees};
use crate::network::Network;
use crate::number::Word;

pub fn knob(n: &str, d: f64) -> f64 { std::env::var(n).map_or(d, |v| v.parse().unwrap()) }

pub(super) fn balance<W: Word>(network: &mut Network<W>, monitor: &mut Monitor<'_>) -> Result<Option<Forests>, Interrupt> {
    let census = |network: &Network<W>| {
        let count = |is: fn(W) -> bool| network.imbalance.iter().filter(|&&imbalance| is(imbalance)).count();
        (count(|imbalance| imbalance > W::ZERO), count(|imbalance| imbalance < W::ZERO))
    };
    let (excesses, deficits) = census(network);
    let units = network.imbalance.iter().filter(|&&e| e == W::ONE).count();
    if 2 * units > excesses && 8 * units > network.node_count() {
        greedy::push_to_neighbours(network, &mut monitor.stats);
    }
    let mut forests = Forests::plant(network);
    let size = network.size();
    let mut done = monitor.within_budget(size / 8, |monitor| forests.balance(network, monitor))?;
    if !done {
    let (e, d) = census(network);
    let f = 1.0 - e.min(d) as f64 / excesses.min(deficits) as f64;
    if knob("TR", 0.0) > 0.0 { eprint!("f={f:.3} ph={} paths={} ", monitor.stats.phases, monitor.stats.paths); }
    if f > 0.1 { done = monitor.within_budget(size * 8, |monitor| forests.balance(network, monitor))?; }
    }
    if done { return Ok(Some(forests)); }
    drop(forests);
    trees::balance(network, monitor)?;
    Ok(None)
}
