//! Matches people with tasks, within a quota on each side and at the least cost.

mod list;
mod matrix;
mod skills;
#[path = "../support/mod.rs"]
mod support;
#[cfg(test)]
mod tests;

use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;
use matrix::Matrix;
use petflow::{MaxFlow, Options, Terminals};
use petgraph::graph::{EdgeIndex, EdgeReference, NodeIndex};
use petgraph::visit::EdgeRef;
use skills::{CanDo, Party, Skills};
use support::Outcome;
use support::decimal::Decimal;
use support::header::Fit;
use support::names::Spelling;
use support::table::Layout;
use support::text::{Reading, Text};
use support::units::Units;

/// Fills as many places on tasks as the people's quotas allow, as cheaply as possible.
#[derive(Parser)]
struct Args {
    /// A cost matrix with a row for each person, or a table with a row for each task that a person can
    /// do. Its columns are person, task and, if you like, cost, most (tasks for that person, or else 1)
    /// and needs (people for that task, or else 1) [default: a sample]
    skills: Option<PathBuf>,
    #[command(flatten)]
    layout: Layout,
    #[command(flatten)]
    spelling: Spelling,
    #[command(flatten)]
    reading: Reading,
}

fn main() -> ExitCode {
    support::run(|output| assign(&Args::parse(), output))
}

/// A matrix is tried before a list with other titles, since its own may be `Task 1` and `Task 2`.
fn read(text: &Text, args: &Args) -> Outcome<Skills> {
    let exact = args.layout.find(text, &list::COLUMNS, Fit::Exact)?;
    if exact.is_none() && !args.layout.names_columns() {
        if let Some(matrix) = Matrix::find(text)? {
            return matrix.read(&args.layout, args.spelling);
        }
    }
    let table = exact.map_or_else(|| args.layout.read(text, &list::COLUMNS), Ok)?;
    list::read(table, &args.layout, args.spelling)
}

/// The fullest plan that costs least, and its cost.
fn cheapest_plan(can_do: &CanDo) -> Outcome<(MaxFlow<NodeIndex, EdgeIndex, u64>, Decimal)> {
    // People give up to their quota, tasks take up to theirs, and nobody does a task twice.
    let quotas = Terminals::per_node(|node: NodeIndex| match can_do[node] {
        Party { is_person: true, quota, .. } => (quota, 0),
        Party { quota, .. } => (0, quota),
    });
    let cost = |cost: &Option<Decimal>| cost.unwrap_or_default();
    if can_do.edge_weights().flatten().any(|cost| cost.last_place().is_some_and(|place| place < 0))
    {
        let floats: Vec<f64> =
            can_do.edge_weights().map(cost).map(to_float).collect::<Outcome<_>>()?;
        let cost = |pair: EdgeReference<_>| floats[pair.id().index()];
        let plan = petflow::min_cost_max_flow_float(can_do, &quotas, |_| 1, cost, Options::new())?;
        return Ok((MaxFlow::clone(&plan), total(can_do, &plan)?));
    }
    let costs = Units::new(can_do.edge_weights().map(cost))?;
    let cost = |pair: EdgeReference<_>| costs.amounts[pair.id().index()];
    let plan = petflow::min_cost_max_flow(can_do, &quotas, |_| 1, cost, Options::new())?;
    Ok((MaxFlow::clone(&plan), costs.to_decimal(plan.cost())))
}

/// The nearest float. An infinite one would forbid the pair.
fn to_float(cost: Decimal) -> Outcome<f64> {
    let place = cost.last_place().unwrap_or(0);
    let float = cost.in_units(place).and_then(|digits| format!("{digits}e{place}").parse().ok());
    Ok(float.filter(|float: &f64| float.is_finite()).ok_or("a cost is too large for a float")?)
}

/// The sum of the costs as they were typed, so that 0.1 and 0.2 make 0.3.
fn total(can_do: &CanDo, plan: &MaxFlow<NodeIndex, EdgeIndex, u64>) -> Outcome<Decimal> {
    let pairs = plan.edges().filter(|pair| pair.amount() == 1);
    let paid = Units::new(pairs.filter_map(|pair| can_do[pair.id()]))?;
    Ok(paid.to_decimal(paid.amounts.iter().sum()))
}

fn assign(args: &Args, output: &mut dyn Write) -> Outcome {
    let text = args.reading.read_or(args.skills.as_deref(), include_str!("../data/shifts.csv"))?;
    let can_do = read(&text, args)?.can_do;
    let (plan, cost) = cheapest_plan(&can_do).map_err(|error| text.refuse(error))?;

    for pair in plan.edges().filter(|pair| pair.amount() == 1) {
        writeln!(output, "{}: {}", can_do[pair.source()].name, can_do[pair.target()].name)?;
    }
    let places: u64 =
        can_do.node_weights().filter(|party| !party.is_person).map(|task| task.quota).sum();
    writeln!(output, "{} of {places} places are filled.", plan.value())?;
    if can_do.edge_weights().any(Option::is_some) {
        writeln!(output, "The least cost of that is {cost}.")?;
    }
    // Whatever can still reach an open place is where one more person would help.
    let short = plan.cut().largest().sink_side().iter().map(|node| &can_do[node]);
    let short: Vec<&str> =
        short.filter(|party| !party.is_person).map(|task| task.name.as_str()).collect();
    if !short.is_empty() {
        writeln!(output, "One more person would help on: {}", short.join(", "))?;
    }
    Ok(())
}
