//! Solves a dense graph without reading most of it into a network.
//!
//! Where nodes have hundreds of edges, making the network costs many times more than balancing it,
//! and a small sample of the edges usually carries a maximum flow. So the sample is solved first.
//! Its flow is maximum in the whole graph, with the same cuts, unless an edge that was left out leads
//! out of a side. Such edges join the sample, and it is solved again.

use super::{Blocked, Side, Solver};
use crate::graph::{Edge, Ends, Node, NodeMap};
use crate::network::{AnyNetwork, Frame, Role, build};
use crate::{Capacity, Error};

/// The mean number of edges to a node, above which a graph is dense.
const DENSE: usize = 48;
/// A node's `k`th edge out, or in, is picked with probability `EAGERNESS / k`. That is a logarithmic
/// number at each node, and all of a node that has few.
const EAGERNESS: u64 = 2;
/// The sample is given up after this many solves, or once it is this fraction of the edges.
const MOST_ROUNDS: usize = 4;
const MOST_SHARE: usize = 3;

/// A blocked network of some of a graph's edges, which has the whole graph's answer.
pub(crate) struct Sampled {
    pub network: AnyNetwork,
    pub blocked: Blocked,
    /// The graph's edge for each of the network's.
    pub edges: Vec<Edge>,
    /// Those of them that may be in a cut. `None` if a cut has others too, which have no capacity.
    pub border: Option<Vec<Edge>>,
}

impl Solver<'_> {
    /// Returns `None` if the graph is not dense, or no small sample will do. The arguments are
    /// those of [`build`].
    #[inline]
    pub fn block_sample<T, C, I, J>(
        &mut self,
        frame: Frame<'_>,
        edges: impl Fn() -> I,
        capacity: &mut impl FnMut(Edge, Ends, T) -> Result<C, Error>,
        terminal_arcs: impl Fn() -> J,
    ) -> Result<Option<Sampled>, Error>
    where
        C: Capacity,
        I: Iterator<Item = (Ends, T)>,
        J: Iterator<Item = Result<(Node, C, C), Error>>,
    {
        if frame.edge_count / DENSE <= frame.roles.len()
            || !self.algorithm.is_tuned()
            || self.start.is_some()
        {
            return Ok(None);
        }
        let mut sample = Sample { frame, edges: Vec::new() };
        sample.draw(edges(), capacity)?;
        let own_arcs = terminal_arcs().collect::<Result<Vec<_>, Error>>()?;
        for _ in 0..MOST_ROUNDS {
            if sample.is_too_large() {
                break;
            }
            let (network, blocked) = sample.block(self, &own_arcs)?;
            let before = sample.edges.len();
            let is_whole = match &blocked.sides {
                Some(sides) => sample.add_missing(sides, edges(), capacity)?,
                None => false,
            };
            if sample.edges.len() == before {
                let sides = blocked.sides.as_ref().filter(|_| is_whole);
                let border = sides.map(|sides| sample.border(sides));
                let edges = sample.edges.iter().map(|known| known.0).collect();
                return Ok(Some(Sampled { network, blocked, edges, border }));
            }
        }
        Ok(None)
    }
}

struct Sample<'a, C> {
    /// That of the whole graph.
    frame: Frame<'a>,
    /// In the graph's order.
    edges: Vec<(Edge, Ends, C)>,
}

impl<C: Capacity> Sample<'_, C> {
    fn is_too_large(&self) -> bool {
        self.edges.len() > self.frame.edge_count / MOST_SHARE
    }

    fn block(
        &self,
        solver: &mut Solver<'_>,
        own_arcs: &[(Node, C, C)],
    ) -> Result<(AnyNetwork, Blocked), Error> {
        if self.edges.last().is_some_and(|known| known.0.index() >= self.frame.edge_count) {
            return Err(Error::InconsistentGraph);
        }
        let frame = solver.frame(self.frame.roles, self.edges.len(), self.frame.directed);
        let edges = || self.edges.iter().map(|&(_, ends, capacity)| (ends, capacity));
        let mut network = build(
            frame,
            edges,
            |_, _, capacity| Ok(capacity),
            || own_arcs.iter().copied().map(Ok),
        )?;
        solver.start(&mut network);
        let blocked = solver.block(&mut network)?;
        Ok((network, blocked))
    }

    /// The edges whose ends differ in side or role.
    fn border(&self, sides: &NodeMap<Side>) -> Vec<Edge> {
        let kind = |node: Node| (sides[node], self.frame.roles[node.index()]);
        let differ = self.edges.iter().filter(|(_, ends, _)| kind(ends.tail) != kind(ends.head));
        differ.map(|known| known.0).collect()
    }

    /// Checks every capacity, and picks all edges at a terminal and some others.
    #[inline(never)]
    fn draw<T>(
        &mut self,
        edges: impl Iterator<Item = (Ends, T)>,
        capacity: &mut impl FnMut(Edge, Ends, T) -> Result<C, Error>,
    ) -> Result<(), Error> {
        // How many edges have left each node, and entered it. A terminal's counts stay at zero.
        let mut seen: Vec<_> = self
            .frame
            .roles
            .iter()
            .map(|&role| ([0_u32; 2], u32::from(role == Role::Inner)))
            .collect();
        let mut count = |node: Node, way: usize| {
            let (counts, step) = seen.get_mut(node.index())?;
            counts[way] += *step;
            Some(counts[way])
        };
        for (position, (ends, item)) in edges.enumerate() {
            let capacity = capacity(Edge::new(position), ends, item)?;
            let (Some(out), Some(into)) = (count(ends.tail, 0), count(ends.head, 1)) else {
                return Err(Error::InconsistentGraph);
            };
            // Multiples of the golden ratio stand in for random fractions, and follow no edge order.
            let fraction = (position as u32).wrapping_mul(0x9e37_79b9);
            if u64::from(fraction) * u64::from(out.min(into)) < EAGERNESS << 32 {
                self.edges.push((Edge::new(position), ends, capacity));
                if self.is_too_large() {
                    break;
                }
            }
        }
        Ok(())
    }

    /// Adds the edges that would spread a side. Returns whether they all have capacity.
    #[inline(never)]
    fn add_missing<T>(
        &mut self,
        sides: &NodeMap<Side>,
        edges: impl Iterator<Item = (Ends, T)>,
        capacity: &mut impl FnMut(Edge, Ends, T) -> Result<C, Error>,
    ) -> Result<bool, Error> {
        let spreads = |from: Side, to: Side| from == Side::Source || to == Side::Sink;
        let (known, mut passed, mut all_have_capacity) = (self.edges.len(), 0, true);
        for (position, (ends, item)) in edges.enumerate() {
            let (Some(&tail), Some(&head)) =
                (sides.get(ends.tail.index()), sides.get(ends.head.index()))
            else {
                return Err(Error::InconsistentGraph);
            };
            if tail == head
                || !(spreads(tail, head) || (!self.frame.directed && spreads(head, tail)))
            {
                continue;
            }
            let edge = Edge::new(position);
            passed += self.edges[passed..known].iter().take_while(|known| known.0 < edge).count();
            if self.edges[passed..known].first().is_none_or(|known| known.0 != edge) {
                let capacity = capacity(edge, ends, item)?;
                all_have_capacity &= !capacity.is_zero();
                self.edges.extend((!capacity.is_zero()).then_some((edge, ends, capacity)));
                if self.is_too_large() {
                    break;
                }
            }
        }
        self.edges.sort_by_key(|known| known.0);
        Ok(all_have_capacity)
    }
}
