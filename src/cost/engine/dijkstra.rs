//! Finds a cheapest path from an excess to a deficit, where no reduced cost is negative.
//!
//! E. W. Dijkstra, "A note on two problems in connexion with graphs", Numerische Mathematik 1, 1959.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use fixedbitset::FixedBitSet;

use crate::engine::{Interrupt, Monitor};
use crate::graph::{Node, NodeMap};
use crate::network::{ArcId, Entry, Index};
use crate::number::Word;

/// How a search came to a node.
#[derive(Clone, Copy)]
struct Approach<P> {
    distance: P,
    /// None if it has not.
    from: Node,
    arc: ArcId,
}

pub(super) struct Dijkstra<P> {
    index: Index,
    steps: NodeMap<Approach<P>>,
    reached: Vec<Node>,
    /// The nodes that are as near as the last one to be scanned, which need no place in the heap.
    level: Vec<Node>,
    heap: BinaryHeap<Reverse<(P, Node)>>,
    /// What failed searches have reached. No path enters that, so it stays cut off from the deficits.
    stranded: FixedBitSet,
}

impl<P: Word> Dijkstra<P> {
    pub fn new(index: Index, node_count: usize) -> Self {
        let unreached = Approach { distance: P::ZERO, from: Node::NONE, arc: ArcId::NONE };
        Self {
            index,
            steps: NodeMap::filled(node_count, unreached),
            reached: Vec::new(),
            level: Vec::new(),
            heap: BinaryHeap::new(),
            stranded: FixedBitSet::with_capacity(node_count),
        }
    }

    /// Other arcs are open from now on, or other nodes are deficits.
    pub fn begin_phase(&mut self) {
        self.stranded.clear();
    }

    /// Finds the nearest deficit, and lowers the prices of all that is nearer, so that the path to it has
    /// reduced costs of zero. `cost` is `None` for an arc that is closed.
    #[inline]
    pub fn find_deficit(
        &mut self,
        start: Node,
        price: &mut NodeMap<P>,
        cost: impl Fn(ArcId) -> Option<P>,
        is_deficit: impl Fn(Node) -> bool,
        monitor: &mut Monitor<'_>,
    ) -> Result<Option<Node>, Interrupt> {
        if self.stranded.contains(start.index()) {
            return Ok(None);
        }
        self.reached.drain(..).for_each(|node| self.steps[node].from = Node::NONE);
        self.heap.clear();
        self.level.clear();
        self.steps[start] = Approach { distance: P::ZERO, from: start, arc: ArcId::NONE };
        self.reached.push(start);
        self.level.push(start);
        let (mut distance, mut done) = (P::ZERO, 0);
        let end = 'search: loop {
            let Some(&tail) = self.level.get(done) else {
                let Some(Reverse((further, node))) = self.heap.pop() else {
                    self.stranded.extend(self.level.iter().map(|node| node.index()));
                    return Ok(None);
                };
                if self.steps[node].distance == further {
                    distance = further;
                    self.level.push(node);
                }
                continue;
            };
            if is_deficit(tail) {
                break tail;
            }
            monitor.tick()?;
            let base = distance + price[tail];
            for &Entry { head, arc } in self.index.arcs(tail) {
                monitor.stats.arc_scans += 1;
                let Some(cost) = cost(arc) else { continue };
                let (offer, step) = (base + cost - price[head], &mut self.steps[head]);
                if step.from == Node::NONE {
                    self.reached.push(head);
                } else if offer >= step.distance {
                    continue;
                }
                *step = Approach { distance: offer, from: tail, arc };
                if offer != distance {
                    self.heap.push(Reverse((offer, head)));
                } else if is_deficit(head) {
                    break 'search head;
                } else {
                    self.level.push(head);
                }
            }
            done += 1;
        };
        self.level[..done]
            .iter()
            .for_each(|&node| price[node] -= distance - self.steps[node].distance);
        monitor.stats.relabels += done as u64;
        monitor.stats.paths += 1;
        Ok(Some(end))
    }

    /// The arcs of the path that was found, from its end back to its start.
    #[inline]
    pub fn path(&self, end: Node) -> impl Iterator<Item = ArcId> + Clone {
        let steps =
            std::iter::successors(Some(self.steps[end]), |step| Some(self.steps[step.from]));
        steps.map(|step| step.arc).take_while(|&arc| arc != ArcId::NONE)
    }
}
