//! Residual graphs, the family of minimum cuts and parametric cuts, against enumeration.

use petflow::{
    Error, Fraction, InCuts, Linear, Options, Switch, Terminals, all_min_cuts, densest_subgraph,
    max_flow_with, min_cost_flow, parametric_closures, parametric_cuts,
};
use petgraph::algo::{dijkstra, tarjan_scc};
use petgraph::graph::{DiGraph, node_index};
use petgraph::visit::{Bfs, EdgeRef, IntoEdgeReferences, Walker};
use petgraph::{Directed, EdgeType, Undirected};

use crate::case::Case;
use crate::check;
use crate::oracle::{Plain, Set, best, has, set_of};

/// Stands for an unlimited capacity in the oracle.
const HUGE: u128 = 1 << 40;

/// The case in `u8`, widened so that 255 stays unlimited.
fn plain(case: &Case, directed: bool) -> Plain {
    let mut plain = Plain::new::<u8>(case, directed);
    plain.edges.iter_mut().filter(|edge| edge.2 == 255).for_each(|edge| edge.2 = HUGE);
    plain
}

fn widened(weight: u8) -> u32 {
    if weight == u8::MAX { u32::MAX } else { weight.into() }
}

fn assert_all_cuts<Ty: EdgeType>(case: &Case, per_node: bool) {
    let ((graph, ids), mut plain) = (case.with_holes::<u8, Ty>(), plain(case, Ty::is_directed()));
    let own = |node: usize| {
        (case.node_sizes[node].0.get::<u8>() % 3, case.node_sizes[node].1.get::<u8>() % 3)
    };
    let mut terminals = case.terminals(&ids);
    if per_node {
        (plain.sources, plain.sinks) = (0, 0);
        plain.own = (0..case.nodes).map(|node| (own(node).0.into(), own(node).1.into())).collect();
        terminals = Terminals::per_node(|id| (own(graph[id]).0.into(), own(graph[id]).1.into()));
    }
    let least = plain.min_cut().0;
    let all = match all_min_cuts(
        &graph,
        &terminals,
        |edge| widened(*edge.weight()),
        Options::new().max_is_unlimited(),
    ) {
        Err(Error::UnlimitedPath { .. }) => return assert!(least.1 >= HUGE),
        all => all.unwrap(),
    };
    let expected: Vec<Set> =
        plain.source_sides().filter(|&side| plain.cost(side) == least).collect();
    let mut listed: Vec<Set> = all.cuts().map(|cut| set_of(cut.source_side(), &ids)).collect();
    listed.sort_unstable();
    assert_eq!((u128::from(all.value()), &listed), (least.1, &expected));

    for edge in graph.edge_references() {
        let (a, b) = (graph[edge.source()], graph[edge.target()]);
        let crosses =
            |&&side: &&Set| has(side, a) != has(side, b) && (has(side, a) || !Ty::is_directed());
        let answer = match expected.iter().filter(crosses).count() {
            0 => InCuts::Never,
            count if count == expected.len() => InCuts::Always,
            _ => InCuts::Sometimes,
        };
        assert_eq!(all.edge(edge.id()), Some(answer), "{edge:?}");
    }

    let mass = |set: Set| {
        (0..case.nodes).filter(|&node| has(set, node)).map(|node| node * node % 5).sum::<usize>()
    };
    let gap = |side: Set| mass(side).abs_diff(mass(!side));
    let components: Vec<Set> = all
        .components()
        .node_weights()
        .map(|nodes| nodes.iter().map(|&id| 1 << graph[id]).sum())
        .collect();
    let heaviest =
        components[1..components.len() - 1].iter().map(|&set| mass(set)).max().unwrap_or(0);
    let even = set_of(all.balanced(|id| mass(1 << graph[id])).unwrap().source_side(), &ids);
    assert!(
        expected.contains(&even)
            && gap(even) <= heaviest.max(expected.iter().map(|&side| gap(side)).min().unwrap())
    );

    if !per_node {
        let flow = max_flow_with(
            &graph,
            &terminals,
            |edge| widened(*edge.weight()),
            Options::new().max_is_unlimited(),
        )
        .unwrap();
        let residual = &flow.residual_graph();
        let reached: Set =
            Bfs::new(residual, ids[case.source]).iter(residual).map(|id| 1 << graph[id]).sum();
        assert_eq!(reached, plain.min_cut().1);
    }
}

#[test]
fn the_family_of_cuts_agrees_with_enumeration() {
    fn property(case: Case, per_node: bool) {
        assert_all_cuts::<Directed>(&case, per_node);
        assert_all_cuts::<Undirected>(&case, per_node);
    }
    check(600, property as fn(Case, bool));
}

#[test]
fn the_first_of_very_many_cuts_come_at_once_and_one_is_even() {
    let graph = DiGraph::<(), ()>::from_edges((2..1002).flat_map(|node| [(0, node), (node, 1)]));
    let all =
        all_min_cuts(&graph, &Terminals::pair(node_index(0), node_index(1)), |_| 1, Options::new())
            .unwrap();
    assert_eq!(Vec::from_iter(all.cuts().take(4).map(|cut| cut.source_side().len())), [1, 2, 2, 3]);
    assert_eq!(all.balanced(|_| 1).unwrap().source_side().len(), 501);
}

#[test]
fn a_residual_graph_respects_lower_bounds() {
    let ring =
        DiGraph::<(), (i32, i32)>::from_edges([(0, 1, (2, 2)), (1, 2, (1, 5)), (2, 0, (-3, 2))]);
    let flow = min_cost_flow(
        &ring,
        |_| 0,
        |edge| edge.weight().0..=edge.weight().1,
        |_| 1,
        Options::new(),
    )
    .unwrap()
    .unwrap();
    let residual = &flow.residual_graph();
    let mut arcs = Vec::from_iter(
        residual
            .edge_references()
            .map(|arc| (arc.source().index(), arc.target().index(), *arc.weight())),
    );
    arcs.sort_unstable();
    assert_eq!(arcs, [(0, 2, 2), (0, 2, 3), (1, 2, 3), (2, 1, 1)]);
    assert_eq!(tarjan_scc(residual).len(), 2);
    assert_eq!(dijkstra(residual, node_index(0), None, |arc| *arc.weight())[&node_index(1)], 3);
}

/// The source side at every breakpoint, just beside it and far away is the smallest best one.
fn assert_parametric<Ty: EdgeType>(case: &Case, closures: bool) {
    let ((graph, _), mut plain) = (case.with_holes::<u8, Ty>(), plain(case, Ty::is_directed()));
    let line = |node: usize| {
        (
            i64::from(case.node_sizes[node].0.get::<u8>()) - 2,
            i64::from(case.node_sizes[node].1.get::<u8>() % 4),
        )
    };
    let found = if closures {
        plain.edges.iter_mut().for_each(|edge| edge.2 = HUGE);
        parametric_closures(
            &graph,
            |id| Linear::new(line(graph[id]).0, line(graph[id]).1),
            Options::new(),
        )
    } else {
        let terminals = |id| {
            let (constant, slope) = line(graph[id]);
            (Linear::new(constant + 5, slope / 2), Linear::new(5, slope / 2 - slope))
        };
        parametric_cuts(
            &graph,
            terminals,
            |edge| widened(*edge.weight()),
            Options::new().max_is_unlimited(),
        )
    }
    .unwrap();
    let cuts = Vec::from_iter(
        (0..1 << case.nodes).map(|side| (plain.crossing(side).sum::<u128>() as i128, side)),
    );
    let extremes = |at: Fraction| {
        let gain = |node| {
            i128::from(line(node).0) * at.denominator() + i128::from(line(node).1) * at.numerator()
        };
        let gains = |side| (0..case.nodes).filter(|&node| has(side, node)).map(gain).sum::<i128>();
        let (_, smallest, largest) =
            best(cuts.iter().map(|&(cut, side)| (cut * at.denominator() - gains(side), side)))
                .unwrap();
        assert_eq!(
            found.source_side(at).map(|id| 1 << graph[id]).sum::<Set>(),
            smallest,
            "at {at}"
        );
        (smallest, largest)
    };
    extremes(Fraction::from(-100_000));
    extremes(Fraction::from(100_000));
    for &at in found.breakpoints() {
        let (smallest, largest) = extremes(at);
        assert_ne!(smallest, largest);
        extremes(Fraction::new(at.numerator() * 1000 + 1, at.denominator() * 1000).unwrap());
    }
}

#[test]
fn parametric_cuts_and_closures_agree_with_enumeration() {
    fn property(case: Case, closures: bool) {
        assert_parametric::<Directed>(&case, closures);
        assert_parametric::<Undirected>(&case, closures);
    }
    check(300, property as fn(Case, bool));
}

#[test]
fn a_mid_size_family_of_closures_matches_single_solves() {
    let (mut rng, width) = (fastrand::Rng::with_seed(5), 40_u32);
    let needs = (width..20 * width).flat_map(|block| {
        [block - width, (block - width).saturating_sub(1), block - width + 1]
            .map(|above| (block, above))
    });
    let mine = DiGraph::<(), ()>::from_edges(needs)
        .map(|_, ()| i64::from(rng.u8(..) < 60) * rng.i64(1..50), |_, ()| ());
    let pits =
        parametric_closures(&mine, |block| Linear::new(-100, mine[block]), Options::new()).unwrap();
    assert!(pits.breakpoints().len() > 5);
    for price in 1..40 {
        let single =
            petflow::max_closure(&mine, |block| price * mine[block] - 100, Options::new()).unwrap();
        assert!(pits.source_side(Fraction::from(price)).eq(single.smallest()));
    }
}

#[test]
fn a_capacity_that_goes_the_wrong_way_is_named() {
    let graph = DiGraph::<(), ()>::from_edges([(0, 1)]);
    let falling =
        parametric_closures(&graph, |node| Linear::new(1, -(node.index() as i32)), Options::new());
    assert!(matches!(falling, Err(Error::NotMonotone { node: 1, .. })));
    let fixed = parametric_closures(
        &graph,
        |node| Linear::new(1 - 2 * node.index() as i32, 0),
        Options::new(),
    )
    .unwrap();
    assert!(fixed.switches().all(|(_, switch)| switch == Switch::Never));
}

#[test]
fn the_densest_subgraph_agrees_with_enumeration() {
    fn property(case: Case) {
        let ((graph, ids), plain) =
            (case.with_holes::<u64, Undirected>(), Plain::new::<u64>(&case, false));
        let density = |set: Set| {
            let inner = plain
                .edges
                .iter()
                .filter(|edge| has(set, edge.0) && has(set, edge.1))
                .map(|edge| edge.2 as i128);
            std::cmp::Reverse(Fraction::new(inner.sum(), set.count_ones().into()).unwrap())
        };
        let (highest, _, largest) =
            best((1..1 << case.nodes).map(|set| (density(set), set))).unwrap();
        let found =
            densest_subgraph(&graph, |edge| *edge.weight(), Options::new()).unwrap().unwrap();
        assert_eq!((found.density(), set_of(found.nodes(), &ids)), (highest.0, largest));
    }
    check(300, property as fn(Case));
}
