//! Warm starts, and what a flow remembers for `verify`.

use petflow::{
    Error, Flow, Options, Terminals, feasible_flow, max_flow_through_nodes, max_flow_with,
    max_flow_with_bounds, to_dot, verify,
};
use petgraph::csr::Csr;
use petgraph::graph::{DiGraph, EdgeReference, NodeIndex};
use petgraph::visit::EdgeRef;
use petgraph::{Directed, EdgeType, Undirected};

use crate::algorithms::with_each_form;
use crate::case::Case;
use crate::check;
use crate::large::grid;

fn small<Ty: EdgeType>(case: &Case) -> petgraph::Graph<(), i32, Ty> {
    case.graph::<u8, Ty>().map(|_, ()| (), |_, &capacity| capacity.into())
}

#[test]
fn flows_under_lower_bounds_verify_and_restart() {
    fn property<Ty: EdgeType>(case: Case, earlier: Case) {
        let (graph, terminals) = (&small::<Ty>(&case), case.terminals(&case.ids()));
        let earlier = Flow::new(&small::<Ty>(&earlier), |edge| *edge.weight()).unwrap();
        let bounds = |edge: EdgeReference<'_, i32>| {
            i32::from(Ty::is_directed() && edge.id().index() % 4 == 0)..=edge.weight() + 1
        };
        let most = |edge| *bounds(edge).end();
        let solve = |options| max_flow_with_bounds(graph, &terminals, bounds, options).unwrap();
        let Ok(cold) = solve(Options::new()) else {
            return assert!(solve(Options::new().warm_start(&earlier)).is_err());
        };
        for flow in [
            solve(Options::new().warm_start(&earlier)).unwrap(),
            solve(Options::new().start_from(&cold)).unwrap(),
            cold.clone(),
        ] {
            assert_eq!(verify(graph, &terminals, most, &flow), Ok(cold.value()));
        }
        let supply = |node: NodeIndex| {
            cold.value()
                * (i32::from(node.index() == case.source) - i32::from(node.index() == case.sink))
        };
        let flow = feasible_flow(graph, supply, bounds, Options::new().warm_start(&earlier))
            .unwrap()
            .unwrap();
        let own = Terminals::per_node(|node| (supply(node).max(0), (-supply(node)).max(0)));
        assert_eq!(verify(graph, &own, most, &flow), Ok(cold.value().abs()));
        assert_eq!(to_dot(graph, &flow, |_| "").matches('/').count(), graph.edge_count());
    }
    check(700, property::<Directed> as fn(Case, Case));
    check(500, property::<Undirected> as fn(Case, Case));
}

#[test]
fn flows_through_nodes_verify_and_account_for_their_terminal_arcs() {
    fn property<Ty: EdgeType>(case: Case, limit: Option<u8>) {
        let graph = &case.graph::<u8, Ty>();
        with_each_form::<u8>(&case, &case.ids(), Ty::is_directed(), |terminals, plain| {
            let size = |node: NodeIndex| case.node_sizes[(node.index() + 1) % case.nodes].1.get();
            let options = || limit.into_iter().fold(Options::new(), Options::limit);
            let through =
                max_flow_through_nodes(graph, terminals, |edge| *edge.weight(), size, options());
            for flow in [through, max_flow_with(graph, terminals, |edge| *edge.weight(), options())]
                .into_iter()
                .flatten()
            {
                if !flow.limit_reached() {
                    assert_eq!(
                        verify(graph, terminals, |edge| *edge.weight(), &flow),
                        Ok(flow.value())
                    );
                }
                let own: Vec<_> =
                    graph.node_indices().filter_map(|node| flow.terminal_flow(node)).collect();
                assert_eq!(own.is_empty(), plain.sources != 0);
                let direct = own.iter().map(|&(from_source, to_sink)| from_source.min(to_sink));
                assert_eq!(
                    flow.paths().iter().map(|path| path.amount()).chain(direct).sum::<u8>(),
                    flow.value()
                );
            }
        });
    }
    check(1000, property::<Directed> as fn(Case, Option<u8>));
    check(1000, property::<Undirected> as fn(Case, Option<u8>));
}

#[test]
fn verify_still_refuses_what_breaks_the_remembered_terms() {
    let graph = DiGraph::<(), (u32, u32)>::from_edges([
        (0, 1, (0, 9)),
        (1, 2, (0, 5)),
        (2, 1, (2, 9)),
        (2, 3, (0, 9)),
    ]);
    let terminals = Terminals::pair(0.into(), 3.into());
    let bounded = max_flow_with_bounds(
        &graph,
        &terminals,
        |edge| edge.weight().0..=edge.weight().1,
        Options::new(),
    );
    let mut flow = bounded.unwrap().unwrap();
    assert!(matches!(verify(&graph, &terminals, |_| 9, &flow), Err(Error::NotMaximum { .. })));
    flow.remove_cycles();
    assert!(
        matches!(verify(&graph, &terminals, |edge| edge.weight().1, &flow), Err(Error::FlowOutOfBounds { edge, .. }) if edge.index() == 2)
    );

    // The sink has no capacity of its own, so it is overloaded once it counts as an inner node.
    let flow = max_flow_through_nodes(&graph, &terminals, |_| 1, |_| 2, Options::new()).unwrap();
    assert!(
        matches!(verify(&graph, &terminals, |_| 9, &flow), Err(Error::NotMaximum { path, .. }) if path == [0, 1, 2, 3])
    );
    assert!(matches!(
        verify(&graph, &Terminals::pair(0.into(), 2.into()), |_| 1, &flow),
        Err(Error::NodeOverloaded { node: 3, .. })
    ));
}

#[test]
fn a_warm_start_survives_an_edge_that_shifts_all_the_others() {
    let mut edges: Vec<_> = grid(40, 1)
        .edge_references()
        .map(|edge| (edge.source().index() as u32, edge.target().index() as u32, *edge.weight()))
        .collect();
    edges.sort_unstable();
    let mut graph = Csr::<(), u32>::from_sorted_edges(&edges).unwrap();
    let terminals = Terminals::sets(0..40, 1560..1600);
    let earlier = max_flow_with(&graph, &terminals, |edge| *edge.weight(), Options::new()).unwrap();
    graph.add_edge(0, 1599, 1);
    let warm = max_flow_with(
        &graph,
        &terminals,
        |edge| *edge.weight(),
        Options::new().warm_start(&earlier),
    )
    .unwrap();
    assert_eq!(warm.value(), earlier.value() + 1);
    assert!(
        warm.edges().filter(|edge| edge.amount() > 0).count() > 100
            && warm.stats().paths() < earlier.stats().paths() / 4
    );
}
