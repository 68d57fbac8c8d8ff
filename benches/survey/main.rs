//! Measurements over the survey's draws: `cargo bench --bench survey -- COMMAND`.

mod cliffs;
#[path = "../../tests/survey/draw/mod.rs"]
#[allow(unused_imports, reason = "the tests use more of it")]
mod draw;
mod engines;
mod timing;
mod worth;

use clap::{Parser, Subcommand};
use draw::{Call, Draw, Setting};

#[derive(Parser)]
struct Args {
    #[command(subcommand)]
    command: Command,
    /// The first seed
    #[arg(long, global = true, default_value_t = 0)]
    seed: u64,
    /// How many draws to take
    #[arg(long, global = true, default_value_t = 1000)]
    cases: usize,
    /// Take only draws whose description has all of these words. "costs", "no costs" and "flows" pick by the call, and "tuning" and "judging" a half
    #[arg(long, global = true, value_delimiter = ',', default_value = "no costs")]
    only: Vec<String>,
    /// Cargo passes this
    #[arg(long, global = true, hide = true)]
    bench: bool,
}

#[derive(Subcommand)]
enum Command {
    /// Prints the draws on which ten times the size costs over 30 times the time
    Cliffs {
        /// The smaller size
        #[arg(long, default_value_t = 2000)]
        size: usize,
    },
    /// Prints the draws on which `auto` takes over 1.5 times as long as the better of the trees and the forests
    Engines {
        #[arg(long, default_value_t = 100_000)]
        size: usize,
    },
    /// Prints each draw's milliseconds and what ran
    Times {
        #[arg(long, default_value_t = 100_000)]
        size: usize,
        #[arg(long, default_value_t)]
        algorithm: petflow::Algorithm,
    },
    /// Prints the time without each heuristic over the time with it. `benches/run worth` builds for this
    Worth {
        /// Only these heuristics
        names: Vec<String>,
        #[arg(long, default_value_t = 200_000)]
        size: usize,
    },
}

fn main() {
    let Args { command, seed, cases, only, .. } = Args::parse();
    let has = |draw: &Draw, word: &str| match word {
        "costs" => draw.call.has_costs(),
        "no costs" => !draw.call.has_costs(),
        "flows" => matches!(draw.call, Call::MinCut | Call::MaxFlow),
        "tuning" => !draw.is_for_judging(),
        "judging" => draw.is_for_judging(),
        _ => draw.to_string().contains(word),
    };
    let draws = (seed..seed + 1_000_000)
        .map(Draw::new)
        .filter(|draw| only.iter().all(|word| has(draw, word)))
        .take(cases);
    match command {
        Command::Cliffs { size } => cliffs::find(draws, size),
        Command::Engines { size } => engines::compare(draws, size),
        Command::Times { size, algorithm } => {
            for draw in draws {
                let timed =
                    timing::least_of(2, &draw.case(size), Setting::Algorithm(algorithm), 3000.0);
                println!("{:.2}\t{draw}\t{}", timed.ms, timed.stats);
            }
        }
        Command::Worth { names, size } => worth::table(draws, size, names),
    }
}
