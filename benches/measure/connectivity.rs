//! Our side of `peers/cut_race.py`.

use std::path::Path;

use petflow::{Options, global_min_cut, gomory_hu_tree, node_connectivity};
use petgraph::graph::{DiGraph, UnGraph};

use crate::support::timed;

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum Task {
    Tree,
    Global,
    Directed,
    Nodes,
}

/// Prints the line of `peers/cut_peers.cpp`, which also says how a file gives a directed graph.
pub fn run(file: &Path, task: Task) {
    let text = std::fs::read_to_string(file).unwrap();
    let numbers: Vec<u32> =
        text.split_whitespace().skip(2).map(|word| word.parse().unwrap()).collect();
    let edges = || numbers.chunks(3).map(|edge| (edge[0], edge[1], u64::from(edge[2])));
    let graph = UnGraph::<(), u64>::from_edges(edges());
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
            let arcs = edges().flat_map(|(a, b, weight)| {
                [(a, b, weight), (b, a, 1 + u64::from(a + b) % (2 * weight).max(1))]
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
