//! An order of the nodes in which most neighbours are near, for less than a search would cost.
//!
//! Each node joins its lowest neighbour, if that is lower than itself. Numbers that come in no order thus make
//! clusters of a few nodes, round those that are lower than all their neighbours. The clusters join each other in the
//! same way, over a sample of the arcs, and so on. In the order, each cluster of each level is one run.
//!
//! The index is read once, from front to back, and nothing waits for the read before.

use super::index::{Entry, Index};
use crate::graph::{Counts, Ends, Node, NodeMap};
use crate::number::{scattered, shrunk};

/// A node with this many arcs is near everything, so nothing joins it.
const HUB_ARCS: usize = shrunk(256, 8);

/// The place of each node.
pub(crate) fn places_by_clusters(index: &Index) -> NodeMap<Node> {
    let (mut lowest, mut links) = lowest_neighbours(index);
    let mut levels = Vec::new();
    let mut places = loop {
        let count = number_clusters(&mut lowest);
        keep_crossing(&mut links, &lowest);
        levels.push(std::mem::replace(&mut lowest, lowest_linked(count, &links)));
        if count <= 1 {
            break lowest;
        }
    };
    while let Some(clusters) = levels.pop() {
        places = places_within(clusters, &places);
    }
    places
}

/// The lowest of each node and its neighbours, and one arc of each node.
fn lowest_neighbours(index: &Index) -> (NodeMap<Node>, Vec<Ends>) {
    let is_hub: NodeMap<bool> =
        index.runs.nodes().map(|node| index.arcs(node).len() >= HUB_ARCS).collect();
    let mut links = Vec::with_capacity(is_hub.len());
    let lowest = |tail: Node| {
        let arcs = if is_hub[tail] { &[] } else { index.arcs(tail) };
        let head = |entry: &Entry| if is_hub[entry.head] { tail } else { entry.head };
        let drawn = (u64::from(scattered(tail.index() as u32)) * arcs.len() as u64) >> 32;
        links.push(Ends { tail, head: arcs.get(drawn as usize).map_or(tail, head) });
        let low = arcs.iter().map(|entry| entry.head).fold(tail, Node::min);
        if is_hub[low] { arcs.iter().map(head).fold(tail, Node::min) } else { low }
    };
    (index.runs.nodes().map(lowest).collect(), links)
}

/// The lowest of each cluster and those that it has a link to. One without links joins the first of all. So the
/// clusters about halve within two levels, since one that nothing joins then has a lower neighbour.
fn lowest_linked(count: usize, links: &[Ends]) -> NodeMap<Node> {
    let mut lowest = NodeMap::filled(count, Node::NONE);
    for &Ends { tail, head } in links {
        lowest[tail] = lowest[tail].min(tail.min(head));
        lowest[head] = lowest[head].min(tail.min(head));
    }
    lowest.iter_mut().for_each(|low| *low = low.some().unwrap_or(Node::new(0)));
    lowest
}

/// Replaces the member that each has joined by the number of their cluster. Returns how many there are.
fn number_clusters(joined: &mut NodeMap<Node>) -> usize {
    let mut count = 0;
    for member in joined.nodes() {
        let other = std::mem::replace(&mut joined[member], Node::new(count));
        joined[member] = joined[other];
        count += usize::from(other == member);
    }
    count
}

/// Makes links between clusters of those between their members.
fn keep_crossing(links: &mut Vec<Ends>, cluster: &NodeMap<Node>) {
    let mut count = 0;
    for at in 0..links.len() {
        let link = Ends { tail: cluster[links[at].tail], head: cluster[links[at].head] };
        links[count] = link;
        count += usize::from(link.tail != link.head);
    }
    links.truncate(count);
}

/// Replaces each member's cluster by the member's place, given the places of the clusters.
fn places_within(mut clusters: NodeMap<Node>, outer: &NodeMap<Node>) -> NodeMap<Node> {
    let mut counts = Counts::new(outer.len());
    for cluster in clusters.iter_mut() {
        *cluster = outer[*cluster];
        counts.add(*cluster, 1);
    }
    let mut places = counts.into_places();
    clusters.iter_mut().for_each(|cluster| *cluster = Node::new(places.next(*cluster)));
    clusters
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::graph::Edge;

    /// The hub has the lowest number, so every node would join it.
    #[test]
    fn most_neighbours_of_a_shuffled_grid_with_a_hub_become_near() {
        const SIDE: usize = 200;
        let mut names: Vec<_> = (1..=SIDE * SIDE).map(Node::new).collect();
        fastrand::Rng::with_seed(0).shuffle(&mut names);
        let steps =
            [1, SIDE].into_iter().flat_map(|step| names.iter().zip(names.iter().skip(step)));
        let grid: Vec<_> = steps.map(|(&tail, &head)| Ends { tail, head }).collect();
        let spokes = || names.iter().map(|&head| Ends { tail: Node::new(0), head });
        let edges = || (0..).map(Edge::new).zip(grid.iter().copied().chain(spokes()));
        let places = places_by_clusters(&Index::default().with(names.len() + 1, edges));
        let mut taken = places.to_vec();
        taken.sort_unstable();
        assert!(taken.into_iter().eq(places.nodes()), "two nodes share a place");
        let is_near =
            |ends: &&Ends| places[ends.tail].index().abs_diff(places[ends.head].index()) < SIDE;
        assert!(4 * grid.iter().filter(is_near).count() > 3 * grid.len());
    }
}
