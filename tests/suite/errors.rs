//! Bad input gets an error that names the cause, and no panic.

use std::cell::Cell;

use petflow::{
    Error, Flow, Options, Terminals, global_min_cut, gomory_hu_tree, incremental, max_closure,
    max_flow, max_flow_through_nodes, max_flow_with_bounds, min_cut, min_cut_with, min_node_cut,
};
use petgraph::graph::{DiGraph, UnGraph, node_index};
use petgraph::graphmap::DiGraphMap;
use petgraph::visit::{EdgeFiltered, NodeFiltered};

use crate::case::{Case, Size};
use crate::check;
use crate::graph_types::{Id, Own};

#[test]
fn a_terminal_outside_the_graph() {
    let map = DiGraphMap::<_, u32>::from_edges([('s', 't', 1)]);
    assert_eq!(min_cut(&map, 'x', 't', |edge| *edge.2).unwrap_err(), Error::SourceNotInGraph);
    assert_eq!(min_cut(&map, 's', 'x', |edge| *edge.2).unwrap_err(), Error::SinkNotInGraph);
    let hidden = NodeFiltered::from_fn(&map, |node| node != 't');
    assert_eq!(min_cut(&hidden, 's', 't', |edge| *edge.2).unwrap_err(), Error::SinkNotInGraph);
    let empty = DiGraph::<(), u32>::new();
    assert_eq!(
        max_flow(&empty, node_index(0), node_index(1), |_| 1).unwrap_err(),
        Error::SourceNotInGraph
    );
}

#[test]
fn results_know_nothing_of_foreign_ids() {
    let flow =
        max_flow(&DiGraphMap::<_, u32>::from_edges([('s', 't', 1)]), 's', 't', |edge| *edge.2)
            .unwrap();
    assert!(flow.edge(('t', 's')).is_none() && flow.residual(('x', 'y')).is_none());
    assert!(
        !flow.cut().source_side().contains('x')
            && !flow.cut().sink_side().contains_index(usize::MAX)
    );
}

#[test]
fn bad_sets_of_terminals() {
    let map = DiGraphMap::<_, i32>::from_edges([('a', 'b', 1), ('b', 'c', 1)]);
    let refuse =
        |terminals| min_cut_with(&map, &terminals, |edge| *edge.2, Options::new()).unwrap_err();
    let sets = |sources: &str, sinks: &str| refuse(Terminals::sets(sources.chars(), sinks.chars()));
    assert_eq!([sets("", "c"), sets("a", "")], [Error::NoSources, Error::NoSinks]);
    assert_eq!(
        [sets("ax", "c"), sets("a", "cx")],
        [Error::SourceNotInGraph, Error::SinkNotInGraph]
    );
    assert_eq!(sets("ab", "cb").to_string(), "node 1 is both a source and a sink");
    let negative = Terminals::per_node(|node| (1, if node == 'c' { -1 } else { 1 }));
    assert_eq!(refuse(negative).to_string(), "node 2 has a negative capacity");
}

#[test]
fn a_negative_capacity_is_named_wherever_it_is() {
    fn property(case: Case, at: usize) {
        let mut graph = case.graph::<i64, petgraph::Undirected>();
        let Some(edge) = graph.edge_indices().nth(at % case.edges.len().max(1)) else { return };
        graph[edge] = i64::MIN;
        let terminals = case.terminals(&case.ids());
        let errors = [
            min_cut_with(&graph, &terminals, |edge| *edge.weight(), Options::new()).err(),
            max_flow_through_nodes(
                &graph,
                &terminals,
                |edge| *edge.weight(),
                |_| 1,
                Options::new(),
            )
            .err(),
            incremental::solve(&graph, &terminals, |edge| *edge.weight(), Options::new()).err(),
            global_min_cut(&graph, |edge| *edge.weight(), Options::new()).err(),
            gomory_hu_tree(&graph, |edge| *edge.weight(), Options::new()).err(),
        ];
        for error in errors {
            let Some(Error::NegativeCapacity { edge: named, .. }) = error else {
                panic!("{error:?}")
            };
            let (tail, head, _) = case.edges[edge.index()];
            assert_eq!((named.index(), named.source(), named.target()), (edge.index(), tail, head));
        }
    }
    check(200, property as fn(Case, usize));
}

#[test]
fn a_value_past_every_type() {
    let graph = DiGraph::<(), u128>::from_edges([(0, 1, u128::MAX), (0, 1, 1)]);
    let error = min_cut(&graph, node_index(0), node_index(1), |edge| *edge.weight()).unwrap_err();
    assert!(error.to_string().ends_with("129 bits and does not fit in u128: no integer type is wide enough, so scale the numbers down"));
}

#[test]
fn a_graph_past_the_index_limit() {
    let error = min_cut(Own { nodes: 500_000_001, edges: &[] }, Id(0), Id(1), |_| 1).err().unwrap();
    assert_eq!(
        error.to_string(),
        "the problem has 500000001 nodes, past the index limit of 500000000"
    );
    let error = petflow::random_networks(100_000, 1.0, 1..=1, 0).err().unwrap();
    assert!(matches!(error, Error::TooManyEdges { limit: 1_000_000_000, .. }));
}

#[test]
fn an_edge_past_the_node_bound() {
    let graph = Own { nodes: 3, edges: &[(0, 1, Size::Small(1)), (1, 7, Size::Small(1))] };
    let terminals = Terminals::pair(Id(0), Id(2));
    assert_eq!(max_flow(graph, Id(0), Id(2), |_| 1).err(), Some(Error::InconsistentGraph));
    assert_eq!(Flow::<_, _, i32>::new(graph, |_| 1).err(), Some(Error::InconsistentGraph));
    assert_eq!(
        min_node_cut(graph, &terminals, |_| 1, Options::new()).err(),
        Some(Error::InconsistentGraph)
    );
    assert_eq!(
        max_flow_with_bounds(graph, &terminals, |_| 0..=1, Options::new()).err(),
        Some(Error::InconsistentGraph)
    );
}

#[test]
fn two_edges_that_change_places_are_noticed_at_any_distance() {
    for distance in 1..200 {
        let between = std::iter::repeat_n((2, 2, 2), distance - 1);
        let edges = [(2, 3, 0), (4, 4, 1)].into_iter().chain(between).chain([(2, 3, 1), (4, 4, 0)]);
        let (graph, shown) = (DiGraph::<(), usize>::from_edges(edges), Cell::new(0));
        // Those of weight 0 give way to those of weight 1 from the third pass on, which makes the index.
        let fickle = EdgeFiltered::from_fn(&graph, |edge| {
            let pass = shown.replace(shown.get() + 1) / graph.edge_count();
            *edge.weight() != usize::from(pass < 2)
        });
        let cut = min_cut(&fickle, node_index(0), node_index(1), |_| 1);
        assert_eq!(cut.err(), Some(Error::InconsistentGraph), "at {distance}");
    }
}

/// In a sum that weighs each edge a power of two times the next, the two changes would cancel.
#[test]
fn changes_to_two_edges_in_a_row_do_not_cancel() {
    for shift in 0..12 {
        let (near, far) = (2, 2 + (1 << shift));
        let edges = [(2, 5000, 0), (3, 5000, 1), (far, 5001, 0), (near, 5001, 1)];
        let (graph, shown) = (DiGraph::<(), usize>::from_edges(edges), Cell::new(0));
        let fickle = EdgeFiltered::from_fn(&graph, |edge| {
            *edge.weight() == usize::from(shown.replace(shown.get() + 1) / edges.len() >= 2)
        });
        let cut = min_cut(&fickle, node_index(0), node_index(1), |_| 1);
        assert_eq!(cut.err(), Some(Error::InconsistentGraph), "at {shift}");
    }
}

#[test]
fn a_filter_that_changes_its_mind_causes_no_panic() {
    let edges = (0..12_u32).flat_map(|a| (0..12).map(move |b| (a, b, 1 + (a * b) % 5)));
    let graph = UnGraph::<(), u32>::from_edges(edges);
    let terminals = Terminals::pair(node_index(0), node_index(11));
    let mut refused = 0;
    // Each round hides one other showing of an edge, so that every pass is the odd one out in turn.
    for hidden in (0..1200).step_by(7) {
        let shown = Cell::new(0);
        let fickle = EdgeFiltered::from_fn(&graph, |_| shown.replace(shown.get() + 1) != hidden);
        let calls: [&dyn Fn() -> Option<Error>; 6] = [
            &|| max_flow(&fickle, node_index(0), node_index(11), |edge| *edge.weight()).err(),
            &|| {
                max_flow_through_nodes(
                    &fickle,
                    &terminals,
                    |edge| *edge.weight(),
                    |_| 3,
                    Options::new(),
                )
                .err()
            },
            &|| {
                max_flow_with_bounds(&fickle, &terminals, |edge| 0..=*edge.weight(), Options::new())
                    .err()
            },
            &|| global_min_cut(&fickle, |edge| *edge.weight(), Options::new()).err(),
            &|| gomory_hu_tree(&fickle, |edge| *edge.weight(), Options::new()).err(),
            &|| {
                incremental::solve(&fickle, &terminals, |edge| *edge.weight(), Options::new())
                    .and_then(|state| state.max_flow(&fickle))
                    .err()
            },
        ];
        for call in calls {
            shown.set(0);
            refused += usize::from(
                call()
                    .inspect(|error| {
                        assert!(matches!(
                            error,
                            Error::InconsistentGraph | Error::StateMismatch { .. }
                        ))
                    })
                    .is_some(),
            );
        }
    }
    assert!(refused > 100);
}

#[test]
fn an_option_that_cannot_apply_is_refused() {
    let graph = UnGraph::<(), i32>::from_edges([(0, 1, 1), (1, 2, 1)]);
    let (terminals, flow) =
        (Terminals::pair(node_index(0), node_index(2)), Flow::new(&graph, |_| 0).unwrap());
    let errors = [
        min_cut_with(&graph, &terminals, |_| 1, Options::new().limit(-1)).err(),
        max_closure(&graph, |_| 1, Options::new().limit(1)).err(),
        gomory_hu_tree(&graph, |_| 1, Options::new().limit(1)).err(),
        min_node_cut(&graph, &terminals, |_| 1, Options::new().start_from(&flow)).err(),
        incremental::solve(&graph, &terminals, |_| 1, Options::new().limit(1)).err(),
        max_flow_with_bounds(&graph, &Terminals::per_node(|_| (1, 1)), |_| 0..=1, Options::new())
            .err(),
    ];
    assert!(
        errors.iter().all(|error| matches!(error, Some(Error::InvalidArgument { .. }))),
        "{errors:?}"
    );
}
