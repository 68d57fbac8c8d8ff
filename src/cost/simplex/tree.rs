//! The spanning tree of the network simplex, threaded in preorder.
//!
//! R. Barr, F. Glover and D. Klingman, "Enhancements of spanning tree labelling procedures for
//! network optimization", INFOR 17(1), 1979.

use crate::graph::{Node, NodeMap};
use crate::network::ArcId;
use crate::number::Word;

/// The edge between a node and its parent.
#[derive(Clone, Copy)]
pub(super) struct Link<P> {
    /// The arc towards the parent. An artificial edge, to the root, has none.
    pub arc: ArcId,
    /// The residuals towards the parent and away from it.
    pub up: P,
    pub down: P,
}

/// All that the walk to a common ancestor has to wait for.
#[derive(Clone, Copy)]
pub(super) struct Member {
    pub parent: Node,
    /// The nodes in its subtree.
    pub size: u32,
}

pub(super) struct Tree<P> {
    /// The root comes last.
    pub members: NodeMap<Member>,
    pub links: NodeMap<Link<P>>,
    /// Makes the reduced cost of every tree arc zero.
    pub price: NodeMap<P>,
    /// The preorder, as a ring, and the last node of each subtree in it.
    next: NodeMap<Node>,
    previous: NodeMap<Node>,
    last: NodeMap<Node>,
}

impl<P: Word> Tree<P> {
    /// A star round a new root, from each node's link and price.
    pub fn star(leaves: impl ExactSizeIterator<Item = (Link<P>, P)>) -> Self {
        let (count, root) = (leaves.len() + 1, Node::new(leaves.len()));
        let none = Link { arc: ArcId::NONE, up: P::ZERO, down: P::ZERO };
        let (links, price): (Vec<_>, Vec<_>) = leaves.chain([(none, P::ZERO)]).unzip();
        let ring = |step: usize| -> NodeMap<Node> {
            (0..count).map(|node| Node::new((node + step) % count)).collect()
        };
        let (mut members, mut last, previous) =
            (NodeMap::filled(count, Member { parent: root, size: 1 }), ring(0), ring(count - 1));
        (members[root], last[root]) =
            (Member { parent: Node::NONE, size: count as u32 }, previous[root]);
        Self { members, links: links.into(), price: price.into(), next: ring(1), previous, last }
    }

    /// Moves leaves of a star under other nodes, each after its new parent has moved.
    pub fn graft(&mut self, moves: &[(Node, Node)]) {
        for &(node, parent) in moves {
            self.join(self.previous[node], self.next[node]);
            self.join(node, self.next[parent]);
            self.join(parent, node);
            self.members[node].parent = parent;
        }
        // A node's first child to move comes last in the preorder.
        for &(node, parent) in moves.iter().rev() {
            self.members[parent].size += self.members[node].size;
            self.last[parent] = self.last[node];
        }
        let root = self.root();
        self.last[root] = self.previous[root];
    }

    pub fn root(&self) -> Node {
        Node::new(self.members.len() - 1)
    }

    #[inline]
    fn join(&mut self, first: Node, second: Node) {
        (self.next[first], self.previous[second]) = (second, first);
    }

    /// Sets the last node of `node` and its ancestors, for as long as it is `old`.
    #[inline]
    fn replace_last(&mut self, mut node: Node, old: Node, new: Node) {
        while let Some(last) = self.last.get_mut(node.index()).filter(|last| **last == old) {
            (*last, node) = (new, self.members[node].parent);
        }
    }

    /// Cuts off the subtree of `top`, roots it at `node`, and hangs that from `parent` by `link`. The
    /// caller sees to the sizes of the old and the new ancestors.
    #[inline]
    pub fn rehang(&mut self, top: Node, node: Node, mut parent: Node, mut link: Link<P>) {
        let (Member { parent: old_parent, size }, last) = (self.members[top], self.last[top]);
        let (before, holder) = (self.previous[top], parent);
        self.join(before, self.next[last]);
        self.replace_last(old_parent, last, before);

        // The new preorder has the subtree of `node`, and then for each node up to `top`, what came
        // before its child on that path and what came after.
        let (mut stem, mut end, mut size_below) = (node, self.last[node], 0);
        let (mut stem_before, mut stem_after) = (self.previous[node], self.next[end]);
        loop {
            let old = self.members[stem];
            self.members[stem] = Member { parent, size: size - size_below };
            let old_link = std::mem::replace(&mut self.links[stem], link);
            if stem == top {
                break;
            }
            let (above, above_last) = (old.parent, self.last[old.parent]);
            let above_before = self.previous[above];
            self.join(end, above);
            end = stem_before;
            if above_last != self.last[stem] {
                self.join(end, stem_after);
                (end, stem_after) = (above_last, self.next[above_last]);
            }
            link = Link { arc: old_link.arc.reverse(), up: old_link.down, down: old_link.up };
            (parent, stem, stem_before, size_below) = (stem, above, above_before, old.size);
        }
        while stem != holder {
            (self.last[stem], stem) = (end, self.members[stem].parent);
        }
        self.join(end, self.next[holder]);
        self.join(holder, node);
        self.replace_last(holder, holder, end);
    }

    /// Raises the prices in a subtree against all others, by changing whichever are fewer. Returns
    /// how many those are.
    #[inline(never)]
    pub fn raise(&mut self, top: Node, by: P) -> u64 {
        let (size, last, all) = (self.members[top].size, self.last[top], self.members.len() as u32);
        let (mut front, mut back, count, by) = if 2 * size <= all {
            (top, last, size, by)
        } else {
            (self.next[last], self.previous[top], all - size, -by)
        };
        // Each step waits for the one before, so two walks at once take hardly longer than one.
        for _ in 0..count / 2 {
            self.price[front] += by;
            self.price[back] += by;
            (front, back) = (self.next[front], self.previous[back]);
        }
        if count % 2 == 1 {
            self.price[front] += by;
        }
        count.into()
    }

    /// Numbers the nodes in preorder, so that walks read memory in order. Returns the new numbers.
    pub fn renumber(&mut self) -> NodeMap<Node> {
        let count = self.members.len();
        let order: Vec<Node> =
            std::iter::successors(Some(self.next[self.root()]), |&node| Some(self.next[node]))
                .take(count)
                .collect();
        let mut number = NodeMap::filled(count, Node::NONE);
        order.iter().enumerate().for_each(|(new, &node)| number[node] = Node::new(new));
        let renamed = |member: Member| Member {
            parent: member.parent.some().map_or(Node::NONE, |node| number[node]),
            ..member
        };
        self.members = order.iter().map(|&node| renamed(self.members[node])).collect();
        self.last = order.iter().map(|&node| number[self.last[node]]).collect();
        self.links = order.iter().map(|&node| self.links[node]).collect();
        self.price = order.iter().map(|&node| self.price[node]).collect();
        (0..count).for_each(|node| {
            self.join(Node::new(node), Node::new(if node + 1 == count { 0 } else { node + 1 }))
        });
        number
    }
}
