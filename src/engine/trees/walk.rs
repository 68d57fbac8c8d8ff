//! Looks through a tree for an admissible arc. Most of the engine's time is spent here.

use std::hint::black_box;

use super::Trees;
use super::members::make_first_child;
use crate::engine::auto::tuning::{Heuristic, MOST_SKIPPED};
use crate::engine::labels::Label;
use crate::engine::stats::Stats;
use crate::graph::Node;
use crate::network::{Entry, Index, OpenArcs};

impl Trees {
    /// Walks the nodes that share the root's label, up to the first admissible arc and its tail.
    /// Raises each node that has none after its children, so `None` means that the root was raised.
    #[inline(always)]
    pub(super) fn walk(
        &mut self,
        index: &Index,
        open: &OpenArcs,
        root: Node,
        label: Label,
        stats: &mut Stats,
    ) -> Option<(Node, Entry)> {
        let members = self.members.as_mut_slice();
        let label_byte = &mut self.label_byte.as_mut_slice()[..members.len()];
        let (mut node, below, mut raised, mut scans) = (root, label - 1, 0, 0);
        let found = 'walk: loop {
            let member = members[node.index()];
            // The walk goes on to one of these. Reading them now hides that wait behind the one for the arcs.
            for other in [member.first_child, member.next]
                .into_iter()
                .filter(|_| Heuristic::WalkPrefetch.is_on())
            {
                black_box(members[other.index().min(members.len() - 1)].end);
            }
            let arcs = index.entries(member.current..member.end);
            let admissible = |entry: &Entry| {
                label_byte[entry.head.index()] == below as u8
                    && open.contains(entry.arc)
                    && members[entry.head.index()].label == below
            };
            if let Some(passed) = arcs.iter().position(admissible) {
                members[node.index()].current += passed as u32;
                scans += passed + 1;
                break Some((node, arcs[passed]));
            }
            members[node.index()].current = member.end;
            scans += arcs.len() + 1;

            let (mut candidate, mut skipped) = (member.first_child, 0);
            node = loop {
                match members.get(candidate.index()) {
                    Some(child) if child.label != label => {
                        (candidate, skipped) = (child.next, skipped + 1)
                    }
                    Some(_) => {
                        if skipped > MOST_SKIPPED && Heuristic::SkippedChildren.is_on() {
                            make_first_child(members, candidate);
                        }
                        break candidate;
                    }
                    None => {
                        // Runs adjoin. This record is in the cache, where the index may not be.
                        let before = members.get(node.index().wrapping_sub(1));
                        let start = before.map_or(0, |before| before.end);
                        let member = &mut members[node.index()];
                        (member.label, member.current) = (label + 1, start);
                        label_byte[node.index()] = (label + 1) as u8;
                        raised += 1;
                        if node == root {
                            break 'walk None;
                        }
                        (candidate, node) = (member.next, member.parent);
                    }
                }
            };
        };
        self.population[label as usize] -= raised;
        self.population[label as usize + 1] += raised;
        stats.relabels += u64::from(raised);
        stats.arc_scans += scans as u64;
        found
    }
}
