use std::collections::BTreeMap;
use std::io::Read;

use petgraph::graph::{DiGraph, NodeIndex};

use super::cost_arc::CostArc;
use super::error::quote;
use super::records::{Kind, Opened, Record};
use super::{Cause, Limits, Problem, ReadError, assignment, max_flow};
use crate::Capacity;

/// Reads a `p min` or `p asn` problem, as a graph whose node weights are the supplies. The input
/// needs no buffering.
///
/// Numbers may be negative if `T` is signed, which it must be for `p asn`. The errors and the
/// complexity are those of [`read`](super::read), and the [module's documentation](super) has the format.
///
/// # Examples
///
/// ```
/// use petflow::dimacs::{self, Limits};
/// use petflow::{Options, min_cost_flow};
///
/// let text = "p min 2 1\nn 1 4\nn 2 -4\na 1 2 0 9 5\n";
/// let graph = dimacs::read_min_cost::<i64>(text.as_bytes(), Limits::new())?;
/// let flow = min_cost_flow(&graph, |node| graph[node], |arc| arc.weight().bounds(), |arc| arc.weight().cost(), Options::new())??;
/// assert_eq!(flow.cost(), 20);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn read_min_cost<T: Capacity>(
    input: impl Read,
    limits: Limits,
) -> Result<DiGraph<T, CostArc<T>>, ReadError> {
    let opened = Opened::new(input, limits, &[Kind::Min, Kind::Assignment])?;
    if opened.kind == Kind::Min { read_rest(opened) } else { assignment::read_rest(opened) }
}

/// What [`read_any`] has read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum AnyProblem<C, T> {
    /// What [`read`](super::read) gives.
    MaxFlow(Problem<C>),
    /// What [`read_min_cost`] gives.
    MinCost(DiGraph<T, CostArc<T>>),
}

/// Reads a `p max`, `p min` or `p asn` problem, whichever the input holds.
///
/// The errors and the complexity are those of [`read`](super::read).
///
/// # Examples
///
/// ```
/// use petflow::dimacs::{self, AnyProblem, Limits};
///
/// let problem = dimacs::read_any::<u64, i64>(&b"p min 1 0\n"[..], Limits::new())?;
/// assert!(matches!(problem, AnyProblem::MinCost(_)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn read_any<C: Capacity, T: Capacity>(
    input: impl Read,
    limits: Limits,
) -> Result<AnyProblem<C, T>, ReadError> {
    let opened = Opened::new(input, limits, &[Kind::Max, Kind::Min, Kind::Assignment])?;
    match opened.kind {
        Kind::Max => max_flow::read_rest(opened).map(AnyProblem::MaxFlow),
        Kind::Min => read_rest(opened).map(AnyProblem::MinCost),
        Kind::Assignment => assignment::read_rest(opened).map(AnyProblem::MinCost),
    }
}

fn read_rest<T: Capacity>(opened: Opened<impl Read>) -> Result<DiGraph<T, CostArc<T>>, ReadError> {
    let mut supplies = BTreeMap::new();
    let mut graph = opened.read((T::zero(), &mut supplies), read_supply, read_arc, |_| Ok(()))?;
    supplies.into_iter().for_each(|(node, supply)| graph[node] = supply);
    Ok(graph)
}

fn read_supply<T: Capacity>(
    supplies: &mut BTreeMap<NodeIndex, T>,
    line: &[u8],
    nodes: usize,
) -> Result<(), Cause> {
    let record = Record { line, form: "n ID SUPPLY" };
    let [id, supply] = record.fields()?;
    let earlier = supplies.insert(record.node(id, nodes)?, record.signed(supply, "supply")?);
    earlier.map_or(Ok(()), |_| Err(Cause::RepeatedSupply { text: quote(id) }))
}

fn read_arc<T: Capacity>(
    line: &[u8],
    nodes: usize,
) -> Result<(NodeIndex, NodeIndex, CostArc<T>), Cause> {
    let record = Record { line, form: "a TAIL HEAD LOW CAPACITY COST" };
    let [tail, head, least, most, cost] = record.fields()?;
    let (tail, head) = (record.node(tail, nodes)?, record.node(head, nodes)?);
    let least: T = record.signed(least, "lower bound")?;
    // The mark for unlimited need not fit in `T`, which may be unsigned.
    let is_unlimited = most.starts_with(b"-")
        && record
            .signed::<i128>(most, "capacity")
            .is_ok_and(|most| most < least.to_i128().map_or(0, |least| least.min(0)));
    let most = if is_unlimited { T::max_value() } else { record.signed(most, "capacity")? };
    let arc = CostArc { least, most, cost: record.signed(cost, "cost")? };
    if arc.least <= arc.most {
        Ok((tail, head, arc))
    } else {
        Err(Cause::CrossedBounds { text: quote(line) })
    }
}
