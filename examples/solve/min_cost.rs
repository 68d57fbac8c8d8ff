//! Solves a `p min` or `p asn` problem.

use std::io::Write;
use std::time::Instant;

use petflow::dimacs::CostArc;
use petflow::{Capacity, Error, Options};
use petgraph::graph::{DiGraph, EdgeReference};

use crate::support::{Outcome, input};
use crate::{Args, report};

/// An arc's capacity, unless it is unlimited: `i64::MAX` in the file, or the reader's `i128::MAX`.
fn limit(arc: &CostArc<i128>) -> Option<i128> {
    Some(*arc.bounds().end()).filter(|most| ![i64::MAX.into(), i128::MAX].contains(most))
}

pub fn run(
    args: &Args,
    graph: DiGraph<i128, CostArc<i128>>,
    started: Instant,
    output: &mut dyn Write,
) -> Outcome {
    if args.side.is_some() || args.cut_only || args.start.is_some() || args.edits.is_some() {
        return Err(input::refuse(
            &args.file,
            "--side, --cut-only, --start and --edits are not for a `p min` problem",
        ));
    }
    // The narrowest types that hold every amount, since none is above all the finite numbers together.
    let finite = |arc: &CostArc<i128>| [*arc.bounds().start(), limit(arc).unwrap_or(0)];
    let sizes = graph
        .edge_weights()
        .flat_map(finite)
        .chain(graph.node_weights().copied())
        .map(i128::unsigned_abs);
    let amount = sizes.fold(1, u128::saturating_add);
    let costs = graph.edge_weights().map(|arc| arc.cost().unsigned_abs());
    let total = graph.edge_weights().zip(costs).map(|(arc, cost)| {
        let most = if limit(arc).is_none() {
            amount
        } else {
            finite(arc).map(i128::unsigned_abs).into_iter().fold(1, u128::max)
        };
        most.saturating_mul(cost)
    });
    let fits = |number: i128| number.unsigned_abs() < i32::MAX as u128;
    let is_small = |arc: &CostArc<i128>| {
        let most = limit(arc).unwrap_or(amount.try_into().unwrap_or(i128::MAX));
        fits(*arc.bounds().start()) && fits(most) && fits(arc.cost())
    };
    let solve = if total.fold(0, u128::saturating_add).max(amount) >= i64::MAX as u128 {
        solve::<i128, i128>
    } else if graph.edge_weights().all(is_small) {
        solve::<i32, i64>
    } else {
        solve::<i64, i64>
    };
    solve(args, graph, started, output)
}

/// `T` holds each arc's numbers, and `Sum` the supplies and the total.
fn solve<T: Capacity, Sum: Capacity + From<T>>(
    args: &Args,
    read: DiGraph<i128, CostArc<i128>>,
    started: Instant,
    output: &mut dyn Write,
) -> Outcome {
    let most = |arc: &CostArc<i128>| limit(arc).map_or(T::max_value(), narrow);
    let graph = read.map(
        |_, &supply| narrow::<Sum>(supply),
        |_, arc| [narrow(*arc.bounds().start()), most(arc), narrow(arc.cost())],
    );
    drop(read);
    report::time(args, "read_ms", started.elapsed(), output)?;

    let algorithm = args.algorithm.parse().map_err(|_| {
        input::refuse(&args.file, format!("`{}` is not for a `p min` problem", args.algorithm))
    })?;
    let supply = |node| graph[node];
    let bounds = |arc: EdgeReference<'_, [T; 3]>| arc.weight()[0]..=arc.weight()[1];
    let cost = |arc: EdgeReference<'_, [T; 3]>| -> Sum { arc.weight()[2].into() };
    let started = Instant::now();
    let answer = petflow::min_cost_flow(
        &graph,
        supply,
        bounds,
        cost,
        Options::new().cost_algorithm(algorithm).max_is_unlimited(),
    );
    let elapsed = started.elapsed();
    match answer {
        Ok(Ok(flow)) => {
            writeln!(output, "s {}", flow.cost())?;
            report::flows(args, flow.edges(), output)?;
            if args.verify {
                let proven = petflow::verify_min_cost_flow(&graph, supply, bounds, cost, &flow)?;
                report::verdict(args, proven, flow.cost(), output)?;
            }
            return Ok(report::stats(args, elapsed, flow.stats(), output)?);
        }
        Ok(Err(proof)) => writeln!(output, "s infeasible\nc {proof}")?,
        Err(error @ Error::UnequalSupplies { .. }) => writeln!(output, "s infeasible\nc {error}")?,
        Err(Error::UnboundedCost { cycle, .. }) => {
            let arcs: Vec<String> = cycle.iter().map(|arc| (arc.index() + 1).to_string()).collect();
            writeln!(
                output,
                "s unbounded\nc these arcs are an unlimited cycle of negative cost: {}",
                arcs.join(" ")
            )?;
        }
        Err(error) => return Err(error.into()),
    }
    Ok(report::time(args, "solve_ms", elapsed, output)?)
}

fn narrow<T: Capacity>(number: i128) -> T {
    T::from(number).expect("the type was chosen to hold every number")
}
