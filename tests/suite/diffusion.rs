//! Networks that `auto` opens with a diffusion, which works in 32 bits whatever their numbers are.

use std::cell::Cell;
use std::ops::ControlFlow;

use petflow::{
    Algorithm, Capacity, Error, Options, Progress, Start, Terminals, incremental, max_flow_with,
    min_cut_with, verify,
};
use petgraph::graph::{EdgeReference, Graph, NodeIndex};
use petgraph::visit::{EdgeFiltered, EdgeRef};
use petgraph::{Directed, EdgeType, Undirected};

use crate::check;
use crate::large::{grid, numbers};

const SIDE: u32 = 15;

/// A noisy volume. Its nodes have a supply and a demand.
type Volume<C, Ty> = Graph<(C, C), C, Ty>;

/// `size` turns each small random number into a capacity.
fn volume<C: Capacity, Ty: EdgeType>(seed: u64, mut size: impl FnMut(u32) -> C) -> Volume<C, Ty> {
    let (mut graph, mut below) = (Graph::default(), numbers(seed));
    for node in 0..SIDE.pow(3) {
        graph.add_node((size(below(70)), size(below(60 + 20 * (node / 500 % 2)))));
    }
    for step in [1, SIDE, SIDE * SIDE] {
        for head in (0..SIDE.pow(3)).filter(|node| node / step % SIDE > 0) {
            graph.add_edge((head - step).into(), head.into(), size(below(16)));
            if Ty::is_directed() && below(4) > 0 {
                graph.add_edge(head.into(), (head - step).into(), size(below(16)));
            }
        }
    }
    graph
}

fn weight<C: Copy>(edge: EdgeReference<'_, C>) -> C {
    *edge.weight()
}

/// Returns how many paths `auto` needed, for each hundred of the forests' alone.
fn assert_solves<C: Capacity, Ty: EdgeType>(graph: &Volume<C, Ty>) -> u64 {
    let terminals = Terminals::per_node(|node| graph[node]);
    let flow = max_flow_with(graph, &terminals, weight, Options::new()).unwrap();
    assert_eq!(verify(graph, &terminals, weight, &flow), Ok(flow.value()));
    let options = Options::new().algorithm(Algorithm::Forests);
    let plain = min_cut_with(graph, &terminals, weight, options).unwrap();
    assert_eq!(flow.cut().edges(), plain.edges());
    assert_eq!(flow.cut().largest().edges(), plain.largest().edges());
    100 * flow.stats().paths() / plain.stats().paths()
}

#[test]
fn few_paths_are_left_at_any_magnitude() {
    fn property<Ty: EdgeType>(seed: u64, bits: u8) {
        let mut below = numbers(!seed);
        let mut scaled = |bits: u8, small| (u64::from(small) << bits) + u64::from(below(1 << 16));
        assert!(assert_solves(&volume::<u32, Ty>(seed, |small| small)) < 20);
        assert!(
            assert_solves(&volume::<u64, Ty>(seed, |small| scaled(16 + bits % 28, small))) < 50
        );
    }
    check(2, property::<Directed> as fn(u64, u8));
    check(2, property::<Undirected> as fn(u64, u8));
}

/// In the order of the list, the sweeps would swing, and leave all to the trees.
#[test]
fn few_paths_are_left_where_edges_are_listed_node_by_node() {
    const WIDTH: u32 = 2000;
    const LAYERS: u32 = 12;
    let (mut graph, mut below) = (Volume::<u32, Directed>::default(), numbers(1));
    for head in 0..WIDTH * LAYERS {
        let layer = head / WIDTH;
        graph.add_node((30_000 * u32::from(layer == 0), 30_000 * u32::from(layer == LAYERS - 1)));
        for shift in (0..3).filter(|_| layer > 0) {
            let tail = (layer - 1) * WIDTH + (head + shift) % WIDTH;
            graph.add_edge(tail.into(), head.into(), 1 + below(10_000));
        }
    }
    assert!(assert_solves(&graph) < 20);
}

#[test]
fn numbers_far_past_the_usual_ones_are_exact() {
    fn property<Ty: EdgeType>(seed: u64, rarity: u8, bits: u8) {
        let (mut below, rarity) = (numbers(!seed), 2 + u32::from(rarity));
        let mut is_huge = || below(rarity) == 0;
        let mixed = |small| if is_huge() { 1 << (bits % 110) } else { u128::from(small) };
        assert_solves(&volume::<u128, Ty>(seed, mixed));
        assert_solves(&volume::<u128, Ty>(seed, |small| u128::from(small) << (bits % 106)));

        // The totals only just fit the narrowest word, and so do the edges.
        let mut full = volume::<i32, Ty>(seed, |small| small as i32 * 17_000);
        full.edge_weights_mut().for_each(|capacity| {
            *capacity = if is_huge() { i32::MAX / 2 } else { *capacity };
        });
        assert_solves(&full);
    }
    check(2, property::<Directed> as fn(u64, u8, u8));
    check(2, property::<Undirected> as fn(u64, u8, u8));
}

#[test]
fn it_leaves_a_start_on_inner_edges_alone() {
    let graph = volume::<u32, Directed>(1, |small| small);
    let terminals = Terminals::per_node(|node| graph[node]);
    let solve = |options| max_flow_with(&graph, &terminals, weight, options).unwrap();
    let first = solve(Options::new());
    assert_eq!(solve(Options::new().start(Start::Both)).stats(), first.stats());
    for options in [Options::new().start(Start::All), Options::new().start_from(&first)] {
        assert_eq!(verify(&graph, &terminals, weight, &solve(options)), Ok(first.value()));
    }
}

#[test]
fn a_plane_grid_gets_none_even_if_opposite_edges_are_listed_apart() {
    let paired = grid(70, 1);
    let mut edges: Vec<_> = paired.edge_references().collect();
    edges.sort_by_key(|edge| edge.source() < edge.target());
    let graph = Graph::<(), u32>::from_edges(
        edges.iter().map(|edge| (edge.source(), edge.target(), *edge.weight())),
    );
    let terminals = Terminals::per_node(
        |node: NodeIndex| if node.index() / 700 % 2 == 0 { (9, 0) } else { (0, 9) },
    );
    let stats = |options| min_cut_with(&graph, &terminals, weight, options).unwrap().stats();
    assert_eq!(stats(Options::new()), stats(Options::new().algorithm(Algorithm::Trees)));
}

#[test]
fn a_state_goes_on_from_it() {
    let mut graph = volume::<u32, Directed>(1, |small| small);
    let arcs: Vec<_> = graph.node_weights().copied().collect();
    let terminals = Terminals::per_node(|node: NodeIndex| arcs[node.index()]);
    let mut state = incremental::solve(&graph, &terminals, weight, Options::new()).unwrap();
    for step in [1000, 1] {
        graph.edge_weights_mut().step_by(step).for_each(|capacity| *capacity = *capacity / 2 + 3);
        let value = incremental::sync(&graph, &terminals, weight, &mut state).unwrap();
        assert_eq!(verify(&graph, &terminals, weight, &state.max_flow(&graph).unwrap()), Ok(value));
    }
}

#[test]
fn it_can_be_cancelled_before_any_path() {
    let graph = volume::<u32, Undirected>(1, |small| small);
    let stop = |progress: Progress| {
        assert!(progress.stats().arc_scans() > 0 && progress.stats().pushes() == 0);
        ControlFlow::Break(())
    };
    let terminals = Terminals::per_node(|node| graph[node]);
    let outcome = min_cut_with(&graph, &terminals, weight, Options::new().progress(stop));
    assert_eq!(outcome.err(), Some(Error::Cancelled));
}

#[test]
fn an_edge_that_is_missing_from_one_pass_is_noticed() {
    let graph = volume::<u32, Directed>(1, |small| small);
    let terminals = Terminals::per_node(|node| graph[node]);
    // The passes count the edges, read them, list them for the diffusion, and index them.
    for hidden_in in 0..4 {
        let passes = Cell::new(0);
        let shows = |edge: EdgeReference<'_, u32>| {
            edge.id().index() != 77 || passes.replace(passes.get() + 1) != hidden_in
        };
        let view = EdgeFiltered::from_fn(&graph, shows);
        let outcome = min_cut_with(&view, &terminals, weight, Options::new());
        assert_eq!(outcome.err(), Some(Error::InconsistentGraph));
    }
}
