use std::io::Read;

use petgraph::graph::{DiGraph, NodeIndex};

use super::records::{Kind, Opened, Record};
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

/// Reads a `p max` problem, one line at a time. The input needs no buffering.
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
    read_rest(Opened::new(input, limits, &[Kind::Max])?)
}

pub(super) fn read_rest<C: Capacity>(opened: Opened<impl Read>) -> Result<Problem<C>, ReadError> {
    let mut terminals = [None; 2];
    let has_both = |[source, sink]: &[Option<NodeIndex>; 2]| {
        source.ok_or(Cause::MissingSource).and(sink.ok_or(Cause::MissingSink)).map(drop)
    };
    let graph = opened.read(((), &mut terminals), read_terminal, read_arc, has_both)?;
    let [source, sink] = terminals.map(Option::unwrap_or_default);
    Ok(Problem { graph, source, sink })
}

fn read_terminal(
    terminals: &mut [Option<NodeIndex>; 2],
    line: &[u8],
    nodes: usize,
) -> Result<(), Cause> {
    let record = Record { line, form: "n ID s|t" };
    let [id, role] = record.fields()?;
    let node = record.node(id, nodes)?;
    let (which, repeated) = match role {
        b"s" | b"S" => (0, Cause::RepeatedSource),
        b"t" | b"T" => (1, Cause::RepeatedSink),
        _ => return Err(record.malformed()),
    };
    match terminals[which].replace(node) {
        Some(_) => Err(repeated),
        None if terminals[0] == terminals[1] => Err(Cause::SourceIsSink),
        None => Ok(()),
    }
}

pub(super) fn read_arc<C: Capacity>(
    line: &[u8],
    nodes: usize,
) -> Result<(NodeIndex, NodeIndex, C), Cause> {
    let record = Record { line, form: "a TAIL HEAD CAPACITY" };
    let [tail, head, capacity] = record.fields()?;
    Ok((record.node(tail, nodes)?, record.node(head, nodes)?, record.capacity(capacity)?))
}
