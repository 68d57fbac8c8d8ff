//! The weakest cut of a whole graph: each node in turn sends flow to all before it, and joins them.
//!
//! A node is asked only for the best value so far, which its neighbours can mostly take at once. Flow
//! between sinks changes no cut that is still to be found, so it is never taken back.
//!
//! J. Hao and J. B. Orlin, "A faster algorithm for finding the minimum cut in a directed graph",
//! Journal of Algorithms 17(3), 1994.

use super::local::{FORWARD, Local, Request};
use super::weighted::Weighted;
use crate::engine::{Interrupt, Monitor};
use crate::graph::{Ends, Node, NodeMap, Sets};
use crate::number::{Random, Wide, Word};

/// The work that a node may take for each of its arcs, before it counts as slow.
const USUAL_WORK: u64 = 16;

/// The lightest cut, and two nodes that it separates unless it is only the limit.
#[derive(Clone, Copy)]
pub(crate) struct Weakest<W> {
    pub value: W,
    pub between: Option<(Node, Node)>,
}

/// `nodes` has at least two. On an undirected graph the first of them is the source, and no minimum
/// cut has a sink side strictly within the smallest one round the sink.
pub(crate) fn weakest_edges<W: Word>(
    mut graph: Weighted<W>,
    directed: bool,
    nodes: &[Node],
    limit: Option<Wide>,
    monitor: &mut Monitor<'_>,
) -> Result<Weakest<Wide>, Interrupt> {
    let (first, mut best) = (nodes[0], None::<Weakest<W>>);
    monitor.solves = (0, (1 + usize::from(directed)) * (nodes.len() - 1) + 1);
    for is_reversed in [true, false].into_iter().take(1 + usize::from(directed)) {
        graph.reverse();
        let between = |node: Node| Some(if is_reversed { (first, node) } else { (node, first) });
        let degree = graph.degrees(directed);
        let lightest =
            nodes[1..].iter().map(|&node| Weakest { value: degree[node], between: between(node) });
        let limit = limit.and_then(W::from_wide).map(|value| Weakest { value, between: None });
        let bound = best
            .into_iter()
            .chain(limit)
            .chain(lightest)
            .min_by_key(|weakest| weakest.value)
            .unwrap_or(Weakest { value: W::ZERO, between: None });

        let leaders = if directed {
            nodes.to_vec()
        } else {
            contract_heavy_edges(&mut graph, nodes, bound.value)
        };
        let mut local = Local::new(graph, directed);
        let order = depth_first(&local, &leaders);
        local.strength[leaders[0]] = W::ZERO;
        let found = sweep(&mut local, &order, bound.value, !directed, monitor)?;
        best =
            Some(found.map_or(bound, |found| Weakest {
                value: found.value,
                between: between(found.source),
            }));
        graph = local.graph;
    }
    Ok(best.map_or(Weakest { value: Wide::ZERO, between: None }, |best| Weakest {
        value: best.value.to_wide(),
        between: best.between,
    }))
}

/// No cut below `bound` has an edge of that weight. Returns the nodes that are left, the first's first.
fn contract_heavy_edges<W: Word>(graph: &mut Weighted<W>, nodes: &[Node], bound: W) -> Vec<Node> {
    let mut merged = Sets::default();
    merged.reset(graph.node_count);
    graph.edges.iter().filter(|edge| edge.1 >= bound).for_each(|edge| merged.join(edge.0));
    graph.edges.retain_mut(|(ends, _)| {
        *ends = Ends { tail: merged.leader(ends.tail), head: merged.leader(ends.head) };
        ends.tail != ends.head
    });
    let first = merged.leader(nodes[0]);
    let others = nodes.iter().copied().filter(|&node| node != first && merged.leader(node) == node);
    [first].into_iter().chain(others).collect()
}

/// A cut between a node and the sinks that there were at its turn.
pub(super) struct Found<W> {
    pub value: W,
    pub source: Node,
    /// The side of the source.
    pub side: Vec<Node>,
}

/// Makes a sink of each node of `order`, and returns the lightest cut below `bound` on the way. If it
/// `narrows`, a cut as light within the side of the best takes its place.
pub(super) fn sweep<W: Word>(
    local: &mut Local<W>,
    order: &[Node],
    mut bound: W,
    narrows: bool,
    monitor: &mut Monitor<'_>,
) -> Result<Option<Found<W>>, Interrupt> {
    let (mut best, mut is_inside) =
        (None::<Found<W>>, NodeMap::filled(local.graph.node_count, false));
    let (mut random, mut in_order) = (Random::new(0), order.iter());
    let (mut slow_work, mut jumps) = (0, 1);
    loop {
        // Sinks in random places shorten every long way round, and come upon a falling run of cuts
        // in the middle. One is added whenever slow nodes have cost about what it will.
        let jumps_now = slow_work > local.size() as u64 / jumps;
        let Some(&source) =
            (if jumps_now { order.get(random.below(order.len())) } else { in_order.next() })
        else {
            return Ok(best);
        };
        if local.strength[source] < W::ZERO {
            let (before, demand) =
                (monitor.stats.work(), if is_inside[source] { bound + W::ONE } else { bound });
            let sent = local
                .send(Request { source, target: None, threshold: W::ZERO, demand }, monitor)?;
            if sent.exhausted.is_some() {
                best.iter().flat_map(|old| &old.side).for_each(|&node| is_inside[node] = false);
                local.reached[FORWARD].iter().for_each(|&node| is_inside[node] = narrows);
                (bound, best) = (
                    sent.amount,
                    Some(Found {
                        value: sent.amount,
                        source,
                        side: local.reached[FORWARD].clone(),
                    }),
                );
            }
            slow_work += (monitor.stats.work() - before)
                .saturating_sub(USUAL_WORK * local.index.arcs(source).len() as u64);
            local.strength[source] = W::ZERO;
            monitor.solves.0 += 1;
        }
        if jumps_now {
            (slow_work, jumps) = (0, jumps + 1);
        }
    }
}

/// All that `starts` reach against the edges, each node next to the one before where it can be. The
/// flow from one node then serves the next with little change.
pub(super) fn depth_first<W: Word>(local: &Local<W>, starts: &[Node]) -> Vec<Node> {
    let (mut seen, mut order, mut stack) =
        (NodeMap::filled(local.graph.node_count, false), Vec::new(), Vec::new());
    for &start in starts {
        stack.push(start);
        while let Some(node) = stack.pop() {
            if !std::mem::replace(&mut seen[node], true) {
                order.push(node);
                let inward = local
                    .index
                    .arcs(node)
                    .iter()
                    .filter(|entry| !seen[entry.head] && local.has_room(entry.arc.reverse()));
                stack.extend(inward.map(|entry| entry.head));
            }
        }
    }
    order
}
