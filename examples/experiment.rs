//! Reruns the paper's experiment, and extends it to the algorithms that the paper left untested.

mod support;

use std::io::Write;
use std::process::ExitCode;
use std::time::Instant;

use clap::Parser;
use indicatif::ProgressBar;
use petflow::dimacs::Problem;
use petflow::{Algorithm, Options, Start, Stats, Terminals};
use support::Outcome;

/// Times `max_flow` from each start on the paper's random networks, and prints Markdown tables.
#[derive(Parser)]
struct Args {
    /// The node counts
    #[arg(long, value_delimiter = ',', default_value = "50,100,500")]
    nodes: Vec<usize>,
    /// The densities
    #[arg(long, value_delimiter = ',', default_value = "0.2,0.5,0.8")]
    densities: Vec<f64>,
    /// The largest capacities: one experiment for each, with capacities from 1 up to it
    #[arg(long, value_delimiter = ',', default_value = "10,1000000")]
    capacities: Vec<u32>,
    /// The networks in a cell
    #[arg(long, default_value_t = 10, value_parser = clap::value_parser!(u16).range(1..))]
    networks: u16,
    /// The seed of each cell's first network
    #[arg(long, default_value_t = 1)]
    seed: u64,
}

/// Means over a cell's networks, for one start.
#[derive(Clone, Default)]
struct Mean {
    milliseconds: f64,
    /// In the order of [`COUNTS`].
    counts: [f64; 5],
}

type Count = (&'static str, fn(Stats) -> u64);
const COUNTS: [Count; 5] = [
    ("paths", Stats::paths),
    ("pushes", Stats::pushes),
    ("relabels", Stats::relabels),
    ("arc scans", Stats::arc_scans),
    ("phases", Stats::phases),
];

/// The starts take turns on each network, so that a noisy machine slows them all alike.
fn measure(
    cell: &[Problem<u64>],
    algorithm: Algorithm,
    progress: &ProgressBar,
) -> Outcome<Vec<Mean>> {
    let mut means = vec![Mean::default(); Start::ALL.len()];
    for problem in cell {
        let (graph, terminals) =
            (problem.graph(), Terminals::pair(problem.source(), problem.sink()));
        let value =
            petflow::min_cut(graph, problem.source(), problem.sink(), |arc| *arc.weight())?.value();
        for (&start, mean) in Start::ALL.iter().zip(&mut means) {
            let started = Instant::now();
            let flow = petflow::max_flow_with(
                graph,
                &terminals,
                |arc| *arc.weight(),
                Options::new().algorithm(algorithm).start(start),
            )?;
            mean.milliseconds += started.elapsed().as_secs_f64() * 1e3 / cell.len() as f64;
            for (sum, (_, count)) in mean.counts.iter_mut().zip(COUNTS) {
                *sum += count(flow.stats()) as f64 / cell.len() as f64;
            }
            if flow.value() != value {
                return Err(format!(
                    "{algorithm} from {start} found {}, not {value}",
                    flow.value()
                )
                .into());
            }
        }
        progress.inc(1);
    }
    Ok(means)
}

fn print_table(
    title: &str,
    rows: &[(String, Vec<Mean>)],
    cell: impl Fn(&Mean) -> String,
    output: &mut dyn Write,
) -> Outcome {
    let starts: Vec<String> = Start::ALL.iter().map(Start::to_string).collect();
    writeln!(
        output,
        "\n| {title} | {} |\n|---|{}",
        starts.join(" | "),
        "--:|".repeat(starts.len())
    )?;
    for (name, means) in rows {
        writeln!(
            output,
            "| {name} | {} |",
            means.iter().map(&cell).collect::<Vec<_>>().join(" | ")
        )?;
    }
    Ok(())
}

fn main() -> ExitCode {
    support::run(|output| experiment(&Args::parse(), output))
}

fn experiment(args: &Args, output: &mut dyn Write) -> Outcome {
    let cell_count = args.nodes.len() * args.densities.len() + Algorithm::ALL.len();
    for &most in &args.capacities {
        let progress = ProgressBar::new(cell_count as u64 * u64::from(args.networks));
        let (mut papers, mut others, mut cell) = (Vec::new(), Vec::new(), Vec::new());
        for (&nodes, &density) in args
            .nodes
            .iter()
            .flat_map(|nodes| args.densities.iter().map(move |density| (nodes, density)))
        {
            cell = petflow::random_networks(nodes, density, 1..=u64::from(most), args.seed)?
                .take(args.networks.into())
                .collect();
            papers.push((
                format!("n = {nodes}, d = {density}"),
                measure(&cell, Algorithm::PathsScaling, &progress)?,
            ));
        }
        for &algorithm in Algorithm::ALL {
            others.push((algorithm.to_string(), measure(&cell, algorithm, &progress)?));
        }
        progress.finish_and_clear();

        for (subject, rows) in [
            ("`paths-scaling`, as in the paper", &papers),
            ("every algorithm on the last cell", &others),
        ] {
            writeln!(output, "\n## Capacities from 1 to {most}: {subject}")?;
            print_table("ms", rows, |mean| format!("{:.3}", mean.milliseconds), output)?;
            for (column, (name, _)) in COUNTS.iter().enumerate() {
                print_table(name, rows, |mean| format!("{:.0}", mean.counts[column]), output)?;
            }
        }
    }
    Ok(())
}
