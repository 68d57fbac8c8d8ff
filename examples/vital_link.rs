//! Finds the link whose failure costs the most flow, by failing each one that carries any.

mod support;

use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;
use indicatif::ProgressIterator;
use petflow::dimacs::{self, Limits};
use petflow::incremental::{self, Change};
use petflow::{Options, Terminals};
use petgraph::visit::EdgeRef;
use support::dimacs::{Points, Watched};
use support::{Outcome, input};

/// Finds a network's most vital link.
#[derive(Parser)]
struct Args {
    /// A DIMACS maximum flow problem [default: a sample]
    network: Option<PathBuf>,
    #[command(flatten)]
    points: Points,
}

fn main() -> ExitCode {
    support::run(|output| search(&Args::parse(), output))
}

fn search(args: &Args, output: &mut dyn Write) -> Outcome {
    let problem = match &args.network {
        Some(path) => {
            let mut file = Watched::problem(path)?;
            let problem = dimacs::read::<u128>(&mut file, Limits::new())
                .map_err(|error| input::refuse(path, error))?;
            file.summarize(&args.points, "maximum flow", problem.graph())?;
            problem
        }
        None => dimacs::read(&include_bytes!("data/pipes.max")[..], Limits::new())?,
    };
    let (graph, terminals) = (problem.graph(), Terminals::pair(problem.source(), problem.sink()));
    let mut state = incremental::solve(graph, &terminals, |link| *link.weight(), Options::new())?;
    let flow = state.max_flow(graph)?;

    let mut carrying: Vec<_> = flow.edges().filter(|link| link.amount() > 0).collect();
    carrying.sort_by_key(|link| std::cmp::Reverse(link.amount()));
    let (mut vital, mut failed_before) = (None, None);
    for link in carrying.into_iter().progress() {
        // A failure costs no more than the link carries, so the rest cannot matter.
        if vital.is_some_and(|(_, loss)| loss >= link.amount()) {
            break;
        }
        // One update mends the link before and fails this one. The graph itself never changes.
        let changes =
            failed_before.replace(link.id()).into_iter().chain([link.id()]).map(Change::Capacity);
        let left = incremental::update(
            graph,
            &terminals,
            |other| if other.id() == link.id() { 0 } else { *other.weight() },
            &mut state,
            changes,
        )?;
        if vital.is_none_or(|(_, loss)| flow.value() - left > loss) {
            vital = Some((link, flow.value() - left));
        }
    }

    writeln!(output, "The maximum flow is {}.", flow.value())?;
    if let Some((link, loss)) = vital {
        let [number, tail, head] =
            [link.id().index(), link.source().index(), link.target().index()]
                .map(|index| index + 1);
        writeln!(
            output,
            "The most vital link is arc {number}, from {tail} to {head}: its failure costs {loss}."
        )?;
    }
    Ok(())
}
