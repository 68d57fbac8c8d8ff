//! What only large networks bring about from outside, on small ones, where every contract is checked.

use quickcheck::{Gen, QuickCheck, Testable};

use super::assigning::{Schedule, by_assigning};
use super::turns::{Scale, by_regions, take_turns};
use crate::cost::engine::assignment::Roles;
use crate::cost::engine::instance::Instance;
use crate::cost::engine::scaling;
use crate::cost::engine::series::{Reduction, find_steps};
use crate::cost::engine::simplex::Regions;
use crate::graph::{Ends, Node, NodeMap};
use crate::network::Residuals;
use crate::solve::Solver;

/// Each edge has a tail, a step to its head, a capacity, a cost, and an amount that makes the supplies feasible.
type Edges = Vec<[u8; 5]>;

/// A tail, a head, a capacity and a cost.
type Lane = (usize, usize, i32, i32);

/// A lane that pays starts full, and is turned round.
fn instance(mut supply: Vec<i64>, lanes: &[Lane]) -> Instance<i32> {
    let ends_of = |&(tail, head, capacity, cost): &Lane| {
        let ends = Ends { tail: Node::new(tail), head: Node::new(head) };
        supply[tail] -= i64::from(capacity) * i64::from(cost < 0);
        supply[head] += i64::from(capacity) * i64::from(cost < 0);
        if cost < 0 { ends.reversed() } else { ends }
    };
    Instance {
        ends: lanes.iter().map(ends_of).collect(),
        cost: lanes.iter().map(|lane| lane.3.abs()).collect(),
        residuals: Residuals::new(lanes.iter().map(|lane| [lane.2, 0]).collect(), true),
        price: NodeMap::filled(supply.len(), 0),
        imbalance: supply.into(),
    }
}

fn feasible(nodes: usize, edges: &Edges, ends_of: impl Fn(u8, u8) -> [usize; 2]) -> Instance<i32> {
    let mut supply = vec![0; nodes];
    let lane = |&[tail, step, capacity, cost, amount]: &[u8; 5]| {
        let [tail, head] = ends_of(tail, step).map(|end| end % nodes);
        supply[tail] += i64::from(amount % (capacity % 8 + 1));
        supply[head] -= i64::from(amount % (capacity % 8 + 1));
        (tail, head, (capacity % 8).into(), (cost % 16).into())
    };
    let lanes: Vec<_> = edges.iter().map(lane).collect();
    instance(supply, &lanes)
}

fn assert_certificate(mut given: Instance<i32>, solved: &Instance<i32>) {
    let amounts = solved.residuals.pairs().iter().zip(given.residuals.pairs());
    let edges = given.ends.iter().copied().zip(given.cost);
    for ((Ends { tail, head }, cost), (&[room, flow], &[capacity, _])) in edges.zip(amounts) {
        let reduced = i64::from(cost) + solved.price[tail] - solved.price[head];
        assert!(room >= 0 && flow >= 0 && room + flow == capacity);
        assert!((room == 0 || reduced >= 0) && (flow == 0 || reduced <= 0));
        given.imbalance[tail] -= i64::from(flow);
        given.imbalance[head] += i64::from(flow);
    }
    assert!(given.imbalance.iter().all(|&own| own == 0));
}

fn check(property: impl Testable + Copy) {
    for size in [10, 40, 700] {
        QuickCheck::new().rng(Gen::from_size_and_seed(size, 0)).tests(200).quickcheck(property);
    }
}

/// With cost scaling, the first budgets are so small that either engine is cut off, and either may finish.
#[test]
fn regions_find_the_cheapest_flow_with_or_without_turns_for_cost_scaling() {
    fn property(nodes: u8, edges: Edges, budgets: Option<[u8; 2]>) {
        let ends_of =
            |tail, step| [0, step % 48].map(|step: u8| usize::from(tail) + usize::from(step));
        let [mut solved, given] =
            [(); 2].map(|()| feasible(usize::from(nodes) + 1, &edges, ends_of));
        let solver = &mut Solver::default();
        let regions = Regions::of(&solved, &mut solver.monitor);
        let scale = budgets.map(|_| scaling::optimise as Scale<i32>);
        let budgets = budgets.unwrap_or_default().map(|budget| u64::from(budget) + 1);
        assert!(by_regions(&mut solved, &regions, scale, budgets, solver).unwrap().is_none());
        assert_certificate(given, &solved);
    }
    check(property as fn(_, _, _));
}

/// Edges lead either way along a ring, or to a hub, and a few jump. One node's surplus may leave no flow.
#[test]
fn merging_keeps_the_cheapest_flow_and_whether_there_is_one() {
    fn property(nodes: u8, edges: Edges, surplus: u8) {
        let ends_of = |node: u8, kind: u8| {
            let other = match kind / 2 % 16 {
                0..12 => usize::from(node) + 1,
                12..15 => 0,
                _ => usize::from(node) + usize::from(kind),
            };
            if kind % 2 == 0 { [node.into(), other] } else { [other, node.into()] }
        };
        let [mut solved, given] = [(); 2].map(|()| {
            let mut instance = feasible(usize::from(nodes) + 2, &edges, ends_of);
            instance.imbalance[Node::new(0)] -= i64::from(surplus % 4);
            instance.imbalance[Node::new(1)] += i64::from(surplus % 4);
            instance
        });
        let solver = &mut Solver::default();
        let is_feasible = given.find_stuck(solver).unwrap().is_none();
        let Some(steps) = find_steps(&solved, &mut solver.monitor).unwrap() else { return };
        match Reduction::by(steps, &solved, &mut solver.monitor).unwrap() {
            Reduction::Useless => {}
            Reduction::Stuck => assert!(!is_feasible),
            Reduction::Smaller(mut smaller) => {
                let stuck = take_turns(smaller.instance(), None, solver).unwrap();
                assert_eq!(stuck.is_none(), is_feasible);
                if is_feasible {
                    smaller.spread_over(&mut solved, &mut solver.monitor);
                    assert_certificate(given, &solved);
                }
            }
        }
    }
    check(property as fn(_, _, _));
}

/// Every row has an offer for its own column, so there is a flow. A node may stay out by an edge to a hub, get
/// its unit from one, or both. The hubs are one node, or two with a bridge that has room both ways.
#[test]
fn each_engine_finds_the_cheapest_assignment_where_some_may_stay_out() {
    fn property(nodes: Vec<(u8, i8)>, offers: Vec<(u8, u8, i8)>, bridge: Option<u8>, shift: u8) {
        let (rows, hub) = (nodes.len() / 2, nodes.len() / 2 * 2);
        let (source, mut supply) = (hub + usize::from(bridge.is_some()), vec![0; hub + 2]);
        let own = (0..rows).map(|row| (row, rows + row, 1, 9));
        let offer = |&(row, column, cost): &(u8, u8, i8)| {
            (usize::from(row) % rows, rows + usize::from(column) % rows, 1, cost.into())
        };
        let mut lanes: Vec<Lane> =
            own.chain(offers.iter().filter(|_| rows > 0).map(offer)).collect();
        for (node, &(way, cost)) in nodes[..hub].iter().enumerate() {
            let (unit, cost) = (if node < rows { 1 } else { -1 }, i32::from(cost) << (shift % 16));
            match (way % 3, node < rows) {
                (0, _) => supply[node] = unit,
                (_, true) => lanes.push((source, node, 1, cost)),
                (_, false) => lanes.push((node, hub, 1, cost)),
            }
            supply[if node < rows { source } else { hub }] += unit - supply[node];
            if way % 4 == 0 {
                let other = [hub, source][usize::from(way) / 4 % 2];
                lanes.push(if node < rows {
                    (node, other, 1, way.into())
                } else {
                    (other, node, 1, way.into())
                });
            }
        }
        lanes.extend(bridge.map(|cost| (hub, source, 4 * hub as i32, cost.into())));
        if bridge.is_some() {
            (supply[source], supply[hub]) =
                (supply[source] - 2 * hub as i64, supply[hub] + 2 * hub as i64);
        }
        for head_start in [0, u64::MAX] {
            let [mut solved, given] = [(); 2].map(|()| instance(supply.clone(), &lanes));
            let roles = Roles::of(&solved);
            // A hub with one or two edges can pass for a node of either side.
            let Some(roles) = roles.or_else(|| (rows > 30).then(|| panic!("no assignment"))) else {
                return;
            };
            let has_augmenting = head_start > 0 && roles.spare_side().is_some();
            let schedule = Schedule { has_augmenting, head_start, sure_turns: u32::MAX };
            let verdict = by_assigning(roles, schedule, &mut solved, &mut Solver::default());
            assert!(matches!(verdict, Ok(Some(None))));
            assert_certificate(given, &solved);
        }
    }
    check(property as fn(_, _, _, _));
}
