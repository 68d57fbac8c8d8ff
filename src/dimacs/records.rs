//! What all kinds of file share: fields, the problem line, node ids, and a graph within the limits.

use std::any::type_name;
use std::io::Read;

use petgraph::graph::{DiGraph, NodeIndex};

use super::error::quote;
use super::fields::split;
use super::lines::Lines;
use super::number::{self, Flaw};
use super::{Cause, Limits, ReadError};
use crate::Capacity;

pub(super) fn malformed(line: &[u8], expected: &'static str) -> Cause {
    Cause::Malformed { text: quote(line), expected }
}

pub(super) fn within(count: u128, limit: usize, what: &'static str) -> Result<(), Cause> {
    if count <= limit as u128 { Ok(()) } else { Err(Cause::LimitExceeded { what, limit }) }
}

/// A record, with the form that it should have.
#[derive(Clone, Copy)]
pub(super) struct Record<'a> {
    pub line: &'a [u8],
    pub form: &'static str,
}

impl<'a> Record<'a> {
    #[inline]
    pub fn fields<const N: usize>(self) -> Result<[&'a [u8]; N], Cause> {
        split(self.line).1.ok_or_else(|| self.malformed())
    }

    pub fn malformed(self) -> Cause {
        malformed(self.line, self.form)
    }

    #[inline]
    pub fn node(self, field: &[u8], nodes: usize) -> Result<NodeIndex, Cause> {
        match number::parse(field) {
            Ok(id) if (1..=nodes as u128).contains(&id) => Ok(NodeIndex::new(id as usize - 1)),
            Err(Flaw::NotANumber | Flaw::Fractional) => Err(self.malformed()),
            _ => Err(Cause::NodeOutOfRange { text: quote(field), nodes }),
        }
    }

    #[inline]
    pub fn capacity<C: Capacity>(self, field: &[u8]) -> Result<C, Cause> {
        let parsed = number::parse(field).and_then(|value| C::from(value).ok_or(Flaw::TooLarge));
        parsed.map_err(|flaw| match flaw {
            Flaw::NotANumber => self.malformed(),
            Flaw::Negative => Cause::NegativeCapacity { text: quote(field) },
            Flaw::Fractional => Cause::FractionalCapacity { text: quote(field) },
            Flaw::TooLarge => {
                Cause::CapacityTooLarge { text: quote(field), type_name: type_name::<C>() }
            }
        })
    }

    /// A number of either sign.
    #[inline]
    pub fn signed<T: Capacity>(self, field: &[u8], what: &'static str) -> Result<T, Cause> {
        let parsed = match field {
            [b'-', size @ ..] if size.first() != Some(&b'+') => {
                number::parse(size).map(|size| 0_i128.checked_sub_unsigned(size).and_then(T::from))
            }
            _ => number::parse(field).map(T::from),
        };
        match parsed {
            Ok(Some(value)) => Ok(value),
            Err(Flaw::NotANumber | Flaw::Negative) => Err(self.malformed()),
            Err(Flaw::Fractional) => Err(Cause::FractionalNumber { what, text: quote(field) }),
            _ => Err(Cause::NumberOutOfRange {
                what,
                text: quote(field),
                type_name: type_name::<T>(),
            }),
        }
    }
}

/// The kinds of problem.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Max,
    Min,
    Assignment,
}

impl Kind {
    /// The word on the problem line.
    fn word(self) -> &'static [u8] {
        match self {
            Self::Max => b"max",
            Self::Min => b"min",
            Self::Assignment => b"asn",
        }
    }
}

/// A file that has been read up to its problem line.
pub(super) struct Opened<R> {
    lines: Lines<R>,
    limits: Limits,
    pub kind: Kind,
    nodes: usize,
    arcs: u128,
}

impl<R: Read> Opened<R> {
    /// Any line above the problem line that is not a record is a title.
    pub fn new(input: R, limits: Limits, kinds: &[Kind]) -> Result<Self, ReadError> {
        let mut lines = Lines::open(input, limits)?;
        let is_number = |field: &[u8]| number::parse(field) != Err(Flaw::NotANumber);
        let form = if kinds[0] == Kind::Max { "p max NODES ARCS" } else { "p min NODES ARCS" };
        // A broken problem line reads as a title, but it is the cause if no sound one follows.
        let mut suspect = None;
        let outcome = loop {
            let line = match lines.next() {
                Ok(Some(line)) => line,
                Ok(None) => break Err(Cause::MissingProblemLine),
                Err(cause) => break Err(cause),
            };
            let is_costed_arc = || {
                kinds.contains(&Kind::Min)
                    && split::<5>(line).1.is_some_and(|fields| fields.into_iter().all(is_number))
            };
            match (split(line), split(line).1) {
                ((Some(b'p'), Some([kind, nodes, arcs])), _)
                    if is_number(nodes) && is_number(arcs) =>
                {
                    suspect = None;
                    break declared(Record { line, form }, kind, [nodes, arcs], limits, kinds);
                }
                ((Some(b'p'), _), _) => suspect = Some((malformed(line, form), lines.number)),
                ((Some(b'a'), fields), _)
                    if fields.is_some_and(|fields| fields.into_iter().all(is_number))
                        || is_costed_arc() =>
                {
                    break Err(Cause::MissingProblemLine);
                }
                ((Some(b'n'), _), Some([id, second]))
                    if is_number(id)
                        && (second.len() == 1
                            || (kinds.contains(&Kind::Min) && is_number(second))) =>
                {
                    break Err(Cause::MissingProblemLine);
                }
                _ => {}
            }
        };
        match outcome {
            Ok((kind, nodes, arcs)) => Ok(Self { lines, limits, kind, nodes, arcs }),
            Err(cause) => {
                let (cause, line) = suspect
                    .filter(|_| matches!(cause, Cause::MissingProblemLine))
                    .unwrap_or((cause, lines.number));
                Err(ReadError { line, cause })
            }
        }
    }

    pub fn problem_line(&self) -> u64 {
        self.lines.number
    }

    /// Reads the rest. Each function takes a line and the node count. A fault that `finish` finds is
    /// laid at the problem line.
    pub fn read<N: Clone, E, S>(
        mut self,
        (blank, state): (N, &mut S),
        mut read_node: impl FnMut(&mut S, &[u8], usize) -> Result<(), Cause>,
        read_arc: impl Fn(&[u8], usize) -> Result<(NodeIndex, NodeIndex, E), Cause>,
        finish: impl FnOnce(&S) -> Result<(), Cause>,
    ) -> Result<DiGraph<N, E>, ReadError> {
        let Self { limits, nodes, arcs, .. } = self;
        let (problem_line, mut count) = (self.problem_line(), 0_usize);
        // The graph gets its nodes once enough arcs have been read to justify them.
        let (mut graph, mut waiting) = (DiGraph::new(), Vec::new());
        let unused = |count: usize| nodes.saturating_sub(2 * count);
        let mut flush = |waiting: &mut Vec<_>| {
            (graph.node_count()..nodes).for_each(|_| _ = graph.add_node(blank.clone()));
            waiting
                .drain(..)
                .for_each(|(tail, head, weight)| _ = graph.add_edge(tail, head, weight));
        };
        self.lines.for_each(|letter, line| match letter {
            Some(b'a') => {
                let arc = read_arc(line, nodes)?;
                count += 1;
                within(count as u128, limits.arcs, "arcs")?;
                // Arcs past the declared count are only counted, for the error that is now certain.
                if limits.any_arc_count || count as u128 <= arcs {
                    waiting.push(arc);
                    if unused(count) == 0 {
                        flush(&mut waiting);
                    }
                }
                Ok(())
            }
            Some(b'n') => read_node(state, line, nodes),
            Some(b'p') => Err(Cause::RepeatedProblemLine),
            _ => Err(Cause::UnknownLine { text: quote(line) }),
        })?;
        let counted = match limits.any_arc_count || count as u128 == arcs {
            true => within(unused(count) as u128, limits.unused_nodes, "nodes without an arc"),
            false => Err(Cause::ArcCountMismatch { declared: arcs, found: count }),
        };
        finish(state).and(counted).map_err(|cause| ReadError { line: problem_line, cause })?;
        flush(&mut waiting);
        Ok(graph)
    }
}

/// The kind and the counts on a problem line.
fn declared(
    record: Record<'_>,
    kind: &[u8],
    counts: [&[u8]; 2],
    limits: Limits,
    kinds: &[Kind],
) -> Result<(Kind, usize, u128), Cause> {
    let is_named = |wanted: &&Kind| kind.eq_ignore_ascii_case(wanted.word());
    let expected = match kinds {
        [Kind::Max] => "`max`",
        [Kind::Min, ..] => "`min` or `asn`",
        _ => "`max`, `min` or `asn`",
    };
    let &kind = kinds
        .iter()
        .find(is_named)
        .ok_or_else(|| Cause::OtherProblemType { text: quote(kind), expected })?;
    let [nodes, arcs] = counts.map(|count| match number::parse(count) {
        Err(Flaw::TooLarge) => Ok(u128::MAX),
        parsed => parsed.map_err(|_| record.malformed()),
    });
    let (nodes, arcs) = (nodes?, arcs?);
    within(nodes, limits.nodes, "nodes")?;
    if !limits.any_arc_count {
        within(arcs, limits.arcs, "arcs")?;
    }
    Ok((kind, nodes as usize, arcs))
}
