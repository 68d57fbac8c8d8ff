//! Lets the auction and augmenting paths take turns on an assignment problem.

use super::pace::try_augmenting;
use super::tuning::{AUGMENTING_SHARE, TRIAL_BIDS};
use super::turns::Verdict;
use crate::Error;
use crate::cost::engine::assignment::{Assignment, Auction, Augmenter};
use crate::cost::engine::instance::Instance;
use crate::cost::engine::words::MachineWord;
use crate::solve::Solver;

pub(super) struct Assigning<W> {
    pub problem: Assignment<W>,
    /// The passes that augmenting paths have before the auction. With `None`, they have no turns at all.
    pub head_start: Option<u64>,
    /// Each doubles the bids, and augmenting paths then have a share of that work.
    pub auction_turns: u32,
}

/// Without a verdict, the instance is as it was.
pub(super) fn by_assigning<W: MachineWord>(
    Assigning { problem, head_start, auction_turns }: Assigning<W>,
    instance: &mut Instance<W>,
    solver: &mut Solver<'_>,
) -> Result<Option<Verdict>, Error> {
    let (mut augmenter, mut auction) = (head_start.map(|_| Augmenter::new(&problem)), None);
    let mut passes = head_start.unwrap_or(0);
    for turn in 0.. {
        if let Some(mut rival) = augmenter.take_if(|_| turn > 0 || passes > 0) {
            if try_augmenting(&mut rival, &problem, passes, &mut solver.monitor)? == Some(true) {
                rival.finish(instance);
                return Ok(Some(None));
            }
            augmenter = Some(rival);
        }
        if turn == auction_turns {
            break;
        }
        let auction = auction.get_or_insert_with(|| Auction::new(&problem, instance));
        let (bids, before) = (TRIAL_BIDS << turn.min(u32::BITS - 2), solver.monitor.stats.work());
        if auction.run(instance, bids * instance.node_count() as u64, &mut solver.monitor)? {
            return Ok(Some(None));
        }
        passes = (solver.monitor.stats.work() - before) / problem.size() / AUGMENTING_SHARE;
        if let stuck @ Some(_) = if turn == 0 { instance.find_stuck(solver)? } else { None } {
            return Ok(Some(stuck));
        }
    }
    Ok(None)
}
