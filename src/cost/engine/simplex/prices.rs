//! The prices of a tree's nodes, of which whole families can be raised at once.
//!
//! A pivot raises a subtree, which may hold a good part of all nodes. So some nodes are *anchors*, and each node
//! is *under* the nearest anchor at or above it, whose offset is added to its own price. A pivot then visits
//! only the top of its subtree and the anchors, and there are about the square root of the nodes of either.

use crate::cost::engine::auto::tuning::ANCHORS_PER_ROOT;
use crate::graph::{Node, NodeMap};
use crate::number::Word;

/// An anchor's place among the anchors. The root counts as one, and is the first.
pub(super) type Place = u8;
pub(super) const PLACES: usize = 1 << Place::BITS;

/// For each place, whether its anchor is in a subtree that has moved, if that is known.
pub(super) type HasMoved = [Option<bool>; PLACES];

pub(super) struct Prices<P> {
    pub own: NodeMap<P>,
    /// Empty if the root is the only anchor.
    pub under: NodeMap<Place>,
    pub anchors: Vec<Node>,
    offset: Vec<P>,
}

impl<P: Word> Prices<P> {
    /// The root is the last node, and the only anchor.
    pub fn new(own: NodeMap<P>) -> Self {
        Self {
            under: NodeMap::default(),
            anchors: vec![Node::new(own.len() - 1)],
            own,
            offset: vec![P::ZERO],
        }
    }

    /// Makes an anchor of each node that then has `many` under it, so the places cannot run out. The nodes must
    /// be in preorder, and without anchors so far.
    pub fn add_anchors(&mut self, parent: impl Fn(Node) -> Node) {
        let count = self.own.len();
        let many = (count / PLACES + 1).max(count.isqrt() / ANCHORS_PER_ROOT);
        let others = || (0..count - 1).map(Node::new);
        let mut family = NodeMap::filled(count, 1_u32);
        for node in others().rev() {
            family[parent(node)] += if (family[node] as usize) < many { family[node] } else { 0 };
        }
        self.anchors.extend(others().filter(|&node| family[node] as usize >= many));
        self.offset.resize(self.anchors.len(), P::ZERO);
        self.under = NodeMap::filled(count, 0);
        (0..=Place::MAX).zip(&self.anchors).for_each(|(place, &node)| self.under[node] = place);
        for node in others() {
            self.under[node] = self.place(node).unwrap_or(self.under[parent(node)]);
        }
    }

    #[inline]
    pub fn has_anchors(&self) -> bool {
        !self.under.is_empty()
    }

    #[inline]
    pub fn of(&self, node: Node) -> P {
        let offset = |&place: &Place| self.offset[usize::from(place)];
        self.own[node] + self.under.get(node.index()).map_or(P::ZERO, offset)
    }

    /// The node's place, if it is an anchor.
    #[inline]
    pub fn place(&self, node: Node) -> Option<Place> {
        Some(self.under[node]).filter(|&place| self.anchors[usize::from(place)] == node)
    }

    /// Raises a node that is no anchor, and puts it under another.
    #[inline]
    pub fn move_under(&mut self, node: Node, place: Place, by: P) {
        let before = std::mem::replace(&mut self.under[node], place);
        self.own[node] += by + self.offset[usize::from(before)] - self.offset[usize::from(place)];
    }

    /// Raises the anchors that are known to have moved, and all below them. `above` has the next one up from each.
    pub fn raise_anchors(&mut self, mut has_moved: HasMoved, above: &[Place; PLACES], by: P) {
        has_moved[0] = Some(false);
        for (place, offset) in self.offset.iter_mut().enumerate() {
            let (mut at, mut known) = (place, place);
            while has_moved[known].is_none() {
                known = above[known].into();
            }
            while at != known {
                (has_moved[at], at) = (has_moved[known], above[at].into());
            }
            *offset += if has_moved[place] == Some(true) { by } else { P::ZERO };
        }
    }

    /// Makes the root's price zero, and every offset.
    pub fn centre(&mut self) {
        let root = self.of(self.anchors[0]);
        self.own.nodes().for_each(|node| self.own[node] = self.of(node) - root);
        self.offset.fill(P::ZERO);
    }
}
