use crate::network::Network;
use crate::number::Word;

/// How a pseudoflow's imbalances are spread, which tells how far flow has to travel.
#[derive(Clone, Copy)]
pub(super) struct Census {
    nodes: usize,
    pub excesses: usize,
    pub deficits: usize,
    /// The nodes whose imbalance is 1 or -1.
    units: usize,
}

impl Census {
    pub fn of<W: Word>(network: &Network<W>) -> Self {
        let mut census = Self { nodes: network.node_count(), excesses: 0, deficits: 0, units: 0 };
        for &imbalance in network.imbalance.iter() {
            census.excesses += usize::from(imbalance > W::ZERO);
            census.deficits += usize::from(imbalance < W::ZERO);
            census.units += usize::from(imbalance == W::ONE || imbalance == -W::ONE);
        }
        census
    }

    /// Whether most nodes have an imbalance, as in images and closures, so that most paths are short.
    pub fn is_crowded(self) -> bool {
        2 * (self.excesses + self.deficits) > self.nodes
    }

    /// Whether many nodes have a single unit to give or take, as in matchings.
    pub fn is_matching(self) -> bool {
        3 * self.units > self.nodes
    }
}
