//! Takes a network through the stages. Nothing here is generic over the user's types, so the
//! engines are compiled once, with this crate.

use super::cancel::{cancel_by_sweeps, cancel_cycles};
use super::sides::sides;
use super::start::Start;
use crate::engine::{Callback, Diffused, Findings, Interrupt, Method, Monitor, run};
use crate::graph::NodeMap;
use crate::network::{AnyNetwork, Frame, Role, Side, with_network};
use crate::number::{Wide, Word};
use crate::{Algorithm, Error};

/// How to solve, and the count of the work so far.
pub(crate) struct Solver<'a> {
    /// [`Usual`] ignores the next three.
    pub procedure: &'static dyn Procedure,
    pub algorithm: Algorithm,
    /// `None` leaves the choice to the algorithm.
    pub start: Option<Start>,
    pub limit: Option<Wide>,
    /// The capacity that `MAX` is read as, if that means unlimited.
    pub stand_in: Option<Wide>,
    pub wanted: Wanted,
    pub monitor: Monitor<'a>,
    /// Present from a diffusion in [`Self::build`] until the next balancing.
    pub(super) diffused: Option<Diffused>,
    /// What the last [`Self::build`] read `MAX` as, if its frame let it choose.
    pub lowered_max: Option<Wide>,
}

/// What the caller will read off a blocked network. The less that is, the less of it is built.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Wanted {
    /// The value and the two extreme cuts, which need no capacities.
    Cuts,
    /// A flow as well. A sample of a dense graph still has all this.
    Flow,
    /// Every arc's residual.
    Residuals,
}

/// What a blocked pseudoflow tells.
pub(crate) struct Blocked {
    pub value: Wide,
    /// Those of the problem's own nodes. `None` if the limit was reached, which shows no cut.
    pub sides: Option<NodeMap<Side>>,
}

impl Blocked {
    #[inline]
    pub fn may_be_unlimited(&self, solver: &Solver<'_>) -> bool {
        solver.stand_in.is_some_and(|stand_in| self.value >= stand_in)
    }
}

/// The stages as the options ask for them. A program that chooses no algorithm, start or limit names only
/// [`Usual`], so the linker leaves out all that those need.
pub(crate) trait Procedure {
    /// Puts the start on a network that is at zero flow.
    fn start(&self, solver: &Solver<'_>, network: &mut AnyNetwork);
    fn balance(
        &self,
        solver: &mut Solver<'_>,
        network: &mut AnyNetwork,
    ) -> Result<Findings, Interrupt>;
    fn block(&self, solver: &mut Solver<'_>, network: &mut AnyNetwork) -> Result<Blocked, Error>;
    fn cancel(&self, solver: &mut Solver<'_>, network: &mut AnyNetwork) -> Result<(), Interrupt>;
}

/// `auto`, from folded terminal arcs, which count as saturated.
pub(crate) struct Usual;

impl Procedure for Usual {
    fn start(&self, _: &Solver<'_>, _: &mut AnyNetwork) {}

    fn balance(
        &self,
        solver: &mut Solver<'_>,
        network: &mut AnyNetwork,
    ) -> Result<Findings, Interrupt> {
        let diffused = solver.diffused.take();
        with_network!(network, |network| run(network, diffused, &mut solver.monitor))
    }

    fn block(&self, solver: &mut Solver<'_>, network: &mut AnyNetwork) -> Result<Blocked, Error> {
        let findings = solver.balance(network)?;
        Ok(Blocked { value: network.value(), sides: Some(sides(network, findings)) })
    }

    fn cancel(&self, solver: &mut Solver<'_>, network: &mut AnyNetwork) -> Result<(), Interrupt> {
        with_network!(network, |network| cancel_by_sweeps(network, &mut solver.monitor))
    }
}

impl Default for Solver<'_> {
    fn default() -> Self {
        Self::new(None)
    }
}

impl<'a> Solver<'a> {
    #[inline]
    pub fn new(callback: Option<Callback<'a>>) -> Self {
        Self {
            procedure: &Usual,
            algorithm: Algorithm::Auto,
            start: None,
            limit: None,
            stand_in: None,
            wanted: Wanted::Flow,
            monitor: Monitor::new(callback),
            diffused: None,
            lowered_max: None,
        }
    }

    /// Whether the engines get real terminal arcs.
    #[inline]
    pub(super) fn unfolds(&self) -> bool {
        self.limit.is_some() || !self.algorithm.is_tuned()
    }

    /// The frame of a network that this solver can start on.
    #[inline]
    pub fn frame<'r>(&self, roles: &'r [Role], edge_count: usize, directed: bool) -> Frame<'r> {
        let any_start = self.start.is_some_and(Start::fills_inner_edges);
        Frame {
            any_start,
            limited: self.limit.is_some(),
            stand_in: self.stand_in,
            only_cuts: self.wanted == Wanted::Cuts && !self.unfolds() && self.start.is_none(),
            ..Frame::new(roles, edge_count, directed)
        }
    }

    /// Puts the start on a network that is at zero flow.
    #[inline]
    pub fn start(&self, network: &mut AnyNetwork) {
        self.procedure.start(self, network);
    }

    #[inline(always)]
    pub fn balance(&mut self, network: &mut AnyNetwork) -> Result<Findings, Error> {
        self.monitor.settled = None;
        with_network!(&*network, |network| self.monitor.checkpoint(network))?;
        Ok(self.procedure.balance(self, network)?)
    }

    /// Balances a network that has been started, and reads the value and the cuts.
    #[inline]
    pub fn block(&mut self, network: &mut AnyNetwork) -> Result<Blocked, Error> {
        self.procedure.block(self, network)
    }

    /// Turns a blocked pseudoflow of the given value into a flow.
    pub fn cancel(&mut self, network: &mut AnyNetwork, value: Wide) -> Result<(), Error> {
        self.monitor.settled = Some(value.saturate());
        self.monitor.enter(Method::Cancelling);
        if value > Wide::ZERO {
            self.procedure.cancel(self, network)?;
        }
        // Only a cycle can put more than the value, which fits the user's type, on an unlimited edge.
        let has_more = |network: &AnyNetwork| {
            with_network!(network, |network| network.residuals.largest_flow().to_wide() > value)
        };
        if self.stand_in.is_some() && has_more(network) {
            cancel_cycles(network, &mut self.monitor)?;
        }
        Ok(())
    }
}
