//! The library's checks against the oracles, on answers that are damaged or belong to another problem.

use fastrand::Rng;
use petflow::{Amount, Flow, Options, Terminals};
use petgraph::graph::{EdgeIndex, EdgeReference, NodeIndex};
use petgraph::visit::EdgeRef;
use petgraph::{Directed, EdgeType, Undirected};

use crate::draw::{Call, Case, Draw};
use crate::oracle::{flows, networks};
use crate::{holds, seeds};

type Solved = Flow<NodeIndex, EdgeIndex, i64>;

fn terminals(case: &Case) -> Terminals<'_, NodeIndex, i64> {
    let ids = |nodes: &[usize]| nodes.iter().copied().map(NodeIndex::new).collect::<Vec<_>>();
    if case.sources.is_empty() {
        return Terminals::per_node(|node: NodeIndex| case.own[node.index()]);
    }
    Terminals::sets(ids(&case.sources), ids(&case.sinks))
}

/// The same problem with one number changed, or one edge turned round.
fn changed(case: &Case, rng: &mut Rng) -> Case {
    let (mut case, step) = (case.clone(), if rng.bool() { 1 } else { -1 });
    let (node, link) = (rng.usize(..case.nodes), rng.usize(..case.links.len()));
    let (link, own) = (&mut case.links[link], &mut case.own[node]);
    match rng.u8(..7) {
        0 => link.most = (link.most + step).max(link.least).max(0),
        1 => link.cost = (link.cost + 30 * step).max(if case.directed { -99 } else { 0 }),
        2 => (link.tail, link.head) = (link.head, link.tail),
        3 if case.call == Call::MinCost => link.least += 1,
        4 if case.sources.is_empty() => *own = (rng.i64(0..3) + own.0, (own.1 + step).max(0)),
        5 if case.sources.is_empty() => *own = (own.0 + 1, own.1 + 1),
        _ => {}
    }
    case
}

fn judges_rightly<Ty: EdgeType>(case: &Case) {
    let (graph, rng) = (&case.graph::<Ty>(), &mut Rng::with_seed(case.links.len() as u64));
    let link = |case: &Case, edge: EdgeReference<'_, u32>| case.links[edge.id().index()];
    let (capacity, cost) = (|edge| link(case, edge).most, |edge| i128::from(link(case, edge).cost));
    let solved: Solved = if case.call == Call::MinCost {
        let bounds = |edge| link(case, edge).least..=capacity(edge);
        match petflow::min_cost_flow(
            graph,
            |node| case.supply[node.index()],
            bounds,
            cost,
            Options::new(),
        )
        .unwrap()
        {
            Ok(flow) => (*flow).clone(),
            Err(_) => return,
        }
    } else {
        (**petflow::min_cost_max_flow(graph, &terminals(case), capacity, cost, Options::new())
            .unwrap())
        .clone()
    };
    assert_eq!(verdicts::<Ty>(case, &solved).1, Some(case.total_cost(&amounts(case, &solved))));
    for _ in 0..20 {
        verdicts::<Ty>(&changed(case, rng), &solved);
        let mut amounts = amounts(case, &solved);
        for _ in 0..rng.u8(..4) {
            amounts[rng.usize(..case.links.len())] += rng.i64(-1..=1);
        }
        let moved = NodeIndex::new(rng.usize(..case.nodes));
        let potential = |node| {
            solved.potential(node).unwrap() + if node == moved { rng.i128(-40..40) } else { 0 }
        };
        let damaged = Flow::new(graph, |edge| Amount::Forward(amounts[edge.id().index()])).unwrap();
        verdicts::<Ty>(case, &damaged.with_potentials(potential));
    }
}

/// The flow along each link of the case.
fn amounts(case: &Case, flow: &Solved) -> Vec<i64> {
    let along = |(edge, link): (petflow::EdgeFlow<NodeIndex, _, i64>, &crate::draw::Link)| {
        let is_along =
            edge.source().index() == link.tail && !(link.tail == link.head && edge.is_reversed());
        if is_along { edge.amount() } else { -edge.amount() }
    };
    flow.edges().zip(&case.links).map(along).collect()
}

/// Returns the value and the cost that the checks accept, once the oracles agree. A flow can be the
/// cheapest without its potentials proving that, so only a yes is judged there.
fn verdicts<Ty: EdgeType>(case: &Case, flow: &Solved) -> (Option<i128>, Option<i128>) {
    let (graph, amounts) = (&case.graph::<Ty>(), amounts(case, flow));
    let link = |edge: EdgeReference<'_, u32>| case.links[edge.id().index()];
    let (capacity, cost) = (|edge| link(edge).most, |edge| i128::from(link(edge).cost));
    let (mut value, mut own) = (None, Vec::new());
    let accepted = if case.call == Call::MinCost {
        let bounds = |edge| link(edge).least..=link(edge).most;
        petflow::verify_min_cost_flow(graph, |node| case.supply[node.index()], bounds, cost, flow)
            .ok()
    } else {
        own = flows::fullest_own_arcs(case, &amounts);
        let best = networks::between_terminals(case).min_cut().value;
        value = flows::value(case, &amounts, &own).filter(|&value| value == best);
        assert_eq!(
            petflow::verify(graph, &terminals(case), capacity, flow).ok().map(i128::from),
            value
        );
        petflow::verify_min_cost_max_flow(graph, &terminals(case), capacity, cost, flow).ok()
    };
    if let Some(total) = accepted {
        let is_flow = if case.call == Call::MinCost {
            flows::meets_supplies(case, &amounts)
        } else {
            value.is_some()
        };
        assert!(
            is_flow && flows::is_cheapest(case, &amounts, &own),
            "{amounts:?} passes in {case:?}"
        );
        assert_eq!(total, case.total_cost(&amounts));
    }
    (value, accepted)
}

#[test]
fn no_check_accepts_a_damaged_or_stale_answer() {
    for (seed, call) in seeds(200).zip([Call::MinCost, Call::MinCostMaxFlow].into_iter().cycle()) {
        holds(Draw::calling(seed, call), 5, |case| match case.directed {
            _ if case.has_unlimited || case.links.is_empty() => {}
            true => judges_rightly::<Directed>(case),
            false => judges_rightly::<Undirected>(case),
        });
    }
}
