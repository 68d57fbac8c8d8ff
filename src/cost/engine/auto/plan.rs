//! Every choice that is made before a minimum-cost engine runs.

use super::assigning::{Assigning, Schedule};
use super::opening::Opening;
use super::tuning::SHORTLIST;
use crate::CostAlgorithm;
use crate::cost::engine::assignment::Assignment;
use crate::cost::engine::instance::Instance;
use crate::cost::engine::words::MachineWord;
use crate::number::Word;

pub(super) enum CostPlan<W> {
    /// There is nothing to send.
    Settled,
    Paths,
    Simplex,
    Scaling,
    /// The simplex for as long as it pays, and then by regions.
    Turns(Option<Opening>),
    /// The engines that only an assignment suits, and `Turns` if their schedule runs out.
    Assigning(Assigning<W>),
}

impl<W: MachineWord> CostPlan<W> {
    /// `can_scale` says whether the word has room for the prices of cost scaling. The first line that applies decides.
    pub fn of(instance: &Instance<W>, algorithm: CostAlgorithm, can_scale: bool) -> Self {
        let assigning = |problem, schedule| Self::Assigning(Assigning { problem, schedule });
        match algorithm {
            CostAlgorithm::Paths => Self::Paths,
            CostAlgorithm::NetworkSimplex => Self::Simplex,
            CostAlgorithm::CostScaling => match Assignment::of(instance) {
                _ if !can_scale => Self::Simplex,
                Some(problem) if !problem.has_lots_to_spare() => {
                    assigning(problem, Schedule::AUCTION)
                }
                _ => Self::Scaling,
            },
            CostAlgorithm::Auto if instance.excess() == W::Sum::ZERO => Self::Settled,
            CostAlgorithm::Auto if !can_scale => Self::Turns(Opening::of(instance)),
            CostAlgorithm::Auto => match Assignment::of(instance) {
                Some(problem) if problem.has_lots_to_spare() => {
                    assigning(problem, Schedule::AUGMENTING)
                }
                Some(problem) => {
                    let is_dense = problem.size() > (2 * SHORTLIST * problem.bidders.len()) as u64;
                    assigning(problem, if is_dense { Schedule::DENSE } else { Schedule::SPARSE })
                }
                None => Self::Turns(Opening::of(instance)),
            },
        }
    }
}
