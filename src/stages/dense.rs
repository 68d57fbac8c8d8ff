//! Solves a dense network without indexing most of it.
//!
//! Where nodes have hundreds of edges, building the index costs many times more than balancing, and
//! a small sample of the edges usually carries a maximum flow. So only a sample is indexed at first.
//! A blocked pseudoflow on it is blocked on the whole network unless an edge that was left out leads
//! out of a side. Such edges are added, and balancing goes on from where it was.

use super::{Blocked, Side, Solver};
use crate::Error;
use crate::graph::Ends;
use crate::network::{AnyNetwork, ArcId, Index, Replay, with_network};

/// The mean number of edges to a node, above which a network is dense.
const DENSE: usize = 48;
/// How often edges are added before all are.
const ROUNDS: usize = 4;

impl Solver<'_> {
    /// Whether to index only a sample at first. A start or a limit needs all edges indexed.
    pub fn samples(&self, node_count: usize, edge_count: usize) -> bool {
        self.algorithm.is_tuned() && self.start.is_none() && self.limit.is_none() && edge_count / DENSE > node_count
    }

    /// Does [`Solver::block`] on a network whose index holds a sample of `edges`.
    pub fn block_sampled<I: Iterator<Item = Ends>>(
        &mut self,
        network: &mut AnyNetwork,
        replay: Replay<'_>,
        edges: impl Fn() -> I,
    ) -> Result<Blocked, Error> {
        for _ in 0..ROUNDS {
            let blocked = self.block(network)?;
            let Some(sides) = &blocked.sides else { return Ok(blocked) };
            let (open, most) = with_network!(&*network, network => (network.residuals.open(), network.residuals.edge_count() / 8));
            let leads_out = |side: Side, arc| side.spreads_over(arc, open);
            let mut missing = Vec::new();
            replay.run(edges(), |edge, ends| {
                let (tail, head, arc) = (sides[ends.tail], sides[ends.head], ArcId::forward(edge));
                if tail != head && (leads_out(tail, arc) || leads_out(head, arc.reverse())) && missing.len() < most {
                    missing.push((edge, ends));
                }
            })?;
            match missing.len() {
                0 => return Ok(blocked),
                count if count == most => break,
                _ => *network.index_mut() = network.index().with_edges(&missing),
            }
        }
        *network.index_mut() = Index::default();
        *network.index_mut() = replay.index(edges)?;
        self.block(network)
    }
}
