//! The command line: solves a DIMACS file. `--help` explains it.

mod edits;
mod max_flow;
mod min_cost;
mod report;
#[path = "../support/mod.rs"]
mod support;
#[cfg(test)]
mod tests;

use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Instant;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Parser, ValueEnum};
use petflow::dimacs::{self, AnyProblem, Limits};
use petflow::{Algorithm, CostAlgorithm, Start};
use support::dimacs::{Points, Watched};
use support::{Outcome, input};

/// Solves a DIMACS maximum flow (`p max`), minimum-cost flow (`p min`) or assignment (`p asn`) problem.
///
/// Prints `s VALUE`, or with costs one of `s COST`, `s infeasible` and `s unbounded`. In `p min`, a
/// capacity is unlimited if it is 9223372036854775807, or negative and below its lower bound. Other
/// lines start with `f`, `n` or `c`. Bad input gives one line on standard error and a non-zero exit
/// status.
#[derive(Parser)]
#[command(name = "solve")]
struct Args {
    /// The problem, or - for standard input. It may be compressed with gzip, bzip2 or xz
    file: PathBuf,
    /// Print `f TAIL HEAD FLOW` for every arc, in file order
    #[arg(long)]
    flows: bool,
    /// Print `n ID` for every node on the source side of this minimum cut
    #[arg(long, value_enum)]
    side: Option<Side>,
    /// Find only the minimum cut, which is faster
    #[arg(long, conflicts_with_all = ["flows", "verify"])]
    cut_only: bool,
    /// The method. A `p min` problem takes auto, paths, network-simplex or cost-scaling
    #[arg(long, value_name = "NAME", default_value = "auto", value_parser = algorithms())]
    algorithm: String,
    /// The pseudoflow to start from [default: the algorithm's own]
    #[arg(long, value_name = "NAME", value_parser = starts())]
    start: Option<Start>,
    /// Check that the flow is feasible and optimal
    #[arg(long)]
    verify: bool,
    /// Print the times in milliseconds and the operation counts, as `c` lines
    #[arg(long)]
    stats: bool,
    /// After the first answer, edit the network and solve it again as this script says
    ///
    /// `u ARC CAP` sets a capacity, `a TAIL HEAD CAP` adds an arc, `d ARC` deletes one, and `s`
    /// solves and prints the answer. Arcs count from 1 in order of appearance, and numbers are never
    /// reused. `c` and a space start a comment. Edits after the last `s` are solved too.
    #[arg(long, value_name = "FILE")]
    edits: Option<PathBuf>,
    /// Accept a file whose arc count differs from its problem line's
    #[arg(long)]
    any_arc_count: bool,
    /// The most arcs to accept [default: 1000000000]
    #[arg(long, value_name = "COUNT")]
    max_arcs: Option<usize>,
    /// The most edits to accept [default: 1000000000]
    #[arg(long, value_name = "COUNT")]
    max_edits: Option<usize>,
    /// The most nodes to accept beyond two for each arc [default: 4000000]
    #[arg(long, value_name = "COUNT")]
    max_unused_nodes: Option<usize>,
    /// The longest line to accept [default: 1048576]
    #[arg(long, value_name = "BYTES")]
    max_line_bytes: Option<usize>,
    #[command(flatten)]
    points: Points,
}

#[derive(Clone, Copy, ValueEnum)]
enum Side {
    Smallest,
    Largest,
}

/// The names of all algorithms, for either kind of problem.
fn algorithms() -> PossibleValuesParser {
    let costed = CostAlgorithm::ALL
        .iter()
        .map(ToString::to_string)
        .filter(|name| name.parse::<Algorithm>().is_err());
    PossibleValuesParser::new(Algorithm::ALL.iter().map(ToString::to_string).chain(costed))
}

fn starts() -> impl TypedValueParser<Value = Start> {
    PossibleValuesParser::new(Start::ALL.iter().map(Start::to_string)).try_map(|name| name.parse())
}

impl Args {
    fn limits(&self) -> Limits {
        let limits = Limits::new().any_arc_count(self.any_arc_count);
        let limits = self.max_unused_nodes.map_or(limits, |most| limits.unused_nodes(most));
        let limits = self.max_arcs.map_or(limits, |most| limits.arcs(most));
        let limits = self.max_edits.map_or(limits, |most| limits.edits(most));
        self.max_line_bytes.map_or(limits, |most| limits.line_bytes(most))
    }
}

fn main() -> ExitCode {
    support::run(|output| run(&Args::parse(), output))
}

fn run(args: &Args, output: &mut dyn Write) -> Outcome {
    let started = Instant::now();
    let mut file = Watched::problem(&args.file)?;
    let problem = dimacs::read_any(&mut file, args.limits());
    let outcome = match problem.map_err(|error| input::refuse(&args.file, error))? {
        AnyProblem::MaxFlow(problem) => {
            file.summarize(&args.points, "maximum flow", problem.graph())?;
            max_flow::run(args, problem, started, output)
        }
        AnyProblem::MinCost(graph) => {
            file.summarize(&args.points, "minimum-cost", &graph)?;
            min_cost::run(args, graph, started, output)
        }
        _ => Err(input::refuse(&args.file, "this kind of problem is not supported")),
    };
    outcome.map_err(|error| {
        if error.is::<petflow::Error>() { input::refuse(&args.file, error) } else { error }
    })
}
