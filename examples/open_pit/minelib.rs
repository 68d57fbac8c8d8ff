//! Reads MineLib's pair of files: the values of the blocks, and the blocks that each one needs.

use std::path::{Path, PathBuf};

use petgraph::graph::{DiGraph, node_index};

use crate::support::Outcome;
use crate::support::decimal::Decimal;
use crate::support::place::Place;
use crate::support::text::Text;

fn records(text: &Text) -> impl Iterator<Item = (Place<'_>, &str)> {
    text.lines().filter(|(_, line)| !line.starts_with('%') && *line != "EOF")
}

pub fn is_minelib(text: &Text) -> bool {
    records(text).take(9).any(|(_, line)| line.starts_with("NBLOCKS"))
}

/// The `.prec` file that goes with a `.upit` file, compressed or not.
pub fn beside(path: &Path) -> PathBuf {
    let stem = if path
        .extension()
        .is_some_and(|last| ["gz", "bz2", "xz"].iter().any(|packed| last == *packed))
    {
        path.with_extension("")
    } else {
        path.to_owned()
    };
    let mut choices = ["prec", "PREC", "prec.gz", "prec.bz2", "prec.xz"]
        .into_iter()
        .map(|end| stem.with_extension(end));
    choices.find(|choice| choice.exists()).unwrap_or_else(|| stem.with_extension("prec"))
}

fn block(place: Place<'_>, word: &str, count: usize) -> Outcome<usize> {
    let block = Some(place.count(word)? as usize).filter(|&block| block < count);
    block.ok_or_else(|| place.refuse(format!("there is no block {word} among {count}")))
}

/// Puts the records in the order of their blocks, of which each must have one.
fn by_block<'a>(
    text: &Text,
    records: Vec<(Place<'a>, &'a str)>,
    count: usize,
) -> Outcome<Vec<(Place<'a>, &'a str)>> {
    if records.len() != count {
        return Err(
            text.refuse(format!("{count} blocks are declared, but {} are listed", records.len()))
        );
    }
    let mut sorted = vec![None; count];
    for (place, line) in records {
        let (first, rest) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
        if sorted[block(place, first, count)?].replace((place, rest.trim())).is_some() {
            return Err(place.refuse(format!("block {first} is listed twice")));
        }
    }
    Ok(sorted.into_iter().flatten().collect())
}

/// From a `.upit` file.
pub fn values(text: &Text) -> Outcome<Vec<Decimal>> {
    let (mut count, mut rows) = (0, Vec::new());
    for (place, line) in records(text) {
        match line.split_once(':').map(|(key, value)| (key.trim(), value.trim())) {
            Some(("NBLOCKS", declared)) => count = place.count(declared)? as usize,
            Some(("TYPE", kind)) if kind != "UPIT" => {
                return Err(place.refuse(format!("the type is {kind}, not UPIT")));
            }
            Some(_) => {}
            None => rows.push((place, line)),
        }
    }
    by_block(text, rows, count)?.into_iter().map(|(place, value)| place.number(value)).collect()
}

/// From a `.prec` file.
pub fn needs(text: &Text, count: usize) -> Outcome<DiGraph<(), ()>> {
    let mut needs = DiGraph::new();
    (0..count).for_each(|_| _ = needs.add_node(()));
    for (lower, (place, rest)) in
        by_block(text, records(text).collect(), count)?.into_iter().enumerate()
    {
        let mut words = rest.split_whitespace();
        if place.count(words.next().unwrap_or(""))? as usize != words.clone().count() {
            return Err(place.refuse("the blocks that this one needs are not as many as it says"));
        }
        for word in words {
            needs.add_edge(node_index(lower), node_index(block(place, word, count)?), ());
        }
    }
    Ok(needs)
}
