//! Lets the auction and augmenting paths take turns on an assignment problem.

use super::pace::try_augmenting;
use super::tuning::{AUGMENTING_PASSES, AUGMENTING_SHARE, DENSE_AUCTIONS, TRIAL_BIDS};
use super::turns::Verdict;
use crate::Error;
use crate::cost::engine::assignment::{Assignment, Auction, Augmenter};
use crate::cost::engine::instance::Instance;
use crate::cost::engine::words::MachineWord;
use crate::solve::Solver;

pub(super) struct Assigning<W> {
    pub problem: Assignment<W>,
    pub schedule: Schedule,
}

pub(super) struct Schedule {
    has_augmenting: bool,
    /// The passes that augmenting paths have before the auction.
    head_start: u64,
    /// Each doubles the bids, and augmenting paths then have a share of that work. `None` if there is no limit.
    auction_turns: Option<u32>,
}

impl Schedule {
    pub const AUCTION: Self = Self { has_augmenting: false, head_start: 0, auction_turns: None };
    pub const SPARSE: Self = Self { has_augmenting: true, ..Self::AUCTION };
    pub const AUGMENTING: Self =
        Self { has_augmenting: true, head_start: AUGMENTING_PASSES, auction_turns: Some(0) };
    pub const DENSE: Self = Self { auction_turns: Some(DENSE_AUCTIONS), ..Self::AUGMENTING };
}

/// Without a verdict, the instance is as it was.
pub(super) fn by_assigning<W: MachineWord>(
    Assigning { problem, schedule }: Assigning<W>,
    instance: &mut Instance<W>,
    solver: &mut Solver<'_>,
) -> Result<Option<Verdict>, Error> {
    let mut augmenter = schedule.has_augmenting.then(|| Augmenter::new(&problem));
    let (mut auction, mut passes) = (None, schedule.head_start);
    for turn in 0.. {
        if let Some(mut rival) = augmenter.take_if(|_| turn > 0 || passes > 0) {
            if try_augmenting(&mut rival, &problem, passes, &mut solver.monitor)? == Some(true) {
                rival.finish(instance);
                return Ok(Some(None));
            }
            augmenter = Some(rival);
        }
        if Some(turn) == schedule.auction_turns {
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
