//! Chooses the arc that enters the tree.

use crate::cost::{CostWord, Instance};
use crate::engine::Stats;
use crate::graph::{Edge, Node, NodeMap};
use crate::network::ArcId;
use crate::number::Word;

/// With more edges than this to a node, only a working set is priced at each pivot.
const DENSE: usize = 16;
/// How many good arcs one search keeps for the next.
const SHORT_LIST: usize = 16;

/// An edge that is not in the tree, in the one direction in which it is open. A tree edge may be
/// either way round, since its reduced cost is zero.
#[derive(Clone, Copy)]
pub(super) struct Candidate<W> {
    pub tail: Node,
    pub head: Node,
    pub cost: W,
    pub arc: ArcId,
}

impl<W: CostWord> Candidate<W> {
    #[inline]
    pub fn reduced_cost(&self, price: &[W::Sum]) -> W::Sum {
        self.cost.widen() + price[self.tail.index()] - price[self.head.index()]
    }
}

pub(super) struct Pricing<W: CostWord> {
    candidates: Vec<Candidate<W>>,
    /// The working set is this many at the front.
    working: usize,
    /// Where the next search starts.
    cursor: usize,
    /// The best few of the last search, with their positions.
    short_list: Vec<(W::Sum, usize)>,
    block: usize,
}

impl<W: CostWord> Pricing<W> {
    pub fn new(instance: &Instance<W>) -> Self {
        let count = instance.ends.len();
        let is_dense = count / DENSE > instance.node_count();
        // Neighbouring edges offer much the same pivot, so a block takes them from all over.
        let stride = if is_dense { 1 } else { count.isqrt().max(1) };
        let mixed = (0..stride).flat_map(|first| (first..count).step_by(stride));
        let mut candidates = Vec::with_capacity(count);
        for arc in mixed
            .map(|edge| instance.open_arc(Edge::new(edge)))
            .filter(|&arc| instance.residuals.is_open(arc))
        {
            let ends = instance.ends_of(arc);
            candidates.push(Candidate {
                tail: ends.tail,
                head: ends.head,
                cost: instance.cost_of(arc),
                arc,
            });
        }
        let mut pricing =
            Self { working: 0, candidates, cursor: 0, short_list: Vec::new(), block: 0 };
        pricing.set_working(if is_dense { 0 } else { pricing.candidates.len() });
        pricing
    }

    fn set_working(&mut self, count: usize) {
        (self.working, self.block) = (count, (count.isqrt() / 2).max(10));
    }

    pub fn working(&self) -> usize {
        self.working
    }

    #[inline]
    pub fn get(&self, position: usize) -> Candidate<W> {
        self.candidates[position]
    }

    /// Notes that this arc is now the open one of the edge at `position`.
    #[inline]
    pub fn turn(&mut self, position: usize, open: ArcId) {
        let old = self.candidates[position];
        if old.arc != open {
            self.candidates[position] =
                Candidate { tail: old.head, head: old.tail, cost: -old.cost, arc: open };
        }
    }

    pub fn rename(&mut self, number: &NodeMap<Node>) {
        self.candidates
            .iter_mut()
            .for_each(|arc| (arc.tail, arc.head) = (number[arc.tail], number[arc.head]));
    }

    /// The position of an arc with a negative reduced cost, if there is one.
    #[inline]
    pub fn select(&mut self, price: &[W::Sum], stats: &mut Stats) -> Option<usize> {
        loop {
            if let Some(position) = self.search(price, stats) {
                return Some(position);
            }
            self.extend(price, stats)?;
        }
    }

    /// The best of the short list and the next block, or of more blocks if those have none.
    #[inline(never)]
    fn search(&mut self, price: &[W::Sum], stats: &mut Stats) -> Option<usize> {
        let (candidates, list) = (&self.candidates[..self.working], &mut self.short_list);
        stats.arc_scans += list.len() as u64;
        list.retain_mut(|(cost, position)| {
            *cost = candidates[*position].reduced_cost(price);
            *cost < W::Sum::ZERO
        });
        let mut left = candidates.len();

        // Once the list is full, an arc takes the place of one that is worse.
        let worst = |list: &[(W::Sum, usize)]| match list.len() < SHORT_LIST {
            true => (W::Sum::ZERO, list.len()),
            false => list
                .iter()
                .enumerate()
                .map(|(at, entry)| (entry.0, at))
                .max_by_key(|entry| entry.0)
                .unwrap_or((W::Sum::ZERO, 0)),
        };
        let (mut bar, mut place) = worst(list);
        while left > 0 {
            let block = self.cursor..candidates.len().min(self.cursor + self.block.min(left));
            (self.cursor, left) =
                (if block.end == candidates.len() { 0 } else { block.end }, left - block.len());
            stats.arc_scans += block.len() as u64;
            for (position, candidate) in (block.start..).zip(&candidates[block]) {
                let cost = candidate.reduced_cost(price);
                if cost < bar {
                    if place == list.len() {
                        list.push((cost, position))
                    } else {
                        list[place] = (cost, position)
                    }
                    (bar, place) = worst(list);
                }
            }
            if !list.is_empty() {
                break;
            }
        }
        let best = (0..list.len()).min_by_key(|&at| list[at].0)?;
        Some(list.swap_remove(best).1)
    }

    /// Adds to the working set each arc that is the best so far out of its tail or into its head.
    /// Those are the best at every node, and a few more that are good.
    #[cold]
    fn extend(&mut self, price: &[W::Sum], stats: &mut Stats) -> Option<()> {
        let (first, mut end) = (self.working, self.working);
        let mut best =
            vec![[W::Sum::ZERO; 2]; if first < self.candidates.len() { price.len() } else { 0 }];
        for position in first..self.candidates.len() {
            let candidate = self.candidates[position];
            let (cost, tail, head) =
                (candidate.reduced_cost(price), candidate.tail.index(), candidate.head.index());
            if (cost < best[tail][0]) | (cost < best[head][1]) {
                (best[tail][0], best[head][1]) = (best[tail][0].min(cost), best[head][1].min(cost));
                self.candidates.swap(end, position);
                end += 1;
            }
        }
        stats.arc_scans += (self.candidates.len() - first) as u64;
        stats.phases += 1;
        self.set_working(end);
        self.cursor = first;
        (end > first).then_some(())
    }
}
