//! Every choice that is made before a minimum-cost engine runs.

use super::assigning::Assigning;
use super::tuning::{AUGMENTING_PASSES, DENSE_AUCTIONS, FEW_IMBALANCES, SHORTLIST};
use crate::CostAlgorithm;
use crate::cost::engine::assignment::Assignment;
use crate::cost::engine::grounded::Grounds;
use crate::cost::engine::instance::Instance;
use crate::cost::engine::words::MachineWord;
use crate::number::Word;

pub(super) enum CostPlan<W> {
    /// There is nothing to send.
    Settled,
    Paths,
    Simplex,
    Scaling,
    /// The simplex for as long as it pays, with turns for tides and for cost scaling.
    Turns,
    /// Tides for as long as they pay, and then the other plan.
    TidesBefore(Box<Self>),
    /// The same for cheapest paths that may end at a hub.
    GroundedBefore(Grounds, Box<Self>),
    /// The same for the engines that only an assignment suits.
    AssigningBefore(Assigning<W>, Box<Self>),
}

impl<W: MachineWord> CostPlan<W> {
    /// `can_scale` says whether the word has room for the prices of cost scaling. The first line that applies decides.
    pub fn of(instance: &Instance<W>, algorithm: CostAlgorithm, can_scale: bool) -> Self {
        match algorithm {
            CostAlgorithm::Paths => Self::Paths,
            CostAlgorithm::NetworkSimplex => Self::Simplex,
            CostAlgorithm::CostScaling => match Assignment::of(instance) {
                _ if !can_scale => Self::Simplex,
                Some(problem) if !problem.has_lots_to_spare() => {
                    Self::Scaling.after_assigning(problem, None, u32::MAX)
                }
                _ => Self::Scaling,
            },
            CostAlgorithm::Auto if instance.excess() == W::Sum::ZERO => Self::Settled,
            CostAlgorithm::Auto if !can_scale => Self::Simplex.after_opening(instance),
            CostAlgorithm::Auto => match Assignment::of(instance) {
                Some(problem) if problem.has_lots_to_spare() => {
                    Self::Turns.after_assigning(problem, Some(AUGMENTING_PASSES), 0)
                }
                // Where many offers tie, each bid reads them all, and the simplex only a few.
                Some(problem)
                    if problem.size() > (2 * SHORTLIST * problem.bidders.len()) as u64 =>
                {
                    Self::Turns.after_assigning(problem, Some(AUGMENTING_PASSES), DENSE_AUCTIONS)
                }
                Some(problem) => Self::Turns.after_assigning(problem, Some(0), u32::MAX),
                None => Self::Turns.after_opening(instance),
            },
        }
    }

    fn after_assigning(
        self,
        problem: Assignment<W>,
        head_start: Option<u64>,
        auction_turns: u32,
    ) -> Self {
        Self::AssigningBefore(Assigning { problem, head_start, auction_turns }, Box::new(self))
    }

    /// The simplex takes a pivot for most nodes, which an opening may spare. Where edges are many, that costs less.
    fn after_opening(self, instance: &Instance<W>) -> Self {
        let mut imbalances = instance.imbalance.iter().filter(|&&own| own != W::Sum::ZERO);
        if instance.has_working_set() {
            self
        } else if imbalances.nth(FEW_IMBALANCES).is_none() {
            Self::TidesBefore(Box::new(self))
        } else if let Some(grounds) = Grounds::of(instance) {
            Self::GroundedBefore(grounds, Box::new(self))
        } else {
            self
        }
    }
}
