//! What a maximum flow tells of a problem, with its costs left aside: whether any flow exists, and if so, one.

use super::auto::tuning::PENALTY_GAP;
use super::instance::Instance;
use super::words::CostWord;
use crate::Error;
use crate::graph::Ends;
use crate::network::{ArcId, OpenArcs};
use crate::number::{Wide, Word};
use crate::results::Stuck;
use crate::solve::{Solved, Solver, Wanted};

impl<W: CostWord> Instance<W> {
    /// The proof that the imbalances cannot all be cancelled, if so.
    pub(super) fn find_stuck(&self, solver: &mut Solver<'_>) -> Result<Option<Stuck>, Error> {
        let (solved, left) = self.balance_over(self.residuals.open(), Wanted::Cuts, solver)?;
        proof(solved, left)
    }

    /// The same, but where they can be cancelled, they are. The flow need not be cheap, but it first sends
    /// what it can without a penalty.
    pub(super) fn make_feasible(
        &mut self,
        solver: &mut Solver<'_>,
    ) -> Result<Option<Stuck>, Error> {
        if let Some(penalty) = self.least_penalty() {
            self.empty_edges_if(|cost| cost >= penalty);
            let cheap = self.residuals.open().filtered(|arc| self.cost_of(arc) < penalty);
            let (solved, _) = self.balance_over(&cheap, Wanted::Flow, solver)?;
            self.send_flow(solved, &cheap, solver)?;
        }
        // Sending opens and closes arcs, so they are taken from a copy.
        let open = self.residuals.open().clone();
        match self.balance_over(&open, Wanted::Flow, solver)? {
            (solved, Wide::ZERO) => self.send_flow(solved, &open, solver).map(|()| None),
            (solved, left) => proof(solved, left),
        }
    }

    /// A *penalty* is a cost above the highest wide gap among their sizes.
    fn least_penalty(&self) -> Option<W> {
        let size = |cost: &W| Some(1_u128 << cost.to_capacity::<u128>()?.checked_ilog2()?);
        let sizes = self.cost.iter().filter_map(size).fold(0, |all, size| all | size);
        let is_above_gap =
            |&bit: &u32| (1..1 << (bit - PENALTY_GAP)).contains(&(sizes & ((1 << bit) - 1)));
        let bit = (PENALTY_GAP..u128::BITS)
            .rev()
            .filter(|bit| sizes >> bit & 1 == 1)
            .find(is_above_gap)?;
        Some(W::ONE.shifted_up(bit))
    }

    /// A maximum flow over these arcs, and the excess that it leaves.
    fn balance_over(
        &self,
        arcs: &OpenArcs,
        wanted: Wanted,
        solver: &mut Solver<'_>,
    ) -> Result<(Solved, Wide), Error> {
        let with_room = |arc: ArcId| (self.ends_of(arc), self.residuals[arc]);
        balance(&self.imbalance, (arcs.len(), || arcs.iter().map(with_room)), wanted, solver)
    }

    fn send_flow(
        &mut self,
        mut solved: Solved,
        over: &OpenArcs,
        solver: &mut Solver<'_>,
    ) -> Result<(), Error> {
        let mut arcs = over.iter();
        // No edge is folded, so none needs its ends. The type is that of the terminal flows, which are dropped.
        solved.read_flows::<u8>(solver, over.iter().map(|_| Ends::NONE), |_, flow| {
            let (arc, flow) = arcs.next().zip(flow.convert()).ok_or(Error::InconsistentGraph)?;
            if flow > W::ZERO {
                self.send_over(arc, flow);
            }
            Ok(())
        })?;
        solver.monitor.settled = None;
        Ok(())
    }
}

/// The proof that so many arcs, each with its capacity, cannot cancel the imbalances, if so.
pub(crate) fn find_stuck<W: Word, I: Iterator<Item = (Ends, W)>>(
    imbalance: &[impl Word],
    count: usize,
    arcs: impl Fn() -> I,
    solver: &mut Solver<'_>,
) -> Result<Option<Stuck>, Error> {
    let (solved, left) = balance(imbalance, (count, arcs), Wanted::Cuts, solver)?;
    proof(solved, left)
}

fn balance<W: Word, I: Iterator<Item = (Ends, W)>>(
    imbalance: &[impl Word],
    (count, arcs): (usize, impl Fn() -> I),
    wanted: Wanted,
    solver: &mut Solver<'_>,
) -> Result<(Solved, Wide), Error> {
    let imbalances = || imbalance.iter().map(|imbalance| imbalance.to_wide());
    let capacity = |_, _, capacity: W| Ok(capacity.to_wide());
    solver.wanted = wanted;
    let solved = solver.solve_supplies(imbalances(), (count, true), arcs, capacity)?;
    let left = imbalances().map(Wide::positive_part).sum::<Wide>() - solved.blocked.value;
    Ok((solved, left))
}

fn proof(solved: Solved, left: Wide) -> Result<Option<Stuck>, Error> {
    (left > Wide::ZERO).then(|| Stuck::new(solved.into_parts(), left, left, None)).transpose()
}
