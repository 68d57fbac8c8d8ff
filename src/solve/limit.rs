//! Stops at a limit, by giving the super source only that much.
//!
//! That needs no support from the engines, and a small limit ends a solve early. But where most
//! nodes have terminal arcs, a super terminal turns many short local paths into one crowded neighbourhood, and a
//! large limit then costs several whole solves. There `auto` gives the super terminal only a few passes.

use super::sides::sides;
use super::solver::{Blocked, Solver};
use super::start::Start;
use crate::engine::auto::tuning::LIMIT_PASSES;
use crate::engine::{Findings, balance_by};
use crate::network::{AnyNetwork, with_network};
use crate::number::Wide;
use crate::{Algorithm, Error};

impl Solver<'_> {
    /// Does [`Solver::block`] on a network that was unfolded with `limit`.
    pub(super) fn block_up_to(
        &mut self,
        network: &mut AnyNetwork,
        limit: Wide,
    ) -> Result<Blocked, Error> {
        let findings = self.balance_from_super_source(network)?;
        let value = network.value();
        if value < limit {
            return Ok(Blocked { value, sides: Some(sides(network, findings)) });
        }
        // If the limit was passed, the super terminal is now in deficit by the rest, which cancelling takes back.
        with_network!(network, |network| {
            if network.supers.is_none() {
                network.unfold(Some(limit));
                Start::Both.apply(network);
            }
        });
        Ok(Blocked { value: limit, sides: None })
    }

    /// Leaves the network folded if the super terminal proved too slow.
    fn balance_from_super_source(&mut self, network: &mut AnyNetwork) -> Result<Findings, Error> {
        with_network!(&mut *network, |network| {
            if self.algorithm == Algorithm::Auto && 2 * network.link_count() > network.node_count()
            {
                let finished =
                    self.monitor.within_budget(LIMIT_PASSES * network.size(), |monitor| {
                        balance_by(network, Algorithm::Trees, monitor)
                    })?;
                if let Some(findings) = finished {
                    return Ok(findings);
                }
                network.fold();
                network.clear_flow();
            }
        });
        self.balance(network)
    }
}
