//! Small inputs that were once answered wrongly, with their right values.

use std::cell::Cell;
use std::ops::ControlFlow;
use std::rc::Rc;

use petflow::*;
use petgraph::Undirected;
use petgraph::csr::Csr;
use petgraph::graph::{DiGraph, IndexType, NodeIndex, UnGraph, node_index};
use petgraph::visit::{EdgeFiltered, EdgeRef};

use crate::cliffs::work;
use crate::large::shuffle;

fn unlimited<'a, C: Capacity>() -> Options<'a, C> {
    Options::new().max_is_unlimited()
}

/// Two triangles that share node 0, and one edge across. Without node 0, nothing leads back.
#[test]
fn directed_node_connectivity_in_any_order_of_the_edges() {
    let both_ways = [(0, 1), (0, 2), (1, 2), (0, 3), (0, 4), (3, 4)]
        .into_iter()
        .flat_map(|(a, b)| [(a, b), (b, a)]);
    let mut edges: Vec<(u32, u32)> = both_ways.chain([(1, 3)]).collect();
    for seed in 0..200 {
        shuffle(&mut edges, seed);
        assert_eq!(
            node_connectivity(&DiGraph::<(), ()>::from_edges(&edges), Options::new())
                .unwrap()
                .value(),
            1
        );
    }
}

#[test]
fn a_cut_tree_that_needs_the_general_engines_under_every_algorithm() {
    let edges = (0..180_u32).map(|i| (i / 3, (i / 3 + 1 + i % 3) % 60, 1 + i * i * 7919 % 100));
    let graph = UnGraph::<(), u32>::from_edges(edges);
    for &algorithm in Algorithm::ALL {
        let tree =
            gomory_hu_tree(&graph, |edge| *edge.weight(), Options::new().algorithm(algorithm))
                .unwrap();
        for (a, b, weight) in tree.edges() {
            assert_eq!(min_cut(&graph, a, b, |edge| *edge.weight()).unwrap().value(), weight);
        }
    }
}

#[test]
fn a_start_that_fills_many_huge_edges() {
    let graph = DiGraph::<(), ()>::from_edges((0..140_000).map(|_| (0, 1)));
    let (profit, slope) = ((1_i128 << 119) - 5, (1_i128 << 119) - 3);
    let weight = |node: NodeIndex| [Linear::new(profit, 0), Linear::new(0, slope)][node.index()];
    let pits = parametric_closures(&graph, weight, Options::new().start(Start::All)).unwrap();
    assert_eq!(pits.breakpoints(), [Fraction::new(-profit, slope).unwrap()]);
}

#[test]
fn a_csr_seen_from_one_end_of_each_edge() {
    let mut graph = Csr::<(), u32, Undirected>::with_nodes(3);
    graph.add_edge(0, 1, 4);
    graph.add_edge(1, 2, 5);
    let value = |from_lower| {
        let view =
            EdgeFiltered::from_fn(&graph, |edge| (edge.source() < edge.target()) == from_lower);
        min_cut(&view, 0, 2, |edge| *edge.weight()).map(|cut| cut.value())
    };
    assert_eq!((value(true), value(false)), (Ok(4), Err(Error::InconsistentGraph)));
}

#[test]
fn parallel_edges_under_a_filter_that_looks_at_their_direction() {
    fn value<Ix: IndexType>() -> Result<u32, Error> {
        let [a, b] = [0, 1].map(node_index::<Ix>);
        let graph = UnGraph::<(), (), Ix>::from_edges([(a, b), (b, a)]);
        let as_listed = EdgeFiltered::from_fn(&graph, |edge| {
            graph.edge_endpoints(edge.id()).unwrap().0 == edge.source()
        });
        min_cut(&as_listed, a, b, |_| 1).map(|cut| cut.value())
    }
    assert_eq!([value::<u8>(), value::<u32>(), value::<usize>()], [Ok(2), Ok(2), Ok(2)]);
}

#[test]
fn unlimited_terminals_stay_on_their_sides_at_every_parameter() {
    let graph =
        DiGraph::<(), u8>::from_edges([(0, 1, u8::MAX), (1, 2, 200), (2, 3, 50), (3, 4, u8::MAX)]);
    let switches = |seeds: [usize; 2]| {
        let line = |node: NodeIndex, seed, slope| {
            Linear::new(if node.index() == seed { u8::MAX } else { 0 }, slope)
        };
        let lines = |node| (line(node, seeds[0], 1), line(node, seeds[1], 0));
        let cuts = parametric_cuts(&graph, lines, |edge| *edge.weight(), unlimited())?;
        Ok(cuts.switches().map(|pair| pair.1).collect::<Vec<_>>())
    };
    let (always, never) = (Switch::Always, Switch::Never);
    assert_eq!(switches([0, 4]), Ok(vec![always, always, Switch::At((-150).into()), never, never]));
    assert!(matches!(switches([0, 1]), Err(Error::UnlimitedPath { path, .. }) if path == [0, 1]));
    assert!(matches!(switches([2, 2]), Err(Error::UnlimitedPath { path, .. }) if path == [2]));
}

#[test]
fn an_unlimited_profit_is_taken_whatever_it_needs() {
    let graph = DiGraph::<(), ()>::from_edges([(0, 1), (0, 2)]);
    let weight = |node: NodeIndex| [i8::MAX, -100, -100][node.index()];
    let best = |options| {
        max_closure(&graph, weight, options).map(|best| (best.value(), best.smallest().len()))
    };
    assert_eq!((best(Options::new()), best(unlimited())), (Ok((0, 0)), Ok((i8::MAX, 3))));
    let first = |options| {
        parametric_closures(&graph, |node| Linear::new(weight(node), 1), options)
            .unwrap()
            .switch(0.into())
    };
    assert_eq!(first(unlimited()), Some(Switch::Always));
    assert_eq!(first(Options::new()), Fraction::new(73, 3).map(Switch::At));
}

#[test]
fn a_precision_leaves_a_fraction_whole() {
    let fraction = Fraction::new(-100, 3).unwrap();
    assert_eq!(format!("{fraction:.2}|{fraction:<8.1}|{fraction:>7}"), "-100/3|-100/3  | -100/3");
}

#[test]
fn a_plan_is_not_the_cheapest_once_a_node_has_gained_terminal_arcs() {
    let graph = DiGraph::<(), i32>::from_edges([(0, 1, -7)]);
    let terminals =
        |own: [(i32, i32); 2]| Terminals::per_node(move |node: NodeIndex| own[node.index()]);
    let old = min_cost_max_flow(
        &graph,
        &terminals([(0, 0), (0, 1)]),
        |_| 1,
        |edge| *edge.weight(),
        Options::new(),
    )
    .unwrap();
    let verdict = verify_min_cost_max_flow(
        &graph,
        &terminals([(1, 1), (0, 1)]),
        |_| 1,
        |edge| *edge.weight(),
        &old,
    );
    assert!(matches!(verdict, Err(Error::NotCheapest { .. })), "{verdict:?}");
}

#[test]
fn a_flow_through_narrow_nodes_is_not_the_cheapest_maximum_without_them() {
    let (graph, terminals) =
        (DiGraph::<(), ()>::from_edges([(0, 1), (1, 2)]), Terminals::pair(0.into(), 2.into()));
    let flow = max_flow_through_nodes(&graph, &terminals, |_| 5, |_| 1, Options::new()).unwrap();
    let verdict = verify_min_cost_max_flow(
        &graph,
        &terminals,
        |_| 5,
        |_| 0,
        &Flow::clone(&flow).with_potentials(|_| 0),
    );
    assert!(matches!(verdict, Err(Error::NotMaximum { .. })), "{verdict:?}");
}

#[test]
fn a_check_refuses_a_lower_bound_on_an_undirected_edge() {
    let graph = UnGraph::<(), ()>::from_edges([(0, 1)]);
    let empty = Flow::<_, _, i32>::new(&graph, |_| 0).unwrap().with_potentials(|_| 0);
    for least in [-1, 2, 9] {
        let verdict = verify_min_cost_flow(&graph, |_| 0, |_| least..=5, |_| 1, &empty);
        assert!(matches!(verdict, Err(Error::InvalidBounds { .. })), "{verdict:?}");
    }
}

#[test]
fn a_limited_flow_passes_where_the_maximum_would_overflow() {
    let (graph, terminals) = (
        DiGraph::<(), i32>::from_edges([(0, 1, 3)]),
        Terminals::per_node(|_| (i32::MAX, i32::MAX)),
    );
    let flow = min_cost_max_flow(
        &graph,
        &terminals,
        |_| 1,
        |edge| *edge.weight(),
        Options::new().limit(1),
    )
    .unwrap();
    assert_eq!(
        verify_min_cost_max_flow(&graph, &terminals, |_| 1, |edge| *edge.weight(), &flow),
        Ok(0)
    );
}

#[test]
fn unlimited_edges_share_what_none_of_them_can_hold() {
    let graph = DiGraph::<(), ()>::from_edges([(0, 1), (0, 1)]);
    let carried = |amount: i32| {
        let flow = feasible_flow(
            &graph,
            |node| [amount, -amount][node.index()],
            |_| 0..=u8::MAX,
            unlimited(),
        )?;
        Ok(flow.unwrap().edges().map(|edge| i32::from(edge.amount())).sum::<i32>())
    };
    assert_eq!([carried(300), carried(510)], [Ok(300), Ok(510)]);
    assert!(matches!(carried(511), Err(Error::Overflow { .. })));
}

#[test]
fn a_stale_cycle_does_not_make_a_warm_start_overflow() {
    let graph = DiGraph::<(), u8>::from_edges([
        (0, 1, 100),
        (1, 2, u8::MAX),
        (2, 3, u8::MAX),
        (3, 1, u8::MAX),
    ]);
    let earlier = Flow::new(&graph, |edge| if *edge.weight() == 100 { 0 } else { 200 }).unwrap();
    let (terminals, options) =
        (Terminals::pair(0.into(), 2.into()), unlimited().warm_start(&earlier));
    let flow = max_flow_with_bounds(&graph, &terminals, |edge| 0..=*edge.weight(), options)
        .unwrap()
        .unwrap();
    assert_eq!(
        (flow.value(), verify(&graph, &terminals, |edge| *edge.weight(), &flow)),
        (100, Ok(100))
    );
}

#[test]
fn edges_that_are_free_both_ways() {
    let triangle = DiGraph::<(), ()>::from_edges([(0, 1), (1, 2), (2, 0)]);
    let cost = |cost: i64| {
        Ok(min_cost_flow(&triangle, |_| 0, |_| i32::MIN..=i32::MAX, |_| cost, Options::new())?
            .unwrap()
            .cost())
    };
    assert_eq!([cost(0), cost(-1)], [Ok(0), Ok(-3 * i64::from(i32::MAX))]);
    assert!(matches!(cost(1), Err(Error::Overflow { .. })), "only `MIN` on every edge is cheapest");
}

#[test]
fn earlier_potentials_of_any_size() {
    let graph = DiGraph::<(), ()>::from_edges([(0, 1), (2, 3)]);
    let earlier = Flow::<_, _, i32>::new(&graph, |_| 0)
        .unwrap()
        .with_potentials(|node| [i128::MAX, i128::MAX, -1, -1][node.index()]);
    let flow =
        min_cost_flow(&graph, |_| 0, |_| 0..=5, |_| 1_i128, Options::new().warm_start(&earlier));
    assert_eq!(flow.map(|flow| flow.unwrap().cost()), Ok(0));
}

#[test]
fn a_picture_of_whatever_dereferences_to_a_flow() -> Result<(), Error> {
    let graph = DiGraph::<(), u32>::from_edges([(0, 1, 5)]);
    let solve = || max_flow(&graph, 0.into(), 1.into(), |edge| *edge.weight());
    let text = to_dot(&graph, &solve()?, NodeIndex::index);
    assert!(text.contains("5/5"));
    assert_eq!(text, to_dot(&graph, &*solve()?, NodeIndex::index));
    assert_eq!(
        text,
        to_dot::<_, u32, usize>(&graph, &Rc::new(Box::new(&solve()?)), NodeIndex::index)
    );
    Ok(())
}

/// The most work between two reports, and how many there are.
fn reports(call: impl FnOnce(Options<'_, i64>)) -> (u64, usize) {
    let seen = Cell::new((0, 0, 0));
    call(Options::new().progress(|progress| {
        let ((last, most, count), now) = (seen.get(), work(progress.stats()));
        seen.set((now, most.max(now - last), count + 1));
        ControlFlow::Continue(())
    }));
    (seen.get().1, seen.get().2)
}

#[test]
fn many_long_paths_in_one_phase_are_reported() {
    let n = 1500;
    let cliques = (0..8)
        .flat_map(|a| (a / 4 * 4..a).map(move |b| (a, b, if a < 4 { 1 << 40 } else { 1 << 39 })));
    let corridor = (10..8 + n)
        .flat_map(|v| [(v - 1, v, 1 << 20), (v - 2, v, 1 << 20)])
        .chain([(0, 8, 1 << 20), (1, 9, 1 << 20)]);
    let thin = (8 + n..8 + 2 * n).flat_map(|v| [(7 + n, v, 1), (v, 4, 1)]);
    let graph = UnGraph::<(), i64>::from_edges(cliques.chain(corridor).chain(thin));
    let (most, count) =
        reports(|options| _ = gomory_hu_tree(&graph, |edge| *edge.weight(), options).unwrap());
    assert!(most < 300_000 && count > 0, "{most}");
}

#[test]
fn pieces_that_need_no_flow_are_reported() {
    let star = DiGraph::<(), ()>::from_edges((1..20_000).map(|v| (v, 0)));
    let weight = |node: NodeIndex| Linear::new(-(node.index() as i64), 1);
    let (most, count) = reports(|options| _ = parametric_closures(&star, weight, options).unwrap());
    assert!(most < 400_000 && count > 2, "{most}, {count}");
}

#[test]
fn statistics_name_what_ran_and_account_for_all_work() {
    let graph = crate::large::grid(30, 1);
    let stats = max_flow(&graph, 0.into(), 899.into(), |edge| *edge.weight()).unwrap().stats();
    let text = stats.to_string();
    let numbers: Vec<u64> = text.split([' ', ',']).filter_map(|word| word.parse().ok()).collect();
    assert!(text.contains("forests") && text.contains("cancelling"), "{text}");
    assert_eq!([numbers[0], numbers[1..].iter().sum()], [work(stats); 2]);
}

#[test]
fn a_report_while_pieces_are_split_has_a_solve_left() {
    let star = DiGraph::<(), ()>::from_edges((1..300_000).map(|node| (node, 0)));
    let own = |node: NodeIndex| {
        let constant = if node.index() == 0 { i64::MAX } else { -(node.index() as i64) };
        (Linear::new(constant, 1), Linear::new(0, 0))
    };
    let mut reports = 0;
    let options = Options::new().max_is_unlimited().progress(|progress| {
        assert!(progress.solves_done() < progress.solves_needed());
        reports += 1;
        if reports < 2 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    });
    assert_eq!(parametric_cuts(&star, own, |_| 1_i64, options).err(), Some(Error::Cancelled));
}

/// Numbers this wide are solved in rounds of 64 bits. The second has only the low bits left to send, and the trunk's
/// room must be cut down with them, or its two directions would overflow.
#[test]
fn a_late_round_of_wide_numbers_has_room_for_both_directions() {
    for (pairs, bits) in (1..9).flat_map(|pairs| (60..124).map(move |bits| (pairs, bits))) {
        let (each, wide) = ((1_u128 << bits) - 1, u128::MAX / 2);
        let branches = (2..2 + 2 * pairs).map(|node: u32| (node, node % 2, wide));
        let graph = UnGraph::<(), u128>::from_edges(branches.chain([(0, 1, wide)]));
        let own = |node: NodeIndex| match node.index() {
            0 | 1 => (0, 0),
            node => [(each, 0), (0, each)][node % 2],
        };
        let terminals = Terminals::per_node(own);
        let cut = petflow::min_cut_with(
            &graph,
            &terminals,
            |edge| *edge.weight(),
            petflow::Options::new(),
        );
        assert_eq!(cut.unwrap().value(), each * u128::from(pairs), "{pairs} pairs of {bits} bits");
    }
}

/// Once its node is split, the loop is opposite to the arc within that node, and the two share their residuals.
#[test]
fn a_loop_beside_its_nodes_own_arc_keeps_its_capacity() {
    let graph = petgraph::Graph::<(), u32>::from_edges([(1, 2, 4), (0, 0, 3)]);
    let terminals = petflow::Terminals::pair(1.into(), 2.into());
    let options = petflow::Options::new();
    let flow =
        petflow::max_flow_through_nodes(&graph, &terminals, |edge| *edge.weight(), |_| 7, options);
    assert_eq!(flow.unwrap().residual_at(1), Some(3));
}
