use std::io::{self, BufWriter, Write};

use petgraph::visit::{GraphProp, IntoEdges, IntoNodeIdentifiers, NodeIndexable};

use crate::graph::{Edge, Ends, View};
use crate::{Capacity, Error, MaxFlow, Terminals};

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
    let view =
        checked.map_err(|error: Error| io::Error::new(io::ErrorKind::InvalidInput, error))?;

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
    let mut output = BufWriter::new(output);
    writeln!(output, "s {}", flow.value())?;
    for load in flow.by_position().loads {
        write_arc(&mut output, 'f', load.ends, load.amount)?;
    }
    output.flush()
}

fn write_arc(
    output: &mut impl Write,
    letter: char,
    ends: Ends,
    number: impl Capacity,
) -> io::Result<()> {
    writeln!(output, "{letter} {} {} {number}", ends.tail.index() + 1, ends.head.index() + 1)
}
