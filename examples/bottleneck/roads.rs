//! Reads a road network from a table, or from the TNTP format of transport research.

use std::collections::{HashMap, HashSet};

use petgraph::graph::{DiGraph, NodeIndex};

use crate::support::text::{Place, Text};
use crate::support::{Outcome, table};

pub struct Road {
    pub name: String,
    pub capacity: f64,
}

/// Has at least one road.
#[derive(Default)]
pub struct Roads {
    /// An edge for each row.
    pub map: DiGraph<String, Road>,
    /// The places where a trip may start or end, but which it may not pass through.
    pub zones: HashSet<NodeIndex>,
    places: HashMap<String, NodeIndex>,
}

pub fn is_tntp(text: &Text) -> bool {
    text.lines().any(|(_, line)| line.starts_with("<NUMBER OF"))
}

impl Roads {
    pub fn of_table(text: &Text) -> Outcome<Self> {
        let mut roads = Self::default();
        for row in table::read(text, &["from", "to"], &["name", "capacity", "lanes", "per_lane"])? {
            let ends = [row.text("from")?, row.text("to")?];
            let capacity = match (row.has("lanes") && row.has("per_lane"), row.has("capacity")) {
                (true, _) => f64::from(row.count("lanes")?) * row.number("per_lane")?,
                (_, true) => row.number("capacity")?,
                _ => return Err(text.refuse("expected the column capacity, or lanes and per_lane")),
            };
            roads.add(row.place, ends, row.optional("name"), capacity)?;
        }
        Ok(roads)
    }

    pub fn of_tntp(text: &Text) -> Outcome<Self> {
        let (mut roads, mut links, mut first_through) = (Self::default(), None, 0);
        for (place, line) in text.lines().filter(|(_, line)| !line.starts_with('~')) {
            if let Some(count) = line.strip_prefix("<NUMBER OF LINKS>") {
                links = Some(place.count(count.trim())? as usize);
            } else if let Some(node) = line.strip_prefix("<FIRST THRU NODE>") {
                first_through = place.count(node.trim())?;
            } else if !line.starts_with('<') {
                let [from, to, capacity, ..] =
                    line.trim_end_matches(';').split_whitespace().collect::<Vec<_>>()[..]
                else {
                    return Err(place.refuse("expected two nodes and a capacity"));
                };
                let numbers = [place.count(from)?, place.count(to)?];
                let [from, to] = numbers.map(|number| number.to_string());
                let ends = roads.add(place, [&from, &to], "", place.number(capacity)?)?;
                let zones =
                    ends.into_iter().zip(numbers).filter(|end| (1..first_through).contains(&end.1));
                roads.zones.extend(zones.map(|end| end.0));
            }
        }
        match (roads.map.edge_count(), links) {
            (0, _) => Err(text.refuse("there are no links")),
            (found, Some(links)) if found != links => {
                Err(text.refuse(format!("{links} links are declared, but there are {found}")))
            }
            _ => Ok(roads),
        }
    }

    fn add(
        &mut self,
        place: Place<'_>,
        ends: [&str; 2],
        name: &str,
        capacity: f64,
    ) -> Outcome<[NodeIndex; 2]> {
        if capacity < 0.0 || capacity.is_infinite() {
            return Err(place.refuse("the capacity is negative or too large"));
        }
        let name = if name.is_empty() { ends.join(" to ") } else { name.to_owned() };
        let [a, b] = ends.map(|end| {
            *self.places.entry(table::key(end)).or_insert_with(|| self.map.add_node(end.to_owned()))
        });
        self.map.add_edge(a, b, Road { name, capacity });
        Ok([a, b])
    }

    pub fn find(&self, name: &str) -> Outcome<NodeIndex> {
        Ok(*self.places.get(&table::key(name)).ok_or(format!("no road leads to `{name}`"))?)
    }

    pub fn last(&self) -> NodeIndex {
        NodeIndex::new(self.map.node_count() - 1)
    }

    pub fn mostly_come_in_pairs(&self) -> bool {
        let ends: HashSet<_> =
            self.map.raw_edges().iter().map(|road| (road.source(), road.target())).collect();
        2 * ends.iter().filter(|&&(a, b)| a != b && ends.contains(&(b, a))).count() > ends.len()
    }
}
