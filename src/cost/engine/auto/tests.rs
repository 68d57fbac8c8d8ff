//! What only large networks bring about from outside, on small ones, where every contract is checked.

use quickcheck::{Gen, QuickCheck};

use super::turns::{Scale, by_regions};
use crate::cost::engine::instance::Instance;
use crate::cost::engine::scaling;
use crate::cost::engine::simplex::Regions;
use crate::graph::{Ends, Node, NodeMap};
use crate::network::Residuals;
use crate::solve::Solver;

/// Each edge has a tail, a step to its head, a capacity, a cost, and an amount that makes the supplies feasible.
type Edges = Vec<[u8; 5]>;

fn instance(nodes: usize, edges: &Edges) -> Instance<i32> {
    let ends_of = |&[tail, step, ..]: &[u8; 5]| {
        let [tail, head] =
            [0, step % 48].map(|step| (usize::from(tail) + usize::from(step)) % nodes);
        Ends { tail: Node::new(tail), head: Node::new(head) }
    };
    let mut imbalance = NodeMap::filled(nodes, 0);
    for edge @ &[_, _, capacity, _, amount] in edges {
        imbalance[ends_of(edge).tail] += i64::from(amount % (capacity % 8 + 1));
        imbalance[ends_of(edge).head] -= i64::from(amount % (capacity % 8 + 1));
    }
    Instance {
        ends: edges.iter().map(ends_of).collect(),
        cost: edges.iter().map(|edge| (edge[3] % 16).into()).collect(),
        residuals: Residuals::new(
            edges.iter().map(|edge| [(edge[2] % 8).into(), 0]).collect(),
            true,
        ),
        imbalance,
        price: NodeMap::filled(nodes, 0),
    }
}

/// With cost scaling, the first budgets are so small that either engine is cut off, and either may finish.
fn has_its_certificate(nodes: u8, edges: Edges, budgets: Option<[u8; 2]>) {
    let nodes = usize::from(nodes) + 1;
    let (mut solved, mut given) = (instance(nodes, &edges), instance(nodes, &edges));
    let solver = &mut Solver::default();
    let regions = Regions::of(&solved, &mut solver.monitor);
    let scale = budgets.map(|_| scaling::optimise as Scale<i32>);
    let budgets = budgets.unwrap_or_default().map(|budget| u64::from(budget) + 1);
    assert!(by_regions(&mut solved, &regions, scale, budgets, solver).unwrap().is_none());
    for ((Ends { tail, head }, cost), (&[room, flow], &[capacity, _])) in
        (given.ends.iter().copied())
            .zip(given.cost)
            .zip(solved.residuals.pairs().iter().zip(given.residuals.pairs()))
    {
        let reduced = i64::from(cost) + solved.price[tail] - solved.price[head];
        assert!(room >= 0 && flow >= 0 && room + flow == capacity);
        assert!((room == 0 || reduced >= 0) && (flow == 0 || reduced <= 0));
        given.imbalance[tail] -= i64::from(flow);
        given.imbalance[head] += i64::from(flow);
    }
    assert!(given.imbalance.iter().all(|&own| own == 0));
}

#[test]
fn regions_find_the_cheapest_flow_with_or_without_turns_for_cost_scaling() {
    for size in [40, 700] {
        let mut check = QuickCheck::new().rng(Gen::from_size_and_seed(size, 0)).tests(200);
        check.quickcheck(has_its_certificate as fn(_, _, _));
    }
}
