//! A blocked network, and what can be read off it.

use super::dense::Listing;
use super::flows::{FlowReader, Load};
use super::parts::{Outcome, Parts};
use super::solver::{Blocked, Solver};
use crate::graph::{Edge, Ends, NodeMap};
use crate::network::{AnyNetwork, Role, with_network};
use crate::number::{Wide, Word};
use crate::{Capacity, Error};

/// A network that holds a blocked pseudoflow, and what is needed to make results of it.
/// The parameters are those of a [`Listing`].
pub(crate) struct Solved<E = (), K = ()> {
    pub roles: NodeMap<Role>,
    pub network: AnyNetwork,
    pub blocked: Blocked,
    pub stored: Stored<E, K>,
}

/// How a network's edges correspond to the graph's.
pub(crate) enum Stored<E, K> {
    InOrder,
    /// The network's edge for each of the graph's.
    At(Vec<Edge>),
    /// The network has some of the graph's. The others carry no flow.
    Sample(Listing<E, K>),
}

impl<E: Copy, K> Solved<E, K> {
    /// Frees the network, so that results can reuse its memory.
    #[inline]
    pub fn into_parts(self) -> NodeMap<Parts> {
        Parts::of_nodes(&self.roles, self.blocked.sides)
    }

    #[inline(always)]
    pub fn into_outcome<C: Capacity>(self, solver: &Solver<'_>) -> Result<Outcome<C>, Error> {
        let value = self.blocked.value.narrow()?;
        Ok(Outcome { value, parts: self.into_parts(), stats: solver.monitor.stats })
    }

    /// Runs the cancelling stage. Returns whether the flow is zero.
    pub fn cancel(&mut self, solver: &mut Solver<'_>) -> Result<bool, Error> {
        solver.cancel(&mut self.network, self.blocked.value)?;
        Ok(self.blocked.value == Wide::ZERO)
    }

    /// Cancels, and shows `visit` the capacity and flow of each of the network's first `edges`.
    /// Returns the flow on each node's terminal arcs, if there are any of its own.
    pub fn read_flows<C: Capacity>(
        &mut self,
        solver: &mut Solver<'_>,
        edges: impl Iterator<Item = Ends>,
        mut visit: impl FnMut(Wide, Wide) -> Result<(), Error>,
    ) -> Result<NodeMap<(C, C)>, Error> {
        let is_zero = self.cancel(solver)?;
        with_network!(&mut self.network, |network| {
            let positions = (0..network.residuals.edge_count()).map(Edge::new);
            let mut reader = FlowReader::new(network, &self.roles, is_zero);
            let terminal = reader.own_terminal_flows();
            for (edge, ends) in positions.zip(edges) {
                let (capacity, flow) = reader.read(edge, ends);
                visit(capacity.to_wide(), flow.to_wide())?;
            }
            Ok(terminal)
        })
    }
}

impl<E: Copy, C: Capacity> Solved<E, Load<C>> {
    /// Sets the flow and the capacity of each edge that the network has. Returns what
    /// [`Self::read_flows`] does.
    pub fn load(&mut self, loads: &mut [Load<C>], is_zero: bool) -> Result<NodeMap<(C, C)>, Error> {
        with_network!(&mut self.network, |network| {
            let mut reader = FlowReader::new(network, &self.roles, is_zero);
            let terminal = reader.own_terminal_flows();
            if let Stored::Sample(listing) = &self.stored {
                // These loads have their capacities, and most of them stay empty.
                for (edge, &(listed, ends, _)) in (0..).map(Edge::new).zip(&listing.picked) {
                    let (_, flow) = reader.read(edge, ends);
                    if flow != Word::ZERO {
                        loads[listed.index()].set(flow)?;
                    }
                }
            } else {
                // One loop serves both ways of storing, since each copy of it adds to every program.
                let moved = if let Stored::At(edges) = &self.stored { &edges[..] } else { &[] };
                debug_assert!(moved.is_empty() || moved.len() == loads.len());
                for (position, load) in loads.iter_mut().enumerate() {
                    reader
                        .load(moved.get(position).copied().unwrap_or(Edge::new(position)), load)?;
                }
            }
            Ok(terminal)
        })
    }
}
