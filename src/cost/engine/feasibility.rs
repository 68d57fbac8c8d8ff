//! What a maximum flow tells of a problem, with its costs left aside: whether any flow exists, and if so, one.

use super::instance::Instance;
use super::words::CostWord;
use crate::Error;
use crate::graph::Ends;
use crate::network::ArcId;
use crate::number::{Wide, Word};
use crate::results::Stuck;
use crate::solve::{Solved, Solver, Wanted};

impl<W: CostWord> Instance<W> {
    /// The proof that the imbalances cannot all be cancelled, if so.
    pub(super) fn find_stuck(&self, solver: &mut Solver<'_>) -> Result<Option<Stuck>, Error> {
        Ok(self.balance_open_arcs(Wanted::Cuts, solver)?.err())
    }

    /// The same, but where they can be cancelled, they are. The flow need not be cheap.
    pub(super) fn make_feasible(
        &mut self,
        solver: &mut Solver<'_>,
    ) -> Result<Option<Stuck>, Error> {
        let mut solved = match self.balance_open_arcs(Wanted::Flow, solver)? {
            Ok(solved) => solved,
            Err(stuck) => return Ok(Some(stuck)),
        };
        // Sending opens and closes arcs, so they are taken from a copy.
        let open = self.residuals.open().clone();
        let mut arcs = open.iter();
        // No edge is folded, so none needs its ends. The type is that of the terminal flows, which are dropped.
        solved.read_flows::<u8>(solver, open.iter().map(|_| Ends::NONE), |_, flow| {
            let (arc, flow) = arcs.next().zip(flow.convert()).ok_or(Error::InconsistentGraph)?;
            if flow > W::ZERO {
                self.send_over(arc, flow);
            }
            Ok(())
        })?;
        solver.monitor.settled = None;
        Ok(None)
    }

    fn balance_open_arcs(
        &self,
        wanted: Wanted,
        solver: &mut Solver<'_>,
    ) -> Result<Result<Solved, Stuck>, Error> {
        let with_room = |arc: ArcId| (self.ends_of(arc), self.residuals[arc]);
        let arcs = || self.residuals.open().iter().map(with_room);
        balance(&self.imbalance, (self.residuals.open().len(), arcs), wanted, solver)
    }
}

/// The proof that so many arcs, each with its capacity, cannot cancel the imbalances, if so.
pub(crate) fn find_stuck<W: Word, I: Iterator<Item = (Ends, W)>>(
    imbalance: &[impl Word],
    count: usize,
    arcs: impl Fn() -> I,
    solver: &mut Solver<'_>,
) -> Result<Option<Stuck>, Error> {
    Ok(balance(imbalance, (count, arcs), Wanted::Cuts, solver)?.err())
}

fn balance<W: Word, I: Iterator<Item = (Ends, W)>>(
    imbalance: &[impl Word],
    (count, arcs): (usize, impl Fn() -> I),
    wanted: Wanted,
    solver: &mut Solver<'_>,
) -> Result<Result<Solved, Stuck>, Error> {
    let imbalances = || imbalance.iter().map(|imbalance| imbalance.to_wide());
    let capacity = |_, _, capacity: W| Ok(capacity.to_wide());
    solver.wanted = wanted;
    let solved = solver.solve_supplies(imbalances(), (count, true), arcs, capacity)?;
    let left = imbalances().map(Wide::positive_part).sum::<Wide>() - solved.blocked.value;
    Ok(match left > Wide::ZERO {
        true => Err(Stuck::new(solved.into_parts(), left, left, None)?),
        false => Ok(solved),
    })
}
