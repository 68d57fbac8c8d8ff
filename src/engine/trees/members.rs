//! A forest whose edges can be cut and made in constant time.

use crate::engine::buckets::Linked;
use crate::engine::labels::Label;
use crate::graph::{Node, NodeMap};
use crate::network::{ArcId, Entry};

/// All that a visit to a node reads, in half a cache line.
#[derive(Clone, Copy)]
#[repr(align(32))]
pub(super) struct Member {
    pub label: Label,
    /// The entries in `current..end` have not been ruled out since the label last rose.
    pub current: u32,
    pub end: u32,
    pub parent: Node,
    /// The arc to the parent.
    pub up: ArcId,
    pub first_child: Node,
    /// The next sibling. A root has none, so its bucket uses the room.
    pub next: Node,
    /// The previous sibling, or for a first child the last.
    previous: Node,
}

impl Member {
    #[inline]
    pub fn alone(label: Label, (current, end): (u32, u32)) -> Self {
        let none = Node::NONE;
        Self {
            label,
            current,
            end,
            parent: none,
            up: ArcId::NONE,
            first_child: none,
            next: none,
            previous: none,
        }
    }
}

impl Linked for Member {
    #[inline]
    fn next(&mut self) -> &mut Node {
        &mut self.next
    }
}

/// Turns a list of siblings round until `node` is the first.
#[inline]
pub(super) fn make_first_child(members: &mut [Member], node: Node) {
    let Member { parent, previous, .. } = members[node.index()];
    let first = std::mem::replace(&mut members[parent.index()].first_child, node);
    members[members[first.index()].previous.index()].next = first;
    members[previous.index()].next = Node::NONE;
}

// `attach` and `detach` let stores land harmlessly on the node itself instead of branching, since no
// processor can predict whether a list is empty.
impl NodeMap<Member> {
    /// Makes `node` the root of its tree, and hangs it from the head of `entry`.
    #[inline]
    pub(super) fn hang(&mut self, mut node: Node, entry: Entry) {
        let (mut parent, mut up) = (entry.head, entry.arc);
        while let Some(old_parent) = self[node].parent.some() {
            let old_up = self[node].up;
            self.detach(node);
            self.attach(node, parent, up);
            (parent, up, node) = (node, old_up.reverse(), old_parent);
        }
        self.attach(node, parent, up);
    }

    /// Adds a last child. A former parent thus comes last in a walk, which stays near the last merger
    /// instead of running back along the path to it.
    #[inline]
    fn attach(&mut self, node: Node, parent: Node, up: ArcId) {
        let first = self[parent].first_child.some().unwrap_or(node);
        self[parent].first_child = first;
        self[node].previous = node;
        let previous = std::mem::replace(&mut self[first].previous, node);
        self[previous].next = node;
        let member = &mut self[node];
        (member.parent, member.up, member.next, member.previous) =
            (parent, up, Node::NONE, previous);
    }

    /// Visits the nodes of a tree, each before its children.
    #[inline]
    pub(super) fn visit_tree(&mut self, root: Node, mut visit: impl FnMut(&mut Self, Node)) {
        let mut node = root;
        loop {
            visit(self, node);
            let mut next = self[node].first_child;
            while next == Node::NONE {
                if node == root {
                    return;
                }
                (next, node) = (self[node].next, self[node].parent);
            }
            node = next;
        }
    }

    #[inline]
    pub(super) fn detach(&mut self, node: Node) {
        let Member { parent, next, previous, .. } = self[node];
        let first = self[parent].first_child;
        self[parent].first_child = if first == node { next } else { first };
        self[if first == node { node } else { previous }].next = next;
        self[next.some().unwrap_or(first)].previous = previous;
        self[node].parent = Node::NONE;
    }
}
