//! Opens files, and shows progress on a terminal while a large one is read.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use petflow::dimacs::{self, Limits, Problem};

use crate::Failure;

/// A file that is read sooner than this shows no progress.
const PATIENCE: Duration = Duration::from_millis(300);

pub fn name(path: &Path) -> String {
    if path == Path::new("-") { "standard input".to_owned() } else { path.display().to_string() }
}

pub fn refuse(path: &Path, cause: impl std::fmt::Display) -> Failure {
    Failure::Input(format!("{}: {cause}", name(path)))
}

/// The contents, and their length if that is known.
pub fn open(path: &Path) -> Result<(Box<dyn Read>, Option<u64>), Failure> {
    if path == Path::new("-") {
        return Ok((Box::new(io::stdin().lock()), None));
    }
    let file = File::open(path).map_err(|error| refuse(path, error))?;
    let length =
        file.metadata().ok().filter(|metadata| metadata.is_file()).map(|metadata| metadata.len());
    Ok((Box::new(file), length))
}

pub fn read_problem(path: &Path, limits: Limits) -> Result<Problem<u128>, Failure> {
    let (input, length) = open(path)?;
    let template = if length.is_some() {
        "reading {wide_bar} {bytes}/{total_bytes}"
    } else {
        "reading {bytes}"
    };
    let bar = ProgressBar::with_draw_target(length, ProgressDrawTarget::hidden());
    bar.set_style(ProgressStyle::with_template(template).unwrap_or(ProgressStyle::default_bar()));
    let problem = dimacs::read(Watched { input, bar: &bar, revealed: false }, limits);
    bar.finish_and_clear();
    problem.map_err(|error| refuse(path, error))
}

struct Watched<'a> {
    input: Box<dyn Read>,
    bar: &'a ProgressBar,
    revealed: bool,
}

impl Read for Watched<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.input.read(buffer)?;
        if !self.revealed && self.bar.elapsed() > PATIENCE {
            // This target draws nothing unless standard error is a terminal.
            self.bar.set_draw_target(ProgressDrawTarget::stderr());
            self.revealed = true;
        }
        self.bar.inc(length as u64);
        Ok(length)
    }
}
