//! The two passes over a list of edges that make a network: one for a draft, and one for its index.

use super::build::{Coverage, Frame};
use super::filler::Filler;
use super::listed::{Digest, read_again};
use super::lowered_max::lowered_max;
use super::reader::{Halt, read};
use super::records::{Deal, PackedEdge};
use super::tally::Tally;
use super::{AnyNetwork, with_network};
use crate::Error;
use crate::graph::{Counts, Edge, Ends, Node, check_size};
use crate::number::{Number, Wide};

/// What the first pass gathers.
pub(crate) struct Draft<'a> {
    /// Still without its index, and its bits for the open arcs.
    pub network: AnyNetwork,
    /// The mask of the edges that have arcs of their own, and their count and sample.
    pub(super) own: Vec<u64>,
    pub tally: Tally,
    pub frame: Frame<'a>,
    /// The edges that the index holds as well, if it is editable.
    pub(super) editable: Vec<u64>,
    pub(super) degrees: Counts,
    pub(super) digest: Digest,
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
        let mut draft = read(&frame, edges(), capacity, terminal_arcs(), AnyNetwork::I32);
        let mut narrow_frame = Some(frame);
        // There are at most two rounds, since a frame with a lowered `MAX` may lower it no further.
        while let (Err(Halt::Overflow), Some(tried)) = (&draft, narrow_frame.take()) {
            draft = read(&tried, edges(), capacity, terminal_arcs(), AnyNetwork::I64);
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
                draft = read_wide(&frame, edges, &mut arcs);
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
        let room = if is_editable { self.frame.edge_count } else { 0 };
        let mut records = PackedEdge::blanks(self.tally.count, room);
        let mut deal = Deal::among(&records);
        let record = |_, ends| records[deal.next_place()].ends = ends;
        read_again(&self.frame, self.digest, &self.own, edges, record)?;
        Ok(records)
    }

    /// Makes the index, in the memory of any `spent` records.
    #[inline]
    pub fn into_network<T>(
        self,
        edges: impl Iterator<Item = (Ends, T)>,
        spent: Vec<PackedEdge>,
    ) -> Result<AnyNetwork, Error> {
        let Self { mut network, mut own, tally, frame, editable, degrees, digest } = self;
        with_network!(&mut network, |network| network.residuals.mark_open_arcs());
        match frame.coverage {
            Coverage::Arcs => {}
            Coverage::Editable => own.iter_mut().zip(editable).for_each(|(own, more)| *own |= more),
            Coverage::Kept => return Ok(network),
        }
        let mut filler = Filler::new(degrees, &tally, spent);
        filler.fill(&frame, digest, &own, edges)?;
        *network.index_mut() = filler.into_index();
        Ok(network)
    }
}

/// Few inputs need more than 64 bits. They come through `dyn`, so that every caller does not pay for
/// compiling another copy of [`read`].
fn read_wide<'a>(
    frame: &Frame<'a>,
    edges: &mut dyn Iterator<Item = (Ends, Result<Wide, Error>)>,
    terminal_arcs: &mut dyn Iterator<Item = Result<(Node, Wide, Wide), Error>>,
) -> Result<Draft<'a>, Halt> {
    read(frame, edges, &mut |_, _, capacity| capacity, terminal_arcs, AnyNetwork::Wide)
}
