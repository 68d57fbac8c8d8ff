//! Who can do which task, within what quotas and at what cost.

use std::collections::HashMap;

use petgraph::graph::{DiGraph, EdgeIndex, NodeIndex};

use crate::support::Outcome;
use crate::support::decimal::Decimal;
use crate::support::names::{Names, Spelling};
use crate::support::notes::counted;
use crate::support::place::Cell;

pub struct Party {
    pub name: String,
    pub is_person: bool,
    pub quota: u64,
}

/// An edge from each person to each task that they can do, with its cost if the file has costs.
pub type CanDo = DiGraph<Party, Option<Decimal>>;

pub struct Skills {
    pub can_do: CanDo,
    people: Names<NodeIndex>,
    tasks: Names<NodeIndex>,
    pairs: HashMap<(NodeIndex, NodeIndex), EdgeIndex>,
}

impl Skills {
    pub fn new(spelling: Spelling) -> Self {
        Self {
            can_do: CanDo::new(),
            people: Names::new(spelling),
            tasks: Names::new(spelling),
            pairs: HashMap::new(),
        }
    }

    pub fn party(&mut self, name: Cell<'_>, is_person: bool, quota: u32) -> Outcome<NodeIndex> {
        let (names, quota) =
            (if is_person { &mut self.people } else { &mut self.tasks }, quota.into());
        let node = names.get_or_add(name, || {
            self.can_do.add_node(Party { name: name.text.to_owned(), is_person, quota })
        });
        if self.can_do[node].quota == quota {
            Ok(node)
        } else {
            Err(name.refuse("had another quota above"))
        }
    }

    /// Returns whether the cost agrees with any that the pair had before.
    #[must_use]
    pub fn allow(&mut self, person: NodeIndex, task: NodeIndex, cost: Option<Decimal>) -> bool {
        let pair = *self
            .pairs
            .entry((person, task))
            .or_insert_with(|| self.can_do.add_edge(person, task, cost));
        self.can_do[pair] == cost
    }

    pub fn counts(&self) -> String {
        let [people, tasks, pairs] =
            [(self.people.len(), "person"), (self.tasks.len(), "task"), (self.pairs.len(), "pair")]
                .map(|(count, noun)| counted(count, noun));
        format!("{people}, {tasks} and {pairs}")
    }
}
