//! Solves a dense graph without reading most of it into a network.
//!
//! Where nodes have hundreds of edges, making the network costs many times more than balancing it,
//! and a small sample of the edges usually carries a maximum flow. So the sample is solved first.
//! Its flow is maximum in the whole graph, with the same cuts, unless an edge that was left out leads
//! towards the sink's side. Such edges join the sample, and it is solved again. Finding them takes a
//! pass, unless the sides of the nodes that have edges left out already show that there are none.
//! Where they are many, the `scarce` edges join it too.

use fixedbitset::FixedBitSet;

use super::scarce::scarce_edges;
use super::solver::{Blocked, Solver, Wanted};
use crate::engine::auto::tuning::{
    BUILDING_WORK, CERTAIN_PICKS, PLAIN_ROUNDS, SAMPLE_SHARE, SAMPLE_WORK,
};
use crate::engine::{Method, Plan, Stage, plan};
use crate::graph::{Edge, Ends, Node, NodeMap};
use crate::network::{AnyNetwork, Frame, Role, Side, build};
use crate::number::scattered;
use crate::{Capacity, Error};

/// A blocked network of some of a graph's edges, which has the whole graph's answer.
pub(crate) struct Sampled<E, K> {
    pub network: AnyNetwork,
    pub blocked: Blocked,
    pub listing: Listing<E, K>,
}

/// What results need to know of a sampled graph, so that they do not read it again.
pub(crate) struct Listing<E, K> {
    /// For each edge of the network, its position in the graph, its ends and its id.
    pub picked: Vec<(Edge, Ends, E)>,
    /// Whether a cut has no other edges. Any other would have no capacity.
    pub holds_cuts: bool,
    /// What was noted of every edge of the graph.
    pub notes: Vec<K>,
}

impl Solver<'_> {
    /// Returns `None` if the graph is not dense, or no small sample will do. `id` and `note` make
    /// the [`Listing`], and the other arguments are those of [`build`].
    #[inline]
    pub fn block_sample<T: Copy, C: Capacity, E: Copy, K, I, J>(
        &mut self,
        frame: Frame<'_>,
        edges: impl Fn() -> I,
        capacity: &mut impl FnMut(Edge, Ends, T) -> Result<C, Error>,
        terminal_arcs: impl Fn() -> J,
        id: impl Fn(T) -> E,
        note: impl Fn(Ends, C) -> K,
    ) -> Result<Option<Sampled<E, K>>, Error>
    where
        I: Iterator<Item = (Ends, T)>,
        J: Iterator<Item = Result<(Node, C, C), Error>>,
    {
        let listed: Stage<'_, i32> =
            Stage::Listed { nodes: frame.roles.len(), edges: frame.edge_count };
        if plan(listed) != Plan::Sample
            || self.wanted == Wanted::Residuals
            || !self.algorithm.is_tuned()
            || self.start.is_some()
        {
            return Ok(None);
        }
        self.monitor.enter(Method::Sample);
        self.monitor.stats.arc_scans += frame.edge_count as u64;
        let read = &mut |position, ends, item| {
            Ok(Pick { position, ends, capacity: capacity(position, ends, item)?, id: id(item) })
        };
        let mut sample = Sample::new(frame);
        let notes = sample.draw(edges(), read, note)?;
        let own_arcs = terminal_arcs().collect::<Result<Vec<_>, Error>>()?;
        let pass = frame.edge_count as u64;
        let mut end = self.monitor.stats.work() + SAMPLE_WORK * pass;
        let (first, mut has_scarce) = (sample.picks.len(), false);
        for round in 0.. {
            end = end.saturating_sub(BUILDING_WORK * sample.picks.len() as u64);
            if sample.is_too_large() || self.monitor.stats.work() > end {
                break;
            }
            let (network, blocked) = sample.block(self, &own_arcs)?;
            let (before, mut holds_cuts) = (sample.picks.len(), true);
            if let Some(sides) = blocked.sides.as_ref().filter(|sides| sample.may_miss(sides)) {
                // Only the first picks are fair enough to tell that all such edges would be too many.
                let full = sample.full_edges(sides);
                if round == 0 && full > before / SAMPLE_SHARE {
                    break;
                }
                self.monitor.enter(Method::Sample);
                self.monitor.stats.arc_scans += pass;
                holds_cuts = sample.add_missing(sides, &FixedBitSet::new(), edges(), read)?;
                // The scarce edges take three passes. With no full edge in the cut, it is not capacity that is lacking.
                let is_structural = full == 0 || round >= PLAIN_ROUNDS;
                let lacks_many = sample.picks.len() > before.max(first + frame.roles.len());
                if is_structural && lacks_many && !has_scarce && !sample.is_too_large() {
                    has_scarce = true;
                    self.monitor.stats.arc_scans += 3 * pass;
                    let show = &mut |visit: &mut dyn FnMut(Ends)| {
                        edges().take(frame.edge_count).for_each(|(ends, _)| visit(ends))
                    };
                    let scarce = scarce_edges(frame.roles.len(), frame.edge_count, show);
                    sample.add_missing(sides, &scarce, edges(), read)?;
                }
            }
            if sample.picks.len() == before {
                let picked =
                    sample.picks.into_iter().map(|pick| (pick.position, pick.ends, pick.id));
                let listing = Listing { picked: picked.collect(), holds_cuts, notes };
                return Ok(Some(Sampled { network, blocked, listing }));
            }
        }
        Ok(None)
    }
}

/// Whether an edge between these sides could carry flow towards the sink's.
#[inline]
fn leads_to_sink(tail: Side, head: Side, directed: bool) -> bool {
    tail < head || (!directed && tail > head)
}

#[derive(Clone, Copy)]
struct Pick<C, E> {
    position: Edge,
    ends: Ends,
    capacity: C,
    id: E,
}

/// Odds of 1. They are out of this, and may be more.
const CERTAIN: u64 = 1 << 32;
const OUT: usize = 0;
const IN: usize = 1;

struct Sample<'a, C, E> {
    /// That of the whole graph.
    frame: Frame<'a>,
    /// In the graph's order.
    picks: Vec<Pick<C, E>>,
    /// The odds that a node's next edge [`OUT`] or [`IN`] is picked. They only fall, so while they are
    /// [`CERTAIN`] none has been left out.
    odds: NodeMap<[u64; 2]>,
}

impl<'a, C: Capacity, E: Copy> Sample<'a, C, E> {
    fn new(frame: Frame<'a>) -> Self {
        let odds = NodeMap::filled(frame.roles.len(), [CERTAIN << (CERTAIN_PICKS - 1); 2]);
        // Growing by doubling could take a flow past the memory bound.
        Self { frame, picks: Vec::with_capacity(frame.edge_count / SAMPLE_SHARE + 1), odds }
    }

    fn is_too_large(&self) -> bool {
        self.picks.len() > self.frame.edge_count / SAMPLE_SHARE
    }

    fn block(
        &self,
        solver: &mut Solver<'_>,
        own_arcs: &[(Node, C, C)],
    ) -> Result<(AnyNetwork, Blocked), Error> {
        if self.picks.last().is_some_and(|pick| pick.position.index() >= self.frame.edge_count) {
            return Err(Error::InconsistentGraph);
        }
        let frame = solver.frame(self.frame.roles, self.picks.len(), self.frame.directed);
        let edges = || self.picks.iter().map(|pick| (pick.ends, pick.capacity));
        let mut network = build(
            frame,
            edges,
            |_, _, capacity| Ok(capacity),
            || own_arcs.iter().copied().map(Ok),
        )?;
        solver.start(&mut network);
        let blocked = solver.block(&mut network)?;
        Ok((network, blocked))
    }

    /// Reads every edge, and picks all at a terminal and some others. Returns the notes.
    #[inline(never)]
    fn draw<T, K>(
        &mut self,
        edges: impl Iterator<Item = (Ends, T)>,
        read: &mut impl FnMut(Edge, Ends, T) -> Result<Pick<C, E>, Error>,
        note: impl Fn(Ends, C) -> K,
    ) -> Result<Vec<K>, Error> {
        let mut notes = Vec::with_capacity(self.frame.edge_count);
        let Self { frame, picks, odds } = self;
        let odds = odds.as_mut_slice();
        for (position, (ends, item)) in edges.enumerate() {
            let pick = read(Edge::new(position), ends, item)?;
            let (tail, head) = (ends.tail.index(), ends.head.index());
            let (Some(out), Some(into)) = (odds.get(tail), odds.get(head)) else {
                return Err(Error::InconsistentGraph);
            };
            notes.push(note(ends, pick.capacity));
            let fraction = scattered(position as u32);
            if u64::from(fraction) < out[OUT].max(into[IN]) {
                if frame.roles[tail] == Role::Inner && frame.roles[head] == Role::Inner {
                    odds[tail][OUT] /= 2;
                    odds[head][IN] /= 2;
                }
                picks.push(pick);
                if picks.len() > frame.edge_count / SAMPLE_SHARE {
                    return Ok(Vec::new());
                }
            }
        }
        if notes.len() == frame.edge_count { Ok(notes) } else { Err(Error::InconsistentGraph) }
    }

    /// Whether an edge that is left out could lead towards the sink's side, for all that the odds tell.
    fn may_miss(&self, sides: &NodeMap<Side>) -> bool {
        let sides_at = |way: usize| {
            let is_whole = move |odds: &[u64; 2]| {
                odds[way] >= CERTAIN && (self.frame.directed || odds[way ^ 1] >= CERTAIN)
            };
            let nodes = sides.iter().zip(self.odds.iter());
            nodes.filter(move |(_, odds)| !is_whole(odds)).map(|(side, _)| side)
        };
        sides_at(OUT).min() < sides_at(IN).max()
    }

    /// How many picks between inner nodes lead towards the sink's side, and so are full.
    fn full_edges(&self, sides: &NodeMap<Side>) -> usize {
        let is_full = |&&Pick { ends: Ends { tail, head }, capacity, .. }: &&Pick<C, E>| {
            leads_to_sink(sides[tail], sides[head], self.frame.directed)
                && !capacity.is_zero()
                && [tail, head].iter().all(|&end| self.frame.roles[end.index()] == Role::Inner)
        };
        self.picks.iter().filter(is_full).count()
    }

    /// Adds the edges that lead towards the sink's side, and the `scarce` ones. Returns whether they all have capacity.
    #[inline(never)]
    fn add_missing<T>(
        &mut self,
        sides: &NodeMap<Side>,
        scarce: &FixedBitSet,
        edges: impl Iterator<Item = (Ends, T)>,
        read: &mut impl FnMut(Edge, Ends, T) -> Result<Pick<C, E>, Error>,
    ) -> Result<bool, Error> {
        let (known, mut passed, mut all_have_capacity) = (self.picks.len(), 0, true);
        for (position, (ends, item)) in edges.enumerate() {
            let (Some(&tail), Some(&head)) =
                (sides.get(ends.tail.index()), sides.get(ends.head.index()))
            else {
                return Err(Error::InconsistentGraph);
            };
            if !leads_to_sink(tail, head, self.frame.directed) && !scarce.contains(position) {
                continue;
            }
            let edge = Edge::new(position);
            let ahead = &self.picks[passed..known];
            passed += ahead.iter().take_while(|pick| pick.position < edge).count();
            if self.picks[passed..known].first().is_none_or(|pick| pick.position != edge) {
                let pick = read(edge, ends, item)?;
                all_have_capacity &= !pick.capacity.is_zero();
                self.picks.extend((!pick.capacity.is_zero()).then_some(pick));
                if self.is_too_large() {
                    return Ok(false);
                }
            }
        }
        self.merge_picks(known);
        Ok(all_have_capacity)
    }

    /// Puts them in order, which the first so many are, and the others too. It copies only the others.
    fn merge_picks(&mut self, mut known: usize) {
        let new = self.picks[known..].to_vec();
        for (before, &pick) in new.iter().enumerate().rev() {
            while known > 0 && self.picks[known - 1].position > pick.position {
                self.picks[known + before] = self.picks[known - 1];
                known -= 1;
            }
            self.picks[known + before] = pick;
        }
    }
}
