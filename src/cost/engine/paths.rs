//! Cheapest balancing paths: the paper's method with costs.
//!
//! The prices keep every reduced cost in the Δ-residual network from being negative. So Dijkstra's
//! algorithm finds the cheapest path from an excess to a deficit, and sending flow along it keeps the
//! pseudoflow the cheapest for its imbalances.
//!
//! J. Edmonds and R. M. Karp, "Theoretical improvements in algorithmic efficiency for network flow
//! problems", JACM 19(2), 1972.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::instance::Instance;
use super::words::CostWord;
use crate::engine::{Interrupt, Method, Monitor, is_checked};
use crate::graph::{Ends, Node, NodeMap};
use crate::network::{ArcId, Entry, Index};
use crate::number::Word;

/// Runs a phase for each power of two Δ, from `delta` down. Returns whether no imbalance is left.
pub(super) fn balance<W: CostWord>(
    instance: &mut Instance<W>,
    mut delta: W,
    monitor: &mut Monitor<'_>,
) -> Result<bool, Interrupt> {
    monitor.enter(Method::CheapestPaths);
    let mut search = Dijkstra::new(instance);
    while delta > W::ZERO {
        monitor.stats.phases += 1;
        // Halving Δ brings in arcs that the prices know nothing of.
        instance.saturate_arcs(W::widen, W::Sum::ZERO, delta);
        monitor.stats.arc_scans += instance.ends.len() as u64;
        monitor.tick()?;
        for start in instance.imbalance.nodes() {
            while instance.imbalance[start] >= delta.widen() {
                let Some(end) = search.find_deficit(instance, start, delta, monitor)? else {
                    break;
                };
                search.send(instance, start, end, monitor);
                check_contract(instance, delta);
            }
        }
        delta = delta.half();
    }
    Ok(instance.imbalance.iter().all(|&imbalance| imbalance == W::Sum::ZERO))
}

/// No arc with room for `delta` has a negative reduced cost.
fn check_contract<W: CostWord>(instance: &Instance<W>, delta: W) {
    if !is_checked(instance.size()) {
        return;
    }
    let arcs = instance.edges().map(ArcId::forward).flat_map(|arc| [arc, arc.reverse()]);
    for arc in arcs.filter(|&arc| instance.residuals.admits(arc, delta)) {
        let Ends { tail, head } = instance.ends_of(arc);
        assert!(
            instance.cost_of(arc).widen() + instance.price[tail] >= instance.price[head],
            "an open arc pays"
        );
    }
}

/// How a search came to a node.
#[derive(Clone, Copy)]
struct Approach<P> {
    distance: P,
    /// None if it has not.
    from: Node,
    arc: ArcId,
}

struct Dijkstra<P> {
    index: Index,
    steps: NodeMap<Approach<P>>,
    reached: Vec<Node>,
    /// The nodes that are as near as the last one to be scanned, which need no place in the heap.
    level: Vec<Node>,
    heap: BinaryHeap<Reverse<(P, Node)>>,
}

impl<P: Word> Dijkstra<P> {
    fn new<W: CostWord<Sum = P>>(instance: &Instance<W>) -> Self {
        let steps = NodeMap::filled(
            instance.node_count(),
            Approach { distance: P::ZERO, from: Node::NONE, arc: ArcId::NONE },
        );
        Self {
            index: instance.index(),
            steps,
            reached: Vec::new(),
            level: Vec::new(),
            heap: BinaryHeap::new(),
        }
    }

    /// Finds the nearest deficit of at least `delta`, and lowers the prices of all that is nearer, so
    /// that the path to it has reduced costs of zero.
    fn find_deficit<W: CostWord<Sum = P>>(
        &mut self,
        instance: &mut Instance<W>,
        start: Node,
        delta: W,
        monitor: &mut Monitor<'_>,
    ) -> Result<Option<Node>, Interrupt> {
        self.reached.drain(..).for_each(|node| self.steps[node].from = Node::NONE);
        self.heap.clear();
        self.level.clear();
        self.steps[start] = Approach { distance: P::ZERO, from: start, arc: ArcId::NONE };
        self.reached.push(start);
        self.level.push(start);
        let (mut distance, mut done) = (P::ZERO, 0);
        let end = 'search: loop {
            let Some(&tail) = self.level.get(done) else {
                let Some(Reverse((further, node))) = self.heap.pop() else { return Ok(None) };
                if self.steps[node].distance == further {
                    distance = further;
                    self.level.push(node);
                }
                continue;
            };
            if instance.imbalance[tail] <= -delta.widen() {
                break 'search tail;
            }
            monitor.tick()?;
            monitor.stats.arc_scans += self.index.arcs(tail).len() as u64;
            let base = distance + instance.price[tail];
            for &Entry { head, arc } in self
                .index
                .arcs(tail)
                .iter()
                .filter(|entry| instance.residuals.admits(entry.arc, delta))
            {
                let (offer, step) = (
                    base + instance.cost_of(arc).widen() - instance.price[head],
                    &mut self.steps[head],
                );
                if step.from == Node::NONE {
                    self.reached.push(head);
                } else if offer >= step.distance {
                    continue;
                }
                *step = Approach { distance: offer, from: tail, arc };
                if offer == distance {
                    self.level.push(head)
                } else {
                    self.heap.push(Reverse((offer, head)))
                }
            }
            done += 1;
        };
        self.level[..done]
            .iter()
            .for_each(|&node| instance.price[node] -= distance - self.steps[node].distance);
        monitor.stats.relabels += done as u64;
        Ok(Some(end))
    }

    fn send<W: CostWord<Sum = P>>(
        &self,
        instance: &mut Instance<W>,
        start: Node,
        end: Node,
        monitor: &mut Monitor<'_>,
    ) {
        let steps =
            std::iter::successors(Some(self.steps[end]), |step| Some(self.steps[step.from]));
        let path = steps.map(|step| step.arc).take_while(|&arc| arc != ArcId::NONE);
        let most = instance.imbalance[start].min(-instance.imbalance[end]);
        let amount = path.clone().map(|arc| instance.residuals[arc].widen()).fold(most, P::min);
        for arc in path {
            instance.residuals.send(arc, W::of_sum(amount));
            monitor.stats.pushes += 1;
        }
        instance.imbalance[start] -= amount;
        instance.imbalance[end] += amount;
        monitor.stats.paths += 1;
    }
}
