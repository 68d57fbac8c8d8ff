//! From a graph to a blocked network, and from that to results in the user's ids.

use super::{Loads, MaxFlow, MinCut, Part, Partition, Terminals};
use crate::graph::{Edge, Ends, FlowGraph, NodeMap, View};
use crate::network::{AnyNetwork, Coverage, Role, build, with_network};
use crate::number::{Wide, Word};
use crate::stages::{Blocked, FlowReader, GivenFlow, Side, Solver};
use crate::{Capacity, Error};

/// A network that holds a blocked pseudoflow, and what is needed to make results of it.
pub(crate) struct Solved<'a> {
    pub solver: Solver<'a>,
    pub roles: NodeMap<Role>,
    pub network: AnyNetwork,
    pub blocked: Blocked,
}

/// The parts of each of a network's nodes.
pub(crate) fn parts(roles: &NodeMap<Role>, sides: Option<&NodeMap<Side>>) -> impl Iterator<Item = [Part; 2]> {
    roles.nodes().map(move |node| match (sides, roles[node]) {
        (None, _) => [Part::Nowhere; 2],
        (_, Role::Source) => Part::of(Side::Source),
        (_, Role::Sink) => Part::of(Side::Sink),
        (Some(sides), Role::Inner) => Part::of(sides[node]),
    })
}

impl<'a> Solved<'a> {
    pub fn of_graph<G: FlowGraph, C: Capacity>(
        view: View<G>,
        terminals: &Terminals<'_, G::NodeId, C>,
        mut capacity: impl FnMut(G::EdgeRef) -> C,
        mut solver: Solver<'a>,
        given: Option<GivenFlow<'_, C>>,
    ) -> Result<Self, Error> {
        let roles = terminals.roles(view)?;
        let mut frame = solver.frame(&roles, view.edge_count, view.is_directed());
        frame.any_start |= given.is_some();
        if solver.samples(view.node_bound, view.edge_count) {
            frame.coverage = Coverage::Sample;
        }
        let capacity = |position, ends: Ends, edge| ends.checked(position, capacity(edge));
        let (mut network, replay) = build(frame, || view.edges(), capacity, || terminals.arcs(view))?;
        solver.start(&mut network);
        if let Some(given) = given {
            with_network!(&mut network, network => given.apply(network, &roles, &mut view.ends_of_edges()))?;
        }
        let blocked = match frame.coverage {
            Coverage::Sample => solver.block_sampled(&mut network, replay, || view.ends_of_edges())?,
            _ => solver.block(&mut network)?,
        };
        Ok(Self { solver, roles, network, blocked })
    }

    /// Solves a network that is at zero flow.
    pub fn of_network(mut network: AnyNetwork, roles: NodeMap<Role>, mut solver: Solver<'a>) -> Result<Self, Error> {
        solver.start(&mut network);
        let blocked = solver.block(&mut network)?;
        Ok(Self { solver, roles, network, blocked })
    }

    pub fn parts(&self) -> impl Iterator<Item = [Part; 2]> {
        parts(&self.roles, self.blocked.sides.as_ref())
    }

    /// For a network whose first nodes are the graph's.
    pub fn into_min_cut<G: FlowGraph, C: Capacity>(self, view: View<G>) -> Result<MinCut<G::NodeId, G::EdgeId, C>, Error> {
        let (value, stats) = (self.blocked.value.narrow()?, self.solver.monitor.stats);
        let parts = self.parts().take(view.node_bound).collect();
        drop(self);
        Ok(MinCut::new(view, value, Partition::new(view, parts), stats))
    }

    /// Runs the cancelling stage. Returns whether the flow is zero.
    fn cancel(&mut self) -> Result<bool, Error> {
        self.solver.cancel(&mut self.network, self.blocked.value)?;
        Ok(self.blocked.value == Wide::ZERO)
    }

    /// Cancels, and shows `visit` the capacity and flow of each of the network's first `edges`.
    pub fn read_flows(
        &mut self,
        edges: impl Iterator<Item = Ends>,
        mut visit: impl FnMut(Edge, Wide, Wide) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let is_zero = self.cancel()?;
        with_network!(&mut self.network, network => {
            let positions = (0..network.residuals.edge_count()).map(Edge::new);
            let mut reader = FlowReader::new(network, &self.roles, is_zero);
            positions.zip(edges).try_for_each(|(edge, ends)| {
                let (capacity, flow) = reader.read(edge, ends);
                visit(edge, capacity.to_wide(), flow.to_wide())
            })
        })
    }

    /// `stored_at` has the network's edge for each of the graph's, unless they are in the same order.
    pub fn into_max_flow<G: FlowGraph, C: Capacity>(
        mut self,
        view: View<G>,
        stored_at: Option<&[Edge]>,
    ) -> Result<MaxFlow<G::NodeId, G::EdgeId, C>, Error> {
        self.blocked.value.narrow::<C>()?;
        let is_zero = self.cancel()?;
        let mut loads = Loads::new(view)?;
        let capacities = self.load(&mut loads, stored_at, is_zero)?;
        MaxFlow::new(view, self.into_min_cut(view)?, loads, capacities)
    }

    /// Sets every edge's flow, and returns the capacities.
    fn load<C: Capacity>(&mut self, loads: &mut Loads<C>, stored_at: Option<&[Edge]>, is_zero: bool) -> Result<Vec<C>, Error> {
        let mut capacities = Vec::with_capacity(loads.edges().len());
        with_network!(&mut self.network, network => {
            let mut reader = FlowReader::new(network, &self.roles, is_zero);
            for edge in loads.edges() {
                let (capacity, flow) = reader.read(stored_at.map_or(edge, |at| at[edge.index()]), loads.ends(edge));
                capacities.push(capacity.narrow()?);
                loads.set(edge, flow)?;
            }
        });
        Ok(capacities)
    }
}
