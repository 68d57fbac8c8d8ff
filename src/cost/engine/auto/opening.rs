//! What is tried before the simplex, which takes a pivot for most nodes however easy the problem is.

use super::pace::{try_grounded, try_tides};
use super::tuning::{
    FEW_EDGES_FULL, FEW_IMBALANCES, GROUNDED_PASSES, OPENING_PASSES, SOME_EDGES_FULL,
};
use super::turns::Verdict;
use crate::Error;
use crate::cost::engine::grounded::Grounds;
use crate::cost::engine::instance::Instance;
use crate::cost::engine::words::CostWord;
use crate::number::Word;
use crate::solve::Solver;

pub(super) enum Opening {
    Tides,
    /// Cheapest paths that may end at a hub.
    Grounded(Grounds),
}

impl Opening {
    /// With a working set, a pivot for each node costs no more than a few passes, so only a few tides can beat it.
    pub fn of<W: CostWord>(instance: &Instance<W>) -> Option<Self> {
        let mut imbalances = instance.imbalance.iter().filter(|&&own| own != W::Sum::ZERO);
        match (imbalances.nth(FEW_IMBALANCES).is_none(), instance.has_working_set()) {
            (true, false) => fits_edges(instance, SOME_EDGES_FULL).then_some(Self::Tides),
            (true, true) => fits_edges(instance, FEW_EDGES_FULL).then_some(Self::Tides),
            (false, false) => Grounds::of(instance).map(Self::Grounded),
            (false, true) => None,
        }
    }
}

/// Without a verdict, the instance is as it was.
pub(super) fn by_opening<W: CostWord>(
    opening: Option<Opening>,
    instance: &mut Instance<W>,
    solver: &mut Solver<'_>,
) -> Result<Option<Verdict>, Error> {
    match opening {
        None => Ok(None),
        Some(Opening::Tides) => by_tides(instance, solver),
        Some(Opening::Grounded(grounds)) => {
            let price = instance.price.clone();
            if try_grounded(instance, &grounds, GROUNDED_PASSES, &mut solver.monitor)? {
                return Ok(Some(None));
            }
            instance.start_again(price);
            Ok(None)
        }
    }
}

/// Whether so many typical edges hold all the excess, judging by some evenly spread ones.
fn fits_edges<W: CostWord>(instance: &Instance<W>, count: u32) -> bool {
    let share = instance.excess().shifted_down(count.ilog2());
    let rooms = instance.probes().map(|edge| instance.residuals.pair(edge)[0].widen());
    2 * rooms.clone().filter(|&room| room > share).count() > rooms.count()
}

/// Without a verdict, the instance is as it was.
fn by_tides<W: CostWord>(
    instance: &mut Instance<W>,
    solver: &mut Solver<'_>,
) -> Result<Option<Verdict>, Error> {
    let price = instance.price.clone();
    let is_solved = try_tides(instance, OPENING_PASSES, &mut solver.monitor)?;
    if is_solved == Some(true) {
        return Ok(Some(None));
    }
    instance.start_again(price);
    Ok(if is_solved.is_none() { instance.find_stuck(solver)?.map(Some) } else { None })
}
