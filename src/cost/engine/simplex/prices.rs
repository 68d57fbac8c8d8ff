//! The prices of a tree's nodes, of which whole families can be raised at once.
//!
//! A *hub* has arcs to a good share of all nodes, as the source of a transport problem has, and holds many of
//! them in its subtree. Raising those one by one whenever it moves would be quadratic. So each node is *under*
//! the nearest hub at or above it, and has that hub's offset added to its own price.

use crate::cost::engine::auto::tuning::{HUB_SHARE, HUB_TIMES_MEAN};
use crate::graph::{Ends, Node, NodeMap};
use crate::number::Word;

/// A hub's place among the hubs. The root counts as one, and is the first.
pub(super) type Place = u8;
const PLACES: usize = u16::BITS as usize;

pub(super) struct Prices<P> {
    pub own: NodeMap<P>,
    /// Empty if the root is the only hub.
    pub under: NodeMap<Place>,
    pub hubs: Vec<Node>,
    pub offset: [P; PLACES],
}

/// The hubs among so many nodes with these edges, those of most arcs first.
pub(super) fn hubs(count: usize, edges: impl ExactSizeIterator<Item = Ends>) -> Vec<Node> {
    let least = (count / HUB_SHARE).max(2 * edges.len() / count * HUB_TIMES_MEAN);
    let mut degree = NodeMap::filled(count, 0_u32);
    edges.flat_map(|ends| [ends.tail, ends.head]).for_each(|end| degree[end] += 1);
    let mut hubs: Vec<Node> =
        degree.nodes().filter(|&node| degree[node] as usize > least).collect();
    hubs.sort_by_key(|&hub| !degree[hub]);
    hubs.truncate(PLACES - 1);
    hubs
}

impl<P: Word> Prices<P> {
    /// The root is the last node, and at first the only hub.
    pub fn new(own: NodeMap<P>) -> Self {
        Self {
            under: NodeMap::default(),
            hubs: vec![Node::new(own.len() - 1)],
            own,
            offset: [P::ZERO; PLACES],
        }
    }

    /// Adds the other hubs, once. `preorder` has each node but the root, with its parent.
    pub fn add_hubs(&mut self, hubs: Vec<Node>, preorder: impl Iterator<Item = (Node, Node)>) {
        if hubs.is_empty() {
            return;
        }
        self.under = NodeMap::filled(self.own.len(), 0);
        (1..).zip(&hubs).for_each(|(place, &hub)| self.under[hub] = place);
        self.hubs.extend(hubs);
        for (node, parent) in preorder {
            self.under[node] = self.place(node).unwrap_or(self.under[parent]);
        }
    }

    #[inline]
    pub fn has_hubs(&self) -> bool {
        !self.under.is_empty()
    }

    #[inline]
    pub fn of(&self, node: Node) -> P {
        let offset = |&place: &Place| self.offset[usize::from(place) % PLACES];
        self.own[node] + self.under.get(node.index()).map_or(P::ZERO, offset)
    }

    /// The node's place, if it is a hub.
    #[inline]
    pub fn place(&self, node: Node) -> Option<Place> {
        Some(self.under[node]).filter(|&place| self.hubs[usize::from(place)] == node)
    }

    /// Raises a node that is no hub, and puts it under another.
    #[inline]
    pub fn move_under(&mut self, node: Node, place: Place, by: P) {
        self.own[node] = self.of(node) + by - self.offset[usize::from(place)];
        self.under[node] = place;
    }

    /// Makes the root's price zero, and every offset.
    pub fn centre(&mut self) {
        let root = self.of(self.hubs[0]);
        self.own.nodes().for_each(|node| self.own[node] = self.of(node) - root);
        self.offset.fill(P::ZERO);
    }

    /// `order` has the old number of each node, and `number` is its inverse.
    pub fn renumber(&mut self, order: &[Node], number: &NodeMap<Node>) {
        self.own = order.iter().map(|&node| self.own[node]).collect();
        self.under = order.iter().take(self.under.len()).map(|&node| self.under[node]).collect();
        self.hubs.iter_mut().for_each(|hub| *hub = number[*hub]);
    }
}
