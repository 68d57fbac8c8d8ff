//! Matches people with tasks, within a quota on each side.

mod support;
#[path = "support/table.rs"]
mod table;

use std::collections::HashMap;
use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;
use petflow::{Options, Terminals};
use petgraph::graph::{DiGraph, NodeIndex};
use support::Outcome;

/// Fills as many places on tasks as the people's quotas allow.
#[derive(Parser)]
struct Args {
    /// A CSV file with a row for each task that a person can do, and the columns person, most (tasks
    /// for that person), task and needs (people for that task) [default: a sample]
    skills: Option<PathBuf>,
}

struct Party {
    name: String,
    is_person: bool,
    quota: u64,
}

fn main() -> ExitCode {
    support::run(|output| assign(&Args::parse(), output))
}

fn assign(args: &Args, output: &mut dyn Write) -> Outcome {
    let mut can_do = DiGraph::<Party, ()>::new();
    let mut parties = HashMap::new();
    let columns = ["person", "most", "task", "needs"];
    for row in table::read(args.skills.as_deref(), include_str!("data/shifts.csv"), columns)? {
        let mut party = |column: usize, is_person| -> Outcome<NodeIndex> {
            let (name, quota) = (&row.fields[column], row.number::<u32>(column + 1)?.into());
            let node = *parties
                .entry((name.clone(), is_person))
                .or_insert_with(|| can_do.add_node(Party { name: name.clone(), is_person, quota }));
            if can_do[node].quota == quota {
                Ok(node)
            } else {
                Err(row.refuse(format!("`{name}` had another quota above")))
            }
        };
        let (person, task) = (party(0, true)?, party(2, false)?);
        can_do.update_edge(person, task, ());
    }

    // People give up to their quota, tasks take up to theirs, and nobody does a task twice.
    let quotas = Terminals::per_node(|node: NodeIndex| match can_do[node] {
        Party { is_person: true, quota, .. } => (quota, 0),
        Party { quota, .. } => (0, quota),
    });
    let matching = petflow::max_flow_with(&can_do, &quotas, |_| 1, Options::new())?;

    for pair in matching.edges().filter(|pair| pair.amount() == 1) {
        writeln!(output, "{}: {}", can_do[pair.source()].name, can_do[pair.target()].name)?;
    }
    let places: u64 =
        can_do.node_weights().filter(|party| !party.is_person).map(|task| task.quota).sum();
    writeln!(output, "{} of {places} places are filled.", matching.value())?;
    // Whatever can still reach an open place is where one more person would help.
    let short = matching
        .cut()
        .largest()
        .sink_side()
        .iter()
        .map(|node| &can_do[node])
        .filter(|party| !party.is_person);
    let short: Vec<&str> = short.map(|task| task.name.as_str()).collect();
    if !short.is_empty() {
        writeln!(output, "One more person would help on: {}", short.join(", "))?;
    }
    Ok(())
}
