//! Solves a problem with float amounts: in a unit that suits them, and forgiving what rounding lost.

use fixedbitset::FixedBitSet;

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
    mut read: impl FnMut(Edge, Ends, G::EdgeRef) -> Result<([f64; 2], f64), Error>,
    algorithm: CostAlgorithm,
    solver: &mut Solver<'_>,
) -> Result<Result<(CheapestFlow<i64>, f64), Stuck>, Error> {
    let mut forgiven = 0;
    loop {
        let in_units = |position, ends, edge| {
            let ([least, most], cost) = read(position, ends, edge)?;
            Ok((amounts.to_units(least), amounts.to_units(most), cost))
        };
        let mut problem = PricedGraph::new(view, in_units, amounts.supplies(), true);
        if forgiven > 0 {
            problem.supply.extend([Wide::ZERO; 2]);
            problem.outer = bypass(view, forgiven);
        }
        let found = problem.solve_sifted(algorithm, solver, |problem, solver| {
            problem.lift_bounds(amounts.far())?;
            digits::solve(problem, algorithm, solver)
        });
        let edges = (0..).map(Edge::new).zip(view.edges());
        let mut bounds_of = |(position, (ends, edge))| Some(read(position, ends, edge).ok()?.0);
        match found {
            Ok(Ok(found)) if !found.is_within_bounds => amounts.widen(None)?,
            Ok(Ok(found)) => {
                let displacement = amounts.displacement(edges.filter_map(bounds_of))
                    + amounts.to_float(2.0 * forgiven as f64);
                return Ok(Ok((found, displacement)));
            }
            Ok(Err(stuck)) => {
                if forgiven > 0
                    || !amounts.is_rounding(stuck.imbalance, edges.filter_map(bounds_of))
                {
                    return Ok(Err(stuck));
                }
                forgiven = stuck.imbalance.narrow()?;
                continue;
            }
            Err(Error::UnboundedCost { cycle }) => {
                let on_cycle: FixedBitSet = cycle.iter().map(|edge| edge.index()).collect();
                let edges = edges.filter(|(position, _)| on_cycle.contains(position.index()));
                let lifted = amounts.least_lifted(edges.filter_map(&mut bounds_of));
                amounts.widen(Some(lifted.ok_or(Error::UnboundedCost { cycle })?))?;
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
