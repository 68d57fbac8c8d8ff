//! Paths through nodes that have two edges, which need no flow.
//!
//! To the rest of the graph, a chain is one edge of its least weight `c`. In the tree, its nodes hang
//! in a row from the end on their side of that lightest edge. Each is cut from the one before by its
//! own edge and the cheaper of `c` and the rest of a cut between the chain's ends. In the second case
//! that cut is the tree's first edge from this end towards the other, and it moves to the row's end.

use super::rooted::Rooted;
use crate::graph::{Ends, Node, NodeMap};
use crate::local::Weighted;
use crate::network::Entry;
use crate::number::Word;

/// The nodes of a chain after `start`, each with the weight of the edge to it. The last is its end.
struct Chain<W> {
    start: Node,
    steps: Vec<(Node, W)>,
}

pub(super) struct Chains<W>(Vec<Chain<W>>);

impl<W: Word> Chains<W> {
    /// Replaces each chain of a graph without bridges or parallel edges by one edge, and marks the
    /// nodes that go.
    pub fn shorten(graph: &mut Weighted<W>, is_gone: &mut NodeMap<bool>) -> Self {
        let index = graph.index();
        let is_link = |node: Node| index.arcs(node).len() == 2;
        let (mut chains, mut edges) = (Vec::new(), Vec::new());
        // A link that is left after all other nodes have had their turn is on a ring, and ends it.
        let nodes = is_gone.nodes();
        for start in
            nodes.clone().filter(|&node| !is_link(node)).chain(nodes.filter(|&node| is_link(node)))
        {
            for &first in index.arcs(start) {
                if is_gone[start] || is_gone[first.head] || !is_link(first.head) {
                    continue;
                }
                let (mut entry, mut steps) = (first, Vec::new());
                loop {
                    steps.push((entry.head, graph.edges[entry.arc.edge().index()].1));
                    if entry.head == start || !is_link(entry.head) {
                        break;
                    }
                    is_gone[entry.head] = true;
                    let arcs: &[Entry] = index.arcs(entry.head);
                    entry = arcs[usize::from(arcs[0].arc == entry.arc.reverse())];
                }
                let least = steps.iter().map(|step| step.1).min().filter(|_| entry.head != start);
                edges.extend(least.map(|least| (Ends { tail: start, head: entry.head }, least)));
                chains.push(Chain { start, steps });
            }
        }
        graph.edges.retain(|(ends, _)| !is_gone[ends.tail] && !is_gone[ends.head]);
        graph.edges.append(&mut edges);
        Self(chains)
    }

    /// Adds the chains' nodes to a cut tree of the shortened graph.
    pub fn restore(self, tree: &mut Vec<(Ends, W)>, node_count: usize) {
        let rooted = Rooted::new(node_count, || tree.iter().map(|edge| edge.0));
        for Chain { start, steps } in self.0 {
            let Some((lightest, &(_, least))) =
                steps.iter().enumerate().min_by_key(|step| step.1.1)
            else {
                continue;
            };
            let end = steps[steps.len() - 1].0;
            let from_start = steps[..lightest].to_vec();
            let from_end =
                steps[lightest..].windows(2).rev().map(|pair| (pair[0].0, pair[1].1)).collect();
            for (mut last, other, row) in [(start, end, from_start), (end, start, from_end)] {
                let (first, crossing) = (
                    last,
                    rooted
                        .first_edge(last, other)
                        .filter(|edge| tree[edge.index()].1 < least + least),
                );
                let rest = crossing.map_or(least, |edge| tree[edge.index()].1 - least);
                for (node, weight) in row {
                    tree.push((Ends { tail: node, head: last }, weight + rest));
                    last = node;
                }
                if let Some(Ends { tail, head }) = crossing.map(|edge| &mut tree[edge.index()].0) {
                    *if *tail == first { tail } else { head } = last;
                }
            }
        }
    }
}
