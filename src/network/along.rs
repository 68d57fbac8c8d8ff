//! An order of the nodes along something long, which is that of a breadth-first search.

use super::OpenArcs;
use super::index::Index;
use super::queue::{Queue, unseen};
use crate::graph::{Node, NodeMap};
use crate::number::Word;

/// All nodes from one end to the other, unless the search finds over `width` waiting. The edges that are closed both
/// ways do not count, and nor do the `hubs`, which come last. The arcs that this reads are added to `scans`.
pub(crate) fn order_from_an_end(
    index: &Index,
    open: &OpenArcs,
    hubs: &[Node],
    width: usize,
    scans: &mut u64,
) -> Option<NodeMap<Node>> {
    let order = search(index, Some(open), hubs, width, Node::new(0), scans)?;
    // From the middle, the numbers would go to and fro between the halves.
    let end = *order.iter().nth_back(hubs.len())?;
    search(index, Some(open), hubs, width, end, scans).or(Some(order))
}

/// All nodes, in an order in which neighbours are mostly near.
pub(crate) fn breadth_first_order(index: &Index) -> NodeMap<Node> {
    search(index, None, &[], index.runs.len(), Node::new(0), &mut 0).unwrap_or_default()
}

fn search(
    index: &Index,
    open: Option<&OpenArcs>,
    hubs: &[Node],
    width: usize,
    first: Node,
    scans: &mut u64,
) -> Option<NodeMap<Node>> {
    let node_count = index.runs.len();
    let (mut queue, mut seen) = (Queue::new(node_count), NodeMap::filled(node_count, false));
    let follows = |arc| open.is_none_or(|open| open.contains_either_way(arc));
    hubs.iter().for_each(|&hub| seen[hub] = true);
    for start in seen.nodes().skip(first.index()).take(1).chain(seen.nodes()) {
        if !std::mem::replace(&mut seen[start], true) {
            queue.push(start);
        }
        while queue.waiting() > 0 {
            if queue.waiting() > width {
                return None;
            }
            *scans += queue.search(index, queue.len() + width, unseen(&mut seen, follows));
        }
    }
    hubs.iter().for_each(|&hub| queue.push(hub));
    Some(queue.into_nodes().into())
}

/// Whether the deficits have the lower mean position.
pub(crate) fn deficits_come_first<W: Word>(imbalances: impl Iterator<Item = W>) -> bool {
    let mut counts_and_sums = [[0.0; 2]; 3];
    for (position, imbalance) in imbalances.enumerate() {
        let [count, sum] = &mut counts_and_sums[(imbalance.cmp(&W::ZERO) as i8 + 1) as usize];
        (*count, *sum) = (*count + 1.0, *sum + position as f64);
    }
    let [deficits, _, excesses] = counts_and_sums.map(|[count, sum]| sum / count);
    deficits < excesses
}
