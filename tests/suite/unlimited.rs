//! `MAX` as unlimited, against the same problem in a wider type with a huge number in its place.

use petflow::incremental::{self, Change};
use petflow::{
    Capacity, Error, MinCut, Options, Terminals, feasible_flow, max_flow_through_nodes,
    max_flow_with, max_flow_with_bounds, min_cut_with, min_node_cut, to_dot, verify,
};
use petgraph::graph::{DiGraph, EdgeIndex, Graph, NodeIndex, edge_index, node_index};
use petgraph::{Directed, EdgeType, Undirected};

use crate::case::{Case, Size};
use crate::check;
use crate::problems::options;

pub const HUGE: i64 = 1 << 40;

pub fn marked(size: Size) -> i8 {
    if let Size::Small(number @ 0..3) = size { number as i8 * 20 } else { i8::MAX }
}

pub fn spelt(capacity: i8) -> i64 {
    if capacity == i8::MAX { HUGE } else { capacity.into() }
}

pub fn marked_graph<Ty: EdgeType>(case: &Case) -> Graph<(), i8, Ty> {
    case.graph::<u8, Ty>().map(|_, ()| (), |edge, _| marked(case.edges[edge.index()].2))
}

type Found<C> = MinCut<NodeIndex, EdgeIndex, C>;

fn assert_same<Ty: EdgeType>(
    graph: &Graph<(), i8, Ty>,
    found: Result<Found<i8>, Error>,
    expected: &Found<i64>,
) {
    match found {
        Ok(found) => {
            assert_eq!(i64::from(found.value()), expected.value());
            assert_eq!(
                format!("{:?}", [found.smallest(), found.largest()]),
                format!("{:?}", [expected.smallest(), expected.largest()])
            );
        }
        Err(Error::UnlimitedPath { path, .. }) => {
            assert!(expected.value() >= HUGE / 2);
            assert!(
                path.windows(2)
                    .all(|pair| graph.contains_edge(node_index(pair[0]), node_index(pair[1])))
            );
        }
        Err(Error::Overflow { .. }) => assert!((128..HUGE / 2).contains(&expected.value())),
        Err(error) => panic!("{error}"),
    }
}

#[test]
fn every_function_leaves_it_uncut() {
    fn property<Ty: EdgeType>(case: Case, choice: u8, per_node: bool) {
        let graph = &marked_graph::<Ty>(&case);
        let own = |node: NodeIndex| case.node_sizes[node.index()];
        let (narrow, wide) = match per_node {
            false => (case.terminals(&case.ids()), case.terminals(&case.ids())),
            true => (
                Terminals::per_node(|node| (marked(own(node).0), marked(own(node).1))),
                Terminals::per_node(|node| {
                    (spelt(marked(own(node).0)), spelt(marked(own(node).1)))
                }),
            ),
        };
        let options = || options(choice).max_is_unlimited();
        let checked = |flow: petflow::MaxFlow<_, _, i8>| {
            assert_eq!(verify(graph, &narrow, |edge| *edge.weight(), &flow), Ok(flow.value()));
            flow.cut().clone()
        };
        let expected =
            min_cut_with(graph, &wide, |edge| spelt(*edge.weight()), Options::new()).unwrap();
        assert_same(
            graph,
            max_flow_with(graph, &narrow, |edge| *edge.weight(), options()).map(checked),
            &expected,
        );
        let mut state =
            incremental::solve(graph, &Terminals::pair(0.into(), 1.into()), |_| 0, options())
                .unwrap();
        let synced = incremental::sync(graph, &narrow, |edge| *edge.weight(), &mut state);
        assert_same(graph, synced.and_then(|_| state.max_flow(graph)).map(checked), &expected);
        if !per_node {
            let bounded =
                max_flow_with_bounds(graph, &narrow, |edge| 0..=*edge.weight(), options());
            assert_same(graph, bounded.map(|flow| checked(flow.unwrap())), &expected);
        }
        let limited = min_cut_with(graph, &narrow, |edge| *edge.weight(), options().limit(90));
        assert_eq!(i64::from(limited.unwrap().value()), expected.value().min(90));

        let size = |node: NodeIndex| marked(case.node_sizes[(node.index() + 1) % case.nodes].1);
        let expected = max_flow_through_nodes(
            graph,
            &wide,
            |edge| spelt(*edge.weight()),
            |node| spelt(size(node)),
            Options::new(),
        );
        let found = max_flow_through_nodes(graph, &narrow, |edge| *edge.weight(), size, options());
        assert_same(graph, found.map(checked), expected.unwrap().cut());
        if let Some(expected) =
            min_node_cut(graph, &wide, |node| spelt(size(node)), Options::new()).unwrap()
        {
            assert_same(
                graph,
                min_node_cut(graph, &narrow, size, options()).map(Option::unwrap),
                &expected,
            );
        }
    }
    check(700, property::<Directed> as fn(Case, u8, bool));
    check(700, property::<Undirected> as fn(Case, u8, bool));
}

#[test]
fn without_the_option_it_is_a_number() {
    let graph = DiGraph::<(), u8>::from_edges([(0, 1, 255), (1, 2, 200), (1, 2, 200)]);
    let cut = |options| {
        min_cut_with(&graph, &Terminals::pair(0.into(), 2.into()), |edge| *edge.weight(), options)
    };
    assert_eq!(cut(Options::new()).unwrap().edges(), [edge_index(0)]);
    assert!(matches!(cut(Options::new().max_is_unlimited()), Err(Error::Overflow { bits: 9, .. })));
}

#[test]
fn an_edit_that_opens_a_path_is_refused_and_undone() {
    let mut graph = DiGraph::<(), u32>::from_edges([(0, 1, u32::MAX), (1, 2, 4)]);
    let terminals = Terminals::pair(0.into(), 2.into());
    let mut state = incremental::solve(
        &graph,
        &terminals,
        |edge| *edge.weight(),
        Options::new().max_is_unlimited(),
    )
    .unwrap();
    graph[edge_index(1)] = u32::MAX;
    let refused = incremental::update(
        &graph,
        &terminals,
        |edge| *edge.weight(),
        &mut state,
        [Change::Capacity(edge_index(1))],
    );
    assert!(matches!(refused, Err(Error::UnlimitedPath { path, .. }) if path == [0, 1, 2]));
    let flow = state.max_flow(&graph).unwrap();
    assert_eq!((flow.value(), flow.residual(edge_index(0))), (4, Some(u32::MAX)));
    assert!(to_dot(&graph, &flow, |_| "").contains("4/∞"));
}

#[test]
fn lower_bounds_do_not_get_it_cut() {
    // The unlimited edge has to carry 256, which as a number it could not.
    let graph = DiGraph::<(), (u8, u8)>::from_edges([
        (0, 1, (0, 255)),
        (1, 0, (128, 128)),
        (1, 0, (128, 128)),
    ]);
    let solve =
        |options| feasible_flow(&graph, |_| 0, |edge| edge.weight().0..=edge.weight().1, options);
    assert!(solve(Options::new()).unwrap().is_err());
    assert!(matches!(
        solve(Options::new().max_is_unlimited()),
        Err(Error::Overflow { bits: 9, .. })
    ));
}

/// Two of them overflow 64 bits, so the solver first tries a smaller number in their place.
#[test]
fn a_64_bit_max_gives_the_answer_of_a_wider_type() {
    fn check<C: Capacity + Into<i128> + TryFrom<i128>>(seed: u64, max: C) {
        let rng = &mut fastrand::Rng::with_seed(seed);
        let (nodes, max, unlimited) = (rng.u32(2..8), max.into(), rng.bool());
        let sizes = [0, 3, 7, [9, 1 << 58, 1 << 60][rng.usize(..3)], max, max];
        let edges: Vec<_> = (0..rng.u32(..20))
            .map(|_| (rng.u32(..nodes), rng.u32(..nodes), sizes[rng.usize(..6)]))
            .collect();
        let graph = &DiGraph::<(), i128>::from_edges(edges.into_iter().chain([(0, 1, 0)]));
        let narrow = |size: i128| C::try_from(size).ok().unwrap();
        let wide = |size: i128| if unlimited && size == max { 1 << 100 } else { size };
        let (mut options, mut wide_options) = (Options::new(), Options::new());
        if unlimited {
            options = options.max_is_unlimited();
        }
        if let Some(&limit) = [5, 1 << 62].get(rng.usize(..4)) {
            (options, wide_options) = (options.limit(narrow(limit)), wide_options.limit(limit));
        }
        let (ends, wide_ends) =
            (Terminals::pair(0.into(), 1.into()), Terminals::pair(0.into(), 1.into()));
        let right =
            min_cut_with(graph, &wide_ends, |edge| wide(*edge.weight()), wide_options).unwrap();
        match max_flow_with(graph, &ends, |edge| narrow(*edge.weight()), options) {
            Ok(flow) => {
                assert_eq!(flow.value().into(), right.value(), "seed {seed}");
                if !right.limit_reached() {
                    assert_eq!(flow.cut().edges(), right.edges(), "seed {seed}");
                    let verified = verify(graph, &ends, |edge| narrow(*edge.weight()), &flow);
                    assert_eq!(verified, Ok(flow.value()), "seed {seed}");
                }
            }
            Err(Error::UnlimitedPath { .. }) => assert!(right.value() >= 1 << 100, "seed {seed}"),
            Err(Error::Overflow { .. }) => assert!(right.value() > max, "seed {seed}"),
            Err(error) => panic!("seed {seed}: {error}"),
        }
    }
    for seed in 0..1000 {
        check(seed, u64::MAX);
        check(seed, i64::MAX);
    }
}
