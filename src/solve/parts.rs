//! Where the two extreme minimum cuts put each node.

use crate::Stats;
use crate::graph::NodeMap;
use crate::network::{Role, Side};

/// One of the two extreme minimum cuts, by the size of its source side.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Extreme {
    Smallest,
    Largest,
}

/// Where one cut puts a node. The number is that of its first bit in [`Parts`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Part {
    Source = 0,
    Sink = 2,
    /// The node itself is cut.
    Cut = 4,
}

/// A set of extremes, with a bit for each.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Extremes(u8);

impl Extremes {
    #[inline]
    pub fn contains(self, extreme: Extreme) -> bool {
        (self.0 >> extreme as u8) & 1 == 1
    }
}

/// For each [`Part`], the extremes that put a node there.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Parts(u8);

impl Parts {
    /// There is no cut.
    pub const NOWHERE: Self = Self(0);

    #[inline]
    fn of(role: Role, side: Side) -> Self {
        // Without a branch or a table, a loop over nodes compiles to vector instructions.
        let holds = |is_held: bool| (role == Role::Source) | ((role == Role::Inner) & is_held);
        let with_source = (u8::from(holds(side == Side::Source)) << Extreme::Smallest as u8)
            | (u8::from(holds(side != Side::Sink)) << Extreme::Largest as u8);
        Self(with_source | ((with_source ^ 0b11) << Part::Sink as u8))
    }

    /// The parts of a node that both extremes put on the same side.
    pub fn settled(is_with_source: bool) -> Self {
        Self::of(Role::Inner, if is_with_source { Side::Source } else { Side::Sink })
    }

    /// The parts of each node, which without `sides` are nowhere.
    pub fn of_nodes(roles: &[Role], sides: Option<NodeMap<Side>>) -> NodeMap<Self> {
        let Some(sides) = sides else { return NodeMap::filled(roles.len(), Self::NOWHERE) };
        Vec::from(sides).into_iter().zip(roles).map(|(side, &role)| Self::of(role, side)).collect()
    }

    /// The parts of a node that was split into an arc from `self` to `exit`.
    pub fn joined(self, exit: Self) -> Self {
        let cut = self.crossed_by(exit, true).0;
        Self((self.0 & !cut) | (cut << Part::Cut as u8))
    }

    #[inline]
    pub fn extremes(self, part: Part) -> Extremes {
        Extremes((self.0 >> part as u8) & 0b11)
    }

    /// The cuts that an edge from this node to `head` is in.
    #[inline]
    pub fn crossed_by(self, head: Self, directed: bool) -> Extremes {
        let leads =
            |from: Self, to: Self| from.extremes(Part::Source).0 & to.extremes(Part::Sink).0;
        Extremes(leads(self, head) | if directed { 0 } else { leads(head, self) })
    }

    /// Whether the two cuts put the node in different parts.
    #[inline]
    pub fn differ(self) -> bool {
        (self.0 ^ (self.0 >> 1)) & 0b01_01_01 != 0
    }
}

/// What a solve has found, apart from the flow, and before it is put in the user's ids.
#[derive(Clone)]
pub(crate) struct Outcome<C> {
    pub value: C,
    pub parts: NodeMap<Parts>,
    pub stats: Stats,
}

impl<C> Outcome<C> {
    pub fn without_cut(value: C, node_bound: usize, stats: Stats) -> Self {
        Self { value, parts: NodeMap::filled(node_bound, Parts::NOWHERE), stats }
    }

    #[inline]
    pub fn limit_reached(&self) -> bool {
        self.parts.first() == Some(&Parts::NOWHERE)
    }
}
