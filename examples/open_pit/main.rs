//! Finds the most valuable pit of a mine, and the nested pits for a range of prices.

mod blocks;
mod coordinates;
mod grid;
mod minelib;
mod pits;
#[path = "../support/mod.rs"]
mod support;
#[cfg(test)]
mod tests;

use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;

use blocks::Blocks;
use clap::{Parser, value_parser};
use coordinates::Model;
use grid::Shape;
use pits::Mine;
use support::Outcome;
use support::decimal::Decimal;
use support::header::Fit;
use support::notes::counted;
use support::records::MOST_TITLE_ROWS;
use support::table::Layout;
use support::text::{Reading, Text};

/// Finds the most valuable pit. A block can be mined once the cone of blocks above it is.
#[derive(Parser)]
struct Args {
    /// A MineLib .upit file with its .prec beside it, rows of `x y z value`, or a list of block values:
    /// x fastest, then y, lowest bench first [default: a sample]
    values: Option<PathBuf>,
    #[command(flatten)]
    shape: Shape,
    /// The steepest wall, in degrees. Blocks are cubes
    #[arg(long, default_value_t = 45, value_parser = value_parser!(u8).range(15..=90))]
    slope: u8,
    /// Over how many benches the slope is exact
    #[arg(long, default_value_t = 8, value_parser = value_parser!(u8).range(1..=20))]
    benches: u8,
    /// Show the nested pits too, as the values of the ore rise to these percentages
    #[arg(long, value_name = "PERCENT", value_delimiter = ',', num_args = 0..=1, require_equals = true, default_missing_value = "20,40,60,80,100,150,200,300")]
    nested: Vec<u16>,
    #[command(flatten)]
    layout: Layout,
    #[command(flatten)]
    reading: Reading,
}

const SAMPLE_SIZE: [usize; 3] = [60, 1, 16];

/// Waste rock round two lenses of ore, of which the deeper does not pay.
fn sample() -> Model {
    let lens = |x: i32, bench: i32, (across, up): (i32, i32)| {
        900 - 14 * (x - across).pow(2) - 90 * (bench - up).pow(2)
    };
    let value = |x, bench| lens(x, bench, (20, 8)).max(lens(x, bench, (47, 1)) / 3).max(-100);
    let [width, _, benches] = SAMPLE_SIZE.map(|size| size as i32);
    let row = |bench| (0..width).map(move |x| Decimal::new(value(x, bench).into(), 0));
    Model { values: (0..benches).flat_map(row).collect(), size: SAMPLE_SIZE }
}

fn read_model(text: &Text, args: &Args) -> Outcome<Model> {
    let has_header =
        text.lines().take(MOST_TITLE_ROWS).any(|(_, line)| line.contains(char::is_alphabetic));
    let table = has_header.then(|| args.layout.find(text, &coordinates::COLUMNS, Fit::Contains));
    let Some(table) = table.transpose()?.flatten() else { return args.shape.read(text) };
    let model = coordinates::read(table)?;
    args.shape.check_size(text, model.size)?;
    Ok(model)
}

fn main() -> ExitCode {
    support::run(|output| dig(&Args::parse(), output))
}

fn dig(args: &Args, output: &mut dyn Write) -> Outcome {
    let Model { values, size } =
        match args.values.as_deref().map(|path| args.reading.read(path)).transpose()? {
            Some(text) if minelib::is_minelib(&text) => {
                let values = minelib::values(&text)?;
                let needs = minelib::needs(
                    &args.reading.read(&minelib::beside(&text.path))?,
                    values.len(),
                )?;
                text.summarize(format!(
                    "a MineLib model of {}, with {}",
                    counted(values.len(), "block"),
                    counted(needs.edge_count(), "precedence")
                ));
                return Mine::new(&needs, &values, None)?.report(&args.nested, output);
            }
            Some(text) => read_model(&text, args)?,
            None => sample(),
        };
    let blocks = Blocks::new(size, args.slope.into(), args.benches.into());
    Mine::new(&blocks, &values, Some(blocks.size))?.report(&args.nested, output)
}
