//! The fewest nodes that disconnect a graph.
//!
//! If fewer than `k` do, they either separate two of the first `k` nodes, or separate some later node
//! from all before it that they leave. The second kind is a sweep, on the graph with its nodes split.
//!
//! S. Even, "An algorithm for determining whether the connectivity of a graph is at least k", SIAM
//! Journal on Computing 4(3), 1975.

use crate::Error;
use crate::connectivity::sweep::{Sweep, Weakest};
use crate::graph::{Node, NodeMap};
use crate::local::{FORWARD, Local, Request, Weighted, Wiring};
use crate::solve::Solver;

/// Its `between` is `None` if the value is the limit, or the graph is complete.
pub(crate) type NodeCut = Weakest<i64>;

/// The weights of the edges do not matter. `nodes` is not empty.
#[inline]
pub(crate) fn weakest_nodes(
    graph: &Weighted<i64>,
    directed: bool,
    nodes: &[Node],
    limit: i64,
    solver: &mut Solver<'_>,
) -> Result<NodeCut, Error> {
    let mut graph = graph.merged(directed);
    let mut best = NodeCut { value: limit.min(nodes.len() as i64 - 1), between: None };
    graph.edges.iter_mut().for_each(|edge| edge.1 = 1);

    solver.monitor.solves = (0, (1 + usize::from(directed)) * nodes.len() + 1);
    // Both directions need the same first nodes: each finds the cuts that have them on its far side.
    for is_reversed in [false, true].into_iter().take(1 + usize::from(directed)) {
        if let found @ NodeCut { between: Some((source, sink)), .. } =
            weakest_one_way(&graph, directed, nodes, best.value, solver)?
        {
            best = NodeCut {
                between: Some(if is_reversed { (sink, source) } else { (source, sink) }),
                ..found
            };
        }
        graph.reverse();
    }
    Ok(best)
}

/// The best cut below `bound` that keeps some node from reaching an earlier one.
#[inline]
fn weakest_one_way(
    graph: &Weighted<i64>,
    directed: bool,
    order: &[Node],
    bound: i64,
    solver: &mut Solver<'_>,
) -> Result<NodeCut, Error> {
    let between = graph
        .edges
        .iter()
        .flat_map(|edge| edge.0.between_halves(directed))
        .map(|ends| (ends, bound + 1));
    let within = order.iter().map(|node| (node.halves(), 1));
    let wiring = &Wiring::new(
        Weighted { node_count: 2 * graph.node_count, edges: between.chain(within).collect() },
        true,
    );
    let local = &mut Local::new(wiring);
    // The first of `among` that none of these is half of.
    let beyond = |halves: &mut dyn Iterator<Item = Node>, among: &[Node]| {
        let mut is_near = NodeMap::filled(graph.node_count, false);
        halves.for_each(|half| is_near[half.whole()] = true);
        among.iter().copied().find(|&node| !is_near[node])
    };
    let (degree, mut best) = (graph.degrees(directed), NodeCut { value: bound, between: None });
    if let Some(&node) =
        order.iter().min_by_key(|&&node| degree[node]).filter(|&&node| degree[node] < bound)
    {
        let sink =
            beyond(&mut wiring.index.arcs(node.exit()).iter().map(|entry| entry.head), order);
        best = NodeCut { value: degree[node], between: sink.map(|sink| (node, sink)) };
    }
    let (mut count, mut next_to) = (0, NodeMap::filled(graph.node_count, Node::NONE));
    while (count as i64) < best.value {
        let source = order[count];
        wiring
            .onward(FORWARD, source.exit())
            .iter()
            .for_each(|entry| next_to[entry.head.whole()] = source);
        for &sink in order[..count].iter().filter(|&&sink| next_to[sink] != source) {
            let sent = local.send(
                wiring,
                Request::between(&[source.exit()], &[sink.entrance()], best.value),
                &mut solver.monitor,
            )?;
            best = sent
                .exhausted
                .map_or(best, |_| NodeCut { value: sent.amount, between: Some((source, sink)) });
            local.reset(wiring);
        }
        count += 1;
    }
    let exits: Vec<Node> = order.iter().map(|node| node.exit()).collect();
    let sweep = Sweep {
        wiring,
        sinks: &exits[..count],
        nodes: &exits,
        turn_of: |half| half.whole().exit(),
        narrows: false,
    };
    Ok(sweep.run(local, best.value, solver)?.map_or(best, |found| {
        let sink = beyond(&mut found.side.iter().copied(), &order[..count]);
        NodeCut { value: found.value, between: sink.map(|sink| (found.source.whole(), sink)) }
    }))
}
