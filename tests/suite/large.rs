//! Networks that are large enough for the engines' budgets, batches and shortcuts to act. They are
//! judged by the certificate, and by agreement with the plainest algorithm.

use petflow::incremental::Change;
use petflow::{Algorithm, Options, Start, Terminals, incremental, max_flow, max_flow_with, verify};
use petgraph::graph::{DiGraph, NodeIndex, node_index};
use petgraph::stable_graph::StableUnGraph;
use petgraph::visit::{
    EdgeRef, GraphProp, IntoEdges, IntoNodeIdentifiers, NodeIndexable, UndirectedAdaptor,
};

use crate::check;

/// Uniform numbers from a seed.
pub fn numbers(seed: u64) -> impl FnMut(u32) -> u32 {
    let mut state = seed;
    move |bound| {
        state =
            state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (state >> 32) as u32 % bound
    }
}

pub fn shuffle<T>(items: &mut [T], seed: u64) {
    let mut below = numbers(seed);
    (1..items.len()).for_each(|last| items.swap(last, below(last as u32 + 1) as usize));
}

/// A square grid with opposite arcs of random capacity.
pub fn grid(side: u32, seed: u64) -> DiGraph<(), u32> {
    let mut below = numbers(seed);
    let right = (0..side * side).filter(|node| node % side > 0).map(|node| (node - 1, node));
    let pairs = right.chain((side..side * side).map(|node| (node - side, node)));
    DiGraph::from_edges(pairs.flat_map(|(a, b)| [(a, b), (b, a)]).map(|(a, b)| (a, b, below(50))))
}

pub fn assert_solves<G>(
    graph: G,
    terminals: &Terminals<'_, NodeIndex, u32>,
    algorithms: &[Algorithm],
) where
    G: IntoEdges<NodeId = NodeIndex, EdgeWeight = u32>
        + NodeIndexable
        + IntoNodeIdentifiers
        + GraphProp,
{
    let sides = |options| {
        let flow = max_flow_with(graph, terminals, |edge| *edge.weight(), options).unwrap();
        assert_eq!(verify(graph, terminals, |edge| *edge.weight(), &flow), Ok(flow.value()));
        [flow.cut().smallest(), flow.cut().largest()]
            .map(|cut| cut.source_side().iter().collect::<Vec<_>>())
    };
    let expected = sides(Options::new().algorithm(Algorithm::PathsShortest));
    for &algorithm in algorithms {
        assert_eq!(sides(Options::new().algorithm(algorithm)), expected, "{algorithm}");
        assert_eq!(
            sides(Options::new().algorithm(algorithm).start(Start::Random(1))),
            expected,
            "{algorithm}"
        );
    }
}

pub const TUNED: &[Algorithm] = &[Algorithm::Auto, Algorithm::Trees, Algorithm::Forests];

#[test]
fn grids_between_their_sides() {
    fn property(side: u8, seed: u64) {
        let side = 2 + usize::from(side) % 36;
        let terminals = Terminals::sets(
            (0..side).map(node_index),
            (side * side - side..side * side).map(node_index),
        );
        assert_solves(&grid(side as u32, seed), &terminals, Algorithm::ALL);
    }
    check(6, property as fn(u8, u64));
}

#[test]
fn grids_with_a_terminal_arc_at_most_nodes() {
    fn property(side: u8, bias: u8, seed: u64) {
        let (graph, mut below) = (grid(2 + u32::from(side) % 40, seed), numbers(!seed));
        let gains: Vec<_> =
            graph.node_indices().map(|_| below(64) as i32 - i32::from(bias % 64)).collect();
        let terminals = Terminals::per_node(|node: NodeIndex| {
            (gains[node.index()].max(0) as u32, (-gains[node.index()]).max(0) as u32)
        });
        assert_solves(&graph, &terminals, TUNED);
        assert_solves(UndirectedAdaptor(&graph), &terminals, TUNED);
    }
    check(20, property as fn(u8, u8, u64));
}

#[test]
fn layered_networks() {
    fn property(width: u8, depth: u8, seed: u64) {
        let (width, depth, mut below) =
            (10 + u32::from(width) % 60, 3 + u32::from(depth) % 30, numbers(seed));
        let tails = (0..width * (depth - 1)).flat_map(|tail| [tail; 3]);
        let arcs = tails.map(|tail| (tail, (tail / width + 1) * width + below(width), below(100)));
        let graph = DiGraph::<(), u32>::from_edges(arcs);
        let level = |node: NodeIndex| node.index() as u32 / width;
        let own =
            |node| (300 * u32::from(level(node) == 0), 300 * u32::from(level(node) == depth - 1));
        assert_solves(&graph, &Terminals::per_node(own), TUNED);
    }
    check(20, property as fn(u8, u8, u64));
}

#[test]
fn matchings() {
    fn property(half: u8, degree: u8, seed: u64) {
        let (half, mut below) = (1 + 3 * u32::from(half), numbers(seed));
        let arcs =
            (0..half * (1 + u32::from(degree) % 5)).map(|_| (below(half), half + below(half), 1));
        let terminals =
            Terminals::per_node(
                |node: NodeIndex| if node.index() < half as usize { (1, 0) } else { (0, 1) },
            );
        assert_solves(&DiGraph::<(), u32>::from_edges(arcs), &terminals, TUNED);
    }
    check(50, property as fn(u8, u8, u64));
}

/// A grid of more than 2^16 nodes, and the same with its nodes in random order: the second is
/// renumbered during a solve. Each node's weight is its number in the first.
fn ordered_and_scattered() -> [DiGraph<u32, u32>; 2] {
    let ordered = grid(260, 1).map(|node, _| node.index() as u32, |_, &c| c);
    let mut places: Vec<u32> = ordered.node_weights().copied().collect();
    shuffle(&mut places, 2);
    let place = |node: NodeIndex| places[node.index()];
    let edges = ordered
        .edge_references()
        .map(|edge| (place(edge.source()), place(edge.target()), *edge.weight()));
    let mut scattered = DiGraph::from_edges(edges);
    ordered.node_indices().for_each(|node| scattered[NodeIndex::from(place(node))] = ordered[node]);
    [ordered, scattered]
}

#[test]
fn the_order_of_the_nodes_changes_no_cut() {
    let graphs = ordered_and_scattered();
    let most_supply = |number: u32| if number % 5 == 0 { (0, 90) } else { (number % 47, 0) };
    let most_demand = |number: u32| (most_supply(number).1, most_supply(number).0);
    for arcs in [&most_supply as &dyn Fn(u32) -> (u32, u32), &most_demand] {
        let [ordered, scattered] = graphs.each_ref().map(|graph| {
            let terminals = Terminals::per_node(|node| arcs(graph[node]));
            let flow =
                max_flow_with(graph, &terminals, |edge| *edge.weight(), Options::new()).unwrap();
            assert_eq!(verify(graph, &terminals, |edge| *edge.weight(), &flow), Ok(flow.value()));
            [flow.cut().smallest(), flow.cut().largest()].map(|cut| cut.edges().to_vec())
        });
        assert!(!ordered[0].is_empty() && ordered == scattered);
    }
}

#[test]
fn a_state_can_be_edited_after_its_nodes_were_renumbered() {
    let [_, mut graph] = ordered_and_scattered();
    let row =
        |row| graph.node_indices().filter(|&node| graph[node] / 260 == row).collect::<Vec<_>>();
    let terminals = Terminals::sets(row(0), row(259));
    let mut state =
        incremental::solve(&graph, &terminals, |edge| *edge.weight(), Options::new()).unwrap();
    let (before, cut) = (state.value(), state.min_cut(&graph).unwrap());
    for &edge in &cut.edges()[..20] {
        let (tail, head) = graph.edge_endpoints(edge).unwrap();
        graph.add_edge(tail, head, 9);
    }
    graph.remove_edge(cut.edges()[20]);
    let value = incremental::sync(&graph, &terminals, |edge| *edge.weight(), &mut state).unwrap();
    assert_ne!(value, before);
    assert_eq!(
        verify(&graph, &terminals, |edge| *edge.weight(), &state.max_flow(&graph).unwrap()),
        Ok(value)
    );
}

/// The edits leave every run where it was, and vacant places only after the last.
#[test]
fn a_state_can_be_renumbered_after_its_last_node_has_lost_edges() {
    const NODES: u32 = 600;
    let (mut names, mut below): (Vec<u32>, _) = ((0..NODES).collect(), numbers(1));
    shuffle(&mut names, 1);
    let steps = [1, 2].into_iter().flat_map(|step| names.iter().zip(&names[step..]));
    let mut graph =
        StableUnGraph::<(), u32>::from_edges(steps.map(|(&a, &b)| (a, b, 1000 + below(99_000))));
    let none = Terminals::per_node(|_| (0, 0));
    let mut state =
        incremental::solve(&graph, &none, |edge| *edge.weight(), Options::new()).unwrap();
    let lost: Vec<_> =
        graph.edges((NODES - 1).into()).map(|edge| (edge.id(), edge.target())).collect();
    let mut tell = |graph: &StableUnGraph<(), u32>, change| {
        incremental::update(graph, &none, |edge| *edge.weight(), &mut state, [change]).unwrap()
    };
    for &(edge, _) in &lost[..2] {
        graph.remove_edge(edge);
        tell(&graph, Change::EdgeRemoved(edge));
    }
    let bypass = graph.add_edge(lost[0].1, lost[1].1, 5);
    tell(&graph, Change::EdgeAdded(bypass));

    let mut own = vec![(0, 0); NODES as usize];
    for at in (0..NODES).step_by(7) {
        let size = 1 + below(99);
        own[names[at as usize] as usize] = if at < NODES / 2 { (size, 0) } else { (0, size) };
    }
    let terminals = Terminals::per_node(|node: NodeIndex| own[node.index()]);
    let value = incremental::sync(&graph, &terminals, |edge| *edge.weight(), &mut state).unwrap();
    assert!(state.stats().to_string().contains("renumbering"), "{}", state.stats());
    assert_eq!(
        verify(&graph, &terminals, |edge| *edge.weight(), &state.max_flow(&graph).unwrap()),
        Ok(value)
    );
}

#[test]
fn a_surplus_does_not_keep_going_round_a_cycle() {
    // Node 0 of a full ring is left with the unit that came from the source, by way of 51 and 52.
    let ring = (0..50).map(|node| (node, (node + 1) % 50, 1_000_000));
    let graph = DiGraph::<(), u32>::from_edges(ring.chain([
        (50, 51, 1),
        (51, 52, 1),
        (52, 0, 1),
        (50, 53, 1),
    ]));
    let terminals = Terminals::pair(node_index(50), node_index(53));
    let options = Options::new().start(Start::All);
    let flow = max_flow_with(&graph, &terminals, |edge| *edge.weight(), options).unwrap();
    assert_eq!(verify(&graph, &terminals, |edge| *edge.weight(), &flow), Ok(1));
    assert!((100..1000).contains(&flow.stats().pushes()));
}

#[test]
fn a_long_path_needs_no_deep_stack() {
    const LAST: u32 = 99_999;
    let solve = || {
        let graph = DiGraph::<(), u32>::from_edges(
            (0..LAST).map(|node| (node, node + 1, if node == LAST - 9 { 2 } else { 3 })),
        );
        let (source, sink) = (node_index(0), node_index(LAST as usize));
        let flow = max_flow(&graph, source, sink, |edge| *edge.weight()).unwrap();
        assert_eq!((flow.value(), flow.cut().source_side().len()), (2, LAST as usize - 8));
        assert_eq!(flow.paths()[0].nodes().len(), 100_000);
        for algorithm in
            [Algorithm::Forests, Algorithm::Paths, Algorithm::PathsShortest, Algorithm::ArcsFifo]
        {
            let (terminals, options) =
                (Terminals::pair(source, sink), Options::new().algorithm(algorithm));
            let flow = max_flow_with(&graph, &terminals, |edge| *edge.weight(), options).unwrap();
            assert_eq!(verify(&graph, &terminals, |edge| *edge.weight(), &flow), Ok(2));
        }
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(solve).unwrap().join().unwrap();
}

/// With this many edges in no order, the index is filled by blocks of nodes, of which the last is short.
#[test]
fn a_large_network_in_no_order_has_its_certificate() {
    const NODES: u32 = 70_000;
    let mut below = numbers(1);
    let graph = &DiGraph::<(), u32>::from_edges(
        (0..4 * NODES).map(|_| (below(NODES), below(NODES), below(9))),
    );
    let terminals = Terminals::sets(
        (0..50).map(node_index),
        (1..50).map(|back| node_index(NODES as usize - back)),
    );
    let flow = max_flow_with(graph, &terminals, |edge| *edge.weight(), Options::new()).unwrap();
    assert_eq!(verify(graph, &terminals, |edge| *edge.weight(), &flow), Ok(flow.value()));
    let mut asker = petflow::queries::prepare(graph, |edge| *edge.weight()).unwrap().asker();
    assert_eq!(asker.ask(&terminals, Options::new()).unwrap().value(), flow.value());
}
