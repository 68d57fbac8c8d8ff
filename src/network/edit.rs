//! Changes to a network that keep its pseudoflow as far as they can.

use super::index::Run;
use super::{
    AnyNetwork, ArcId, Entry, Index, Network, Residuals, Slot, TerminalArcs, with_network,
};
use crate::graph::{Edge, Ends, Node};
use crate::number::{Wide, Word};

impl Index {
    /// Amortised linear in the degrees of the ends. The network has `edge_count` edges.
    pub fn insert(&mut self, edge: Edge, ends: Ends, edge_count: usize) {
        for (tail, entry) in Entry::pair(edge, ends) {
            if self.entries.get(self.runs[tail].end as usize) != Some(&Entry::VACANT) {
                self.move_to_end(tail, edge_count);
            }
            self.entries[self.runs[tail].end as usize] = entry;
            self.runs[tail].end += 1;
            self.arc_count += 1;
        }
    }

    /// Moves a run to where it can grow by half. When there is no room left for that, the gaps are
    /// closed. The room then depends on the size of the network alone, so memory does not creep.
    fn move_to_end(&mut self, node: Node, edge_count: usize) {
        let room = self.arcs(node).len() * 3 / 2 + 2;
        if self.entries.len() + room > self.entries.capacity().min(u32::MAX as usize) {
            *self = self.with(0, std::iter::empty);
            let wanted = (edge_count * 5 / 2 + self.runs.len()).max(self.entries.len() + 2 * room);
            self.entries.reserve_exact(wanted - self.entries.len());
        }
        let (old, start) = (self.runs[node], self.entries.len());
        let span = old.start as usize..old.end as usize;
        self.entries.extend_from_within(span.clone());
        self.runs[node] = Run { start: start as u32, end: self.entries.len() as u32 };
        self.entries.resize((start + room).min(u32::MAX as usize), Entry::VACANT);
        self.entries[span].fill(Entry::VACANT);
    }

    /// Linear in the degrees of the ends.
    pub fn remove(&mut self, edge: Edge, ends: Ends) {
        for (tail, entry) in Entry::pair(edge, ends) {
            let Some(offset) = self.arcs(tail).iter().rposition(|&other| other == entry) else {
                continue;
            };
            let run = &mut self.runs[tail];
            run.end -= 1;
            self.entries[run.start as usize + offset] = self.entries[run.end as usize];
            self.entries[run.end as usize] = Entry::VACANT;
            self.arc_count -= 1;
        }
    }
}

impl<W: Word> Network<W> {
    /// Makes room for nodes without arcs and for edges that are not there yet.
    pub fn grow(&mut self, node_count: usize, edge_count: usize) {
        let node_count = node_count.max(self.node_count());
        self.index.runs.resize(node_count, Run::default());
        self.imbalance.resize(node_count, W::ZERO);
        self.terminal.resize(node_count, TerminalArcs::ZERO);
        self.residuals.grow(edge_count);
    }

    /// Gives an edge and its follower arcs of their own.
    pub fn unshare(&mut self, leader: Edge, ends: Ends) {
        let edges = [leader, leader.next()];
        let loads = edges.map(|edge| self.residuals.capacity_and_flow(edge));
        for (edge, (capacity, flow)) in edges.into_iter().zip(loads) {
            self.residuals.set_slot(edge, Slot::Arcs([capacity - flow, flow]));
        }
        self.index.insert(leader.next(), ends.reversed(), self.residuals.edge_count());
    }

    /// Goes back to zero flow.
    pub fn clear_flow(&mut self) {
        self.residuals.clear_flow();
        self.imbalance
            .iter_mut()
            .zip(self.terminal.iter())
            .for_each(|(imbalance, arcs)| *imbalance = arcs.gain());
    }

    /// Adds to the capacities of a node's terminal arcs. The caller must know that the totals fit.
    #[inline]
    pub fn add_terminal_arcs(&mut self, node: Node, more: TerminalArcs<W>) {
        for arcs in [&mut self.terminal[node], &mut self.total] {
            arcs.supply += more.supply;
            arcs.demand += more.demand;
        }
        self.imbalance[node] += more.gain();
    }

    fn convert<V: Word>(self, convert: impl Fn(W) -> V + Copy) -> Box<Network<V>> {
        let arcs = |arcs: &TerminalArcs<W>| TerminalArcs {
            supply: convert(arcs.supply),
            demand: convert(arcs.demand),
        };
        Box::new(Network {
            index: self.index,
            residuals: self.residuals.convert(convert),
            imbalance: self.imbalance.iter().copied().map(convert).collect(),
            terminal: self.terminal.iter().map(arcs).collect(),
            total: arcs(&self.total),
            supers: None,
        })
    }
}

/// An edge's new capacity, worked out but not yet stored.
pub(crate) struct Resized<W> {
    pub arc: ArcId,
    residuals: [W; 2],
    /// The capacities to record, if the arcs are shared.
    shared: Option<[W; 2]>,
    /// The flow over `arc` that no longer fits; negative if it is over the reverse arc.
    pub spill: W,
}

impl<W: Word> Residuals<W> {
    /// What an edge with arcs would be at another capacity, or `None` if `W` cannot hold that.
    #[inline]
    pub fn resized(&self, edge: Edge, capacity: W) -> Option<Resized<W>> {
        let arc = self.arc_along(edge);
        let direction = usize::from(!arc.is_forward());
        let old = self.at_rest(arc.edge());
        let mut new = if self.is_undirected(edge) { [capacity; 2] } else { old };
        new[direction] = capacity;
        new[0].checked_add(new[1])?;
        let flow = old[0] - self[ArcId::forward(arc.edge())];
        let kept = flow.clamp(-new[1], new[0]);
        Some(Resized {
            arc,
            residuals: [new[0] - kept, new[1] + kept],
            shared: self.shared_capacities(arc.edge()).map(|_| new),
            spill: if arc.is_forward() { flow - kept } else { kept - flow },
        })
    }

    #[inline]
    pub fn resize(&mut self, resized: &Resized<W>) {
        self.set_slot(resized.arc.edge(), Slot::Arcs(resized.residuals));
        if let Some(capacities) = resized.shared {
            self.set_slot(resized.arc.edge().next(), Slot::Follower(capacities));
        }
    }
}

impl AnyNetwork {
    pub fn widen_to_hold(&mut self, total: Wide) {
        fn holds<W: Word>(_: &Network<W>, total: Wide) -> bool {
            W::from_wide(total).is_some()
        }
        while !with_network!(&*self, |network| holds(network, total)) {
            self.widen();
        }
    }

    /// Moves to the next wider word.
    pub fn widen(&mut self) {
        *self = match std::mem::take(self) {
            Self::I32(network) => Self::I64(network.convert(i64::from)),
            Self::I64(network) => Self::I128(network.convert(i128::from)),
            Self::I128(network) => Self::Wide(network.convert(Wide::of)),
            widest @ Self::Wide(_) => widest,
        };
    }
}

impl Default for AnyNetwork {
    /// The network without nodes.
    fn default() -> Self {
        Self::I32(Network::of_nodes(0))
    }
}
