use crate::graph::{Ends, Node};

/// What a node is to the problem.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Inner,
    Source,
    Sink,
}

/// What becomes of an edge in the network.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Place {
    /// Two arcs and a residual pair of its own.
    Own,
    /// It is opposite to the edge before it, and shares that edge's arcs.
    Follower,
    /// It leaves a source, and is folded into the supply of its other end.
    Supply(Node),
    /// It enters a sink, and is folded into the demand of its other end.
    Demand(Node),
    /// It joins this source to a sink, and is folded into both the source's supply and its demand.
    Direct(Node),
    /// It can carry no flow: a loop, an arc into a source, an arc out of a sink, or a hole.
    Idle,
}

impl Place {
    /// The place of an edge on its own, which is never [`Place::Follower`].
    #[inline]
    pub fn of(ends: Ends, tail: Role, head: Role, directed: bool) -> Self {
        match (tail, head) {
            (Role::Inner, Role::Inner) if ends.tail != ends.head => Self::Own,
            (Role::Source, Role::Inner) => Self::Supply(ends.head),
            (Role::Inner, Role::Sink) => Self::Demand(ends.tail),
            (Role::Source, Role::Sink) => Self::Direct(ends.tail),
            _ if directed => Self::Idle,
            (Role::Inner, Role::Source) => Self::Supply(ends.tail),
            (Role::Sink, Role::Inner) => Self::Demand(ends.head),
            (Role::Sink, Role::Source) => Self::Direct(ends.head),
            _ => Self::Idle,
        }
    }

    /// Whether a folded edge carries its flow from head to tail, as only an undirected one can.
    #[inline]
    pub fn runs_backward(self, ends: Ends) -> bool {
        match self {
            Self::Supply(node) => node == ends.tail,
            Self::Demand(node) | Self::Direct(node) => node == ends.head,
            Self::Own | Self::Follower | Self::Idle => false,
        }
    }
}

#[inline]
pub(super) fn packed(ends: Ends) -> u64 {
    ((ends.head.index() as u64) << 32) | ends.tail.index() as u64
}

/// That of a loop, which follows no edge.
const NO_FOLLOWER: u64 = 0;

/// Places a graph's edges, which it must be shown in order.
pub(super) struct Placer<'a> {
    roles: &'a [Role],
    directed: bool,
    /// The ends that the next edge must have to follow the last one, as [`packed`] gives them.
    follower: u64,
    /// A digest of the edges so far, by which two passes can be compared.
    pub fingerprint: u64,
}

impl<'a> Placer<'a> {
    pub fn new(roles: &'a [Role], directed: bool) -> Self {
        Self { roles, directed, follower: NO_FOLLOWER, fingerprint: 0 }
    }

    /// `None` if an end is past the node bound.
    #[inline]
    pub fn place(&mut self, ends: Ends) -> Option<Place> {
        let (tail, head) = (ends.tail.index(), ends.head.index());
        let bits = packed(ends);
        self.fingerprint = self.fingerprint.rotate_left(7).wrapping_add(!bits);
        if std::mem::replace(&mut self.follower, NO_FOLLOWER) == bits && ends.tail != ends.head {
            return Some(Place::Follower);
        }
        let (Some(&tail_role), Some(&head_role)) = (self.roles.get(tail), self.roles.get(head))
        else {
            return (ends == Ends::NONE).then_some(Place::Idle);
        };
        if tail_role == Role::Inner && head_role == Role::Inner && tail != head {
            self.follower = if self.directed { bits.rotate_left(32) } else { NO_FOLLOWER };
            return Some(Place::Own);
        }
        Some(Place::of(ends, tail_role, head_role, self.directed))
    }
}
