//! The trees and the pulses move excess. To move deficits, they run on the network's mirror image.

use super::trees_turn::trees_turn;
use crate::engine::findings::Findings;
use crate::engine::monitor::{Interrupt, Monitor};
use crate::engine::pulses;
use crate::network::{Kind, Network};
use crate::number::Word;

type Outcome = Result<Findings, Interrupt>;

pub(crate) fn run_trees<W: Word>(
    network: &mut Network<W>,
    kind: Kind,
    is_hard: bool,
    monitor: &mut Monitor<'_>,
) -> Outcome {
    moving(kind, &|network, monitor| trees_turn(network, is_hard, monitor), network, monitor)
}

pub(super) fn run_pulses<W: Word>(
    network: &mut Network<W>,
    kind: Kind,
    monitor: &mut Monitor<'_>,
) -> Outcome {
    moving(kind, &pulses::balance, network, monitor)
}

/// Leaves the network the way round that it was.
fn moving<W: Word>(
    kind: Kind,
    engine: &dyn Fn(&mut Network<W>, &mut Monitor<'_>) -> Outcome,
    network: &mut Network<W>,
    monitor: &mut Monitor<'_>,
) -> Outcome {
    if kind == Kind::Excess {
        return engine(network, monitor);
    }
    network.mirror();
    let mut outcome = engine(network, monitor);
    network.mirror();
    if let Ok(Findings::SomeSides(sides) | Findings::AllSides(sides)) = &mut outcome {
        sides.iter_mut().for_each(|side| *side = side.mirrored());
    }
    outcome
}
