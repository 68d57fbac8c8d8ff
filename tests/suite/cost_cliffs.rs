//! Each cause that could make a minimum-cost solve slow, by counted work.

use fastrand::Rng;
use petflow::verify_min_cost_max_flow;
use petflow::{Algorithm, CostAlgorithm, Options, Stats, Terminals};
use petflow::{max_flow_with, min_cost_flow, min_cost_max_flow, min_cost_max_flow_float};
use petgraph::graph::{DiGraph, EdgeReference, NodeIndex};

use crate::cliffs::work;
use crate::priced::{ANY, Network, assert_passes, between, both_ways, grid, network, passes};
use crate::priced::{scattered_supplies, solve};

#[test]
fn a_few_paths_are_found_as_such() {
    let rng = &mut Rng::with_seed(0);
    assert_passes(&network(between(900, 899, 2), grid(rng, 30, 1)), 4);
}

/// Every node of a double ring sends to one, so each pivot and each path is as long as a good part of it. With a plant,
/// the nodes get that from an edge each, which is nearly full.
#[test]
fn many_long_paths_are_sent_together() {
    let (rng, nodes) = (&mut Rng::with_seed(0), 6000);
    let pairs = (0..nodes).flat_map(|at| [1, 2].map(|step| (at, (at + step) % nodes)));
    let ring = both_ways(rng, pairs, ANY);
    let mut supply = vec![2; nodes];
    supply[0] -= 2 * nodes as i64;
    let stats = assert_passes(&network(supply, ring.clone()), 100);
    assert!(stats.to_string().contains("tides"), "{stats}");
    let made = (1..nodes).map(|at| (nodes, at, [0, 2, 0]));
    let supply = between(nodes + 1, nodes, 5 - 2 * nodes as i64);
    assert_passes(&network(supply, ring.into_iter().chain(made)), 150);
}

/// Each detection pays, may start or end a track, and may follow one of a few earlier ones.
#[test]
fn searches_end_at_a_hub() {
    let (rng, seen) = (&mut Rng::with_seed(0), 1500_usize);
    let [source, sink] = [2 * seen, 2 * seen + 1];
    let mut edges = vec![(sink, source, [0, ANY, 0])];
    for at in 0..seen {
        edges.extend([(source, at, [0, 1, 200]), (seen + at, sink, [0, 1, 200])]);
        edges.push((at, seen + at, [0, 1, -rng.i64(0..600)]));
        let earlier =
            (0..3).filter_map(|_| Some((at.checked_sub(rng.usize(1..40))?, rng.i64(0..400))));
        edges.extend(earlier.map(|(other, cost)| (seen + other, at, [0, 1, cost])));
    }
    let stats = assert_passes(&network(vec![0; sink + 1], edges), 8);
    assert!(!stats.to_string().contains("simplex"), "{stats}");
}

/// Each half has a hub of its own, and too little of what one half offers is needed in it.
#[test]
fn a_hub_does_not_hide_that_its_part_is_unbalanced() {
    let rng = &mut Rng::with_seed(0);
    let spokes = (2..200).flat_map(|at| [(at % 2, at), (at, 2 + at % 198)]);
    let mut supply = vec![0; 200];
    (2..200).step_by(4).take(49).for_each(|at| (supply[at], supply[at + 1]) = (3, -3));
    let spokes = both_ways(rng, spokes.filter(|(a, b)| a % 2 == b % 2), 9);
    assert!(solve(&network(supply, spokes), Options::new()).is_none());
}

/// The first rows of a mesh supply the last, so the simplex sends little at first.
#[test]
fn much_that_crosses_a_mesh_takes_less_than_by_the_simplex_alone() {
    let (rng, side) = (&mut Rng::with_seed(0), 80);
    let supply = (0..side * side).map(|at| (side * side - 1) as i64 - 2 * at as i64).collect();
    let graph = network(supply, grid(rng, side, ANY));
    let stats = solve(&graph, Options::new()).unwrap().stats();
    let simplex = solve(&graph, Options::new().cost_algorithm(CostAlgorithm::NetworkSimplex));
    assert!(2 * work(stats) < work(simplex.unwrap().stats()), "{stats}");
}

/// Each node leads to the next three, and the first node sends to the last as much as fits.
fn pipeline(nodes: usize, beyond: i64) -> Network {
    let rng = &mut Rng::with_seed(0);
    let pairs = (1..=3).flat_map(|step| (step..nodes).map(move |at| (at - step, at)));
    let edges = pairs.map(|(a, b)| (a, b, [0, rng.i64(500..1000), rng.i64(1..100)]));
    let mut graph = network(vec![0; nodes], edges);
    let gain = |node: NodeIndex| [node.index() < 40, node.index() >= nodes - 40].map(i64::from);
    let ends = Terminals::per_node(|node| gain(node).map(|own| 99 * own).into());
    let most = max_flow_with(&graph, &ends, |edge| edge.weight()[1], Options::new()).unwrap();
    for node in graph.node_indices() {
        let (sent, taken) = most.terminal_flow(node).unwrap();
        graph[node] = sent - taken;
    }
    graph[NodeIndex::new(40)] += beyond;
    graph[NodeIndex::new(nodes - 41)] -= beyond;
    graph
}

#[test]
fn a_long_network_takes_as_many_passes_as_a_short_one() {
    for nodes in [1000, 8000] {
        let stats = assert_passes(&pipeline(nodes, 0), 130);
        assert!(stats.to_string().contains("regions"), "{stats}");
    }
    let graph = pipeline(2000, 0);
    let bounds = |edge: EdgeReference<[i64; 3]>| 0..=edge.weight()[1];
    let cost = |edge: EdgeReference<[i64; 3]>| i128::from(edge.weight()[2]) << 70;
    let wide = min_cost_flow(&graph, |node| graph[node], bounds, cost, Options::new());
    let (wide, plain) = (wide.unwrap().unwrap(), solve(&graph, Options::new()).unwrap());
    assert_eq!(wide.cost(), i128::from(plain.cost()) << 70);
    assert!(passes(&graph, wide.stats()) <= 130, "{}", wide.stats());
}

/// The maximum flow that the regions start from goes on from what was sent before.
#[test]
fn a_long_network_is_solved_or_refused_by_every_maximum_flow_algorithm() {
    let (graph, overloaded) = (pipeline(500, 0), pipeline(500, 1));
    for &algorithm in Algorithm::ALL {
        let stats = solve(&graph, Options::new().algorithm(algorithm)).unwrap().stats();
        assert!(stats.to_string().contains("regions"), "{stats}");
        let bounds = |edge: EdgeReference<[i64; 3]>| 0..=edge.weight()[1];
        let (supply, options) = (|node| overloaded[node], Options::new().algorithm(algorithm));
        let refusal = min_cost_flow(&overloaded, supply, bounds, |edge| edge.weight()[2], options);
        assert_eq!(refusal.unwrap().err().unwrap().imbalance(), 1);
    }
}

#[test]
fn costs_past_63_bits_take_about_the_work_of_small_ones() {
    let rng = &mut Rng::with_seed(0);
    let graph = network(scattered_supplies(rng, 900), grid(rng, 30, 99));
    let small = solve(&graph, Options::new()).unwrap();
    let cost = |edge: EdgeReference<[i64; 3]>| i128::from(edge.weight()[2]) << 70;
    let large = min_cost_flow(&graph, |node| graph[node], |_| 0..=99, cost, Options::new());
    let large = large.unwrap().unwrap();
    assert_eq!(large.cost(), i128::from(small.cost()) << 70);
    assert!(work(large.stats()) < 2 * work(small.stats()), "{}", large.stats());
    assert!(large.stats().to_string().contains("simplex"), "{}", large.stats());
}

/// The simplex would take a pivot for each node, and each as long as the band.
#[test]
fn one_path_is_found_as_such_with_many_edges_or_wide_costs() {
    let (rng, nodes) = (&mut Rng::with_seed(0), 3000);
    let pairs = (1..=10).flat_map(|step| (step..nodes).map(move |at| (at - step, at)));
    let graph = network(between(nodes, nodes - 1, 1), both_ways(rng, pairs, 9));
    assert_passes(&graph, 3);
    let cost = |edge: EdgeReference<[i64; 3]>| i128::from(edge.weight()[2]) << 70;
    let wide = min_cost_flow(&graph, |node| graph[node], |_| 0..=9, cost, Options::new());
    assert!(passes(&graph, wide.unwrap().unwrap().stats()) <= 3);
}

#[test]
fn cheapest_paths_through_hubs_have_their_certificate() {
    let rng = &mut Rng::with_seed(0);
    let spokes = both_ways(rng, (2..400).flat_map(|at| [(0, at), (1, at), (at - 1, at)]), 30);
    let graph = network(scattered_supplies(rng, 400), spokes);
    assert!(solve(&graph, Options::new().cost_algorithm(CostAlgorithm::Paths)).is_some());
}

/// Every seller has an edge to every buyer.
#[test]
fn a_search_reads_few_of_the_arcs_at_a_node_of_many() {
    let (rng, nodes) = (&mut Rng::with_seed(0), 260);
    let pairs = (0..nodes * nodes / 4).map(|at| (at / (nodes / 2), nodes / 2 + at % (nodes / 2)));
    let graph = network(scattered_supplies(rng, nodes), both_ways(rng, pairs, 3));
    let stats = solve(&graph, Options::new().cost_algorithm(CostAlgorithm::Paths)).unwrap().stats();
    assert!(stats.arc_scans() < stats.relabels() * nodes as u64 / 2, "{stats:?}");
}

/// A limit that is just reached shows no cut, and so gives the same problem whole.
#[test]
fn the_edges_across_the_minimum_cut_are_settled_beforehand() {
    let (rng, nodes) = (&mut Rng::with_seed(0), 1500_u32);
    let pairs = (2..nodes).flat_map(|at| [(at - 1, at), (0, at), (at, 1), (1, at)]);
    let graph = DiGraph::<(), i64>::from_edges(pairs.map(|(a, b)| (a, b, rng.i64(0..9))));
    let gain = |node: NodeIndex| i64::from(nodes / 2) - node.index() as i64;
    let ramp = Terminals::per_node(|node| (gain(node).max(0), (-gain(node)).max(0)));
    let solve = |options| min_cost_max_flow(&graph, &ramp, |edge| *edge.weight(), |_| 1, options);
    let split = solve(Options::new()).unwrap();
    let whole = solve(Options::new().limit(split.value())).unwrap();
    let proven = verify_min_cost_max_flow(&graph, &ramp, |edge| *edge.weight(), |_| 1, &split);
    assert_eq!(proven, Ok(whole.cost()));
    assert!(2 * work(split.stats()) < work(whole.stats()), "{}; {}", split.stats(), whole.stats());
}

/// Sevenths need more than 61 bits, and sums of them nearly tie, so this takes a second solve.
#[test]
fn near_ties_of_floats_are_settled_among_themselves() {
    let (rng, workers) = (&mut Rng::with_seed(0), 1000_u32);
    let job = |at: u32| workers + if at % 10 == 0 { at / 10 } else { rng.u32(..workers * 6 / 5) };
    let jobs: Vec<_> = (0..10 * workers).map(job).collect();
    let offers = (0..).zip(jobs).map(|(at, job)| (at / 10, job, rng.i64(1..300).pow(2) / 30 + 1));
    let graph = DiGraph::<(), i64>::from_edges(offers);
    let is_worker = |node: NodeIndex| node.index() < workers as usize;
    let each = Terminals::per_node(|node| if is_worker(node) { (1, 0) } else { (0, 1) });
    let whole = min_cost_max_flow(&graph, &each, |_| 1, |offer| *offer.weight(), Options::new());
    let sevenths = |offer: EdgeReference<i64>| *offer.weight() as f64 / 7.0;
    let float = min_cost_max_flow_float(&graph, &each, |_| 1, sevenths, Options::new());
    let (whole, float) = (whole.unwrap(), float.unwrap());
    assert_eq!(
        float.edges().map(|edge| edge.amount() * graph[edge.id()]).sum::<i64>(),
        whole.cost()
    );
    let [whole, float] = [whole.stats(), float.stats()];
    assert!((work(whole) + 1..2 * work(whole)).contains(&work(float)), "{whole}; {float}");
}

#[test]
fn cost_scaling_sees_far_deficits_without_relabelling_all_the_way() {
    let graph = network(between(2500, 2499, 60), grid(&mut Rng::with_seed(0), 50, 50));
    let plan = solve(&graph, Options::new().cost_algorithm(CostAlgorithm::CostScaling)).unwrap();
    assert!(passes(&graph, plan.stats()) <= 40, "{} passes", passes(&graph, plan.stats()));
}

#[test]
fn a_far_bound_costs_about_what_none_does() {
    let rng = &mut Rng::with_seed(0);
    let mut graph = network(scattered_supplies(rng, 400), grid(rng, 20, ANY));
    let plain = passes(&graph, assert_passes(&graph, 200));
    let free = graph.add_edge(0.into(), 1.into(), [0; 3]);
    for lane in [[-ANY, ANY, 0], [i64::MIN, ANY, 1], [0, ANY, -1]] {
        graph[free] = lane;
        assert!(assert_passes(&graph, 2 * plain).to_string().contains("simplex"));
    }
    // A far bound that flow does reach is kept.
    let round = |least, most| network(vec![0; 2], [(0, 1, [least, ANY, 1]), (0, 1, [0, most, 0])]);
    for (least, most) in [(-1 << 50, 1 << 55), (-1 << 55, 1 << 50), (-1 << 50, 7)] {
        assert_eq!(solve(&round(least, most), Options::new()).unwrap().cost(), least.max(-most));
    }
}

#[test]
fn a_node_without_room_is_seen_at_once() {
    let last = std::cell::Cell::new(Stats::default());
    let watch = |progress: petflow::Progress| {
        last.set(progress.stats());
        std::ops::ControlFlow::Continue(())
    };
    let large = network(between(10_000, 9999, 101), grid(&mut Rng::with_seed(0), 100, 50));
    assert!(solve(&large, Options::new().progress(watch)).is_none());
    assert!(passes(&large, last.get()) < 8, "{}", last.get());
}

/// Plants whose demand passes their capacity half way, so that stock is held over half of the periods.
pub fn seasons(plants: usize, periods: usize) -> Network {
    let (rng, count) = (&mut Rng::with_seed(0), plants as i64);
    let demand = |at| -count * rng.i64(0..40 / count) - if at > periods / 2 { 70 } else { 0 };
    let mut supply: Vec<i64> = (0..periods).map(demand).collect();
    supply.extend(vec![-supply.iter().sum::<i64>() / count; plants]);
    let made = (0..plants * periods)
        .map(|at| (periods + at % plants, at / plants, [0, 70 / count, rng.i64(50..150)]));
    network(supply, made.chain((1..periods).map(|at| (at - 1, at, [0, ANY, 1]))))
}

/// Each pivot makes only the next period's arcs pay.
#[test]
fn the_simplex_looks_around_its_last_pivot_where_few_arcs_pay() {
    let stats =
        solve(&seasons(1, 3000), Options::new().cost_algorithm(CostAlgorithm::NetworkSimplex))
            .unwrap()
            .stats();
    assert!(stats.arc_scans() < 700 * stats.paths(), "{stats}");
}

/// A pivot round a ring moves a good part of it, and the next arc that pays is beside the one that left.
#[test]
fn the_simplex_looks_at_both_ends_of_what_has_moved() {
    let (rng, nodes) = (&mut Rng::with_seed(0), 8000);
    let pairs = (0..nodes).flat_map(|at| [1, 2].map(|step| (at, (at + step) % nodes)));
    let graph = network(scattered_supplies(rng, nodes), both_ways(rng, pairs, ANY));
    let stats = solve(&graph, Options::new()).unwrap().stats();
    assert!(stats.arc_scans() < 300 * stats.paths(), "{stats}");
}

/// Each supply finds its demands a step or two along a band.
#[test]
fn the_simplex_searches_little_where_pivots_are_cheap() {
    let (rng, nodes) = (&mut Rng::with_seed(0), 8000);
    let edges =
        both_ways(rng, (3..nodes).flat_map(|at| [1, 2, 3].map(|step| (at - step, at))), ANY);
    let supply = (0..nodes).map(|at| [3, -1, -2, 0][at % 4]).collect();
    let stats = solve(&network(supply, edges), Options::new()).unwrap().stats();
    assert!(stats.arc_scans() < 300 * stats.paths(), "{stats}");
}

/// Each node has a narrow edge to and from each hub, so that hubs hold most of the tree, and often move.
#[test]
fn a_hub_moves_without_raising_all_that_it_holds() {
    let (rng, nodes) = (&mut Rng::with_seed(0), 5000);
    for hubs in [2, 5] {
        let mut edges = both_ways(rng, (hubs + 1..nodes).map(|at| (at - 1, at)), ANY);
        edges.extend(both_ways(
            rng,
            (hubs..nodes).flat_map(|at| (0..hubs).map(move |hub| (hub, at))),
            9,
        ));
        edges.iter_mut().for_each(|edge| edge.2[2] = rng.i64(1..100_000));
        let graph = network(scattered_supplies(rng, nodes), edges);
        let stats = solve(&graph, Options::new().cost_algorithm(CostAlgorithm::NetworkSimplex))
            .unwrap()
            .stats();
        assert!(stats.relabels() < 200 * stats.paths(), "{stats}");
    }
}

/// All that the first layers supply crosses a mesh, so subtrees are large although no node has many edges.
/// Without anchors, a pivot raises about 650 prices.
#[test]
fn a_large_subtree_moves_without_raising_all_its_nodes() {
    let (rng, side) = (&mut Rng::with_seed(0), 80);
    let supply = (0..side * side).map(|at| side as i64 - 1 - 2 * (at / side) as i64).collect();
    let graph = network(supply, grid(rng, side, 2000));
    let simplex = Options::new().cost_algorithm(CostAlgorithm::NetworkSimplex);
    let stats = solve(&graph, simplex).unwrap().stats();
    assert!(stats.relabels() < 550 * stats.paths(), "{stats}");
}

/// A maximum flow alone would make the stock at any time, and leave the regions to move it a period at a time.
#[test]
fn tides_give_the_regions_a_cheap_start() {
    let stats = assert_passes(&seasons(2, 3000), 300);
    assert!(stats.to_string().contains("tides"), "{stats}");
}

/// Each node may leave its supply or its demand to one more, at a price that no cheapest flow pays.
#[test]
fn the_regions_start_without_penalties() {
    let (rng, nodes) = (&mut Rng::with_seed(0), 20_000);
    let pairs = (3..nodes).flat_map(|at| [1, 2, 3].map(|step| (at - step, at)));
    let mut graph = network(scattered_supplies(rng, nodes), both_ways(rng, pairs, ANY));
    let (plain, outside) = (solve(&graph, Options::new()).unwrap(), graph.add_node(0));
    for node in (0..nodes).map(NodeIndex::new) {
        let [tail, head] = if graph[node] > 0 { [node, outside] } else { [outside, node] };
        graph.add_edge(tail, head, [0, graph[node].abs(), 1_000_000]);
    }
    let stats = solve(&graph, Options::new()).unwrap().stats();
    assert!(stats.to_string().contains("regions"), "{stats}");
    assert!(work(stats) < 2 * work(plain.stats()), "{stats}; {}", plain.stats());
}

#[test]
fn a_hopeless_warm_start_is_soon_given_up() {
    let rng = &mut Rng::with_seed(0);
    let edges = (0..6000)
        .map(|_| (rng.usize(..1000), rng.usize(..1000), [0, rng.i64(1..99), rng.i64(-99..99)]));
    let mut graph = network(vec![0; 1000], edges);
    let earlier = solve(&graph, Options::new()).unwrap();
    graph.edge_weights_mut().step_by(3).for_each(|lane| lane[2] = rng.i64(-99..99));
    let fresh = passes(&graph, solve(&graph, Options::new()).unwrap().stats());
    let warm = passes(&graph, solve(&graph, Options::new().warm_start(&earlier)).unwrap().stats());
    assert!(warm <= fresh + 4, "{warm} and {fresh}");
}
