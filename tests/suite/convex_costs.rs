//! Convex costs, and the cheapest flow of any amount, against enumeration.

use fastrand::Rng;
use petflow::{Error, Options, Terminals, min_cost_flow, min_cost_flow_convex};
use petflow::{min_cost_max_flow, min_cost_max_flow_float};
use petgraph::graph::{DiGraph, NodeIndex, UnGraph};
use petgraph::visit::EdgeRef;

use crate::cliffs::work;

/// An edge's least amount, and the cost of each amount from there on.
type Tariffs = DiGraph<i64, (i64, Vec<i64>)>;

fn tariffs(rng: &mut Rng, is_convex: bool) -> Tariffs {
    let (mut graph, nodes) = (Tariffs::new(), rng.u32(2..5));
    (0..nodes).for_each(|_| _ = graph.add_node(0));
    for _ in 0..rng.usize(1..5) {
        let [tail, head] = [(); 2].map(|()| NodeIndex::from(rng.u32(..nodes)));
        let mut rises: Vec<i64> = (0..rng.usize(..9)).map(|_| rng.i64(-6..12)).collect();
        if is_convex {
            rises.sort_unstable();
        }
        let (least, amount) = (rng.i64(-3..3), rng.i64(0..=rises.len() as i64 + 1));
        let costs = (0..=rises.len()).map(|count| 5 + rises[..count].iter().sum::<i64>());
        graph.add_edge(tail, head, (least, costs.collect()));
        graph[tail] += least + amount;
        graph[head] -= least + amount;
    }
    graph
}

/// What each node sends, and the cost, for every way to choose the amounts.
fn enumerate(graph: &Tariffs) -> Vec<(Vec<i64>, i64)> {
    graph.edge_references().fold(vec![(vec![0; graph.node_count()], 0)], |flows, edge| {
        let (least, costs) = edge.weight();
        let extend = |(sent, total): &(Vec<i64>, i64), (amount, cost): (i64, &i64)| {
            let mut sent = sent.clone();
            sent[edge.source().index()] += amount;
            sent[edge.target().index()] -= amount;
            (sent, total + cost)
        };
        flows
            .iter()
            .flat_map(|flow| (*least..).zip(costs).map(|choice| extend(flow, choice)))
            .collect()
    })
}

/// The table is indexed, so an amount outside the bounds would panic.
fn solve(graph: &Tariffs) -> Result<Option<i64>, Error> {
    let flow = min_cost_flow_convex(
        graph,
        |node| graph[node],
        |edge| edge.weight().0..=edge.weight().0 + edge.weight().1.len() as i64 - 1,
        |edge, amount| edge.weight().1[(amount - edge.weight().0) as usize],
        Options::new(),
    );
    Ok(flow?.ok().map(|flow| flow.cost()))
}

fn feasible_costs(graph: &Tariffs) -> impl Iterator<Item = i64> {
    enumerate(graph)
        .into_iter()
        .filter(|flow| flow.0.iter().eq(graph.node_weights()))
        .map(|flow| flow.1)
}

#[test]
fn convex_costs_agree_with_enumeration() {
    for seed in 0..600 {
        let graph = tariffs(&mut Rng::with_seed(seed), true);
        assert_eq!(solve(&graph), Ok(feasible_costs(&graph).min()), "seed {seed}");
    }
}

#[test]
fn other_costs_give_an_error_or_some_flow() {
    let mut refused = 0;
    for seed in 0..300 {
        let graph = tariffs(&mut Rng::with_seed(seed), false);
        match solve(&graph) {
            Ok(Some(cost)) => assert!(feasible_costs(&graph).any(|other| other == cost)),
            Ok(None) => assert_eq!(feasible_costs(&graph).count(), 0),
            Err(Error::InvalidCost { edge, .. }) => {
                let costs = &graph.raw_edges()[edge.index()].weight.1;
                assert!(costs.windows(3).any(|three| three[0] + three[2] < 2 * three[1]));
                refused += 1;
            }
            Err(error) => panic!("seed {seed}: {error}"),
        }
    }
    assert!(refused > 30);
}

#[test]
fn work_follows_the_logarithm_of_the_amounts() {
    let rng = &mut Rng::with_seed(0);
    let ring = (0..120)
        .map(|at| (at % 30, if at < 30 { (at + 1) % 30 } else { rng.u32(..30) }, rng.i128(1..9)));
    let graph = DiGraph::<(), i128>::from_edges(ring);
    // Either a supply drives the flow, or a gain on every edge does.
    for is_supplied in [true, false] {
        let work = |bits: u32| {
            let (sent, gain) = if is_supplied { (1_i64 << bits, 0) } else { (0, 1 << bits) };
            let supply = |node: NodeIndex| [sent, -sent, 0][node.index().min(2)];
            let cost = |weight: &i128, amount: i128| (weight * amount - gain) * amount;
            let flow = min_cost_flow_convex(
                &graph,
                supply,
                |_| 0..=i64::MAX,
                |edge, amount| cost(edge.weight(), amount.into()),
                Options::new(),
            );
            let stats = flow.unwrap().unwrap().stats();
            stats.arc_scans() + stats.pushes()
        };
        assert!(work(48) < 3 * work(24), "{} and {}", work(24), work(48));
    }
}

#[test]
fn undirected_edges_and_missing_limits() {
    let graph = UnGraph::<(), i32>::from_edges([(1, 0, 1), (0, 1, 2)]);
    let solve = |sent: i32, cost: fn(i32) -> i32| {
        let (supply, options) =
            (|node: NodeIndex| [sent, -sent][node.index()], Options::new().max_is_unlimited());
        min_cost_flow_convex(
            &graph,
            supply,
            |_| 0..=u8::MAX,
            |edge, amount| edge.weight() * cost(amount.into()),
            options,
        )
        .map(|flow| flow.unwrap().cost())
    };
    assert_eq!(solve(9, |amount| amount * amount), Ok(6 * 6 + 2 * 3 * 3));
    assert_eq!(solve(255, |amount| amount), Ok(255));
    assert!(matches!(solve(9, |amount| -amount), Err(Error::NegativeCost { .. })));
    for sent in [300, 600] {
        assert!(matches!(solve(sent, |amount| amount), Err(Error::Overflow { .. })));
    }
}

#[test]
fn any_amount_agrees_with_enumeration() {
    for seed in 0..400 {
        let rng = &mut Rng::with_seed(seed);
        let mut graph = tariffs(rng, true);
        for (least, costs) in graph.edge_weights_mut() {
            let cost = rng.i64(-6..4);
            (*least, *costs) = (0, (0..rng.i64(2..6)).map(|amount| amount * cost).collect());
        }
        let limit = [rng.i64(0..3), i64::MAX][seed as usize % 2];
        let is_flow = |sent: &[i64]| {
            (0..=limit).contains(&sent[0]) && sent[2..].iter().all(|&sent| sent == 0)
        };
        let flows: Vec<_> = enumerate(&graph).into_iter().filter(|flow| is_flow(&flow.0)).collect();
        let options = Options::new().any_amount();
        let found = min_cost_max_flow(
            &graph,
            &Terminals::pair(0.into(), 1.into()),
            |edge| edge.weight().1.len() as i64 - 1,
            |edge| edge.weight().1[1],
            if limit < i64::MAX { options.limit(limit) } else { options },
        );
        let found = found.unwrap();
        let best = flows.iter().map(|flow| (flow.1, flow.0[0])).min();
        assert_eq!(Some((found.cost(), found.value())), best, "seed {seed}");
    }
}

#[test]
fn a_path_that_pays_without_limit_is_named() {
    let graph = DiGraph::<(), i32>::from_edges([(0, 1, 2), (1, 2, -3)]);
    let (ends, options) =
        (Terminals::pair(0.into(), 2.into()), Options::new().any_amount().max_is_unlimited());
    let found = min_cost_max_flow(&graph, &ends, |_| u8::MAX, |edge| *edge.weight(), options);
    let Err(Error::UnboundedCost { cycle, .. }) = found else { panic!("{found:?}") };
    assert_eq!(cycle.iter().map(|edge| edge.index()).collect::<Vec<_>>(), [0, 1]);
}

/// A ring whose nodes each have an edge to a hub, with supplies of up to `most`.
fn wheel(nodes: u32, most: i64) -> UnGraph<i64, i64> {
    let rng = &mut Rng::with_seed(0);
    let pairs = (1..nodes).flat_map(|at| [(0, at), (at, at % (nodes - 1) + 1)]);
    let mut graph = UnGraph::from_edges(pairs.map(|(a, b)| (a, b, rng.i64(1..99))));
    for at in 1..nodes {
        graph[NodeIndex::from(at)] = rng.i64(-most..=most);
        graph[NodeIndex::from(0)] -= graph[NodeIndex::from(at)];
    }
    graph
}

/// Checks the flow by its potentials, and returns its work for each edge.
fn proven_work(graph: &UnGraph<i64, i64>, cost: fn(i64) -> i64) -> u64 {
    let flow = min_cost_flow_convex(
        graph,
        |node| graph[node],
        |_| 0..=i64::MAX,
        |edge, amount| edge.weight() * cost(amount),
        Options::new(),
    );
    let (flow, mut left) = (flow.unwrap().unwrap(), graph.clone());
    for edge in flow.edges() {
        let rise = flow.potential(edge.target()).unwrap() - flow.potential(edge.source()).unwrap();
        let unit =
            |from: i64| i128::from(graph[edge.id()] * (cost((from + 1).abs()) - cost(from.abs())));
        assert!((unit(edge.amount() - 1)..=unit(edge.amount())).contains(&rise));
        left[edge.source()] -= edge.amount();
        left[edge.target()] += edge.amount();
    }
    assert!(left.node_weights().all(|&left| left == 0));
    work(flow.stats()) / graph.edge_count() as u64
}

#[test]
fn work_at_a_hub_grows_about_as_the_network_does() {
    let [small, large] = [200, 2000].map(|nodes| proven_work(&wheel(nodes, 50), |at| at * at));
    assert!(large < 3 * small, "{small} and {large}");
}

/// Every edge would like to carry its weight, and all must carry the same.
#[test]
fn work_round_a_ring_grows_about_as_the_ring_does() {
    let work_of = |nodes: u32| {
        let rng = &mut Rng::with_seed(0);
        let ring = (0..nodes).map(|at| (at, (at + 1) % nodes, rng.i64(0..9999)));
        let graph = DiGraph::<(), i64>::from_edges(ring);
        let cost = |wish: &i64, amount: i64| (amount - wish).pow(2);
        let flow = min_cost_flow_convex(
            &graph,
            |_| 0,
            |_| 0..=i64::MAX,
            |edge, amount| cost(edge.weight(), amount),
            Options::new(),
        );
        let (flow, mean) =
            (flow.unwrap().unwrap(), graph.edge_weights().sum::<i64>() / i64::from(nodes));
        let total = |amount| graph.edge_weights().map(|wish| cost(wish, amount)).sum::<i64>();
        assert_eq!(flow.cost(), total(mean).min(total(mean + 1)));
        work(flow.stats())
    };
    let [small, large] = [500, 5000].map(work_of);
    assert!(large < 30 * small, "{small} and {large}");
}

/// Each would overflow if it were asked about twice as far out.
#[test]
fn a_square_is_not_asked_about_far_more_than_is_sent() {
    let pairs = DiGraph::<(), ()>::from_edges((0..100).map(|at| (2 * at, 2 * at + 1)));
    let supply = |node: NodeIndex| [500, -500][node.index() % 2];
    let flow =
        min_cost_flow_convex(&pairs, supply, |_| 0..=i32::MAX, |_, at| at * at, Options::new());
    assert_eq!(flow.unwrap().unwrap().cost(), 25_000_000);

    let (road, supply) = (DiGraph::<(), ()>::from_edges([(0, 1)]), [32_000, -32_000]);
    let flow = min_cost_flow_convex(
        &road,
        |node| supply[node.index()],
        |_| 0..=i32::MAX,
        |_, at| at * at,
        Options::new(),
    );
    assert_eq!(flow.unwrap().unwrap().cost(), 32_000 * 32_000);

    let cycle = DiGraph::<(), i64>::from_edges([(0, 1, 0), (1, 0, 1)]);
    let cost = |weight: &i64, amount: i64| weight * (amount - 2_380_552_854).pow(2);
    let flow = min_cost_flow_convex(
        &cycle,
        |_| 0,
        |_| 0..=i64::MAX,
        |edge, at| cost(edge.weight(), at),
        Options::new(),
    );
    assert_eq!(flow.unwrap().unwrap().cost(), 0);
}

#[test]
fn a_tariff_takes_no_more_work_for_larger_amounts() {
    fn tariff<const TIER: i64>(amount: i64) -> i64 {
        (0..8).map(|tier| (amount - tier * TIER).max(0)).sum()
    }
    let small = proven_work(&wheel(300, 50), tariff::<7>);
    let large = proven_work(&wheel(300, 50_000_000), tariff::<7_000_003>);
    assert!(large < 2 * small, "{small} and {large}");
}

#[test]
fn any_amount_sends_nothing_that_only_breaks_even() {
    let lanes = [(0, 1, 1), (0, 1, 1), (1, 2, -1), (1, 2, -1), (0, 2, -1)];
    let graph = DiGraph::<(), i32>::from_edges(lanes);
    let (ends, options) = (Terminals::pair(0.into(), 2.into()), || Options::new().any_amount());
    let solve =
        |options| min_cost_max_flow(&graph, &ends, |_| 200_u8, |edge| *edge.weight(), options);
    let found = solve(options()).unwrap();
    assert_eq!((found.value(), found.cost()), (200, -200));
    for edge in found.edges() {
        let rise =
            found.potential(edge.target()).unwrap() - found.potential(edge.source()).unwrap();
        let cost = i128::from(graph[edge.id()]);
        assert!(if edge.amount() == 0 { rise <= cost } else { rise >= cost });
    }
    assert_eq!(solve(options().warm_start(&found)).unwrap().value(), 200);
    for size in [1.0, 0.1, 1e300] {
        let cost = |weight: i32| f64::from(weight) * size;
        let found = min_cost_max_flow_float(
            &graph,
            &ends,
            |_| 200_u8,
            |edge| cost(*edge.weight()),
            options(),
        );
        assert_eq!(found.unwrap().value(), 200);
    }
}

/// Linear costs are convex, and the bounds are at the ends of the type.
#[test]
fn an_answer_that_fits_the_type_is_found() {
    const ENDS: [i8; 7] = [i8::MIN, -127, 0, 0, 126, i8::MAX, i8::MAX];
    for seed in 0..3000 {
        let rng = &mut Rng::with_seed(seed);
        let (mut graph, nodes) = (DiGraph::<i32, (i8, i8, i32)>::new(), rng.u32(2..4));
        (0..nodes).for_each(|_| _ = graph.add_node(0));
        for _ in 0..rng.usize(1..5) {
            let [tail, head] = [(); 2].map(|()| NodeIndex::from(rng.u32(..nodes)));
            let mut three = [(); 3].map(|()| ENDS[rng.usize(..ENDS.len())]);
            three.sort_unstable();
            graph.add_edge(tail, head, (three[0].min(126), three[2], rng.i32(-1..3)));
            graph[tail] += i32::from(three[1]);
            graph[head] -= i32::from(three[1]);
        }
        let options =
            || if seed % 2 == 0 { Options::new() } else { Options::new().max_is_unlimited() };
        let supply = |node| graph[node];
        let linear = min_cost_flow(
            &graph,
            supply,
            |edge| edge.weight().0..=edge.weight().1,
            |edge| edge.weight().2,
            options(),
        );
        let convex = min_cost_flow_convex(
            &graph,
            supply,
            |edge| edge.weight().0..=edge.weight().1,
            |edge, amount| edge.weight().2 * i32::from(amount),
            options(),
        );
        let [linear, convex] = [linear, convex].map(|flow| Some(flow.ok()?.unwrap().cost()));
        assert_eq!(convex, linear, "seed {seed}");
    }
}

#[test]
fn an_edge_fixed_at_max_is_asked_about_nothing_else() {
    let graph = DiGraph::<(), ()>::from_edges([(0, 1)]);
    let solve = |sent: i32| {
        let supply = |node: NodeIndex| [sent, -sent][node.index()];
        let cost = |_, amount: u8| [7][usize::from(255 - amount)];
        min_cost_flow_convex(&graph, supply, |_| 255..=255, cost, Options::new().max_is_unlimited())
    };
    assert_eq!(solve(255).unwrap().unwrap().cost(), 7);
    assert!(matches!(solve(256), Err(Error::Overflow { .. })));
}
