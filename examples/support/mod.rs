//! What the examples share: how they end.

use std::error::Error;
use std::io::{self, Write};
use std::process::ExitCode;

pub type Outcome<T = ()> = Result<T, Box<dyn Error>>;

/// Runs an example. A failure is one line on standard error, and a closed pipe is none.
pub fn run(example: impl FnOnce(&mut dyn Write) -> Outcome) -> ExitCode {
    match example(&mut io::stdout().lock()) {
        Err(error)
            if error
                .downcast_ref::<io::Error>()
                .is_none_or(|error| error.kind() != io::ErrorKind::BrokenPipe) =>
        {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
        _ => ExitCode::SUCCESS,
    }
}
