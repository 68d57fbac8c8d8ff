//! Finds a cheapest path from an excess to a deficit, where no reduced cost is negative.
//!
//! Most searches end near their start, but may pass a *hub*, a node of many arcs. So a hub keeps its cheapest
//! arcs at hand, with a bar that none of the others beats, and those are read only by a search that gets so far.
//! The bar stays true because prices only fall, and only sending along an arc cheapens its reverse.

use std::collections::BTreeMap;

use fixedbitset::FixedBitSet;

use super::auto::tuning::HUB_ARCS;
use super::frontier::{Approach, Frontier, Unread};
use crate::engine::{Interrupt, Monitor};
use crate::graph::{Node, NodeMap};
use crate::network::{ArcId, Entry, Index};
use crate::number::Word;

/// A hub's open arcs of least cost less the price at their heads.
struct Cheapest<P> {
    entries: Vec<Entry>,
    /// `None` if there are no others.
    bar: Option<P>,
}

pub(super) struct Dijkstra<P> {
    index: Index,
    hubs: BTreeMap<Node, Cheapest<P>>,
    frontier: Frontier<P>,
    /// What failed searches have reached. No path enters that, so it stays cut off from the deficits.
    stranded: FixedBitSet,
}

impl<P: Word> Cheapest<P> {
    /// Keeping the square root of the arcs balances reading those against picking them anew.
    #[cold]
    fn of(arcs: &[Entry], key: impl Fn(Entry) -> Option<P>) -> Self {
        let keyed = arcs.iter().enumerate().filter_map(|(at, &entry)| Some((key(entry)?, at)));
        let (mut keyed, kept): (Vec<_>, _) = (keyed.collect(), 2 * arcs.len().isqrt());
        let bar = (kept < keyed.len()).then(|| keyed.select_nth_unstable(kept).1.0);
        Self { entries: keyed.iter().take(kept).map(|&(_, at)| arcs[at]).collect(), bar }
    }
}

impl<P: Word> Dijkstra<P> {
    pub fn new(index: Index, node_count: usize) -> Self {
        Self {
            index,
            hubs: BTreeMap::new(),
            frontier: Frontier::new(node_count),
            stranded: FixedBitSet::with_capacity(node_count),
        }
    }

    /// Other arcs are open from now on, and other nodes are deficits.
    pub fn begin_phase(&mut self) {
        self.stranded.clear();
        self.hubs.clear();
    }

    /// Finds the nearest deficit, and lowers the prices of all that is nearer, so that the path to it has
    /// reduced costs of zero. `cost` is `None` for an arc that is closed.
    #[inline]
    pub fn find_deficit(
        &mut self,
        start: Node,
        price: &mut NodeMap<P>,
        cost: impl Fn(ArcId) -> Option<P>,
        is_deficit: impl Fn(Node) -> bool,
        monitor: &mut Monitor<'_>,
    ) -> Result<Option<Node>, Interrupt> {
        if self.stranded.contains(start.index()) {
            return Ok(None);
        }
        let (frontier, mut done) = (&mut self.frontier, 0);
        let key = |entry: Entry| Some(cost(entry.arc)? - price[entry.head]);
        frontier.restart([start]);
        while let Some(unread) = frontier.next(&mut done) {
            monitor.tick()?;
            let (Unread::Node(tail) | Unread::RestOfHub(tail)) = unread;
            let (mut arcs, base) =
                (self.index.arcs(tail), frontier.steps[tail].distance + price[tail]);
            if arcs.len() >= HUB_ARCS {
                if unread == Unread::RestOfHub(tail) || !self.hubs.contains_key(&tail) {
                    monitor.stats.arc_scans += arcs.len() as u64;
                    self.hubs.insert(tail, Cheapest::of(arcs, key));
                } else {
                    let Cheapest { entries, bar } = &self.hubs[&tail];
                    if let Some(bar) = *bar {
                        frontier.put_off_hub(tail, base + bar);
                    }
                    arcs = entries;
                }
            }
            monitor.stats.arc_scans += arcs.len() as u64;
            for &entry in arcs {
                let Entry { head, arc } = entry;
                if let Some(key) = key(entry) {
                    frontier.offer(
                        head,
                        Approach { distance: base + key, from: tail, arc },
                        &is_deficit,
                    );
                }
            }
        }
        let Some((distance, end)) = frontier.goal else {
            self.stranded.extend(frontier.level.iter().map(|node| node.index()));
            return Ok(None);
        };
        frontier.level[..done]
            .iter()
            .for_each(|&node| price[node] -= distance - frontier.steps[node].distance);
        monitor.stats.relabels += done as u64;
        monitor.stats.paths += 1;
        self.list_ways_back(end);
        Ok(Some(end))
    }

    /// Puts the reverse of the path at hand at each hub on it. One that has doubled its list picks anew.
    fn list_ways_back(&mut self, mut node: Node) {
        while !self.hubs.is_empty() && self.frontier.steps[node].arc != ArcId::NONE {
            let Approach { from, arc, .. } = self.frontier.steps[node];
            let back = Entry { head: from, arc: arc.reverse() };
            if let Some(hub) = self.hubs.get_mut(&node).filter(|hub| !hub.entries.contains(&back)) {
                hub.entries.push(back);
                if hub.entries.len() > 4 * self.index.arcs(node).len().isqrt() {
                    self.hubs.remove(&node);
                }
            }
            node = from;
        }
    }

    /// The arcs of the path that was found, from its end back to its start.
    #[inline]
    pub fn path(&self, end: Node) -> impl Iterator<Item = ArcId> + Clone {
        let steps = &self.frontier.steps;
        std::iter::successors(Some(steps[end]), |step| Some(steps[step.from]))
            .map(|step| step.arc)
            .take_while(|&arc| arc != ArcId::NONE)
    }
}
