//! Finds the most valuable pit in a vertical section of a mine.

mod support;

use std::io::Write;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;
use petflow::Options;
use petgraph::graph::{DiGraph, NodeIndex};
use support::Outcome;

/// Finds the most valuable pit. A block can be mined once the three above it are.
#[derive(Parser)]
struct Args {
    /// Whole block values, parted by white space: left to right, lowest bench first [default: a sample]
    #[arg(requires = "width")]
    values: Option<PathBuf>,
    /// The number of blocks in a bench
    #[arg(long, requires = "values")]
    width: Option<NonZeroUsize>,
}

const SAMPLE_WIDTH: usize = 60;

/// Waste rock round two lenses of ore, of which the deeper does not pay.
fn sample() -> Vec<i64> {
    let lens = |x: i64, bench: i64, (across, up): (i64, i64)| {
        900 - 14 * (x - across).pow(2) - 90 * (bench - up).pow(2)
    };
    let value = |x, bench| lens(x, bench, (20, 8)).max(lens(x, bench, (47, 1)) / 3).max(-100);
    (0..16).flat_map(|bench| (0..SAMPLE_WIDTH as i64).map(move |x| value(x, bench))).collect()
}

fn read(path: &PathBuf, width: usize) -> Result<Vec<i64>, String> {
    let text = std::fs::read_to_string(path).map_err(|error| error.to_string())?;
    let words = text
        .trim_start_matches('\u{feff}')
        .lines()
        .zip(1..)
        .flat_map(|(line, number)| line.split_whitespace().map(move |word| (word, number)));
    let parse = |(word, number): (&str, u64)| {
        word.parse().map_err(|_| format!("line {number}: `{word}` is not a whole number"))
    };
    let values: Vec<i64> = words.map(parse).collect::<Result<_, _>>()?;
    match values.len() % width {
        0 => Ok(values),
        _ => Err(format!("{} values do not fill benches of {width}", values.len())),
    }
}

fn main() -> ExitCode {
    support::run(|output| dig(&Args::parse(), output))
}

fn dig(args: &Args, output: &mut dyn Write) -> Outcome {
    let width = args.width.map_or(SAMPLE_WIDTH, NonZeroUsize::get);
    let values = match &args.values {
        Some(path) => read(path, width).map_err(|cause| format!("{}: {cause}", path.display()))?,
        None => sample(),
    };
    let mut needs = DiGraph::<i64, ()>::new();
    let blocks: Vec<NodeIndex> = values.iter().map(|&value| needs.add_node(value)).collect();
    for (bench, above) in blocks.chunks(width).zip(blocks.chunks(width).skip(1)) {
        for (x, &block) in bench.iter().enumerate() {
            needs.extend_with_edges(
                above[x.saturating_sub(1)..width.min(x + 2)].iter().map(|&upper| (block, upper)),
            );
        }
    }

    let pit = petflow::max_closure(&needs, |block| needs[block], Options::new())?;

    for bench in blocks.chunks(width).rev() {
        let symbol = |&block: &NodeIndex| match (pit.smallest().contains(block), needs[block] > 0) {
            (true, true) => '$',
            (true, false) => ' ',
            (false, true) => 'o',
            (false, false) => '#',
        };
        writeln!(output, "{}", bench.iter().map(symbol).collect::<String>())?;
    }
    writeln!(output, "$ ore mined, o ore left, # rock left")?;
    let (fewest, most) = (pit.smallest().len(), pit.largest().len());
    Ok(writeln!(output, "The best pit is worth {}, with {fewest} to {most} blocks.", pit.value())?)
}
