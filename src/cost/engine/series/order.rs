//! Finds the steps, by the ends of the edges alone.
//!
//! A look at a node reads its links only up to a third neighbour. Any other link that it passes is gone, or joins
//! the *bundle* of an earlier one to the same neighbour, and leaves the list. So all looks take linear time.
//!
//! J. Valdes, R. E. Tarjan and E. L. Lawler, "The recognition of series parallel digraphs", SIAM Journal on
//! Computing 11(2), 1982.

use std::ops::Range;

use super::{Link, Step, Steps};
use crate::cost::engine::auto::tuning::MERGED_SHARE;
use crate::cost::engine::instance::Instance;
use crate::cost::engine::words::CostWord;
use crate::engine::{Interrupt, Method, Monitor};
use crate::graph::{Ends, Node, NodeMap};

const END: u32 = u32::MAX;

/// `None` if too few edges would be merged.
pub(in crate::cost::engine) fn find_steps<W: CostWord>(
    instance: &Instance<W>,
    monitor: &mut Monitor<'_>,
) -> Result<Option<Steps>, Interrupt> {
    monitor.enter(Method::Presolve);
    let (edge_count, neighbours) = (instance.ends.len(), first_neighbours(instance));
    let has_few =
        |&node: &Node| neighbours[node][0] != Node::NONE && neighbours[node][2] == Node::NONE;
    // The last node to change goes next, so that one link grows at a time.
    let mut waiting: Vec<Node> = neighbours.nodes().rev().filter(has_few).collect();
    drop(neighbours);
    monitor.stats.arc_scans += edge_count as u64;
    if waiting.is_empty() {
        return Ok(None);
    }
    let (mut lists, mut live) =
        (Lists::new(instance.node_count(), edge_count + instance.node_count()), 0);
    for (edge, ends) in instance.live_edges() {
        lists.add(Link::new(edge.index()), ends);
        live += 1;
    }
    monitor.stats.arc_scans += edge_count as u64;
    let mut found = Steps { edge_count, steps: Vec::new(), members: Vec::new() };
    while let Some(node) = waiting.pop() {
        monitor.stats.arc_scans += 1;
        monitor.tick()?;
        let Some(bundles @ [Some((tail, _)), second]) = lists.bundles_at(node) else { continue };
        let ends = Ends { tail, head: second.map_or(tail, |(head, _)| head) };
        let sides = bundles.map(|bundle| {
            let start = found.members.len() as u32;
            bundle.inspect(|&(_, run)| lists.take_bundle(run, &mut found.members));
            [start, found.members.len() as u32]
        });
        if second.is_some() {
            lists.add(Link::new(edge_count + found.steps.len()), ends);
        }
        found.steps.push(Step { node, ends, sides });
        waiting.extend([ends.tail, ends.head]);
    }
    let merged = found.members.iter().filter(|link| link.index() < edge_count).count();
    Ok((merged > live / MERGED_SHARE).then_some(found))
}

/// Up to three different ones for each node.
fn first_neighbours<W: CostWord>(instance: &Instance<W>) -> NodeMap<[Node; 3]> {
    let mut neighbours = NodeMap::filled(instance.node_count(), [Node::NONE; 3]);
    for (_, ends) in instance.live_edges() {
        for Ends { tail, head } in [ends, ends.reversed()] {
            let known = &mut neighbours[tail];
            if known[2] == Node::NONE && known[0] != head && known[1] != head {
                known[known.iter().filter(|&&other| other != Node::NONE).count()] = head;
            }
        }
    }
    neighbours
}

/// A neighbour, and one of the runs to it.
type Bundle = (Node, usize);

/// Links in a row between the same two nodes, as the pieces of a cost or the two ways of a road are mostly listed.
struct Run {
    links: Range<u32>,
    /// For each end, the other one and the next place in its list. A place is twice a run's number, plus the end.
    places: [(Node, u32); 2],
    /// Each bundle is a ring through these.
    beside: u32,
    /// Whether it no longer stands for a bundle.
    is_gone: bool,
}

/// The runs at each node.
struct Lists {
    first: NodeMap<u32>,
    runs: Vec<Run>,
}

impl Lists {
    #[inline]
    fn new(node_count: usize, link_count: usize) -> Self {
        Self { first: NodeMap::filled(node_count, END), runs: Vec::with_capacity(link_count) }
    }

    #[inline]
    fn add(&mut self, Link(link): Link, ends: Ends) {
        let run = self.runs.len();
        if let Some(Run { links, places: [(head, _), (tail, _)], is_gone: false, .. }) =
            self.runs.last_mut()
        {
            if links.end == link
                && ends.unordered() == (Ends { tail: *tail, head: *head }).unordered()
            {
                links.end += 1;
                return;
            }
        }
        let places = [(0, ends), (1, ends.reversed())].map(|(end, ends)| {
            (ends.head, std::mem::replace(&mut self.first[ends.tail], 2 * run as u32 + end))
        });
        self.runs.push(Run { links: link..link + 1, places, beside: run as u32, is_gone: false });
    }

    /// `None` if the node has more than two.
    #[inline]
    fn bundles_at(&mut self, node: Node) -> Option<[Option<Bundle>; 2]> {
        let (mut bundles, mut before, mut place) = ([None; 2], END, self.first[node]);
        while place != END {
            let run = place as usize / 2;
            let (neighbour, next) = self.runs[run].places[place as usize % 2];
            if !self.runs[run].is_gone {
                let suits = |own: &&mut Option<Bundle>| own.is_none_or(|own| own.0 == neighbour);
                match bundles.iter_mut().find(suits)? {
                    &mut Some((_, earlier)) => {
                        let onward = self.runs[run].beside;
                        self.runs[run].beside =
                            std::mem::replace(&mut self.runs[earlier].beside, onward);
                        self.runs[run].is_gone = true;
                    }
                    free => {
                        (*free, before, place) = (Some((neighbour, run)), place, next);
                        continue;
                    }
                }
            }
            match before {
                END => self.first[node] = next,
                _ => self.runs[before as usize / 2].places[before as usize % 2].1 = next,
            }
            place = next;
        }
        Some(bundles)
    }

    #[inline]
    fn take_bundle(&mut self, first: usize, members: &mut Vec<Link>) {
        self.runs[first].is_gone = true;
        let next =
            |&run: &usize| Some(self.runs[run].beside as usize).filter(|&next| next != first);
        for run in std::iter::successors(Some(first), next) {
            members.extend(self.runs[run].links.clone().map(Link));
        }
    }
}
