//! The first pass over a list of edges, in one word: their residuals, the imbalances and the degrees.

use std::num::NonZeroU64;

use super::build::{Coverage, Frame};
use super::draft::Draft;
use super::listed::{Digest, ROW};
use super::placement::{Place, Role};
use super::residuals::{Residuals, Slot};
use super::tally::Tally;
use super::{AnyNetwork, Network, TerminalArcs};
use crate::Error;
use crate::graph::{Counts, Edge, Ends, Node, untouched};
use crate::number::{Number, Wide, Word};

/// Why one attempt at reading ended.
pub(super) enum Halt {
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

#[cold]
fn inconsistent() -> Halt {
    Error::InconsistentGraph.into()
}

#[inline]
fn sum<W: Word>(a: W, b: W) -> Result<W, Halt> {
    a.checked_add(b).ok_or(Halt::Overflow)
}

#[inline]
fn word<W: Word>(number: impl Number, stand_in: &Option<Wide>) -> Result<W, Halt> {
    match number.to_word() {
        Some(word) if !number.is_max() => Ok(word),
        _ => large_word(number, stand_in).ok_or(Halt::Overflow),
    }
}

#[cold]
fn large_word<W: Word>(number: impl Number, stand_in: &Option<Wide>) -> Option<W> {
    W::from_wide(number.widened(*stand_in))
}

/// The arguments are those of [`build`](super::build()).
#[inline(never)]
pub(super) fn read<'a, W: Word, T, A: Number, B: Number>(
    frame: &Frame<'a>,
    edges: impl Iterator<Item = (Ends, T)>,
    capacity: &mut impl FnMut(Edge, Ends, T) -> Result<A, Error>,
    terminal_arcs: impl Iterator<Item = Result<(Node, B, B), Error>>,
    wrap: fn(Box<Network<W>>) -> AnyNetwork,
) -> Result<Draft<'a>, Halt> {
    let mut reader = Reader::new(frame);
    for arcs in terminal_arcs {
        let (node, supply, demand) = arcs?;
        let (supply, demand) = (word(supply, &frame.stand_in)?, word(demand, &frame.stand_in)?);
        fold(&mut reader.network, node, TerminalArcs { supply, demand })?;
    }
    let capacity = |edge, ends, item| word(capacity(edge, ends, item)?, &frame.stand_in);
    let digest = reader.take(edges, capacity)?;
    reader.finish(digest, wrap)
}

/// No node's share can overflow, because the totals are checked first.
#[inline]
fn fold<W: Word>(network: &mut Network<W>, node: Node, arcs: TerminalArcs<W>) -> Result<(), Halt> {
    sum(network.total.supply, arcs.supply)?;
    sum(network.total.demand, arcs.demand)?;
    network.add_terminal_arcs(node, arcs);
    Ok(())
}

struct Reader<'f, 'a, W> {
    frame: &'f Frame<'a>,
    network: Box<Network<W>>,
    pairs: Vec<[W; 2]>,
    degrees: Counts,
    tally: Tally,
    /// These two are the draft's masks.
    own: Vec<u64>,
    editable: Vec<u64>,
}

impl<'f, 'a, W: Word> Reader<'f, 'a, W> {
    #[inline(never)]
    fn new(frame: &'f Frame<'a>) -> Self {
        let (rows, is_editable) =
            (frame.edge_count.div_ceil(ROW), frame.coverage == Coverage::Editable);
        Self {
            frame,
            network: Network::of_nodes(frame.roles.len(), frame.only_cuts),
            pairs: untouched(frame.edge_count, [W::ZERO; 2], |pair| pair),
            degrees: Counts::new(frame.roles.len()),
            tally: Tally::default(),
            own: vec![0; rows],
            editable: vec![0; if is_editable { rows } else { 0 }],
        }
    }

    /// The work is in the loop that reads the graph, so that it hides the wait for memory.
    #[inline(always)]
    fn take<T>(
        &mut self,
        mut edges: impl Iterator<Item = (Ends, T)>,
        mut capacity: impl FnMut(Edge, Ends, T) -> Result<W, Halt>,
    ) -> Result<Digest, Halt> {
        let Self { frame, network, pairs, degrees, tally, own, editable } = self;
        let Frame { roles, directed, only_cuts, .. } = **frame;
        let degrees = &mut degrees.as_mut_slice()[..roles.len()];
        let (mut slots, mut last) = (pairs.iter_mut(), &mut [W::ZERO; 2]);
        let mut next_slot = || slots.next().ok_or_else(inconsistent);
        // The ends that the next edge must have to follow the last, and so share its arcs.
        let (mut follower, mut digest, mut position) = (None::<NonZeroU64>, Digest::default(), 0);
        for row in own {
            let (end, mut mask) = (frame.edge_count.min(position + ROW), 0_u64);
            while position < end {
                let (ends, item) = edges.next().ok_or_else(inconsistent)?;
                let capacity = capacity(Edge::new(position), ends, item)?;
                let (tail, head) = (ends.tail.index(), ends.head.index());
                digest.add(ends);
                let is_inner = |node| roles.get(node) == Some(&Role::Inner);
                if follower.take().is_some_and(|bits| bits.get() == ends.to_bits()) {
                    sum(last[0], capacity)?;
                    last[1] = capacity;
                    if !only_cuts {
                        *next_slot()? = Slot::Follower(*last).encode();
                    }
                } else if is_inner(tail) && is_inner(head) && tail != head {
                    last = next_slot()?;
                    if directed {
                        *last = [capacity, W::ZERO];
                        follower = NonZeroU64::new(ends.to_bits().rotate_left(32));
                    } else {
                        sum(capacity, capacity)?;
                        *last = [capacity; 2];
                    }
                    degrees[tail] += 1;
                    degrees[head] += 1;
                    tally.offer(ends);
                    mask |= 1 << (position % ROW);
                } else {
                    fold_edge(frame, network, ends, capacity)?;
                    if !only_cuts {
                        *next_slot()? = Slot::Folded(capacity).encode();
                    }
                    if let Some(held) =
                        editable.get_mut(position / ROW).filter(|_| ends != Ends::NONE)
                    {
                        degrees[tail] += 1;
                        degrees[head] += 1;
                        *held |= 1 << (position % ROW);
                    }
                }
                position += 1;
            }
            (*row, tally.count) = (mask, tally.count + mask.count_ones() as usize);
        }
        edges.next().map_or(Ok(digest), |_| Err(inconsistent()))
    }

    #[inline(never)]
    fn finish(
        self,
        digest: Digest,
        wrap: fn(Box<Network<W>>) -> AnyNetwork,
    ) -> Result<Draft<'a>, Halt> {
        let Self { frame, mut network, mut pairs, mut degrees, tally, own, editable } = self;
        if frame.only_cuts {
            pairs.truncate(tally.count);
        }
        network.residuals = Residuals::unmarked(pairs, frame.directed);
        let nodes = degrees.as_mut_slice().iter().zip(network.imbalance.iter());
        network.idle_nodes = nodes.filter(|&(&arcs, &own)| (arcs == 0) & (own == W::ZERO)).count();
        // The one to spare is what makes a super terminal's imbalance unlimited.
        let TerminalArcs { supply, demand } = network.total;
        let mut most =
            if frame.limited { sum(sum(supply, demand)?, W::ONE)? } else { supply.max(demand) };
        if frame.any_start {
            let capacity = |edge| network.residuals.capacity_and_flow(Edge::new(edge)).0;
            most = (0..network.residuals.edge_count()).map(capacity).try_fold(most, sum)?;
        }
        sum(most, W::ONE)?;
        Ok(Draft { network: wrap(network), own, tally, frame: *frame, editable, degrees, digest })
    }
}

/// Takes an edge that has no arcs. Its ends are then known to be within the bound, unless it is a hole.
#[inline]
fn fold_edge<W: Word>(
    frame: &Frame<'_>,
    network: &mut Network<W>,
    ends: Ends,
    capacity: W,
) -> Result<(), Halt> {
    let place = match [ends.tail, ends.head].map(|node| frame.roles.get(node.index())) {
        [Some(&tail), Some(&head)] => Place::of(ends, tail, head, frame.directed),
        _ if ends == Ends::NONE => Place::Idle,
        _ => return Err(inconsistent()),
    };
    TerminalArcs::of_edge(place, capacity).map_or(Ok(()), |(node, arcs)| fold(network, node, arcs))
}
