//! Watches a DIMACS file on its way to the library's reader, for what the format allows but a person
//! may not have meant: `1.000` for a thousand, and a command that starts with `c`.

use std::io::{self, Read};
use std::path::Path;

use petgraph::graph::DiGraph;

use super::marks::{is_ambiguous, is_number};
use super::notes::{self, counted};
use super::place::{Cell, Place};
use super::{Outcome, input};

/// The flag of every example that reads DIMACS.
#[derive(clap::Args)]
pub struct Points {
    /// Read `1.000` as 1, where it could be meant as a thousand
    #[arg(long, value_name = "MARK", value_parser = ["point"])]
    decimal_mark: Option<String>,
}

/// A piece of a file, with the number of its line.
type Sighting = (u64, String);

pub struct Watched<'a> {
    path: &'a Path,
    input: Box<dyn Read>,
    is_script: bool,
    /// The start of the line that has not ended yet.
    pending: Vec<u8>,
    /// How many line feeds and carriage returns have passed. Either kind may number the lines.
    endings: [u64; 2],
    /// The first number like `1.000`, and the count of records that have one.
    doubtful: (Option<Sighting>, usize),
    /// Whether a number like `5.0` shows that points mark decimals.
    has_decimals: bool,
    /// The first comment of a script that has the form of an edit, and the first that has only a word.
    commands: [Option<Sighting>; 2],
}

impl<'a> Watched<'a> {
    pub fn problem(path: &'a Path) -> Outcome<Self> {
        Ok(Self {
            path,
            input: input::open(path)?,
            is_script: false,
            pending: Vec::new(),
            endings: [0; 2],
            doubtful: (None, 0),
            has_decimals: false,
            commands: [None, None],
        })
    }

    pub fn script(path: &'a Path) -> Outcome<Self> {
        Ok(Self { is_script: true, ..Self::problem(path)? })
    }

    /// Call it once all is read. If each of the file's `amounts` has three decimal places, a program
    /// wrote them.
    pub fn check(&self, points: &Points, amounts: usize) -> Outcome {
        let [edit, word] = self.commands.each_ref().map(|line| self.cell(line));
        if let Some(line) = edit {
            return Err(line.refuse("is no command: `u ARC CAP` sets a capacity, `d ARC` deletes an arc, and a comment starts with `c` and a space"));
        }
        if let Some(line) = word {
            line.note("is taken as a comment, since it starts with `c`");
        }
        match self.cell(&self.doubtful.0).filter(|_| points.decimal_mark.is_none() && !self.has_decimals) {
            Some(number) if self.doubtful.1 < amounts => Err(number.refuse("has a point that could be for decimals or for thousands: leave it out, or say --decimal-mark point")),
            Some(number) => {
                number.note("is read with a decimal point: if that marks thousands, leave it out");
                Ok(())
            }
            None => Ok(()),
        }
    }

    /// Checks a problem, and says what it was taken to be.
    pub fn summarize<N, E>(&self, points: &Points, kind: &str, graph: &DiGraph<N, E>) -> Outcome {
        self.check(points, graph.edge_count())?;
        let (nodes, arcs) =
            (counted(graph.node_count(), "node"), counted(graph.edge_count(), "arc"));
        notes::summarize(input::refuse(
            self.path,
            format!("a DIMACS {kind} problem, with {nodes} and {arcs}"),
        ));
        Ok(())
    }

    fn cell<'b>(&'b self, sighting: &'b Option<Sighting>) -> Option<Cell<'b>> {
        sighting.as_ref().map(|(line, text)| Place { path: self.path, line: *line }.cell(text))
    }

    /// Most of a large problem has no point, and is only counted.
    fn watch(&mut self, lines: &[u8]) {
        if !self.is_script && !lines.contains(&b'.') {
            return self.count_endings(lines);
        }
        for line in lines.split_inclusive(is_ending) {
            // Records are ASCII, so this is all the decoding that any encoding needs.
            let ascii = line.iter().filter(|&&byte| byte != 0);
            let text: String = ascii
                .map(|&byte| if byte.is_ascii_graphic() { byte.into() } else { ' ' })
                .collect();
            self.watch_line(text.trim());
            self.count_endings(line);
        }
    }

    fn count_endings(&mut self, bytes: &[u8]) {
        for (count, ending) in self.endings.iter_mut().zip(*b"\n\r") {
            // A chunk's count fits a byte, which lets the compiler vectorise the sum.
            let within =
                |chunk: &[u8]| chunk.iter().map(|&byte| u8::from(byte == ending)).sum::<u8>();
            *count += bytes.chunks(128).map(|chunk| u64::from(within(chunk))).sum::<u64>();
        }
    }

    fn watch_line(&mut self, line: &str) {
        let sighting = |text: &str| (self.endings[0].max(self.endings[1]) + 1, text.to_owned());
        let mut words = line.split_whitespace();
        let first = words.next().unwrap_or("").to_ascii_lowercase();
        if matches!(&*first, "a" | "n" | "u") {
            let pointed =
                words.take_while(|word| is_number(word)).filter(|word| word.contains('.'));
            self.has_decimals |= pointed.clone().any(|word| !is_ambiguous(word));
            if let Some(word) = pointed.into_iter().find(|word| is_ambiguous(word)) {
                self.doubtful.0.get_or_insert_with(|| sighting(word));
                self.doubtful.1 += 1;
            }
        } else if self.is_script && is_command_with_c(&first) {
            let is_edit = (1..=3).contains(&words.clone().count()) && words.all(is_number);
            self.commands[usize::from(!is_edit)].get_or_insert_with(|| sighting(line));
        }
    }
}

fn is_ending(byte: &u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

fn is_command_with_c(word: &str) -> bool {
    let is_word = word.strip_prefix('c').is_some_and(|rest| rest.starts_with(char::is_alphabetic));
    is_word && !word.starts_with("comment")
}

impl Read for Watched<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.input.read(buffer)?;
        let fresh = &buffer[..length];
        let ended = if length == 0 {
            Some(0)
        } else {
            fresh.iter().rposition(is_ending).map(|last| last + 1)
        };
        if let Some(ended) = ended {
            let mut lines = std::mem::take(&mut self.pending);
            lines.extend_from_slice(&fresh[..ended]);
            self.watch(&lines);
        }
        self.pending.extend_from_slice(&fresh[ended.unwrap_or(0)..]);
        Ok(length)
    }
}
