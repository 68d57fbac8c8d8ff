//! The first pass over a list of edges, in one word: their residuals, the imbalances and the degrees.

use std::num::NonZeroU64;

use super::batch::{BATCH, Batch, EdgeSet, ones, read_in_batches};
use super::build::{Coverage, Frame};
use super::draft::Draft;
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
    let digest = read_in_batches(edges, W::ZERO, capacity, |batch| reader.take(batch))?;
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
    /// The ends that the next edge must have to follow the last, and so share its arcs.
    follower: Option<NonZeroU64>,
    degrees: Counts,
    tally: Tally,
    own: EdgeSet,
    editable: EdgeSet,
    edge_count: usize,
    /// The sum of all capacities, if a start may fill them.
    total: W,
}

impl<'f, 'a, W: Word> Reader<'f, 'a, W> {
    #[inline(never)]
    fn new(frame: &'f Frame<'a>) -> Self {
        Self {
            frame,
            network: Network::of_nodes(frame.roles.len(), frame.only_cuts),
            pairs: untouched(frame.edge_count, [W::ZERO; 2], |pair| pair),
            follower: None,
            degrees: Counts::new(frame.roles.len()),
            tally: Tally::default(),
            own: EdgeSet(Vec::with_capacity(frame.edge_count.div_ceil(BATCH))),
            editable: EdgeSet::default(),
            edge_count: 0,
            total: W::ZERO,
        }
    }

    #[inline(never)]
    fn take(&mut self, batch: &Batch<W>) -> Result<(), Halt> {
        self.edge_count = batch.start + batch.len;
        if self.edge_count > self.pairs.len() {
            return Err(inconsistent());
        }
        if self.frame.any_start {
            let mut values = batch.values.iter().take(batch.len);
            self.total = values.try_fold(self.total, |total, &value| sum(total, value))?;
        }
        let [own, others] = self.give_arcs(batch).ok_or(Halt::Overflow)?;
        self.own.0.push(own);
        self.tally.count += own.count_ones() as usize;
        self.fold_edges(batch, others)?;
        if self.frame.coverage == Coverage::Editable {
            let mut held = own;
            for at in ones(others).filter(|&at| batch.ends[at] != Ends::NONE) {
                self.degrees.add_ends(batch.ends[at]);
                held |= 1 << at;
            }
            self.editable.0.push(held);
        }
        Ok(())
    }

    /// Stores the edges between inner nodes. Returns the masks of those with arcs of their own, and of the
    /// edges that it left, or `None` if the word is too narrow.
    #[inline(never)]
    fn give_arcs(&mut self, batch: &Batch<W>) -> Option<[u64; 2]> {
        let Frame { roles, directed, only_cuts, .. } = *self.frame;
        let degrees = &mut self.degrees.as_mut_slice()[..roles.len()];
        let stored = if only_cuts { self.tally.count } else { batch.start };
        let (before, slots) = self.pairs.split_at_mut(stored);
        let (mut nothing, mut slots) = ([W::ZERO; 2], slots.iter_mut());
        let mut last = before.last_mut().unwrap_or(&mut nothing);
        let (mut follower, mut own, mut others, mut bit) = (self.follower, 0, 0, 1_u64);
        for (&ends, &capacity) in batch.ends.iter().zip(&batch.values).take(batch.len) {
            let (tail, head) = (ends.tail.index(), ends.head.index());
            let is_inner = |node| roles.get(node) == Some(&Role::Inner);
            if follower.take().is_some_and(|bits| bits.get() == ends.to_bits()) {
                last[0].checked_add(capacity)?;
                last[1] = capacity;
                if !only_cuts {
                    *slots.next()? = Slot::Follower(*last).encode();
                }
            } else if is_inner(tail) && is_inner(head) && tail != head {
                last = slots.next()?;
                if directed {
                    *last = [capacity, W::ZERO];
                    follower = NonZeroU64::new(ends.to_bits().rotate_left(32));
                } else {
                    capacity.checked_add(capacity)?;
                    *last = [capacity; 2];
                }
                degrees[tail] += 1;
                degrees[head] += 1;
                self.tally.offer(ends);
                own |= bit;
            } else {
                if !only_cuts {
                    slots.next();
                }
                others |= bit;
            }
            bit <<= 1;
        }
        self.follower = follower;
        Some([own, others])
    }

    #[inline]
    fn fold_edges(&mut self, batch: &Batch<W>, mask: u64) -> Result<(), Halt> {
        let Frame { roles, directed, only_cuts, .. } = *self.frame;
        for at in ones(mask) {
            let (ends, capacity) = (batch.ends[at], batch.values[at]);
            let place = match [ends.tail, ends.head].map(|node| roles.get(node.index())) {
                [Some(&tail), Some(&head)] => Place::of(ends, tail, head, directed),
                _ if ends == Ends::NONE => Place::Idle,
                _ => return Err(inconsistent()),
            };
            if let Some((node, arcs)) = TerminalArcs::of_edge(place, capacity) {
                fold(&mut self.network, node, arcs)?;
            }
            if !only_cuts {
                self.pairs[batch.start + at] = Slot::Folded(capacity).encode();
            }
        }
        Ok(())
    }

    #[inline(never)]
    fn finish(
        self,
        digest: u64,
        wrap: fn(Box<Network<W>>) -> AnyNetwork,
    ) -> Result<Draft<'a>, Halt> {
        let Self { frame, mut network, mut pairs, degrees, tally, own, editable, .. } = self;
        if self.edge_count != frame.edge_count {
            return Err(inconsistent());
        }
        // The one to spare is what makes a super terminal's imbalance unlimited.
        let TerminalArcs { supply, demand } = network.total;
        let terminal =
            if frame.limited { sum(sum(supply, demand)?, W::ONE)? } else { supply.max(demand) };
        sum(sum(terminal, self.total)?, W::ONE)?;
        if frame.only_cuts {
            pairs.truncate(tally.count);
        }
        network.residuals = Residuals::unmarked(pairs, frame.directed);
        Ok(Draft { network: wrap(network), own, tally, frame: *frame, editable, degrees, digest })
    }
}
