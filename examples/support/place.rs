//! Where in a file something stands, for the messages about it.

use std::error::Error;
use std::fmt::Display;
use std::path::Path;

use super::decimal::Decimal;
use super::notes::{self, quoted};
use super::{Outcome, input};

/// A line of a file.
#[derive(Clone, Copy)]
pub struct Place<'a> {
    pub path: &'a Path,
    pub line: u64,
}

impl<'a> Place<'a> {
    pub fn refuse(self, cause: impl Display) -> Box<dyn Error> {
        input::refuse(self.path, format!("line {}: {cause}", self.line))
    }

    pub fn note(self, note: impl Display) {
        notes::add(self.refuse(note));
    }

    pub fn cell(self, text: &'a str) -> Cell<'a> {
        Cell { place: self, text }
    }

    /// A number of a format that prescribes a decimal point, such as `3`, `3.0` or `3E+00`.
    pub fn number(self, field: &str) -> Outcome<Decimal> {
        let hint = if field.contains(',') {
            ": this format has a decimal point, and no thousands mark"
        } else {
            ""
        };
        Decimal::parse(field).map_err(|flaw| self.cell(field).refuse(format!("{flaw}{hint}")))
    }

    /// The same for one that counts something.
    pub fn count(self, field: &str) -> Outcome<u32> {
        self.cell(field).count(self.number(field)?)
    }
}

/// A field as it was typed. Its messages start with it.
#[derive(Clone, Copy)]
pub struct Cell<'a> {
    pub place: Place<'a>,
    pub text: &'a str,
}

impl Cell<'_> {
    pub fn refuse(self, fault: impl Display) -> Box<dyn Error> {
        self.place.refuse(format!("{} {fault}", quoted(self.text)))
    }

    pub fn note(self, note: impl Display) {
        notes::add(self.refuse(note));
    }

    /// The `number` that the cell was read as, if it can count something.
    pub fn count(self, number: Decimal) -> Outcome<u32> {
        number
            .to_count()
            .ok_or_else(|| self.refuse(format!("is not a whole number from 0 to {}", u32::MAX)))
    }
}
