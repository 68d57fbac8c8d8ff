//! Gomory and Hu's method on one part of a graph, with the rest contracted.
//!
//! Each terminal in turn, from the heaviest down, is cut from the part's *root*. The side that the
//! search exhausts, which is about the smaller, becomes a part of its own. It also stays where it
//! was, as nodes that are no terminals, until such nodes have cost enough to be worth contracting.
//!
//! Later cuts may cross it, which does no harm: an edge of the tree goes where its *anchor* goes, the
//! terminal whose cut made it. A node's strength is its connectivity to the root. Flow of value `k`
//! into nodes of strength `k` proves as much as flow into the root, and they are much nearer.
//!
//! R. E. Gomory and T. C. Hu, "Multi-terminal network flows", Journal of SIAM 9(4), 1961.
//! D. Gusfield, "Very simple methods for all pairs network flow analysis", SIAM Journal on
//! Computing 19(1), 1990.

use crate::Error;
use crate::connectivity::local::{FORWARD, Local, Request};
use crate::connectivity::weighted::Weighted;
use crate::engine::{Interrupt, Monitor};
use crate::graph::{Ends, Node, NodeMap};
use crate::network::{Role, no_terminal_arcs};
use crate::number::Word;
use crate::solve::{Side, Solved, Solver};

/// The passes over a part that a local search for a cut may take.
const LOCAL_PASSES: u64 = 4;

/// What a node of a part stands for.
#[derive(Clone, Copy)]
pub(super) enum Duty {
    Nothing,
    /// This node of the graph, whose place in the tree is open.
    Terminal(Node),
    /// The edge of the tree with this number, at its tail or not.
    Anchor(usize, bool),
}

pub(super) struct Region<W> {
    local: Local<W>,
    duty: NodeMap<Duty>,
    degree: NodeMap<W>,
    root: Node,
    /// The terminals, with the heaviest last. Some may have left.
    waiting: Vec<Node>,
    /// The nodes that have a strength.
    strong: Vec<Node>,
    /// The arcs of the sides that have been cut off, and not contracted.
    clutter: usize,
    /// Scratch: each node's number in a side.
    number: NodeMap<Node>,
}

/// A minimum cut between a terminal and the root.
struct Separation<W> {
    value: W,
    /// The side of the one or the other, which comes first.
    side: Vec<Node>,
}

impl<W: Word> Region<W> {
    /// At least one node is a terminal.
    pub fn new(graph: Weighted<W>, duty: NodeMap<Duty>) -> Self {
        let degree = graph.degrees(false);
        let mut waiting: Vec<Node> =
            duty.nodes().rev().filter(|&node| matches!(duty[node], Duty::Terminal(_))).collect();
        waiting.sort_by_key(|&node| degree[node]);
        let (root, number) =
            (waiting.pop().unwrap_or(Node::NONE), NodeMap::filled(duty.len(), Node::NONE));
        let mut part = Self {
            local: Local::new(graph, false),
            duty,
            degree,
            root,
            waiting,
            strong: Vec::new(),
            clutter: 0,
            number,
        };
        part.set_root(root);
        part
    }

    fn set_root(&mut self, root: Node) {
        self.strong.drain(..).for_each(|node| self.local.strength[node] = -W::ONE);
        self.root = root;
        self.set_strength(root, self.degree[root]);
    }

    fn set_strength(&mut self, node: Node, strength: W) {
        self.local.strength[node] = strength;
        self.strong.push(node);
    }

    /// Adds edges to the `tree` until a side needs a part of its own, or this one is finished.
    pub fn work(
        &mut self,
        tree: &mut Vec<(Ends, W)>,
        solver: &mut Solver<'_>,
    ) -> Result<Option<Self>, Error> {
        while let Some(source) = self.waiting.pop() {
            if source == self.root || !matches!(self.duty[source], Duty::Terminal(_)) {
                continue;
            }
            let budget = LOCAL_PASSES * self.local.size() as u64;
            let Separation { value, side } = match solver
                .monitor
                .within_budget(budget, |monitor| self.cut_off(source, monitor))?
            {
                Some(cut) => cut,
                None => self.cut_whole(source, solver)?,
            };
            solver.monitor.solves.0 += 1;
            let mut duties: NodeMap<Duty> = side
                .iter()
                .map(|&node| std::mem::replace(&mut self.duty[node], Duty::Nothing))
                .collect();
            duties.push(Duty::Anchor(tree.len(), true));
            self.duty[side[0]] = Duty::Anchor(tree.len(), false);
            tree.push((Ends::NONE, value));
            if side[0] == source {
                self.set_strength(source, value)
            } else {
                self.set_root(source)
            }

            let has_choice = duties.iter().skip(1).any(|duty| matches!(duty, Duty::Terminal(_)));
            if !has_choice {
                settle(&duties, Node::new(0), tree);
            }
            let child = has_choice.then(|| Self::new(self.inside(&side), duties));
            self.clutter += if side.len() > 1 {
                side.iter().map(|&node| self.local.index.arcs(node).len()).sum()
            } else {
                0
            };
            if self.clutter > self.local.size() / 2 {
                self.contract(&side);
            }
            if child.is_some() {
                return Ok(child);
            }
        }
        settle(&self.duty, self.root, tree);
        Ok(None)
    }

    /// First takes every node with a strength for a sink. That gives a bound, and mostly its proof.
    fn cut_off(
        &mut self,
        source: Node,
        monitor: &mut Monitor<'_>,
    ) -> Result<Separation<W>, Interrupt> {
        let (mut best, mut threshold) =
            (Separation { value: self.degree[source], side: vec![source] }, W::ZERO);
        loop {
            let sent = self.local.send(
                Request { source, target: Some(self.root), threshold, demand: best.value },
                monitor,
            )?;
            self.local.reset();
            if let Some(search) = sent.exhausted {
                let side = self.local.reached[search].clone();
                let leaving = side
                    .iter()
                    .flat_map(|&node| self.local.index.arcs(node))
                    .filter(|entry| !self.local.has_reached(search, entry.head));
                let value = if search == FORWARD {
                    sent.amount
                } else {
                    leaving.fold(W::ZERO, |sum, entry| {
                        sum + self.local.graph.edges[entry.arc.edge().index()].1
                    })
                };

                best = Separation { value, side };
            }
            if sent.weakest.is_none_or(|weakest| weakest >= best.value) {
                return Ok(best);
            }
            threshold = best.value;
        }
    }

    /// A flow that crosses much of the part takes many phases, and the general engines do better.
    #[cold]
    fn cut_whole(&mut self, source: Node, solver: &mut Solver<'_>) -> Result<Separation<W>, Error> {
        self.local.reset();
        let (mut roles, edges) =
            (NodeMap::filled(self.duty.len(), Role::Inner), &self.local.graph.edges);
        (roles[source], roles[self.root]) = (Role::Source, Role::Sink);
        let capacity = |_, _, weight: W| Ok(weight.to_wide());
        let Solved { blocked, roles, .. } = solver.solve(
            roles,
            (edges.len(), false),
            || edges.iter().copied(),
            capacity,
            no_terminal_arcs,
        )?;
        let sides = blocked.sides.unwrap_or_default();
        let [near, far] = [(source, Side::Source), (self.root, Side::Sink)].map(|(end, side)| {
            let others =
                sides.nodes().filter(|&node| sides[node] == side && roles[node] == Role::Inner);
            [end].into_iter().chain(others).collect::<Vec<_>>()
        });
        let value = W::from_wide(blocked.value).ok_or(Error::InconsistentGraph)?;
        Ok(Separation { value, side: if near.len() <= far.len() { near } else { far } })
    }

    /// The graph of a side, with one more node for all the rest.
    fn inside(&mut self, side: &[Node]) -> Weighted<W> {
        let (rest, mut edges) = (Node::new(side.len()), Vec::new());
        side.iter().enumerate().for_each(|(number, &node)| self.number[node] = Node::new(number));
        for &node in side {
            let (tail, mut leaving) = (self.number[node], W::ZERO);
            for entry in self.local.index.arcs(node) {
                let weight = self.local.graph.edges[entry.arc.edge().index()].1;
                match self.number[entry.head].some() {
                    None => leaving += weight,
                    Some(head) => {
                        edges.extend((tail < head).then_some((Ends { tail, head }, weight)))
                    }
                }
            }
            edges.extend((leaving > W::ZERO).then_some((Ends { tail, head: rest }, leaving)));
        }
        side.iter().for_each(|&node| self.number[node] = Node::NONE);
        Weighted { node_count: side.len() + 1, edges }
    }

    /// Makes one node of a side that has just been cut off.
    fn contract(&mut self, side: &[Node]) {
        let mut is_kept = NodeMap::filled(self.duty.len(), true);
        side[1..].iter().for_each(|&node| is_kept[node] = false);
        let kept: Vec<Node> = is_kept.nodes().filter(|&node| is_kept[node]).collect();
        let mut number = std::mem::take(&mut self.number);
        kept.iter().enumerate().for_each(|(new, &node)| number[node] = Node::new(new));
        side.iter().for_each(|&node| number[node] = number[side[0]]);

        let renamed = self.local.graph.edges.iter().map(|&(ends, weight)| {
            (Ends { tail: number[ends.tail], head: number[ends.head] }, weight)
        });
        let graph = Weighted {
            node_count: kept.len(),
            edges: renamed.filter(|(ends, _)| ends.tail != ends.head).collect(),
        };
        let mut local = Local::new(graph, false);
        local.strength = kept.iter().map(|&node| self.local.strength[node]).collect();
        for list in [&mut self.waiting, &mut self.strong] {
            list.retain(|&node| is_kept[node]);
            list.iter_mut().for_each(|node| *node = number[*node]);
        }
        self.duty = kept.iter().map(|&node| self.duty[node]).collect();
        (self.degree, self.root) = (local.graph.degrees(false), number[self.root]);
        (self.local, self.clutter, self.number) =
            (local, 0, NodeMap::filled(kept.len(), Node::NONE));
    }
}

/// Ends each anchored edge at the one terminal that is left.
fn settle<W>(duties: &NodeMap<Duty>, terminal: Node, tree: &mut [(Ends, W)]) {
    for &duty in duties.iter() {
        if let (Duty::Anchor(edge, at_tail), Duty::Terminal(node)) = (duty, duties[terminal]) {
            *if at_tail { &mut tree[edge].0.tail } else { &mut tree[edge].0.head } = node;
        }
    }
}
