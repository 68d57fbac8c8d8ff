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
    /// It joins two inner nodes, and has arcs.
    Own,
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
            Self::Own | Self::Idle => false,
        }
    }
}
