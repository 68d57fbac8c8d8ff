//! The weakest cut of a whole graph: each node in turn sends flow to all before it, and joins them.
//!
//! A node is asked only for the best value so far, which its neighbours can mostly take at once. Flow
//! between sinks changes no cut that is still to be found, so it is never taken back.
//!
//! J. Hao and J. B. Orlin, "A faster algorithm for finding the minimum cut in a directed graph",
//! Journal of Algorithms 17(3), 1994.

use super::jumps::Jumps;
use crate::Error;
use crate::graph::{Node, NodeMap};
use crate::local::tuning::CUT_PASSES;
use crate::local::{BACKWARD, FORWARD, Local, LocalWord, Request, Sent, Wiring};
use crate::solve::Solver;

/// The lightest cut, and two nodes that it separates unless it is only the limit.
#[derive(Clone, Copy)]
pub(super) struct Weakest<W> {
    pub value: W,
    pub between: Option<(Node, Node)>,
}

/// A cut between a node and the sinks that there were at its turn.
pub(super) struct Found<W> {
    pub value: W,
    pub source: Node,
    /// The side of the source.
    pub side: Vec<Node>,
}

pub(super) struct Sweep<'a, W> {
    pub wiring: &'a Wiring<W>,
    /// The first sinks.
    pub sinks: &'a [Node],
    /// The nodes that take a turn, and possibly the sinks.
    pub nodes: &'a [Node],
    /// The one of those that any node of the graph belongs to.
    pub turn_of: fn(Node) -> Node,
    /// Whether a cut as light as the best, within its side, takes its place.
    pub narrows: bool,
}

impl<W: LocalWord> Sweep<'_, W> {
    /// All that the nodes reach against the edges, each next to the one before where it can be. The flow
    /// from one node then serves the next with little change.
    fn depth_first(&self) -> Vec<Node> {
        let (mut seen, mut order, mut stack) =
            (NodeMap::filled(self.wiring.graph.node_count, false), Vec::new(), Vec::new());
        for &start in self.nodes {
            stack.push(start);
            while let Some(node) = stack.pop() {
                if !std::mem::replace(&mut seen[node], true) {
                    order.extend((node == (self.turn_of)(node)).then_some(node));
                    stack.extend(
                        self.wiring
                            .onward(BACKWARD, node)
                            .iter()
                            .map(|entry| entry.head)
                            .filter(|&next| !seen[next]),
                    );
                }
            }
        }
        order
    }

    /// Sends from one node to all the sinks, with the general engines if that takes long.
    fn send(
        &self,
        local: &mut Local<W>,
        request: Request<'_, W>,
        solver: &mut Solver<'_>,
    ) -> Result<Sent<W>, Error> {
        let (wiring, budget) = (self.wiring, CUT_PASSES * self.wiring.size());
        if let Some(sent) =
            solver.monitor.within_budget(budget, |monitor| local.send(wiring, request, monitor))?
        {
            return Ok(sent);
        }
        let nodes = (0..wiring.graph.node_count).map(Node::new);
        let sinks: Vec<Node> =
            nodes.filter(|node| request.strength[node.index()] == W::ZERO).collect();
        local.reset(wiring);
        local.finish_by_engines(wiring, request, &sinks, solver)
    }

    /// Makes a sink of each node, and returns the lightest cut below `bound` on the way.
    pub fn run(
        self,
        local: &mut Local<W>,
        mut bound: W,
        solver: &mut Solver<'_>,
    ) -> Result<Option<Found<W>>, Error> {
        let (wiring, node_count) = (self.wiring, self.wiring.graph.node_count);
        let (mut strength, mut is_inside) =
            (NodeMap::filled(node_count, -W::ONE), NodeMap::filled(node_count, false));
        self.sinks.iter().for_each(|&sink| strength[sink] = W::ZERO);
        let (mut best, mut in_order, mut jumps) =
            (None::<Found<W>>, self.depth_first().into_iter(), Jumps::new(wiring.size()));
        loop {
            let jump = jumps
                .due(&wiring.graph, |node| {
                    (strength[(self.turn_of)(node)] < W::ZERO, wiring.index.arcs(node).len())
                })
                .map(self.turn_of);
            let Some(source) = jump.or_else(|| in_order.next()) else { return Ok(best) };
            if strength[source] == W::ZERO {
                continue;
            }
            let (before, demand) = (
                solver.monitor.stats.work(),
                if is_inside[source] { bound + W::ONE } else { bound },
            );
            let request = Request {
                roots: [&[source], &[]],
                strength: &strength,
                threshold: W::ZERO,
                demand,
            };
            let sent = self.send(local, request, solver)?;
            if sent.exhausted.is_some() {
                let side = local.reached[FORWARD].clone();
                best.iter().flat_map(|old| &old.side).for_each(|&node| is_inside[node] = false);
                side.iter().for_each(|&node| is_inside[node] = self.narrows);
                (bound, best) = (sent.amount, Some(Found { value: sent.amount, source, side }));
            }
            jumps.record(
                &wiring.index,
                source,
                jump.is_some(),
                solver.monitor.stats.work() - before,
            );
            strength[source] = W::ZERO;
            solver.monitor.solves.0 += 1;
        }
    }
}
