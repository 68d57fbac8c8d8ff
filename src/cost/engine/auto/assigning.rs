//! Lets the auction and augmenting paths take turns on an assignment problem.

use super::pace::try_augmenting;
use super::tuning::{AUGMENTING_SHARE, TRIAL_BIDS};
use super::turns::Verdict;
use crate::Error;
use crate::cost::engine::assignment::{Assignment, Auction, Augmenter, Roles};
use crate::cost::engine::instance::Instance;
use crate::cost::engine::words::MachineWord;
use crate::solve::Solver;

/// Each turn of the auction doubles the bids, and augmenting paths then have a share of that work.
pub(super) struct Schedule {
    pub has_augmenting: bool,
    /// The passes that augmenting paths have before the auction.
    pub head_start: u64,
    /// After so many turns, the auction ends once it has *stalled*: no phase ended in the second half of its last.
    pub sure_turns: u32,
}

impl Schedule {
    pub const AUCTION: Self = Self { has_augmenting: false, head_start: 0, sure_turns: u32::MAX };
}

/// Without a verdict, the instance is as it was.
pub(super) fn by_assigning<W: MachineWord>(
    roles: Roles,
    schedule: Schedule,
    instance: &mut Instance<W>,
    solver: &mut Solver<'_>,
) -> Result<Option<Verdict>, Error> {
    let Some(problem) = Assignment::of(roles, instance) else { return Ok(None) };
    let (mut augmenter, mut auction, mut passes) = (None, None, schedule.head_start);
    let mut has_stalled = false;
    for turn in 0.. {
        if schedule.has_augmenting && (turn > 0 || passes > 0) {
            let rival = augmenter.get_or_insert_with(|| Augmenter::new(&problem));
            if try_augmenting(rival, &problem, passes, &mut solver.monitor)? == Some(true) {
                return Ok(rival.finish(instance).then_some(None));
            }
        }
        // Ties and long chains make wars of bids, and the simplex minds neither.
        if has_stalled && turn >= schedule.sure_turns {
            break;
        }
        let auction = auction.get_or_insert_with(|| Auction::new(&problem));
        let (bids, before) = (TRIAL_BIDS << turn.min(u32::BITS - 2), solver.monitor.stats.work());
        if let Some(exact) =
            auction.run(bids * instance.node_count() as u64, &mut solver.monitor)?
        {
            return Ok(auction.finish(exact, instance).then_some(None));
        }
        let work = solver.monitor.stats.work();
        passes = (work - before) / problem.size() / AUGMENTING_SHARE;
        if let stuck @ Some(_) = if turn == 0 { instance.find_stuck(solver)? } else { None } {
            return Ok(Some(stuck));
        }
        has_stalled = auction.phase_start < before + (work - before) / 2;
    }
    Ok(None)
}
