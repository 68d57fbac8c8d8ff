//! The measurements of `docs/benchmarks.md` that need no peer. Each prints a Markdown table.

mod assignment;
mod connectivity;
mod costs;
mod engines;
mod pairs;
mod problems;
mod resolve;
mod support;

use std::path::PathBuf;

use clap::{Parser, Subcommand};
use support::{Instance, timed};

/// Run as `cargo bench --bench measure -- COMMAND`. A plain `cargo bench` runs `small`.
#[derive(Parser)]
struct Args {
    #[command(subcommand)]
    command: Option<Command>,
    /// Cargo passes this
    #[arg(long, global = true, hide = true)]
    bench: bool,
}

#[derive(Subcommand)]
enum Command {
    /// Times petgraph's `dinics` as the peer drivers time theirs, and prints their line
    Dinics { file: PathBuf },
    /// Prints the milliseconds of one bare pass over the graph's edges
    Floor { file: PathBuf },
    /// `max_flow` against `min_cut`
    Calls { files: Vec<PathBuf> },
    /// `auto` against the best of the other algorithms
    Engines {
        files: Vec<PathBuf>,
        /// Also with the arcs shuffled, the nodes renumbered and the graph reversed
        #[arg(long)]
        rearranged: bool,
    },
    /// The default call against petgraph's `dinics` at 10, 100 and 1,000 edges
    Small,
    /// Rounds of edits of four kinds, against fresh solves
    Resolve { files: Vec<PathBuf> },
    /// Per-node terminals on a segmentation, and closure on a pit, against explicit terminals
    Forms { segmentation: PathBuf, pit: PathBuf },
    /// `all_min_cuts` against `min_cut`
    AllCuts { files: Vec<PathBuf> },
    /// All breakpoints against one `min_cut`
    Parametric {
        /// Files in which the parameter is added to every source capacity
        shifted: Vec<PathBuf>,
        /// A mine, in which it multiplies the value of the ore
        #[arg(long)]
        mine: Vec<PathBuf>,
    },
    /// Minimum-cost flow after ten edits, from a warm start against afresh
    Warm { files: Vec<PathBuf> },
    /// The guide's calls for an assignment, against the same problem with supplies
    Assignment,
    /// Many questions on files of `make_cut_graphs.py`, against fresh solves
    Pairs { files: Vec<PathBuf> },
    /// Times one task on a file of `make_cut_graphs.py`, and prints the peer driver's line
    Cut { file: PathBuf, task: connectivity::Task },
}

fn main() {
    match Args::parse().command.unwrap_or(Command::Small) {
        Command::Dinics { file } => {
            let instance = Instance::read(&file);
            let (value, time) = timed(|| instance.dinics());
            println!("dinics {value} {time:.1} 0");
        }
        Command::Floor { file } => println!("{:.2}", engines::bare_pass(&Instance::read(&file))),
        Command::Calls { files } => engines::calls(&files),
        Command::Engines { files, rearranged: false } => engines::auto_against_best(&files),
        Command::Engines { files, .. } => engines::auto_rearranged(&files),
        Command::Small => engines::small_graphs(),
        Command::Resolve { files } => resolve::rounds(&files),
        Command::Forms { segmentation, pit } => problems::forms(&segmentation, &pit),
        Command::AllCuts { files } => problems::all_cuts(&files),
        Command::Parametric { shifted, mine } => problems::parametric(&mine, &shifted),
        Command::Warm { files } => costs::warm_starts(&files),
        Command::Assignment => assignment::guide_against_file(),
        Command::Pairs { files } => pairs::against_fresh_solves(&files),
        Command::Cut { file, task } => connectivity::run(&file, task),
    }
}
