//! What a network is made from, and the call that makes it.

use super::AnyNetwork;
use super::draft::Draft;
use super::placement::Role;
use crate::Error;
use crate::graph::{Edge, Ends, Node};
use crate::number::{Number, Wide, Word};

/// All that is known of a network before its edges are read.
#[derive(Clone, Copy)]
pub(crate) struct Frame<'a> {
    /// The role of each node.
    pub roles: &'a [Role],
    pub edge_count: usize,
    pub directed: bool,
    /// Whether a start may put flow on inner edges, so that imbalances can reach their total capacity.
    pub any_start: bool,
    /// Whether a limit may leave the super source in deficit too, by up to the total supply.
    pub limited: bool,
    /// The capacity that a type's `MAX` is read as, if that means unlimited.
    pub stand_in: Option<Wide>,
    /// Whether `MAX` may be read as a lower number, where that spares the widest word.
    pub may_lower_max: bool,
    /// See [`Network::only_cuts`](super::Network::only_cuts).
    pub only_cuts: bool,
    pub coverage: Coverage,
}

impl<'a> Frame<'a> {
    /// For a network that starts at zero flow, has no limit, and reads every capacity as a number.
    #[inline]
    pub fn new(roles: &'a [Role], edge_count: usize, directed: bool) -> Self {
        let coverage = Coverage::Arcs;
        Self {
            roles,
            edge_count,
            directed,
            any_start: false,
            limited: false,
            stand_in: None,
            may_lower_max: false,
            only_cuts: false,
            coverage,
        }
    }
}

/// Which edges the index holds.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Coverage {
    /// Those that have arcs.
    Arcs,
    /// Folded and idle edges too, so that an edit can find all of a node's edges.
    Editable,
    /// None, because the caller has an editable index of the same edges.
    Kept,
}

/// Builds the network at zero flow, in the narrowest word that holds it.
///
/// `edges` lists each edge with whatever `capacity` needs to know of it. `terminal_arcs` lists a
/// supply and a demand for nodes that have them apart from any edge.
#[inline]
pub(crate) fn build<T, A, B, I, J>(
    frame: Frame<'_>,
    edges: impl Fn() -> I,
    capacity: impl FnMut(Edge, Ends, T) -> Result<A, Error>,
    terminal_arcs: impl Fn() -> J,
) -> Result<AnyNetwork, Error>
where
    A: Number,
    B: Number,
    I: Iterator<Item = (Ends, T)>,
    J: Iterator<Item = Result<(Node, B, B), Error>>,
{
    Draft::new(frame, &edges, capacity, terminal_arcs)?.into_network(edges(), Vec::new())
}

/// The `terminal_arcs` of a network whose supplies and demands all come from edges.
pub(crate) fn no_terminal_arcs() -> impl Iterator<Item = Result<(Node, u8, u8), Error>> {
    std::iter::empty()
}

/// The `terminal_arcs` of nodes that each supply an amount, or demand it if it is negative.
#[inline]
pub(crate) fn signed_arcs(
    amounts: impl Iterator<Item = Wide>,
) -> impl Iterator<Item = Result<(Node, Wide, Wide), Error>> {
    let arcs = |(node, own): (usize, Wide)| {
        Ok((Node::new(node), own.positive_part(), (-own).positive_part()))
    };
    amounts.enumerate().map(arcs)
}
