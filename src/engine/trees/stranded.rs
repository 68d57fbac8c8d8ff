//! Deals with the trees that find no way on.

use super::Trees;
use super::members::Member;
use crate::engine::labels::{DEAD, Label};
use crate::engine::stats::Stats;
use crate::graph::{Node, NodeMap};
use crate::network::{Index, OpenArcs, Queue, unseen};

/// Set in the labels of one tree, it puts them above all other living ones.
const LIFTED: Label = 1 << 31;

impl Trees {
    /// Raises a tree at once to where it has an admissible arc, or kills it if a gap lies on the way.
    pub(super) fn relabel_tree(
        &mut self,
        index: &Index,
        open: &OpenArcs,
        root: Node,
        stats: &mut Stats,
    ) {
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
            return self.kill(root);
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
    }

    /// The gap rule: a tree above an empty level reaches no deficit.
    pub(super) fn kill(&mut self, root: Node) {
        self.members.visit_tree(root, |members, node| {
            self.reached.insert(node.index());
            bury(&mut members[node], &mut self.label_byte[node], &mut self.population);
        });
    }

    /// Kills all that the root reaches, unless that includes a deficit.
    #[cold]
    pub(super) fn kill_if_cut_off(
        &mut self,
        index: &Index,
        open: &OpenArcs,
        has_deficit: &dyn Fn(Node) -> bool,
        root: Node,
        stats: &mut Stats,
    ) {
        let nodes = self.members.nodes();
        let mut seen: NodeMap<bool> =
            nodes.map(|node| self.reached.contains(node.index())).collect();
        let mut queue = Queue::new(seen.len());
        seen[root] = true;
        queue.push(root);
        stats.phases += 1;
        stats.arc_scans += queue.search_by_levels(
            index,
            usize::MAX,
            |_, _| (),
            unseen(&mut seen, |arc| open.contains(arc)),
        );
        let cut_off = queue.into_nodes();
        if cut_off.iter().any(|&node| has_deficit(node)) {
            return;
        }
        for node in cut_off {
            self.reached.insert(node.index());
            bury(&mut self.members[node], &mut self.label_byte[node], &mut self.population);
            if self.members[node].parent.some().is_some_and(|parent| !seen[parent]) {
                self.members.detach(node);
            }
        }
    }
}

#[inline]
fn bury(member: &mut Member, label_byte: &mut u8, population: &mut [u32]) {
    // A node that is lifted, or dead already, is not counted.
    if let Some(count) = population.get_mut(member.label as usize) {
        *count -= 1;
    }
    (member.label, *label_byte) = (DEAD, DEAD as u8);
}
