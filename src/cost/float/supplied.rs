//! Solves a problem with float amounts: in a unit that suits them, and forgiving what rounding lost.

use super::amounts::Amounts;
use super::digits;
use crate::cost::reading::{CheapestFlow, Outer, PricedGraph};
use crate::cost::terminals::outer_nodes;
use crate::graph::{Edge, Ends, FlowGraph, View};
use crate::number::{Wide, Word};
use crate::results::Stuck;
use crate::solve::Solver;
use crate::{CostAlgorithm, Error};

/// The flow in the unit that `amounts` is left with, and the sum of the distances by which its supplies
/// and bounds differ from the user's.
pub(super) fn solve<G: FlowGraph>(
    view: View<G>,
    amounts: &mut Amounts,
    costs: &[f64],
    algorithm: CostAlgorithm,
    solver: &mut Solver<'_>,
) -> Result<Result<(CheapestFlow<i64>, f64), Stuck>, Error> {
    let mut forgiven = 0;
    loop {
        let read = |position: Edge, _, _| {
            let at = position.index();
            let Some((bounds, &cost)) = amounts.bounds.get(at).zip(costs.get(at)) else {
                return Err(Error::InconsistentGraph);
            };
            Ok((amounts.to_units(bounds[0]), amounts.to_units(bounds[1]), cost))
        };
        let mut problem = PricedGraph::new(view, read, amounts.supplies(), true);
        if forgiven > 0 {
            problem.supply.extend([Wide::ZERO; 2]);
            problem.outer = bypass(view, forgiven);
        }
        let found = problem.solve_sifted(algorithm, solver, |problem, solver| {
            problem.lift_bounds(amounts.far())?;
            digits::solve(problem, algorithm, solver)
        });
        match found {
            Ok(Ok(found)) if !found.is_within_bounds => amounts.widen(),
            Ok(Ok(found)) => {
                let displacement = amounts.displacement() + amounts.to_float(2.0 * forgiven as f64);
                return Ok(Ok((found, displacement)));
            }
            Ok(Err(stuck)) if forgiven == 0 && amounts.is_rounding(stuck.imbalance) => {
                forgiven = stuck.imbalance.narrow()?;
                continue;
            }
            Ok(Err(stuck)) => return Ok(Err(stuck)),
            Err(Error::UnboundedCost { cycle }) => {
                let lifted = amounts.least_lifted(cycle.iter().map(|edge| edge.index()));
                amounts.make_room(lifted.ok_or(Error::UnboundedCost { cycle })?);
            }
            // No amount is above all finite bounds together, so this ends.
            Err(Error::Overflow { .. }) => amounts.coarsen(),
            Err(error) => return Err(error),
        }
        forgiven = 0;
    }
}

/// Edges by which this much can go from any node to any other. It is all needed for the excess that is
/// stuck, so none is left to cheapen the rest.
fn bypass<G: FlowGraph>(view: View<G>, units: i64) -> Vec<Outer<i64>> {
    let [source, sink] = outer_nodes(view);
    let ties = view.nodes().flat_map(|(node, _)| [(source, node), (node, sink)]);
    let edge =
        |(tail, head)| Outer { ends: Ends { tail, head }, capacity: Some(units), earlier: 0 };
    ties.chain([(sink, source)]).map(edge).collect()
}
