//! Balances a network whose numbers need more than 64 bits, with engines that have only those.
//!
//! Suppose that no more than `most` can still be sent. A round cuts every number down to just above that,
//! drops its low bits until the totals fit, and blocks that copy. What it sends also fits the true
//! network. Across the copy's cut, each edge and node has lost less than one unit to rounding, which
//! bounds `most` for the next round. A round that drops no bits is exact. So where only some capacities are
//! huge, as unlimited ones are, one round does it.
//!
//! H. N. Gabow, "Scaling algorithms for network problems", JCSS 31(2), 1985.

use super::findings::Findings;
use super::monitor::{Interrupt, Monitor};
use crate::network::Network;
use crate::number::Word;

type Engine<'a> = &'a dyn Fn(&mut Network<i64>, &mut Monitor<'_>) -> Result<Findings, Interrupt>;

/// An edge's two residuals are each at most one more than this, and their sum must fit too.
const MOST_TOTAL: i64 = (1 << 62) - 2;

#[cold]
pub(super) fn balance_in_rounds<W: Word>(
    network: &mut Network<W>,
    monitor: &mut Monitor<'_>,
    engine: Engine<'_>,
) -> Result<Findings, Interrupt> {
    let (mut lost, settled) = (None, monitor.settled);
    loop {
        // Only the totals decide how many bits are dropped, so a ceiling above them might not fit.
        let left = network.total_excess().min(network.total_deficit());
        let most = lost.map_or(left, |lost| left.min(lost));
        let rounding = Rounding::within(most + W::ONE, &network.imbalance);
        let mut rounded = network.rounded(|number| rounding.down(number));
        // The copy's own value is in other units.
        monitor.settled = settled.or_else(|| Some(network.value().to_wide().saturate()));
        let outcome = engine(&mut rounded, monitor);
        monitor.settled = settled;
        network.add_flow_of(*rounded, |number| rounding.down(number), |amount| rounding.up(amount));
        outcome?;
        if rounding.bits == 0 {
            return Ok(Findings::Nothing);
        }
        let units = network.node_count() + network.residuals.edge_count();
        lost = Some(rounding.up(units as i64).min(most));
    }
}

#[derive(Clone, Copy)]
struct Rounding<W> {
    ceiling: W,
    /// How many are dropped.
    bits: u32,
}

impl<W: Word> Rounding<W> {
    fn within(ceiling: W, imbalances: &[W]) -> Self {
        let total = |sign: fn(W) -> W| {
            imbalances
                .iter()
                .fold(W::ZERO, |total, &own| total + sign(own).positive_part().min(ceiling))
        };
        let (largest, mut bits) = (total(|own| own).max(total(W::neg)), 0);
        while largest.shifted_down(bits).convert().is_none_or(|total: i64| total > MOST_TOTAL) {
            bits += 1;
        }
        Self { ceiling, bits }
    }

    /// Towards zero.
    #[inline(never)]
    fn down(self, number: W) -> i64 {
        let size = number.max(-number).min(self.ceiling).shifted_down(self.bits);
        let size = size.convert().unwrap_or(MOST_TOTAL);
        if number < W::ZERO { -size } else { size }
    }

    #[inline(never)]
    fn up(self, amount: i64) -> W {
        W::from_capacity(amount).unwrap_or(W::ZERO).shifted_up(self.bits)
    }
}
