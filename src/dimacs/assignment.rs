//! Reads the records of a `p asn` problem, and balances its two sides.

use std::any::type_name;
use std::collections::BTreeSet;
use std::io::Read;

use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::EdgeRef;

use super::cost_arc::CostArc;
use super::error::quote;
use super::records::{Opened, Record};
use super::{Cause, ReadError};
use crate::Capacity;

pub(super) fn read_rest<T: Capacity>(
    opened: Opened<impl Read>,
) -> Result<DiGraph<T, CostArc<T>>, ReadError> {
    let line = opened.problem_line();
    let refuse = |cause| ReadError { line, cause };
    let mut listed = BTreeSet::new();
    let demand = supply(-1).map_err(refuse)?;
    let mut graph = opened.read((demand, &mut listed), read_node, read_arc, |_| Ok(()))?;
    listed.iter().for_each(|&node| graph[node] = T::one());

    // An `n` line may follow the arcs, so the sides are known only now.
    let stray = graph.edge_references().find(|arc| graph[arc.source()] <= graph[arc.target()]);
    if let Some(arc) = stray {
        let [tail, head] = [arc.source(), arc.target()].map(|node| node.index() + 1);
        let text = format!("a {tail} {head} {}", arc.weight().cost);
        return Err(refuse(Cause::ArcNotAcross { text }));
    }
    let surplus = 2 * listed.len() as i64 - graph.node_count() as i64;
    if surplus != 0 {
        add_spare_partner(&mut graph, supply(-surplus).map_err(refuse)?);
    }
    Ok(graph)
}

/// Adds a node that is a free partner for as many of the larger side as must be left out.
fn add_spare_partner<T: Capacity>(graph: &mut DiGraph<T, CostArc<T>>, supply: T) {
    let (nodes, spare) = (graph.node_indices(), graph.add_node(supply));
    for node in nodes {
        match (graph[node] > T::zero(), supply > T::zero()) {
            (true, false) => _ = graph.add_edge(node, spare, pairing(T::zero())),
            (false, true) => _ = graph.add_edge(spare, node, pairing(T::zero())),
            _ => {}
        }
    }
}

fn supply<T: Capacity>(amount: i64) -> Result<T, Cause> {
    T::from(amount).ok_or_else(|| Cause::NumberOutOfRange {
        what: "supply",
        text: amount.to_string(),
        type_name: type_name::<T>(),
    })
}

fn pairing<T: Capacity>(cost: T) -> CostArc<T> {
    CostArc { least: T::zero(), most: T::one(), cost }
}

fn read_node(listed: &mut BTreeSet<NodeIndex>, line: &[u8], nodes: usize) -> Result<(), Cause> {
    let record = Record { line, form: "n ID" };
    let [id] = record.fields()?;
    let is_new = listed.insert(record.node(id, nodes)?);
    if is_new { Ok(()) } else { Err(Cause::RepeatedSupply { text: quote(id) }) }
}

fn read_arc<T: Capacity>(
    line: &[u8],
    nodes: usize,
) -> Result<(NodeIndex, NodeIndex, CostArc<T>), Cause> {
    let record = Record { line, form: "a TAIL HEAD COST" };
    let [tail, head, cost] = record.fields()?;
    let (tail, head) = (record.node(tail, nodes)?, record.node(head, nodes)?);
    Ok((tail, head, pairing(record.signed(cost, "cost")?)))
}
