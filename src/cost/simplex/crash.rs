//! A better first tree than a star: the cheapest paths to the deficits, which pivots would otherwise
//! find one node at a time.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::Simplex;
use super::tree::Link;
use crate::cost::Instance;
use crate::cost::words::MachineWord;
use crate::graph::{Node, NodeMap};
use crate::network::ArcId;
use crate::number::Word;

impl<W: MachineWord> Simplex<W> {
    /// Hangs each balanced node that reaches a deficit from an empty arc towards the nearest, by
    /// Dijkstra's search. Any tree would be right, so negative costs do no harm.
    pub(super) fn crash(&mut self, instance: &Instance<W>) {
        const NONE: u32 = u32::MAX;
        let (zero, imbalance) = (W::Sum::ZERO, &instance.imbalance);
        let (mut first, mut next) =
            (NodeMap::filled(imbalance.len(), NONE), vec![NONE; self.pricing.working()]);
        for (position, next) in next.iter_mut().enumerate() {
            let arc = self.pricing.get(position);
            if imbalance[arc.tail] == zero {
                *next = std::mem::replace(&mut first[arc.head], position as u32);
            }
        }
        let deficits =
            imbalance.nodes().filter(|&node| imbalance[node] < zero && first[node] != NONE);
        let mut heap: BinaryHeap<_> = deficits.map(|node| Reverse((zero, node))).collect();
        let (mut best, mut is_done) = (
            NodeMap::filled(imbalance.len(), (self.dear, NONE)),
            NodeMap::filled(imbalance.len(), false),
        );
        let mut moves: Vec<(Node, Node)> = Vec::new();
        while let Some(Reverse((distance, node))) = heap.pop() {
            if std::mem::replace(&mut is_done[node], true) {
                continue;
            }
            if imbalance[node] == zero {
                let (position, arc) =
                    (best[node].1 as usize, self.pricing.get(best[node].1 as usize));
                self.tree.links[node] = Link {
                    arc: ArcId::new(2 * position),
                    up: instance.residuals[arc.arc].widen(),
                    down: zero,
                };
                self.tree.price[node] = self.dear - distance;
                moves.push((node, arc.head));
            }
            let mut position = first[node];
            while position != NONE {
                let arc = self.pricing.get(position as usize);
                if distance + arc.cost.widen() < best[arc.tail].0 && !is_done[arc.tail] {
                    best[arc.tail] = (distance + arc.cost.widen(), position);
                    heap.push(Reverse((best[arc.tail].0, arc.tail)));
                }
                position = next[position as usize];
            }
        }
        self.tree.graft(&moves);
    }
}
