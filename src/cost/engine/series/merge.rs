//! Gives the link of each step its curve.
//!
//! The member with the most pieces is the *base*, and the others' pieces are moved into its curve. Those beside it
//! add their lengths, and those on the other side their slopes. A member that points the wrong way is taken as
//! full, and turned round.

use fixedbitset::FixedBitSet;

use super::core::CoreEdges;
use super::curves::{Curve, Curves, Slope};
use super::{Link, Smaller, Step, Steps};
use crate::cost::engine::auto::tuning::MOVES_PER_EDGE;
use crate::cost::engine::instance::Instance;
use crate::cost::engine::words::CostWord;
use crate::engine::{Interrupt, Monitor};
use crate::graph::{Ends, NodeMap};
use crate::number::Word;

/// What is needed to share out the amount on a step's link among its members.
#[derive(Clone, Copy)]
pub(super) struct Sharing<P> {
    pub capacity: P,
    /// What the node had. The side that takes it carries that much more than the link.
    pub imbalance: P,
    pub base: Link,
    /// Where the step's shares end.
    pub shares_end: usize,
}

impl<P: Word> Sharing<P> {
    /// What each side carries while the link is empty.
    pub fn least(&self) -> [P; 2] {
        [-self.imbalance, self.imbalance].map(Word::positive_part)
    }
}

/// A piece of a member other than the base. It fills while the amount on the step's link rises from `start`.
pub(super) struct Share<W: CostWord> {
    pub member: Link,
    pub start: W::Sum,
    pub length: W,
}

pub(super) struct Merged<W: CostWord> {
    pub steps: Steps,
    pub sharings: Vec<Sharing<W::Sum>>,
    pub shares: Vec<Share<W>>,
}

impl<W: CostWord> Merged<W> {
    pub fn link_count(&self) -> usize {
        self.steps.edge_count + self.sharings.len()
    }

    #[inline]
    pub fn capacity(&self, link: Link, instance: &Instance<W>) -> W::Sum {
        match self.steps.maker(link) {
            Some(step) => self.sharings[step].capacity,
            None => instance.residuals[link.arc()].widen(),
        }
    }
}

pub(super) struct Merger<'a, W: CostWord> {
    instance: &'a Instance<W>,
    merged: Merged<W>,
    imbalance: NodeMap<W::Sum>,
    curves: Curves<W::Sum>,
    /// The curve of each step so far.
    made: Vec<Curve>,
    is_member: FixedBitSet,
    /// The pieces that are being moved, each with its length and its member.
    moved: Vec<(Slope<W::Sum>, W::Sum, Link)>,
}

impl<'a, W: CostWord> Merger<'a, W> {
    pub fn new(instance: &'a Instance<W>, steps: Steps) -> Self {
        let (count, members) = (steps.steps.len(), steps.members.len());
        Self {
            instance,
            imbalance: instance.imbalance.clone(),
            curves: Curves::with_room(count),
            made: Vec::with_capacity(count),
            is_member: FixedBitSet::with_capacity(steps.edge_count + count),
            moved: Vec::new(),
            merged: Merged {
                steps,
                sharings: Vec::with_capacity(count),
                shares: Vec::with_capacity(members - count),
            },
        }
    }

    /// Returns false if some node lacks the room for its imbalance. It leaves out the last steps where large
    /// curves meet again and again, since their shares would not take linear memory.
    pub fn merge(&mut self, monitor: &mut Monitor<'_>) -> Result<bool, Interrupt> {
        while self.made.len() < self.merged.steps.steps.len()
            && self.merged.shares.len() / MOVES_PER_EDGE < self.merged.steps.edge_count
        {
            if !self.take_step() {
                return Ok(false);
            }
            monitor.stats.pushes += std::mem::take(&mut self.curves.work);
            monitor.tick()?;
        }
        self.merged.steps.steps.truncate(self.made.len());
        Ok(true)
    }

    /// Pieces that the link could never fill are dropped.
    fn take_step(&mut self) -> bool {
        let (step, base, base_side) = self.follow_base();
        let (mut rooms, imbalance) = ([W::Sum::ZERO; 2], self.turn_members(step));
        for (side, room) in rooms.iter_mut().enumerate() {
            for (link, _) in self.merged.steps.side(step, side, &self.instance.ends) {
                *room += self.merged.capacity(link, self.instance);
                self.is_member.insert(link.index());
            }
        }
        let mut sharing = Sharing { capacity: W::Sum::ZERO, imbalance, base, shares_end: 0 };
        let least = sharing.least();
        sharing.capacity = (rooms[0] - least[0]).min(rooms[1] - least[1]);
        if sharing.capacity < W::Sum::ZERO {
            return false;
        }
        self.imbalance[step.ends.tail] -= least[0];
        self.imbalance[step.ends.head] += least[1];

        let mut curve = self.take_curve(base);
        self.gather(step, base_side, base);
        for &(slope, length, member) in &self.moved {
            let start = self.curves.insert(&mut curve, length, slope) - least[base_side];
            self.merged.shares.push(Share { member, start, length: W::of_sum(length) });
            if start + length >= sharing.capacity {
                break;
            }
        }
        self.curves.trim(&mut curve, least[base_side], sharing.capacity);

        self.gather(step, 1 - base_side, base);
        let (mut start, mut added) = (-least[1 - base_side], Slope::ZERO);
        for &(slope, length, member) in &self.moved {
            if start >= sharing.capacity {
                break;
            } else if start + length > W::Sum::ZERO && sharing.capacity > W::Sum::ZERO {
                self.curves.steepen(&mut curve, start.positive_part(), slope + -added);
                added = slope;
            }
            self.merged.shares.push(Share { member, start, length: W::of_sum(length) });
            start += length;
        }
        self.made.push(curve);
        self.merged.sharings.push(Sharing { shares_end: self.merged.shares.len(), ..sharing });
        true
    }

    /// Makes the next step point the way of its base. Returns the step, the base and its side.
    fn follow_base(&mut self) -> (Step, Link, usize) {
        let (steps, position) = (&self.merged.steps, self.made.len());
        let step @ Step { ends, sides: [first, second], .. } = steps.steps[position];
        let mut best = (None, steps.members[first[0] as usize], 0, false);
        for side in 0..2 {
            for (link, is_against) in steps.side(step, side, &self.instance.ends) {
                let pieces = Some(self.curve_of(link).map_or(1, |curve| curve.pieces));
                best = if pieces > best.0 { (pieces, link, side, is_against) } else { best };
            }
        }
        let (_, base, side, is_against) = best;
        if is_against {
            let turned = Step { ends: ends.reversed(), sides: [second, first], ..step };
            self.merged.steps.steps[position] = turned;
        }
        (self.merged.steps.steps[position], base, side ^ usize::from(is_against))
    }

    /// Fills the members that point against the step. Takes and returns the imbalance that this leaves at its node.
    fn turn_members(&mut self, step @ Step { node, ends, .. }: Step) -> W::Sum {
        for (side, [before, after]) in
            [[ends.tail, node], [node, ends.head]].into_iter().enumerate()
        {
            let members = self.merged.steps.side(step, side, &self.instance.ends);
            for (link, _) in members.filter(|&(_, is_against)| is_against) {
                let capacity = self.merged.capacity(link, self.instance);
                self.imbalance[after] -= capacity;
                self.imbalance[before] += capacity;
            }
        }
        std::mem::replace(&mut self.imbalance[node], W::Sum::ZERO)
    }

    /// An edge has none.
    fn curve_of(&self, link: Link) -> Option<Curve> {
        self.merged.steps.maker(link).map(|step| self.made[step])
    }

    fn take_curve(&mut self, link: Link) -> Curve {
        self.curve_of(link).unwrap_or_else(|| {
            let (mut curve, (length, slope)) = (Curve::EMPTY, piece_of(link, self.instance));
            self.curves.insert(&mut curve, length, slope);
            curve
        })
    }

    /// Puts the pieces of one side, without the base's, in the order in which they fill.
    fn gather(&mut self, step: Step, side: usize, base: Link) {
        self.moved.clear();
        let members = self.merged.steps.side(step, side, &self.instance.ends);
        for (link, is_against) in members.filter(|&(link, _)| link != base) {
            drain(link, self.curve_of(link), self.instance, &mut self.curves, |length, slope| {
                self.moved.push((if is_against { -slope } else { slope }, length, link));
            });
        }
        self.moved.sort_unstable_by_key(|&(slope, ..)| slope);
    }

    /// `None` if the word lacks the room for the core.
    pub fn finish(mut self, monitor: &mut Monitor<'_>) -> Option<Smaller<W>> {
        monitor.stats.arc_scans += self.instance.size();
        let mut edges = CoreEdges::new(self.instance, std::mem::take(&mut self.imbalance));
        let steps = &self.merged.steps;
        let live = self.instance.live_edges().map(|(edge, ends)| (Link::new(edge.index()), ends));
        let made =
            (steps.edge_count..).map(Link::new).zip(steps.steps.iter().map(|step| step.ends));
        let is_left = |&(link, _): &(Link, Ends)| !self.is_member.contains(link.index());
        for (link, ends) in live.chain(made).filter(is_left) {
            let add = |length, slope| edges.add(link, ends, length, slope);
            drain(link, self.curve_of(link), self.instance, &mut self.curves, add);
        }
        self.merged.shares.shrink_to_fit();
        Some(Smaller { merged: self.merged, core: edges.into_core()? })
    }
}

/// Shows the length and the slope of each of a link's pieces, and frees its curve if it has one.
#[inline]
fn drain<W: CostWord>(
    link: Link,
    curve: Option<Curve>,
    instance: &Instance<W>,
    curves: &mut Curves<W::Sum>,
    mut visit: impl FnMut(W::Sum, Slope<W::Sum>),
) {
    match curve {
        Some(curve) => curves.drain(curve, visit),
        None => {
            let (length, slope) = piece_of(link, instance);
            visit(length, slope);
        }
    }
}

/// The length and the slope of a link that is an edge.
#[inline]
fn piece_of<W: CostWord>(link: Link, instance: &Instance<W>) -> (W::Sum, Slope<W::Sum>) {
    let arc = link.arc();
    (instance.residuals[arc].widen(), Slope { cost: instance.cost_of(arc).widen(), edges: 1 })
}
