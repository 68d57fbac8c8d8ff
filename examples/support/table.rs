//! Reads the small CSV tables that the examples take.

use std::fmt::Display;
use std::path::Path;
use std::str::FromStr;

use crate::support::Outcome;

/// A row's fields, in the order in which its columns were asked for.
pub struct Row<const N: usize> {
    place: String,
    pub fields: [String; N],
}

impl<const N: usize> Row<N> {
    pub fn number<T: FromStr>(&self, column: usize) -> Outcome<T> {
        let field = &self.fields[column];
        field.parse().map_err(|_| self.refuse(format!("`{field}` is not a whole number in range")))
    }

    pub fn refuse(&self, cause: impl Display) -> Box<dyn std::error::Error> {
        format!("{}: {cause}", self.place).into()
    }
}

/// The named columns of the file at `path`, or else of `sample`. Commas, semicolons or tabs part them.
pub fn read<const N: usize>(
    path: Option<&Path>,
    sample: &str,
    columns: [&str; N],
) -> Outcome<Vec<Row<N>>> {
    let name = path.map_or("the sample".into(), Path::to_string_lossy);
    let text = path
        .map_or(Ok(sample.to_owned()), std::fs::read_to_string)
        .map_err(|error| format!("{name}: {error}"))?;
    let delimiter = text.bytes().find(|byte| b",;\t".contains(byte)).unwrap_or(b',');
    let mut reader = csv::ReaderBuilder::new()
        .delimiter(delimiter)
        .trim(csv::Trim::All)
        .from_reader(text.as_bytes());

    let header = reader.headers()?.clone();
    let mut positions = [0; N];
    for (position, column) in positions.iter_mut().zip(columns) {
        let found = header.iter().position(|title| title.eq_ignore_ascii_case(column));
        *position = found.ok_or_else(|| {
            format!("{name}: line 1: expected the columns {}", columns.join(", "))
        })?;
    }
    let mut rows = Vec::new();
    for record in reader.records() {
        let record = record.map_err(|error| format!("{name}: {error}"))?;
        if record.iter().any(|field| !field.is_empty()) {
            let place =
                format!("{name}: line {}", record.position().map_or(0, csv::Position::line));
            rows.push(Row { place, fields: positions.map(|position| record[position].to_owned()) });
        }
    }
    Ok(rows)
}
