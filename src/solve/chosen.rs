//! The stages under any algorithm, start and limit.

use super::cancel::cancel_by_balancing;
use super::solver::{Blocked, Procedure, Solver, Usual};
use super::start::Start;
use crate::engine::{Findings, Interrupt, balance_by};
use crate::network::{AnyNetwork, with_network};
use crate::{Algorithm, Error};

pub(crate) struct Chosen;

impl Procedure for Chosen {
    fn start(&self, solver: &Solver<'_>, network: &mut AnyNetwork) {
        let unfolds = solver.unfolds();
        // Folded terminal arcs count as saturated, which is the tuned engines' own start.
        if !unfolds && solver.start.is_none() {
            return;
        }
        let start = solver.start.unwrap_or(match solver.algorithm {
            _ if solver.limit.is_some() => Start::None,
            algorithm if algorithm.is_arc_based() => Start::Source,
            _ => Start::Both,
        });
        with_network!(network, |network| {
            if unfolds {
                network.unfold(solver.limit);
            }
            start.apply(network);
        });
    }

    fn balance(
        &self,
        solver: &mut Solver<'_>,
        network: &mut AnyNetwork,
    ) -> Result<Findings, Interrupt> {
        match solver.algorithm {
            Algorithm::Auto => Usual.balance(solver, network),
            algorithm => with_network!(network, |network| balance_by(
                network,
                algorithm,
                &mut solver.monitor
            )),
        }
    }

    fn block(&self, solver: &mut Solver<'_>, network: &mut AnyNetwork) -> Result<Blocked, Error> {
        match solver.limit {
            Some(limit) => solver.block_up_to(network, limit),
            None => Usual.block(solver, network),
        }
    }

    fn cancel(&self, solver: &mut Solver<'_>, network: &mut AnyNetwork) -> Result<(), Interrupt> {
        match solver.algorithm {
            algorithm if algorithm.is_tuned() => Usual.cancel(solver, network),
            algorithm => with_network!(network, |network| cancel_by_balancing(
                network,
                algorithm,
                &mut solver.monitor
            )),
        }
    }
}
