//! From a graph to a blocked network, and from that to results in the user's ids.

use petgraph::visit::EdgeRef;

use super::{Terminals, Unlimited};
use crate::graph::{Edge, Ends, FlowGraph, NodeMap, View};
use crate::network::{AnyNetwork, Role, with_network};
use crate::number::{Wide, Word};
use crate::results::{MaxFlow, MinCut, Outcome, Parts};
use crate::stages::{Blocked, FlowReader, GivenFlow, Listing, Load, Sampled, Solver, Terms};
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

impl Solved {
    /// Solves a network that is at zero flow.
    pub fn of_network(
        mut network: AnyNetwork,
        roles: NodeMap<Role>,
        solver: &mut Solver<'_>,
    ) -> Result<Self, Error> {
        solver.start(&mut network);
        let blocked = solver.block(&mut network)?;
        Ok(Self { roles, network, blocked, stored: Stored::InOrder })
    }
}

impl<E: Copy, K> Solved<E, K> {
    /// `note` is asked about each edge of a graph that is sampled.
    #[inline]
    pub fn of_graph<G: FlowGraph<EdgeId = E>, C: Capacity>(
        view: View<G>,
        terminals: &Terminals<'_, G::NodeId, C>,
        capacity: &mut impl FnMut(G::EdgeRef) -> C,
        solver: &mut Solver<'_>,
        given: Option<GivenFlow<'_, C>>,
        note: impl Fn(Ends, C) -> K,
    ) -> Result<Self, Error> {
        let roles = terminals.roles(view)?;
        let mut frame = solver.frame(&roles, view.edge_count, view.is_directed());
        frame.any_start |= given.is_some();
        let checked = &mut |position, ends: Ends, edge| ends.checked(position, capacity(edge));
        let (edges, terminal_arcs) = (|| view.edges(), || terminals.arcs(view));
        let solved = match solver.block_sample(
            frame,
            edges,
            checked,
            terminal_arcs,
            |edge| edge.id(),
            note,
        )? {
            Some(Sampled { network, blocked, listing }) => {
                Self { roles, network, blocked, stored: Stored::Sample(listing) }
            }
            None => {
                let mut network = solver.build(frame, edges, checked, terminal_arcs)?;
                solver.start(&mut network);
                if let Some(given) = given {
                    let loads = given.aligned(|| view.ends_of_edges(), view.is_directed())?;
                    let given = GivenFlow { loads: &loads, ..given };
                    with_network!(&mut network, |network| given.apply(
                        network,
                        &roles,
                        &mut view.ends_of_edges()
                    ))?;
                }
                let blocked = solver.block(&mut network)?;
                Self { roles, network, blocked, stored: Stored::InOrder }
            }
        };
        if solved.may_be_unlimited(solver) {
            Unlimited::of_graph(view, terminals, capacity, &|_| true)?.refuse_path()?;
        }
        Ok(solved)
    }

    #[inline]
    pub fn may_be_unlimited(&self, solver: &Solver<'_>) -> bool {
        solver.stand_in.is_some_and(|stand_in| self.blocked.value >= stand_in)
    }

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

    #[inline]
    pub fn into_min_cut<G: FlowGraph<EdgeId = E>, C: Capacity>(
        mut self,
        view: View<G>,
        solver: &Solver<'_>,
    ) -> Result<MinCut<G::NodeId, G::EdgeId, C>, Error> {
        let stored = std::mem::replace(&mut self.stored, Stored::InOrder);
        let outcome = self.into_outcome(solver)?;
        Ok(match stored {
            Stored::Sample(Listing { picked, holds_cuts: true, .. }) => {
                let edges = picked.into_iter().map(|(_, ends, id)| (ends, id));
                MinCut::new(view.node_table(), edges, view.is_directed(), outcome)
            }
            _ => MinCut::of_graph(view, outcome),
        })
    }

    /// Runs the cancelling stage. Returns whether the flow is zero.
    fn cancel(&mut self, solver: &mut Solver<'_>) -> Result<bool, Error> {
        solver.cancel(&mut self.network, self.blocked.value)?;
        Ok(self.blocked.value == Wide::ZERO)
    }

    /// Cancels, and shows `visit` the capacity and flow of each of the network's first `edges`.
    /// Returns the flow on each node's terminal arcs, if there are any of its own.
    pub fn read_flows<C: Capacity>(
        &mut self,
        solver: &mut Solver<'_>,
        edges: impl Iterator<Item = Ends>,
        mut visit: impl FnMut(Edge, Wide, Wide) -> Result<(), Error>,
    ) -> Result<NodeMap<(C, C)>, Error> {
        let is_zero = self.cancel(solver)?;
        with_network!(&mut self.network, |network| {
            let positions = (0..network.residuals.edge_count()).map(Edge::new);
            let mut reader = FlowReader::new(network, &self.roles, is_zero);
            let terminal = reader.own_terminal_flows();
            for (edge, ends) in positions.zip(edges) {
                let (capacity, flow) = reader.read(edge, ends);
                visit(edge, capacity.to_wide(), flow.to_wide())?;
            }
            Ok(terminal)
        })
    }
}

impl<E: Copy, C: Capacity> Solved<E, Load<C>> {
    /// The notes of a sampled graph must be its loads at zero flow.
    #[inline]
    pub fn into_max_flow<G: FlowGraph<EdgeId = E>>(
        mut self,
        view: View<G>,
        solver: &mut Solver<'_>,
    ) -> Result<MaxFlow<G::NodeId, G::EdgeId, C>, Error> {
        self.blocked.value.narrow::<C>()?;
        let is_zero = self.cancel(solver)?;
        let mut loads = match &mut self.stored {
            Stored::Sample(listing) => std::mem::take(&mut listing.notes),
            Stored::InOrder | Stored::At(_) => view.collect_edges(|ends, _| Load::empty(ends))?,
        };
        let (terminal, unlimited) = (self.load(&mut loads, is_zero)?, solver.stand_in.is_some());
        let terms = (unlimited || !terminal.is_empty())
            .then(|| Box::new(Terms { terminal, ..Terms::new(unlimited) }));
        MaxFlow::new(view, self.into_outcome(solver)?, loads, terms)
    }

    /// Sets the flow and the capacity of each edge that the network has. Returns what
    /// [`Self::read_flows`] does.
    fn load(&mut self, loads: &mut [Load<C>], is_zero: bool) -> Result<NodeMap<(C, C)>, Error> {
        with_network!(&mut self.network, |network| {
            let mut reader = FlowReader::new(network, &self.roles, is_zero);
            let (positions, terminal) = ((0..).map(Edge::new), reader.own_terminal_flows());
            match &self.stored {
                Stored::InOrder => loads
                    .iter_mut()
                    .zip(positions)
                    .try_for_each(|(load, edge)| reader.load(edge, load)),
                Stored::At(edges) => loads
                    .iter_mut()
                    .zip(edges)
                    .try_for_each(|(load, &edge)| reader.load(edge, load)),
                // These loads have their capacities, and most of them stay empty.
                Stored::Sample(listing) => listing.picked.iter().zip(positions).try_for_each(
                    |(&(listed, ends, _), edge)| {
                        let (_, flow) = reader.read(edge, ends);
                        if flow == Word::ZERO { Ok(()) } else { loads[listed.index()].set(flow) }
                    },
                ),
            }?;
            Ok(terminal)
        })
    }
}
