//! Decides which spellings name the same thing.

use std::collections::HashMap;

use unicode_normalization::UnicodeNormalization;

use super::decimal::{is_digits, without_sign};
use super::notes::quoted;
use super::place::Cell;

/// What is the same for names that differ only in case, spacing, Unicode form or a last full stop,
/// and for `2` and the `2.0` that a data frame makes of it.
pub fn key(name: &str) -> String {
    let folded: String =
        name.nfkc().flat_map(char::to_uppercase).flat_map(char::to_lowercase).nfkc().collect();
    let whole = [".0", ".00", ",0", ",00"].iter().find_map(|zeros| folded.strip_suffix(zeros));
    let name = whole.filter(|whole| is_digits(without_sign(whole))).unwrap_or(&folded);
    name.trim_end_matches(['.', ' ']).split_whitespace().collect::<Vec<_>>().join(" ")
}

/// The flag of every example that reads names.
#[derive(Clone, Copy, Default, clap::Args)]
pub struct Spelling {
    /// Keep names apart that differ only in case, spacing or a final `.0`
    #[arg(long)]
    exact_names: bool,
}

/// Gives each name an id. The first time that two spellings get one id, a note says so.
pub struct Names<Id> {
    spelling: Spelling,
    /// With the first spelling.
    ids: HashMap<String, (Id, String)>,
    has_merged: bool,
}

impl<Id: Copy> Names<Id> {
    pub fn new(spelling: Spelling) -> Self {
        Self { spelling, ids: HashMap::new(), has_merged: false }
    }

    fn key(&self, name: &str) -> String {
        if self.spelling.exact_names { name.to_owned() } else { key(name) }
    }

    pub fn get(&self, name: &str) -> Option<Id> {
        self.ids.get(&self.key(name)).map(|&(id, _)| id)
    }

    pub fn get_or_add(&mut self, name: Cell<'_>, add: impl FnOnce() -> Id) -> Id {
        let key = self.key(name.text);
        let (id, first) = self.ids.entry(key).or_insert_with(|| (add(), name.text.to_owned()));
        if first != name.text && !std::mem::replace(&mut self.has_merged, true) {
            name.note(format!("is taken to be {}, and so for other names that are nearly alike: --exact-names keeps them apart", quoted(first)));
        }
        *id
    }

    pub fn len(&self) -> usize {
        self.ids.len()
    }
}
