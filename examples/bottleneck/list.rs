//! Reads a road network from a table with a row for each road.

use crate::roads::Roads;
use crate::support::Outcome;
use crate::support::decimal::Decimal;
use crate::support::header::{Column, Fit};
use crate::support::marks::is_number;
use crate::support::names::{Spelling, key};
use crate::support::table::{Layout, Table};
use crate::support::text::Text;

const COLUMNS: [Column; 7] = [
    Column::text(
        "from",
        &["source", "src", "origin", "start", "tail", "u", "node1", "node_1", "init_node"],
    )
    .required(),
    Column::text(
        "to",
        &[
            "target",
            "dst",
            "dest",
            "destination",
            "end",
            "head",
            "v",
            "node2",
            "node_2",
            "term_node",
        ],
    )
    .required(),
    Column::text("name", &[]),
    Column::number("per_lane", &["perlane", "capacity_per_lane", "lane_capacity"]),
    Column::number("capacity", &["weight", "cap", "capacities", "bandwidth", "max_flow"]),
    Column::number("lanes", &[]),
    Column::text("direction", &["type", "directed", "oneway", "one_way"]),
];

pub fn read(text: &Text, layout: &Layout, spelling: Spelling) -> Outcome<Roads> {
    let mut table = layout.read(text, &COLUMNS)?;
    let has_names = table.fit("name").is_some_and(|fit| fit < Fit::Contains);
    ["from", "to"]
        .into_iter()
        .chain(has_names.then_some("name"))
        .try_for_each(|name| table.use_text(name))?;
    let mut roads = Roads::new(spelling);
    for (row, capacity) in capacities(&mut table)?.into_iter().enumerate() {
        let name = if has_names { table.cell(row, "name").text } else { "" };
        roads.add(["from", "to"].map(|end| table.cell(row, end)), name, capacity)?;
    }
    roads.are_one_way = are_one_way(&mut table)?;
    table.summarize(&roads.counts());
    Ok(roads)
}

/// A full column that is titled as the capacity comes before the product of lanes and per_lane.
fn capacities(table: &mut Table<'_>) -> Outcome<Vec<Decimal>> {
    let has_lanes = table.fit("lanes").and(table.fit("per_lane")).is_some();
    let is_stated = table.fit("capacity").is_some_and(|fit| fit <= Fit::WithUnit)
        && table.cells("capacity").all(|cell| is_number(cell.text));
    let title = table.title("capacity");
    match (table.fit("capacity"), has_lanes) {
        (None, false) => Err(table.refuse("expected the column capacity, or lanes and per_lane: name yours with --column capacity=TITLE")),
        (Some(_), false) => table.numbers("capacity"),
        (Some(_), true) if is_stated => {
            title.note("is used, and not lanes times per_lane: for those, say --column capacity=");
            table.numbers("capacity")
        }
        (Some(_), true) => {
            title.note("is not used, but lanes times per_lane: see --column capacity=TITLE");
            by_lanes(table)
        }
        (None, true) => by_lanes(table),
    }
}

fn by_lanes(table: &mut Table<'_>) -> Outcome<Vec<Decimal>> {
    let factors = table.counts("lanes")?.into_iter().zip(table.numbers("per_lane")?);
    let products = factors.zip(table.cells("per_lane"));
    products
        .map(|((lanes, each), cell)| each.times(lanes).ok_or_else(|| cell.refuse("is too large")))
        .collect()
}

/// Gephi writes `Directed` in every row. A direction for only some rows cannot be followed.
fn are_one_way(table: &mut Table<'_>) -> Outcome<bool> {
    if table.cells("direction").all(|cell| key(cell.text) == "directed") {
        table.use_text("direction")?;
        return Ok(true);
    }
    let words = ["directed", "yes", "true", "1", "oneway", "one-way", "one way"];
    if table.cells("direction").any(|cell| words.contains(&key(cell.text).as_str())) {
        table
            .title("direction")
            .note("is not used: all rows are read alike, as --one-way or --two-way says");
    }
    Ok(false)
}
