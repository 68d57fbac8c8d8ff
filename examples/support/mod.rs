//! What the examples share: reading files as people save them, and ending with one clear line.
#![allow(dead_code, reason = "each example uses a part")]

pub mod input;
mod memory;
pub mod table;
pub mod text;

use std::error::Error;
use std::io::{self, BufWriter, Write};
use std::process::ExitCode;

pub type Outcome<T = ()> = Result<T, Box<dyn Error>>;

/// Runs an example. A failure is one line on standard error, and a closed pipe is none.
pub fn run(example: impl FnOnce(&mut dyn Write) -> Outcome) -> ExitCode {
    let mut output = BufWriter::new(io::stdout().lock());
    let is_closed_pipe = |error: &io::Error| error.kind() == io::ErrorKind::BrokenPipe;
    match example(&mut output).and(output.flush().map_err(Into::into)) {
        Err(error) if !error.downcast_ref().is_some_and(is_closed_pipe) => {
            // If standard error is closed too, the exit status is all that is left to say it with.
            let _ = writeln!(io::stderr(), "{}: {error}", env!("CARGO_CRATE_NAME"));
            ExitCode::FAILURE
        }
        _ => ExitCode::SUCCESS,
    }
}
