//! Finds the most valuable pit of a mine, and the nested pits for a range of prices.

mod blocks;
mod minelib;
mod pits;
#[path = "../support/mod.rs"]
mod support;

use std::io::Write;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::process::ExitCode;

use blocks::Blocks;
use clap::{Parser, value_parser};
use pits::Mine;
use support::Outcome;
use support::text::{Reading, Text};

/// Finds the most valuable pit. A block can be mined once the cone of blocks above it is.
#[derive(Parser)]
struct Args {
    /// A MineLib .upit file with its .prec beside it, or block values parted by white space: x fastest,
    /// then y, lowest bench first [default: a sample]
    values: Option<PathBuf>,
    /// The number of blocks along x
    #[arg(long, requires = "values")]
    width: Option<NonZeroUsize>,
    /// The number of blocks along y [default: 1, a vertical section]
    #[arg(long, requires = "width")]
    length: Option<NonZeroUsize>,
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
    reading: Reading,
}

const SAMPLE_SIZE: [usize; 3] = [60, 1, 16];

/// Waste rock round two lenses of ore, of which the deeper does not pay.
fn sample() -> Vec<f64> {
    let lens = |x: i32, bench: i32, (across, up): (i32, i32)| {
        900 - 14 * (x - across).pow(2) - 90 * (bench - up).pow(2)
    };
    let value = |x, bench| lens(x, bench, (20, 8)).max(lens(x, bench, (47, 1)) / 3).max(-100);
    let [width, _, benches] = SAMPLE_SIZE.map(|size| size as i32);
    (0..benches).flat_map(|bench| (0..width).map(move |x| value(x, bench).into())).collect()
}

/// A plain list of values does not say its shape, so one that is far deeper than wide is in doubt.
fn read_grid(text: &Text, args: &Args) -> Outcome<(Vec<f64>, [usize; 3])> {
    let width = args
        .width
        .ok_or_else(|| text.refuse("this is not a MineLib file, so it needs --width"))?
        .get();
    let words = text
        .lines()
        .flat_map(|(place, line)| line.split_whitespace().map(move |word| place.number(word)));
    let (values, length) =
        (words.collect::<Outcome<Vec<_>>>()?, args.length.map_or(1, NonZeroUsize::get));
    let (count, benches) = (values.len(), values.len() / width / length);
    if benches * length * width != count {
        Err(text.refuse(format!("{count} values do not fill benches of {width} by {length}")))
    } else if args.length.is_none() && benches > 2 * width.max(5) {
        Err(text.refuse(format!("a section {width} wide would be {benches} benches deep: give a 3-D model its --length, or say --length 1")))
    } else {
        Ok((values, [width, length, benches]))
    }
}

fn main() -> ExitCode {
    support::run(|output| dig(&Args::parse(), output))
}

fn dig(args: &Args, output: &mut dyn Write) -> Outcome {
    let (values, size) =
        match args.values.as_deref().map(|path| args.reading.read(path)).transpose()? {
            Some(text) if minelib::is_minelib(&text) => {
                let values = minelib::values(&text)?;
                let needs = minelib::needs(
                    &args.reading.read(&minelib::beside(&text.path))?,
                    values.len(),
                )?;
                return Mine::new(&needs, &values, None)?.report(&args.nested, output);
            }
            Some(text) => read_grid(&text, args)?,
            None => (sample(), SAMPLE_SIZE),
        };
    let blocks = Blocks::new(size, args.slope.into(), args.benches.into());
    Mine::new(&blocks, &values, Some(blocks.size))?.report(&args.nested, output)
}
