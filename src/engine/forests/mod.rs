//! Excesses incremental breadth-first search: short balancing paths, searched from both sides.
//!
//! One breadth-first forest grows forward from the excess nodes and one backward from the deficit
//! nodes. Flow is sent over each arc that leads from the first to the second. What a tree cannot
//! carry stays behind as an imbalance, and moves on once its node has a new parent. Only the parts
//! that are orphaned where arcs saturate are searched again.
//!
//! [`Forests::check_contract`] has the invariants that this rests on.
//!
//! A. V. Goldberg, S. Hed, H. Kaplan, P. Kohli, R. E. Tarjan and R. F. Werneck, "Faster and more
//! dynamic maximum flow by incremental breadth-first search", ESA 2015.

mod adopt;
mod augment;
mod contract;
mod graft;
mod grow;
mod regrow;
mod repair;

use std::collections::VecDeque;

use super::monitor::{Interrupt, Monitor};
use crate::engine::auto::tuning::{Heuristic, LEVEL_STEP, SORTED_SHARE};
use crate::graph::{Node, NodeMap, untouched};
use crate::network::{ArcId, Network, sort_by_bits};
use crate::number::{Wide, Word};

/// Which forest. It is a const parameter, so that one text compiles to the code for both.
type Which = bool;
const EXCESS: Which = true;
const DEFICIT: Which = false;

/// A depth in a forest, from 1 up, as seen from one side: negative in the other forest, and 0 for a
/// free node. Nodes store it as seen from the excess side.
type Level = i32;

#[inline]
fn seen_from<const SIDE: Which>(level: Level) -> Level {
    if SIDE == EXCESS { level } else { -level }
}

/// A node's place in its forest. All but the level is meaningless while the node is free.
#[derive(Clone, Copy, Debug)]
struct Branch {
    level: Level,
    /// The node itself at a root, and none at an orphan or a node that has been freed.
    parent: Node,
    /// The arc that flow takes between the node and its parent.
    arc: ArcId,
    /// Where in the node's run the search for a new parent resumes. During a repair, a stamp.
    current: u32,
}

impl Branch {
    const FREE: Self = Self { level: 0, parent: Node::NONE, arc: ArcId::NONE, current: 0 };
}

/// The growing edge of one forest.
#[derive(Clone, Debug)]
struct Frontier {
    /// Every pending node, among some that have since been scanned or have left.
    queue: VecDeque<Node>,
    /// How many at the front of `queue` belong to the pass under way.
    left_in_pass: usize,
    /// No node is deeper, and nodes this deep wait for the next pass.
    depth: Level,
    /// How many nodes it has scanned or found new parents for.
    cost: u64,
}

impl Frontier {
    /// A pass over a good share of the nodes is faster in the order of memory. In a repair it is
    /// slower, since the queue then holds nodes of all levels, and their order keeps the trees shallow.
    fn sort_if_large(&mut self, node_count: usize) {
        if self.queue.len() > node_count / SORTED_SHARE + SORTED_SHARE
            && Heuristic::SortedPasses.is_on()
        {
            let distinct = sort_by_bits(self.queue.make_contiguous(), node_count);
            self.queue.truncate(distinct);
        }
    }
}

/// The two search forests.
#[derive(Clone, Debug)]
pub(crate) struct Forests {
    branch: NodeMap<Branch>,
    /// The sign of each level. A growing forest asks no more of a neighbour, and this stays in the cache.
    sign: NodeMap<i8>,
    /// Whether each node of a forest has been scanned. If not, it is *pending*.
    scanned: NodeMap<bool>,
    /// Indexed by side.
    frontier: [Frontier; 2],
    orphans: Vec<Node>,
    /// Nodes that hold an imbalance without being roots. There are none between augmentations.
    stranded: VecDeque<Node>,
    /// The excess that has met a deficit since [`Forests::take_sent`].
    sent: Wide,
    /// Once levels need not be exact: the last stamp. Stamps count down, clear of any run position.
    stamp: Option<u32>,
    /// Whether an edit has left some node with a parent but no arc to it.
    has_closed_arcs: bool,
    /// Where in its run the next node's scan goes on, if that was interrupted. Starting a hub's again each
    /// time could use up every budget.
    resume_at: usize,
}

impl Forests {
    /// Makes a root of every node with an imbalance.
    pub fn plant<W: Word>(network: &Network<W>) -> Self {
        // Zeros leave the pages untouched, and a short search touches few. Parents are stored as
        // they are, so node 0 would seem to have children, had they a level.
        let free = |[level, parent, arc, current]: [u32; 4]| Branch {
            level: level as Level,
            parent: Node::new(parent as usize),
            arc: ArcId::new(arc as usize),
            current,
        };
        let frontier = || Frontier { queue: VecDeque::new(), left_in_pass: 0, depth: 1, cost: 0 };
        let mut forests = Self {
            branch: untouched(network.node_count(), [0; 4], free).into(),
            sign: vec![0; network.node_count()].into(),
            scanned: vec![false; network.node_count()].into(),
            frontier: [frontier(), frontier()],
            orphans: Vec::new(),
            stranded: VecDeque::new(),
            sent: Wide::ZERO,
            stamp: None,
            has_closed_arcs: false,
            resume_at: 0,
        };
        for node in network.imbalance.nodes() {
            if network.imbalance[node] > W::ZERO {
                forests.attach::<EXCESS>(node, 1, node, ArcId::NONE);
            } else if network.imbalance[node] < W::ZERO {
                forests.attach::<DEFICIT>(node, 1, node, ArcId::NONE);
            }
        }
        forests
    }

    /// Balances until the pseudoflow is blocked. After an interruption, it can be called again,
    /// unless that was the end of a repair's budget.
    pub fn balance<W: Word>(
        &mut self,
        network: &mut Network<W>,
        monitor: &mut Monitor<'_>,
    ) -> Result<(), Interrupt> {
        loop {
            if self.frontier.iter().all(|frontier| frontier.left_in_pass == 0) {
                let Some(side) = self.next_side() else { return monitor.checkpoint(network) };
                if !self.is_repairing() {
                    self.frontier[usize::from(side)].sort_if_large(self.branch.len());
                }
                let frontier = &mut self.frontier[usize::from(side)];
                frontier.left_in_pass = frontier.queue.len();
                frontier.cost += frontier.queue.len() as u64;
                // Single steps leave room for the deepest forest that a network can have.
                let step = if frontier.depth < Level::MAX / 2 { LEVEL_STEP } else { 1 };
                frontier.depth = frontier.depth.saturating_add(step);
                monitor.stats.phases += 1;
            }
            self.grow::<EXCESS, W>(network, monitor)?;
            self.grow::<DEFICIT, W>(network, monitor)?;
        }
    }

    /// The forest to grow by a level. It is the one that has cost less, which tends to be the one
    /// further from the cut. A repair finishes both, so that the next edit finds them at hand.
    fn next_side(&self) -> Option<Which> {
        let [deficit, excess] = &self.frontier;
        let cost = |side: &Frontier| side.cost + side.queue.len() as u64;
        match (excess.queue.is_empty(), deficit.queue.is_empty()) {
            (false, false) if self.is_repairing() => {
                Some(excess.queue.len() <= deficit.queue.len())
            }
            (false, false) => Some(cost(excess) <= cost(deficit)),
            (true, false) if self.is_repairing() => Some(DEFICIT),
            (false, true) if self.is_repairing() => Some(EXCESS),
            _ => None,
        }
    }

    /// About how many nodes the balancing paths between the forests have by now.
    pub fn reach(&self) -> u64 {
        self.frontier.iter().map(|frontier| ((frontier.depth - 1) / LEVEL_STEP + 1) as u64).sum()
    }

    /// For each node: positive if an excess is known to reach it, negative if it is known to reach
    /// a deficit. `None` if an edit has made that uncertain.
    pub fn levels(&self) -> Option<impl Iterator<Item = Level>> {
        (!self.has_closed_arcs).then(|| self.sign.iter().map(|&level| level.into()))
    }

    /// How much the total excess has fallen through these forests since the last call.
    pub fn take_sent(&mut self) -> Wide {
        std::mem::take(&mut self.sent)
    }

    #[inline]
    fn level<const SIDE: Which>(&self, node: Node) -> Level {
        seen_from::<SIDE>(self.branch[node].level)
    }

    #[inline]
    fn depth<const SIDE: Which>(&self) -> Level {
        self.frontier[usize::from(SIDE)].depth
    }

    /// Level 0 frees the node.
    #[inline]
    fn set_level<const SIDE: Which>(&mut self, node: Node, level: Level) {
        self.branch[node].level = seen_from::<SIDE>(level);
        self.sign[node] = seen_from::<SIDE>((level > 0).into()) as i8;
    }

    /// Puts a free node into a forest.
    #[inline]
    fn attach<const SIDE: Which>(&mut self, node: Node, level: Level, parent: Node, arc: ArcId) {
        self.branch[node] = Branch { parent, arc, ..Branch::FREE };
        self.set_level::<SIDE>(node, level);
        self.scanned[node] = false;
        self.frontier[usize::from(SIDE)].queue.push_back(node);
    }

    /// Has a node of this forest scanned again.
    #[inline]
    fn wake<const SIDE: Which>(&mut self, node: Node) {
        if std::mem::take(&mut self.scanned[node]) {
            self.frontier[usize::from(SIDE)].queue.push_back(node);
        }
    }
}
