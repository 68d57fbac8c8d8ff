//! An index in which each node's open arcs lie together, and so do the arcs that are open towards it.
//!
//! Most edges are at a bound, so a scan of either kind reads half of the arcs and tests none. Scans
//! outnumber pushes many times, which pays for moving an arc whenever it opens or closes.

use std::ops::Range;

use crate::cost::engine::instance::Instance;
use crate::cost::engine::words::CostWord;
use crate::graph::{Counts, Ends, Node, NodeMap, untouched};
use crate::network::{ArcId, Residuals};

/// An arc as a scan sees it.
#[derive(Clone, Copy)]
pub(super) struct Hop<W> {
    pub head: Node,
    pub cost: W,
}

/// The zones of a node's run, in order, by the ways in which their edges are open.
const OUTWARD: usize = 0;
const BOTH_WAYS: usize = 1;
const INWARD: usize = 2;

pub(super) struct Zones<W> {
    /// Where each of a node's zones starts, and where the last ends.
    bounds: NodeMap<[u32; 4]>,
    hops: Vec<Hop<W>>,
    /// The arc at each position, and the position of each arc.
    arcs: Vec<ArcId>,
    positions: Vec<u32>,
}

impl<W: CostWord> Zones<W> {
    /// Every edge must be empty. Takes the instance's ends and costs, to have room for its own.
    pub fn take_from(instance: &mut Instance<W>) -> Self {
        let open_arcs = || instance.open_arcs().filter(|(_, ends, _)| ends.tail != ends.head);
        // Outward arcs are filled in from the start of a run, and inward ones from its end.
        let mut counts = Counts::new(instance.node_count());
        open_arcs().for_each(|(_, ends, _)| counts.add_ends(ends));
        let places = counts.into_places();
        let count = places.len();
        let mut bounds: NodeMap<_> =
            places.runs_to_fill().map(|[start, end]| [start, start, end, end]).collect();
        let mut hops = vec![Hop { head: Node::NONE, cost: W::ZERO }; count];
        let mut arcs = untouched(count, 0_u32, |arc| ArcId::new(arc as usize));
        for (arc, ends, cost) in open_arcs() {
            let out = bounds[ends.tail][BOTH_WAYS] as usize;
            bounds[ends.tail][BOTH_WAYS] += 1;
            bounds[ends.head][INWARD] -= 1;
            let back = bounds[ends.head][INWARD] as usize;
            (hops[out], arcs[out]) = (Hop { head: ends.head, cost }, arc);
            (hops[back], arcs[back]) = (Hop { head: ends.tail, cost: -cost }, arc.reverse());
        }
        drop(places);
        (instance.ends, instance.cost) = (Vec::new(), Vec::new());
        let mut positions = vec![0; 2 * instance.residuals.edge_count()];
        (0..).zip(&arcs).for_each(|(position, arc)| positions[arc.index()] = position);
        Self { bounds, hops, arcs, positions }
    }

    /// Returns the ends and costs. Loops and closed edges, which no flow uses, come back as free loops.
    pub fn give_back(self, instance: &mut Instance<W>) {
        let (count, anywhere) = (instance.residuals.edge_count(), Node::new(0));
        instance.ends = vec![Ends { tail: anywhere, head: anywhere }; count];
        instance.cost = vec![W::ZERO; count];
        for (arc, hop) in self.arcs.iter().zip(&self.hops) {
            let edge = arc.edge().index();
            if arc.is_forward() {
                (instance.ends[edge].head, instance.cost[edge]) = (hop.head, hop.cost);
            } else {
                instance.ends[edge].tail = hop.head;
            }
        }
    }

    /// The positions of the node's open arcs.
    #[inline]
    pub fn leaving(&self, node: Node) -> Range<u32> {
        self.bounds[node][OUTWARD]..self.bounds[node][INWARD]
    }

    /// The positions of the node's arcs whose reverse is open.
    #[inline]
    pub fn entering(&self, node: Node) -> Range<u32> {
        self.bounds[node][BOTH_WAYS]..self.bounds[node][INWARD + 1]
    }

    /// Brings these nodes' entering arcs into the cache, all at once.
    #[inline]
    pub fn prefetch_entering(&self, nodes: &[Node]) {
        let touch =
            |position: u32| self.hops.get(position as usize).map_or(0, |hop| hop.head.index());
        let ends = nodes
            .iter()
            .map(|&node| self.entering(node))
            .map(|run| touch(run.start) ^ touch(run.end.wrapping_sub(1)));
        std::hint::black_box(ends.fold(0, |digest, head| digest ^ head));
    }

    #[inline]
    pub fn hops(&self, positions: Range<u32>) -> &[Hop<W>] {
        &self.hops[positions.start as usize..positions.end as usize]
    }

    #[inline]
    pub fn at(&self, position: u32) -> (ArcId, Hop<W>) {
        (self.arcs[position as usize], self.hops[position as usize])
    }

    /// Sends a positive amount. Only the arc and its reverse can leave the open arcs of their tails,
    /// and no other open arc moves to before the arc's position.
    #[inline]
    pub fn send(
        &mut self,
        residuals: &mut Residuals<W>,
        [tail, head]: [Node; 2],
        arc: ArcId,
        amount: W,
    ) {
        if residuals[arc.reverse()] == W::ZERO {
            self.move_inward(tail, arc, BOTH_WAYS);
            self.move_outward(head, arc.reverse(), INWARD);
        }
        residuals.send(arc, amount);
        if residuals[arc] == W::ZERO {
            self.move_inward(tail, arc, INWARD);
            self.move_outward(head, arc.reverse(), BOTH_WAYS);
        }
    }

    /// Moves an arc into `zone` from the one before.
    #[inline]
    fn move_inward(&mut self, node: Node, arc: ArcId, zone: usize) {
        self.bounds[node][zone] -= 1;
        self.swap(arc, self.bounds[node][zone]);
    }

    /// Moves an arc out of `zone` into the one before.
    #[inline]
    fn move_outward(&mut self, node: Node, arc: ArcId, zone: usize) {
        self.swap(arc, self.bounds[node][zone]);
        self.bounds[node][zone] += 1;
    }

    #[inline]
    fn swap(&mut self, arc: ArcId, to: u32) {
        let from = std::mem::replace(&mut self.positions[arc.index()], to);
        let other = std::mem::replace(&mut self.arcs[to as usize], arc);
        self.arcs[from as usize] = other;
        self.positions[other.index()] = from;
        self.hops.swap(from as usize, to as usize);
    }
}
