//! Reads numbers as people type them. The decimal and thousands marks are decided for a whole column.

use super::Outcome;
use super::decimal::{Decimal, Flaw, is_digits, without_sign};
use super::notes::quoted;
use super::place::Cell;

/// The decimal mark. The other one, a space or an apostrophe may mark thousands.
#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Mark {
    Point,
    Comma,
}

const CURRENCIES: [char; 6] = ['$', '€', '£', '¥', '₹', '₩'];

impl Mark {
    fn read(self, text: &str) -> Result<Decimal, Flaw> {
        let (decimal, thousands) = if self == Self::Point { ('.', ',') } else { (',', '.') };
        let text = bare(text);
        let (whole, fraction) = text.split_once(decimal).unwrap_or((&text, ""));
        let separators = [thousands, ' ', '\'', '’', '_'];
        let groups: Vec<&str> = without_sign(whole).split(separators).collect();
        match groups[..] {
            _ if fraction.contains(separators) => Err(Flaw::NotANumber),
            [_] => Decimal::parse(&text.replace(decimal, ".")),
            _ if are_thousands(&groups) => {
                Decimal::parse(&format!("{}.{fraction}", whole.replace(separators, "")))
            }
            _ => Err(Flaw::NotANumber),
        }
    }
}

/// Without a currency sign, and with an accountant's brackets as a minus.
fn bare(text: &str) -> String {
    let bracketed = text.strip_prefix('(').and_then(|text| text.strip_suffix(')'));
    let (sign, size) = match bracketed.or(text.strip_prefix('-')) {
        Some(size) => ("-", size),
        None => ("", text),
    };
    format!("{sign}{}", size.trim_matches(CURRENCIES).trim())
}

/// Groups of three digits, or of two before the last as in India.
fn are_thousands(groups: &[&str]) -> bool {
    let [first, middle @ .., last] = groups else { return false };
    groups.iter().all(|group| is_digits(group))
        && first.len() <= 3
        && !first.starts_with('0')
        && last.len() == 3
        && [2, 3].iter().any(|&size| middle.iter().all(|group| group.len() == size))
}

/// What a cell says by itself.
enum Reading {
    Plain(Decimal),
    Shows(Mark, Decimal),
    Either,
}

fn reading(text: &str) -> Result<Reading, Flaw> {
    if !text.contains(['.', ',']) {
        return Decimal::parse(text).or_else(|_| Mark::Point.read(text)).map(Reading::Plain);
    }
    match (Mark::Point.read(text), Mark::Comma.read(text)) {
        (Ok(_), Ok(_)) => Ok(Reading::Either),
        (Ok(number), _) => Ok(Reading::Shows(Mark::Point, number)),
        (_, Ok(number)) => Ok(Reading::Shows(Mark::Comma, number)),
        (Err(flaw), _) => Err(flaw),
    }
}

pub fn is_number(text: &str) -> bool {
    !matches!(reading(text), Err(Flaw::NotANumber))
}

/// Whether the text is one number with a decimal point, and another with a decimal comma.
pub fn is_ambiguous(text: &str) -> bool {
    matches!(reading(text), Ok(Reading::Either))
}

/// What is known of a file's marks before its numbers are seen.
#[derive(Clone, Copy)]
pub struct Marks {
    pub given: Option<Mark>,
    /// Whether a program would write this kind of file with decimal points.
    pub point_is_usual: bool,
}

pub struct Numbers {
    pub values: Vec<Decimal>,
    /// The marks, in words for the summary.
    pub marks: &'static str,
}

impl Marks {
    pub fn read(self, column: &[Cell<'_>]) -> Outcome<Numbers> {
        check_currency(column)?;
        let mut shown = [None; 2];
        let mut doubtful = None;
        let mut settled = Vec::with_capacity(column.len());
        for cell in column {
            settled.push(match reading(cell.text).map_err(|flaw| cell.refuse(flaw))? {
                Reading::Plain(number) => Some(number),
                Reading::Shows(mark, number) => {
                    shown[mark as usize].get_or_insert(cell);
                    Some(number).filter(|_| self.given.is_none_or(|given| given == mark))
                }
                Reading::Either => {
                    doubtful.get_or_insert(cell);
                    None
                }
            });
        }
        let (mark, marks) = match (self.given, shown, doubtful) {
            (_, [None, None], None) => (Mark::Point, "no marks"),
            (Some(Mark::Point), ..) | (None, [Some(_), None], _) => (Mark::Point, "decimal point"),
            (Some(Mark::Comma), ..) | (None, [None, Some(_)], _) => (Mark::Comma, "decimal comma"),
            (None, [Some(point), Some(comma)], None) => {
                comma.note(format!(
                    "has a decimal comma, but {} has a decimal point",
                    quoted(point.text)
                ));
                (Mark::Point, "decimal points and commas")
            }
            (None, [None, None], Some(cell)) if self.point_is_usual && has_three_places(column) => {
                cell.note("is read with a decimal point: if that marks thousands, say --decimal-mark comma");
                (Mark::Point, "decimal point")
            }
            (None, _, Some(cell)) => {
                return Err(cell.refuse("has a mark that could be for decimals or for thousands: say --decimal-mark point or --decimal-mark comma"));
            }
        };
        let values = column.iter().zip(settled).map(|(cell, number)| {
            let read = number.map_or_else(|| mark.read(cell.text), Ok);
            read.map_err(|flaw| cell.refuse(format!("{flaw} with a {marks}")))
        });
        Ok(Numbers { values: values.collect::<Outcome<_>>()?, marks })
    }
}

/// Whether doubtful cells look printed to three places: all have a point, and not all are round.
fn has_three_places(column: &[Cell<'_>]) -> bool {
    column.iter().all(|cell| cell.text.contains('.'))
        && column.iter().any(|cell| !cell.text.ends_with('0'))
}

fn check_currency(column: &[Cell<'_>]) -> Outcome {
    let mut signs =
        column.iter().filter_map(|cell| Some((cell, cell.text.matches(CURRENCIES).next()?)));
    let first = signs.next().map(|(_, sign)| sign);
    match signs.find(|&(_, sign)| Some(sign) != first) {
        Some((cell, _)) => Err(cell.refuse("is in another currency than a number above")),
        None => Ok(()),
    }
}
