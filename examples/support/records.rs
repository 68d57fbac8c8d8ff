//! Splits a text into rows of fields.

use super::Outcome;
use super::place::{Cell, Place};
use super::text::Text;

/// A header is within this many rows of the top.
pub const MOST_TITLE_ROWS: usize = 50;

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Separator(u8);

impl Separator {
    pub const COMMA: Self = Self(b',');
    pub const SEMICOLON: Self = Self(b';');
    pub const TAB: Self = Self(b'\t');
    /// Any run of spaces.
    pub const SPACE: Self = Self(b' ');

    /// In the order to try them, starting with whatever a `sep=` line says.
    pub fn candidates(text: &Text) -> impl Iterator<Item = Self> {
        let line = text.content.trim_start_matches('"').strip_prefix("sep=");
        let declared = line.and_then(|rest| rest.bytes().next()).filter(u8::is_ascii);
        declared.into_iter().chain(*b",;\t| ").map(Self)
    }

    /// Whether the row holds no separator that is surer than this one, as spaces and commas are also
    /// found in names and numbers.
    pub fn is_surest_in(self, row: &Record<'_>) -> bool {
        let surer: &[char] = match self {
            Self::SPACE => &[',', ';', '\t', '|'],
            Self::COMMA => &[';', '\t', '|'],
            _ => &[],
        };
        !row.fields.iter().any(|field| field.contains(surer))
    }

    pub fn name(self) -> String {
        match self {
            Self::COMMA => "commas".into(),
            Self::SEMICOLON => "semicolons".into(),
            Self::TAB => "tabs".into(),
            Self::SPACE => "spaces".into(),
            Self(other) => format!("`{}`", char::from(other)),
        }
    }
}

#[derive(Clone)]
pub struct Record<'a> {
    pub place: Place<'a>,
    /// Trimmed.
    pub fields: Vec<String>,
}

impl Record<'_> {
    /// Empty beyond the end of the row.
    pub fn cell(&self, index: usize) -> Cell<'_> {
        self.place.cell(self.fields.get(index).map_or("", String::as_str))
    }

    /// The number of fields up to the last that is not empty.
    pub fn filled_width(&self) -> usize {
        self.fields.iter().rposition(|field| !field.is_empty()).map_or(0, |last| last + 1)
    }

    /// Blank, or a rule or a code fence of Markdown.
    fn is_decoration(&self) -> bool {
        self.cell(0).text.starts_with("```")
            || self.fields.iter().all(|field| {
                field.is_empty()
                    || (field.len() > 1 && field.chars().all(|mark| "-=:".contains(mark)))
            })
    }
}

/// The rows that hold something. A quote that does not close is a fault in its row.
pub fn split(text: &Text, separator: Separator) -> impl Iterator<Item = Outcome<Record<'_>>> {
    let mut builder = csv::ReaderBuilder::new();
    builder.delimiter(separator.0).has_headers(false).flexible(true);
    let records = builder.from_reader(text.content.as_bytes()).into_records().map(move |record| {
        let record = record.map_err(|error| text.refuse(error))?;
        // The reader's position is before any blank lines.
        let (byte, line) = record.position().map_or((0, 1), |at| (at.byte() as usize, at.line()));
        let rest = text.content.get(byte..).unwrap_or("");
        let source = rest.trim_start_matches('\n');
        let place = Place { path: &text.path, line: line + (rest.len() - source.len()) as u64 };
        for field in record.iter().filter(|field| field.contains('\n')) {
            check_quotes(place.cell(field), source, separator)?;
        }
        let fields =
            record.iter().filter(|field| separator != Separator::SPACE || !field.is_empty());
        Ok(Record {
            place,
            fields: fields.map(|field| unquoted(field.trim()).to_owned()).collect(),
        })
    });
    records.filter(|record| !record.as_ref().is_ok_and(Record::is_decoration))
}

/// The `csv` crate ends a quote at the end of the text, or at the next one that opens. So a field
/// of several lines is sound only if `source` has it between two quotes.
fn check_quotes(field: Cell<'_>, source: &str, separator: Separator) -> Outcome {
    let (first, rest) = field.text.split_once('\n').unwrap_or_default();
    let first = field.place.cell(first);
    let is_closed = |text: &str| source.contains(&format!("\"{}\"", text.replace('"', "\"\"")));
    if !is_closed(field.text) && !is_closed(field.text.trim_end_matches(' ')) {
        return Err(first.refuse("starts a quote that never closes"));
    }
    if rest.bytes().filter(|&byte| byte == separator.0).count() > 1 {
        first.note("starts a quote of several lines, which are read as one field and not as rows");
    }
    Ok(())
}

/// A space before a quote hides it from the reader.
fn unquoted(field: &str) -> &str {
    field.strip_prefix('"').and_then(|field| field.strip_suffix('"')).unwrap_or(field).trim()
}
