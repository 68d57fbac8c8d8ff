//! The measurements of `docs/benchmarks.md` that need no peer. Each prints a Markdown table.

mod engines;
mod problems;
mod resolve;
mod support;

use std::path::PathBuf;

use clap::{Parser, Subcommand};
use support::{Instance, timed};

/// Run as `cargo bench --bench measure -- COMMAND`.
#[derive(Parser)]
struct Args {
    #[command(subcommand)]
    command: Command,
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
    /// `auto` against the better tuned engine, on each file as it is and rearranged
    Engines { files: Vec<PathBuf> },
    /// The default call against petgraph's `dinics` at 10, 100 and 1,000 edges
    Small,
    /// 100 rounds of edits of four kinds, against fresh solves
    Resolve { files: Vec<PathBuf> },
    /// Per-node terminals on a segmentation, and closure on a pit, against explicit terminals
    Forms { segmentation: PathBuf, pit: PathBuf },
    /// The Gomory-Hu tree and the global cut, against separate calls
    Pairs,
}

fn main() {
    match Args::parse().command {
        Command::Dinics { file } => {
            let instance = Instance::read(&file);
            let (value, time) = timed(|| instance.dinics());
            println!("dinics {value} {time:.1} 0");
        }
        Command::Floor { file } => println!("{:.2}", engines::bare_pass(&Instance::read(&file))),
        Command::Calls { files } => engines::calls(&files),
        Command::Engines { files } => engines::auto_against_best(&files),
        Command::Small => engines::small_graphs(),
        Command::Resolve { files } => resolve::rounds(&files),
        Command::Forms { segmentation, pit } => problems::forms(&segmentation, &pit),
        Command::Pairs => problems::pairs(),
    }
}
