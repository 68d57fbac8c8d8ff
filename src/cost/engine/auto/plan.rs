//! Every choice that is made before a minimum-cost engine runs.

use super::assigning::Schedule;
use super::tuning::{AUGMENTING_PASSES, PERFECT_TURNS, SHORTLIST};
use crate::CostAlgorithm;
use crate::cost::engine::assignment::Roles;
use crate::cost::engine::instance::Instance;
use crate::cost::engine::words::CostWord;
use crate::number::Word;

pub(super) enum CostPlan {
    /// There is nothing to send.
    Settled,
    Paths,
    Simplex,
    Scaling,
    Auction(Roles),
    /// Whichever of the openings and the engines for an assignment suit. Then the simplex for as long as it pays.
    Turns,
}

impl CostPlan {
    pub fn of<W: CostWord>(instance: &Instance<W>, algorithm: CostAlgorithm) -> Self {
        match algorithm {
            CostAlgorithm::Paths => Self::Paths,
            CostAlgorithm::NetworkSimplex => Self::Simplex,
            CostAlgorithm::CostScaling => Roles::of(instance)
                .filter(|roles| !roles.has_hubs())
                .map_or(Self::Scaling, Self::Auction),
            CostAlgorithm::Auto if instance.excess() == W::Sum::ZERO => Self::Settled,
            CostAlgorithm::Auto => Self::Turns,
        }
    }
}

/// Augmenting paths need lots that all have to be sold, or all may stay out.
pub(super) fn schedule<W: CostWord>(roles: &Roles, instance: &Instance<W>) -> Schedule {
    let has_augmenting = !roles.has_hubs() || roles.spare_side().is_some();
    let is_dense = instance.ends.len() > SHORTLIST * instance.node_count();
    let head_start = if is_dense { AUGMENTING_PASSES } else { 0 };
    Schedule {
        has_augmenting,
        head_start,
        sure_turns: if roles.has_hubs() { 1 } else { PERFECT_TURNS },
    }
}
