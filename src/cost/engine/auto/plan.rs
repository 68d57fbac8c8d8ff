//! Every choice that is made before a minimum-cost engine runs.

use crate::CostAlgorithm;
use crate::cost::engine::instance::Instance;
use crate::cost::engine::words::MachineWord;
use crate::number::Word;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum CostPlan {
    Paths,
    Simplex,
    /// The simplex for as long as it pays, and then cost scaling.
    SimplexThenScaling,
    Scaling,
    Auction,
}

impl CostPlan {
    /// `can_scale` says whether the word has room for the prices of cost scaling. The first line that applies decides.
    pub fn of<W: MachineWord>(
        instance: &Instance<W>,
        algorithm: CostAlgorithm,
        can_scale: bool,
    ) -> Self {
        match algorithm {
            CostAlgorithm::Paths => Self::Paths,
            CostAlgorithm::NetworkSimplex => Self::Simplex,
            _ if !can_scale => Self::Simplex,
            _ if is_assignment(instance) => Self::Auction,
            CostAlgorithm::CostScaling => Self::Scaling,
            CostAlgorithm::Auto => Self::SimplexThenScaling,
        }
    }
}

/// Whether every open arc leads from a node with one unit to give to one with one unit to take.
fn is_assignment<W: MachineWord>(instance: &Instance<W>) -> bool {
    let one = W::Sum::ONE;
    instance.imbalance.iter().all(|&own| own.max(-own) <= one)
        && instance.open_arcs().all(|arc| {
            let ends = instance.ends_of(arc);
            instance.imbalance[ends.tail] == one && instance.imbalance[ends.head] == -one
        })
}
