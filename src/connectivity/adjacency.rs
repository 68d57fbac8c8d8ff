//! Orders the nodes so that each is the one most tightly joined to all before it.
//!
//! Each set of first nodes is a cut, and often a light one. And in an undirected graph, once the edges that
//! join a node to earlier ones weigh `k`, no cut below `k` separates it from the last of those. That still
//! holds if no weight above `k` is told apart, which spares most moves in the queue.
//!
//! H. Nagamochi, T. Ono and T. Ibaraki, "Implementing an efficient minimum capacity cut algorithm",
//! Mathematical Programming 67, 1994. M. Henzinger, A. Noe and C. Schulz, "Shared-memory exact minimum
//! cuts", IPDPS 2019.

use std::collections::BinaryHeap;

use crate::engine::{Interrupt, Method, Monitor};
use crate::graph::{Ends, Node, NodeMap};
use crate::local::{BACKWARD, Wiring};
use crate::number::Word;

pub(super) struct Adjacency<W> {
    /// Neighbours are mostly near each other in it.
    pub order: Vec<Node>,
    /// The least weight that enters a set of first nodes from the others.
    pub lightest: Option<W>,
}

/// Orders `nodes`, from the first of them, by the weight that each sends to those before it. Shows `found`
/// each edge that brings this to `bound` or more.
pub(super) fn by_adjacency<W: Word>(
    wiring: &Wiring<W>,
    nodes: &[Node],
    bound: W,
    mut found: impl FnMut(Ends),
    monitor: &mut Monitor<'_>,
) -> Result<Adjacency<W>, Interrupt> {
    monitor.enter(Method::Contraction);
    // Negative once the node has its place.
    let mut pull = NodeMap::filled(wiring.graph.node_count, W::ZERO);
    let (mut queue, mut starts) = (Waiting::new(bound, nodes.len()), nodes.iter().copied());
    let (mut order, mut entering, mut lightest) = (Vec::with_capacity(nodes.len()), W::ZERO, None);
    while let Some(node) = queue.pop().or_else(|| starts.next()) {
        if pull[node] < W::ZERO {
            continue;
        }
        lightest = lightest.into_iter().chain(order.first().map(|_| entering)).min();
        entering -= std::mem::replace(&mut pull[node], -W::ONE);
        order.push(node);
        let arcs = wiring.onward(BACKWARD, node);
        for &entry in arcs {
            let before = pull[entry.head];
            if before >= W::ZERO {
                let weight = wiring.weight(entry);
                (pull[entry.head], entering) = (before + weight, entering + weight);
                if before + weight >= bound {
                    found(Ends { tail: node, head: entry.head });
                }
                if before < bound {
                    queue.push(entry.head, bound.min(before + weight));
                }
            }
        }
        monitor.stats.arc_scans += arcs.len() as u64 + 1;
        monitor.tick()?;
    }
    Ok(Adjacency { order, lightest })
}

/// The highest key comes first, and of equal ones the newest. A node whose key rises stays at the old one too.
enum Waiting<W> {
    /// For small keys. None above the second number has a node.
    Stacks(Vec<Vec<Node>>, usize),
    Heap(BinaryHeap<(W, u32, Node)>, u32),
}

impl<W: Word> Waiting<W> {
    fn new(bound: W, node_count: usize) -> Self {
        // Finding the next stack takes up to `bound` steps.
        match bound.to_capacity::<u8>().map(usize::from).filter(|&bound| bound <= node_count) {
            Some(bound) => Self::Stacks(vec![Vec::new(); bound + 1], 0),
            None => Self::Heap(BinaryHeap::new(), 0),
        }
    }

    #[inline]
    fn push(&mut self, node: Node, key: W) {
        match self {
            Self::Stacks(stacks, highest) => {
                let key = key.to_capacity().unwrap_or(0);
                stacks[key].push(node);
                *highest = key.max(*highest);
            }
            Self::Heap(heap, count) => {
                *count += 1;
                heap.push((key, *count, node));
            }
        }
    }

    #[inline]
    fn pop(&mut self) -> Option<Node> {
        match self {
            Self::Stacks(stacks, highest) => {
                *highest = stacks[..=*highest].iter().rposition(|stack| !stack.is_empty())?;
                stacks[*highest].pop()
            }
            Self::Heap(heap, _) => heap.pop().map(|entry| entry.2),
        }
    }
}
