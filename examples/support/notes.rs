//! What an example took its file to be, and what it assumed. Notes wait for the end of the run, so
//! that a failure stays one line.

use std::cell::RefCell;
use std::fmt::Display;

thread_local! {
    static NOTES: RefCell<Vec<String>> = const { RefCell::new(Vec::new()) };
}

/// The line that says what the file is. It comes first.
pub fn summarize(summary: impl Display) {
    NOTES.with_borrow_mut(|notes| notes.insert(0, summary.to_string()));
}

pub fn add(note: impl Display) {
    NOTES.with_borrow_mut(|notes| notes.push(format!("note: {note}")));
}

pub fn take() -> Vec<String> {
    NOTES.take()
}

/// A piece of a file in backquotes, made fit for a one-line message.
pub fn quoted(text: &str) -> String {
    let printable = |character: char| if character.is_control() { ' ' } else { character };
    let shown: String = text.chars().take(60).map(printable).collect();
    if shown.is_empty() { "an empty field".into() } else { format!("`{shown}`") }
}

/// A count with its noun, which takes a plain `s` in the plural.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// Runs a trial reading, and forgets what it notes.
pub fn muted<T>(trial: impl FnOnce() -> T) -> T {
    let (before, outcome) = (take(), trial());
    NOTES.set(before);
    outcome
}
