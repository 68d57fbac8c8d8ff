//! Balancing along normalised trees: Hochbaum's pseudoflow algorithm, highest label first.
//!
//! The nodes form a forest in which only roots have an imbalance, and labels never fall from a root
//! towards its leaves. A root with excess looks through its tree for an admissible arc, hangs the
//! tree from that arc, and sends its excess to the new root. The tree splits wherever an arc is too
//! narrow. Trees remember the way, so excess travels far with few relabellings. Every tree arc has
//! carried flow upwards, so a node reaches all its descendants.
//!
//! Where arcs run both ways, all labels start at 0. They then measure the distance to nodes that no
//! excess has visited, and stay so low that gaps open early: exact distances cost up to twenty times
//! the relabellings there. Wide layered networks do better from exact distances. Those leave no gaps,
//! so when excess stalls, a search finds out whether it is cut off. If it keeps stalling although it
//! is not, the distances are renewed.
//!
//! D. S. Hochbaum, "The pseudoflow algorithm", Operations Research 56(4), 2008.

mod contract;
mod members;
mod merge;
mod stall;
mod stranded;
mod walk;

use fixedbitset::FixedBitSet;

use super::buckets::Buckets;
use super::labels::{DEAD, Label, distances};
use super::monitor::{Interrupt, Monitor};
use crate::engine::auto::tuning::{Heuristic, PREFETCHED_BLOCK, PUSHES_PER_SCAN};
use crate::graph::{Node, NodeMap};
use crate::network::{Index, Network, Side};
use crate::number::{Random, Word};
use members::Member;
use stall::Stalls;

/// The order in which roots of one label are taken.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Order {
    /// This lets excess gather into waves, which long paths need.
    OldestFirst,
    /// This finishes one neighbourhood while it is in the cache, which suits short paths. It begins at the last node.
    NewestFromLast,
    /// The same from the first node.
    NewestFromFirst,
}

/// Starts from the `exact` distances if there are any, and then minds stalls of `patience`.
/// Returns nodes that an excess is known to reach.
pub(super) fn move_excess<W: Word>(
    network: &mut Network<W>,
    order: Order,
    mut exact: Option<NodeMap<Label>>,
    patience: u64,
    monitor: &mut Monitor<'_>,
) -> Result<FixedBitSet, Interrupt> {
    network.index.pack();
    loop {
        let stalls = Stalls::after(if exact.is_some() { patience } else { u64::MAX });
        let sides = network.sides_of_imbalances();
        let mut trees = Trees::plant(&network.index, sides, exact, order, stalls);
        if trees.balance(network, monitor)? {
            return Ok(trees.reached);
        }
        // Labels never fall, and a stall takes Ω(n) relabellings, so this happens O(n) times.
        drop(trees);
        exact = Some(distances(network, W::ONE, &mut monitor.stats));
    }
}

struct Trees {
    members: NodeMap<Member>,
    /// The low byte of each label. It rules out most neighbours, and stays in the cache.
    label_byte: NodeMap<u8>,
    /// How many nodes have each label.
    population: Vec<u32>,
    /// The roots with excess. Some may have died while they waited.
    roots: Buckets,
    newest_first: bool,
    /// The whole blocks of nodes that have not been prefetched.
    unfetched_blocks: Vec<bool>,
    /// The nodes that have been killed. An excess reaches them all.
    reached: FixedBitSet,
    stalls: Stalls,
    /// Roots that wait until no other does, and gather excess meanwhile.
    parked: Vec<Node>,
    /// Whether the root that has its turn was parked, and has not sent anything since.
    is_released: bool,
    random: Random,
    /// The count of pushes up to which nothing is parked, however few arcs are scanned.
    free_pushes: u64,
}

impl Trees {
    /// Makes every node a tree of its own, with valid labels. Those on the source's side have an excess.
    fn plant(
        index: &Index,
        sides: NodeMap<Side>,
        exact: Option<NodeMap<Label>>,
        order: Order,
        stalls: Stalls,
    ) -> Self {
        let (nodes, has_excess) = (sides.nodes(), |node| sides[node] == Side::Source);
        let label = |node| exact.as_ref().map_or(has_excess(node).into(), |exact| exact[node]);
        let alone = |node| Member::alone(label(node), index.span(node));
        let mut trees = Self {
            members: nodes.clone().map(alone).collect(),
            label_byte: nodes.clone().map(|node| label(node) as u8).collect(),
            population: vec![0; 2],
            roots: Buckets::default(),
            newest_first: order != Order::OldestFirst,
            unfetched_blocks: vec![
                Heuristic::BlockPrefetch.is_on();
                sides.len() / PREFETCHED_BLOCK
            ],
            reached: FixedBitSet::with_capacity(sides.len()),
            stalls,
            parked: Vec::new(),
            is_released: false,
            random: Random::new(0),
            free_pushes: 0,
        };
        let turned = |node: Node| Node::new(sides.len() - 1 - node.index());
        let nodes =
            nodes.map(|node| if order == Order::NewestFromFirst { turned(node) } else { node });
        for node in nodes.filter(|&node| label(node) != DEAD) {
            trees.make_room_for(label(node));
            trees.population[label(node) as usize] += 1;
            if has_excess(node) {
                trees.wait(node);
            }
        }
        trees
    }

    /// Returns `false` if it stopped for new labels.
    #[inline(never)]
    fn balance<W: Word>(
        &mut self,
        network: &mut Network<W>,
        monitor: &mut Monitor<'_>,
    ) -> Result<bool, Interrupt> {
        self.free_pushes = monitor.stats.pushes + PUSHES_PER_SCAN * network.size();
        while let Some(root) = self.roots.pop_highest(&mut self.members).or_else(|| self.release())
        {
            if self.stalls.blame_labels() {
                return Ok(false);
            }
            self.process(network, root, monitor)?;
        }
        Ok(true)
    }

    #[inline(always)]
    fn wait(&mut self, root: Node) {
        let label = self.members[root].label;
        if self.newest_first && label <= 1 {
            self.roots.push_front(&mut self.members, root, label);
        } else {
            self.roots.push(&mut self.members, root, label);
        }
    }

    #[inline]
    fn make_room_for(&mut self, label: Label) {
        if label as usize >= self.population.len() {
            self.population.resize(label as usize + 1, 0);
        }
    }

    /// Gives a root its turn, which lasts until its tree has merged into another, or died.
    #[inline]
    fn process<W: Word>(
        &mut self,
        network: &mut Network<W>,
        root: Node,
        monitor: &mut Monitor<'_>,
    ) -> Result<(), Interrupt> {
        self.prefetch_near(network, root);
        // Only roots have the label 0, and no arc is admissible there.
        if self.members[root].label == 0 {
            (self.members[root].label, self.label_byte[root]) = (1, 1);
            self.population[0] -= 1;
            self.population[1] += 1;
            monitor.stats.relabels += 1;
        }
        let mut last_raised = 0;
        while self.members[root].label != DEAD {
            monitor.checkpoint(network)?;
            self.check_contract(network);
            let (index, open, stats) =
                (&network.index, network.residuals.open(), &mut monitor.stats);
            let (label, relabels) = (self.members[root].label, stats.relabels);
            if self.population[label as usize - 1] == 0 {
                self.kill(root);
                break;
            }
            self.make_room_for(label + 1);
            let admissible = self.walk(index, open, root, label, stats);
            let raised = stats.relabels - relabels;
            let has_stalled = self.stalls.count_walk(raised, admissible.is_some());
            if let Some((tail, entry)) = admissible {
                if self.merge(network, root, tail, entry, stats) {
                    break;
                }
            } else if has_stalled {
                let has_deficit = |node| network.imbalance[node] < W::ZERO;
                self.kill_if_cut_off(index, open, &has_deficit, root, stats);
                self.stalls.explain(self.members[root].label == DEAD);
            } else if std::mem::replace(&mut last_raised, raised) == raised
                && Heuristic::Leap.is_on()
            {
                // A walk that raised no more nodes than the last has seen the whole tree, twice.
                self.relabel_tree(index, open, root, stats);
            }
        }
        Ok(())
    }

    #[inline]
    fn prefetch_near<W: Word>(&mut self, network: &Network<W>, node: Node) {
        if self.unfetched_blocks.get(node.index() / PREFETCHED_BLOCK) == Some(&true) {
            self.prefetch_block(network, node.index() / PREFETCHED_BLOCK);
        }
    }

    /// Most graphs number neighbours alike, so the rest of the block will soon be visited too. Where
    /// they do not, all that is lost is one pass.
    #[cold]
    fn prefetch_block<W: Word>(&mut self, network: &Network<W>, block: usize) {
        self.unfetched_blocks[block] = false;
        let nodes = (block * PREFETCHED_BLOCK..(block + 1) * PREFETCHED_BLOCK).map(Node::new);
        std::hint::black_box(nodes.clone().fold(0, |digest, node| digest ^ self.members[node].end));
        network.prefetch(nodes);
    }
}
