//! Reads CSV tables as spreadsheets and people write them.

use std::collections::HashMap;

use unicode_normalization::UnicodeNormalization;

use super::Outcome;
use super::text::{Place, Text};

/// The header is within this many rows of the top.
const MOST_TITLE_ROWS: usize = 50;

/// What is the same for names that differ only in case, spacing, Unicode form or a last full stop.
pub fn key(name: &str) -> String {
    let folded: String =
        name.nfkc().flat_map(char::to_uppercase).flat_map(char::to_lowercase).nfkc().collect();
    folded.trim_end_matches(['.', ' ']).split_whitespace().collect::<Vec<_>>().join(" ")
}

/// A row's fields, by the names of their columns.
pub struct Row<'a> {
    pub place: Place<'a>,
    fields: HashMap<&'static str, String>,
    /// Whether commas part the fields, in which case a point marks decimals.
    is_comma_separated: bool,
}

impl Row<'_> {
    pub fn has(&self, column: &str) -> bool {
        self.fields.contains_key(column)
    }

    /// A field that may be empty.
    pub fn optional(&self, column: &str) -> &str {
        self.fields.get(column).map_or("", String::as_str)
    }

    pub fn text(&self, column: &str) -> Outcome<&str> {
        let field = Some(self.optional(column)).filter(|field| !field.is_empty());
        field.ok_or_else(|| self.place.refuse(format!("the `{column}` column is empty")))
    }

    pub fn number(&self, column: &str) -> Outcome<f64> {
        self.place.number(&self.with_point(column)?)
    }

    pub fn count(&self, column: &str) -> Outcome<u32> {
        let (field, count) = (self.text(column)?, self.place.count(&self.with_point(column)?)?);
        if could_have_thousands(field) { Err(self.ambiguous(field)) } else { Ok(count) }
    }

    /// Where commas do not part the fields, either a comma or a point may mark decimals.
    fn with_point(&self, column: &str) -> Outcome<String> {
        let field = self.text(column)?;
        match (self.is_comma_separated, could_have_thousands(field)) {
            (true, _) => Ok(field.to_owned()),
            (false, true) => Err(self.ambiguous(field)),
            (false, false) => Ok(field.replacen(',', ".", 1)),
        }
    }

    fn ambiguous(&self, field: &str) -> Box<dyn std::error::Error> {
        self.place.refuse(format!("in `{field}`, the mark could be for decimals or for thousands: leave it out, or add a decimal place"))
    }
}

fn could_have_thousands(field: &str) -> bool {
    let is_digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
    let parts = field.trim_start_matches(['-', '+']).split_once(['.', ',']);
    parts.is_some_and(|(high, low)| {
        (1..=3).contains(&high.len())
            && !high.starts_with('0')
            && low.len() == 3
            && is_digits(high)
            && is_digits(low)
    })
}

/// The rows below the first that names all the `required` columns. Commas, semicolons, tabs or bars
/// part the fields, or whatever a `sep=` line says. Blank rows are left out.
pub fn read<'a>(
    text: &'a Text,
    required: &[&'static str],
    optional: &[&'static str],
) -> Outcome<Vec<Row<'a>>> {
    let declared = text
        .content
        .trim_start_matches('"')
        .strip_prefix("sep=")
        .and_then(|rest| rest.bytes().next());
    for delimiter in declared.into_iter().chain(*b",;\t|") {
        let mut builder = csv::ReaderBuilder::new();
        builder.delimiter(delimiter).has_headers(false).flexible(true).trim(csv::Trim::All);
        let mut records = builder.from_reader(text.content.as_bytes()).into_records();
        let names = |record: csv::StringRecord| {
            record
                .iter()
                .map(|title| key(unquoted(title)).replace([' ', '-'], "_"))
                .collect::<Vec<_>>()
        };
        let is_header = |names: &Vec<String>| {
            required.iter().all(|column| names.iter().any(|name| name == column))
        };
        let Some(header) =
            records.by_ref().take(MOST_TITLE_ROWS).flatten().map(names).find(is_header)
        else {
            continue;
        };

        let wanted = || required.iter().chain(optional).copied();
        if let Some(column) =
            wanted().find(|column| header.iter().filter(|name| name == column).count() > 1)
        {
            return Err(text.refuse(format!("two columns are named `{column}`")));
        }
        let mut rows = Vec::new();
        for record in records {
            let record = record.map_err(|error| text.refuse(error))?;
            // The reader's position is before any blank lines.
            let skipped = |at: &csv::Position| {
                text.content[at.byte() as usize..].bytes().take_while(|&byte| byte == b'\n').count()
            };
            let place = Place {
                path: &text.path,
                line: record.position().map_or(0, |at| at.line() + skipped(at) as u64),
            };
            if record.iter().all(str::is_empty) || names(record.clone()) == header {
                continue;
            } else if record.iter().skip(header.len()).any(|field| !field.is_empty()) {
                return Err(place.refuse("this row has more fields than the header: put quotes round one that holds the separator"));
            }
            let field = |column| {
                Some((
                    column,
                    unquoted(
                        record.get(header.iter().position(|name| name == column)?).unwrap_or(""),
                    )
                    .to_owned(),
                ))
            };
            rows.push(Row {
                place,
                fields: wanted().filter_map(field).collect(),
                is_comma_separated: delimiter == b',',
            });
        }
        return without_total(rows, required[0], text);
    }
    Err(text.refuse(format!("expected a header row with the columns {}", required.join(", "))))
}

/// A space before a quote hides it from the reader.
fn unquoted(field: &str) -> &str {
    field.strip_prefix('"').and_then(|field| field.strip_suffix('"')).unwrap_or(field).trim()
}

/// Leaves out a last row that sums up the others. One that might also be data is refused.
fn without_total<'a>(
    mut rows: Vec<Row<'a>>,
    first_column: &str,
    text: &Text,
) -> Outcome<Vec<Row<'a>>> {
    let is_total = |field: &str| {
        ["total", "totals", "grand total", "subtotal", "sum"]
            .contains(&key(field).trim_end_matches(':'))
    };
    let has_gaps = |row: &Row<'_>| row.fields.values().any(String::is_empty);
    if rows
        .last()
        .is_some_and(|row| has_gaps(row) && row.fields.values().any(|field| is_total(field)))
    {
        rows.pop();
    }
    match rows.last() {
        Some(row) if is_total(row.optional(first_column)) => {
            Err(row.place.refuse("this row could be a total or data: remove it, or move it up"))
        }
        Some(_) => Ok(rows),
        None => Err(text.refuse("there are no rows below the header")),
    }
}
