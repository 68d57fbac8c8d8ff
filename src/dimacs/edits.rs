use std::collections::HashSet;
use std::io::Read;

use petgraph::graph::NodeIndex;

use super::error::quote;
use super::lines::Lines;
use super::max_flow::read_arc;
use super::records::{Record, within};
use super::{Cause, Limits, Problem, ReadError};
use crate::Capacity;

/// One line of a script of edits. Arcs count from 0 in order of appearance, first in the problem and
/// then in the script, and a number is never used again.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Edit<C> {
    /// `u ARC CAP` sets an arc's capacity.
    Set(usize, C),
    /// `a TAIL HEAD CAP` adds an arc.
    Add(NodeIndex, NodeIndex, C),
    /// `d ARC` deletes an arc.
    Delete(usize),
    /// `s` asks for the answer.
    Solve,
}

/// Reads a script of edits to `problem`. It is this library's own addition to the format, may be saved
/// in all the same ways, and counts arcs and nodes from 1.
///
/// # Errors
///
/// A [`ReadError`], also for an arc that is not there when its line is reached.
///
/// # Examples
///
/// ```
/// use petflow::dimacs::{self, Edit, Limits};
///
/// let problem = dimacs::read::<u32>(&b"p max 2 1\nn 1 s\nn 2 t\na 1 2 7\n"[..], Limits::new())?;
/// let script = dimacs::read_edits(&b"u 1 1e3\ns\n"[..], &problem, Limits::new())?;
/// assert_eq!(script, [Edit::Set(0, 1000), Edit::Solve]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn read_edits<C: Capacity>(
    input: impl Read,
    problem: &Problem<C>,
    limits: Limits,
) -> Result<Vec<Edit<C>>, ReadError> {
    let (mut arcs, mut deleted) = (problem.graph.edge_count(), HashSet::new());
    let (mut script, mut title) = (Vec::new(), None);
    let mut lines = Lines::open(input, limits)?;
    lines.for_each(|letter, line| {
        let record = Record { line, form: "u ARC CAP`, `a TAIL HEAD CAP`, `d ARC` or `s" };
        let arc = |field| match record.node(field, arcs).map(NodeIndex::index) {
            Ok(arc) if !deleted.contains(&arc) => Ok(arc),
            Ok(_) => Err(Cause::NoSuchArc { text: quote(field), arcs: None }),
            Err(Cause::NodeOutOfRange { text, .. }) => {
                Err(Cause::NoSuchArc { text, arcs: Some(arcs) })
            }
            Err(cause) => Err(cause),
        };
        let edit = match letter {
            Some(b'u') => record.fields().and_then(|[number, capacity]| {
                Ok(Edit::Set(arc(number)?, record.capacity(capacity)?))
            })?,
            Some(b'a') => read_arc(line, problem.graph.node_count())
                .map(|(tail, head, capacity)| Edit::Add(tail, head, capacity))?,
            Some(b'd') => record.fields().and_then(|[number]| arc(number)).map(Edit::Delete)?,
            Some(b's') => record.fields::<0>().map(|_| Edit::Solve)?,
            // A line with a number could be an edit that is mistyped.
            None if script.is_empty() && !line.iter().any(u8::is_ascii_digit) => {
                return Ok(_ = title.get_or_insert(record.malformed()));
            }
            _ => return Err(record.malformed()),
        };
        match edit {
            Edit::Add(..) => arcs += 1,
            Edit::Delete(arc) => _ = deleted.insert(arc),
            Edit::Set(..) | Edit::Solve => {}
        }
        script.push(edit);
        within(arcs as u128, limits.arcs, "arcs").and(within(
            script.len() as u128,
            limits.edits,
            "edits",
        ))
    })?;
    match title.filter(|_| script.is_empty()) {
        Some(cause) => Err(ReadError { line: lines.number, cause }),
        None => Ok(script),
    }
}
