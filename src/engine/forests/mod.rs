//! Shortest balancing paths, searched from the excesses and from the deficits at once.
//!
//! One breadth-first forest grows forward from the excess nodes and one backward from the deficit
//! nodes. An arc from the first to the second completes a balancing path. Sending flow along it cuts
//! the forests where arcs saturate, and only the orphaned parts are searched again.
//!
//! Correctness rests on two invariants, which an edit to the network can restore locally:
//!
//! 1. A node's parents lead to a root, over arcs that have room for flow.
//! 2. A node that is not pending has no residual arc that leads out of its forest, outward.
//!
//! So the pseudoflow is blocked when either forest has no pending node. In a solve from freshly
//! planted forests the levels are also exact distances, which gives the polynomial bound.
//!
//! A. V. Goldberg, S. Hed, H. Kaplan, R. E. Tarjan and R. F. Werneck, "Maximum flows by incremental
//! breadth-first search", ESA 2011; with P. Kohli, "Faster and more dynamic maximum flow by
//! incremental breadth-first search", ESA 2015.

mod adopt;
mod graft;
mod grow;
mod repair;

use std::collections::VecDeque;

pub(crate) use repair::Upkeep;

use super::{Interrupt, Monitor};
use crate::graph::{Node, NodeMap, untouched};
use crate::network::{ArcId, Network};
use crate::number::{Wide, Word};

/// Which forest. It is a const parameter, so that one text compiles to the code for both.
type Side = bool;
const EXCESS: Side = true;
const DEFICIT: Side = false;

/// A depth in a forest, 1 at a root, as seen from one side: negative in the other forest, and 0 for
/// a free node. Nodes store it as seen from the excess side.
type Level = i32;

#[inline]
fn seen_from<const SIDE: Side>(level: Level) -> Level {
    if SIDE == EXCESS { level } else { -level }
}

/// Of `arc`, which leaves a node, and its reverse: the one that flow takes if the node is the parent.
#[inline]
fn outward<const SIDE: Side>(arc: ArcId) -> ArcId {
    if SIDE == EXCESS { arc } else { arc.reverse() }
}

/// A node's place in its forest.
#[derive(Clone, Copy, Debug)]
struct Branch {
    /// The node itself at a root, and none at an orphan.
    parent: Node,
    /// The arc that flow takes between the node and its parent.
    arc: ArcId,
    /// Where in the node's run the search for a new parent resumes. During a repair, a stamp.
    current: u32,
    /// If not, the node is *pending*, as a free node is once it joins.
    scanned: bool,
}

impl Branch {
    const FREE: Self = Self { parent: Node::NONE, arc: ArcId::NONE, current: 0, scanned: false };

    /// Free nodes of which a short search touches few. A free node's parent and arc are never read.
    fn untouched(node_count: usize) -> NodeMap<Self> {
        let wrap = |(parent, arc, current, scanned): (u32, u32, u32, bool)| Self {
            parent: Node::new(parent as usize),
            arc: ArcId::new(arc as usize),
            current,
            scanned,
        };
        untouched(node_count, (0, 0, 0, false), wrap).into()
    }
}

/// The growing edge of one forest.
#[derive(Clone, Debug, Default)]
struct Frontier {
    /// Every pending node, among some that have since been scanned or have left.
    queue: VecDeque<Node>,
    /// How many at the front of `queue` belong to the pass under way.
    left_in_pass: usize,
    /// No node is deeper, and nodes this deep wait for the next pass.
    depth: Level,
    /// The deepest node that has been pending.
    deepest: Level,
}

/// The two search forests.
#[derive(Clone, Debug)]
pub(crate) struct Forests {
    level: NodeMap<Level>,
    branch: NodeMap<Branch>,
    /// Indexed by side.
    frontier: [Frontier; 2],
    orphans: VecDeque<Node>,
    /// Room for [`Forests::regrow`].
    fallen: Vec<(Level, Node)>,
    /// The excess that has met a deficit since [`Forests::take_sent`].
    sent: Wide,
    /// Once levels need not be exact: the last stamp. Stamps count down, clear of any run position.
    stamp: Option<u32>,
    /// Whether growth goes on after the pseudoflow is blocked, until neither forest can grow.
    finishes_both: bool,
}

impl Forests {
    /// Makes a root of every node with an imbalance.
    pub fn plant<W: Word>(network: &Network<W>) -> Self {
        let mut forests = Self {
            level: vec![0; network.node_count()].into(),
            branch: Branch::untouched(network.node_count()),
            frontier: Default::default(),
            orphans: VecDeque::new(),
            fallen: Vec::new(),
            sent: Wide::ZERO,
            stamp: None,
            finishes_both: false,
        };
        for node in network.imbalance.nodes() {
            if network.imbalance[node] > W::ZERO {
                forests.make_root::<EXCESS>(node);
            } else if network.imbalance[node] < W::ZERO {
                forests.make_root::<DEFICIT>(node);
            }
        }
        forests
    }

    /// Balances until the pseudoflow is blocked. After an interruption, it can be called again.
    pub fn balance<W: Word>(
        &mut self,
        network: &mut Network<W>,
        monitor: &mut Monitor<'_>,
    ) -> Result<(), Interrupt> {
        loop {
            let [deficit, excess] = &self.frontier;
            if excess.left_in_pass == 0 && deficit.left_in_pass == 0 {
                let mut side = excess.queue.len() <= deficit.queue.len();
                side ^= self.finishes_both && self.frontier[usize::from(side)].queue.is_empty();
                let frontier = &mut self.frontier[usize::from(side)];
                if frontier.queue.is_empty() {
                    return Ok(());
                }
                frontier.left_in_pass = frontier.queue.len();
                frontier.depth =
                    if self.stamp.is_some() { Level::MAX } else { frontier.deepest + 1 };
                monitor.stats.phases += 1;
            }
            self.grow::<EXCESS, W>(network, monitor)?;
            self.grow::<DEFICIT, W>(network, monitor)?;
        }
    }

    /// Positive if an excess is known to reach the node, negative if it is known to reach a deficit.
    pub fn levels(&self) -> &[Level] {
        &self.level
    }

    #[inline]
    fn level<const SIDE: Side>(&self, node: Node) -> Level {
        seen_from::<SIDE>(self.level[node])
    }

    /// Puts a free node into a forest.
    #[inline]
    fn attach<const SIDE: Side>(&mut self, node: Node, level: Level, parent: Node, arc: ArcId) {
        self.level[node] = seen_from::<SIDE>(level);
        self.branch[node] = Branch { parent, arc, current: 0, scanned: false };
        self.enqueue::<SIDE>(node, level);
    }

    #[inline]
    fn make_root<const SIDE: Side>(&mut self, node: Node) {
        self.attach::<SIDE>(node, 1, node, ArcId::NONE);
    }

    /// Has a node of this forest scanned again.
    #[inline]
    fn wake<const SIDE: Side>(&mut self, node: Node) {
        if std::mem::take(&mut self.branch[node].scanned) {
            self.enqueue::<SIDE>(node, self.level::<SIDE>(node));
        }
    }

    #[inline]
    fn enqueue<const SIDE: Side>(&mut self, node: Node, level: Level) {
        let frontier = &mut self.frontier[usize::from(SIDE)];
        frontier.queue.push_back(node);
        frontier.deepest = frontier.deepest.max(level);
    }
}
