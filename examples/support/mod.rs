//! What the examples share: reading files as people save them, and ending with one clear line.
#![allow(dead_code, reason = "each example uses a part")]

pub mod decimal;
pub mod dimacs;
pub mod header;
pub mod input;
pub mod marks;
mod memory;
pub mod names;
pub mod notes;
pub mod place;
pub mod records;
pub mod rows;
pub mod table;
#[cfg(test)]
pub mod testing;
pub mod text;
pub mod units;

use std::error::Error;
use std::io::{self, BufWriter, Write};
use std::process::ExitCode;

pub type Outcome<T = ()> = Result<T, Box<dyn Error>>;

/// Runs an example. A failure is one line on standard error, and a closed pipe is none. A success
/// leaves its notes there.
pub fn run(example: impl FnOnce(&mut dyn Write) -> Outcome) -> ExitCode {
    let mut output = BufWriter::new(io::stdout().lock());
    let is_closed_pipe = |error: &io::Error| error.kind() == io::ErrorKind::BrokenPipe;
    let (lines, status) = match example(&mut output).and(output.flush().map_err(Into::into)) {
        Ok(()) => (notes::take(), ExitCode::SUCCESS),
        Err(error) if error.downcast_ref().is_some_and(is_closed_pipe) => {
            (Vec::new(), ExitCode::SUCCESS)
        }
        Err(error) => (vec![error.to_string()], ExitCode::FAILURE),
    };
    for line in lines {
        // If standard error is closed too, the exit status is all that is left to say it with.
        let _ = writeln!(io::stderr(), "{}: {line}", env!("CARGO_CRATE_NAME"));
    }
    status
}
