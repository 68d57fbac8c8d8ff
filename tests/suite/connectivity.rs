//! Cut trees, global cuts and node connectivity, against enumeration and against single cuts.

use petflow::{
    Error, Options, Terminals, global_min_cut, gomory_hu_tree, min_cut, min_node_cut,
    node_connectivity,
};
use petgraph::graph::{Graph, UnGraph, node_index};
use petgraph::visit::EdgeRef;
use petgraph::{Directed, EdgeType, Undirected};

use crate::case::Case;
use crate::check;
use crate::oracle::{Plain, Set, has, set_of};

/// What a cut weighs if `u8::MAX` is unlimited, or `None` if that is not finite.
fn weight(plain: &Plain, side: Set) -> Option<u64> {
    plain.crossing(side).map(|weight| (weight < 255).then_some(weight as u64)).sum()
}

fn widened(weight: u8) -> u64 {
    if weight == u8::MAX { u64::MAX } else { weight.into() }
}

fn assert_global_cut<Ty: EdgeType>(case: &Case, limit: u64) {
    let ((graph, ids), plain) =
        (case.with_holes::<u8, Ty>(), Plain::new::<u8>(case, Ty::is_directed()));
    let least = (1..(1 << case.nodes) - 1).filter_map(|side| weight(&plain, side)).min();
    let solve = |options: Options<'_, u64>| {
        global_min_cut(&graph, |edge| widened(*edge.weight()), options.max_is_unlimited())
    };
    match solve(Options::new()) {
        Err(Error::UnlimitedPath { .. }) => assert_eq!(least, None),
        cut => {
            let cut = cut.unwrap().unwrap();
            assert_eq!(Some(cut.value()), least);
            let [smallest, largest] =
                [cut.smallest(), cut.largest()].map(|cut| set_of(cut.source_side(), &ids));
            assert_eq!([weight(&plain, smallest), weight(&plain, largest)], [least; 2]);
            let beyond = |side: Set| {
                (side & smallest == side && side != smallest)
                    || (side | largest == side && side != largest)
            };
            let mut others =
                (1..(1 << case.nodes) - 1).filter(|&side| has(side, 0) && beyond(side));
            assert!(Ty::is_directed() || others.all(|side| weight(&plain, side) != least));
        }
    }
    let limited = solve(Options::new().limit(limit)).unwrap().unwrap();
    let least = least.unwrap_or(u64::MAX);
    assert_eq!((limited.value(), limited.limit_reached()), (least.min(limit), least >= limit));
}

#[test]
fn global_cuts_agree_with_enumeration() {
    fn property(case: Case, limit: u8) {
        assert_global_cut::<Directed>(&case, u64::from(limit % 9));
        assert_global_cut::<Undirected>(&case, u64::from(limit % 9));
    }
    check(700, property as fn(Case, u8));
}

#[test]
fn cut_trees_and_classes_agree_with_enumeration() {
    fn property(case: Case, k: u8) {
        let ((graph, ids), plain) =
            (case.with_holes::<u8, Undirected>(), Plain::new::<u8>(&case, false));
        let tree = gomory_hu_tree(
            &graph,
            |edge| widened(*edge.weight()),
            Options::new().max_is_unlimited(),
        )
        .unwrap();
        let (k, weights) = (
            u64::from(k % 7),
            Vec::from_iter(
                (0..1 << case.nodes).map(|side| weight(&plain, side).unwrap_or(u64::MAX)),
            ),
        );
        let classes = tree.classes(k);
        assert_eq!(classes.iter().map(Vec::len).sum::<usize>(), case.nodes);
        for (a, b) in (0..case.nodes).flat_map(|a| (0..a).map(move |b| (a, b))) {
            let sides = (0..1 << case.nodes).filter(|&side| has(side, a) && !has(side, b));
            let least = sides.map(|side| weights[side as usize]).min().unwrap();
            assert_eq!(tree.value(ids[a], ids[b]), Some(least));
            match tree
                .source_side(ids[a], ids[b])
                .map(|side| side.iter().map(|&id| 1 << graph[id]).sum::<Set>())
            {
                Some(side) => {
                    assert!(has(side, a) && !has(side, b) && weights[side as usize] == least)
                }
                None => assert_eq!(least, u64::MAX),
            }
            assert_eq!(
                classes.iter().any(|class| class.contains(&ids[a]) && class.contains(&ids[b])),
                least >= k
            );
        }
    }
    check(700, property as fn(Case, u8));
}

fn assert_node_connectivity<Ty: EdgeType>(case: &Case, limit: usize) {
    let ((graph, ids), plain) =
        (case.with_holes::<u8, Ty>(), Plain::new::<u8>(case, Ty::is_directed()));
    let all: Set = (1 << case.nodes) - 1;
    let neighbours = |side: Set| {
        let arcs = plain
            .edges
            .iter()
            .flat_map(|&(a, b, _)| [(a, b), if Ty::is_directed() { (a, b) } else { (b, a) }]);
        arcs.filter(|&(a, b)| has(side, a) && !has(side, b))
            .fold(0, |set: Set, (_, b)| set | 1 << b)
    };
    let least = (1..all)
        .filter(|&side| side | neighbours(side) != all)
        .map(|side| neighbours(side).count_ones() as usize)
        .min();
    let found = node_connectivity(&graph, Options::new()).unwrap();
    assert_eq!(
        (found.value(), found.cut().is_some()),
        (least.unwrap_or(case.nodes - 1), least.is_some())
    );
    if let Some(cut) = found.cut() {
        let [side, removed, rest] =
            [cut.source_side(), cut.nodes(), cut.sink_side()].map(|nodes| set_of(nodes, &ids));
        assert!(
            side != 0
                && rest != 0
                && neighbours(side) & rest == 0
                && removed.count_ones() as usize == found.value()
        );
    }
    let limited = node_connectivity(&graph, Options::new().limit(limit)).unwrap();
    assert_eq!(
        (limited.value(), limited.limit_reached()),
        (found.value().min(limit), found.value() >= limit)
    );
}

#[test]
fn node_connectivity_agrees_with_enumeration() {
    fn property(mut case: Case, more: Case, limit: u8) {
        case.edges
            .extend(more.edges.iter().map(|&(a, b, size)| (a % case.nodes, b % case.nodes, size)));
        assert_node_connectivity::<Directed>(&case, usize::from(limit % 5));
        assert_node_connectivity::<Undirected>(&case, usize::from(limit % 5));
    }
    check(500, property as fn(Case, Case, u8));
}

/// Rings with chords of at most `reach` steps, from chains and bridges to expanders.
fn mid_size_graphs<Ty: EdgeType>(nodes: usize) -> impl Iterator<Item = Graph<(), u64, Ty>> {
    let shapes = [(0, 1), (1, 4), (2, 12), (8, 3), (16, 10), (2, nodes), (16, nodes), (48, nodes)];
    shapes.into_iter().flat_map(|shape| [1, 50, 1 << 59].map(|heaviest| (shape, heaviest))).map(
        move |((chords, reach), heaviest)| {
            let mut rng = fastrand::Rng::with_seed(heaviest + chords as u64);
            let mut ends: Vec<_> = (0..nodes).map(|node| (node, node + 1)).collect();
            ends.extend(
                (0..chords * nodes / 8)
                    .map(|_| (rng.usize(..nodes), rng.usize(1..=reach)))
                    .map(|(node, step)| (node, node + step)),
            );
            ends.iter_mut().skip(nodes).step_by(2).for_each(|ends| *ends = (ends.1, ends.0));
            Graph::from_edges(ends.into_iter().map(|(a, b)| {
                (node_index(a % nodes), node_index(b % nodes), rng.u64(1..=heaviest))
            }))
        },
    )
}

#[test]
fn every_edge_of_a_mid_size_tree_is_a_cut_of_its_weight() {
    for graph in mid_size_graphs::<Undirected>(150) {
        let weight = |edge: petgraph::graph::EdgeReference<'_, u64>| u128::from(*edge.weight());
        let tree = gomory_hu_tree(&graph, weight, Options::new()).unwrap();
        for (a, b, value) in tree.edges() {
            let mut inside = vec![false; graph.node_count()];
            tree.source_side(a, b).unwrap().iter().for_each(|node| inside[node.index()] = true);
            let crossing = graph
                .edge_references()
                .filter(|edge| inside[edge.source().index()] != inside[edge.target().index()]);
            assert_eq!(crossing.map(weight).sum::<u128>(), value);
        }
        for (a, b) in (0..12).map(|step| (node_index(step * 11), node_index(step * 7 + 1))) {
            assert_eq!(tree.value(a, b), Some(min_cut(&graph, a, b, weight).unwrap().value()));
        }
        let lightest = tree.edges().map(|edge| edge.2).min();
        assert_eq!(
            global_min_cut(&graph, weight, Options::new()).unwrap().map(|cut| cut.value()),
            lightest
        );
    }
}

#[test]
fn mid_size_directed_cuts_match_single_cuts() {
    let nodes = 40;
    for graph in mid_size_graphs::<Directed>(nodes) {
        // Every cut separates some node from the next one round the ring.
        let pairs = (0..nodes).map(|node| (node_index(node), node_index((node + 1) % nodes)));
        let least =
            pairs.map(|(a, b)| min_cut(&graph, a, b, |edge| *edge.weight()).unwrap().value()).min();
        assert_eq!(
            global_min_cut(&graph, |edge| *edge.weight(), Options::new())
                .unwrap()
                .map(|cut| cut.value()),
            least
        );
    }
}

#[test]
fn node_connectivity_finds_a_planted_separator() {
    for waist in 1..6 {
        // Two rings in which each node knows the next four, joined only through the waist.
        let rings = (0..200_u32).flat_map(|node| {
            (1..=4).map(move |step| (node, node / 100 * 100 + (node + step) % 100))
        });
        let spokes =
            (0..waist).flat_map(|hub| (0..20).map(move |spoke| (200 + hub, spoke * 10 + hub)));
        let graph = UnGraph::<(), ()>::from_edges(rings.chain(spokes));
        let across = min_node_cut(
            &graph,
            &Terminals::pair(node_index(0), node_index(150)),
            |_| 1,
            Options::new(),
        )
        .unwrap()
        .unwrap();
        let found = node_connectivity(&graph, Options::new()).unwrap();
        assert_eq!([found.value(), across.value()], [waist as usize; 2]);
    }
}

#[test]
fn rings_take_work_in_proportion_to_their_size() {
    let work = |nodes: u32, step: i64| {
        let ring = UnGraph::<(), i64>::from_edges(
            (0..nodes).map(|node| (node, (node + 1) % nodes, 1_000_000 + step * i64::from(node))),
        );
        global_min_cut(&ring, |edge| *edge.weight(), Options::new())
            .unwrap()
            .unwrap()
            .stats()
            .arc_scans()
    };
    for step in [-1, 0, 1] {
        assert!(work(10_000, step) <= 20 * work(1000, step));
    }
}
