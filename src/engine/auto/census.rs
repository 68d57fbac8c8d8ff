use std::cmp::Ordering;

use crate::engine::labels::{DEAD, Label};
use crate::graph::{Node, NodeMap};
use crate::network::{Entry, Network};
use crate::number::Word;

/// How a pseudoflow's imbalances are spread, which tells how far flow has to travel.
#[derive(Clone, Copy)]
pub(crate) struct Census {
    nodes: usize,
    pub excesses: usize,
    pub deficits: usize,
}

impl Census {
    pub fn of<W: Word>(network: &Network<W>) -> Self {
        let mut census = Self { nodes: network.node_count(), excesses: 0, deficits: 0 };
        for &imbalance in network.imbalance.iter() {
            census.excesses += usize::from(imbalance > W::ZERO);
            census.deficits += usize::from(imbalance < W::ZERO);
        }
        census
    }

    /// Whether a third of the nodes have an imbalance, as in images and closures, so that most paths
    /// are short.
    pub fn is_crowded(self) -> bool {
        3 * (self.excesses + self.deficits) > self.nodes
    }

    /// How many nodes have the scarcer kind of imbalance.
    pub fn scarcer(self) -> usize {
        self.excesses.min(self.deficits)
    }

    /// Whether neither kind has over twice the nodes of the other.
    pub fn is_even(self) -> bool {
        self.excesses + self.deficits <= 3 * self.scarcer()
    }

    /// Judges by a few evenly spread nodes of the scarcer kind.
    pub fn contact<W: Word>(self, network: &Network<W>) -> Contact {
        const PROBES: usize = 128;
        const MOST_TRIES: usize = 4096;
        let sign = if self.excesses <= self.deficits { Ordering::Greater } else { Ordering::Less };
        let meets = |&node: &Node| {
            first_arcs(network, node).any(|entry| network.are_opposite(node, entry.head))
        };
        let stride = (self.scarcer() / PROBES).max(self.nodes / MOST_TRIES) | 1;
        let probes = network
            .imbalance
            .nodes()
            .step_by(stride)
            .filter(|&node| network.imbalance[node].cmp(&W::ZERO) == sign);
        let (count, meeting) = (probes.clone().count(), probes.filter(meets).count());
        if meeting == 0 {
            Contact::Apart
        } else if 4 * meeting > 3 * count {
            Contact::Mixed
        } else {
            Contact::Touching
        }
    }

    /// Whether the trees should have the first turn. They relabel more than the forests, but finish
    /// one neighbourhood of a crowded network while it is in the cache. That wins where nodes have few
    /// arcs. With many, it takes paths that are not all short.
    ///
    /// They also have it where large patches lie apart, which the forests would scan for nothing.
    pub fn suits_trees<W: Word>(self, network: &Network<W>, contact: Contact) -> bool {
        const FEW_ARCS: usize = 6;
        let index = &network.index;
        if self.is_crowded() {
            index.arc_count() / FEW_ARCS <= self.nodes || contact != Contact::Mixed
        } else {
            contact == Contact::Apart
                && self.scarcer() > self.nodes / 20
                && is_flat(index.arc_count(), self.nodes)
        }
    }
}

/// How many nodes with the scarcer kind of imbalance have a neighbour with the other.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Contact {
    Apart,
    Touching,
    /// More than three in four.
    Mixed,
}

/// Whether nodes have little more than the four arcs of a plane grid. Paths then tend to be long.
pub(super) fn is_flat(arc_count: usize, node_count: usize) -> bool {
    arc_count <= node_count.saturating_mul(5)
}

fn first_arcs<W: Word>(network: &Network<W>, node: Node) -> impl Iterator<Item = &Entry> {
    const MOST_ARCS: usize = 64;
    network.index.arcs(node).iter().take(MOST_ARCS)
}

/// The heads of the first few open arcs of a node.
fn open_heads<W: Word>(network: &Network<W>, node: Node) -> impl Iterator<Item = Node> {
    first_arcs(network, node)
        .filter(|entry| network.residuals.is_open(entry.arc))
        .map(|entry| entry.head)
}

/// Whether few nodes lie on a short cycle, as in layered networks, judging by a few evenly spread ones.
pub(crate) fn is_one_way<W: Word>(network: &Network<W>) -> bool {
    const MOST_NODES: usize = 32;
    let comes_back = |start| {
        let mut near = vec![start];
        for done in 0..MOST_NODES {
            let Some(&node) = near.get(done) else { break };
            near.extend(open_heads(network, node).take(MOST_NODES));
        }
        near[1..].contains(&start)
    };
    network.index.probes().map(|node| if comes_back(node) { -3 } else { 1 }).sum::<i32>() > 0
}

/// Whether the distances to the deficits make wide levels, and few arcs lead to a higher one.
pub(crate) fn has_wide_layers<W: Word>(network: &Network<W>, distance: &NodeMap<Label>) -> bool {
    const LEAST_WIDTH: usize = 16;
    let levels = (network.node_count() / LEAST_WIDTH) as Label;
    let rises = network.index.probes().flat_map(|tail| {
        let living = open_heads(network, tail).filter(|&head| distance[head] != DEAD);
        living.map(move |head| distance[head] > distance[tail])
    });
    rises.map(|rises| if rises { -7 } else { 1 }).sum::<i32>() > 0
        && distance.iter().all(|&level| level == DEAD || level < levels)
}
