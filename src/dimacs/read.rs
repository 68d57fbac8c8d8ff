use std::any::type_name;
use std::io::Read;

use petgraph::graph::{DiGraph, NodeIndex};

use super::error::quote;
use super::lines::Lines;
use super::number::{self, Flaw};
use super::{Cause, Limits, ReadError};
use crate::Capacity;

/// A network with its terminals.
///
/// # Examples
///
/// ```
/// use petflow::dimacs::{self, Limits};
///
/// let problem = dimacs::read::<u8>(&b"p max 2 1\nn 2 s\nn 1 t\na 2 1 7\n"[..], Limits::new())?;
/// assert_eq!((problem.source().index(), problem.sink().index()), (1, 0));
/// assert_eq!(problem.into_graph().edge_count(), 1);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Problem<C> {
    pub(crate) graph: DiGraph<(), C>,
    pub(crate) source: NodeIndex,
    pub(crate) sink: NodeIndex,
}

impl<C> Problem<C> {
    /// The network. Each edge's weight is its capacity.
    pub fn graph(&self) -> &DiGraph<(), C> {
        &self.graph
    }

    /// The source.
    pub fn source(&self) -> NodeIndex {
        self.source
    }

    /// The sink.
    pub fn sink(&self) -> NodeIndex {
        self.sink
    }

    /// The network, to keep or to edit.
    pub fn into_graph(self) -> DiGraph<(), C> {
        self.graph
    }
}

/// Reads a problem, one line at a time. The input needs no buffering.
///
/// The [module's documentation](super) has the format.
///
/// # Errors
///
/// A [`ReadError`], with the line and the [`Cause`].
///
/// # Complexity
///
/// Linear in the length of the input, in **O(n + m)** space.
///
/// # Examples
///
/// ```
/// use petflow::dimacs::{self, Limits};
///
/// let text = "A title\r\nP MAX 2 1\r\na 1 2 1e3\r\nn 1 s\r\nn 2 t";
/// let problem = dimacs::read::<u32>(text.as_bytes(), Limits::new())?;
/// assert!(problem.graph().edge_weights().eq(&[1000]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn read<C: Capacity>(input: impl Read, limits: Limits) -> Result<Problem<C>, ReadError> {
    let mut lines = Lines::new(input, limits.line_bytes)
        .map_err(|error| ReadError { line: 1, cause: Cause::Io(error) })?;
    let mut builder = read_header(&mut lines, limits)?;
    let problem_line = lines.number;
    let mut read_records = || {
        while let Some(line) = lines.next()? {
            builder.read_record(line)?;
        }
        Ok(())
    };
    read_records().map_err(|cause| ReadError { line: lines.number, cause })?;
    builder.finish().map_err(|cause| ReadError { line: problem_line, cause })
}

/// A line's first field as a lower-case letter, and its other fields if there are exactly `N`
/// before any comment.
fn split<const N: usize>(line: &[u8]) -> (Option<u8>, Option<[&[u8]; N]>) {
    let mut fields = line.split(u8::is_ascii_whitespace).filter(|field| !field.is_empty());
    let letter = match fields.next() {
        None | Some([b'c' | b'C', ..]) => Some(b'c'),
        Some([letter]) => Some(letter.to_ascii_lowercase()),
        Some(_) => None,
    };
    let values = [(); N].map(|()| fields.next().unwrap_or_default());
    let complete = values.iter().all(|value| !value.is_empty())
        && matches!(fields.next(), None | Some(b"c" | b"C"));
    (letter, complete.then_some(values))
}

fn malformed(line: &[u8], expected: &'static str) -> Cause {
    Cause::Malformed { text: quote(line), expected }
}

/// Reads up to the problem line. Any line above it that is not a record is a title.
fn read_header<C: Capacity>(
    lines: &mut Lines<impl Read>,
    limits: Limits,
) -> Result<Builder<C>, ReadError> {
    let is_number = |field: &[u8]| number::parse(field) != Err(Flaw::NotANumber);
    // A broken problem line reads as a title, but it is the cause if no sound one follows.
    let mut suspect = None;
    let outcome = loop {
        let line = match lines.next() {
            Ok(Some(line)) => line,
            Ok(None) => break Err(Cause::MissingProblemLine),
            Err(cause) => break Err(cause),
        };
        match (split(line), split(line).1) {
            ((Some(b'p'), Some([kind, nodes, arcs])), _) if is_number(nodes) && is_number(arcs) => {
                suspect = None;
                break Builder::new(line, kind, [nodes, arcs], limits);
            }
            ((Some(b'p'), _), _) => suspect = Some((malformed(line, PROBLEM_FORM), lines.number)),
            ((Some(b'a'), Some(fields)), _) if fields.into_iter().all(is_number) => {
                break Err(Cause::MissingProblemLine);
            }
            ((Some(b'n'), _), Some([id, [_]])) if is_number(id) => {
                break Err(Cause::MissingProblemLine);
            }
            _ => {}
        }
    };
    outcome.map_err(|cause| {
        let (cause, line) = suspect
            .filter(|_| matches!(cause, Cause::MissingProblemLine))
            .unwrap_or((cause, lines.number));
        ReadError { line, cause }
    })
}

const PROBLEM_FORM: &str = "p max NODES ARCS";
const NODE_FORM: &str = "n ID s|t";
const ARC_FORM: &str = "a TAIL HEAD CAPACITY";

struct Builder<C> {
    limits: Limits,
    declared_nodes: usize,
    declared_arcs: u128,
    arc_count: usize,
    /// It gets its nodes once enough arcs have been read to justify them.
    graph: DiGraph<(), C>,
    /// The arcs until then.
    waiting: Vec<(NodeIndex, NodeIndex, C)>,
    source: Option<NodeIndex>,
    sink: Option<NodeIndex>,
}

impl<C: Capacity> Builder<C> {
    fn new(line: &[u8], kind: &[u8], counts: [&[u8]; 2], limits: Limits) -> Result<Self, Cause> {
        if !kind.eq_ignore_ascii_case(b"max") {
            return Err(Cause::OtherProblemType { text: quote(kind) });
        }
        let [nodes, arcs] = counts.map(|count| match number::parse(count) {
            Err(Flaw::TooLarge) => Ok(u128::MAX),
            parsed => parsed.map_err(|_| malformed(line, PROBLEM_FORM)),
        });
        let (nodes, declared_arcs) = (nodes?, arcs?);
        within(nodes, limits.nodes, "nodes")?;
        if !limits.any_arc_count {
            within(declared_arcs, limits.arcs, "arcs")?;
        }
        Ok(Self {
            limits,
            declared_nodes: nodes as usize,
            declared_arcs,
            arc_count: 0,
            graph: DiGraph::new(),
            waiting: Vec::new(),
            source: None,
            sink: None,
        })
    }

    fn read_record(&mut self, line: &[u8]) -> Result<(), Cause> {
        match split(line) {
            (Some(b'a'), Some(fields)) => self.read_arc(line, fields),
            (Some(b'a'), None) => Err(malformed(line, ARC_FORM)),
            (Some(b'n'), _) => self.read_terminal(line),
            (Some(b'c'), _) => Ok(()),
            (Some(b'p'), _) => Err(Cause::RepeatedProblemLine),
            _ => Err(Cause::UnknownLine { text: quote(line) }),
        }
    }

    fn node(&self, field: &[u8], line: &[u8], form: &'static str) -> Result<NodeIndex, Cause> {
        match number::parse(field) {
            Ok(id) if (1..=self.declared_nodes as u128).contains(&id) => {
                Ok(NodeIndex::new(id as usize - 1))
            }
            Err(Flaw::NotANumber | Flaw::Fractional) => Err(malformed(line, form)),
            _ => Err(Cause::NodeOutOfRange { text: quote(field), nodes: self.declared_nodes }),
        }
    }

    fn read_terminal(&mut self, line: &[u8]) -> Result<(), Cause> {
        let Some([id, role]) = split(line).1 else { return Err(malformed(line, NODE_FORM)) };
        let node = self.node(id, line, NODE_FORM)?;
        let (terminal, repeated) = match role {
            b"s" | b"S" => (&mut self.source, Cause::RepeatedSource),
            b"t" | b"T" => (&mut self.sink, Cause::RepeatedSink),
            _ => return Err(malformed(line, NODE_FORM)),
        };
        match terminal.replace(node) {
            Some(_) => Err(repeated),
            None if self.source == self.sink => Err(Cause::SourceIsSink),
            None => Ok(()),
        }
    }

    fn read_arc(&mut self, line: &[u8], [tail, head, capacity]: [&[u8]; 3]) -> Result<(), Cause> {
        let (tail, head) = (self.node(tail, line, ARC_FORM)?, self.node(head, line, ARC_FORM)?);
        let parsed = number::parse(capacity).and_then(|value| C::from(value).ok_or(Flaw::TooLarge));
        let capacity = parsed.map_err(|flaw| match flaw {
            Flaw::NotANumber => malformed(line, ARC_FORM),
            Flaw::Negative => Cause::NegativeCapacity { text: quote(capacity) },
            Flaw::Fractional => Cause::FractionalCapacity { text: quote(capacity) },
            Flaw::TooLarge => {
                Cause::CapacityTooLarge { text: quote(capacity), type_name: type_name::<C>() }
            }
        })?;
        self.arc_count += 1;
        within(self.arc_count as u128, self.limits.arcs, "arcs")?;
        // Arcs past the declared count are only counted, for the error that is now certain.
        if self.limits.any_arc_count || self.arc_count as u128 <= self.declared_arcs {
            self.waiting.push((tail, head, capacity));
            if self.unused_nodes() == 0 {
                self.flush();
            }
        }
        Ok(())
    }

    fn unused_nodes(&self) -> usize {
        self.declared_nodes.saturating_sub(2 * self.arc_count)
    }

    fn flush(&mut self) {
        for _ in self.graph.node_count()..self.declared_nodes {
            self.graph.add_node(());
        }
        for (tail, head, capacity) in self.waiting.drain(..) {
            self.graph.add_edge(tail, head, capacity);
        }
    }

    fn finish(mut self) -> Result<Problem<C>, Cause> {
        let source = self.source.ok_or(Cause::MissingSource)?;
        let sink = self.sink.ok_or(Cause::MissingSink)?;
        if !self.limits.any_arc_count && self.arc_count as u128 != self.declared_arcs {
            return Err(Cause::ArcCountMismatch {
                declared: self.declared_arcs,
                found: self.arc_count,
            });
        }
        within(self.unused_nodes() as u128, self.limits.unused_nodes, "nodes without an arc")?;
        self.flush();
        Ok(Problem { graph: self.graph, source, sink })
    }
}

fn within(count: u128, limit: usize, what: &'static str) -> Result<(), Cause> {
    if count <= limit as u128 { Ok(()) } else { Err(Cause::LimitExceeded { what, limit }) }
}
