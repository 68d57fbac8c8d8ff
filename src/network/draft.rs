//! The two passes over a list of edges that make a network: one for a draft, and one for its index.

use super::batch::{BATCH, Batch, EdgeSet, ones, read_in_batches};
use super::build::{Coverage, Frame};
use super::filler::Filler;
use super::lowered_max::lowered_max;
use super::packed_edge::PackedEdge;
use super::reader::{Halt, read};
use super::tally::Tally;
use super::{AnyNetwork, with_network};
use crate::Error;
use crate::graph::{Counts, Edge, Ends, Node, check_size};
use crate::number::{Number, Wide};

/// What the first pass gathers.
pub(crate) struct Draft<'a> {
    /// Still without its index, and its bits for the open arcs.
    pub network: AnyNetwork,
    /// The edges that have arcs of their own, and their count and sample.
    pub(super) own: EdgeSet,
    pub tally: Tally,
    pub frame: Frame<'a>,
    /// The edges that the index holds instead, if it is editable.
    pub(super) editable: EdgeSet,
    pub(super) degrees: Counts,
    pub(super) digest: u64,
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
        let mut records =
            Vec::with_capacity(if is_editable { self.frame.edge_count } else { self.tally.count });
        read_again(&self.frame, self.digest, &self.own, edges, &mut |batch, mask| {
            records.extend(ones(mask).map(|at| PackedEdge::without_room(batch.ends[at])));
        })?;
        Ok(records)
    }

    /// Makes the index, in the memory of any `spent` records.
    #[inline]
    pub fn into_network<T>(
        self,
        edges: impl Iterator<Item = (Ends, T)>,
        spent: Vec<PackedEdge>,
    ) -> Result<AnyNetwork, Error> {
        let Self { mut network, own, tally, frame, editable, degrees, digest } = self;
        with_network!(&mut network, |network| network.residuals.mark_open_arcs());
        let held = match frame.coverage {
            Coverage::Arcs => own,
            Coverage::Editable => editable,
            Coverage::Kept => return Ok(network),
        };
        let mut filler = Filler::new(degrees, &tally, spent);
        let mut stored = 0;
        read_again(&frame, digest, &held, edges, &mut |batch, mask| {
            filler.fill_batch(batch, mask, frame.only_cuts.then_some(stored));
            stored += mask.count_ones() as usize;
        })?;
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

/// A later pass, which shows `visit` each batch with its mask of the `wanted` edges. Their ends are within
/// the bound. It fails unless the edges have the `digest` of the first pass.
#[inline(never)]
fn read_again<T>(
    frame: &Frame<'_>,
    digest: u64,
    wanted: &EdgeSet,
    edges: impl Iterator<Item = (Ends, T)>,
    visit: &mut dyn FnMut(&Batch<()>, u64),
) -> Result<(), Error> {
    let mut count = 0;
    let take = |batch: &Batch<()>| {
        count = batch.start + batch.len;
        let mask = *wanted.0.get(batch.start / BATCH).ok_or(())?;
        batch.has_within(mask, frame.roles.len()).then(|| visit(batch, mask)).ok_or(())
    };
    let is_same = read_in_batches(edges, (), |_, _, _| Ok(()), take) == Ok(digest);
    if is_same && count == frame.edge_count { Ok(()) } else { Err(Error::InconsistentGraph) }
}
