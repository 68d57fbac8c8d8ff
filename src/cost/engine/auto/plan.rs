//! Every choice that is made before a minimum-cost engine runs.

use super::tuning::{FEW_IMBALANCES, SHORTLIST};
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
    Auction(Assignment<W>),
    /// Augmenting paths for as long as they pay, and then `Turns`.
    Augmenting(Assignment<W>),
    /// The auction and augmenting paths in turn, until either is done.
    AuctionOrAugmenting {
        problem: Assignment<W>,
        augments_first: bool,
    },
    /// The simplex for as long as it pays, with turns for tides and for cost scaling.
    Turns,
    /// Tides for as long as they pay, and then the other plan.
    TidesBefore(Box<Self>),
    /// The same for cheapest paths that may end at a hub.
    GroundedBefore(Grounds, Box<Self>),
}

impl<W: MachineWord> CostPlan<W> {
    /// `can_scale` says whether the word has room for the prices of cost scaling. The first line that applies decides.
    pub fn of(instance: &Instance<W>, algorithm: CostAlgorithm, can_scale: bool) -> Self {
        match algorithm {
            CostAlgorithm::Paths => Self::Paths,
            CostAlgorithm::NetworkSimplex => Self::Simplex,
            CostAlgorithm::CostScaling => match Assignment::of(instance) {
                _ if !can_scale => Self::Simplex,
                Some(problem) if !problem.has_lots_to_spare() => Self::Auction(problem),
                _ => Self::Scaling,
            },
            CostAlgorithm::Auto if instance.excess() == W::Sum::ZERO => Self::Settled,
            CostAlgorithm::Auto if !can_scale => Self::Simplex.after_opening(instance),
            CostAlgorithm::Auto => match Assignment::of(instance) {
                Some(problem) if problem.has_lots_to_spare() => Self::Augmenting(problem),
                Some(problem) => {
                    let is_dense = problem.size() > (2 * SHORTLIST * problem.bidders.len()) as u64;
                    Self::AuctionOrAugmenting { problem, augments_first: is_dense }
                }
                None => Self::Turns.after_opening(instance),
            },
        }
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
