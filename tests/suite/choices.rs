//! The choices of `auto`, each on a plain network of the kind that it is for.

use petflow::{Algorithm, Options, Stats, Terminals, min_cut_with};
use petgraph::EdgeType;
use petgraph::graph::{DiGraph, Graph, NodeIndex, UnGraph};

use crate::cliffs::work;
use crate::large::{grid, numbers};

fn stats<Ty: EdgeType>(
    graph: &Graph<(), u32, Ty>,
    terminals: &Terminals<'_, NodeIndex, u32>,
) -> Stats {
    min_cut_with(graph, terminals, |edge| *edge.weight(), Options::new()).unwrap().stats()
}

/// The methods that ran, in order.
fn methods(stats: Stats) -> Vec<String> {
    let text = stats.to_string();
    let turns = text.split_once(": ").unwrap().1.split(", ");
    turns.map(|turn| turn.rsplit_once(' ').unwrap().0.to_owned()).collect()
}

#[test]
fn the_greedy_opening_leaves_little_of_a_random_matching() {
    const SIDE: u32 = 20_000;
    let mut below = numbers(1);
    for each in [2, 5] {
        let tails = (0..SIDE * each).map(|edge| edge / each);
        let graph = DiGraph::from_edges(tails.map(|tail| (tail, SIDE + below(SIDE), 1)));
        let own = |node: NodeIndex| if node.index() < SIDE as usize { (1, 0) } else { (0, 1) };
        let stats = stats(&graph, &Terminals::per_node(own));
        assert_eq!(methods(stats), ["greedy opening", "forests"]);
        assert!(stats.paths() <= u64::from(SIDE / 150), "{} paths were left", stats.paths());
    }
}

#[test]
fn the_trees_solve_an_image_alone() {
    const SIDE: u32 = 200;
    let mut below = numbers(1);
    let graph = plane(SIDE, || 1 + below(20));
    let own: Vec<_> = (0..SIDE * SIDE).map(|_| (below(2), 1 + below(100))).collect();
    let terminals = Terminals::per_node(|node: NodeIndex| match own[node.index()] {
        (0, supply) => (supply, 0),
        (_, demand) => (0, demand),
    });
    assert_eq!(methods(stats(&graph, &terminals)), ["trees"]);
}

/// Every neighbour of a reservoir has a demand, but hardly any demand is next to a reservoir.
#[test]
fn a_few_reservoirs_in_a_tree_of_demands_are_no_matching() {
    let mut below = numbers(1);
    let graph = UnGraph::from_edges((1..40_000).map(|node| (below(node), node, 300)));
    let own = |node: NodeIndex| if node.index() % 100 == 0 { (500, 0) } else { (0, 5) };
    let methods = methods(stats(&graph, &Terminals::per_node(own)));
    assert_eq!(methods.last().unwrap(), "trees");
    assert!(!methods.iter().any(|method| method == "greedy opening"), "{methods:?}");
}

#[test]
fn a_complete_graph_is_solved_on_a_sample() {
    const NODES: u32 = 600;
    let mut below = numbers(1);
    let pairs = (0..NODES).flat_map(|a| (0..NODES).map(move |b| (a, b))).filter(|(a, b)| a != b);
    let graph = DiGraph::from_edges(pairs.map(|(a, b)| (a, b, 1 + below(1000))));
    let stats = stats(&graph, &Terminals::pair(0.into(), (NODES - 1).into()));
    assert_eq!(methods(stats), ["sample of the edges", "forests"]);
}

#[test]
fn the_forests_keep_their_turn_while_few_paths_may_do() {
    let mut graph = grid(150, 1);
    graph.edge_weights_mut().for_each(|capacity| *capacity = 1);
    let corners = Terminals::pair(0.into(), (150 * 150 - 1).into());
    assert_eq!(methods(stats(&graph, &corners)), ["forests"]);
}

/// Where one half has the excess and the other the deficits, sweeps would only stir each half.
#[test]
fn a_mesh_gets_a_diffusion_unless_it_has_large_blocks_or_a_hub() {
    const SIDE: u32 = 300;
    let steps = [1, SIDE, SIDE + 1].into_iter();
    let mut graph = UnGraph::from_edges(
        steps.flat_map(|step| (step..SIDE * SIDE).map(move |node| (node - step, node, 3))),
    );
    let is_diffused = |graph: &UnGraph<(), u32>, run: u32| {
        let own = |node: NodeIndex| [(9, 0), (0, 9)][node.index() / run as usize % 2];
        methods(stats(graph, &Terminals::per_node(own))).contains(&"diffusion".to_owned())
    };
    assert!(is_diffused(&graph, 1));
    assert!(!is_diffused(&graph, SIDE * SIDE / 2));
    graph.extend_with_edges((1..SIDE * SIDE).step_by(3).map(|node| (0, node, 3)));
    assert!(!is_diffused(&graph, 1));
}

/// The same patches of imbalances, on a grid and on a graph whose edges jump about.
#[test]
fn patches_go_to_the_trees_only_where_distances_are_long() {
    const SIDE: u32 = 200;
    let mut below = numbers(1);
    let plane = |node| (node + SIDE, node);
    let jumps = |node| (if below(8) == 0 { below(SIDE * SIDE) } else { node + SIDE }, node);
    let tails = 0..SIDE * (SIDE - 1);
    let across: [Vec<_>; 2] = [tails.clone().map(plane).collect(), tails.map(jumps).collect()];
    let first_methods = across.map(|across| {
        let pairs = (1..SIDE * SIDE).map(|node| (node - 1, node)).chain(across);
        let graph = UnGraph::from_edges(pairs.map(|(a, b)| (a, b, 3)));
        let own = |node: NodeIndex| [(2, 0), (0, 2)][node.index() / 10 % 2];
        methods(stats(&graph, &Terminals::per_node(own))).swap_remove(0)
    });
    assert_eq!(first_methods, ["trees", "forests"]);
}

/// Goods are kept for a day, or sent to the next place. Starting late, the trees would take twice the work.
#[test]
fn the_trees_start_upstream_whichever_way_the_nodes_are_numbered() {
    const SIDE: u32 = 200;
    let works = [false, true].map(|is_backwards| {
        let name = |node: u32| if is_backwards { SIDE * SIDE - 1 - node } else { node };
        let mut below = numbers(1);
        let own: Vec<_> = (0..SIDE * SIDE)
            .map(|node| (below(100) + (node / SIDE + node % SIDE) / 16, below(100) + 12))
            .collect();
        let later = (SIDE..SIDE * SIDE).map(|node| (node - SIDE, node));
        let next = (0..SIDE * SIDE).filter(|node| node % SIDE > 0).map(|node| (node - 1, node));
        let graph =
            DiGraph::from_edges(later.chain(next).map(|(a, b)| (name(a), name(b), 1 << 20)));
        let stats = stats(
            &graph,
            &Terminals::per_node(|node: NodeIndex| own[name(node.index() as u32) as usize]),
        );
        work(stats)
    });
    assert!(works[0].abs_diff(works[1]) < works[1] / 4, "{works:?}");
}

/// Edges lead from one half to the other, and hardly any of them joins a supply to a demand.
#[test]
fn what_is_stuck_nearby_needs_no_search_of_everything() {
    const SIDE: u32 = 30_000;
    let mut below = numbers(1);
    let graph = DiGraph::from_edges((0..3 * SIDE).map(|edge| (edge / 3, SIDE + below(SIDE), 1)));
    let own = |node: NodeIndex| match node.index() as u32 {
        node if node % SIDE >= 100 => (0, 0),
        node => (u32::from(node < SIDE), u32::from(node >= SIDE)),
    };
    let stats = stats(&graph, &Terminals::per_node(own));
    assert!(work(stats) < u64::from(SIDE), "{stats}");
}

/// Messages wait at a place, or go on one at a time to a place nearby.
#[test]
fn units_over_time_go_in_pulses() {
    const PLACES: u32 = 500;
    const TIMES: u32 = 70;
    let mut below = numbers(1);
    let graph = DiGraph::<(), u32>::from_edges((0..PLACES * (TIMES - 1)).flat_map(|node| {
        let nearby = (node / PLACES + 1) * PLACES + (node + PLACES - 25 + below(50)) % PLACES;
        [(node, node + PLACES, 4), (node, nearby, 1)]
    }));
    let terminals = Terminals::per_node(|node: NodeIndex| {
        match (node.index() as u32 / PLACES + 1, node.index() as u32 % PLACES) {
            (1, 0..50) => (20, 0),
            (TIMES, 130..180) => (0, 20),
            _ => (0, 0),
        }
    });
    let [cut, by_trees] = [Algorithm::Auto, Algorithm::Trees].map(|algorithm| {
        min_cut_with(&graph, &terminals, |edge| *edge.weight(), Options::new().algorithm(algorithm))
            .unwrap()
    });
    assert_eq!(
        (cut.edges(), cut.largest().edges()),
        (by_trees.edges(), by_trees.largest().edges())
    );
    assert_eq!(methods(cut.stats()), ["forests", "pulses"]);
    assert!(work(cut.stats()) < work(by_trees.stats()), "{} and {}", cut.stats(), by_trees.stats());
}

/// Most nodes are springs and fields of one unit, but all their water goes down one wide river. Pulses start only
/// once ditches that lead nowhere hide how far that is.
#[test]
fn pulses_give_way_where_units_could_go_together() {
    const LENGTH: u32 = 9000;
    let river = (1..LENGTH).map(|node| (node, node - 1, 2 * LENGTH));
    let sides = (LENGTH..4 * LENGTH).map(|node| match node % LENGTH {
        place if place >= LENGTH / 2 => (node, place, 1),
        place => (place, node, 1),
    });
    let mut graph = DiGraph::from_edges(river.chain(sides));
    let own = |node: NodeIndex| match node.index() as u32 {
        node if !(LENGTH..4 * LENGTH).contains(&node) => (0, 0),
        node => [(1, 0), (0, 1)][usize::from(node % LENGTH < LENGTH / 2)],
    };
    let bare = stats(&graph, &Terminals::per_node(own));
    assert!(work(bare) < 50 * graph.node_count() as u64, "{bare}");
    graph.extend_with_edges((0..LENGTH).map(|place| (place, 4 * LENGTH + place, 1)));
    let stats = stats(&graph, &Terminals::per_node(own));
    assert!(methods(stats).contains(&"pulses".to_owned()), "{stats}");
    assert!(work(stats) < 50 * graph.node_count() as u64, "{stats}");
}

/// Each node of a layer leads to three of the next, and has room for one unit.
#[test]
fn pulses_leave_a_packed_network_to_the_trees() {
    const WIDTH: u32 = 200;
    const LAYERS: u32 = 100;
    let mut below = numbers(1);
    let through = (0..WIDTH * LAYERS).map(|place| (2 * place, 2 * place + 1, 1));
    let tails = (0..3 * WIDTH * (LAYERS - 1)).map(|edge| edge / 3);
    let onward =
        tails.map(|place| (2 * place + 1, 2 * ((place / WIDTH + 1) * WIDTH + below(WIDTH)), 1));
    let graph = DiGraph::from_edges(through.chain(onward));
    let engines = [WIDTH / 4, WIDTH].map(|units| {
        let own = |node: NodeIndex| {
            let (place, is_entrance) = (node.index() as u32 / 2, node.index() % 2 == 0);
            [is_entrance && place < units, !is_entrance && place >= WIDTH * LAYERS - units]
                .map(u32::from)
                .into()
        };
        methods(stats(&graph, &Terminals::per_node(own))).pop().unwrap()
    });
    assert_eq!(engines, ["pulses", "trees"]);
}

/// The trees' work on an undirected graph, with these gains and with their opposites.
fn work_both_ways(graph: &UnGraph<(), u32>, gain: impl Fn(u32) -> i32) -> [u64; 2] {
    [1, -1].map(|sign| {
        let own = |node: NodeIndex| {
            [sign, -sign].map(|sign| (sign * gain(node.index() as u32)).max(0) as u32).into()
        };
        let options = Options::new().algorithm(Algorithm::Trees);
        work(
            min_cut_with(graph, &Terminals::per_node(own), |edge| *edge.weight(), options)
                .unwrap()
                .stats(),
        )
    })
}

fn plane(side: u32, mut capacity: impl FnMut() -> u32) -> UnGraph<(), u32> {
    let right = (0..side * side).filter(|node| node % side > 0).map(|node| (node - 1, node));
    let pairs = right.chain((side..side * side).map(|node| (node - side, node)));
    UnGraph::from_edges(pairs.map(|(a, b)| (a, b, capacity())))
}

/// The cut lies round a few nodes. What comes from the long border instead would fill the whole plane.
#[test]
fn the_kind_with_the_narrower_outlet_moves() {
    const SIDE: u32 = 100;
    let mut below = numbers(1);
    let gain = |node| match (node / SIDE, node % SIDE) {
        (0, _) => 100,
        (80..84, 50..54) => -1000,
        _ => 0,
    };
    let work = work_both_ways(&plane(SIDE, || 1 + below(20)), gain);
    assert!(work.iter().all(|&work| work < 350_000), "{work:?}");
}

/// Either kind could have all of the other, but for a little.
#[test]
fn in_a_crowd_the_kind_with_the_smaller_total_moves() {
    const SIDE: u32 = 100;
    let mut below = numbers(1);
    let gains: Vec<_> = (0..SIDE * SIDE).map(|_| below(200) as i32 - 98).collect();
    let work = work_both_ways(&plane(SIDE, || 1000), |node| gains[node as usize]);
    assert!(work.iter().all(|&work| work < 200_000), "{work:?}");
}
