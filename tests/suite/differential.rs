//! Mid-size networks of many shapes, solved in a random mix of ways that must all agree with the
//! plainest algorithm and pass the certificate. Test builds check for overflow.

use petflow::incremental::{self, Change};
use petflow::{
    Algorithm, Capacity, Error, Options, Start, Terminals, max_flow_with, min_cut_with, verify,
};
use petgraph::graph::{Graph, NodeIndex, edge_index, node_index};
use petgraph::{Directed, EdgeType, Undirected};

use crate::check;
use crate::large::numbers;

/// Paths, grids, layers, matchings, random graphs, stars and dense graphs, of 4 to about 2,000 nodes.
pub fn shape(below: &mut impl FnMut(u32) -> u32) -> (u32, Vec<(u32, u32)>) {
    let scale = 4 << below(10);
    let (nodes, width) = (4 + below(scale), 1 + below(40));
    let (kind, half) = (below(7), nodes / 2);
    let nodes = if kind == 6 { nodes.min(130) } else { nodes };
    let mut arcs = Vec::new();
    for node in 0..nodes {
        let heads: Vec<u32> = match kind {
            0 => vec![node + 1],
            1 => vec![node + 1, node + width],
            2 => (0..3).map(|_| (node / width + 1) * width + below(width)).collect(),
            3 => (0..3).map(|_| if node < half { half + below(half) } else { nodes }).collect(),
            4 => (0..3).map(|_| below(nodes)).collect(),
            5 => vec![below(3), below(node + 1)],
            _ => (node + 1..nodes).collect(),
        };
        arcs.extend(heads.into_iter().filter(|&head| head < nodes).map(|head| (node, head)));
    }
    if below(2) == 0 {
        arcs = arcs.into_iter().flat_map(|(a, b)| [(a, b), (b, a)]).collect();
    }
    (nodes, arcs)
}

fn agree<C: Capacity + Default, Ty: EdgeType>(seed: u64) {
    let below = &mut numbers(seed);
    let (nodes, arcs) = shape(below);
    let (spread, share) = ([1, 4, 1000][below(3) as usize], [1, 2, 30][below(3) as usize]);
    // Large terminal arcs bring the totals to about the limit of a signed word.
    let bits = [8, 31, 63, 127][below(4) as usize].min(C::max_value().count_ones() - 1);
    let large =
        ((1_u128 << bits) / u128::from(nodes / share + 1) / u128::from(2 - below(2))).max(1);
    let draw = |below: &mut dyn FnMut(u32) -> u32| {
        let size = if below(25) == 0 { large } else { u128::from(below(spread + 1)) };
        C::from(size).unwrap()
    };
    let mut graph = Graph::<(C, C), C, Ty>::default();
    for node in 0..nodes {
        let mut own = |here: bool| match (here && below(share) == 0, spread) {
            (false, _) => C::zero(),
            (true, 1) => C::one(),
            (true, _) => C::from(large - u128::from(below(spread)).min(large)).unwrap(),
        };
        let is_supply = if seed % 2 == 0 { node < nodes / 2 } else { node % 3 == 0 };
        graph.add_node((own(is_supply), own(!is_supply)));
    }
    graph.extend_with_edges(arcs.iter().map(|&(a, b)| (a, b, draw(below))));

    let (form, ends) = (below(4), 1 + below(nodes / 2));
    let own: Vec<(C, C)> = graph.node_weights().copied().collect();
    let terminals = match form {
        0 => Terminals::pair(node_index(0), NodeIndex::from(nodes - 1)),
        1 => Terminals::sets(
            (0..ends).map(NodeIndex::from),
            (nodes - ends..nodes).map(NodeIndex::from),
        ),
        _ => Terminals::per_node(|node: NodeIndex| own[node.index()]),
    };
    let plainly = |graph: &Graph<_, C, Ty>| {
        min_cut_with(
            graph,
            &terminals,
            |edge| *edge.weight(),
            Options::new().algorithm(Algorithm::ArcsFifo),
        )
    };
    let expected = match plainly(&graph) {
        Err(Error::Overflow { .. }) => return,
        expected => expected.unwrap(),
    };
    for algorithm in
        [Algorithm::Auto, Algorithm::Trees, Algorithm::Forests, Algorithm::ALL[below(10) as usize]]
    {
        let start = Start::ALL.get(below(12) as usize).copied();
        let limit =
            [C::one(), expected.value() >> 1, expected.value()].get(below(8) as usize).copied();
        let options = limit.into_iter().fold(
            start.into_iter().fold(Options::new().algorithm(algorithm), Options::start),
            Options::limit,
        );
        let flow = max_flow_with(&graph, &terminals, |edge| *edge.weight(), options).unwrap();
        let proof = verify(&graph, &terminals, |edge| *edge.weight(), &flow);
        assert_eq!(
            flow.value(),
            limit.map_or(expected.value(), |limit| limit.min(expected.value()))
        );
        if flow.limit_reached() {
            assert!(
                matches!(proof, Ok(_) | Err(Error::NotMaximum { .. })),
                "{algorithm}: {proof:?}"
            );
        } else {
            assert_eq!(proof, Ok(flow.value()), "{algorithm}");
            assert_eq!(
                (flow.cut().edges(), flow.cut().largest().edges()),
                (expected.edges(), expected.largest().edges())
            );
        }
    }

    let mut state =
        incremental::solve(&graph, &terminals, |edge| *edge.weight(), Options::new()).unwrap();
    for _ in 0..4 {
        let (earlier, mut changes) = (state.max_flow(&graph).unwrap(), Vec::new());
        for _ in 0..1 << below(7) {
            let edge = edge_index(below(graph.edge_count().max(1) as u32) as usize);
            changes.push(match below(4) {
                _ if graph.edge_count() == 0 => continue,
                0 => graph.remove_edge(edge).map(|_| Change::EdgeRemoved(edge)).unwrap(),
                1 => Change::EdgeAdded(graph.add_edge(
                    below(nodes).into(),
                    below(nodes).into(),
                    draw(below),
                )),
                _ => {
                    graph[edge] = draw(below);
                    Change::Capacity(edge)
                }
            });
        }
        let updated =
            incremental::update(&graph, &terminals, |edge| *edge.weight(), &mut state, changes);
        let Ok(expected) = plainly(&graph) else { return assert!(updated.is_err()) };
        assert_eq!(updated, Ok(expected.value()));
        assert_eq!(state.min_cut(&graph).unwrap().edges(), expected.edges());
        let warm = max_flow_with(
            &graph,
            &terminals,
            |edge| *edge.weight(),
            Options::new().warm_start(&earlier),
        );
        assert_eq!(verify(&graph, &terminals, |edge| *edge.weight(), &warm.unwrap()), updated);
    }
}

#[test]
fn directed() {
    check(80, agree::<u64, Directed> as fn(u64));
    check(20, agree::<u128, Directed> as fn(u64));
}

#[test]
fn undirected() {
    check(50, agree::<u64, Undirected> as fn(u64));
}

#[test]
fn a_limit_with_saturated_source_arcs_near_the_limit_of_a_word() {
    let graph = Graph::<(), u32>::from_edges(
        (0..30).map(|at| (at, at + 1, if at % 29 == 0 { 2_000_000_000 } else { 5 })),
    );
    for start in [Start::Source, Start::Both] {
        let options = Options::new().start(start).limit(3);
        let flow = max_flow_with(
            &graph,
            &Terminals::pair(0.into(), 30.into()),
            |edge| *edge.weight(),
            options,
        );
        assert_eq!(flow.unwrap().value(), 3);
    }
}
