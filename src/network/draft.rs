//! The two passes over a list of edges that make a network: one for a draft, and one for its index.

use super::build::{Coverage, Frame};
use super::filler::Filler;
use super::lowered_max::lowered_max;
use super::packed_edge::PackedEdge;
use super::placement::{Place, Placer};
use super::residuals::{Residuals, Slot};
use super::tally::Tally;
use super::{AnyNetwork, Network, TerminalArcs, with_network};
use crate::Error;
use crate::graph::{Counts, Edge, Ends, Node, check_size, untouched};
use crate::number::{Number, Wide, Word};

/// Enough stores to keep the memory busy.
const BATCH: usize = 128;

/// Why one attempt at building ended.
enum Halt {
    /// The word is too narrow.
    Overflow,
    Invalid(Box<Error>),
}

impl From<Error> for Halt {
    #[cold]
    fn from(error: Error) -> Self {
        Self::Invalid(Box::new(error))
    }
}

/// What the first pass gathers.
pub(crate) struct Draft<'a> {
    /// Still without its index, and its bits for the open arcs.
    pub network: AnyNetwork,
    /// The edges that have arcs of their own.
    pub own: Tally,
    pub frame: Frame<'a>,
    degrees: Counts,
    fingerprint: u64,
}

#[inline]
fn sum<W: Word>(a: W, b: W) -> Result<W, Halt> {
    a.checked_add(b).ok_or(Halt::Overflow)
}

#[inline]
fn word<W: Word>(number: impl Number, stand_in: &Option<Wide>) -> Result<W, Halt> {
    let word =
        if number.is_max() { W::from_wide(number.widened(*stand_in)) } else { number.to_word() };
    word.ok_or(Halt::Overflow)
}

/// No node's share can overflow, because the totals are checked first.
#[inline]
fn fold<W: Word>(network: &mut Network<W>, node: Node, arcs: TerminalArcs<W>) -> Result<(), Halt> {
    sum(network.total.supply, arcs.supply)?;
    sum(network.total.demand, arcs.demand)?;
    network.add_terminal_arcs(node, arcs);
    Ok(())
}

#[cold]
fn inconsistent() -> Halt {
    Error::InconsistentGraph.into()
}

impl<'a> Draft<'a> {
    /// The arguments are those of [`build`](super::build()).
    #[inline]
    pub fn new<T, A, B, I, J>(
        frame: Frame<'a>,
        edges: impl Fn() -> I,
        mut capacity: impl FnMut(Edge, Ends, T) -> Result<A, Error>,
        terminal_arcs: impl Fn() -> J,
    ) -> Result<Self, Error>
    where
        A: Number,
        B: Number,
        I: Iterator<Item = (Ends, T)>,
        J: Iterator<Item = Result<(Node, B, B), Error>>,
    {
        check_size(frame.roles.len(), frame.edge_count)?;
        let capacity = &mut capacity;
        let mut draft = Self::read(frame, edges(), capacity, terminal_arcs(), AnyNetwork::I32);
        let mut narrow_frame = Some(frame);
        // There are at most two rounds, since a frame with a lowered `MAX` may lower it no further.
        while let (Err(Halt::Overflow), Some(tried)) = (&draft, narrow_frame.take()) {
            draft = Self::read(tried, edges(), capacity, terminal_arcs(), AnyNetwork::I64);
            if !matches!(draft, Err(Halt::Overflow)) {
                break;
            }
            let to_wide = |(position, (ends, item))| {
                let capacity = capacity(Edge::new(position), ends, item);
                (ends, capacity.map(|number| number.widened(frame.stand_in)))
            };
            let mut arcs = terminal_arcs().map(|arcs| {
                arcs.map(|(node, supply, demand)| {
                    (node, supply.widened(frame.stand_in), demand.widened(frame.stand_in))
                })
            });
            let edges = &mut edges().enumerate().map(to_wide);
            if tried.may_lower_max {
                let stand_in = lowered_max(frame.roles, edges, &mut arcs)?.or(frame.stand_in);
                narrow_frame = Some(Frame { stand_in, may_lower_max: false, ..frame });
            } else {
                draft = Self::read_wide(frame, edges, &mut arcs);
            }
        }
        draft.map_err(|halt| match halt {
            Halt::Invalid(error) => *error,
            Halt::Overflow => {
                unreachable!("no caller has numbers that sum to 2^255")
            }
        })
    }

    /// A record without room for each edge that has arcs of its own.
    pub fn records<T>(
        &self,
        edges: impl Iterator<Item = (Ends, T)>,
    ) -> Result<Vec<PackedEdge>, Error> {
        let is_editable = self.frame.coverage == Coverage::Editable;
        let mut records =
            Vec::with_capacity(if is_editable { self.frame.edge_count } else { self.own.count });
        read_again(self.frame, self.fingerprint, edges, |_, place, ends| {
            if place == Place::Own {
                records.push(PackedEdge { ends, most: 0, least: 0 });
            }
        })?;
        if records.len() == self.own.count { Ok(records) } else { Err(Error::InconsistentGraph) }
    }

    /// Makes the index, in the memory of any `spent` records.
    #[inline]
    pub fn into_network<T>(
        self,
        edges: impl Iterator<Item = (Ends, T)>,
        spent: Vec<PackedEdge>,
    ) -> Result<AnyNetwork, Error> {
        let Self { mut network, frame, degrees, fingerprint, own } = self;
        with_network!(&mut network, |network| network.residuals.mark_open_arcs());
        if frame.coverage != Coverage::Kept {
            let mut filler = Filler::new(degrees, &own, spent);
            match filler.goes_by_blocks() {
                true => fill::<true, T>(&mut filler, frame, fingerprint, edges),
                false => fill::<false, T>(&mut filler, frame, fingerprint, edges),
            }?;
            *network.index_mut() = filler.into_index();
        }
        Ok(network)
    }

    #[inline(never)]
    fn read<W: Word, T, A: Number, B: Number>(
        frame: Frame<'a>,
        edges: impl Iterator<Item = (Ends, T)>,
        capacity: &mut impl FnMut(Edge, Ends, T) -> Result<A, Error>,
        terminal_arcs: impl Iterator<Item = Result<(Node, B, B), Error>>,
        wrap: impl FnOnce(Box<Network<W>>) -> AnyNetwork,
    ) -> Result<Self, Halt> {
        let mut network = Network::of_nodes(frame.roles.len());
        let mut pairs = untouched(frame.edge_count, [W::ZERO; 2], |pair| pair);
        let mut degrees = Counts::new(frame.roles.len());
        let mut placer = Placer::new(frame.roles, frame.directed);
        let (mut edge_count, mut last_capacity, mut total_inner) = (0, W::ZERO, W::ZERO);
        let mut own = Tally::default();

        for arcs in terminal_arcs {
            let (node, supply, demand) = arcs?;
            let arcs = TerminalArcs {
                supply: word(supply, &frame.stand_in)?,
                demand: word(demand, &frame.stand_in)?,
            };
            fold(&mut network, node, arcs)?;
        }
        for (ends, item) in edges {
            let capacity: W = word(capacity(Edge::new(edge_count), ends, item)?, &frame.stand_in)?;
            if frame.any_start {
                total_inner = sum(total_inner, capacity)?;
            }
            let slot = match placer.place(ends).ok_or_else(inconsistent)? {
                Place::Own => {
                    own.add(ends);
                    if frame.coverage.holds(Place::Own, ends) {
                        degrees.add_ends(ends);
                    }
                    let backward = if frame.directed { W::ZERO } else { capacity };
                    sum(capacity, backward)?;
                    Slot::Arcs([capacity, backward])
                }
                Place::Follower => {
                    sum(last_capacity, capacity)?;
                    pairs[edge_count - 1][1] = capacity;
                    Slot::Follower([last_capacity, capacity])
                }
                place => {
                    if frame.coverage.holds(place, ends) {
                        degrees.add_ends(ends);
                    }
                    if let Some((node, arcs)) = TerminalArcs::of_edge(place, capacity) {
                        fold(&mut network, node, arcs)?;
                    }
                    Slot::Folded(capacity)
                }
            };
            *pairs.get_mut(edge_count).ok_or_else(inconsistent)? = slot.encode();
            (edge_count, last_capacity) = (edge_count + 1, capacity);
        }
        if edge_count != frame.edge_count {
            return Err(inconsistent());
        }
        // The one to spare is what makes a super terminal's imbalance unlimited.
        let TerminalArcs { supply, demand } = network.total;
        let terminal =
            if frame.limited { sum(sum(supply, demand)?, W::ONE)? } else { supply.max(demand) };
        sum(sum(terminal, total_inner)?, W::ONE)?;
        network.residuals = Residuals::unmarked(pairs, frame.directed);
        let fingerprint = placer.fingerprint;
        Ok(Self { network: wrap(network), own, frame, degrees, fingerprint })
    }

    /// Few inputs need more than 64 bits. They come through `dyn`, so that every caller does not
    /// pay for compiling another copy of [`Self::read`].
    fn read_wide(
        frame: Frame<'a>,
        edges: &mut dyn Iterator<Item = (Ends, Result<Wide, Error>)>,
        terminal_arcs: &mut dyn Iterator<Item = Result<(Node, Wide, Wide), Error>>,
    ) -> Result<Self, Halt> {
        Self::read(frame, edges, &mut |_, _, capacity| capacity, terminal_arcs, AnyNetwork::Wide)
    }
}

#[inline]
fn fill<const BY_BLOCKS: bool, T>(
    filler: &mut Filler,
    frame: Frame<'_>,
    fingerprint: u64,
    edges: impl Iterator<Item = (Ends, T)>,
) -> Result<(), Error> {
    read_again(
        frame,
        fingerprint,
        edges,
        // `read_again` visits in three places, so this would otherwise be a call for each edge.
        #[inline(always)]
        |edge, place, ends| {
            if frame.coverage.holds(place, ends) {
                filler.fill::<BY_BLOCKS>(edge, ends);
            }
        },
    )
}

/// A later pass. It fails unless the edges have the `fingerprint` of the first.
///
/// An iterator that cannot bound its length, as that of `Csr`, tends to keep its state in memory, and would
/// wait at every edge for the scattered stores of the last. So its edges are visited in batches.
#[inline(never)]
fn read_again<T>(
    frame: Frame<'_>,
    fingerprint: u64,
    edges: impl Iterator<Item = (Ends, T)>,
    mut visit: impl FnMut(Edge, Place, Ends),
) -> Result<(), Error> {
    let mut placer = Placer::new(frame.roles, frame.directed);
    let (is_batched, mut batch) = (edges.size_hint().1.is_none(), Vec::new());
    for (position, (ends, _)) in edges.enumerate() {
        let Some(place) = placer.place(ends) else { return Err(Error::InconsistentGraph) };
        if !is_batched {
            visit(Edge::new(position), place, ends);
            continue;
        }
        batch.push((Edge::new(position), place, ends));
        if batch.len() == BATCH {
            batch.drain(..).for_each(|(edge, place, ends)| visit(edge, place, ends));
        }
    }
    batch.into_iter().for_each(|(edge, place, ends)| visit(edge, place, ends));
    if placer.fingerprint == fingerprint { Ok(()) } else { Err(Error::InconsistentGraph) }
}
