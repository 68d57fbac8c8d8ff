use std::borrow::Borrow;
use std::fmt::Display;
use std::io::{self, BufWriter, Write};
use std::ops::RangeInclusive;

use petgraph::visit::{GraphProp, IntoEdges, IntoNodeIdentifiers, NodeIndexable};

use crate::graph::{Edge, Ends, View};
use crate::{Capacity, Error, Flow, MaxFlow, MinCost, Terminals};

/// Writes a problem. The output needs no buffering.
///
/// A node's id is its index plus 1, and an undirected edge becomes two opposite arcs.
///
/// # Errors
///
/// Those of `output`. A problem that [`max_flow`](crate::max_flow) would refuse for its terminals or
/// capacities gives [`io::ErrorKind::InvalidInput`] around that [`Error`], and nothing is written.
///
/// # Complexity
///
/// **O(n + m)** time and **O(n)** space.
///
/// # Examples
///
/// ```
/// let graph = petgraph::graph::UnGraph::<(), u32>::from_edges([(0, 1, 7)]);
/// let mut text = Vec::new();
/// petflow::dimacs::write_problem(&graph, 0.into(), 1.into(), |edge| *edge.weight(), &mut text)?;
/// assert_eq!(text, b"p max 2 2\nn 1 s\nn 2 t\na 1 2 7\na 2 1 7\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn write_problem<G, C>(
    graph: G,
    source: G::NodeId,
    sink: G::NodeId,
    mut capacity: impl FnMut(G::EdgeRef) -> C,
    output: impl Write,
) -> io::Result<()>
where
    G: IntoEdges + NodeIndexable + IntoNodeIdentifiers + GraphProp,
    C: Capacity,
{
    let checked = View::new(graph).and_then(|view| {
        Terminals::<_, C>::pair(source, sink).roles(view)?;
        for (position, (ends, edge)) in view.edges().enumerate() {
            ends.checked(Edge::new(position), capacity(edge))?;
        }
        Ok(view)
    });
    let view = checked.map_err(invalid)?;

    let mut output = BufWriter::new(output);
    let arcs_per_edge = if view.is_directed() { 1 } else { 2 };
    writeln!(output, "p max {} {}", view.node_bound, arcs_per_edge * view.edge_count)?;
    writeln!(output, "n {} s\nn {} t", view.node(source).index() + 1, view.node(sink).index() + 1)?;
    for (ends, edge) in view.edges() {
        let capacity = capacity(edge);
        for &ends in &[ends, ends.reversed()][..arcs_per_edge] {
            write_arc(&mut output, 'a', ends, capacity)?;
        }
    }
    output.flush()
}

/// Writes a solution: `s VALUE`, then `f TAIL HEAD FLOW` for every edge in order. The output needs
/// no buffering.
///
/// An undirected edge is written once, in the direction of its flow.
///
/// # Errors
///
/// Those of `output`.
///
/// # Complexity
///
/// **O(m)** time and **O(1)** space.
///
/// # Examples
///
/// ```
/// let graph = petgraph::graph::UnGraph::<(), u32>::from_edges([(0, 1, 7)]);
/// let flow = petflow::max_flow(&graph, 1.into(), 0.into(), |edge| *edge.weight())?;
/// let mut text = Vec::new();
/// petflow::dimacs::write_solution(&flow, &mut text)?;
/// assert_eq!(text, b"s 7\nf 2 1 7\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn write_solution<N: Copy, E: Copy, C: Capacity>(
    flow: &MaxFlow<N, E, C>,
    output: impl Write,
) -> io::Result<()> {
    write_flow(flow.value(), flow, output)
}

/// Writes a `p min` problem, given as for [`min_cost_flow`](crate::min_cost_flow).
///
/// Ids, undirected edges, errors and the complexity are as for [`write_problem`].
///
/// # Examples
///
/// ```
/// let graph = petgraph::Graph::<(), i32>::from_edges([(0, 1, -7)]);
/// let mut text = Vec::new();
/// petflow::dimacs::write_min_cost_problem(&graph, |node| [2, -2][node.index()], |_| 1..=3, |edge| *edge.weight(), &mut text)?;
/// assert_eq!(text, b"p min 2 1\nn 1 2\nn 2 -2\na 1 2 1 3 -7\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn write_min_cost_problem<G, S, C, K>(
    graph: G,
    mut supply: impl FnMut(G::NodeId) -> S,
    mut bounds: impl FnMut(G::EdgeRef) -> RangeInclusive<C>,
    mut cost: impl FnMut(G::EdgeRef) -> K,
    output: impl Write,
) -> io::Result<()>
where
    G: IntoEdges + NodeIndexable + IntoNodeIdentifiers + GraphProp,
    S: Capacity,
    C: Capacity,
    K: Capacity,
{
    let view = View::new(graph).map_err(invalid)?;
    for (position, (ends, edge)) in view.edges().enumerate() {
        let (least, most) = bounds(edge).into_inner();
        ends.check_costed(Edge::new(position), view.is_directed(), (least, most, cost(edge)))
            .map_err(invalid)?;
    }
    let mut output = BufWriter::new(output);
    let arcs_per_edge = if view.is_directed() { 1 } else { 2 };
    writeln!(output, "p min {} {}", view.node_bound, arcs_per_edge * view.edge_count)?;
    for (node, supply) in
        view.nodes().map(|(node, id)| (node, supply(id))).filter(|(_, supply)| !supply.is_zero())
    {
        writeln!(output, "n {} {supply}", node.index() + 1)?;
    }
    for (ends, edge) in view.edges() {
        let ((least, most), cost) = (bounds(edge).into_inner(), cost(edge));
        for &ends in &[ends, ends.reversed()][..arcs_per_edge] {
            write_arc(&mut output, 'a', ends, format_args!("{least} {most} {cost}"))?;
        }
    }
    output.flush()
}

/// Writes a cheapest flow as [`write_solution`] does a maximum one, with `s COST` first. A flow that
/// runs backwards on a directed edge is negative.
///
/// # Examples
///
/// ```
/// let graph = petgraph::Graph::<(), i32>::from_edges([(0, 1, 7)]);
/// let flow = petflow::min_cost_flow(&graph, |node| [-2, 2][node.index()], |_| -5..=5, |edge| *edge.weight(), petflow::Options::new())??;
/// let mut text = Vec::new();
/// petflow::dimacs::write_min_cost_solution(&flow, &mut text)?;
/// assert_eq!(text, b"s -14\nf 1 2 -2\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn write_min_cost_solution<N: Copy, E: Copy, C: Capacity, K: Capacity>(
    flow: &MinCost<impl Borrow<Flow<N, E, C>>, K>,
    output: impl Write,
) -> io::Result<()> {
    write_flow(flow.cost(), (**flow).borrow(), output)
}

fn write_flow<N: Copy, E: Copy, C: Capacity>(
    value: impl Display,
    flow: &Flow<N, E, C>,
    output: impl Write,
) -> io::Result<()> {
    let mut output = BufWriter::new(output);
    writeln!(output, "s {value}")?;
    for (load, edge) in flow.loads.iter().zip(flow.edges()) {
        let (ends, sign) =
            if edge.is_reversed() { (load.ends.reversed(), "-") } else { (load.ends, "") };
        write_arc(&mut output, 'f', ends, format_args!("{sign}{}", load.amount))?;
    }
    output.flush()
}

fn invalid(error: Error) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidInput, error)
}

fn write_arc(
    output: &mut impl Write,
    letter: char,
    ends: Ends,
    number: impl Display,
) -> io::Result<()> {
    writeln!(output, "{letter} {} {} {number}", ends.tail.index() + 1, ends.head.index() + 1)
}
