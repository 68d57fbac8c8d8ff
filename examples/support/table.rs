//! Reads tables as spreadsheets and people write them.

use std::error::Error;

use super::Outcome;
use super::decimal::Decimal;
use super::header::{self, Choice, Column, Fit, Found};
use super::marks::{Marks, is_number};
use super::notes::{self, counted, quoted};
use super::place::Cell;
use super::records::{self, MOST_TITLE_ROWS, Record, Separator};
use super::rows::{self, LastRow};
use super::text::Text;

/// The flags of every example that reads a table.
#[derive(clap::Args)]
pub struct Layout {
    /// Take the column with this title as NAME, or no column if the title is empty
    #[arg(long = "column", value_name = "NAME=TITLE")]
    choices: Vec<Choice>,
    /// What the last row is [default: a total if it says so and has a gap]
    #[arg(long, value_enum)]
    pub last_row: Option<LastRow>,
}

/// Has at least one row. A column counts as used once it is read.
pub struct Table<'a> {
    text: &'a Text,
    separator: Separator,
    header: Record<'a>,
    rows: Vec<Record<'a>>,
    found: Vec<Found>,
    /// The index of each column that was read, with its part of the summary.
    used: Vec<(usize, String)>,
}

impl Layout {
    /// The rows below the first that names all required columns, each with at least the fit `worst`.
    pub fn find<'a>(
        &self,
        text: &'a Text,
        wanted: &[Column],
        worst: Fit,
    ) -> Outcome<Option<Table<'a>>> {
        if let Some(choice) = self
            .choices
            .iter()
            .find(|choice| wanted.iter().all(|column| column.name != choice.name))
        {
            let names: Vec<_> = wanted.iter().map(|column| column.name).collect();
            return Err(
                format!("--column takes {}, not `{}`", names.join(", "), choice.name).into()
            );
        }
        for separator in Separator::candidates(text) {
            let top: Vec<_> =
                notes::muted(|| records::split(text, separator).take(MOST_TITLE_ROWS).collect());
            for (position, header) in top.iter().enumerate() {
                let Ok(header) = header else { break };
                let found = header::find(&header.fields, wanted, &self.choices);
                let has = |column: &Column| {
                    found.iter().any(|found| found.column.name == column.name && found.fit <= worst)
                };
                // A title such as `From A, to B` has the right words, but does not fit the row below.
                let next = top.get(position + 1).and_then(|next| next.as_ref().ok());
                let is_title = (worst > Fit::Exact || separator == Separator::SPACE)
                    && found.iter().all(|found| found.column.is_required)
                    && next.is_some_and(|next| next.fields.len() != header.fields.len());
                if wanted.iter().filter(|column| column.is_required).all(has)
                    && !is_title
                    && (separator != Separator::SPACE || separator.is_surest_in(header))
                {
                    let rows = rows::below(
                        header,
                        separator,
                        records::split(text, separator).skip(position + 1),
                    )?;
                    let table = Table {
                        text,
                        separator,
                        header: header.clone(),
                        rows,
                        found,
                        used: Vec::new(),
                    };
                    return self.checked(table).map(Some);
                }
            }
        }
        Ok(None)
    }

    /// The same, with other titles only if no row has the columns' own names.
    pub fn read<'a>(&self, text: &'a Text, wanted: &[Column]) -> Outcome<Table<'a>> {
        for worst in [Fit::Exact, Fit::Contains] {
            if let Some(table) = self.find(text, wanted, worst)? {
                return Ok(table);
            }
        }
        let required: Vec<_> =
            wanted.iter().filter(|column| column.is_required).map(|column| column.name).collect();
        Err(text.refuse(format!("expected a header row with the columns {}: add one, or name yours with --column NAME=TITLE", required.join(", "))))
    }

    pub fn names_columns(&self) -> bool {
        !self.choices.is_empty()
    }

    pub fn leaves_out(&self, name: &str) -> bool {
        self.choices.iter().any(|choice| choice.name == name && choice.title.is_empty())
    }

    fn checked<'a>(&self, mut table: Table<'a>) -> Outcome<Table<'a>> {
        let is_missing =
            |choice: &&Choice| !choice.title.is_empty() && table.fit(&choice.name).is_none();
        if let Some(choice) = self.choices.iter().find(is_missing) {
            return Err(table
                .header
                .place
                .refuse(format!("no column has the title {}", quoted(&choice.title))));
        }
        let sure = table.found.iter().filter(|found| {
            found.column.is_required || found.column.holds_numbers || found.fit <= Fit::Exact
        });
        let used: Vec<usize> = sure.map(|found| found.index).collect();
        let has_gap = |row: &Record<'_>| used.iter().any(|&index| row.cell(index).text.is_empty());
        rows::drop_total(&mut table.rows, &used, self.last_row, has_gap);
        if table.rows.is_empty() {
            return Err(table.text.refuse("there are no rows below the header"));
        }
        if table.separator == Separator::COMMA {
            rows::check_split_numbers(&table.header, &table.rows, &table.found)?;
        }
        rows::check_widths(&table.header, &table.rows)?;
        Ok(table)
    }
}

impl<'a> Table<'a> {
    pub fn len(&self) -> usize {
        self.rows.len()
    }

    fn found(&self, name: &str) -> Option<Found> {
        self.found.iter().copied().find(|found| found.column.name == name)
    }

    /// How well a title names the column, if any does.
    pub fn fit(&self, name: &str) -> Option<Fit> {
        self.found(name).map(|found| found.fit)
    }

    pub fn title(&self, name: &str) -> Cell<'_> {
        self.header.cell(self.found(name).map_or(usize::MAX, |found| found.index))
    }

    /// A cell that may be empty, as it is where the column is missing.
    pub fn cell(&self, row: usize, name: &str) -> Cell<'_> {
        self.rows[row].cell(self.found(name).map_or(usize::MAX, |found| found.index))
    }

    pub fn cells(&self, name: &str) -> impl Iterator<Item = Cell<'_>> {
        (0..self.len()).map(move |row| self.cell(row, name))
    }

    /// Counts a column of text as used, if it is there.
    pub fn use_text(&mut self, name: &str) -> Outcome {
        let Some(found) = self.found(name) else { return Ok(()) };
        if found.column.is_required {
            self.check_full(found)?;
        }
        self.record_use(found, "");
        Ok(())
    }

    pub fn numbers(&mut self, name: &str) -> Outcome<Vec<Decimal>> {
        let found = self.found(name).ok_or_else(|| {
            self.refuse(format!(
                "expected the column {name}: name yours with --column {name}=TITLE"
            ))
        })?;
        self.check_full(found)?;
        let marks = Marks {
            given: self.text.decimal_mark,
            point_is_usual: self.separator == Separator::COMMA,
        };
        let numbers = marks.read(&self.cells(name).collect::<Vec<_>>())?;
        self.record_use(found, &format!(" ({})", numbers.marks));
        Ok(numbers.values)
    }

    pub fn counts(&mut self, name: &str) -> Outcome<Vec<u32>> {
        let numbers = self.numbers(name)?;
        self.cells(name).zip(numbers).map(|(cell, number)| cell.count(number)).collect()
    }

    fn check_full(&self, found: Found) -> Outcome {
        found.check_alone(&self.header)?;
        let name = found.column.name;
        match self.cells(name).find(|cell| cell.text.is_empty()) {
            Some(cell) => Err(cell
                .place
                .refuse(format!("the {} column is empty", quoted(self.title(name).text)))),
            None => Ok(()),
        }
    }

    fn record_use(&mut self, found: Found, marks: &str) {
        let (name, title) = (found.column.name, quoted(self.header.cell(found.index).text));
        let role = if found.fit == Fit::Exact { String::new() } else { format!(" as {name}") };
        self.used.push((found.index, format!("{title}{role}{marks}")));
    }

    /// The indices of the columns that have a title or a value, and have not been read.
    fn unused(&self) -> impl Iterator<Item = usize> {
        let is_filled = |index| {
            [&self.header].into_iter().chain(&self.rows).any(|row| !row.cell(index).text.is_empty())
        };
        (0..self.header.fields.len())
            .filter(move |&index| self.used.iter().all(|used| used.0 != index) && is_filled(index))
    }

    /// The title of a column of numbers that has not been read.
    pub fn unused_numbers(&self) -> Option<Cell<'_>> {
        let is_numeric =
            |&index: &usize| self.rows.iter().any(|row| is_number(row.cell(index).text));
        let mut titles = self.unused().filter(is_numeric).map(|index| self.header.cell(index));
        titles.find(|title| !title.text.is_empty())
    }

    pub fn refuse(&self, cause: impl std::fmt::Display) -> Box<dyn Error> {
        self.header.place.refuse(cause)
    }

    /// Says what the file was taken to be. `contents` is what the example made of it.
    pub fn summarize(&self, contents: &str) {
        let title = |index: usize| match self.header.cell(index).text {
            "" => format!("column {}", index + 1),
            title => quoted(title),
        };
        let used: Vec<&str> = self.used.iter().map(|used| used.1.as_str()).collect();
        let unused: Vec<String> = self.unused().map(title).collect();
        let unused = if unused.is_empty() {
            String::new()
        } else {
            format!("; not used: {}", unused.join(", "))
        };
        self.text.summarize(format!(
            "{contents}, from {} below line {}, parted by {}; columns {}{unused}",
            counted(self.len(), "row"),
            self.header.place.line,
            self.separator.name(),
            used.join(", "),
        ));
    }
}
