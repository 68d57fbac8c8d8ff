//! Graphviz text.

use petflow::{max_flow, to_dot};
use petgraph::Undirected;
use petgraph::csr::Csr;
use petgraph::graph::UnGraph;

#[test]
fn shows_sides_cut_and_direction_and_keeps_labels_as_text() {
    struct Pipe(u32);
    let mut graph = UnGraph::new_undirected();
    let [s, a, t, idle] =
        ["C:\\", "\"] x [", "a &lt; b\n\\N", "idle"].map(|name| graph.add_node(name));
    graph.add_edge(s, a, Pipe(5));
    graph.add_edge(t, a, Pipe(3));
    graph.add_edge(t, idle, Pipe(1));
    let flow = max_flow(&graph, s, t, |edge| edge.weight().0).unwrap();
    let expected = r##"graph {
    rankdir="LR"
    0 [ label = "C:\\" style = filled fillcolor = "#cfe2f7" ]
    1 [ label = "\"] x [" style = filled fillcolor = "#cfe2f7" ]
    2 [ label = "a &amp;lt; b\n\\N" style = filled fillcolor = "white" ]
    3 [ label = "idle" style = filled fillcolor = "white" ]
    0 -- 1 [ label = "3/5" color = black dir = forward ]
    2 -- 1 [ label = "3/3" color = "#c62828" penwidth = 3 dir = back ]
    2 -- 3 [ label = "0/1" color = gray ]
}
"##;
    assert_eq!(to_dot(&graph, &flow, |node| graph[node]), expected);
}

#[test]
fn shows_an_undirected_csr_edge_once() {
    let mut graph = Csr::<(), u32, Undirected>::with_nodes(2);
    graph.add_edge(0, 1, 4);
    let flow = max_flow(&graph, 1, 0, |edge| *edge.weight()).unwrap();
    assert_eq!(to_dot(&graph, &flow, |node| node).matches("4/4").count(), 1);
}

#[test]
fn labels_stay_within_what_graphviz_reads() {
    let graph = UnGraph::<(), u32>::from_edges([(0, 1, 1)]);
    let flow = max_flow(&graph, 0.into(), 1.into(), |edge| *edge.weight()).unwrap();
    assert!(to_dot(&graph, &flow, |_| "a\0b\u{1b}").contains("\"a\u{fffd}b\u{fffd}\""));
    assert!(to_dot(&graph, &flow, |_| "&".repeat(20_000)).lines().all(|line| line.len() < 16_000));
}
