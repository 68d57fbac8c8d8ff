//! Minimum-cost flow against enumeration of all flows, and against its certificate.

use petflow::{
    Capacity, CostAlgorithm, Error, Flow, Options, Terminals, max_flow, min_cost_flow,
    min_cost_max_flow, verify_min_cost_flow, verify_min_cost_max_flow,
};
use petgraph::graph::{EdgeReference, Graph, NodeIndex, edge_index, node_index};
use petgraph::visit::EdgeRef;
use petgraph::{Directed, EdgeType, Undirected};
use quickcheck::{Arbitrary, Gen};

use crate::case::{Case, Size, below};
use crate::check;

const ENGINES: [CostAlgorithm; 4] = [
    CostAlgorithm::Auto,
    CostAlgorithm::Paths,
    CostAlgorithm::NetworkSimplex,
    CostAlgorithm::CostScaling,
];
const UNLIMITED: i64 = i64::MAX;

#[derive(Clone, Copy, Debug)]
struct Lane {
    least: i64,
    most: i64,
    cost: i64,
}

/// Each node has its supply.
#[derive(Clone, Debug)]
struct Market(Graph<i64, Lane>);

impl Arbitrary for Market {
    fn arbitrary(g: &mut Gen) -> Self {
        let (mut graph, nodes) = (Graph::new(), 1 + below(g, 4));
        (0..nodes).for_each(|_| _ = graph.add_node(0));
        for _ in 0..below(g, 3) {
            graph[node_index(below(g, nodes))] += 1;
            graph[node_index(below(g, nodes))] -= 1;
        }
        let mut unlimited_left = 2;
        for _ in 0..below(g, 7) {
            let least = *g.choose(&[0, 0, 0, 0, 1, -1]).unwrap();
            let is_unlimited = below(g, 5) == 0 && unlimited_left > 0;
            unlimited_left -= i32::from(is_unlimited);
            let most = if is_unlimited { UNLIMITED } else { least + below(g, 3) as i64 };
            let lane = Lane { least, most, cost: below(g, 9) as i64 - 3 };
            graph.add_edge(node_index(below(g, nodes)), node_index(below(g, nodes)), lane);
        }
        Self(graph)
    }

    fn shrink(&self) -> Box<dyn Iterator<Item = Self>> {
        let whole = self.clone();
        Box::new(self.0.edge_indices().map(move |edge| {
            let mut smaller = whole.clone();
            smaller.0.remove_edge(edge);
            smaller
        }))
    }
}

/// The least cost of all flows that put at most `cap` on an unlimited edge.
fn cheapest<Ty: EdgeType>(
    graph: &Graph<i64, Lane, Ty>,
    at: usize,
    left: &mut [i64],
    cap: i64,
) -> Option<i64> {
    let Some(edge) = graph.raw_edges().get(at) else {
        return left.iter().all(|&left| left == 0).then_some(0);
    };
    let (Lane { least, most, cost }, tail, head) =
        (edge.weight, edge.source().index(), edge.target().index());
    let least = if Ty::is_directed() { least } else { -most.min(cap) };
    let total = |amount: i64| {
        left[tail] -= amount;
        left[head] += amount;
        let rest = cheapest(graph, at + 1, left, cap);
        left[tail] += amount;
        left[head] -= amount;
        Some(rest? + cost * if Ty::is_directed() { amount } else { amount.abs() })
    };
    (least..=most.min(cap)).filter_map(total).min()
}

type Plan = Flow<NodeIndex, petgraph::graph::EdgeIndex, i64>;

/// The checked cost and flow, or `None` with a checked proof that there is no flow.
fn solve<Ty: EdgeType>(
    graph: &Graph<i64, Lane, Ty>,
    options: Options<'_, i64>,
) -> Result<Option<(i128, Plan, u64)>, Error> {
    let bounds = |edge: EdgeReference<'_, Lane>| edge.weight().least..=edge.weight().most;
    let cost = |edge: EdgeReference<'_, Lane>| i128::from(edge.weight().cost);
    match min_cost_flow(graph, |node| graph[node], bounds, cost, options.max_is_unlimited())? {
        Ok(flow) => {
            assert_eq!(
                verify_min_cost_flow(graph, |node| graph[node], bounds, cost, &flow),
                Ok(flow.cost())
            );
            Ok(Some((flow.cost(), (*flow).clone(), flow.stats().arc_scans())))
        }
        Err(proof) => {
            let inside = |node| proof.nodes().contains(node);
            let (mut least_out, mut most_out) = (0, 0);
            for edge in graph.edge_references() {
                let most = i128::from(edge.weight().most);
                let least = if Ty::is_directed() { edge.weight().least.into() } else { -most };
                match (inside(edge.source()), inside(edge.target())) {
                    (true, false) => (least_out, most_out) = (least_out + least, most_out + most),
                    (false, true) => (least_out, most_out) = (least_out - most, most_out - least),
                    _ => {}
                }
            }
            let supply: i128 = proof.nodes().iter().map(|node| i128::from(graph[node])).sum();
            assert!(!(least_out..=most_out).contains(&supply), "{proof:?}");
            Ok(None)
        }
    }
}

fn assert_enumerated<Ty: EdgeType>(graph: &Graph<i64, Lane, Ty>, earlier: Option<&Plan>) {
    let mut supplies: Vec<i64> = graph.node_weights().copied().collect();
    let enough = if Ty::is_directed() { 18 } else { 2 };
    let [least, with_more] = [enough, enough + 1].map(|cap| cheapest(graph, 0, &mut supplies, cap));
    for engine in ENGINES {
        let options = Options::new().cost_algorithm(engine);
        match solve(
            graph,
            earlier.into_iter().fold(options, |options, flow| options.warm_start(flow)),
        ) {
            Err(Error::UnboundedCost { cycle, .. }) => {
                assert!(with_more < least);
                let edges: Vec<_> =
                    cycle.iter().map(|edge| &graph.raw_edges()[edge.index()]).collect();
                assert!(
                    edges
                        .iter()
                        .zip(edges.iter().cycle().skip(1))
                        .all(|(a, b)| a.target() == b.source() && a.weight.most == UNLIMITED)
                );
                assert!(edges.iter().map(|edge| edge.weight.cost).sum::<i64>() < 0);
            }
            found => assert_eq!(
                (found.unwrap().map(|found| found.0 as i64), least),
                (least, with_more),
                "{engine:?}"
            ),
        }
    }
}

#[test]
fn every_engine_agrees_with_enumeration() {
    check(1000, (|Market(graph)| assert_enumerated(&graph, None)) as fn(Market));
}

#[test]
fn undirected_edges_charge_either_way() {
    fn property(Market(graph): Market) {
        let two_way =
            |_, lane: &Lane| Lane { least: 0, most: lane.most.max(0), cost: lane.cost.abs() };
        assert_enumerated(
            &graph.map(|_, &supply| supply, two_way).into_edge_type::<Undirected>(),
            None,
        );
    }
    check(200, property as fn(Market));
}

#[test]
fn a_warm_start_from_another_problem_ends_at_the_same_cost() {
    fn property(Market(before): Market, Market(other): Market) {
        let Ok(Some((_, earlier, _))) = solve(&before, Options::new()) else { return };
        let mut after = before.clone();
        after
            .edge_weights_mut()
            .zip(other.edge_weights().take(2))
            .for_each(|(lane, new)| *lane = *new);
        if let Some(&new) = other.edge_weights().last().filter(|lane| lane.most != UNLIMITED) {
            let added = after.add_node(1);
            after[node_index(0)] -= 1;
            after.add_edge(added, node_index(0), new);
        }
        assert_enumerated(&after, Some(&earlier));
    }
    check(400, property as fn(Market, Market));
}

#[test]
fn the_cheapest_flow_of_each_amount_agrees_with_enumeration() {
    fn property(Market(mut graph): Market, limit: u8) {
        let (source, sink, limit) =
            (node_index(0), node_index(graph.node_count() - 1), i64::from(limit % 5));
        if source == sink {
            return;
        }
        graph
            .edge_weights_mut()
            .for_each(|lane| (lane.least, lane.most) = (0, lane.most.clamp(0, 3)));
        let value =
            max_flow(&graph, source, sink, |edge| edge.weight().most).unwrap().value().min(limit);
        let mut supplies = vec![0; graph.node_count()];
        (supplies[0], supplies[sink.index()]) = (value, -value);
        let (least, ends) = (cheapest(&graph, 0, &mut supplies, 3), Terminals::pair(source, sink));
        for engine in ENGINES {
            let options = Options::new().cost_algorithm(engine).limit(limit);
            let flow = min_cost_max_flow(
                &graph,
                &ends,
                |edge| edge.weight().most,
                |edge| edge.weight().cost,
                options,
            )
            .unwrap();
            assert_eq!((flow.value(), Some(flow.cost())), (value, least));
        }
    }
    check(300, property as fn(Market, u8));
}

/// The certificate proves an answer right, and a wider type proves an overflow real.
fn assert_near_limits<C: Capacity, K: Capacity>(case: &Case) {
    let (graph, ends) = (case.graph::<C, Directed>(), case.terminals::<_, C>(&case.ids()));
    let cost = |edge: EdgeReference<'_, C>| {
        let size: K = case.node_sizes[edge.id().index() % case.nodes].0.get();
        if edge.id().index() % 4 == 3 && K::min_value() < K::zero() {
            K::zero() - size
        } else {
            size
        }
    };
    let mut totals = ENGINES.into_iter().map(|engine| {
        match min_cost_max_flow(
            &graph,
            &ends,
            |edge| *edge.weight(),
            cost,
            Options::new().cost_algorithm(engine),
        ) {
            Ok(flow) => Some(
                verify_min_cost_max_flow(&graph, &ends, |edge| *edge.weight(), cost, &flow)
                    .unwrap(),
            ),
            Err(Error::Overflow { .. }) => None,
            Err(other) => panic!("{other}"),
        }
    });
    let total = totals.next().unwrap();
    assert!(totals.all(|other| other == total));
    if size_of::<C>() <= 4 {
        let ends = case.terminals(&case.ids());
        let wide = min_cost_max_flow(
            &graph,
            &ends,
            |edge| edge.weight().to_i64().unwrap(),
            |edge| cost(edge).to_i128().unwrap(),
            Options::new(),
        )
        .unwrap();
        assert_eq!(total, C::from(wide.value()).and(K::from(wide.cost())));
    }
}

#[test]
fn types_near_their_limits_give_the_total_or_an_overflow() {
    fn property(case: Case) {
        assert_near_limits::<u8, i8>(&case);
        assert_near_limits::<u32, i64>(&case);
        let mut modest = case.clone();
        modest
            .node_sizes
            .iter_mut()
            .for_each(|sizes| sizes.0 = Size::Small(sizes.0.get::<u8>() % 2));
        assert_near_limits::<u128, i128>(&modest);
    }
    check(100, property as fn(Case));
}

/// A ring with chords. `spread` bounds costs and capacities, so 1 makes nearly every pivot degenerate.
fn network(rng: &mut fastrand::Rng, nodes: usize, degree: usize, spread: i64) -> Graph<i64, Lane> {
    let mut graph = Graph::new();
    (0..nodes).for_each(|_| _ = graph.add_node(0));
    for node in 0..nodes {
        let ring = Lane { least: 0, most: UNLIMITED, cost: spread };
        graph.add_edge(node_index(node), node_index((node + 1) % nodes), ring);
        for _ in 1..degree {
            let lane = Lane {
                least: i64::from(rng.u8(..) < 9),
                most: rng.i64(1..=spread),
                cost: rng.i64(-spread / 8..=spread),
            };
            graph.add_edge(node_index(node), node_index(rng.usize(..nodes)), lane);
        }
        let amount = rng.i64(..=spread).max(0);
        graph[node_index(node)] += amount;
        graph[node_index(rng.usize(..nodes))] -= amount;
    }
    graph
}

fn assert_engines_agree(graph: &Graph<i64, Lane>) -> Option<i128> {
    let costs = ENGINES.map(|engine| {
        solve(graph, Options::new().cost_algorithm(engine)).unwrap().map(|found| found.0)
    });
    assert_eq!(costs, [costs[0]; 4]);
    costs[0]
}

#[test]
fn mid_size_networks_pass_the_certificate() {
    let mut rng = fastrand::Rng::with_seed(1);
    for (nodes, degree) in [(400, 2), (300, 6), (60, 40)] {
        for spread in [1, 100, 1 << 40] {
            assert!(assert_engines_agree(&network(&mut rng, nodes, degree, spread)).is_some());
        }
    }
}

#[test]
fn engines_agree_on_networks_too_large_to_enumerate() {
    /// Without some of its edges, a network may be infeasible.
    fn property(seed: u64, nodes: u8, degree: u8, spread: u8, lost: u8) {
        let (mut rng, nodes) = (fastrand::Rng::with_seed(seed), usize::from(nodes) + 1);
        let degree = 1 + usize::from(degree) % (600 / nodes).min(40);
        let mut graph = network(&mut rng, nodes, degree, 1 << (spread % 24));
        graph.retain_edges(|_, _| rng.u8(..) >= lost / 8);
        assert_engines_agree(&graph);
    }
    check(12, property as fn(u64, u8, u8, u8, u8));
}

/// Every bidder wants the same few lots, so prices creep up in more bids than an auction is first allowed.
#[test]
fn a_long_auction_ends_at_the_published_cost() {
    let (mut graph, side) = (Graph::new(), 300);
    (0..2 * side).for_each(|node| _ = graph.add_node(if node < side { 1 } else { -1 }));
    for (bidder, lot) in (0..side).flat_map(|bidder| (0..side).map(move |lot| (bidder, lot))) {
        let lane = Lane { least: 0, most: 1, cost: ((bidder * lot) as i64) << 46 };
        graph.add_edge(node_index(bidder), node_index(side + lot), lane);
    }
    let cost = |edge: petgraph::graph::EdgeReference<Lane>| i128::from(edge.weight().cost);
    let plan = min_cost_flow(&graph, |node| graph[node], |_| 0..=1, cost, Options::new())
        .unwrap()
        .unwrap();
    // Machol and Wien's problem, whose only answer pairs the first with the last.
    assert_eq!(plan.cost(), ((side * (side - 1) * (side - 2) / 6) as i128) << 46);
    assert!(plan.stats().pushes() > 24 * 2 * side as u64, "{:?}", plan.stats());
}

#[test]
fn assignments_end_whether_or_not_they_are_feasible() {
    let (mut rng, side) = (fastrand::Rng::with_seed(2), 150);
    for (spread, feasible) in [(1, true), (1000, true), (1 << 45, true), (1, false), (1000, false)]
    {
        let mut graph = Graph::new();
        (0..2 * side).for_each(|node| _ = graph.add_node(if node < side { 1 } else { -1 }));
        for (bidder, choice) in
            (0..side).flat_map(|bidder| (0..1 + bidder % 7).map(move |choice| (bidder, choice)))
        {
            // Where it is infeasible, the first twenty bidders share nineteen lots.
            let lot = if !feasible && bidder < 20 {
                (bidder + choice) % 19
            } else if choice == 0 {
                bidder
            } else {
                rng.usize(..side)
            };
            graph.add_edge(
                node_index(bidder),
                node_index(side + lot),
                Lane { least: 0, most: (choice != 5).into(), cost: rng.i64(0..=spread) },
            );
        }
        assert_eq!(assert_engines_agree(&graph).is_some(), feasible);
    }
}

#[test]
fn a_warm_start_after_one_edit_does_less_work() {
    let mut graph = network(&mut fastrand::Rng::with_seed(3), 1500, 5, 1000);
    let earlier = solve(&graph, Options::new()).unwrap().unwrap().1;
    graph[edge_index(1)].most /= 2;
    graph[edge_index(2)].cost /= 2;
    let [fresh, warm] = [Options::new(), Options::new().warm_start(&earlier)]
        .map(|options| solve(&graph, options).unwrap().unwrap());
    assert!(warm.0 == fresh.0 && 5 * warm.2 < fresh.2, "{} against {}", warm.2, fresh.2);
}

#[test]
fn bad_input_and_wrong_answers_are_named() {
    let mut graph = Graph::<i64, Lane>::new();
    let [a, b] = [1, -2].map(|supply| graph.add_node(supply));
    graph.extend_with_edges([1, 5].map(|cost| (a, b, Lane { least: 0, most: 1, cost })));
    assert!(matches!(solve(&graph, Options::new()), Err(Error::UnequalSupplies { sum: -1, .. })));
    graph[b] = -1;
    for potential in [0, 1, 3, 5, 9] {
        let dearer: Plan = Flow::new(&graph, |edge| edge.id().index() as i64).unwrap();
        let dearer = dearer.with_potentials(|node| if node == b { potential } else { 0 });
        let verdict = verify_min_cost_flow(
            &graph,
            |node| graph[node],
            |_| 0..=1,
            |edge| edge.weight().cost,
            &dearer,
        );
        assert!(matches!(verdict, Err(Error::NotCheapest { .. })), "{verdict:?}");
    }
    graph[edge_index(0)].cost = -1;
    assert!(matches!(
        solve(&graph.into_edge_type::<Undirected>(), Options::new()),
        Err(Error::NegativeCost { .. })
    ));
}

#[test]
fn every_engine_can_be_cancelled() {
    let graph = network(&mut fastrand::Rng::with_seed(4), 3000, 5, 1000);
    for engine in ENGINES {
        let options =
            Options::new().cost_algorithm(engine).progress(|_| std::ops::ControlFlow::Break(()));
        assert!(matches!(solve(&graph, options), Err(Error::Cancelled)), "{engine:?}");
    }
}
