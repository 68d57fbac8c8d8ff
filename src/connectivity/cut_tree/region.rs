//! Gomory and Hu's method on one region of a graph, with the rest contracted.
//!
//! Each terminal in turn, from the heaviest down, is cut from the region's *root*. The side that the
//! search exhausts, which is about the smaller, becomes a region of its own. It also stays where it
//! was, as nodes that *follow* the one whose cut it is, until there are enough to be worth contracting.
//!
//! Later cuts may cross it, which does no harm: an edge of the tree goes where its *anchor* goes, the
//! terminal whose cut made it. A node's strength is at most its connectivity to the root. Flow of value `k`
//! into nodes of strength `k` proves as much as flow into the root, and they are much nearer.
//!
//! R. E. Gomory and T. C. Hu, "Multi-terminal network flows", Journal of SIAM 9(4), 1961.
//! D. Gusfield, "Very simple methods for all pairs network flow analysis", SIAM Journal on
//! Computing 19(1), 1990.

use crate::Error;
use crate::connectivity::jumps::Jumps;
use crate::engine::{Interrupt, Monitor};
use crate::graph::{Ends, Node, NodeMap, Sets};
use crate::local::tuning::{CLUTTER_SHARE, CUT_PASSES, HUB_ARCS};
use crate::local::{FORWARD, Local, LocalWord, Request, Weighted, Wiring};
use crate::network::Side;
use crate::solve::Solver;

/// What a node of a region stands for.
#[derive(Clone, Copy)]
pub(super) enum Duty {
    Nothing,
    /// This node of the graph, whose place in the tree is open.
    Terminal(Node),
    /// The edge of the tree with this number, at its tail or not.
    Anchor(usize, bool),
    /// It was cut off with this node of the region, and may be contracted into it.
    Follows(Node),
}

pub(super) struct Region<W> {
    wiring: Wiring<W>,
    local: Local<W>,
    duty: NodeMap<Duty>,
    degree: NodeMap<W>,
    /// Negative at a node that has none.
    strength: NodeMap<W>,
    root: Node,
    /// The terminals, with the heaviest last. Some may have left.
    waiting: Vec<Node>,
    /// The nodes that have a strength.
    strong: Vec<Node>,
    jumps: Jumps,
    /// The lightest cut so far but for those of jumps. A weaker sink would mostly prove too little.
    floor: W,
    /// The arcs of the nodes that follow another.
    clutter: u64,
    /// Scratch: each node's number in a side.
    number: NodeMap<Node>,
}

/// A minimum cut between a node and the root.
struct Separation<W> {
    value: W,
    /// The side of the one or the other, which comes first.
    side: Vec<Node>,
}

impl<W: LocalWord> Region<W> {
    /// The heaviest of the terminals, of which there is at least one, is the root.
    pub fn new(graph: Weighted<W>, duty: NodeMap<Duty>) -> Self {
        let degree = graph.degrees(false);
        let root = duty.nodes().rev().max_by_key(|&node| degree[node]).unwrap_or(Node::NONE);
        Self::rooted(graph, duty, root, &[])
    }

    /// Some nodes' `strengths` are known.
    fn rooted(
        graph: Weighted<W>,
        duty: NodeMap<Duty>,
        root: Node,
        strengths: &[(Node, W)],
    ) -> Self {
        let (degree, count, wiring) = (graph.degrees(false), duty.len(), Wiring::new(graph, false));
        let mut waiting: Vec<Node> =
            duty.nodes().rev().filter(|&node| matches!(duty[node], Duty::Terminal(_))).collect();
        waiting.sort_by_key(|&node| degree[node]);
        let mut region = Self {
            local: Local::new(&wiring),
            jumps: Jumps::new(wiring.size()),
            floor: strengths.iter().map(|known| known.1).fold(degree[root], W::min),
            wiring,
            duty,
            degree,
            strength: NodeMap::filled(count, -W::ONE),
            root,
            waiting,
            strong: Vec::new(),
            clutter: 0,
            number: NodeMap::filled(count, Node::NONE),
        };
        strengths.iter().for_each(|&(node, strength)| region.set_strength(node, strength));
        region.set_strength(root, region.degree[root]);
        region
    }

    fn set_strength(&mut self, node: Node, strength: W) {
        if std::mem::replace(&mut self.strength[node], strength) < W::ZERO {
            self.strong.push(node);
        }
    }

    /// Adds edges to the `tree` until a side needs a region of its own, or this one is finished.
    pub fn work(
        &mut self,
        tree: &mut Vec<(Ends, W)>,
        solver: &mut Solver<'_>,
    ) -> Result<Option<Self>, Error> {
        loop {
            let jump = self
                .jumps
                .due(&self.wiring.graph, |node| (self.strength[node] < W::ZERO, self.degree[node]));
            let Some(source) = jump.or_else(|| self.waiting.pop()) else { break };
            let is_terminal = matches!(self.duty[source], Duty::Terminal(_));
            // Any other node only gains a strength, which pays if that keeps searches out of its many arcs.
            let is_hub =
                self.strength[source] < W::ZERO && self.wiring.index.arcs(source).len() > HUB_ARCS;
            if source == self.root || !(is_terminal || (jump.is_some() && is_hub)) {
                continue;
            }
            let (before, budget) = (solver.monitor.stats.work(), CUT_PASSES * self.wiring.size());
            let separation = match solver
                .monitor
                .within_budget(budget, |monitor| self.cut_off(source, monitor))?
            {
                Some(separation) => separation,
                None => self.cut_by_engines(source, solver)?,
            };
            let work = solver.monitor.stats.work() - before;
            self.jumps.record(&self.wiring.index, source, jump.is_some(), work);
            self.floor = if jump.is_some() { self.floor } else { self.floor.min(separation.value) };
            if !is_terminal {
                self.set_strength(source, separation.value);
                continue;
            }
            solver.monitor.solves.0 += 1;
            let child = self.split(source, separation, work, tree);
            solver.monitor.stats.arc_scans += child.as_ref().map_or(0, |child| child.wiring.size());
            if self.clutter > self.wiring.size() / CLUTTER_SHARE {
                solver.monitor.stats.arc_scans += self.wiring.size();
                self.contract();
            }
            if child.is_some() {
                return Ok(child);
            }
        }
        settle(&self.duty, self.root, tree);
        Ok(None)
    }

    /// Adds to the tree the edge of a cut that took so much `work`. Returns the side's region, unless it has only
    /// one terminal.
    fn split(
        &mut self,
        source: Node,
        Separation { value, side }: Separation<W>,
        work: u64,
        tree: &mut Vec<(Ends, W)>,
    ) -> Option<Self> {
        let (first, rest) = (side[0], Node::new(side.len()));
        let mut duties = NodeMap::filled(side.len() + 1, Duty::Nothing);
        for (duty, &node) in duties.iter_mut().zip(&side) {
            if !matches!(self.duty[node], Duty::Follows(_)) {
                *duty = std::mem::replace(&mut self.duty[node], Duty::Follows(first));
                self.clutter +=
                    if node == first { 0 } else { self.wiring.index.arcs(node).len() as u64 };
            }
        }
        (duties[rest], self.duty[first]) =
            (Duty::Anchor(tree.len(), true), Duty::Anchor(tree.len(), false));
        tree.push((Ends::NONE, value));
        let has_choice = duties.iter().skip(1).any(|duty| matches!(duty, Duty::Terminal(_)));
        let child = has_choice.then(|| {
            // A node is as strong towards the source as it is towards the root, up to the cut between those.
            let strength = |node: Node| {
                if first == source { self.strength[node].min(value) } else { self.strength[node] }
            };
            let known = duties.nodes().zip(&side).map(|(number, &node)| (number, strength(node)));
            let strengths: Vec<_> =
                known.filter(|known| known.1 >= W::ZERO).chain([(rest, value)]).collect();
            Self::rooted(self.inside(&side), std::mem::take(&mut duties), Node::new(0), &strengths)
        });
        if !has_choice {
            settle(&duties, Node::new(0), tree);
        }
        if first != source {
            // The same goes for the rest, but keeping more strengths than this could cost more than the cuts.
            let stale = self.strong.len().saturating_sub(work as usize);
            self.strong.drain(..stale).for_each(|node| self.strength[node] = -W::ONE);
            self.strong
                .iter()
                .for_each(|&node| self.strength[node] = self.strength[node].min(value));
            self.root = source;
            self.set_strength(source, self.degree[source]);
        }
        self.set_strength(first, value);
        child
    }

    /// First takes nearly every node with a strength for a sink. That gives a bound, and mostly its proof.
    fn cut_off(
        &mut self,
        source: Node,
        monitor: &mut Monitor<'_>,
    ) -> Result<Separation<W>, Interrupt> {
        let (mut best, mut threshold) = (
            Separation { value: self.degree[source], side: vec![source] },
            self.floor.min(self.degree[source]),
        );
        let (wiring, local) = (&self.wiring, &mut self.local);
        loop {
            let request = Request {
                roots: [&[source], &[self.root]],
                strength: &self.strength,
                threshold,
                demand: best.value,
            };
            let sent = local.send(wiring, request, monitor)?;
            local.reset(wiring);
            if let Some(front) = sent.exhausted {
                let border = || {
                    local
                        .border(wiring, front)
                        .fold(W::ZERO, |sum, entry| sum + wiring.weight(entry))
                };
                let value = if front == FORWARD { sent.amount } else { border() };
                best = Separation { value, side: local.reached[front].clone() };
            }
            if sent.weakest.is_none_or(|weakest| weakest >= best.value) {
                return Ok(best);
            }
            threshold = best.value;
        }
    }

    /// A flow that crosses much of the region takes many phases, and the general engines do better.
    fn cut_by_engines(
        &mut self,
        source: Node,
        solver: &mut Solver<'_>,
    ) -> Result<Separation<W>, Error> {
        let blocked = self.local.cut_by_engines(&self.wiring, [&[source], &[self.root]], solver)?;
        solver.monitor.stats.arc_scans += self.wiring.size();
        let sides = blocked.sides.unwrap_or_default();
        let [near, far] = [(source, Side::Source), (self.root, Side::Sink)].map(|(end, side)| {
            let others = sides.nodes().filter(|&node| sides[node] == side && node != end);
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
            for &entry in self.wiring.index.arcs(node) {
                let weight = self.wiring.weight(entry);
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

    /// Makes one node of each anchor and all that follow it. Those sets are minimum cuts that do not cross.
    fn contract(&mut self) {
        let (mut sets, mut number) = (Sets::default(), std::mem::take(&mut self.number));
        sets.reset(self.duty.len());
        let mut kept = Vec::new();
        for node in self.duty.nodes() {
            match self.duty[node] {
                Duty::Follows(head) => sets.join(Ends { tail: node, head }),
                _ => kept.push(node),
            }
        }
        kept.iter().enumerate().for_each(|(new, &node)| number[sets.leader(node)] = Node::new(new));
        let number: NodeMap<Node> =
            self.duty.nodes().map(|node| number[sets.leader(node)]).collect();
        let strong = kept.iter().map(|&node| (number[node], self.strength[node]));
        let strengths: Vec<_> = strong.filter(|known| known.1 >= W::ZERO).collect();
        let graph = self.wiring.graph.contracted(kept.len(), |node| number[node], false);
        *self = Self::rooted(
            graph,
            kept.iter().map(|&node| self.duty[node]).collect(),
            number[self.root],
            &strengths,
        );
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
