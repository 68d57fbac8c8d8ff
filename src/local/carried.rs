//! A flow that knows where it is, so that it can be followed, listed and taken away without a pass.

use fixedbitset::FixedBitSet;

use super::weighted::Weighted;
use super::wiring::{BACKWARD, FORWARD, Front, Wiring};
use crate::graph::{Edge, Ends, Node, NodeMap};
use crate::network::{ArcId, Entry, Residuals, Slot};
use crate::number::Word;

const UNLISTED: u32 = 0;
const LAST: u32 = 1;

pub(crate) struct Carried<W> {
    pub(super) residuals: Residuals<W>,
    /// The edges that have had flow, each once.
    touched: Vec<Edge>,
    is_touched: FixedBitSet,
    /// Only a directed edge with flow can be followed backwards. Each node lists those for each search, so
    /// that a hub's other edges cost nothing. A link is [`UNLISTED`], [`LAST`], or an arc's index plus 2.
    first: NodeMap<[u32; 2]>,
    next: Vec<u32>,
}

impl<W: Word> Carried<W> {
    pub(super) fn none(wiring: &Wiring<W>) -> Self {
        let Weighted { node_count, ref edges } = wiring.graph;
        let pairs = (0..edges.len()).map(|edge| wiring.at_rest(Edge::new(edge))).collect();
        let lists = usize::from(wiring.directed);
        Self {
            residuals: Residuals::new(pairs, wiring.directed),
            touched: Vec::new(),
            is_touched: FixedBitSet::with_capacity(edges.len()),
            first: NodeMap::filled(lists * node_count, [LAST; 2]),
            next: vec![UNLISTED; lists * 2 * edges.len()],
        }
    }

    /// Every edge that has flow, among some that no longer do.
    pub fn touched(&self) -> &[Edge] {
        &self.touched
    }

    /// The flow from an edge's tail to its head.
    pub fn along(&self, wiring: &Wiring<W>, edge: Edge) -> W {
        wiring.at_rest(edge)[0] - self.residuals[ArcId::forward(edge)]
    }

    #[inline]
    pub(super) fn send(&mut self, wiring: &Wiring<W>, arc: ArcId, amount: W) {
        self.residuals.send(arc, amount);
        self.note(wiring, arc.edge());
    }

    /// Records that an edge may have flow.
    #[inline]
    pub(super) fn note(&mut self, wiring: &Wiring<W>, edge: Edge) {
        if !self.is_touched.put(edge.index()) {
            self.touched.push(edge);
        }
        let along = ArcId::forward(edge);
        for (front, arc) in [(BACKWARD, along), (FORWARD, along.reverse())] {
            if self.next.get(arc.index()) == Some(&UNLISTED) {
                let ends = wiring.graph.edges[edge.index()].0;
                let first =
                    &mut self.first[if front == FORWARD { ends.head } else { ends.tail }][front];
                self.next[arc.index()] = std::mem::replace(first, arc.index() as u32 + 2);
            }
        }
    }

    #[inline]
    pub(super) fn has_opened(&self, front: Front, node: Node) -> bool {
        self.first.get(node.index()).is_some_and(|first| first[front] != LAST)
    }

    /// Fills `entries` with the node's arcs that flow has opened for this search, and unlists the others.
    #[inline]
    pub(super) fn list_opened(
        &mut self,
        wiring: &Wiring<W>,
        front: Front,
        node: Node,
        entries: &mut Vec<Entry>,
    ) {
        entries.clear();
        let Some(mut link) = self.first.get(node.index()).map(|first| first[front]) else { return };
        while link != LAST {
            let arc = ArcId::new(link as usize - 2);
            link = self.next[arc.index()];
            if self.residuals.is_open(ArcId::forward(arc.edge()).reverse()) {
                let ends = wiring.graph.edges[arc.edge().index()].0;
                entries.push(Entry {
                    head: if front == FORWARD { ends.tail } else { ends.head },
                    arc,
                });
            } else {
                self.next[arc.index()] = UNLISTED;
                *entries.last().map_or(&mut self.first[node][front], |kept| {
                    &mut self.next[kept.arc.index()]
                }) = link;
            }
        }
    }

    /// Goes back to zero flow, and shows `visit` the ends of each edge that this changes.
    pub(super) fn clear(&mut self, wiring: &Wiring<W>, mut visit: impl FnMut(Node)) {
        for edge in self.touched.drain(..) {
            self.is_touched.remove(edge.index());
            self.residuals.set_slot(edge, Slot::Arcs(wiring.at_rest(edge)));
            let Ends { tail, head } = wiring.graph.edges[edge.index()].0;
            if wiring.directed {
                (self.first[tail][BACKWARD], self.first[head][FORWARD]) = (LAST, LAST);
                self.next[2 * edge.index()..][..2].fill(UNLISTED);
            }
            [tail, head].into_iter().for_each(&mut visit);
        }
    }
}
