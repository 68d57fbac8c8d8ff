//! Matches the titles in a header with the columns that an example wants.

use super::Outcome;
use super::names::key;
use super::notes::quoted;
use super::records::Record;

/// A column that an example can use.
#[derive(Clone, Copy)]
pub struct Column {
    pub name: &'static str,
    pub synonyms: &'static [&'static str],
    pub holds_numbers: bool,
    pub is_required: bool,
}

/// How well a title names a column, best first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fit {
    /// By `--column`.
    Chosen,
    Exact,
    /// `Cost (EUR)`.
    WithUnit,
    Synonym,
    /// `unit cost`.
    Contains,
}

/// These turn the name of an amount into that of a label, as in `cost centre`.
const LABEL_WORDS: [&str; 8] = ["id", "code", "centre", "center", "type", "class", "unit", "note"];

/// A title's words in lower case, joined by `_`.
fn words(title: &str) -> String {
    let key = key(title);
    let words = key.split(|mark: char| !mark.is_alphanumeric()).filter(|word| !word.is_empty());
    words.collect::<Vec<_>>().join("_")
}

impl Column {
    pub const fn text(name: &'static str, synonyms: &'static [&'static str]) -> Self {
        Self { name, synonyms, holds_numbers: false, is_required: false }
    }

    pub const fn number(name: &'static str, synonyms: &'static [&'static str]) -> Self {
        Self { holds_numbers: true, ..Self::text(name, synonyms) }
    }

    pub const fn required(self) -> Self {
        Self { is_required: true, ..self }
    }

    pub fn fit(&self, title: &str) -> Option<Fit> {
        let stem = words(title.split(['(', '[']).next().unwrap_or(title));
        let is_label = self.holds_numbers
            && LABEL_WORDS.iter().any(|word| stem.ends_with(&format!("_{word}")));
        let contains = |name: &&str| format!("_{stem}_").contains(&format!("_{name}_"));
        if words(title) == self.name {
            Some(Fit::Exact)
        } else if stem == self.name {
            Some(Fit::WithUnit)
        } else if self.synonyms.contains(&stem.as_str()) {
            Some(Fit::Synonym)
        } else {
            let is_named = !is_label && self.synonyms.iter().chain([&self.name]).any(contains);
            is_named.then_some(Fit::Contains)
        }
    }
}

/// What `--column NAME=TITLE` says. An empty title leaves the column out.
#[derive(Clone)]
pub struct Choice {
    pub name: String,
    pub title: String,
}

impl std::str::FromStr for Choice {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let (name, title) = text.split_once('=').ok_or("expected NAME=TITLE")?;
        Ok(Self { name: words(name), title: key(title) })
    }
}

/// A wanted column, and where it is.
#[derive(Clone, Copy)]
pub struct Found {
    pub column: Column,
    pub index: usize,
    pub fit: Fit,
    /// Another title that fits as well.
    rival: Option<usize>,
}

/// Gives out the titles, best fit first. Each title serves one column at most.
pub fn find(titles: &[String], wanted: &[Column], choices: &[Choice]) -> Vec<Found> {
    let fit = |column: &Column, title: &str| match choices
        .iter()
        .rfind(|choice| choice.name == column.name)
    {
        Some(choice) => (!title.is_empty() && choice.title == key(title)).then_some(Fit::Chosen),
        None => column.fit(title),
    };
    let mut fits = Vec::new();
    for (index, title) in titles.iter().enumerate() {
        fits.extend(wanted.iter().filter_map(|&column| {
            Some(Found { column, index, fit: fit(&column, title)?, rival: None })
        }));
    }
    fits.sort_by_key(|found| found.fit);
    let mut found = Vec::<Found>::new();
    for next in fits {
        if found.iter().any(|taken| taken.index == next.index) {
            continue;
        }
        match found.iter_mut().find(|taken| taken.column.name == next.column.name) {
            Some(taken) if taken.fit == next.fit => taken.rival = Some(next.index),
            Some(_) => {}
            None => found.push(next),
        }
    }
    found.sort_by_key(|found| found.index);
    found
}

impl Found {
    /// Refuses a column for which two titles compete.
    pub fn check_alone(self, header: &Record<'_>) -> Outcome {
        let Some(rival) = self.rival else { return Ok(()) };
        let (name, [first, second]) =
            (self.column.name, [self.index, rival].map(|index| header.cell(index).text));
        Err(header.place.refuse(if key(first) == key(second) {
            format!("two columns are named {}", quoted(first))
        } else {
            format!(
                "both {} and {} could be the {name}: say --column {name}=TITLE",
                quoted(first),
                quoted(second)
            )
        }))
    }
}
