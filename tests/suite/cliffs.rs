//! Simple shapes on which careless methods are quadratic. Operations are counted, not timed.

use std::ops::ControlFlow;

use petflow::{Flow, Options, Stats, Terminals, max_flow_with, max_flow_with_bounds, min_cut_with};
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::EdgeRef;

use crate::check;
use crate::large::{numbers, shuffle};

const BIG: u64 = 1 << 40;

pub fn work(stats: Stats) -> u64 {
    stats.pushes() + stats.relabels() + stats.arc_scans()
}

fn path(first: u32, nodes: u32) -> impl Iterator<Item = (u32, u32, u64)> {
    (first..first + nodes - 1).map(|node| (node, node + 1, BIG))
}

/// From node 0 to node 1.
fn shape(name: &str, n: u32) -> Vec<(u32, u32, u64)> {
    let (half, third) = (n / 2, n / 3);
    match name {
        "halves" => path(2, n)
            .chain((2..n + 2).map(|node| if node < half + 2 { (0, node, 2) } else { (node, 1, 2) }))
            .collect(),
        "branches" => (3..3 + third)
            .flat_map(|node| {
                [(2, node, BIG), (node, node + third, 1), (node + third, 3 + 2 * third, BIG)]
            })
            .chain(path(3 + 2 * third, third))
            .chain([(0, 2, third.into()), (2 + 3 * third, 1, third.into())])
            .collect(),
        _ => (path(2, half).chain(path(2 + half, half)))
            .chain((2..2 + half).map(|node| (node, node + half, 1)))
            .chain([(0, 2, BIG), (n + 1, 1, BIG)])
            .collect(),
    }
}

#[test]
fn work_grows_like_the_size_in_any_node_order() {
    for (name, order) in ["halves", "branches", "ladder"]
        .into_iter()
        .flat_map(|name| (0..3).map(move |order| (name, order)))
    {
        let [small, large] = [600, 6000].map(|n| {
            let mut names: Vec<u32> = (0..n + 3).collect();
            match order {
                0 => {}
                1 => names.reverse(),
                _ => shuffle(&mut names, 1),
            }
            let graph = DiGraph::<(), u64>::from_edges(
                shape(name, n)
                    .into_iter()
                    .map(|(a, b, capacity)| (names[a as usize], names[b as usize], capacity)),
            );
            let terminals = Terminals::pair(NodeIndex::from(names[0]), NodeIndex::from(names[1]));
            work(
                max_flow_with(&graph, &terminals, |edge| *edge.weight(), Options::new())
                    .unwrap()
                    .stats(),
            )
        });
        // A small case can be lucky, so little work for each node passes too.
        assert!(
            large <= 20 * small || large <= 100 * 6000,
            "{name} in order {order}: {small}, then {large}"
        );
    }
}

#[test]
fn a_pit_takes_much_the_same_work_in_any_node_order() {
    const SIDE: u32 = 24;
    let place =
        |block: u32| [block / SIDE / SIDE, block / SIDE % SIDE, block % SIDE].map(|at| at as i32);
    let [ordered, scattered] = [false, true].map(|is_scattered| {
        let mut blocks: Vec<u32> = (0..SIDE.pow(3)).collect();
        if is_scattered {
            shuffle(&mut blocks, 1);
        }
        let mut graph = DiGraph::<u32, ()>::new();
        let mut nodes = vec![NodeIndex::end(); blocks.len()];
        blocks.iter().for_each(|&block| nodes[block as usize] = graph.add_node(block));
        for block in SIDE * SIDE..SIDE.pow(3) {
            let [z, y, x] = place(block);
            let near = |at: i32| (at - 1).max(0)..(at + 2).min(SIDE as i32);
            for (y, x) in near(y).flat_map(|y| near(x).map(move |x| (y, x))) {
                let above = ((z - 1) * SIDE as i32 + y) * SIDE as i32 + x;
                graph.add_edge(nodes[block as usize], nodes[above as usize], ());
            }
        }
        let is_ore = |[z, y, x]: [i32; 3]| z > 14 && (y - 12).abs() < 7 && (x - 12).abs() < 7;
        let terminals =
            Terminals::per_node(|node| if is_ore(place(graph[node])) { (70, 0) } else { (0, 10) });
        work(min_cut_with(&graph, &terminals, |_| BIG, Options::new()).unwrap().stats())
    });
    assert!(2 * scattered < 3 * ordered, "{ordered} in order, and {scattered} scattered");
}

#[test]
fn lower_bounds_that_rise_and_fall_along_a_chain() {
    const NODES: u32 = 20_000;
    let graph = DiGraph::<(), u64>::from_edges(path(0, NODES));
    let least = |position: usize| 2 * position.min(NODES as usize - position) as u64;
    let is_linear = |stats| {
        if work(stats) < 500 * u64::from(NODES) {
            ControlFlow::Continue(())
        } else {
            ControlFlow::Break(())
        }
    };
    let options = Options::new().progress(|progress| is_linear(progress.stats()));
    let flow = max_flow_with_bounds(
        &graph,
        &Terminals::pair(0.into(), (NODES - 1).into()),
        |edge| least(edge.id().index())..=BIG,
        options,
    );
    assert_eq!(flow.unwrap().unwrap().value(), BIG);
}

#[test]
fn many_long_cycles_are_all_removed() {
    fn property(seed: u64) {
        const NODES: u32 = 300;
        let mut below = numbers(seed);
        let chords: Vec<_> = (0..4 * NODES)
            .map(|_| (NODES - 1 - below(40), below(40), 1 + u64::from(below(3))))
            .collect();
        let along = (0..NODES - 1).map(|node| (node, node + 1, 1500 + u64::from(below(2000))));
        let graph = DiGraph::<(), u64>::from_edges(along.chain(chords));
        let mut flow: Flow<_, _, u64> = Flow::new(&graph, |edge| *edge.weight()).unwrap();
        let net = |flow: &Flow<NodeIndex, _, u64>| {
            let mut net = vec![0; NODES as usize];
            for edge in flow.edges() {
                net[edge.source().index()] += edge.amount() as i64;
                net[edge.target().index()] -= edge.amount() as i64;
            }
            net
        };
        let before = net(&flow);
        flow.remove_cycles();
        let left = graph.filter_map(
            |_, ()| Some(()),
            |edge, &most| {
                Some(flow.edge(edge)?.amount())
                    .filter(|&amount| amount > 0)
                    .inspect(|&amount| assert!(amount <= most))
            },
        );
        assert!(net(&flow) == before && petgraph::algo::toposort(&left, None).is_ok());
    }
    check(10, property as fn(u64));
}
