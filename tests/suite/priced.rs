//! Networks with costs, for the tests that count a solve's work.

use fastrand::Rng;
use petflow::{Flow, MinCost, Options, Stats, min_cost_flow, verify_min_cost_flow};
use petgraph::graph::{DiGraph, EdgeIndex, EdgeReference, NodeIndex};

use crate::cliffs::work;

pub const ANY: i64 = i64::MAX;

/// Each edge has its least, its most and its cost.
pub type Network = DiGraph<i64, [i64; 3]>;
pub type Plan = MinCost<Flow<NodeIndex, EdgeIndex, i64>, i64>;

pub fn network(
    supply: Vec<i64>,
    edges: impl IntoIterator<Item = (usize, usize, [i64; 3])>,
) -> Network {
    let mut graph = Network::new();
    supply.into_iter().for_each(|supply| _ = graph.add_node(supply));
    graph.extend_with_edges(edges.into_iter().map(|(a, b, lane)| (a as u32, b as u32, lane)));
    graph
}

/// Every flow is checked by its potentials.
pub fn solve(graph: &Network, options: Options<'_, i64>) -> Option<Plan> {
    let bounds = |edge: EdgeReference<[i64; 3]>| edge.weight()[0]..=edge.weight()[1];
    let (supply, cost) = (|node| graph[node], |edge: EdgeReference<[i64; 3]>| edge.weight()[2]);
    let plan = min_cost_flow(graph, supply, bounds, cost, options).unwrap().ok()?;
    assert_eq!(verify_min_cost_flow(graph, supply, bounds, cost, &plan), Ok(plan.cost()));
    Some(plan)
}

pub fn passes(graph: &Network, stats: Stats) -> u64 {
    work(stats) / (graph.node_count() + 2 * graph.edge_count()) as u64
}

#[track_caller]
pub fn assert_passes(graph: &Network, most: u64) -> Stats {
    let stats = solve(graph, Options::new()).unwrap().stats();
    assert!(passes(graph, stats) <= most, "{} passes: {stats}", passes(graph, stats));
    stats
}

pub fn scattered_supplies(rng: &mut Rng, nodes: usize) -> Vec<i64> {
    let levels: Vec<i64> = (0..nodes).map(|_| rng.i64(0..50)).collect();
    let mut supply: Vec<i64> = (0..nodes).map(|at| levels[at] - levels[(at + 1) % nodes]).collect();
    rng.shuffle(&mut supply);
    supply
}

pub fn both_ways(
    rng: &mut Rng,
    pairs: impl Iterator<Item = (usize, usize)>,
    most: i64,
) -> Vec<(usize, usize, [i64; 3])> {
    pairs
        .flat_map(|(a, b)| [(a, b), (b, a)])
        .map(|(a, b)| (a, b, [0, most, rng.i64(1..100)]))
        .collect()
}

pub fn grid(rng: &mut Rng, side: usize, most: i64) -> Vec<(usize, usize, [i64; 3])> {
    let across = (0..side * side).filter(|at| (at + 1) % side != 0).map(|at| (at, at + 1));
    both_ways(rng, across.chain((side..side * side).map(|at| (at - side, at))), most)
}

pub fn between(nodes: usize, sink: usize, amount: i64) -> Vec<i64> {
    (0..nodes).map(|node| amount * (i64::from(node == 0) - i64::from(node == sink))).collect()
}
