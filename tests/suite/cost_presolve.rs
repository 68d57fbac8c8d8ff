//! What is taken out of a minimum-cost problem before the engines get it, by counted work.

use fastrand::Rng;
use petflow::{CostAlgorithm, Options, Terminals, min_cost_flow, min_cost_max_flow};
use petgraph::graph::{EdgeReference, NodeIndex};

use crate::cliffs::work;
use crate::cost_cliffs::seasons;
use crate::priced::{ANY, Network, assert_passes, between, both_ways, grid, network, passes};
use crate::priced::{scattered_supplies, solve};

#[test]
fn paths_and_trees_take_a_few_passes() {
    let rng = &mut Rng::with_seed(0);
    for spread in [1, 9] {
        let parents: Vec<_> =
            (1..3000_usize).map(|at| (at, at.saturating_sub(rng.usize(1..=spread)))).collect();
        assert_passes(
            &network(scattered_supplies(rng, 3000), both_ways(rng, parents.into_iter(), ANY)),
            4,
        );
    }
}

fn ring(nodes: usize) -> Network {
    let rng = &mut Rng::with_seed(0);
    let edges = both_ways(rng, (0..nodes).map(|at| (at, (at + 1) % nodes)), ANY);
    network(scattered_supplies(rng, nodes), edges)
}

fn ladder(nodes: usize) -> Network {
    let rng = &mut Rng::with_seed(0);
    let mut edges = both_ways(rng, (0..nodes).step_by(2).map(|at| (at, at + 1)), 3);
    edges.extend(both_ways(rng, (2..nodes).map(|at| (at - 2, at)), ANY));
    let halves = [(); 2].map(|()| scattered_supplies(rng, nodes / 2));
    network((0..nodes).map(|at| halves[at % 2][at / 2]).collect(), edges)
}

/// Each node is the child of the one at half its number, and has narrow edges to and from one more.
fn tree_with_hub(nodes: usize) -> Network {
    let rng = &mut Rng::with_seed(0);
    let mut edges = both_ways(rng, (2..nodes).map(|at| (at / 2, at)), ANY);
    edges.extend(both_ways(rng, (1..nodes).map(|at| (0, at)), 2));
    edges.iter_mut().filter(|edge| edge.2[1] == 2).for_each(|edge| edge.2[2] *= 50);
    network(scattered_supplies(rng, nodes), edges)
}

fn mirrored(mut graph: Network) -> Network {
    graph.reverse();
    graph.node_weights_mut().for_each(|supply| *supply = -*supply);
    graph
}

#[test]
fn rings_ladders_and_stocks_need_no_engine() {
    for nodes in [1000, 12_000] {
        for graph in [ring(nodes), ladder(nodes), seasons(1, nodes), mirrored(seasons(1, nodes))] {
            let stats = assert_passes(&graph, 60);
            assert!(!stats.to_string().contains("simplex"), "{stats}");
        }
    }
}

/// Curves of equal size meet at every level, so the last of them are left to the simplex.
#[test]
fn merging_may_end_early() {
    let stats = assert_passes(&tree_with_hub(4096), 100);
    assert!(stats.to_string().contains("simplex"), "{stats}");
}

/// The simplex gets the grid either way.
#[test]
fn a_node_on_each_edge_costs_little() {
    let (rng, nodes) = (&mut Rng::with_seed(0), 1600);
    let (mut supply, edges) = (scattered_supplies(rng, nodes), grid(rng, 40, 99));
    let plain = solve(&network(supply.clone(), edges.clone()), Options::new()).unwrap();
    supply.resize(nodes + edges.len(), 0);
    let halves = (nodes..).zip(edges).flat_map(|(middle, (tail, head, lane))| {
        [(tail, middle, lane), (middle, head, [0, ANY, 0])]
    });
    let split = solve(&network(supply, halves), Options::new()).unwrap();
    assert_eq!(split.cost(), plain.cost());
    assert!(2 * work(split.stats()) < 3 * work(plain.stats()), "{}", split.stats());
}

#[test]
fn merging_sends_nothing_round_for_free() {
    let mut graph = ring(500);
    graph.edge_weights_mut().for_each(|lane| lane[2] = 0);
    graph.add_edge(0.into(), 250.into(), [0, 5, 1]);
    let plan = solve(&graph, Options::new()).unwrap();
    assert!(!plan.stats().to_string().contains("simplex"), "{}", plan.stats());
    let amounts: Vec<i64> = plan.edges().map(|edge| edge.amount()).collect();
    assert!(amounts.chunks_exact(2).all(|ways| ways.contains(&0)));
}

/// Chords keep the ring from melting away, and its stretches then cost more than any edge's word holds.
#[test]
fn merged_costs_may_outgrow_their_word() {
    let mut graph = ring(600);
    graph.extend_with_edges([(0, 300, [0, 9, 50]), (100, 400, [0, 9, 50]), (200, 500, [0, 9, 50])]);
    let plain =
        solve(&graph, Options::new().cost_algorithm(CostAlgorithm::NetworkSimplex)).unwrap();
    for bits in [0, 24, 56, 90] {
        let bounds = |edge: EdgeReference<[i64; 3]>| 0..=edge.weight()[1];
        let cost = |edge: EdgeReference<[i64; 3]>| i128::from(edge.weight()[2]) << bits;
        let plan = min_cost_flow(&graph, |node| graph[node], bounds, cost, Options::new());
        assert_eq!(plan.unwrap().unwrap().cost(), i128::from(plain.cost()) << bits);
    }
}

/// Three machines take the jobs that pay best. Starting with all of them taken would be far from that.
#[test]
fn edges_that_pay_do_not_start_full_in_an_acyclic_network() {
    let (rng, times) = (&mut Rng::with_seed(0), 2000);
    let jobs = (0..times - 1)
        .map(|at| (at, (at + rng.usize(1..30)).min(times - 1), [0, 1, -rng.i64(1..999)]));
    let waits = (1..times).map(|at| (at - 1, at, [0, 3, 0]));
    assert_passes(&network(between(times, times - 1, 3), jobs.chain(waits)), 8);
}

/// Each of many sellers has twenty offers, which any amount may take.
fn market(cost: impl Fn(usize, i64) -> i64) -> Network {
    let (rng, side) = (&mut Rng::with_seed(0), 600);
    let stock: Vec<i64> = (0..side).map(|_| rng.i64(1..50)).collect();
    let offers = (0..20 * side).map(|at| {
        let buyer = if at % 20 == 0 { at / 20 } else { rng.usize(..side) };
        (at / 20, side + buyer, [0, 99, cost(at / 20, rng.i64(0..1000))])
    });
    network(stock.iter().copied().chain(stock.iter().map(|own| -own)).collect(), offers)
}

#[test]
fn a_fee_or_a_reward_that_all_must_pay_costs_no_work() {
    let plain = solve(&market(|_, cost| cost), Options::new()).unwrap().stats();
    for fee in [100_000, -100_000] {
        let graph = market(|seller, cost| cost + fee * (1 + seller as i64 % 7));
        for graph in [graph.clone(), mirrored(graph)] {
            assert_passes(&graph, passes(&graph, plain) * 3 / 2);
        }
    }
}

#[test]
fn offers_that_pay_do_not_all_start_full() {
    let plain = solve(&market(|_, cost| cost), Options::new()).unwrap().stats();
    let graph = market(|_, cost| cost - 1000);
    let each = Terminals::per_node(|node: NodeIndex| (graph[node].max(0), (-graph[node]).max(0)));
    let [capacity, cost] = [1, 2].map(|at| move |edge: EdgeReference<[i64; 3]>| edge.weight()[at]);
    let plan =
        min_cost_max_flow(&graph, &each, capacity, cost, Options::new().any_amount()).unwrap();
    assert!(work(plan.stats()) < 2 * work(plain), "{}; {plain}", plan.stats());
}
