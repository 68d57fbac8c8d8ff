//! Closures, node cuts, global cuts and cut trees against enumeration.

use petflow::{
    Algorithm, Capacity, Error, Options, Start, global_min_cut, gomory_hu_tree, max_closure,
    max_flow_through_nodes, min_cut, min_node_cut,
};
use petgraph::graph::{EdgeReference, UnGraph, node_index};
use petgraph::{Directed, EdgeType, Undirected};

use crate::algorithms::with_each_form;
use crate::case::{Case, Size};
use crate::check;
use crate::oracle::{Plain, Set, best, carried, fit, has, set_of, total, wide};

/// Some algorithm from some start, the default among them.
pub fn options<C: Capacity>(choice: u8) -> Options<'static, C> {
    let choice = usize::from(choice);
    match Start::ALL.get(choice / Algorithm::ALL.len() % 12) {
        Some(&start) => {
            Options::new().algorithm(Algorithm::ALL[choice % Algorithm::ALL.len()]).start(start)
        }
        None => Options::new(),
    }
}

#[test]
fn closure() {
    fn property<Ty: EdgeType>(case: Case, choice: u8) {
        let ((graph, ids), plain) =
            (case.with_holes::<u8, Ty>(), Plain::new::<u8>(&case, Ty::is_directed()));
        let weight = |node: usize| {
            case.node_sizes[node].0.get::<i8>() + -case.node_sizes[node].1.get::<i8>()
        };
        let loss = |set: Set| {
            -(0..case.nodes)
                .filter(|&node| has(set, node))
                .map(|node| i32::from(weight(node)))
                .sum::<i32>()
        };
        let closed = (0..1 << case.nodes).filter(|&set| plain.crossing(set).next().is_none());
        let (loss, smallest, largest) = best(closed.map(|set| (loss(set), set))).unwrap();
        match max_closure(&graph, |node| weight(graph[node]), options(choice)) {
            Ok(found) => assert_eq!(
                (
                    i32::from(found.value()),
                    set_of(found.smallest(), &ids),
                    set_of(found.largest(), &ids)
                ),
                (-loss, smallest, largest)
            ),
            Err(error) => assert!(matches!(error, Error::Overflow { .. }) && -loss > 127),
        }
    }
    check(700, property::<Directed> as fn(Case, u8));
    check(700, property::<Undirected> as fn(Case, u8));
}

#[test]
fn closure_with_the_most_negative_weight() {
    let graph = petgraph::Graph::<(), ()>::from_edges([(0, 1), (2, 1)]);
    let found = max_closure(
        &graph,
        |node| if node.index() == 1 { i128::MIN } else { i128::MAX },
        Options::new(),
    )
    .unwrap();
    assert_eq!((found.value(), found.smallest().len()), (i128::MAX - 1, 3));
}

/// The cost of removing the nodes of `removed`, and cutting what then leaves `side`.
fn mixed_cost(plain: &Plain, side: Set, removed: Set, node_cost: impl Fn(usize) -> u128) -> u128 {
    let mut rest = plain.clone();
    rest.edges.retain(|&(a, b, _)| !has(removed, a) && !has(removed, b));
    let removed = (0..plain.nodes).filter(|&node| has(removed, node));
    removed.clone().for_each(|node| rest.own[node] = (0, 0));
    rest.cost(side).1 + removed.map(node_cost).sum::<u128>()
}

fn least_mixed_cost(plain: &Plain, node_cost: impl Fn(usize) -> u128 + Copy) -> u128 {
    let removals = |side: Set| {
        (0..1 << plain.nodes).filter(move |removed| removed & (side | plain.sinks) == 0)
    };
    plain
        .source_sides()
        .flat_map(|side| {
            removals(side).map(move |removed| mixed_cost(plain, side, removed, node_cost))
        })
        .min()
        .unwrap()
}

#[test]
fn node_capacities() {
    fn property<Ty: EdgeType>(case: Case, choice: u8) {
        let (graph, ids) = case.with_holes::<u32, Ty>();
        let capacity = |node: usize| case.node_sizes[(node + 1) % case.nodes].1.get::<u32>();
        let node_cost = |node| wide(capacity(node));
        with_each_form::<u32>(&case, &ids, Ty::is_directed(), |terminals, plain| {
            let found = max_flow_through_nodes(
                &graph,
                terminals,
                |edge| *edge.weight(),
                |node| capacity(graph[node]),
                options(choice),
            );
            let Some(value) = fit((0, least_mixed_cost(plain, node_cost))) else {
                return assert!(matches!(found, Err(Error::Overflow { .. })));
            };
            let flow = found.unwrap();
            plain.assert_feasible(&flow, &ids, value);
            for node in (0..case.nodes).filter(|&node| !has(plain.sources | plain.sinks, node)) {
                let edges = carried(&flow, &ids);
                assert!(
                    total(edges.iter().filter(|edge| edge.1 == node).map(|edge| edge.2))
                        <= (0, node_cost(node))
                );
                assert!(
                    total(edges.iter().filter(|edge| edge.0 == node).map(|edge| edge.2))
                        <= (0, node_cost(node))
                );
            }
            for cut in [flow.cut().smallest(), flow.cut().largest()] {
                assert_eq!(
                    mixed_cost(
                        plain,
                        set_of(cut.source_side(), &ids),
                        set_of(cut.nodes(), &ids),
                        node_cost
                    ),
                    wide(value)
                );
            }
        });
    }
    check(150, property::<Directed> as fn(Case, u8));
    check(150, property::<Undirected> as fn(Case, u8));
}

#[test]
fn node_cuts_and_node_disjoint_paths() {
    fn property<Ty: EdgeType>(case: Case, choice: u8) {
        const UNCUTTABLE: u128 = 1 << 60;
        let (graph, ids) = case.with_holes::<u8, Ty>();
        let mut plain = Plain::new::<u8>(&case, Ty::is_directed());
        plain.edges.iter_mut().for_each(|edge| edge.2 = UNCUTTABLE);
        let capacity = |node: usize| u32::from(case.node_sizes[node].0.get::<u8>());
        let least = least_mixed_cost(&plain, |node| wide(capacity(node)));
        let terminals = case.terminals(&ids);
        let Some(found) =
            min_node_cut(&graph, &terminals, |node| capacity(graph[node]), options(choice))
                .unwrap()
        else {
            return assert!(least >= UNCUTTABLE);
        };
        assert_eq!(wide(found.value()), least);
        for cut in [found.smallest(), found.largest()] {
            assert!(cut.edges().is_empty());
            assert_eq!(
                mixed_cost(
                    &plain,
                    set_of(cut.source_side(), &ids),
                    set_of(cut.nodes(), &ids),
                    |node| wide(capacity(node))
                ),
                least
            );
        }

        let paths = max_flow_through_nodes(&graph, &terminals, |_| 1, |_| 1, options(choice))
            .unwrap()
            .paths();
        assert_eq!(paths.len() as u128, least_mixed_cost(&plain, |_| 1));
        let mut inner = std::collections::HashSet::new();
        assert!(paths.iter().all(|path| {
            path.nodes()[1..path.edges().len()].iter().all(|&node| inner.insert(node))
        }));
    }
    check(300, property::<Directed> as fn(Case, u8));
    check(300, property::<Undirected> as fn(Case, u8));
}

#[test]
fn global_cut() {
    fn property<C: Capacity>(case: Case, choice: u8, limit: Option<Size>) {
        let ((graph, ids), plain) =
            (case.with_holes::<C, Undirected>(), Plain::new::<C>(&case, false));
        let least = (1..(1 << case.nodes) - 1).map(|side| plain.cost(side)).min().unwrap();
        let limit = limit.map(Size::get::<C>);
        let options = limit.into_iter().fold(options(choice), Options::limit);
        match (
            global_min_cut(&graph, |edge| *edge.weight(), options),
            limit.filter(|&limit| least >= (0, wide(limit))),
        ) {
            (Ok(Some(cut)), Some(limit)) => assert!(cut.limit_reached() && cut.value() == limit),
            (Ok(Some(cut)), None) => {
                let side = set_of(cut.source_side(), &ids);
                assert!(has(side, 0) && !cut.sink_side().is_empty() && !cut.limit_reached());
                assert_eq!((fit(least), plain.cost(side)), (Some(cut.value()), least));
                assert_eq!(total(cut.edges().iter().map(|&edge| wide(graph[edge]))), least);
            }
            (Err(Error::Overflow { .. }), None) => assert_eq!(fit::<C>(least), None),
            other => panic!("{other:?}"),
        }
    }
    [property::<u8>, property::<i32>, property::<u128>]
        .into_iter()
        .for_each(|of_type: fn(Case, u8, Option<Size>)| check(1000, of_type));
}

#[test]
fn cut_tree() {
    fn property<C: Capacity>(case: Case, choice: u8) {
        let ((graph, ids), plain) =
            (case.with_holes::<C, Undirected>(), Plain::new::<C>(&case, false));
        let between = |a: usize, b: usize| {
            Plain { sources: 1 << a, sinks: 1 << b, ..plain.clone() }.min_cut().0
        };
        let pairs = (0..case.nodes)
            .flat_map(|a| (0..case.nodes).map(move |b| (a, b)))
            .filter(|(a, b)| a != b);
        let Ok(tree) = gomory_hu_tree(&graph, |edge| *edge.weight(), options(choice)) else {
            return assert!(pairs.into_iter().any(|(a, b)| fit::<C>(between(a, b)).is_none()));
        };
        for (a, b) in pairs {
            let side = tree
                .source_side(ids[a], ids[b])
                .unwrap()
                .iter()
                .fold(0, |set, &node| set | (1 << graph[node]));
            assert!(has(side, a) && !has(side, b));
            assert_eq!(
                (tree.value(ids[a], ids[b]), plain.cost(side)),
                (fit(between(a, b)), between(a, b))
            );
        }
        // Each edge of the tree splits it into the sides of a cut of that edge's weight.
        let edges: Vec<_> =
            tree.edges().map(|(a, b, weight)| (graph[a], graph[b], weight)).collect();
        assert_eq!(edges.len(), case.nodes - 1);
        for &removed in &edges {
            let grow = |side: Set, &(a, b, _): &(usize, usize, C)| {
                if has(side, a) || has(side, b) { side | (1 << a) | (1 << b) } else { side }
            };
            let others = edges.iter().filter(|&&edge| edge != removed);
            let side = others.cycle().take(edges.len() * edges.len()).fold(1 << removed.0, grow);
            assert_eq!((has(side, removed.1), fit(plain.cost(side))), (false, Some(removed.2)));
        }
        assert_eq!((tree.value(ids[0], ids[0]), tree.value(ids[0], node_index(0))), (None, None));
    }
    [property::<u8>, property::<i32>, property::<u128>]
        .into_iter()
        .for_each(|of_type: fn(Case, u8)| check(300, of_type));
}

#[test]
fn the_cut_tree_of_k4_is_a_star() {
    let k4 = UnGraph::<(), ()>::from_edges([(0, 1), (0, 2), (0, 3), (1, 2), (1, 3), (2, 3)]);
    let edges: Vec<_> = gomory_hu_tree(&k4, |_| 1, Options::new()).unwrap().edges().collect();
    assert_eq!(edges.iter().map(|edge| edge.2).collect::<Vec<_>>(), [3; 3]);
    assert!(
        k4.node_indices()
            .any(|centre| edges.iter().all(|edge| edge.0 == centre || edge.1 == centre))
    );
}

#[test]
fn graphs_of_fewer_than_two_nodes() {
    let mut graph = UnGraph::<(), u32>::default();
    for _ in 0..2 {
        assert!(global_min_cut(&graph, |edge| *edge.weight(), Options::new()).unwrap().is_none());
        assert_eq!(
            gomory_hu_tree(&graph, |edge| *edge.weight(), Options::new()).unwrap().edges().count(),
            0
        );
        assert_eq!(
            max_closure(&graph, |_| 3, Options::new()).unwrap().value(),
            3 * graph.node_count()
        );
        graph.add_node(());
    }
}

#[test]
fn on_grids_the_global_cut_and_the_tree_agree_with_separate_solves() {
    fn property(side: u8, seed: u64) {
        // Heavier edges at the rim keep the lightest cut from being a corner.
        let side = 2 + u32::from(side) % 12;
        let grid = crate::large::grid(side, seed);
        let graph = grid.map(
            |_, ()| (),
            |edge, &weight| if edge.index() % 11 < 6 { 100 * weight } else { weight / 8 },
        );
        let graph = &graph.into_edge_type::<Undirected>();
        let weight = |edge: EdgeReference<'_, u32>| *edge.weight();
        let tree = gomory_hu_tree(graph, weight, Options::new()).unwrap();
        let from_first = grid.node_indices().skip(1).map(|sink| {
            let value = min_cut(graph, node_index(0), sink, weight).unwrap().value();
            assert_eq!(tree.value(node_index(0), sink), Some(value));
            value
        });
        assert_eq!(
            from_first.min(),
            global_min_cut(graph, weight, Options::new()).unwrap().map(|cut| cut.value())
        );
    }
    check(30, property as fn(u8, u64));
}

#[test]
fn the_global_cut_of_a_ring_takes_linear_work() {
    const NODES: u32 = 3000;
    let ring = UnGraph::<(), ()>::from_edges((0..NODES).map(|node| (node, (node + 1) % NODES)));
    let cut = global_min_cut(&ring, |_| 1, Options::new()).unwrap().unwrap();
    assert_eq!((cut.value(), cut.edges().len()), (2, 2));
    assert!(cut.stats().arc_scans() < 100 * u64::from(NODES), "{:?}", cut.stats());
}
