//! The command line: solves a DIMACS maximum flow file. `--help` explains it.

mod edits;
mod input;
mod report;
#[cfg(test)]
mod tests;

use std::io::{self, BufWriter, Write};
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Instant;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Parser, ValueEnum};
use petflow::dimacs::{Limits, Problem};
use petflow::{Algorithm, Capacity, Options, Start, Terminals};

/// Solves a DIMACS maximum flow problem.
///
/// Prints `s VALUE`. Other lines start with `f`, `n` or `c`. Bad input gives one line on standard
/// error and a non-zero exit status.
#[derive(Parser)]
#[command(name = "solve")]
struct Args {
    /// The problem, or - for standard input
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
    /// The method that balances the pseudoflow
    #[arg(long, value_name = "NAME", default_value_t, value_parser = one_of(Algorithm::ALL))]
    algorithm: Algorithm,
    /// The pseudoflow to start from [default: the algorithm's own]
    #[arg(long, value_name = "NAME", value_parser = one_of(Start::ALL))]
    start: Option<Start>,
    /// Check that the flow is feasible and maximum
    #[arg(long)]
    verify: bool,
    /// Print the times in milliseconds and the operation counts, as `c` lines
    #[arg(long)]
    stats: bool,
    /// After the first answer, edit the network and solve it again as this script says
    ///
    /// `u ARC CAP` sets a capacity, `a TAIL HEAD CAP` adds an arc, `d ARC` deletes one, and `s`
    /// solves and prints the answer. Arcs count from 1 in order of appearance, and numbers are never
    /// reused. A line that starts with `c` is a comment.
    #[arg(long, value_name = "FILE")]
    edits: Option<PathBuf>,
    /// Accept a file whose arc count differs from its problem line's
    #[arg(long)]
    any_arc_count: bool,
    /// The most nodes to accept beyond two for each arc [default: 4000000]
    #[arg(long, value_name = "COUNT")]
    max_unused_nodes: Option<usize>,
    /// The longest line to accept [default: 1048576]
    #[arg(long, value_name = "BYTES")]
    max_line_bytes: Option<usize>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Side {
    Smallest,
    Largest,
}

fn one_of<T>(choices: &[T]) -> impl TypedValueParser<Value = T>
where
    T: ToString + std::str::FromStr<Err = petflow::Error> + Clone + Send + Sync + 'static,
{
    PossibleValuesParser::new(choices.iter().map(T::to_string)).try_map(|name| name.parse())
}

impl Args {
    fn limits(&self) -> Limits {
        let limits = Limits::new().any_arc_count(self.any_arc_count);
        let limits = self.max_unused_nodes.map_or(limits, |most| limits.unused_nodes(most));
        self.max_line_bytes.map_or(limits, |most| limits.line_bytes(most))
    }

    fn options<C: Capacity>(&self) -> Options<'static, C> {
        let options = Options::new().algorithm(self.algorithm);
        match self.start {
            Some(start) => options.start(start),
            None => options,
        }
    }
}

enum Failure {
    /// Something is wrong with a file. The message names it.
    Input(String),
    Solver(petflow::Error),
    Output(io::Error),
}

impl From<petflow::Error> for Failure {
    fn from(error: petflow::Error) -> Self {
        Self::Solver(error)
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}

fn main() -> ExitCode {
    let args = Args::parse();
    let mut output = BufWriter::new(io::stdout().lock());
    let outcome = run(&args, &mut output);
    let message = match outcome.and(output.flush().map_err(Failure::Output)) {
        Ok(()) => return ExitCode::SUCCESS,
        Err(Failure::Output(error)) if error.kind() == io::ErrorKind::BrokenPipe => {
            return ExitCode::SUCCESS;
        }
        Err(Failure::Output(error)) => format!("standard output: {error}"),
        Err(Failure::Solver(error)) => format!("{}: {error}", input::name(&args.file)),
        Err(Failure::Input(message)) => message,
    };
    // If standard error is closed too, the exit status is all that is left to say it with.
    let _ = writeln!(io::stderr(), "solve: {message}");
    ExitCode::FAILURE
}

fn run(args: &Args, output: &mut dyn Write) -> Result<(), Failure> {
    let started = Instant::now();
    let problem = input::read_problem(&args.file, args.limits())?;

    let graph = problem.graph();
    let script = args
        .edits
        .as_deref()
        .map(|path| edits::read(path, graph.node_count(), graph.edge_count()))
        .transpose()?;

    // The narrowest type that holds every capacity, and all that can ever leave the source.
    let leaving = graph.edges(problem.source()).map(|edge| *edge.weight());
    let scripted = script.iter().flatten().filter_map(edits::Command::capacity);
    let bound = graph
        .edge_weights()
        .copied()
        .fold(leaving.chain(scripted).fold(0, u128::saturating_add), u128::max);
    let solve = if bound <= u32::MAX.into() {
        solve::<u32>
    } else if bound <= u64::MAX.into() {
        solve::<u64>
    } else {
        solve::<u128>
    };
    solve(args, problem, script, started, output)
}

fn solve<C: Capacity>(
    args: &Args,
    problem: Problem<u128>,
    script: Option<Vec<edits::Command>>,
    started: Instant,
    output: &mut dyn Write,
) -> Result<(), Failure> {
    let graph = problem.graph().map(|_, ()| (), |_, &capacity| narrow::<C>(capacity));
    let terminals = Terminals::pair(problem.source(), problem.sink());
    drop(problem);
    report::time(args, "read_ms", started.elapsed(), output)?;
    if let Some(script) = script {
        return edits::run(args, graph.into(), &terminals, &script, output);
    }

    let started = Instant::now();
    if args.cut_only {
        let cut = petflow::min_cut_with(&graph, &terminals, |edge| *edge.weight(), args.options())?;
        let elapsed = started.elapsed();
        writeln!(output, "s {}", cut.value())?;
        report::side(args, &cut, output)?;
        Ok(report::stats(args, elapsed, cut.stats(), output)?)
    } else {
        let flow =
            petflow::max_flow_with(&graph, &terminals, |edge| *edge.weight(), args.options())?;
        let elapsed = started.elapsed();
        writeln!(output, "s {}", flow.value())?;
        report::flows(args, flow.edges(), output)?;
        report::side(args, flow.cut(), output)?;
        report::certificate(args, &graph, &terminals, &flow, output)?;
        Ok(report::stats(args, elapsed, flow.stats(), output)?)
    }
}

fn narrow<C: Capacity>(capacity: u128) -> C {
    C::from(capacity).expect("the type was chosen to hold every capacity")
}
