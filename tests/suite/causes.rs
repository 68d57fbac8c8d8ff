//! For each cause of quadratic work that has a remedy, a plain shape that shows it, held to its counted work.

use std::ops::ControlFlow;

use petflow::incremental::{self, Change};
use petflow::*;
use petgraph::graph::{DiGraph, Graph, NodeIndex, UnGraph};
use petgraph::{EdgeType, Incoming, Outgoing};

use crate::cliffs::work;
use crate::large::{grid, numbers, shuffle};

type Edges = Vec<(u32, u32, i64)>;

const N: u32 = 4000;

/// Cancels the call once it has taken so many operations for each node and edge.
fn within<'a, C: Capacity, Ty: EdgeType>(each: u64, graph: &Graph<(), i64, Ty>) -> Options<'a, C> {
    let most = each * (graph.node_count() + graph.edge_count()) as u64;
    Options::new().progress(move |progress| {
        if work(progress.stats()) < most {
            ControlFlow::Continue(())
        } else {
            ControlFlow::Break(())
        }
    })
}

fn wheel() -> Edges {
    (1..N).flat_map(|v| [(0, v, 1), (v, v % (N - 1) + 1, 1)]).collect()
}

fn heavy_ladder() -> Edges {
    (0..N / 2).map(|v| (2 * v, 2 * v + 1, 1)).chain((2..N).map(|v| (v - 2, v, 1_000_000))).collect()
}

#[test]
fn a_hub_is_not_scanned_for_every_node() {
    let mut edges = wheel();
    // As the last node, the hub is no sink until a jump finds it.
    for _ in 0..2 {
        let graph = UnGraph::from_edges(&edges);
        assert_eq!(node_connectivity(&graph, within(40, &graph)).unwrap().value(), 3);
        edges.iter_mut().for_each(|edge| (edge.0, edge.1) = (N - 1 - edge.0, N - 1 - edge.1));
    }
}

#[test]
fn a_light_cut_along_something_long_is_seen_by_ordering_and_proven_by_the_engines() {
    let graph = UnGraph::from_edges(heavy_ladder());
    assert_eq!(
        global_min_cut(&graph, |edge| *edge.weight(), within(40, &graph)).unwrap().unwrap().value(),
        i64::from(N / 2)
    );
    let graph = DiGraph::from_edges(
        heavy_ladder().into_iter().flat_map(|(a, b, weight)| [(a, b, weight), (b, a, weight)]),
    );
    assert_eq!(
        global_min_cut(&graph, |edge| *edge.weight(), within(100, &graph))
            .unwrap()
            .unwrap()
            .value(),
        i64::from(N / 2)
    );
}

#[test]
fn an_expander_is_contracted_before_any_flow() {
    let edges = (0..4).flat_map(|seed| {
        let mut heads: Vec<u32> = (0..N).collect();
        shuffle(&mut heads, seed);
        (0..N).zip(heads).filter(|(tail, head)| tail != head).map(|(tail, head)| (tail, head, 1))
    });
    let cut = global_min_cut(
        &UnGraph::<(), i64>::from_edges(edges),
        |edge| *edge.weight(),
        Options::new(),
    )
    .unwrap()
    .unwrap();
    assert!(work(cut.stats()) < 80 * u64::from(N), "{}", cut.stats());
}

/// No edge is as heavy as a cut, but each node has one with over half of its weight.
#[test]
fn a_ring_is_contracted_along_its_heavier_edges() {
    let mut weights: Vec<u32> = (N..2 * N).collect();
    shuffle(&mut weights, 1);
    let graph =
        UnGraph::<(), u32>::from_edges((0..N).map(|v| (v, (v + 1) % N, weights[v as usize])));
    let cut = global_min_cut(&graph, |edge| *edge.weight(), Options::new()).unwrap().unwrap();
    assert_eq!(cut.value(), 2 * N + 1);
    assert!(work(cut.stats()) < 12 * u64::from(N), "{}", cut.stats());
}

#[test]
fn jumps_shorten_the_way_round_a_ring_of_cliques() {
    let within_cliques = (0..N).flat_map(|v| (v / 5 * 5..v).map(move |u| (u, v, 1)));
    let graph =
        UnGraph::from_edges(within_cliques.chain((4..N).step_by(5).map(|v| (v, (v + 1) % N, 1))));
    let tree = gomory_hu_tree(&graph, |edge| *edge.weight(), within(200, &graph)).unwrap();
    assert_eq!(tree.classes(3).len(), N as usize / 5);
}

#[test]
fn jumps_halve_a_long_run_of_cuts() {
    let graph = UnGraph::from_edges(
        (1..1000).map(|v| (0, v, 1)).chain((2..1000).map(|v| (v - 1, v, i64::from(v)))),
    );
    let tree = gomory_hu_tree(&graph, |edge| *edge.weight(), within(2000, &graph)).unwrap();
    assert_eq!(tree.value(1.into(), 2.into()), Some(3));
}

#[test]
fn a_shuffled_ladder_is_numbered_from_its_end() {
    let (mut names, mut edges): (Vec<u32>, _) = ((0..N).collect(), heavy_ladder());
    shuffle(&mut names, 1);
    shuffle(&mut edges, 2);
    let graph = DiGraph::<(), i64>::from_edges(
        edges.iter().map(|&(a, b, weight)| (names[a as usize], names[b as usize], weight)),
    );
    let mut own = vec![(0, 3); N as usize];
    names[..N as usize / 2].iter().for_each(|&node| own[node as usize] = (3, 0));
    let terminals = Terminals::per_node(|node: NodeIndex| own[node.index()]);
    let cut = min_cut_with(&graph, &terminals, |edge| *edge.weight(), Options::new()).unwrap();
    assert!(
        cut.value() == i64::from(3 * N / 2) && work(cut.stats()) < 150 * u64::from(N),
        "{}",
        cut.stats()
    );
}

/// Each node of a wide main has an inlet and an outlet, and one half supplies the other. So few nodes have an imbalance
/// that it is not crowded, and none of those is on the main.
#[test]
fn a_wave_gathers_what_lies_on_side_branches_in_any_order() {
    let in_turn: Vec<u32> = (0..3 * N).collect();
    let mut shuffled = in_turn.clone();
    shuffle(&mut shuffled, 1);
    let by_kind = (0..3 * N).map(|node| node % 3 * N + node / 3).collect();
    for mut name in [in_turn, by_kind, shuffled] {
        for _ in 0..2 {
            let at = |place: u32, kind: u32| name[(3 * place + kind) as usize];
            let main = (1..N).map(|place| (at(place - 1, 1), at(place, 1), N.into()));
            let sides = (0..N)
                .flat_map(|place| [0, 1].map(|kind| (at(place, kind), at(place, kind + 1), 1)));
            let graph = DiGraph::from_edges(main.chain(sides));
            let mut own = vec![(0, 0); 3 * N as usize];
            (0..N / 2).for_each(|place| {
                (own[at(place, 0) as usize], own[at(N - 1 - place, 2) as usize]) = ((1, 0), (0, 1))
            });
            let terminals = Terminals::per_node(|node: NodeIndex| own[node.index()]);
            let cut = min_cut_with(&graph, &terminals, |edge| *edge.weight(), within(20, &graph));
            assert_eq!(cut.unwrap().value(), i64::from(N / 2));
            name.reverse();
        }
    }
}

/// Flow crosses a block from face to face. In the second round, the sum of two opposite edges can pass 32 bits.
#[test]
fn opposite_edges_that_are_listed_apart_are_merged() {
    let (rng, side) = (&mut fastrand::Rng::with_seed(0), 20_usize);
    let (face, nodes) = (side * side, side * side * side);
    let steps =
        [1, side, face].into_iter().flat_map(|step| (step..nodes).map(move |at| (at - step, at)));
    let pairs: Vec<_> = steps.map(|(a, b)| (a as u32, b as u32, rng.u32(1..999))).collect();
    let gain = |node: NodeIndex| [node.index() < face, node.index() >= nodes - face].map(u32::from);
    let faces = Terminals::per_node(|node| (9999 * gain(node)[0], 9999 * gain(node)[1]));
    let solve = |edges: Vec<_>| {
        min_cut_with(
            &DiGraph::<(), u32>::from_edges(edges),
            &faces,
            |edge| *edge.weight(),
            Options::new(),
        )
        .unwrap()
    };
    for wide in [999, 2_000_000_000] {
        let pairs =
            || pairs.iter().map(|&(a, b, size)| (a, b, if size < 30 { wide } else { size }));
        let paired = solve(pairs().flat_map(|(a, b, size)| [(a, b, size), (b, a, size)]).collect());
        let apart = solve(pairs().chain(pairs().map(|(a, b, size)| (b, a, size))).collect());
        assert_eq!(apart.value(), paired.value());
        assert!(apart.source_side().iter().eq(paired.source_side()));
        assert!(apart.largest().source_side().iter().eq(paired.largest().source_side()));
        let [paired, apart] = [paired, apart].map(|cut| cut.stats().arc_scans());
        assert!(4 * apart < 7 * paired, "{paired} and {apart}");
    }
}

#[test]
fn closing_an_edge_without_flow_takes_no_work() {
    let mut graph = grid(40, 1);
    let [source, middle, sink] = [(); 3].map(|()| graph.add_node(()));
    graph.extend_with_edges([(source, middle, 9), (middle, sink, 1)]);
    let (idle, terminals) = (graph.add_edge(middle, 0.into(), 5), Terminals::pair(source, sink));
    let mut state =
        incremental::solve(&graph, &terminals, |edge| *edge.weight(), Options::new()).unwrap();
    for capacity in [0, 5, 0] {
        graph[idle] = capacity;
        incremental::update(
            &graph,
            &terminals,
            |edge| *edge.weight(),
            &mut state,
            [Change::Capacity(idle)],
        )
        .unwrap();
        assert!(work(state.stats()) < 10, "{}", state.stats());
        let fresh =
            min_cut_with(&graph, &terminals, |edge| *edge.weight(), Options::new()).unwrap();
        assert_eq!(state.min_cut(&graph).unwrap().source_side().len(), fresh.source_side().len());
    }
    // The grid still hangs from the closed edge, and must not deliver through it.
    let outlet = graph.add_edge(5.into(), sink, 7);
    assert_eq!(
        incremental::update(
            &graph,
            &terminals,
            |edge| *edge.weight(),
            &mut state,
            [Change::EdgeAdded(outlet)]
        ),
        Ok(1)
    );
}

/// Each hub needs just over what its spokes have, in amounts that the opening's floats round. An edge from a node
/// that has nothing keeps it from spilling.
#[test]
fn the_greedy_opening_calls_on_a_hub_once() {
    const HUBS: u32 = 8;
    let mut below = numbers(1);
    let spokes = (HUBS..HUBS * N).map(|v| (v, v % HUBS, i64::from(1 + below(1 << 30))));
    let graph = DiGraph::from_edges(spokes.chain((0..HUBS).map(|hub| (HUBS * N, hub, 1))));
    let sum = |node, way| graph.edges_directed(node, way).map(|edge| *edge.weight()).sum::<i64>();
    let own = |node: NodeIndex| {
        (sum(node, Outgoing) * i64::from(node.index() < (HUBS * N) as usize), sum(node, Incoming))
    };
    let cut = min_cut_with(&graph, &Terminals::per_node(own), |e| *e.weight(), within(10, &graph));
    assert!(cut.unwrap().stats().to_string().contains("greedy"));
}

/// The gains fall along the map, so flow would cross its whole width. One road in eight is one-way.
#[test]
fn nodes_that_need_each_other_are_one() {
    const SIDE: u32 = 140;
    let (mut below, both_ways) = (numbers(1), grid(SIDE, 1));
    let roads = both_ways.raw_edges().iter().filter(|_| below(16) > 0);
    let graph = DiGraph::<(), i64>::from_edges(roads.map(|road| (road.source(), road.target(), 1)));
    let gain = |node: NodeIndex| i64::from(SIDE * SIDE / 2) - node.index() as i64;
    let best = max_closure(&graph, gain, within(3, &graph)).unwrap();
    let own = Terminals::per_node(|node| (gain(node).max(0), (-gain(node)).max(0)));
    let cut = min_cut_with(&graph, &own, |_| i64::MAX, Options::new()).unwrap();
    assert!(best.largest().iter().eq(cut.largest().source_side()));
    let all =
        parametric_closures(&graph, |node| Linear::new(gain(node), 1), within(3, &graph)).unwrap();
    assert!(all.source_side(Fraction::from(0)).eq(cut.source_side()));
}

#[test]
fn unlimited_edges_of_a_cut_tree_need_no_flow() {
    let (mut below, both_ways) = (numbers(1), grid(50, 1));
    let roads = both_ways.raw_edges().iter().step_by(2);
    let graph = UnGraph::<(), i64>::from_edges(roads.map(|road| {
        (
            road.source(),
            road.target(),
            if below(4) == 0 { i64::MAX } else { 1 + i64::from(road.weight) },
        )
    }));
    let tree =
        gomory_hu_tree(&graph, |edge| *edge.weight(), within(200, &graph).max_is_unlimited())
            .unwrap();
    for edge in graph.raw_edges().iter().step_by(400) {
        let ends = Terminals::pair(edge.source(), edge.target());
        let cut =
            min_cut_with(&graph, &ends, |edge| *edge.weight(), Options::new().max_is_unlimited());
        assert_eq!(
            tree.value(edge.source(), edge.target()),
            Some(cut.map_or(i64::MAX, |cut| cut.value()))
        );
    }
}

/// Two trees share their root, and all that one has goes to the other.
#[test]
fn imbalances_that_wide_edges_join_are_gathered() {
    let mut below = numbers(1);
    let twin = |node| if node == 0 { 0 } else { N + node };
    let pairs: Vec<_> = (1..N).map(|node| (below(node), node)).collect();
    let graph = UnGraph::<(), i64>::from_edges(
        pairs.iter().flat_map(|&(a, b)| [(a, b, 1 << 40), (twin(a), twin(b), 1 << 40)]),
    );
    let gain = |node: NodeIndex| i64::from(N) - node.index() as i64;
    let own = Terminals::per_node(|node| (gain(node).max(0), (-gain(node)).max(0)));
    let stats = min_cut_with(&graph, &own, |edge| *edge.weight(), Options::new()).unwrap().stats();
    assert!(stats.pushes() < 8 * u64::from(N) && !stats.to_string().contains("forests"), "{stats}");
}

/// Flow goes round a one-way torus whose edges are heavy in one direction. Moving the excess is slow here, and a
/// first turn of 64 passes takes over twice the work.
#[test]
fn the_trees_soon_try_moving_the_other_kind_of_imbalance() {
    let across = |v| (v, (v + 1) % N, if v + 1 < N { 1 } else { 1_000_000 });
    let along = |v| (v, (v + N.isqrt()) % N, 1_000_000);
    let graph = DiGraph::<(), i64>::from_edges((0..N).flat_map(|v| [across(v), along(v)]));
    let ends = Terminals::pair(0.into(), (N / 2).into());
    let cut = min_cut_with(&graph, &ends, |edge| *edge.weight(), within(80, &graph));
    assert_eq!(cut.map(|cut| cut.value()), Ok(1_000_001));
}
