//! Takes out the nodes whose flow is forced, before an engine runs.
//!
//! Those are a node with one neighbour, and one whose imbalance needs all the room that it has. Each may
//! force its neighbours in turn. That solves a path or a tree outright, and strips an assignment of a source
//! or a sink that is only there to feed it.
//!
//! G. H. Bradley, G. G. Brown and G. W. Graves, "Structural redundancy in large-scale optimization
//! models", in Redundancy in Mathematical Programming, 1983.

use super::auto::tuning::{LOCAL_GENERATIONS, SPARSE_EDGES};
use super::instance::Instance;
use super::words::CostWord;
use crate::engine::{Interrupt, Method, Monitor};
use crate::graph::{Ends, Node, NodeMap};
use crate::network::{ArcId, Entry, Index, Slot};
use crate::number::Word;

/// What a node's open edges add up to.
#[derive(Clone, Copy)]
struct Room<P> {
    out: P,
    into: P,
    edges: u32,
    /// The exclusive or of their other ends, which is zero for two edges to one neighbour.
    neighbours: u32,
}

impl<P: Word> Room<P> {
    fn is_forced(&self, imbalance: P) -> bool {
        match self.edges {
            0 => imbalance != P::ZERO,
            1 => true,
            2 if self.neighbours == 0 => true,
            _ => imbalance >= self.out || -imbalance >= self.into,
        }
    }
}

/// An edge that the instance shows as closed both ways.
struct Taken<W> {
    /// The node that it was taken out with.
    node: Node,
    entry: Entry,
    /// That of the entry's arc.
    cost: W,
    residuals: [W; 2],
}

pub(super) struct Forced<W> {
    taken: Vec<Taken<W>>,
    /// Whether some node lacks the room for its imbalance.
    pub is_stuck: bool,
}

impl<W: CostWord> Forced<W> {
    /// Every edge must be empty, and no cycle may pay.
    pub fn take_from(
        instance: &mut Instance<W>,
        monitor: &mut Monitor<'_>,
    ) -> Result<Self, Interrupt> {
        monitor.enter(Method::Presolve);
        monitor.stats.arc_scans += instance.ends.len() as u64;
        let empty = Room { out: W::Sum::ZERO, into: W::Sum::ZERO, edges: 0, neighbours: 0 };
        let mut room = NodeMap::filled(instance.node_count(), empty);
        let rooms = room.as_mut_slice();
        for (&ends, &[capacity, _]) in instance.ends.iter().zip(instance.residuals.pairs()) {
            if capacity > W::ZERO && ends.tail != ends.head {
                count(rooms, ends, capacity.widen(), 1);
            }
        }
        let (mut forced, mut index) =
            (Self { taken: Vec::new(), is_stuck: false }, Index::default());
        let is_sparse = instance.ends.len() / SPARSE_EDGES < instance.node_count();
        let matters = |&node: &Node| is_sparse || instance.imbalance[node] != W::Sum::ZERO;
        let mut waiting: Vec<Node> = room.nodes().filter(matters).collect();
        for generation in 0.. {
            waiting.retain(|&node| room[node].is_forced(instance.imbalance[node]));
            if waiting.is_empty() {
                break;
            } else if generation < LOCAL_GENERATIONS {
                drop(index);
                index = index_at(instance, &waiting);
                monitor.stats.arc_scans += instance.ends.len() as u64;
            } else if generation == LOCAL_GENERATIONS {
                drop(index);
                index = instance.index();
                monitor.stats.arc_scans += instance.size();
            }
            for node in std::mem::take(&mut waiting) {
                monitor.tick()?;
                if !room[node].is_forced(instance.imbalance[node]) {
                    continue;
                }
                monitor.stats.arc_scans += index.arcs(node).len() as u64;
                let first = forced.taken.len();
                forced.take(instance, node, index.arcs(node));
                for &Taken { entry, residuals: [left, sent], .. } in &forced.taken[first..] {
                    let ends = instance.ends[entry.arc.edge().index()];
                    count(&mut room, ends, -(left + sent).widen(), -1);
                    waiting.push(entry.head);
                }
                if forced.is_stuck {
                    return Ok(forced);
                }
            }
        }
        Ok(forced)
    }

    /// Cancels the node's imbalance over its cheapest edges, and closes them all.
    fn take(&mut self, instance: &mut Instance<W>, node: Node, entries: &[Entry]) {
        let first = self.taken.len();
        // Doubling the room could take more memory than any engine.
        if self.taken.capacity() < first + entries.len() {
            self.taken.reserve_exact(entries.len().max(first / 8));
        }
        for &entry in entries {
            let (capacity, cost) =
                (instance.residuals[ArcId::forward(entry.arc.edge())], instance.cost_of(entry.arc));
            if capacity > W::ZERO {
                self.taken.push(Taken { node, entry, cost, residuals: [capacity, W::ZERO] });
                instance.residuals.set_slot(entry.arc.edge(), Slot::Arcs([W::ZERO; 2]));
            }
        }
        // With more than two edges, it needs all of them or none.
        if let [one, other] = &mut self.taken[first..] {
            if (one.cost > other.cost) == one.entry.arc.is_forward() {
                std::mem::swap(one, other);
            }
        }
        for Taken { entry, residuals, .. } in &mut self.taken[first..] {
            let along = |amount: W::Sum| if entry.arc.is_forward() { amount } else { -amount };
            let amount = along(instance.imbalance[node]).clamp(W::Sum::ZERO, residuals[0].widen());
            *residuals = [residuals[0] - W::of_sum(amount), W::of_sum(amount)];
            instance.imbalance[node] -= along(amount);
            instance.imbalance[entry.head] += along(amount);
        }
        self.is_stuck |= instance.imbalance[node] != W::Sum::ZERO;
    }

    pub fn is_empty(&self) -> bool {
        self.taken.is_empty()
    }

    /// Puts the edges back with their flows, and gives each node a price that suits its neighbours'.
    pub fn put_back(self, instance: &mut Instance<W>) {
        for edges in self.taken.chunk_by(|a, b| a.node == b.node).rev() {
            let (mut at_least, mut at_most) = (None, None);
            for &Taken { entry, cost, residuals, .. } in edges {
                instance.residuals.set_slot(entry.arc.edge(), Slot::Arcs(residuals));
                let even = instance.price[entry.head] - cost.widen();
                if instance.residuals.is_open(entry.arc) {
                    at_least = at_least.max(Some(even));
                }
                if instance.residuals.is_open(entry.arc.reverse()) {
                    at_most = Some(at_most.map_or(even, |most| even.min(most)));
                }
            }
            debug_assert!(
                self.is_stuck || at_most.is_none() || at_least <= at_most,
                "a forced cycle pays"
            );
            instance.price[edges[0].node] = at_least.or(at_most).unwrap_or(W::Sum::ZERO);
        }
    }
}

/// An index that is complete only at these nodes.
fn index_at<W: CostWord>(instance: &Instance<W>, nodes: &[Node]) -> Index {
    let mut is_listed = NodeMap::filled(instance.node_count(), false);
    nodes.iter().for_each(|&node| is_listed[node] = true);
    let mut wanted = Vec::new();
    for (edge, &Ends { tail, head }) in instance.edges().zip(&instance.ends) {
        if (is_listed[tail] | is_listed[head]) && tail != head {
            wanted.push(edge);
        }
    }
    let edges = || wanted.iter().map(|&edge| (edge, instance.ends[edge.index()]));
    Index::default().with(instance.node_count(), edges)
}

/// Adds an edge to the room at its ends, or with negative numbers takes it away.
#[inline]
fn count<P: Word>(rooms: &mut [Room<P>], ends: Ends, capacity: P, edges: i32) {
    let [tail, head] = [ends.tail, ends.head].map(Node::index);
    rooms[tail].out += capacity;
    rooms[head].into += capacity;
    for [own, other] in [[tail, head], [head, tail]] {
        rooms[own].edges = rooms[own].edges.wrapping_add_signed(edges);
        rooms[own].neighbours ^= other as u32;
    }
}
