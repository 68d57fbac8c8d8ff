use super::{Forests, Interrupt, Monitor, trees};
use crate::network::Network;
use crate::number::Word;

pub(super) fn balance<W: Word>(
    network: &mut Network<W>,
    monitor: &mut Monitor<'_>,
) -> Result<Option<Forests>, Interrupt> {
    let mut forests = Forests::plant(network);
    if monitor.within_budget(network.size(), |monitor| forests.balance(network, monitor))? {
        return Ok(Some(forests));
    }
    drop(forests);
    trees::balance(network, monitor)?;
    Ok(None)
}
