//! Balancing along normalised trees: Hochbaum's pseudoflow algorithm, highest label first.
//!
//! The nodes form a forest in which only roots have an imbalance, and labels never fall from a root
//! towards its leaves. A root with excess looks through its tree for an admissible arc, hangs the
//! tree from that arc, and sends its excess to the new root. The tree splits wherever an arc is too
//! narrow. Trees remember the way, so excess travels far with few relabellings.
//!
//! D. S. Hochbaum, "The pseudoflow algorithm", Operations Research 56(4), 2008.

use super::buckets::Buckets;
use super::labels::{DEAD, Labels};
use super::{Interrupt, Monitor, Stats};
use crate::graph::{Node, NodeMap};
use crate::network::{ArcId, Entry, Network};
use crate::number::Word;

pub(super) fn balance<W: Word>(
    network: &mut Network<W>,
    monitor: &mut Monitor<'_>,
) -> Result<(), Interrupt> {
    let mut trees = Trees {
        labels: Labels::exact(network, W::ONE, &mut monitor.stats),
        links: NodeMap::filled(network.node_count(), Links::ALONE),
        roots: Buckets::new(network.node_count()),
    };
    for node in network.imbalance.nodes().filter(|&node| network.imbalance[node] > W::ZERO) {
        trees.wait(node);
    }
    while let Some(root) = trees.roots.pop_highest() {
        monitor.checkpoint(network)?;
        trees.labels.debug_assert_valid(network, W::ONE);
        trees.process(network, root, &mut monitor.stats);
    }
    Ok(())
}

/// A node's place in its tree.
#[derive(Clone, Copy)]
struct Links {
    parent: Node,
    /// The arc to the parent.
    up: ArcId,
    first_child: Node,
    next_sibling: Node,
    previous_sibling: Node,
}

impl Links {
    const ALONE: Self = Self {
        parent: Node::NONE,
        up: ArcId::NONE,
        first_child: Node::NONE,
        next_sibling: Node::NONE,
        previous_sibling: Node::NONE,
    };
}

struct Trees {
    labels: Labels,
    links: NodeMap<Links>,
    /// The living roots with excess.
    roots: Buckets,
}

impl Trees {
    #[inline]
    fn wait(&mut self, root: Node) {
        if self.labels.of(root) != DEAD {
            self.roots.push(root, self.labels.of(root));
        }
    }

    /// Walks the nodes that share the root's label. Merges at the first admissible arc, and raises
    /// each node that has none after its children.
    fn process<W: Word>(&mut self, network: &mut Network<W>, root: Node, stats: &mut Stats) {
        let label = self.labels.of(root);
        if self.labels.is_cut_off(label) {
            return self.kill(root);
        }
        let mut node = root;
        loop {
            if let Some(entry) = self.labels.admissible_arc(network, node, W::ONE, stats) {
                self.hang(node, entry);
                return self.send_excess(network, root, stats);
            }
            let mut candidate = self.links[node].first_child;
            node = loop {
                match candidate.some() {
                    Some(child) if self.labels.of(child) == label => break child,
                    Some(child) => candidate = self.links[child].next_sibling,
                    None => {
                        self.labels.raise(node, label + 1);
                        stats.relabels += 1;
                        if node == root {
                            return self.wait(root);
                        }
                        (candidate, node) = (self.links[node].next_sibling, self.links[node].parent);
                    }
                }
            };
        }
    }

    /// Makes `node` the root of its tree, and hangs it from the head of `entry`.
    #[inline]
    fn hang(&mut self, mut node: Node, entry: Entry) {
        let (mut parent, mut up) = (entry.head, entry.arc);
        loop {
            let old = self.links[node];
            if old.parent != Node::NONE {
                self.detach(node);
            }
            self.attach(node, parent, up);
            if old.parent == Node::NONE {
                return;
            }
            (parent, up, node) = (node, old.up.reverse(), old.parent);
        }
    }

    /// Sends a former root's excess up its tree. What an arc cannot take stays behind, at a new root.
    #[inline]
    fn send_excess<W: Word>(&mut self, network: &mut Network<W>, mut node: Node, stats: &mut Stats) {
        stats.paths += 1;
        let mut amount = std::mem::replace(&mut network.imbalance[node], W::ZERO);
        while let Some(parent) = self.links[node].parent.some() {
            let up = self.links[node].up;
            let room = network.residuals[up];
            if room < amount {
                network.imbalance[node] = amount - room;
                self.detach(node);
                self.wait(node);
                if room == W::ZERO {
                    return;
                }
                amount = room;
            }
            network.residuals.push(up, amount);
            stats.pushes += 1;
            node = parent;
        }
        let before = network.imbalance[node];
        network.imbalance[node] += amount;
        if before <= W::ZERO && before + amount > W::ZERO {
            self.wait(node);
        }
    }

    /// Kills a tree that lies above a gap.
    fn kill(&mut self, root: Node) {
        let mut node = root;
        loop {
            if let Some(child) = self.links[node].first_child.some() {
                self.links[node].first_child = self.links[child].next_sibling;
                node = child;
                continue;
            }
            if self.labels.of(node) != DEAD {
                self.labels.raise(node, DEAD);
            }
            if node == root {
                return;
            }
            node = self.links[node].parent;
        }
    }

    #[inline]
    fn attach(&mut self, node: Node, parent: Node, up: ArcId) {
        let next_sibling = std::mem::replace(&mut self.links[parent].first_child, node);
        if let Some(next) = next_sibling.some() {
            self.links[next].previous_sibling = node;
        }
        let links = &mut self.links[node];
        *links = Links { parent, up, next_sibling, previous_sibling: Node::NONE, ..*links };
    }

    #[inline]
    fn detach(&mut self, node: Node) {
        let Links { parent, next_sibling, previous_sibling, .. } = self.links[node];
        match previous_sibling.some() {
            Some(previous) => self.links[previous].next_sibling = next_sibling,
            None => self.links[parent].first_child = next_sibling,
        }
        if let Some(next) = next_sibling.some() {
            self.links[next].previous_sibling = previous_sibling;
        }
        self.links[node].parent = Node::NONE;
    }
}
