//! Capacity scaling: balance in the Δ-residual network, halve Δ, and repeat.

use crate::engine::monitor::{Interrupt, Monitor};
use crate::network::Network;
use crate::number::Word;

/// Runs `phase`, which must leave no Δ-balancing path, for each power of two Δ down to 1.
pub fn balance<W: Word>(
    network: &mut Network<W>,
    mut phase: impl FnMut(&mut Network<W>, W, &mut Monitor<'_>) -> Result<(), Interrupt>,
    monitor: &mut Monitor<'_>,
) -> Result<(), Interrupt> {
    let mut delta = network.residuals.largest().power_of_two_below();
    while delta > W::ZERO {
        phase(network, delta, monitor)?;
        delta = delta.half();
    }
    Ok(())
}
