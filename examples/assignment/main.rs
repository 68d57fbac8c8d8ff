//! Matches people with tasks, within a quota on each side and at the least cost.

mod support;

use std::collections::HashMap;
use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;
use petflow::{Options, Scale, Terminals};
use petgraph::graph::{DiGraph, NodeIndex};
use support::text::{Reading, Text, rounded};
use support::{Outcome, table};

/// Fills as many places on tasks as the people's quotas allow, as cheaply as possible.
#[derive(Parser)]
struct Args {
    /// A CSV file with a row for each task that a person can do, and the columns person, most (tasks
    /// for that person), task, needs (people for that task) and, if you like, cost [default: a sample]
    skills: Option<PathBuf>,
    #[command(flatten)]
    reading: Reading,
}

struct Party {
    name: String,
    is_person: bool,
    quota: u64,
}

fn main() -> ExitCode {
    support::run(|output| assign(&Args::parse(), output))
}

/// An edge from each person to each task that they can do, with its cost if the table has costs.
fn read(text: &Text) -> Outcome<DiGraph<Party, Option<f64>>> {
    let (mut can_do, mut parties, mut pairs) =
        (DiGraph::<Party, _>::new(), HashMap::new(), HashMap::new());
    for row in table::read(text, &["person", "most", "task", "needs"], &["cost"])? {
        let mut party = |name, quota, is_person| -> Outcome<NodeIndex> {
            let (name, quota) = (row.text(name)?, row.count(quota)?.into());
            let node = *parties.entry((table::key(name), is_person)).or_insert_with(|| {
                can_do.add_node(Party { name: name.to_owned(), is_person, quota })
            });
            let other_quota = || row.place.refuse(format!("`{name}` had another quota above"));
            (can_do[node].quota == quota).then_some(node).ok_or_else(other_quota)
        };
        let (person, task) = (party("person", "most", true)?, party("task", "needs", false)?);
        let cost = row.has("cost").then(|| row.number("cost")).transpose()?;
        let pair =
            *pairs.entry((person, task)).or_insert_with(|| can_do.add_edge(person, task, cost));
        if can_do[pair] != cost {
            return Err(row.place.refuse("this person and task had another cost above"));
        }
    }
    Ok(can_do)
}

fn assign(args: &Args, output: &mut dyn Write) -> Outcome {
    let can_do =
        read(&args.reading.read_or(args.skills.as_deref(), include_str!("data/shifts.csv"))?)?;

    // People give up to their quota, tasks take up to theirs, and nobody does a task twice.
    let quotas = Terminals::per_node(|node: NodeIndex| match can_do[node] {
        Party { is_person: true, quota, .. } => (quota, 0),
        Party { quota, .. } => (0, quota),
    });
    let scale = Scale::new(can_do.edge_weights().flatten().copied())?;
    let plan = petflow::min_cost_max_flow(
        &can_do,
        &quotas,
        |_| 1,
        |pair| pair.weight().map_or(0, |cost| scale.to_integer(cost)),
        Options::new(),
    )?;

    for pair in plan.edges().filter(|pair| pair.amount() == 1) {
        writeln!(output, "{}: {}", can_do[pair.source()].name, can_do[pair.target()].name)?;
    }
    let places: u64 =
        can_do.node_weights().filter(|party| !party.is_person).map(|task| task.quota).sum();
    writeln!(output, "{} of {places} places are filled.", plan.value())?;
    if can_do.edge_weights().any(Option::is_some) {
        writeln!(output, "The least cost of that is {}.", rounded(scale.to_float(plan.cost())))?;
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
