//! Transport between all of two sets of points, where each node's cheapest edges are not enough.

use fastrand::Rng;
use petflow::{CostAlgorithm, Error, Options, Terminals};
use petflow::{min_cost_flow, min_cost_flow_float, min_cost_max_flow, min_cost_max_flow_float};
use petflow::{verify_min_cost_flow, verify_min_cost_max_flow};
use petgraph::graph::{DiGraph, EdgeReference, NodeIndex};
use petgraph::visit::EdgeRef;

use crate::check;
use crate::sifting::was_sifted;

/// Each node has its supply, and each edge its cost.
type Matrix = DiGraph<i64, f64>;
type Cost = fn([f64; 2], [f64; 2]) -> f64;

const SQUARED: Cost = |a, b| (a[0] - b[0]).powi(2) + (a[1] - b[1]).powi(2);
const SHIFTED: Cost = |a, b| SQUARED(a, [b[0] + 3.0, 2.0 * b[1]]);
const SCORES: Cost = |a, b| -a[0] * b[0] - a[1] * b[1];
/// Many of these are equal, or would be but for rounding.
const BLOCKS: Cost =
    |a, b| (0..2).map(|at| (9.0 * (a[at] - b[at])).round().abs()).sum::<f64>() / 7.0;
const HALVES: Cost = |a, b| (20.0 * SHIFTED(a, b)).round() / 2.0;

/// Each row has up to `most`, and the columns want as much in all.
fn matrix(rng: &mut Rng, [rows, columns]: [usize; 2], most: i64, cost: Cost) -> Matrix {
    let mut graph = Matrix::new();
    let points: Vec<_> = (0..rows + columns).map(|_| [rng.f64(), rng.f64()]).collect();
    (0..rows + columns)
        .for_each(|at| _ = graph.add_node(if at < rows { rng.i64(1..=most) } else { 0 }));
    for unit in 0..graph.node_weights().sum::<i64>() as usize {
        graph[NodeIndex::new(rows + unit % columns)] -= 1;
    }
    for (row, column) in
        (0..rows).flat_map(|row| (rows..rows + columns).map(move |column| (row, column)))
    {
        graph.add_edge(
            NodeIndex::new(row),
            NodeIndex::new(column),
            cost(points[row], points[column]),
        );
    }
    graph
}

fn any_matrix(rng: &mut Rng) -> Matrix {
    let sides = [[110, 110], [90, 140], [500, 24]][rng.usize(..3)];
    let (most, cost) =
        ([1, 30][rng.usize(..2)], [SQUARED, SHIFTED, SCORES, BLOCKS, HALVES][rng.usize(..5)]);
    matrix(rng, sides, most, cost)
}

fn cents(edge: EdgeReference<f64>) -> i64 {
    (1e4 * edge.weight()).round() as i64
}

/// No cost has a place below this, so these are the floats exactly.
fn exact(edge: EdgeReference<f64>) -> i128 {
    let scaled = edge.weight() * 2_f64.powi(90);
    assert_eq!(scaled.fract(), 0.0);
    scaled as i128
}

#[test]
fn supplies_go_at_the_least_cost_and_the_prices_prove_it() {
    fn property(seed: u64) {
        let rng = &mut Rng::with_seed(seed);
        let graph = any_matrix(rng);
        let (supply, most) = (|node| graph[node], [i64::MAX, 40, 7][rng.usize(..3)]);
        let bounds = |edge: EdgeReference<f64>| -i64::from(edge.id().index() % 997 == 0)..=most;
        let plan = min_cost_flow(&graph, supply, bounds, cents, Options::new()).unwrap().unwrap();
        assert_eq!(verify_min_cost_flow(&graph, supply, bounds, cents, &plan), Ok(plan.cost()));
        let again = min_cost_flow(&graph, supply, bounds, cents, Options::new().warm_start(&plan));
        assert_eq!(again.unwrap().unwrap().cost(), plan.cost());

        let whole = Options::new().cost_algorithm(CostAlgorithm::NetworkSimplex);
        let right = min_cost_flow(&graph, supply, bounds, exact, whole).unwrap().unwrap();
        let float =
            min_cost_flow_float(&graph, supply, bounds, |edge| *edge.weight(), Options::new());
        let (float, mut total) = (float.unwrap().unwrap(), 0);
        for (edge, flow) in graph.edge_references().zip(float.edges()) {
            let amount = if flow.is_reversed() { -flow.amount() } else { flow.amount() };
            let [tail, head] =
                [edge.source(), edge.target()].map(|end| float.potential(end).unwrap());
            let reduced = edge.weight() + tail - head;
            assert!(reduced > -1e-12 || amount == most, "{reduced}");
            assert!(reduced < 1e-12 || amount == *bounds(edge).start(), "{reduced}");
            total += i128::from(amount) * exact(edge);
        }
        assert_eq!(total, right.cost());
    }
    check(16, property as fn(u64));
}

#[test]
fn terminals_send_the_right_amount_at_the_least_cost() {
    fn property(seed: u64) {
        let rng = &mut Rng::with_seed(seed);
        let (graph, [more, wanted], setting) =
            (any_matrix(rng), [(); 2].map(|()| rng.i64(1..3)), rng.u8(..3));
        let terminals = Terminals::per_node(|node: NodeIndex| {
            (more * graph[node].max(0), wanted * (-graph[node]).max(0))
        });
        let capacity = |edge: EdgeReference<f64>| 30 + edge.id().index() as i64 % 3;
        let reward = if setting == 0 { 10_000 * rng.i64(0..12) } else { 0 };
        let cost = |edge| cents(edge) - reward;
        let set = |options: Options<'static, i64>| match setting {
            0 => options.any_amount(),
            1 => options.limit(80),
            _ => options,
        };
        let [plan, right] = [CostAlgorithm::Auto, CostAlgorithm::NetworkSimplex].map(|algorithm| {
            min_cost_max_flow(
                &graph,
                &terminals,
                capacity,
                cost,
                set(Options::new().cost_algorithm(algorithm)),
            )
            .unwrap()
        });
        assert_eq!((plan.value(), plan.cost()), (right.value(), right.cost()));
        if setting == 2 {
            assert_eq!(
                verify_min_cost_max_flow(&graph, &terminals, capacity, cost, &plan),
                Ok(plan.cost())
            );
        }
        for (edge, flow) in graph.edge_references().zip(plan.edges()) {
            assert_eq!(plan.residual(edge.id()), Some(capacity(edge) - flow.amount()));
        }
        let eighths = |edge| cost(edge) as f64 / 8.0;
        let float =
            min_cost_max_flow_float(&graph, &terminals, capacity, eighths, set(Options::new()))
                .unwrap();
        assert_eq!((float.value(), 8.0 * float.cost()), (right.value(), right.cost() as f64));
    }
    check(16, property as fn(u64));
}

/// Round by round from each node's cheapest edges, the shifted ones take over a hundred passes.
#[test]
fn far_transport_takes_few_passes() {
    for (sides, most) in [([400, 400], 1), ([400, 400], 50), ([3000, 40], 50)] {
        for cost in [SQUARED, SHIFTED, SCORES] {
            let graph = matrix(&mut Rng::with_seed(1), sides, most, cost);
            let tons = |node| graph[node] as f64 / if most == 1 { 1.0 } else { 3.0 };
            let plan = min_cost_flow_float(
                &graph,
                tons,
                |_| 0.0..=f64::INFINITY,
                |edge| *edge.weight(),
                Options::new(),
            );
            let stats = plan.unwrap().unwrap().stats();
            assert!(was_sifted(graph.edge_count(), stats), "{sides:?}: {stats}");
            assert!(stats.arc_scans() < 40 * graph.edge_count() as u64, "{sides:?}: {stats}");
        }
    }
}

/// The scout cuts such numbers down, and must not answer for them.
#[test]
fn numbers_past_the_scouts_range_keep_their_meaning() {
    let mut graph = matrix(&mut Rng::with_seed(2), [110, 110], 30, SQUARED);
    let [lonely, near, far] = [-1, 0, 0].map(|supply| graph.add_node(supply));
    let [first, second] = [0, 1].map(NodeIndex::new);
    graph[first] += 1;
    let [_, cheaper] =
        [(first, 3e30), (second, 2e30)].map(|(row, cost)| graph.add_edge(row, lonely, cost));
    let solve = |graph: &Matrix, most: i64, options| {
        min_cost_flow_float(graph, |node| graph[node], |_| 0..=most, |edge| *edge.weight(), options)
    };
    assert_eq!(
        solve(&graph, 99, Options::new()).unwrap().unwrap().edge(cheaper).unwrap().amount(),
        1
    );

    graph[cheaper] = 1.0;
    let [there, _] =
        [(near, far), (far, near)].map(|(tail, head)| graph.add_edge(tail, head, -1.0));
    let endless = solve(&graph, i64::MAX, Options::new().max_is_unlimited());
    assert!(matches!(endless, Err(Error::UnboundedCost { .. })));
    let bounded = solve(&graph, i64::MAX, Options::new()).unwrap().unwrap();
    assert_eq!(bounded.edge(there).unwrap().amount(), i64::MAX);
}

#[test]
fn a_lower_bound_below_one_unit_is_kept() {
    let graph = matrix(&mut Rng::with_seed(3), [110, 110], 30, SQUARED);
    let bounds = |edge: EdgeReference<f64>| if edge.id().index() == 77 { 1e-40 } else { 0.0 }..=f64::INFINITY;
    let plan = min_cost_flow_float(
        &graph,
        |node| graph[node] as f64,
        bounds,
        |edge| *edge.weight(),
        Options::new(),
    );
    let plan = plan.unwrap().unwrap();
    assert!(was_sifted(graph.edge_count(), plan.stats()));
    assert_eq!(plan.edge_at(77).unwrap().amount(), 1e-40);
}

#[test]
fn a_column_that_no_row_may_serve_is_infeasible() {
    let graph = matrix(&mut Rng::with_seed(4), [110, 110], 30, SHIFTED);
    let cost = |edge: EdgeReference<f64>| {
        if edge.target().index() == 150 { f64::INFINITY } else { *edge.weight() }
    };
    let plan =
        min_cost_flow_float(&graph, |node| graph[node], |_| 0..=99, cost, Options::new()).unwrap();
    assert_eq!(plan.unwrap_err().imbalance().abs(), -i128::from(graph[NodeIndex::new(150)]));
}

/// Prices in a unit below the least float would be lost, and every edge would stay in doubt.
#[test]
fn zero_and_tiny_costs_are_sifted_with_sound_prices() {
    let tiny: Cost = |a, b| 1e-300 * (1.0 + 1e-8 * a[0] * b[0]);
    for cost in [|_, _| 0.0, tiny] {
        let graph = matrix(&mut Rng::with_seed(5), [150, 150], 30, cost);
        let plan = min_cost_flow_float(
            &graph,
            |node| graph[node],
            |_| 0..=99,
            |edge| *edge.weight(),
            Options::new(),
        );
        let plan = plan.unwrap().unwrap();
        assert!(was_sifted(graph.edge_count(), plan.stats()), "{}", plan.stats());
        let price = |node| plan.potential(node).unwrap();
        let pays = |edge: EdgeReference<f64>| {
            edge.weight() + price(edge.source()) - price(edge.target()) < -1e-314
        };
        assert!(!graph.edge_references().any(pays));
    }
}

/// The scout's penalty has to stop rising before floats can no longer tell the prices apart.
#[test]
fn a_stranded_unit_ends_the_scouting_soon() {
    let mut graph = matrix(&mut Rng::with_seed(6), [200, 200], 30, SQUARED);
    graph.add_node(1);
    graph[NodeIndex::new(399)] -= 1;
    let mut reads = 0;
    let cost = |edge| {
        reads += 1;
        cents(edge)
    };
    assert!(
        min_cost_flow(&graph, |node| graph[node], |_| 0..=99, cost, Options::new())
            .unwrap()
            .is_err()
    );
    assert!(reads < 16 * graph.edge_count(), "{reads}");
}
