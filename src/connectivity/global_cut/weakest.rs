//! Finds the value of the lightest cut, and two nodes that it separates.
//!
//! The lightest node gives a first bound. Whatever no cut below the bound can separate is contracted, round
//! by round, and the cuts seen on the way lower the bound. A sweep finds the lightest cut of what is left.

use crate::Error;
use crate::connectivity::adjacency::{Adjacency, by_adjacency};
use crate::connectivity::sweep::{Sweep, Weakest};
use crate::engine::Method;
use crate::graph::{Node, NodeMap, Sets};
use crate::local::tuning::CONTRACTED_SHARE;
use crate::local::{Local, LocalWord, Weighted, Wiring};
use crate::number::Wide;
use crate::solve::Solver;

/// `nodes` has at least two. On an undirected graph the first of them is the source, and no minimum
/// cut has a sink side strictly within the smallest one round the sink.
pub(super) fn weakest_edges<W: LocalWord>(
    graph: Weighted<W>,
    directed: bool,
    nodes: &[Node],
    limit: Option<Wide>,
    solver: &mut Solver<'_>,
) -> Result<Weakest<Wide>, Error> {
    solver.monitor.solves = (0, (1 + usize::from(directed)) * (nodes.len() - 1) + 1);
    let mut best = limit.and_then(W::from_wide).map(|value| Weakest { value, between: None });
    // A cut that has the first node on its sink side is one of the reversed graph that has it on the other.
    let reversed = directed.then(|| graph.clone());
    for (is_reversed, mut graph) in
        reversed.into_iter().map(|graph| (true, graph)).chain([(false, graph)])
    {
        if is_reversed {
            graph.reverse();
        }
        let weakest = |value, node| {
            let (source, sink) =
                if directed && !is_reversed { (node, nodes[0]) } else { (nodes[0], node) };
            Weakest { value, between: Some((source, sink)) }
        };
        let degree = graph.degrees(directed);
        let lightest = nodes[1..].iter().map(|&node| weakest(degree[node], node));
        let Some(bound) = best.into_iter().chain(lightest).min_by_key(|weakest| weakest.value)
        else {
            break;
        };
        let found = lighter_than(bound.value, graph, degree, directed, nodes, solver)?;
        best = Some(found.map_or(bound, |(value, node)| weakest(value, node)));
    }
    let Weakest { value, between } = best.unwrap_or(Weakest { value: W::ZERO, between: None });
    Ok(Weakest { value: value.to_wide(), between })
}

/// The lightest cut below `bound` that keeps some node from the first, and such a node.
fn lighter_than<W: LocalWord>(
    mut bound: W,
    mut graph: Weighted<W>,
    degree: NodeMap<W>,
    directed: bool,
    nodes: &[Node],
    solver: &mut Solver<'_>,
) -> Result<Option<(W, Node)>, Error> {
    // For each node of the contracted graph, one of the original. The first stays the first.
    let (mut original, mut nodes, mut sets) = (
        (0..graph.node_count).map(Node::new).collect::<NodeMap<_>>(),
        nodes.to_vec(),
        Sets::default(),
    );
    sets.reset(graph.node_count);
    if !directed {
        join_heavy_edges(&graph, &degree, bound, nodes[0], &mut sets);
    }
    drop(degree);
    let mut ordered = None;
    loop {
        let left = nodes.iter().filter(|&&node| sets.leader(node) == node).count();
        if left == 1 || bound == W::ZERO {
            return Ok(None);
        }
        if left < nodes.len() - nodes.len() / CONTRACTED_SHARE {
            let mut number = NodeMap::filled(graph.node_count, Node::NONE);
            let (earlier, order) = (std::mem::take(&mut original), ordered.take().unwrap_or(nodes));
            for node in order {
                let leader = sets.leader(node);
                if number[leader] == Node::NONE {
                    number[leader] = Node::new(original.len());
                    original.push(earlier[node]);
                }
                number[node] = number[leader];
            }
            solver.monitor.enter(Method::Contraction);
            solver.monitor.stats.arc_scans += graph.edges.len() as u64;
            solver.monitor.tick()?;
            (graph, nodes) =
                (graph.contracted(left, |node| number[node], false), original.nodes().collect());
            let degree = graph.degrees(false);
            bound = degree.iter().fold(bound, |bound, &degree| bound.min(degree + W::ONE));
            sets.reset(left);
            join_heavy_edges(&graph, &degree, bound, nodes[0], &mut sets);
            continue;
        }
        let wiring = Wiring::new(graph, directed);
        sets.reset(wiring.graph.node_count);
        let join = |ends| {
            if directed {
            } else {
                sets.join(ends)
            }
        };
        let Adjacency { order, lightest } =
            by_adjacency(&wiring, &nodes, bound, join, &mut solver.monitor)?;
        // One more keeps every cut that is as light, so that the sweep can narrow them down.
        let before = bound;
        bound = lightest.map_or(bound, |lightest| bound.min(lightest + W::ONE));
        let left = nodes.iter().filter(|&&node| sets.leader(node) == node).count();
        let has_gained = left < nodes.len() - nodes.len() / CONTRACTED_SHARE
            || (!directed && bound < before.half());
        if !has_gained {
            let sweep = Sweep {
                wiring: &wiring,
                sinks: &nodes[..1],
                nodes: &nodes,
                turn_of: |node| node,
                narrows: !directed,
            };
            let found = sweep.run(&mut Local::new(&wiring), bound, solver)?;
            return Ok(found.map(|found| (found.value, original[found.source])));
        }
        (graph, ordered) = (wiring.graph, Some(order));
    }
}

/// Joins the ends of the undirected edges that no lightest cut below `bound` has, for all that their weights tell.
/// If an edge has over half of a node's weight, moving that node across makes any cut through it lighter. The node
/// must then not be the `first`, nor by itself a cut below the bound.
///
/// M. Padberg and G. Rinaldi, "An efficient algorithm for the minimum capacity cut problem", Mathematical
/// Programming 47, 1990.
fn join_heavy_edges<W: LocalWord>(
    graph: &Weighted<W>,
    degree: &NodeMap<W>,
    bound: W,
    first: Node,
    sets: &mut Sets,
) {
    for &(ends, weight) in &graph.edges {
        let follows =
            |node: Node| weight > degree[node].half() && degree[node] >= bound && node != first;
        if weight >= bound || follows(ends.tail) || follows(ends.head) {
            sets.join(ends);
        }
    }
}
