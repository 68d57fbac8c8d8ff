//! Chooses the arc that enters the tree.

use std::ops::Range;

use fixedbitset::FixedBitSet;

use super::nearby::Nearby;
use super::prices::Prices;
use crate::Stats;
use crate::cost::engine::auto::tuning::{
    LANES, MIXED_RUN, OVERRUN_PER_NODE, PIVOTS_PER_BLOCK, SCARCE_OVERRUN,
};
use crate::cost::engine::instance::Instance;
use crate::cost::engine::words::CostWord;
use crate::graph::{Edge, Ends, Node, NodeMap};
use crate::network::ArcId;
use crate::number::Word;

/// How many of the narrowest candidates fit in a cache line.
const CANDIDATES_PER_LINE: usize = 5;

/// An edge that is not in the tree, in the one direction in which it is open. A tree edge may be
/// either way round, since its reduced cost is zero.
#[derive(Clone, Copy)]
pub(super) struct Candidate<W> {
    pub tail: Node,
    pub head: Node,
    pub cost: W,
}

impl<W: CostWord> Candidate<W> {
    #[inline]
    pub fn ends(&self) -> Ends {
        Ends { tail: self.tail, head: self.head }
    }

    #[inline]
    pub fn reduced_cost(&self, price: impl Fn(Node) -> W::Sum) -> W::Sum {
        self.cost.widen() + price(self.tail) - price(self.head)
    }
}

/// What only a pivot needs to know of a candidate.
#[derive(Clone, Copy)]
pub(super) struct Listed<W> {
    pub arc: ArcId,
    pub capacity: W,
}

pub(super) struct Pricing<W: CostWord> {
    /// The working set.
    candidates: Vec<Candidate<W>>,
    origins: Vec<Listed<W>>,
    /// Whether the candidates are only some of the edges.
    is_working_set: bool,
    /// The edges that are not in the working set.
    left_out: FixedBitSet,
    /// The positions that are searched, and where the next search starts.
    focus: Range<usize>,
    cursor: usize,
    /// The position of each lane's best arc.
    leaders: [u32; LANES],
    /// How many arcs a lane takes from a block.
    width: usize,
    widest: usize,
    pivot_work: Recent,
    /// The arcs that a search reads after its first block.
    overrun: Recent,
    /// Made once arcs that pay are scarce.
    nearby: Option<Nearby>,
    /// The reduced cost below which an edge may join the working set.
    margin: W::Sum,
}

impl<W: CostWord> Pricing<W> {
    pub fn new(instance: &Instance<W>) -> Self {
        let count = instance.ends.len();
        let open = instance.residuals.pairs().iter().filter(|pair| pair[0] > W::ZERO).count();
        let mut pricing = Self::with_room(open);
        if instance.has_working_set() {
            pricing.is_working_set = true;
            pricing.left_out.grow(count);
            pricing.left_out.insert_range(..);
            return pricing;
        }
        // Neighbouring edges offer much the same pivot, so a block takes them from all over.
        let stride = count.div_ceil(MIXED_RUN).isqrt().max(1);
        for start in
            (0..stride).flat_map(|first| (first * MIXED_RUN..count).step_by(stride * MIXED_RUN))
        {
            for edge in start..count.min(start + MIXED_RUN) {
                pricing.add(instance, Edge::new(edge), |node| node);
            }
        }
        pricing.focus_on(0..open);
        pricing
    }

    /// Lists these edges, with the tree's `number` for each end. None is searched yet.
    pub fn in_order(instance: &Instance<W>, edges: Vec<Edge>, number: &NodeMap<Node>) -> Self {
        let mut pricing = Self::with_room(edges.len());
        edges.into_iter().for_each(|edge| pricing.add(instance, edge, |node| number[node]));
        pricing
    }

    /// A working set that is handed its arcs.
    pub fn growing() -> Self {
        Self { is_working_set: true, ..Self::with_room(0) }
    }

    /// Lists arcs that are no edges of an instance, each with its cost and its room.
    pub fn admit(&mut self, arcs: impl ExactSizeIterator<Item = (Ends, W, W)>) {
        let first = self.candidates.len();
        self.candidates.reserve_exact(arcs.len());
        self.origins.reserve_exact(arcs.len());
        for (Ends { tail, head }, cost, capacity) in arcs {
            self.candidates.push(Candidate { tail, head, cost });
            self.origins.push(Listed { arc: ArcId::new(0), capacity });
        }
        self.search_from(first);
    }

    /// Searches all candidates, and first those from this position on.
    fn search_from(&mut self, first: usize) {
        (self.width, self.focus) = (lane_width(self.candidates.len()), 0..self.candidates.len());
        self.cursor = if self.candidates.len() > first { first } else { 0 };
    }

    fn with_room(count: usize) -> Self {
        Self {
            candidates: Vec::with_capacity(count),
            origins: Vec::with_capacity(count),
            is_working_set: false,
            left_out: FixedBitSet::new(),
            focus: 0..0,
            cursor: 0,
            margin: W::Sum::ZERO,
            leaders: [0; LANES],
            width: 0,
            widest: 0,
            pivot_work: Recent::default(),
            overrun: Recent::default(),
            nearby: None,
        }
    }

    /// Lists an edge forwards unless it is full, and not at all if it is closed both ways.
    #[inline]
    fn add(&mut self, instance: &Instance<W>, edge: Edge, number: impl Fn(Node) -> Node) {
        let ([ahead, behind], forward) = (instance.residuals.pair(edge), ArcId::forward(edge));
        if ahead + behind > W::ZERO {
            let arc = if ahead > W::ZERO { forward } else { forward.reverse() };
            let (Ends { tail, head }, cost) = (instance.ends_of(arc), instance.cost_of(arc));
            self.candidates.push(Candidate { tail: number(tail), head: number(head), cost });
            self.origins.push(Listed { arc, capacity: ahead + behind });
        }
    }

    /// Searches only these positions from now on.
    pub fn focus_on(&mut self, positions: Range<usize>) {
        (self.cursor, self.leaders) = (positions.start, [positions.start as u32; LANES]);
        self.widest = lane_width(positions.len());
        (self.width, self.focus) = (self.widest, positions);
    }

    pub fn candidates(&self) -> &[Candidate<W>] {
        &self.candidates
    }

    pub fn origins(&self) -> &[Listed<W>] {
        &self.origins
    }

    /// Notes that the edge at `position` is now open the other way.
    #[inline]
    pub fn turn(&mut self, position: usize) {
        let Candidate { tail, head, cost } = self.candidates[position];
        self.candidates[position] = Candidate { tail: head, head: tail, cost: -cost };
        self.origins[position].arc = self.origins[position].arc.reverse();
    }

    /// Suits the next search to the pivots so far, of which the last took so much `work` and `moved` these
    /// nodes. A working set is small and holds only good arcs, so it is searched as it is.
    #[inline]
    pub fn adapt(
        &mut self,
        work: u64,
        moved: impl Iterator<Item = Node>,
        price: &Prices<W::Sum>,
        stats: &mut Stats,
    ) {
        if self.is_working_set {
            return;
        }
        // Where pivots are cheap, as around a hub, a better choice saves less than it costs.
        self.pivot_work.add(work);
        self.width = self.widest.min(self.pivot_work.mean() * PIVOTS_PER_BLOCK / LANES + 1);
        if self.overrun.mean() < SCARCE_OVERRUN {
            return;
        }
        let ends = self.candidates.iter().map(Candidate::ends);
        let nearby = self.nearby.get_or_insert_with(|| Nearby::new(price.own.len(), ends));
        let pays = |position: u32| {
            let (position, price) = (position as usize, |node| price.of(node));
            self.focus.contains(&position)
                && self.candidates[position].reduced_cost(price) < W::Sum::ZERO
        };
        for node in moved.take(self.overrun.mean() / OVERRUN_PER_NODE) {
            stats.arc_scans += nearby.at(node).len() as u64;
            for &position in nearby.at(node).iter().filter(|&&position| pays(position)) {
                let is_free = |leader: &&mut u32| **leader == position || !pays(**leader);
                let Some(leader) = self.leaders.iter_mut().find(is_free) else { return };
                *leader = position;
            }
        }
    }

    pub fn forget_nearby(&mut self) {
        self.nearby = None;
    }

    pub fn rename(&mut self, number: &NodeMap<Node>) {
        self.nearby.iter_mut().for_each(|nearby| nearby.rename(number));
        self.candidates
            .iter_mut()
            .for_each(|arc| (arc.tail, arc.head) = (number[arc.tail], number[arc.head]));
    }

    /// The position of the best arc among the leaders and the next block, or in more blocks if those
    /// have none of negative reduced cost. It gives up after `most` arcs.
    #[inline]
    pub fn search(
        &mut self,
        price: &Prices<W::Sum>,
        most: usize,
        stats: &mut Stats,
    ) -> Option<usize> {
        let own = price.own.as_slice();
        match price.has_anchors() {
            true => self.search_by(|node| price.of(node), most, stats),
            false => self.search_by(|node| own[node.index()], most, stats),
        }
    }

    #[inline(never)]
    fn search_by(
        &mut self,
        price: impl Fn(Node) -> W::Sum + Copy,
        most: usize,
        stats: &mut Stats,
    ) -> Option<usize> {
        let (candidates, first) = (&self.candidates[..self.focus.end], self.focus.start);
        candidates.get(first)?;
        let mut costs = self
            .leaders
            .map(|position| candidates[position as usize].reduced_cost(price).min(W::Sum::ZERO));
        let (width, mut scanned) = (self.width, 0);
        let best = loop {
            // Searches come in bursts too short for the processor to read ahead by itself.
            let lines =
                candidates[self.cursor..].iter().take(LANES * width).step_by(CANDIDATES_PER_LINE);
            std::hint::black_box(lines.fold(0, |digest, arc| digest ^ arc.tail.index()));
            for (leader, least) in self.leaders.iter_mut().zip(&mut costs) {
                let lane = self.cursor..candidates.len().min(self.cursor + width);
                self.cursor = if lane.end == candidates.len() { first } else { lane.end };
                scanned += lane.len();
                let mut best = (*least, *leader);
                for (position, candidate) in (lane.start as u32..).zip(&candidates[lane]) {
                    let cost = candidate.reduced_cost(price);
                    best = if cost < best.0 { (cost, position) } else { best };
                }
                (*least, *leader) = best;
            }
            let best = costs.iter().zip(self.leaders).fold(
                (W::Sum::ZERO, 0),
                |best, (&cost, position)| if cost < best.0 { (cost, position) } else { best },
            );
            if best.0 < W::Sum::ZERO || scanned >= most {
                break best;
            }
        };
        stats.arc_scans += (scanned + LANES) as u64;
        self.overrun.add(scanned.saturating_sub(LANES * width) as u64);
        (best.0 < W::Sum::ZERO).then_some(best.1 as usize)
    }

    /// Adds to the working set each arc that is the best so far out of its tail or into its head.
    /// Those are the best at every node, and a few more that are good. Returns whether any can enter.
    #[cold]
    pub fn extend(
        &mut self,
        instance: &Instance<W>,
        number: &NodeMap<Node>,
        price: &Prices<W::Sum>,
        stats: &mut Stats,
    ) -> bool {
        let (first, zero) = (self.candidates.len(), W::Sum::ZERO);
        if self.left_out.is_empty() {
            return false;
        }
        let mut offers: NodeMap<_> = number
            .iter()
            .map(|&node| Offers { price: price.of(node), out: self.margin, into: self.margin })
            .collect();
        let (mut next, mut joining) = (0, Vec::new());
        while let Some((passed, cost)) =
            next_record(&instance.ends[next..], &instance.cost[next..], &offers)
        {
            let (edge, Ends { tail, head }) =
                (Edge::new(next + passed), instance.ends[next + passed]);
            next += passed + 1;
            if self.left_out.contains(edge.index())
                && instance.residuals.is_open(ArcId::forward(edge))
            {
                (offers[tail].out, offers[head].into) =
                    (offers[tail].out.min(cost), offers[head].into.min(cost));
                self.left_out.remove(edge.index());
                joining.push(edge);
            }
        }
        joining.into_iter().for_each(|edge| self.add(instance, edge, |node| number[node]));
        stats.arc_scans += instance.ends.len() as u64;
        stats.phases += 1;
        self.search_from(first);

        // Prices will move by about a typical gain, which makes arcs within that worth having.
        let gains = offers.iter().map(|offers| -offers.out.min(offers.into));
        let mut gains: Vec<_> = gains.filter(|&gain| gain > zero).collect();
        gains.sort_unstable();
        self.margin = gains.get(gains.len() / 2).copied().unwrap_or(zero);
        !gains.is_empty()
    }
}

/// A mean in which the last 64 or so values count most.
#[derive(Default)]
struct Recent(u64);

impl Recent {
    #[inline]
    fn add(&mut self, value: u64) {
        self.0 = self.0 - self.0 / 64 + value;
    }

    #[inline]
    fn mean(&self) -> usize {
        (self.0 / 64).min(1 << 24) as usize
    }
}

/// Makes a block half the square root of the working set.
fn lane_width(candidates: usize) -> usize {
    candidates.isqrt() / 2 / LANES + 1
}

/// A node's price, and the least reduced costs so far out of it and into it.
#[derive(Clone, Copy)]
struct Offers<P> {
    price: P,
    out: P,
    into: P,
}

/// The position and reduced cost of the first edge that beats an offer at either of its ends.
#[inline(never)]
fn next_record<W: CostWord>(
    ends: &[Ends],
    costs: &[W],
    offers: &[Offers<W::Sum>],
) -> Option<(usize, W::Sum)> {
    ends.iter().zip(costs).enumerate().find_map(|(position, (ends, cost))| {
        let (tail, head) = (&offers[ends.tail.index()], &offers[ends.head.index()]);
        let cost = cost.widen() + tail.price - head.price;
        (cost < tail.out.max(head.into)).then_some((position, cost))
    })
}
