//! Reads the flow on each edge off a cancelled network.

use crate::Error;
use crate::graph::{Edge, Ends};
use crate::network::{AnyNetwork, Network, Place, Role};
use crate::number::{Wide, Word};

/// Each edge's capacity and its flow from tail to head, in the memory of its residuals. A negative capacity is unlimited.
#[derive(Clone, Debug)]
pub(crate) enum EdgeFlows {
    I32(Vec<[i32; 2]>),
    I64(Vec<[i64; 2]>),
    Wide(Vec<[Wide; 2]>),
}

/// What reading flows needs beside the network.
pub(super) struct FlowReader<'a> {
    pub roles: &'a [Role],
    /// The bits of the ends of the network's first edges. Only so many are read.
    pub ends: &'a [u64],
    /// Whether the maximum flow is zero. Whatever circulates in the network is then left out.
    pub is_zero: bool,
    /// The capacity that stands for an unlimited one, if that could be mistaken for a number.
    pub lowered_max: Option<Wide>,
}

impl FlowReader<'_> {
    /// The network's `terminal` must have the flows on the terminal arcs. It is of no further use.
    pub fn read(&self, network: &mut AnyNetwork) -> EdgeFlows {
        match network {
            AnyNetwork::I32(network) => EdgeFlows::I32(self.pairs(network)),
            AnyNetwork::I64(network) => EdgeFlows::I64(self.pairs(network)),
            AnyNetwork::Wide(network) => EdgeFlows::Wide(self.pairs(network)),
        }
    }

    fn pairs<W: Word>(&self, network: &mut Network<W>) -> Vec<[W; 2]> {
        // Parallel terminal arcs were folded together. Each takes what it can of this, in turn.
        let mut unassigned = std::mem::take(&mut network.terminal);
        let mut assign = |edge: Edge, directed: bool, capacity: W| {
            let ends = Ends::from_bits(self.ends[edge.index()]);
            let [tail, head] = [ends.tail, ends.head].map(|node| self.roles.get(node.index()));
            let place = Place::of(ends, *tail?, *head?, directed);
            let left = match place {
                Place::Supply(node) | Place::Direct(node) => &mut unassigned[node].supply,
                Place::Demand(node) => &mut unassigned[node].demand,
                Place::Own | Place::Idle => return None,
            };
            let amount = capacity.min(*left);
            *left -= amount;
            Some(if place.runs_backward(ends) { -amount } else { amount })
        };
        let mut pairs =
            network.residuals.take_flows(self.ends.len(), |edge, directed, capacity| {
                assign(edge, directed, capacity).unwrap_or(W::ZERO)
            });
        if self.is_zero {
            pairs.iter_mut().for_each(|[_, flow]| *flow = W::ZERO);
        }
        if let Some(max) = self.lowered_max.and_then(W::from_wide) {
            pairs.iter_mut().filter(|pair| pair[0] == max).for_each(|pair| pair[0] = -W::ONE);
        }
        pairs
    }
}

impl EdgeFlows {
    /// Stops at the first error.
    pub fn visit(
        &self,
        mut visit: impl FnMut(Wide, Wide) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let mut pair = |[capacity, flow]: [Wide; 2]| visit(capacity, flow);
        match self {
            Self::I32(pairs) => pairs.iter().try_for_each(|own| pair(own.map(Word::to_wide))),
            Self::I64(pairs) => pairs.iter().try_for_each(|own| pair(own.map(Word::to_wide))),
            Self::Wide(pairs) => pairs.iter().copied().try_for_each(pair),
        }
    }

    /// Those of some of the edges, in this order.
    pub fn of_edges(&self, edges: &[Edge]) -> Self {
        fn pick<W: Word>(pairs: &[[W; 2]], edges: &[Edge]) -> Vec<[W; 2]> {
            edges.iter().map(|edge| pairs[edge.index()]).collect()
        }
        match self {
            Self::I32(pairs) => Self::I32(pick(pairs, edges)),
            Self::I64(pairs) => Self::I64(pick(pairs, edges)),
            Self::Wide(pairs) => Self::Wide(pick(pairs, edges)),
        }
    }
}

/// Makes one flow of those on an edge's arcs, where each edge became one arc, or two opposite ones in a row.
pub(crate) struct Netting<W> {
    ways: usize,
    next: Edge,
    /// The flow along the edge, while that against it is yet to come.
    along: Option<W>,
}

impl<W: Word> Netting<W> {
    pub fn new(ways: usize) -> Self {
        Self { ways, next: Edge::new(0), along: None }
    }

    /// Takes the next arc's flow. If that was its edge's last arc, returns the edge and the flow along it.
    #[inline]
    pub fn add(&mut self, flow: W) -> Option<(Edge, W)> {
        let net = match self.along.take() {
            Some(along) => along - flow,
            None if self.ways == 1 => flow,
            None => {
                self.along = Some(flow);
                return None;
            }
        };
        let edge = self.next;
        self.next = edge.next();
        Some((edge, net))
    }
}
