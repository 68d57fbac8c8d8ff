//! Minimum-cost flow on floats, against exact arithmetic.

use fastrand::Rng;
use petflow::{Error, Flow, Infeasible, MinCost, Options, Terminals};
use petflow::{min_cost_flow_float, min_cost_max_flow_float};
use petgraph::graph::{DiGraph, EdgeIndex, NodeIndex, UnGraph};

const NEVER: f64 = f64::INFINITY;

type Plan = MinCost<Flow<NodeIndex, EdgeIndex, f64>, f64>;
/// An edge's ends, and its least, most and cost.
type Lane = (u32, u32, [f64; 3]);

fn solve(supply: &[f64], lanes: &[Lane]) -> Result<Result<Plan, Infeasible<NodeIndex>>, Error> {
    let mut graph = DiGraph::<f64, [f64; 3]>::new();
    supply.iter().for_each(|&supply| _ = graph.add_node(supply));
    graph.extend_with_edges(lanes.iter().copied());
    let bounds =
        |edge: petgraph::graph::EdgeReference<[f64; 3]>| edge.weight()[0]..=edge.weight()[1];
    min_cost_flow_float(&graph, |node| graph[node], bounds, |edge| edge.weight()[2], Options::new())
}

#[track_caller]
fn assert_costs(supply: &[f64], lanes: &[Lane], right: f64) -> Plan {
    let plan = solve(supply, lanes).unwrap().unwrap();
    let error = plan.max_error();
    assert!((plan.cost() - right).abs() <= error && error < 1e-12 * right.abs(), "{plan:?}");
    plan
}

/// The pairs, the cost and its error.
fn assign<const N: usize>(costs: &[[f64; N]]) -> (Vec<usize>, f64, f64) {
    let rows = costs.len();
    let cells =
        (0..rows * N).map(|at| ((at / N) as u32, (rows + at % N) as u32, costs[at / N][at % N]));
    let graph = DiGraph::<(), f64>::from_edges(cells);
    let sides =
        Terminals::per_node(|node: NodeIndex| if node.index() < rows { (1, 0) } else { (0, 1) });
    let plan =
        min_cost_max_flow_float(&graph, &sides, |_| 1, |edge| *edge.weight(), Options::new())
            .unwrap();
    let pairs = plan.edges().filter(|pair| pair.amount() == 1);
    (pairs.map(|pair| pair.target().index() - rows).collect(), plan.cost(), plan.max_error())
}

#[test]
fn a_huge_cost_takes_no_precision_from_the_others() {
    for huge in [1e6, 1e18, 1e30, f32::MAX.into(), f64::MAX, NEVER] {
        let (pairs, cost, error) = assign(&[[9.5, 4.5, 1.5], [7.5, 1.5, 6.5], [1.5, 8.5, huge]]);
        assert!(pairs == [2, 1, 0] && cost == 4.5 && error < 1e-14, "{huge}");
    }
    // Not even where it has to be paid, and the others differ only in their last bit.
    let more = 1e-200 * (1.0 + f64::EPSILON);
    assert_eq!(assign(&[[more, 1e-200, NEVER], [1e-200, more, NEVER], [1e300; 3]]).0, [1, 0, 2]);
    assert_eq!(assign(&[[1e-200, more, 2e300], [more, 1e-200, 2e300], [1e300; 3]]).0, [0, 1, 2]);
}

#[test]
fn an_infinite_cost_forbids_its_edge() {
    let (pairs, cost, _) = assign(&[[0.1, NEVER], [20.7, NEVER]]);
    assert_eq!((pairs, cost), (vec![0], 0.1));
    let proof = solve(&[0.25, -0.25], &[(0, 1, [0.0, 1.0, NEVER])]).unwrap().unwrap_err();
    assert_eq!((proof.float_imbalance(), proof.imbalance()), (0.25, 1));
    assert!(proof.to_string().ends_with("an excess of 0.25"));
}

#[test]
fn whole_supplies_give_whole_amounts() {
    let graph = DiGraph::<(), f64>::from_edges([(0, 1, 0.1), (1, 2, 19.99)]);
    for (crates, right) in [(10, 200.9), (100, 2009.0), (1000, 20090.0)] {
        let supply = |node: NodeIndex| [crates, 0, -crates][node.index()];
        let plan = min_cost_flow_float(
            &graph,
            supply,
            |_| 0..=1000,
            |edge| *edge.weight(),
            Options::new(),
        );
        let plan = plan.unwrap().unwrap();
        assert!((plan.cost() - right).abs() <= plan.max_error() && plan.max_error() < 1e-10);
        assert!(plan.edges().all(|edge| edge.amount() == crates));
        let rise = plan.potential(2.into()).unwrap() - plan.potential(1.into()).unwrap();
        assert!(rise > 19.99 - 1e-12 && plan.potential(3.into()).is_none());
    }
}

#[test]
fn floats_and_integers_mix() {
    let graph = DiGraph::<(), i64>::from_edges([(0, 2, 1), (1, 2, 2)]);
    let (tons, options) = ([0.1, 0.2, -0.3], Options::new().max_is_unlimited());
    let plan = min_cost_flow_float(
        &graph,
        |node| tons[node.index()],
        |_| 0..=i64::MAX,
        |edge| *edge.weight(),
        options,
    );
    let plan = plan.unwrap().unwrap();
    assert!((plan.cost() - 0.5).abs() <= plan.max_error() && plan.max_error() < 1e-14);

    let graph = UnGraph::<(), f32>::from_edges([(1, 0, 0.5), (0, 1, 2.0)]);
    let plan = min_cost_flow_float(
        &graph,
        |node| [2, -2][node.index()],
        |_| 0.0..=1.25_f32,
        |edge| *edge.weight(),
        Options::new(),
    );
    let amounts: Vec<f32> = plan.unwrap().unwrap().edges().map(|edge| edge.amount()).collect();
    assert_eq!(amounts, [1.25, 0.75]);
}

#[test]
fn supplies_need_only_balance_within_rounding() {
    let to_last = |most, cost| [(0, 2, [0.0, most, cost]), (1, 2, [0.0, most, cost])];
    assert_costs(&[0.1, 0.1, -0.2], &to_last(1000.0, 1.0), 0.2);
    assert_costs(&[2000.0, 1001.0, -3001.0], &to_last(5000.0, 0.1), 300.1);
    // An edge is too narrow by a rounding, and then each of two parts is off by one.
    let funnel = [to_last(1.0, 1.0).as_slice(), &[(2, 3, [0.0, 0.3, 1.0])]].concat();
    let plan = assert_costs(&[0.1, 0.2, 0.0, -(0.1 + 0.2)], &funnel, 0.6);
    assert!(plan.edge_at(2).unwrap().amount() <= 0.3);
    let apart =
        [to_last(1.0, 1.0).as_slice(), &[(3, 4, [0.0, NEVER, 1.0]), (3, 5, [0.0, NEVER, 1.0])]]
            .concat();
    assert_costs(&[0.1, 0.2, -0.3, 0.3, -0.1, -0.2], &apart, 0.6);

    let error = solve(&[0.5, 0.25, -0.625], &to_last(1.0, 1.0)).unwrap_err();
    assert_eq!(error.to_string(), "the supplies and demands sum to 0.125, not to zero");
    assert!(
        solve(&[0.1, 0.2, 0.0, -0.3], &[funnel[0], funnel[1], (2, 3, [0.0, 0.3 - 1e-12, 1.0])])
            .unwrap()
            .is_err()
    );
}

#[test]
fn a_huge_bound_takes_no_precision_unless_flow_reaches_it() {
    for huge in [1e30, f64::MAX, NEVER] {
        assert_costs(&[0.1, -0.1], &[(0, 1, [0.0, huge, -3.0])], -0.3);
        let plan = assert_costs(&[-0.1, 0.1], &[(0, 1, [-huge, huge, 3.0])], -0.3);
        assert!(plan.edge_at(0).is_some_and(|edge| edge.is_reversed() && edge.amount() == 0.1));
    }
    let round = |most| [(0, 1, [0.0, NEVER, -3.0]), (1, 0, [0.0, most, 1.0])];
    for most in [0.7, 1e30, 1e300] {
        assert_costs(&[1e-9, -1e-9], &round(most), -2.0 * most - 3e-9);
    }
    assert!(
        matches!(solve(&[0.0; 2], &round(NEVER)), Err(Error::UnboundedCost { cycle, .. }) if cycle.len() == 2)
    );
}

#[test]
fn rounding_neither_makes_nor_hides_a_cycle_that_pays() {
    let cycle = |costs: [f64; 4]| {
        let lanes: Vec<Lane> =
            (0..4).map(|at| (at, (at + 1) % 4, [0.0, NEVER, costs[at as usize]])).collect();
        solve(&[0.0; 4], &lanes).map(|plan| plan.unwrap().cost())
    };
    assert!(matches!(cycle([1e40, -1e40, 1e-9, -2e-9]), Err(Error::UnboundedCost { .. })));
    assert_eq!(cycle([1e40, -1e40, 2e-9, -1e-9]), Ok(0.0));
    let lanes = [
        (0, 1, [0.0, NEVER, -1.0]),
        (1, 2, [0.0, NEVER, 0.75]),
        (2, 0, [0.0, NEVER, 0.75]),
        (0, 2, [0.0, 1.0, 1.5e18]),
    ];
    assert_eq!(solve(&[0.0; 3], &lanes).unwrap().unwrap().cost(), 0.0);
}

#[test]
fn bad_numbers_are_named() {
    let message = |supply, lane| {
        solve(&[0.0, supply], &[(1, 0, [0.0, 1.0, 1.0]), (0, 1, lane)]).unwrap_err().to_string()
    };
    assert_eq!(message(0.0, [0.0, 1.0, f64::NAN]), "the cost of edge 1 (node 0 to node 1) is NaN");
    assert!(message(0.0, [0.0, 1.0, -NEVER]).ends_with("minus infinity"));
    assert!(message(0.0, [0.5, 1.0, NEVER]).ends_with("force it to carry something"));
    for bounds in [[f64::NAN, 1.0], [0.0, f64::NAN], [NEVER; 2], [-NEVER; 2], [1.0, 0.5]] {
        assert!(message(0.0, [bounds[0], bounds[1], 1.0]).starts_with("edge 1 "), "{bounds:?}");
    }
    for supply in [f64::NAN, NEVER] {
        assert_eq!(message(supply, [0.0, 1.0, 1.0]), "the supply of node 1 is not finite");
    }
}

/// The least cost, by cancelling cycles that Bellman and Ford find. Each arc is its ends, what it has
/// room for and its cost, and its reverse is next to it.
fn cancel_cycles(nodes: usize, arcs: &mut [(usize, usize, i128, i128)]) {
    loop {
        let (mut distance, mut before, mut last) = (vec![0; nodes], vec![0; nodes], None);
        for _ in 0..nodes {
            last = None;
            for (at, &(tail, head, room, cost)) in arcs.iter().enumerate() {
                if room > 0 && distance[tail] + cost < distance[head] {
                    (distance[head], before[head], last) = (distance[tail] + cost, at, Some(head));
                }
            }
        }
        let Some(last) = last else { return };
        let first = before[(0..nodes).fold(last, |node, _| arcs[before[node]].0)];
        let earlier = |&at: &usize| Some(before[arcs[at].0]).filter(|&at| at != first);
        let cycle: Vec<usize> = std::iter::successors(Some(first), earlier).collect();
        let amount = cycle.iter().map(|&at| arcs[at].2).min().unwrap();
        for at in cycle {
            arcs[at].2 -= amount;
            arcs[at ^ 1].2 += amount;
        }
    }
}

/// Costs of either sign span twelve orders of magnitude, and are whole multiples of 2^-73. Amounts are
/// tenths, which floats cannot hold, or else whole.
#[test]
fn random_problems_are_within_their_stated_error() {
    const PLACES: i32 = 73;
    for seed in 0..1000 {
        let rng = &mut Rng::with_seed(seed);
        let (nodes, parts) = (rng.usize(2..9), [10.0, 1.0][seed as usize % 2]);
        let (mut supply, mut lanes, mut arcs) = (vec![0; nodes], Vec::new(), Vec::new());
        let few = [(); 3].map(|()| 10_f64.powf(12.0 * rng.f64() - 6.0));
        for _ in 0..rng.usize(1..24) {
            let (tail, head) = (rng.usize(..nodes), rng.usize(..nodes));
            let size = if seed % 3 == 0 {
                few[rng.usize(..3)]
            } else {
                10_f64.powf(12.0 * rng.f64() - 6.0)
            };
            let (cost, least) = (
                if rng.u8(..5) == 0 { -size } else { size },
                rng.i128(-9..3).min(1).max(-rng.i128(0..2)),
            );
            let (amount, most) = (least + rng.i128(0..20), least + rng.i128(20..40));
            if rng.u8(..8) == 0 {
                lanes.push((tail as u32, head as u32, [0.0, 9.0, NEVER]));
                arcs.extend([(tail, head, 0, 0), (head, tail, 0, 0)]);
                continue;
            }
            supply[tail] += amount;
            supply[head] -= amount;
            lanes.push((
                tail as u32,
                head as u32,
                [least as f64 / parts, most as f64 / parts, cost],
            ));
            let exact = (cost * 2_f64.powi(PLACES)) as i128;
            arcs.extend([(tail, head, most - amount, exact), (head, tail, amount - least, -exact)]);
        }
        cancel_cycles(nodes, &mut arcs);
        let total = |amount: &dyn Fn(usize) -> i128| -> i128 {
            (0..lanes.len()).map(|at| amount(at) * arcs[2 * at].3).sum()
        };
        let exact = total(&|at| arcs[2 * at + 1].2 + (lanes[at].2[0] * parts).round() as i128);

        let supply: Vec<f64> = supply.iter().map(|&supply| supply as f64 / parts).collect();
        let plan = solve(&supply, &lanes).unwrap().unwrap();
        let signed = |at| {
            plan.edge_at(at)
                .map(|edge| edge.amount() * if edge.is_reversed() { -1.0 } else { 1.0 })
                .unwrap()
        };
        // Tenths are themselves a rounding away from the problem that the oracle solved.
        let sizes: f64 =
            lanes.iter().map(|lane| lane.2[2].abs()).filter(|size| size.is_finite()).sum();
        let given = if parts == 1.0 { 0.0 } else { 16.0 * f64::EPSILON * sizes };
        let right = exact as f64 / 2_f64.powi(PLACES) / parts;
        assert!((plan.cost() - right).abs() <= plan.max_error() + given, "seed {seed}");
        assert!(plan.max_error() <= 1e-12 * sizes + f64::MIN_POSITIVE, "seed {seed}");
        assert_eq!(total(&|at| (signed(at) * parts).round() as i128), exact, "seed {seed}");
        let mut left = supply.clone();
        for (at, &(tail, head, [least, most, _])) in lanes.iter().enumerate() {
            assert!((least..=most).contains(&signed(at)), "seed {seed}");
            left[tail as usize] -= signed(at);
            left[head as usize] += signed(at);
        }
        assert!(left.iter().all(|left| left.abs() < 1e-12), "seed {seed}");
    }
}

#[test]
fn a_negative_upper_bound_forces_only_its_own_size() {
    for least in [-9.0, -1e18, -1e30, f64::MIN, -NEVER] {
        for cost in [-2.0, 2.0] {
            let plan = assert_costs(&[-5.0, 5.0], &[(0, 1, [least, -1.0, cost])], -5.0 * cost);
            assert!(plan.edge_at(0).is_some_and(|edge| edge.is_reversed() && edge.amount() == 5.0));
        }
        let proof = solve(&[5.0, -5.0], &[(0, 1, [least, -1.0, 2.0])]).unwrap().unwrap_err();
        assert_eq!(proof.float_imbalance().abs(), 6.0);
    }
    let round = |least| [(0, 1, [least, -1.0, 2.0]), (0, 1, [0.0, NEVER, 1.0])];
    assert_costs(&[0.0; 2], &round(-1e30), -1e30);
    assert!(matches!(solve(&[0.0; 2], &round(-NEVER)), Err(Error::UnboundedCost { .. })));
}

#[test]
fn a_huge_bound_hides_no_small_amount() {
    for huge in [1e6, 1e18, 1e30, f64::MAX] {
        assert_costs(&[0.0; 2], &[(0, 1, [0.0, huge, -1.0]), (1, 0, [0.0, 2.5, 0.0])], -2.5);
        assert_costs(&[0.0; 2], &[(0, 1, [-huge, 0.0, 1.0]), (0, 1, [0.0, 2.5, 0.0])], -2.5);
        // Any amount could go round for free.
        let plan = assert_costs(&[0.5, -0.5], &[(0, 1, [-huge, huge, 1.0]); 2], 0.5);
        assert_eq!(plan.edges().map(|edge| edge.amount()).sum::<f64>(), 0.5);
    }
    // Nor do bounds that rise to it by steps.
    let steps: Vec<Lane> = (0..16).map(|at| (0, 1, [0.0, 100_f64.powi(at), -1.0])).collect();
    assert_costs(&[0.1, -0.1], &steps, -0.1);
    // Many small cycles fill an edge that is far wider than each.
    let mut many = vec![(0, 1, [0.0, 1.0, -1.0]); 3000];
    many.push((1, 0, [0.0, 2000.0, 0.0]));
    assert_costs(&[0.0; 2], &many, -2000.0);
}

#[test]
fn whole_supplies_must_balance_exactly() {
    let graph = DiGraph::<(), ()>::from_edges([(0, 1), (0, 2)]);
    let solve = |supply: [i64; 3], most: f32| {
        let supply = |node: NodeIndex| supply[node.index()];
        min_cost_flow_float(&graph, supply, |_| 0.0..=most, |_| 1.0, Options::new())
    };
    let unequal = solve([10_000_001, -10_000_000, 0], 1e9);
    assert!(matches!(unequal, Err(Error::UnequalSupplies { sum: 1, .. })));
    assert!(solve([(1 << 53) + 1, -1 << 53, -1], 1e30).unwrap().is_ok());
    assert!(solve([10_000_005, -10_000_005, 0], 1e7).unwrap().is_err());

    let supply = |node: NodeIndex| [1.0 + 1e-9, -1.0, 0.0][node.index()];
    let unequal = min_cost_flow_float(&graph, supply, |_| 0.0..=2_f32, |_| 1.0, Options::new());
    assert!(matches!(unequal, Err(Error::UnequalFloatSupplies { .. })));
}

#[test]
fn sums_past_the_range_of_floats_give_the_answer_or_an_error() {
    const MAX: f64 = f64::MAX;
    let open = |tail, head, cost| (tail, head, [0.0, NEVER, cost]);
    let overflows = |supply: &[f64], lanes: &[Lane]| {
        matches!(solve(supply, lanes), Err(Error::Overflow { type_name: "f64", .. }))
    };
    let supply = [MAX, MAX, -MAX, -MAX];
    assert_costs(&supply, &[open(0, 2, 0.25), open(1, 3, 0.25)], MAX / 2.0);
    assert!(solve(&supply, &[open(0, 2, 0.25)]).unwrap().is_err());
    assert!(overflows(&supply, &[open(0, 2, 1.0), open(1, 3, 1.0)]));
    assert!(overflows(&supply, &[open(0, 1, 0.0), open(1, 2, 0.0), open(2, 3, 0.0)]));
    assert!(matches!(solve(&[MAX, MAX, -MAX], &[]), Err(Error::UnequalFloatSupplies { .. })));
    let many: Vec<f64> = (0..2000).map(|at| if at < 1000 { MAX } else { -MAX }).collect();
    assert!(solve(&many, &[]).unwrap().is_err());

    assert_costs(&[4.0, 0.0, -4.0], &[open(0, 1, MAX / 2.0), open(1, 2, -MAX / 4.0)], MAX);
    let plan = assert_costs(&[0.25, 0.0, -0.25], &[open(0, 1, MAX), open(1, 2, MAX)], MAX / 2.0);
    assert_eq!(plan.potential(2.into()), None);
    let graph = DiGraph::<(), ()>::from_edges([(0, 1)]);
    let ends = Terminals::pair(0.into(), 1.into());
    let dear = min_cost_max_flow_float(&graph, &ends, |_| 2, |_| MAX, Options::new());
    assert!(matches!(dear, Err(Error::Overflow { bits: 1025, .. })));
}

/// The unit is chosen for the bounds of the first pass, and no widening of it suits the later ones.
#[test]
fn bounds_that_change_between_passes_are_refused() {
    let (graph, mut reads) = (DiGraph::<(), f64>::from_edges([(0, 1, 5.0), (1, 0, 0.0)]), 0);
    let bounds = |edge: petgraph::graph::EdgeReference<f64>| {
        reads += 1;
        if reads <= 2 { 0.0..=f64::INFINITY } else { *edge.weight()..=edge.weight() + 2.0 }
    };
    let error = min_cost_flow_float(&graph, |_| 0.0, bounds, |_| 1.0, Options::new()).unwrap_err();
    assert_eq!(error, Error::InconsistentGraph);
}
