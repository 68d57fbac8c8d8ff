//! Deals with the trees that find no way on.

use super::Trees;
use crate::engine::Stats;
use crate::engine::labels::{DEAD, Label};
use crate::graph::Node;
use crate::network::{Index, OpenArcs};

/// Set in the labels of one tree, it puts them above all other living ones.
const LIFTED: Label = 1 << 31;

impl Trees {
    /// Raises a tree at once to where it has an admissible arc, or kills it if a gap lies on the way.
    /// Returns whether it lives.
    pub(super) fn leap(
        &mut self,
        index: &Index,
        open: &OpenArcs,
        root: Node,
        stats: &mut Stats,
    ) -> bool {
        let below = self.members[root].label as usize - 1;
        self.members.visit_tree(root, |members, node| {
            self.population[members[node].label as usize] -= 1;
            members[node].label |= LIFTED;
        });
        let mut lowest = DEAD;
        self.members.visit_tree(root, |members, node| {
            stats.arc_scans += index.arcs(node).len() as u64;
            for entry in index.arcs(node) {
                let label =
                    [DEAD, members[entry.head].label][usize::from(open.contains(entry.arc))];
                lowest = lowest.min(label);
            }
        });
        if self.population.get(below..lowest as usize).is_none_or(|levels| levels.contains(&0)) {
            self.kill(open, root);
            return false;
        }
        self.make_room_for(lowest + 1);
        self.members.visit_tree(root, |members, node| {
            let member = &mut members[node];
            member.label &= !LIFTED;
            if member.label <= lowest {
                (member.label, member.current) = (lowest + 1, index.span(node).0);
                self.label_byte[node] = member.label as u8;
                stats.relabels += 1;
            }
            self.population[member.label as usize] += 1;
        });
        true
    }

    /// The gap rule: a tree above an empty level reaches no deficit.
    pub(super) fn kill(&mut self, open: &OpenArcs, root: Node) {
        self.members.visit_tree(root, |members, node| {
            let member = &mut members[node];
            // A lifted node has been counted out already.
            if let Some(count) = self.population.get_mut(member.label as usize) {
                *count -= 1;
            }
            (member.label, self.label_byte[node]) = (DEAD, DEAD as u8);
            let is_reached = node == root
                || open.contains(member.up.reverse())
                    & self.reached.contains(member.parent.index());
            self.reached.set(node.index(), is_reached);
        });
    }
}
