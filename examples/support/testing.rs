//! Runs an example within its own tests.

use std::io::Write;
use std::path::PathBuf;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::{Outcome, notes};

/// A file that is removed again.
pub struct Scratch(PathBuf);

impl Scratch {
    pub fn new(name: &str, text: impl AsRef<[u8]>) -> Self {
        static MADE: AtomicUsize = AtomicUsize::new(0);
        let (process, number) = (std::process::id(), MADE.fetch_add(1, Ordering::Relaxed));
        let path = std::env::temp_dir().join(format!("petflow-{process}-{number}-{name}"));
        std::fs::write(&path, text).unwrap();
        Self(path)
    }

    pub fn path(&self) -> &str {
        self.0.to_str().unwrap()
    }
}

impl Drop for Scratch {
    fn drop(&mut self) {
        std::fs::remove_file(&self.0).unwrap();
    }
}

/// The path of a file in `examples/data/typed`.
pub fn typed(name: &str) -> String {
    format!("{}/examples/data/typed/{name}", env!("CARGO_MANIFEST_DIR"))
}

pub struct Example<Args>(pub fn(&Args, &mut dyn Write) -> Outcome);

impl<Args: clap::Parser> Example<Args> {
    pub fn file(&self, path: &str, flags: &[&str]) -> Run {
        let mut output = Vec::new();
        let args = Args::try_parse_from([&["example", path], flags].concat()).unwrap();
        let outcome = self.0(&args, &mut output).map_err(|error| error.to_string());
        Run {
            outcome: outcome.map(|()| String::from_utf8(output).unwrap()),
            notes: notes::take().join("\n"),
        }
    }

    pub fn typed(&self, name: &str, flags: &[&str]) -> Run {
        self.file(&typed(name), flags)
    }

    pub fn text(&self, text: impl AsRef<[u8]>, flags: &[&str]) -> Run {
        self.file(Scratch::new("input", text).path(), flags)
    }
}

#[derive(Debug)]
pub struct Run {
    pub outcome: Result<String, String>,
    notes: String,
}

impl Run {
    #[track_caller]
    pub fn prints(&self, part: &str) -> &Self {
        assert!(self.outcome.as_ref().is_ok_and(|output| output.contains(part)), "{self:#?}");
        self
    }

    #[track_caller]
    pub fn notes(&self, part: &str) -> &Self {
        assert!(self.outcome.is_ok() && self.notes.contains(part), "{self:#?}");
        self
    }

    /// Standard error has the summary alone.
    #[track_caller]
    pub fn has_no_doubt(&self) {
        assert_eq!(self.notes.lines().count(), 1, "{self:#?}");
    }

    #[track_caller]
    pub fn refuses(&self, part: &str) -> &Self {
        assert!(self.outcome.as_ref().is_err_and(|message| message.contains(part)), "{self:#?}");
        self
    }
}
