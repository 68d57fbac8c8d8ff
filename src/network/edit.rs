//! Changes to a network that keep its pseudoflow as far as they can.

use super::index::{ArcId, Entry, Index, Run};
use super::residuals::{Residuals, Slot};
use super::{AnyNetwork, Network, TerminalArcs};
use crate::graph::{Edge, Ends, Node, grow};
use crate::number::{Wide, Word};

/// The room to grow that a run of this length is given.
fn spare(len: usize) -> usize {
    len / 8 + 1
}

impl Index {
    /// Amortised constant time.
    pub fn insert(&mut self, edge: Edge, ends: Ends) {
        for (tail, entry) in Entry::pair(edge, ends) {
            if self.entries.get(self.runs[tail].end as usize) != Some(&Entry::VACANT) {
                self.move_to_end(tail);
            }
            self.entries[self.runs[tail].end as usize] = entry;
            self.runs[tail].end += 1;
            self.arc_count += 1;
        }
    }

    /// Moves a run to where it has room to grow.
    fn move_to_end(&mut self, node: Node) {
        let room = self.arcs(node).len() + spare(self.arcs(node).len());
        let most = (self.arc_count * 3 / 2 + 2 * self.runs.len()).min(u32::MAX as usize - room);
        if self.entries.len() > most {
            self.close_gaps();
        }
        let (old, start) = (self.runs[node], self.entries.len());
        let span = old.start as usize..old.end as usize;
        grow(&mut self.entries, (start + room).min(u32::MAX as usize), Entry::VACANT);
        self.entries.copy_within(span.clone(), start);
        self.runs[node] = Run { start: start as u32, end: (start + span.len()) as u32 };
        self.entries[span].fill(Entry::VACANT);
    }

    /// Frees the places that runs have left. A run keeps the room that it has, or else a few long
    /// runs that grow in turn would each move again, and bring on the next call at once.
    fn close_gaps(&mut self) {
        let mut entries = Vec::with_capacity(self.arc_count + self.arc_count / 8 + self.runs.len());
        for node in self.runs.nodes() {
            let (arcs, start) = (self.arcs(node), entries.len() as u32);
            let after = self.entries[self.runs[node].end as usize..].iter().take(spare(arcs.len()));
            entries.extend_from_slice(arcs);
            let end = entries.len() as u32;
            entries.extend(after.take_while(|&&entry| entry == Entry::VACANT));
            self.runs[node] = Run { start, end };
        }
        self.entries = entries;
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
        grow(&mut self.index.runs, node_count, Run::default());
        grow(&mut self.imbalance, node_count, W::ZERO);
        grow(&mut self.terminal, node_count, TerminalArcs::ZERO);
        self.residuals.grow(edge_count);
    }

    /// Gives an edge and its follower arcs of their own.
    pub fn unshare(&mut self, leader: Edge, ends: Ends) {
        let edges = [leader, leader.next()];
        let loads = edges.map(|edge| self.residuals.capacity_and_flow(edge));
        for (edge, (capacity, flow)) in edges.into_iter().zip(loads) {
            self.residuals.set_slot(edge, Slot::Arcs([capacity - flow, flow]));
        }
        self.index.insert(leader.next(), ends.reversed());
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
        let add = |arcs: &mut TerminalArcs<W>| {
            arcs.supply += more.supply;
            arcs.demand += more.demand;
        };
        add(&mut self.total);
        if let Some(arcs) = self.terminal.get_mut(node.index()) {
            add(arcs);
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
            idle_nodes: self.idle_nodes,
            supers: None,
            only_cuts: self.only_cuts,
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
    /// Moves to the next wider word.
    pub fn widen(&mut self) {
        *self = match std::mem::take(self) {
            Self::I32(network) => Self::I64(network.convert(i64::from)),
            Self::I64(network) => Self::Wide(network.convert(Wide::of)),
            widest @ Self::Wide(_) => widest,
        };
    }
}

impl Default for AnyNetwork {
    /// The network without nodes.
    fn default() -> Self {
        Self::I32(Network::of_nodes(0, false))
    }
}
