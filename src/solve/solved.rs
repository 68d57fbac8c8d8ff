//! A blocked network, and what can be read off it.

use super::dense::Listing;
use super::flows::{EdgeFlows, FlowReader};
use super::parts::{Outcome, Parts};
use super::solver::{Blocked, Solver};
use crate::graph::{Ends, NodeMap};
use crate::network::{AnyNetwork, Role, with_network};
use crate::number::{Wide, Word};
use crate::{Capacity, Error};

/// A network that holds a blocked pseudoflow, and what is needed to make results of it.
/// The parameters are those of a [`Listing`].
pub(crate) struct Solved<E = (), K = ()> {
    pub roles: NodeMap<Role>,
    pub network: AnyNetwork,
    pub blocked: Blocked,
    /// Present if the network has only some of the graph's edges. The others carry no flow.
    pub sample: Option<Listing<E, K>>,
}

/// What is left of a network that has been cancelled.
pub(crate) struct Flows<C> {
    /// The bits of each edge's ends.
    pub ends: Vec<u64>,
    pub edges: EdgeFlows,
    /// The flow on the terminal arcs of each node, or nothing if some nodes are terminals.
    pub terminal: NodeMap<(C, C)>,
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

    /// Runs the cancelling stage. `list` gets the memory of the index, for the ends of the edges to be read, which
    /// are the network's first.
    #[inline]
    pub fn take_flows<C: Capacity>(
        &mut self,
        solver: &mut Solver<'_>,
        list: impl FnOnce(Vec<u64>) -> Result<Vec<u64>, Error>,
    ) -> Result<Flows<C>, Error> {
        solver.cancel(&mut self.network, self.blocked.value)?;
        let mut room = std::mem::take(self.network.index_mut()).into_room();
        if !matches!(self.network, AnyNetwork::I32(_)) {
            // An allocator may shrink it by copying, and beside wider residuals that would exceed the memory bound.
            room = Vec::new();
        }
        let mut ends = list(room)?;
        ends.shrink_to_fit();
        let (roles, is_zero) = (&self.roles, self.blocked.value == Wide::ZERO);
        let own_count = if roles.iter().all(|&role| role == Role::Inner) { roles.len() } else { 0 };
        let terminal = with_network!(&mut self.network, |network| {
            network.settle_terminal_arcs();
            // None is above the value, which fits.
            let amount = |flow| Word::to_capacity(flow).filter(|_| !is_zero).unwrap_or(C::zero());
            let flows = network.terminal.iter().take(own_count);
            flows.map(|arcs| (amount(arcs.supply), amount(arcs.demand))).collect()
        });
        let reader = FlowReader { roles, ends: &ends, is_zero, lowered_max: solver.lowered_max };
        Ok(Flows { edges: reader.read(&mut self.network), ends, terminal })
    }

    /// The same, and shows `visit` the capacity and flow of each of `edges`. Returns the terminal flows.
    pub fn read_flows<C: Capacity>(
        &mut self,
        solver: &mut Solver<'_>,
        edges: impl Iterator<Item = Ends>,
        visit: impl FnMut(Wide, Wide) -> Result<(), Error>,
    ) -> Result<NodeMap<(C, C)>, Error> {
        debug_assert!(solver.lowered_max.is_none(), "a capacity could be shown as negative");
        let Flows { edges, terminal, .. } = self.take_flows(solver, |mut room| {
            room.extend(edges.map(Ends::to_bits));
            Ok(room)
        })?;
        edges.visit(visit).map(|()| terminal)
    }
}
