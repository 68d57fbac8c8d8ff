//! The fewest nodes that disconnect a graph.
//!
//! If fewer than `k` do, they either separate two of the first `k` nodes, or separate some later node
//! from all before it that they leave. The second kind is a sweep, on the graph with its nodes split.
//!
//! S. Even, "An algorithm for determining whether the connectivity of a graph is at least k", SIAM
//! Journal on Computing 4(3), 1975.

use crate::connectivity::local::{Local, Request};
use crate::connectivity::sweep::{Weakest, depth_first, sweep};
use crate::connectivity::weighted::Weighted;
use crate::engine::{Interrupt, Monitor};
use crate::graph::{Ends, Node, NodeMap};

/// Its `between` is `None` if the value is the limit, or the graph is complete.
pub(crate) type NodeCut = Weakest<i64>;

/// The weights of the edges do not matter. `nodes` is not empty.
#[inline]
pub(crate) fn weakest_nodes(
    graph: &Weighted<i64>,
    directed: bool,
    nodes: &[Node],
    limit: i64,
    monitor: &mut Monitor<'_>,
) -> Result<NodeCut, Interrupt> {
    let mut graph = graph.merged(directed);
    let mut best = NodeCut { value: limit.min(nodes.len() as i64 - 1), between: None };
    graph.edges.iter_mut().for_each(|edge| edge.1 = 1);
    monitor.solves = (0, (1 + usize::from(directed)) * nodes.len() + 1);
    // Both directions need the same first nodes: each finds the cuts that have them on its far side.
    let mut order = Vec::new();
    for is_reversed in [false, true].into_iter().take(1 + usize::from(directed)) {
        if let found @ NodeCut { between: Some((source, sink)), .. } =
            weakest_one_way(&graph, directed, nodes, &mut order, best.value, monitor)?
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

/// The best cut below `bound` that keeps some node from reaching an earlier one. An empty `order` is
/// filled with the nodes' exits.
#[inline]
fn weakest_one_way(
    graph: &Weighted<i64>,
    directed: bool,
    nodes: &[Node],
    order: &mut Vec<Node>,
    bound: i64,
    monitor: &mut Monitor<'_>,
) -> Result<NodeCut, Interrupt> {
    let ways = |&(ends, _): &(Ends, i64)| {
        [ends, ends.reversed()].into_iter().take(if directed { 1 } else { 2 })
    };
    let between = graph
        .edges
        .iter()
        .flat_map(ways)
        .map(|ends| (Ends { tail: ends.tail.exit(), head: ends.head.entrance() }, bound + 1));
    let within = nodes.iter().map(|node| (Ends { tail: node.entrance(), head: node.exit() }, 1));
    let mut local = Local::new(
        Weighted { node_count: 2 * graph.node_count, edges: between.chain(within).collect() },
        true,
    );
    if order.is_empty() {
        let exits: Vec<Node> = nodes.iter().map(|node| node.exit()).collect();
        *order = depth_first(&local, &exits);
        order.retain(|half| *half == half.whole().exit());
    }

    // The first of `among` that is not reached by, or next to, the given halves of nodes.
    let beyond = |halves: &mut dyn Iterator<Item = Node>, among: &[Node]| {
        let mut is_near = NodeMap::filled(graph.node_count, false);
        halves.for_each(|half| is_near[half.whole()] = true);
        among.iter().map(|half| half.whole()).find(|&node| !is_near[node])
    };
    let (degree, mut best) = (graph.degrees(directed), NodeCut { value: bound, between: None });
    if let Some(&node) =
        nodes.iter().min_by_key(|&&node| degree[node]).filter(|&&node| degree[node] < bound)
    {
        let sink = beyond(&mut local.index.arcs(node.exit()).iter().map(|entry| entry.head), order);
        best = NodeCut { value: degree[node], between: sink.map(|sink| (node, sink)) };
    }
    let mut count = 0;
    while (count as i64) < best.value {
        let source = order[count];
        for sink in order[..count].iter().map(|half| half.whole().entrance()) {
            if local.index.arcs(source).iter().all(|entry| entry.head != sink) {
                local.strength[sink] = 0;
                let sent = local.send(
                    Request { source, target: Some(sink), threshold: 0, demand: best.value },
                    monitor,
                )?;
                best = sent.exhausted.map_or(best, |_| NodeCut {
                    value: sent.amount,
                    between: Some((source.whole(), sink.whole())),
                });
                local.strength[sink] = -1;
                local.reset();
            }
        }
        count += 1;
    }
    order[..count].iter().for_each(|&sink| local.strength[sink] = 0);
    Ok(sweep(&mut local, &order[count..], best.value, false, monitor)?.map_or(best, |found| {
        let sink = beyond(&mut found.side.iter().copied(), &order[..count]);
        NodeCut { value: found.value, between: sink.map(|sink| (found.source.whole(), sink)) }
    }))
}
