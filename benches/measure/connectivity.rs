//! Our side of `peers/cut_race.py`.

use std::path::Path;

use petflow::{Options, global_min_cut, gomory_hu_tree, node_connectivity};
use petgraph::graph::DiGraph;
use petgraph::visit::EdgeRef;

use crate::support::{read_undirected, timed};

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum Task {
    Tree,
    Global,
    Directed,
    Nodes,
}

/// Prints the line of `peers/cut_peers.cpp`, which also says how a file gives a directed graph.
pub fn run(file: &Path, task: Task) {
    let graph = read_undirected::<u64>(file);
    let (value, time) = match task {
        Task::Tree => timed(|| {
            gomory_hu_tree(&graph, |edge| *edge.weight(), Options::new())
                .unwrap()
                .edges()
                .map(|edge| edge.2)
                .sum()
        }),
        Task::Global => timed(|| {
            global_min_cut(&graph, |edge| *edge.weight(), Options::new()).unwrap().unwrap().value()
        }),
        Task::Nodes => timed(|| node_connectivity(&graph, Options::new()).unwrap().value() as u64),
        Task::Directed => {
            let arcs = graph.edge_references().flat_map(|edge| {
                let (a, b, weight) = (edge.source(), edge.target(), *edge.weight());
                [(a, b, weight), (b, a, 1 + (a.index() + b.index()) as u64 % (2 * weight).max(1))]
            });
            let graph = DiGraph::<(), u64>::from_edges(arcs);
            timed(|| {
                global_min_cut(&graph, |edge| *edge.weight(), Options::new())
                    .unwrap()
                    .unwrap()
                    .value()
            })
        }
    };
    println!("{value} {time:.2}");
}
