//! Cheapest flows on graphs with so many edges to a node that a few are tried first. A named algorithm gets them all.

use std::cell::Cell;

use fastrand::Rng;
use petflow::{CostAlgorithm, Error, Options, Stats, Terminals};
use petflow::{min_cost_flow, min_cost_flow_float, min_cost_max_flow, min_cost_max_flow_float};
use petflow::{verify_min_cost_flow, verify_min_cost_max_flow};
use petgraph::graph::{DiGraph, EdgeIndex, EdgeReference, Graph, NodeIndex};
use petgraph::{Directed, EdgeType, Undirected};

use crate::check;

/// Each edge has its least, its most and its cost.
type Network<Ty> = Graph<i64, [i64; 3], Ty>;
type Lane<'a> = EdgeReference<'a, [i64; 3]>;

fn whole() -> Options<'static, i64> {
    Options::new().cost_algorithm(CostAlgorithm::NetworkSimplex)
}

/// Whether the presolve, which reads all that the engines get, has read less than the graph's edges.
pub fn was_sifted(edge_count: usize, stats: Stats) -> bool {
    let text = stats.to_string();
    let presolve = text.split("presolve ").nth(1).and_then(|rest| rest.split(',').next());
    presolve.is_none_or(|work| work.parse::<usize>().unwrap() < edge_count)
}

/// Costs have few values or many, and may rise with the distance. A few edges are closed, pay or have a lower bound.
fn network<Ty: EdgeType>(rng: &mut Rng) -> Network<Ty> {
    let (nodes, spread, slope) = (48, 1 << rng.u32(1..20), i64::from(rng.u8(..4) == 0));
    let (most, oddity) = (rng.i64(2..30), rng.u32(30..3000));
    let mut graph = Network::default();
    let levels: Vec<i64> = (0..nodes).map(|_| rng.i64(0..most)).collect();
    (0..nodes).for_each(|at| _ = graph.add_node(levels[at] - levels[(at + 1) % nodes]));
    for _ in 0..70 * nodes {
        let (a, b, cost) = (rng.usize(..nodes), rng.usize(..nodes), rng.i64(0..spread));
        let cost = cost + slope * spread * a.abs_diff(b) as i64;
        let lane = match rng.u32(..oddity) {
            0 => [0, 0, 0],
            1 if Ty::is_directed() => [0, most, -cost],
            2 if Ty::is_directed() => [rng.i64(-3..=1), most, cost],
            _ => [0, rng.i64(1..=2 * most), cost],
        };
        graph.add_edge(NodeIndex::new(a), NodeIndex::new(b), lane);
    }
    graph
}

/// Returns whether the first solve was sifted.
fn assert_supplies<Ty: EdgeType>(rng: &mut Rng) -> bool {
    let (mut graph, mut earlier, mut first) = (network::<Ty>(rng), None, None);
    for _ in 0..2 {
        let (supply, cost) = (|node| graph[node], |edge: Lane| edge.weight()[2]);
        let bounds = |edge: Lane| edge.weight()[0]..=edge.weight()[1];
        let options =
            earlier.as_ref().map_or(Options::new(), |flow| Options::new().warm_start(flow));
        let plan = min_cost_flow(&graph, supply, bounds, cost, options).unwrap().unwrap();
        assert_eq!(verify_min_cost_flow(&graph, supply, bounds, cost, &plan), Ok(plan.cost()));
        first.get_or_insert(was_sifted(graph.edge_count(), plan.stats()));

        // Thirds are rounded, but no cycle's cost by a whole one.
        let thirds = |edge| cost(edge) as f64 / 3.0;
        let float =
            min_cost_flow_float(&graph, supply, bounds, thirds, Options::new()).unwrap().unwrap();
        assert_eq!((3.0 * float.cost()).round() as i64, plan.cost());
        let tenths = |edge| *bounds(edge).start() as f64 / 10.0..=*bounds(edge).end() as f64 / 10.0;
        let float = min_cost_flow_float(
            &graph,
            |node| supply(node) as f64 / 10.0,
            tenths,
            thirds,
            Options::new(),
        );
        assert_eq!((30.0 * float.unwrap().unwrap().cost()).round() as i64, plan.cost());

        earlier = Some((*plan).clone());
        (0..9).for_each(|_| graph[EdgeIndex::new(rng.usize(..3000))][2] /= 9);
    }
    first == Some(true)
}

fn assert_terminals<Ty: EdgeType>(rng: &mut Rng) -> bool {
    let graph = network::<Ty>(rng);
    let (capacity, cost) = (|edge: Lane| edge.weight()[1], |edge: Lane| edge.weight()[2]);
    let (spare, setting) = (rng.i64(1..3), rng.u8(..3));
    let terminals =
        Terminals::per_node(|node: NodeIndex| (graph[node].max(0), spare * (-graph[node]).max(0)));
    let set = |options: Options<'static, i64>| match setting {
        0 => options.any_amount(),
        1 => options.limit(20),
        _ => options,
    };
    let [plan, right] = [Options::new(), whole()].map(|options| {
        min_cost_max_flow(&graph, &terminals, capacity, cost, set(options)).unwrap()
    });
    assert_eq!((plan.value(), plan.cost()), (right.value(), right.cost()));
    if setting == 2 {
        let proven = verify_min_cost_max_flow(&graph, &terminals, capacity, cost, &plan);
        assert_eq!(proven, Ok(plan.cost()));
    }
    let eighths = |edge| cost(edge) as f64 / 8.0;
    let float = min_cost_max_flow_float(&graph, &terminals, capacity, eighths, set(Options::new()))
        .unwrap();
    assert_eq!((float.value(), 8.0 * float.cost()), (right.value(), right.cost() as f64));
    was_sifted(graph.edge_count(), plan.stats())
}

#[test]
fn a_few_edges_give_the_answer_of_all() {
    thread_local!(static OUTCOMES: Cell<[bool; 2]> = const { Cell::new([false; 2]) });
    fn property(seed: u64) {
        let asserts = [
            assert_supplies::<Directed>,
            assert_supplies::<Undirected>,
            assert_terminals::<Directed>,
            assert_terminals::<Undirected>,
        ];
        let mut seen = OUTCOMES.get();
        for assert in asserts {
            seen[usize::from(assert(&mut Rng::with_seed(seed)))] = true;
        }
        OUTCOMES.set(seen);
    }
    check(24, property as fn(u64));
    assert_eq!(OUTCOMES.get(), [true; 2], "some are sifted, and some given up");
}

/// Node 0 reaches node 1 by many parallel edges at no cost, each of one unit, and by these.
fn crowded<T: Copy>(blank: T, more: impl IntoIterator<Item = (u32, u32, T)>) -> DiGraph<(), T> {
    DiGraph::from_edges(std::iter::repeat_n((0, 1, blank), 400).chain(more))
}

/// The route over node 2 is picked first. It is dearer than the direct edge, but not as a float.
#[test]
fn an_edge_that_gains_less_than_the_rounding_of_prices_is_found() {
    let supply = |node: NodeIndex| [99, -98, 0, -1][node.index()];
    let (far, decoys) = (1_i128 << 60, std::iter::repeat_n((1, 2), 9).chain([(2, 3); 9]));
    let halves = decoys.clone().map(|(a, b)| (a, b, far));
    let graph = crowded(0, halves.chain([(1, 3, 2 * far - 1)]));
    let plan = min_cost_flow(&graph, supply, |_| 0..=1, |edge| *edge.weight(), Options::new());
    assert_eq!(plan.unwrap().unwrap().cost(), 2 * far - 1);

    let parts = decoys.map(|(a, b)| (a, b, if a == 1 { 0.25 + f64::EPSILON / 4.0 } else { 0.25 }));
    let graph = crowded(0.0, parts.chain([(1, 3, 0.5)]));
    let plan =
        min_cost_flow_float(&graph, supply, |_| 0..=1, |edge| *edge.weight(), Options::new());
    assert_eq!(plan.unwrap().unwrap().edge_at(418).unwrap().amount(), 1);
}

#[test]
fn errors_name_the_edge_of_the_graph() {
    let graph = crowded(0, [(1, 2, 5), (2, 1, -6)]);
    let options = Options::new().max_is_unlimited();
    let cycle = min_cost_flow(&graph, |_| 0, |_| 0..=i32::MAX, |edge| *edge.weight(), options);
    let Err(Error::UnboundedCost { cycle, .. }) = cycle else { panic!("{cycle:?}") };
    assert_eq!(cycle.iter().map(|edge| edge.index()).sum::<usize>(), 400 + 401);

    let graph = crowded(1.0, [(0, 1, f64::NAN)]);
    let error =
        min_cost_flow_float(&graph, |_| 0, |_| 0..=1, |edge| *edge.weight(), Options::new());
    assert!(matches!(error, Err(Error::InvalidCost { edge, .. }) if edge.index() == 400));
}
