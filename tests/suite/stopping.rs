//! The limit and the progress callback.

use std::ops::ControlFlow;

use petflow::{
    Algorithm, Error, Options, Start, Terminals, global_min_cut, gomory_hu_tree, inspect,
    max_flow_with, min_cut_with,
};
use petgraph::graph::{NodeIndex, node_index};
use petgraph::visit::{EdgeRef, UndirectedAdaptor};
use petgraph::{Directed, EdgeType, Undirected};

use crate::algorithms::with_each_form;
use crate::case::{Case, Size};
use crate::check;
use crate::large::grid;
use crate::oracle::wide;

#[test]
fn a_limit_is_reached_exactly_or_changes_nothing() {
    fn property<Ty: EdgeType>(case: Case, limit: Size) {
        let ((graph, ids), limit) = (case.with_holes::<i8, Ty>(), limit.get::<i8>());
        with_each_form(&case, &ids, Ty::is_directed(), |terminals, plain| {
            for &algorithm in Algorithm::ALL {
                let base = || Options::new().algorithm(algorithm).limit(limit);
                for options in Start::ALL.iter().map(|&start| base().start(start)).chain([base()]) {
                    let flow =
                        max_flow_with(&graph, terminals, |edge| *edge.weight(), options).unwrap();
                    assert_eq!(flow.limit_reached(), plain.min_cut().0 >= (0, wide(limit)));
                    if flow.limit_reached() {
                        plain.assert_feasible(&flow, &ids, limit);
                        assert!(
                            flow.cut().source_side().is_empty()
                                && flow.cut().largest().edges().is_empty()
                        );
                    } else {
                        plain.assert_flow(&flow, &ids);
                    }
                }
            }
        });
    }
    check(25, property::<Directed> as fn(Case, Size));
    check(25, property::<Undirected> as fn(Case, Size));
}

#[test]
fn a_small_limit_saves_work_and_a_large_one_is_still_exact() {
    let graph = grid(60, 1);
    let terminals = Terminals::per_node(
        |node: NodeIndex| if node.index() % 120 < 57 { (9, 0) } else { (0, 7) },
    );
    let solve =
        |options| max_flow_with(&graph, &terminals, |edge| *edge.weight(), options).unwrap();
    let whole = solve(Options::new());
    assert!(solve(Options::new().limit(10)).stats().pushes() < whole.stats().pushes() / 100);
    for limit in [10, whole.value() * 9 / 10, whole.value(), whole.value() + 1] {
        let flow = solve(Options::new().limit(limit));
        assert_eq!(
            (flow.value(), flow.limit_reached()),
            (limit.min(whole.value()), limit <= whole.value())
        );
        let mut outflow = vec![0; graph.node_count()];
        for edge in flow.edges() {
            outflow[edge.source().index()] += edge.amount() as i32;
            outflow[edge.target().index()] -= edge.amount() as i32;
        }
        assert_eq!(outflow.iter().filter(|&&net| net > 0).sum::<i32>() as u32, flow.value());
        assert!(
            inspect(&graph, &terminals, |edge| *edge.weight(), &flow)
                .unwrap()
                .imbalances()
                .is_empty()
        );
    }
}

#[test]
fn progress_is_a_lower_bound_and_can_cancel_every_algorithm() {
    let graph = grid(150, 2);
    let terminals = Terminals::sets((0..150).map(node_index), (22_350..22_500).map(node_index));
    let value =
        min_cut_with(&graph, &terminals, |edge| *edge.weight(), Options::new()).unwrap().value();
    for &algorithm in Algorithm::ALL {
        let mut reports = Vec::new();
        let options = Options::new().algorithm(algorithm).progress(|progress| {
            reports.push((progress.stats().arc_scans(), progress.flow()));
            if reports.len() < 3 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        });
        assert_eq!(
            max_flow_with(&graph, &terminals, |edge| *edge.weight(), options).unwrap_err(),
            Error::Cancelled,
            "{algorithm}"
        );
        assert_eq!(reports.len(), 3);
        assert!(reports.is_sorted() && reports[2].1 <= value.into(), "{algorithm}: {reports:?}");
    }
}

#[test]
fn progress_counts_the_solves_of_a_problem_that_needs_many() {
    let graph = grid(40, 3);
    let stop_halfway = || {
        Options::new().progress(|progress| {
            assert!(progress.solves_needed() >= 1599);
            if progress.solves_done() < 10 {
                ControlFlow::Continue(())
            } else {
                ControlFlow::Break(())
            }
        })
    };
    assert_eq!(
        gomory_hu_tree(UndirectedAdaptor(&graph), |edge| *edge.weight(), stop_halfway()).err(),
        Some(Error::Cancelled)
    );
    let at_once = Options::new().progress(|_| ControlFlow::Break(()));
    assert_eq!(
        global_min_cut(UndirectedAdaptor(&graph), |edge| *edge.weight(), at_once).err(),
        Some(Error::Cancelled)
    );
}
