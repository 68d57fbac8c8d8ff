//! Takes a network through the stages. Nothing here is generic over the user's types, so the
//! engines are compiled once, with this crate.

use super::cancel;
use super::cancel::cancel_cycles;
use super::sides::{Side, sides};
use super::start::Start;
use crate::engine::{Callback, Findings, Monitor, Turn, take_turns};
use crate::graph::NodeMap;
use crate::network::{AnyNetwork, Frame, Index, Role, with_network};
use crate::number::{Wide, Word};
use crate::{Algorithm, Error, engine};

/// How to solve, and the count of the work so far.
pub(crate) struct Solver<'a> {
    pub algorithm: Algorithm,
    /// `None` leaves the choice to the algorithm.
    pub start: Option<Start>,
    pub limit: Option<Wide>,
    /// The capacity that `MAX` is read as, if that means unlimited.
    pub stand_in: Option<Wide>,
    pub monitor: Monitor<'a>,
    /// Present from a diffusion in [`Self::build`] until the next balancing.
    pub(super) first_turn: Option<Turn>,
}

/// What a blocked pseudoflow tells.
pub(crate) struct Blocked {
    pub value: Wide,
    /// Those of the problem's own nodes. `None` if the limit was reached, which shows no cut.
    pub sides: Option<NodeMap<Side>>,
}

impl Default for Solver<'_> {
    fn default() -> Self {
        Self::new(Algorithm::Auto, None, None, None)
    }
}

impl<'a> Solver<'a> {
    #[inline]
    pub fn new(
        algorithm: Algorithm,
        start: Option<Start>,
        limit: Option<Wide>,
        callback: Option<Callback<'a>>,
    ) -> Self {
        let monitor = Monitor::new(callback);
        Self { algorithm, start, limit, stand_in: None, monitor, first_turn: None }
    }

    /// The frame of a network that this solver can start on.
    #[inline]
    pub fn frame<'r>(&self, roles: &'r [Role], edge_count: usize, directed: bool) -> Frame<'r> {
        let any_start = self.start.is_some_and(Start::fills_inner_edges);
        Frame {
            any_start,
            limited: self.limit.is_some(),
            stand_in: self.stand_in,
            ..Frame::new(roles, edge_count, directed)
        }
    }

    /// Puts the start on a network that is at zero flow.
    pub fn start(&self, network: &mut AnyNetwork) {
        let unfolds = self.limit.is_some() || !self.algorithm.is_tuned();
        // Folded terminal arcs count as saturated, which is the tuned engines' own start.
        if !unfolds && self.start.is_none() {
            return;
        }
        let start = self.start.unwrap_or(match self.algorithm {
            _ if self.limit.is_some() => Start::None,
            algorithm if algorithm.is_arc_based() => Start::Source,
            _ => Start::Both,
        });
        with_network!(network, |network| {
            if unfolds {
                network.unfold(self.limit);
            }
            start.apply(network);
        });
    }

    #[inline(always)]
    pub fn balance(&mut self, network: &mut AnyNetwork) -> Result<Findings, Error> {
        self.monitor.settled = None;
        let (algorithm, monitor) = (self.algorithm, &mut self.monitor);
        with_network!(&*network, |network| monitor.checkpoint(network))?;
        Ok(with_network!(network, |network| match self.first_turn.take() {
            Some(first) => take_turns(network, first, monitor),
            None => engine::balance(network, algorithm, monitor),
        })?)
    }

    /// Balances a network that has been started, and reads the value and the cuts.
    pub fn block(&mut self, network: &mut AnyNetwork) -> Result<Blocked, Error> {
        if let Some(limit) = self.limit {
            return self.block_up_to(network, limit);
        }
        let findings = self.balance(network)?;
        Ok(Blocked { value: network.value(), sides: Some(sides(network, &findings)) })
    }

    /// Turns a blocked pseudoflow of the given value into a flow, and frees what reading it does not need.
    pub fn cancel(&mut self, network: &mut AnyNetwork, value: Wide) -> Result<(), Error> {
        self.monitor.settled = Some(value.saturate());
        if value > Wide::ZERO {
            with_network!(&mut *network, |network| cancel::cancel(
                network,
                self.algorithm,
                &mut self.monitor
            ))?;
        }
        // Only a cycle can put more than the value, which fits the user's type, on an unlimited edge.
        if self.stand_in.is_some() {
            cancel_cycles(network, &mut self.monitor)?;
        }
        with_network!(network, |network| {
            network.index = Index::default();
            network.residuals.forget_open_arcs();
        });
        Ok(())
    }
}
