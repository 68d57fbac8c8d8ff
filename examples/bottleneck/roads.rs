//! A road network, as it is built from the rows of a file.

use std::collections::HashSet;

use petgraph::graph::{DiGraph, NodeIndex};

use crate::support::Outcome;
use crate::support::decimal::Decimal;
use crate::support::names::{Names, Spelling};
use crate::support::notes::counted;
use crate::support::place::Cell;

pub struct Road {
    pub name: String,
    pub capacity: Decimal,
}

/// Has at least one road, once it is read.
pub struct Roads {
    /// An edge for each row.
    pub map: DiGraph<String, Road>,
    /// The places where a trip may start or end, but which it may not pass through.
    pub zones: HashSet<NodeIndex>,
    /// Whether the file says that each row is one direction.
    pub are_one_way: bool,
    places: Names<NodeIndex>,
}

impl Roads {
    pub fn new(spelling: Spelling) -> Self {
        Self {
            map: DiGraph::new(),
            zones: HashSet::new(),
            are_one_way: false,
            places: Names::new(spelling),
        }
    }

    pub fn add(
        &mut self,
        ends: [Cell<'_>; 2],
        name: &str,
        capacity: Decimal,
    ) -> Outcome<[NodeIndex; 2]> {
        if capacity.is_negative() {
            return Err(ends[0].place.refuse("the capacity is negative"));
        }
        let name =
            if name.is_empty() { ends.map(|end| end.text).join(" to ") } else { name.to_owned() };
        let [a, b] =
            ends.map(|end| self.places.get_or_add(end, || self.map.add_node(end.text.to_owned())));
        self.map.add_edge(a, b, Road { name, capacity });
        Ok([a, b])
    }

    pub fn find(&self, name: &str) -> Outcome<NodeIndex> {
        Ok(self.places.get(name).ok_or(format!("no road leads to `{name}`"))?)
    }

    pub fn last(&self) -> NodeIndex {
        NodeIndex::new(self.map.node_count() - 1)
    }

    pub fn counts(&self) -> String {
        format!(
            "{} between {}",
            counted(self.map.edge_count(), "road"),
            counted(self.map.node_count(), "place")
        )
    }

    pub fn mostly_come_in_pairs(&self) -> bool {
        let ends: HashSet<_> =
            self.map.raw_edges().iter().map(|road| (road.source(), road.target())).collect();
        2 * ends.iter().filter(|&&(a, b)| a != b && ends.contains(&(b, a))).count() > ends.len()
    }
}
