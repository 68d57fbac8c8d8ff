use crate::graph::{Ends, Node, NodeMap};
use crate::network::Side;
use crate::number::{Wide, Word, more_than_all};
use crate::reductions::Condensed;
use crate::solve::{Solved, Solver};
use crate::{Error, Fraction, Start};

/// A node, which gains `constant + slope * parameter` by being on the source side.
#[derive(Clone, Copy)]
pub(crate) struct Gainer {
    /// Its number in the whole graph.
    pub node: Node,
    pub constant: i128,
    pub slope: i128,
}

impl Gainer {
    /// So many nodes that gain nothing.
    #[inline]
    pub(super) fn idle(count: usize) -> NodeMap<Self> {
        (0..count).map(|node| Self { node: Node::new(node), constant: 0, slope: 0 }).collect()
    }
}

/// When a node switches, against the value at which its piece was cut.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Timing {
    Earlier,
    Now,
    Later,
}

/// An edge between two members.
#[derive(Clone, Copy)]
pub(crate) struct InnerEdge {
    pub ends: Ends,
    /// Where its capacity is among those of the piece, which links in a row share if they can.
    pub capacity: u32,
}

/// The place of no capacity.
const UNLIMITED: u32 = u32::MAX;

/// Nodes whose switches do not depend on any others that are still open.
pub(crate) struct Piece {
    pub members: NodeMap<Gainer>,
    pub links: Vec<InnerEdge>,
    pub capacities: Vec<i128>,
    pub directed: bool,
}

impl Piece {
    /// Sums below this keep every product within 256 bits.
    const MOST: i128 = 1 << 120;

    /// Below this, the capacities of a billion edges also sum to within 256 bits.
    const MOST_FILLED: i128 = 1 << 110;

    /// Makes sure that no solve can overflow. A start that could is replaced, which changes no answer.
    pub fn check_sums(&self, solver: &mut Solver<'_>) -> Result<(), Error> {
        let sizes = self
            .members
            .iter()
            .flat_map(|member| [member.constant, member.slope])
            .chain(self.links.iter().filter_map(|&link| self.capacity(link)));
        let sum: Wide = sizes.map(|number| Wide::of(number.unsigned_abs())).sum();
        if sum >= Wide::of(Self::MOST_FILLED) {
            solver.start.take_if(|start| Start::fills_inner_edges(*start));
        }
        sum.times(Wide::of(i128::MAX / Self::MOST + 1)).narrow::<i128>().map(drop)
    }

    /// The same with each component of the unlimited links as one member.
    #[inline]
    pub(super) fn condensed(mut self, condensed: &Condensed) -> Self {
        let number = &condensed.component;
        let mut members = Gainer::idle(condensed.count);
        for (&node, old) in number.iter().zip(self.members.iter()) {
            members[node].constant += old.constant;
            members[node].slope += old.slope;
        }
        self.links.retain_mut(|InnerEdge { ends, capacity }| {
            *ends = Ends { tail: number[ends.tail], head: number[ends.head] };
            *capacity != UNLIMITED && ends.tail != ends.head
        });
        self.links
            .extend(condensed.edges.iter().map(|&ends| InnerEdge { ends, capacity: UNLIMITED }));
        Self { members, ..self }
    }

    /// The work of making the piece and taking it apart again. Its vectors cost as much as some arcs.
    pub(super) fn work(&self) -> u64 {
        (self.members.len() + self.links.len() + 32) as u64
    }

    /// Without a capacity, it is unlimited.
    #[inline]
    pub fn add_link(&mut self, ends: Ends, capacity: Option<i128>) {
        if capacity.is_some() && self.capacities.last() != capacity.as_ref() {
            self.capacities.extend(capacity);
        }
        self.links.push(InnerEdge {
            ends,
            capacity: capacity.map_or(UNLIMITED, |_| self.capacities.len() as u32 - 1),
        });
    }

    #[inline]
    pub fn capacity(&self, link: InnerEdge) -> Option<i128> {
        self.capacities.get(link.capacity as usize).copied()
    }

    /// Solves at one value of the parameter, with all capacities times its denominator.
    #[inline]
    pub(super) fn cut(
        &self,
        at: Fraction,
        solver: &mut Solver<'_>,
    ) -> Result<NodeMap<Timing>, Error> {
        let (top, bottom) = (at.numerator(), at.denominator());
        let gains: NodeMap<Wide> = self
            .members
            .iter()
            .map(|member| Wide::product(member.constant, bottom) + Wide::product(top, member.slope))
            .collect();
        // More than all the excess is as good as unlimited, and keeps the word narrow.
        let enough = more_than_all(gains.iter().copied());
        let links = || self.links.iter().map(|&link| (link.ends, link));
        let capacity = |_, _, link| {
            Ok(self
                .capacity(link)
                .map_or(enough, |capacity| Wide::product(capacity, bottom).min(enough)))
        };
        let Solved { mut network, blocked, .. } = solver.solve_supplies(
            gains.iter().copied(),
            (self.links.len(), self.directed),
            links,
            capacity,
        )?;

        // Just past this value, the undecided nodes with a slope have an excess, and take along all that they reach.
        let sides = blocked.sides.unwrap_or_default();
        let turn = |node: Node| match sides[node] {
            Side::Source => Timing::Earlier,
            Side::Either if self.members[node].slope > 0 => Timing::Now,
            _ => Timing::Later,
        };
        let mut turns: NodeMap<Timing> = gains.nodes().map(turn).collect();
        let is_open = |node: Node, turns: &NodeMap<Timing>| {
            sides[node] == Side::Either && turns[node] == Timing::Later
        };
        if turns.nodes().any(|node| is_open(node, &turns)) {
            let mut stack: Vec<Node> =
                turns.nodes().filter(|&node| turns[node] == Timing::Now).collect();
            let (index, open) = network.folded_arcs();
            while let Some(node) = stack.pop() {
                for entry in index.arcs(node).iter().filter(|entry| open.contains(entry.arc)) {
                    if is_open(entry.head, &turns) {
                        turns[entry.head] = Timing::Now;
                        stack.push(entry.head);
                    }
                }
            }
        }
        Ok(turns)
    }
}
