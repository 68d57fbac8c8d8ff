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

/// Whether most arcs have no arc back, as in layered networks, judging by a few evenly spread ones.
pub(super) fn is_one_way<W: Word>(network: &Network<W>) -> bool {
    const MOST_ARCS: usize = 64;
    let open_heads = |node| {
        let open = network
            .index
            .arcs(node)
            .iter()
            .take(MOST_ARCS)
            .filter(|entry| network.residuals.is_open(entry.arc));
        open.map(|entry| entry.head)
    };
    let ways_back = network
        .index
        .probes()
        .filter_map(|tail| Some(open_heads(open_heads(tail).next()?).any(|back| back == tail)));
    ways_back.map(|is_two_way| if is_two_way { -3 } else { 1 }).sum::<i32>() > 0
}
