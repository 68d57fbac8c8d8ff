//! The one way from a list of edges to a solved network.
//!
//! A diffusion fits between the two passes that make the network, where it can borrow the index's memory.

use super::solved::Solved;
use super::solver::Solver;
use crate::engine::{Drafted, Plan, Stage, diffuse, plan};
use crate::graph::{Edge, Ends, Node, NodeMap};
use crate::network::{AnyNetwork, Draft, Frame, PackedEdge, Role, signed_arcs, with_network};
use crate::number::{Number, Wide};
use crate::{Algorithm, Error};

impl Solver<'_> {
    /// Does what [`build`](crate::network::build()) does. Under `auto`, the network may come with a
    /// pseudoflow, unless a start or a limit needs it at zero flow.
    #[inline]
    pub fn build<T, A, B, I, J>(
        &mut self,
        frame: Frame<'_>,
        edges: impl Fn() -> I,
        capacity: impl FnMut(Edge, Ends, T) -> Result<A, Error>,
        terminal_arcs: impl Fn() -> J,
    ) -> Result<AnyNetwork, Error>
    where
        A: Number,
        B: Number,
        I: Iterator<Item = (Ends, T)>,
        J: Iterator<Item = Result<(Node, B, B), Error>>,
    {
        let mut draft = Draft::new(frame, &edges, capacity, terminal_arcs)?;
        self.lowered_max = draft.frame.stand_in.filter(|&max| Some(max) != frame.stand_in);
        let mut records = Vec::new();
        if self.plan_for(&draft) == Plan::Diffusion {
            records = draft.records(edges())?;
            self.diffuse(&mut draft, &mut records)?;
        }
        draft.into_network(edges(), records)
    }

    fn plan_for(&self, Draft { network, tally, frame, .. }: &Draft<'_>) -> Plan {
        if self.algorithm != Algorithm::Auto || frame.any_start || self.limit.is_some() {
            return Plan::Pass;
        }
        with_network!(network, |network| plan(Stage::Drafted(Drafted { network, own: tally })))
    }

    fn diffuse(
        &mut self,
        Draft { network, .. }: &mut Draft<'_>,
        records: &mut [PackedEdge],
    ) -> Result<(), Error> {
        self.monitor.settled = None;
        self.diffused =
            with_network!(network, |network| diffuse(network, records, &mut self.monitor))?;
        Ok(())
    }

    /// Builds a network, starts it and balances it. `shape` is the number of edges and whether they are
    /// directed. The other arguments are those of [`build`](crate::network::build()).
    #[inline]
    pub fn solve<T, A, B, I, J>(
        &mut self,
        roles: NodeMap<Role>,
        (edge_count, directed): (usize, bool),
        edges: impl Fn() -> I,
        capacity: impl FnMut(Edge, Ends, T) -> Result<A, Error>,
        terminal_arcs: impl Fn() -> J,
    ) -> Result<Solved, Error>
    where
        A: Number,
        B: Number,
        I: Iterator<Item = (Ends, T)>,
        J: Iterator<Item = Result<(Node, B, B), Error>>,
    {
        let frame = self.frame(&roles, edge_count, directed);
        let mut network = self.build(frame, edges, capacity, terminal_arcs)?;
        self.start(&mut network);
        let blocked = self.block(&mut network)?;
        Ok(Solved { roles, network, blocked, sample: None })
    }

    /// The same where no node is a terminal, and each supplies an amount, or demands it if it is negative.
    #[inline]
    pub fn solve_supplies<T, A: Number, I: Iterator<Item = (Ends, T)>>(
        &mut self,
        supplies: impl ExactSizeIterator<Item = Wide> + Clone,
        shape: (usize, bool),
        edges: impl Fn() -> I,
        capacity: impl FnMut(Edge, Ends, T) -> Result<A, Error>,
    ) -> Result<Solved, Error> {
        let roles = NodeMap::filled(supplies.len(), Role::Inner);
        self.solve(roles, shape, edges, capacity, || signed_arcs(supplies.clone()))
    }
}
