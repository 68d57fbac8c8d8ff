//! Every algorithm from every start, and between every kind of terminals.

use petflow::{
    Algorithm, Amount, Capacity, Error, Flow, Options, Start, Terminals, max_flow_with,
    min_cut_with, verify,
};
use petgraph::graph::{DiGraph, NodeIndex, node_index};
use petgraph::visit::EdgeRef;
use petgraph::{Directed, EdgeType, Undirected};

use crate::case::{Case, Size};
use crate::check;
use crate::oracle::{Plain, has, wide};

/// The same case with a pair of terminals, with sets, and with per-node capacities.
pub fn with_each_form<C: Capacity>(
    case: &Case,
    ids: &[NodeIndex],
    directed: bool,
    mut test: impl FnMut(&Terminals<'_, NodeIndex, C>, &Plain),
) {
    let pair = Plain::new::<C>(case, directed);
    test(&case.terminals(ids), &pair);

    let drawn = |size| {
        (0..case.nodes)
            .filter(|&node| case.node_sizes[node].0 == size)
            .fold(0, |set, node| set | (1 << node))
    };
    let sources = (pair.sources | drawn(Size::Small(0))) & !pair.sinks;
    let sinks = (pair.sinks | drawn(Size::Small(1))) & !sources;
    let members = |set| (0..case.nodes).filter(move |&node| has(set, node)).map(|node| ids[node]);
    test(
        &Terminals::sets(members(sources).chain(members(sources)), members(sinks)),
        &Plain { sources, sinks, ..pair.clone() },
    );

    let own =
        |node: usize| (case.node_sizes[node].0.get::<C>(), case.node_sizes[node].1.get::<C>());
    let per_node =
        Terminals::per_node(|id| own(ids.iter().position(|&other| other == id).unwrap()));
    let own = (0..case.nodes).map(|node| (wide(own(node).0), wide(own(node).1))).collect();
    test(&per_node, &Plain { sources: 0, sinks: 0, own, ..pair });
}

fn from_every_start<C: Capacity, Ty: EdgeType>(case: Case, seed: u64) {
    let (graph, ids) = case.with_holes::<C, Ty>();
    let mut turn = seed;
    let given = Flow::new(&graph, |edge| {
        turn = turn.rotate_left(3);
        let amount = *edge.weight() / C::from(1 + turn % 4).unwrap();
        if turn & 4 == 0 || Ty::is_directed() {
            Amount::Forward(amount)
        } else {
            Amount::Backward(amount)
        }
    });
    let given = given.unwrap();
    let wild = Flow::new(&graph, |edge| {
        if edge.id().index() % 2 == 0 {
            Amount::Forward(C::max_value())
        } else {
            Amount::Backward(C::one())
        }
    });
    let wild = wild.unwrap();

    with_each_form::<C>(&case, &ids, Ty::is_directed(), |terminals, plain| {
        for &algorithm in Algorithm::ALL {
            let base = || Options::new().algorithm(algorithm);
            let named = Start::ALL
                .iter()
                .chain([&Start::Random(seed)])
                .map(|&start| base().start(start))
                .collect::<Vec<_>>();
            for options in named.into_iter().chain([
                base(),
                base().start_from(&given),
                base().start_from_clamped(&wild),
            ]) {
                let Some(flow) = plain.expect::<C, _>(max_flow_with(
                    &graph,
                    terminals,
                    |edge| *edge.weight(),
                    options,
                )) else {
                    continue;
                };
                plain.assert_flow(&flow, &ids);
                assert_eq!(
                    verify(&graph, terminals, |edge| *edge.weight(), &flow),
                    Ok(flow.value())
                );
            }
            let cut = min_cut_with(
                &graph,
                terminals,
                |edge| *edge.weight(),
                base().start(Start::Random(seed)),
            );
            plain.expect::<C, _>(cut).inspect(|cut| plain.assert_cut(cut, &ids));
        }
    });
}

#[test]
fn every_algorithm_from_every_start_on_directed_graphs() {
    let types: [fn(Case, u64); 4] = [
        from_every_start::<u8, Directed>,
        from_every_start::<i32, Directed>,
        from_every_start::<u64, Directed>,
        from_every_start::<u128, Directed>,
    ];
    types.into_iter().for_each(|property| check(12, property));
}

#[test]
fn every_algorithm_from_every_start_on_undirected_graphs() {
    let types: [fn(Case, u64); 4] = [
        from_every_start::<i8, Undirected>,
        from_every_start::<u32, Undirected>,
        from_every_start::<i64, Undirected>,
        from_every_start::<i128, Undirected>,
    ];
    types.into_iter().for_each(|property| check(12, property));
}

fn path() -> DiGraph<(), u32> {
    DiGraph::from_edges([(0, 1, 4), (1, 2, 4), (2, 3, 4)])
}

#[test]
fn a_start_saturates_only_what_it_names() {
    // The one path has to cover just the arcs that the start left empty.
    let terminals = Terminals::pair(node_index(0), node_index(3));
    for (start, pushes) in
        [(Start::None, 3), (Start::Source, 2), (Start::Sink, 2), (Start::Both, 1), (Start::All, 0)]
    {
        let options = Options::new().algorithm(Algorithm::PathsScaling).start(start);
        let stats =
            max_flow_with(&path(), &terminals, |edge| *edge.weight(), options).unwrap().stats();
        assert_eq!((stats.paths(), stats.pushes()), (pushes.min(1), pushes), "{start}");
    }
}

#[test]
fn the_arc_based_algorithms_start_from_saturated_source_arcs() {
    let terminals = Terminals::pair(node_index(0), node_index(3));
    let options = Options::new().algorithm(Algorithm::ArcsFifo);
    assert_eq!(
        max_flow_with(&path(), &terminals, |edge| *edge.weight(), options)
            .unwrap()
            .stats()
            .pushes(),
        2
    );
}

#[test]
fn an_earlier_answer_leaves_nothing_to_do() {
    for problem in petflow::random_networks(30, 0.3, 1..=50_u32, 1).unwrap().take(5) {
        let (graph, terminals) =
            (problem.graph(), Terminals::pair(problem.source(), problem.sink()));
        let solve =
            |options| max_flow_with(graph, &terminals, |edge| *edge.weight(), options).unwrap();
        let earlier = solve(Options::new());
        let again = solve(Options::new().algorithm(Algorithm::PathsShortest).start_from(&earlier));
        assert_eq!((again.value(), again.stats().pushes()), (earlier.value(), 0));
    }
}

#[test]
fn a_given_start_must_fit_the_graph() {
    let (graph, terminals) = (path(), Terminals::pair(node_index(0), node_index(3)));
    let from = |flow| {
        max_flow_with(&graph, &terminals, |edge| *edge.weight(), Options::new().start_from(&flow))
            .unwrap_err()
    };

    let error = from(Flow::new(&graph, |edge| 4 + edge.id().index() as u32 % 2).unwrap());
    assert_eq!(error.to_string(), "the flow on edge 1 (node 1 to node 2) is outside its bounds");
    assert!(matches!(
        from(Flow::new(&graph, |_| Amount::Backward(1)).unwrap()),
        Error::FlowOutOfBounds { .. }
    ));
    for (edges, first) in [
        (&[(0, 1), (1, 2)][..], 2),
        (&[(0, 1), (1, 3), (2, 3)], 1),
        (&[(0, 1), (1, 2), (2, 3), (0, 3)], 3),
    ] {
        let other = Flow::new(&DiGraph::<(), ()>::from_edges(edges), |_| 0).unwrap();
        assert!(matches!(from(other), Error::FlowMismatch { edge, .. } if edge == first));
    }
}

#[test]
fn names_parse_back() {
    assert!(Algorithm::ALL.iter().all(|algorithm| algorithm.to_string().parse() == Ok(*algorithm)));
    assert!(Start::ALL.iter().all(|start| start.to_string().parse() == Ok(*start)));
    assert!("dinics".parse::<Algorithm>().is_err() && "".parse::<Start>().is_err());
}

#[test]
fn the_generator_follows_the_paper() {
    let networks = |density, seed| petflow::random_networks(20, density, 3..=9_u8, seed).unwrap();
    for (density, arcs) in [(0.2, 76..=76), (0.8, 304..=304), (1.0, 343..=343), (0.0, 19..=37)] {
        for problem in networks(density, 5).take(10) {
            let graph = problem.graph();
            assert!(arcs.contains(&graph.edge_count()));
            assert!(graph.edge_weights().all(|capacity| (3..=9).contains(capacity)));
            assert!(
                graph.edge_references().all(|arc| graph
                    .edges_connecting(arc.source(), arc.target())
                    .count()
                    == 1
                    && arc.source() != arc.target())
            );
            assert_eq!(graph.externals(petgraph::Incoming).collect::<Vec<_>>(), [problem.source()]);
            assert_eq!(graph.externals(petgraph::Outgoing).collect::<Vec<_>>(), [problem.sink()]);
        }
    }
    let text = |seed, nth| format!("{:?}", networks(0.5, seed).nth(nth));
    assert!(text(5, 2) == text(7, 0) && text(5, 0) != text(6, 0));
    assert_eq!(
        petflow::random_networks(2, 1.0, 1..=1, 0).unwrap().next().unwrap().graph().edge_count(),
        1
    );
    for (nodes, density, least) in
        [(1, 0.5, 1), (9, 1.5, 1), (9, f64::NAN, 1), (9, 0.5, -1), (9, 0.5, 10)]
    {
        assert!(matches!(
            petflow::random_networks(nodes, density, least..=9, 0).err(),
            Some(Error::InvalidArgument { .. })
        ));
    }
}
