//! `verify` and `inspect`, against the definitions worked out by transitive closure.

use petflow::{Error, Flow, Terminals, inspect, max_flow, verify};
use petgraph::graph::{DiGraph, node_index};
use petgraph::visit::EdgeRef;
use petgraph::{Directed, EdgeType, Undirected};

use crate::case::Case;
use crate::check;
use crate::oracle::Plain;

fn agrees_with_the_definitions<Ty: EdgeType>(case: Case, tweaks: Vec<(u8, i8)>) {
    let graph = case.graph::<i8, Ty>().map(|_, ()| (), |_, &capacity| i32::from(capacity));
    let (ids, (source, sink)) = (case.ids(), (case.source, case.sink));
    // A few changes to a maximum flow reach all the cases, where random amounts would not.
    let best = max_flow(&graph, ids[source], ids[sink], |edge| *edge.weight()).unwrap();
    let signed = |(edge, &(tail, ..)): (petflow::EdgeFlow<_, _, i32>, &(usize, _, _))| {
        if edge.source() == ids[tail] { edge.amount() } else { -edge.amount() }
    };
    let mut amounts: Vec<i32> = best.edges().zip(&case.edges).map(signed).collect();
    for &(at, change) in tweaks.iter().take(tweaks.len() % 4).filter(|_| !case.edges.is_empty()) {
        let at = usize::from(at) % amounts.len();
        let capacity = i32::from(case.edges[at].2.get::<i8>());
        amounts[at] = (amounts[at] + i32::from(change))
            .clamp(if Ty::is_directed() { 0 } else { -capacity }, capacity);
    }

    let mut imbalance = vec![0; case.nodes];
    let mut reaches: Vec<u32> = (0..case.nodes).map(|node| 1 << node).collect();
    for (&(a, b, size), &amount) in case.edges.iter().zip(&amounts) {
        let capacity = i32::from(size.get::<i8>());
        imbalance[a] -= i128::from(amount);
        imbalance[b] += i128::from(amount);
        reaches[a] |= u32::from(amount < capacity) << b;
        reaches[b] |= u32::from(amount > if Ty::is_directed() { 0 } else { -capacity }) << a;
    }
    for via in 0..case.nodes {
        let onward = reaches[via];
        reaches
            .iter_mut()
            .filter(|set| crate::oracle::has(**set, via))
            .for_each(|set| *set |= onward);
    }
    let inner = || (0..case.nodes).filter(|&node| node != source && node != sink);
    let deficits =
        inner().filter(|&node| imbalance[node] < 0).fold(0, |set, node| set | (1 << node));
    let from_excess =
        inner().filter(|&node| imbalance[node] > 0).fold(0, |set, node| set | reaches[node]);
    let maximum = reaches[source] & (1 << sink) == 0;
    let (s_blocked, t_blocked) =
        (maximum && reaches[source] & deficits == 0, maximum && from_excess & (1 << sink) == 0);

    let flow = Flow::new(&graph, |edge| amounts[edge.id().index()]).unwrap();
    let found = inspect(&graph, &case.terminals(&ids), |edge| *edge.weight(), &flow).unwrap();
    let unbalanced: Vec<_> =
        inner().map(|node| (ids[node], imbalance[node])).filter(|entry| entry.1 != 0).collect();
    assert_eq!(found.imbalances(), unbalanced);
    assert_eq!(
        [found.is_maximum(), found.is_s_blocked(), found.is_t_blocked()],
        [maximum, s_blocked, t_blocked]
    );
    assert_eq!(found.is_st_blocked(), s_blocked && t_blocked);
    assert_eq!(found.is_blocked(), s_blocked && t_blocked && from_excess & deficits == 0);

    match (verify(&graph, &case.terminals(&ids), |edge| *edge.weight(), &flow), unbalanced.first())
    {
        (Err(Error::Unbalanced { node, .. }), Some(first)) => assert_eq!(node, first.0.index()),
        (Err(Error::NotMaximum { path, .. }), None) => {
            assert!(!maximum && path[0] == source && path.ends_with(&[sink]))
        }
        (Ok(value), None) => assert!(
            maximum && value as u128 == Plain::new::<i8>(&case, Ty::is_directed()).min_cut().0.1
        ),
        other => panic!("{other:?}"),
    }
}

#[test]
fn on_flows_and_near_misses() {
    check(3000, agrees_with_the_definitions::<Directed> as fn(Case, Vec<(u8, i8)>));
    check(3000, agrees_with_the_definitions::<Undirected> as fn(Case, Vec<(u8, i8)>));
}

#[test]
fn verify_names_the_edge_that_is_out_of_bounds() {
    let graph = DiGraph::<(), i8>::from_edges([(0, 1, 5), (1, 2, 3)]);
    let terminals = Terminals::pair(node_index(0), node_index(2));
    let check = |amounts: [i8; 2]| {
        verify(
            &graph,
            &terminals,
            |edge| *edge.weight(),
            &Flow::new(&graph, |edge| amounts[edge.id().index()])?,
        )
    };
    for (amounts, wrong) in [([4, 4], 1), ([-1, 0], 0), ([0, i8::MIN], 1)] {
        assert!(
            matches!(check(amounts), Err(Error::FlowOutOfBounds { edge, .. }) if edge.index() == wrong)
        );
    }
}

#[test]
fn verify_holds_per_node_terminals_to_their_capacities() {
    let graph = DiGraph::<(), u8>::from_edges([(0, 1, 9)]);
    let terminals = Terminals::per_node(|node| if node == node_index(0) { (5, 1) } else { (0, 7) });
    let check = |amount: u8| {
        verify(&graph, &terminals, |edge| *edge.weight(), &Flow::new(&graph, |_| amount)?)
    };
    assert!(matches!(check(3), Err(Error::NotMaximum { .. })));
    assert_eq!([check(4), check(5)], [Ok(5), Ok(5)]);
    assert!(matches!(check(6), Err(Error::Unbalanced { node: 0, .. })));
}
