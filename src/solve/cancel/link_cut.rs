//! Rooted trees with an amount on each edge, in which the path from a node to its root can be read
//! and lowered in amortised logarithmic time.
//!
//! D. D. Sleator and R. E. Tarjan, "Self-adjusting binary search trees", JACM 32(3), 1985.

use crate::graph::{Node, NodeMap};
use crate::number::Word;

/// A node of a splay tree, which holds one path with its upper end first.
#[derive(Clone, Copy)]
struct Splay<W> {
    /// The parent in the splay tree, or at its top the parent of the path.
    up: Node,
    children: [Node; 2],
    /// On the edge to the node's parent. A root has none.
    amount: Option<W>,
    /// The least amount in this splay subtree.
    least: Option<W>,
    /// What is yet to be taken from the children's subtrees.
    owed: W,
}

pub(super) struct LinkCut<W> {
    nodes: NodeMap<Splay<W>>,
    above: Vec<Node>,
}

impl<W: Word> LinkCut<W> {
    pub fn new(node_count: usize) -> Self {
        let alone = Splay {
            up: Node::NONE,
            children: [Node::NONE; 2],
            amount: None,
            least: None,
            owed: W::ZERO,
        };
        Self { nodes: NodeMap::filled(node_count, alone), above: Vec::new() }
    }

    /// Hangs a root from a node of another tree.
    pub fn link(&mut self, root: Node, parent: Node, amount: W) {
        self.expose(root);
        (self.nodes[root].up, self.nodes[root].amount) = (parent, Some(amount));
        self.sum_up(root);
    }

    /// Removes the edge above a node, and returns its amount.
    pub fn cut(&mut self, node: Node) -> Option<W> {
        self.expose(node);
        let upper = std::mem::replace(&mut self.nodes[node].children[0], Node::NONE).some()?;
        self.nodes[upper].up = Node::NONE;
        self.nodes[node].least = None;
        self.nodes[node].amount.take()
    }

    #[inline(never)]
    pub fn root(&mut self, node: Node) -> Node {
        self.expose(node);
        self.descend(node, |tree, node| tree.nodes[node].children[0].some())
    }

    /// The least amount between a node and its root, and the lower end of the last edge that has it.
    #[inline(never)]
    pub fn least(&mut self, node: Node) -> Option<(W, Node)> {
        self.expose(node);
        let least = Some(self.nodes[node].least?);
        let step = |tree: &Self, node: Node| {
            let Splay { children: [upper, lower], amount, .. } = tree.nodes[node];
            upper
                .some()
                .filter(|&upper| tree.nodes[upper].least == least)
                .or((amount != least).then_some(lower))
        };
        least.zip(Some(self.descend(node, step)))
    }

    /// Takes an amount from every edge between a node and its root.
    pub fn lower(&mut self, node: Node, amount: W) {
        self.expose(node);
        self.charge(node, amount);
    }

    fn descend(&mut self, mut node: Node, step: impl Fn(&Self, Node) -> Option<Node>) -> Node {
        self.pass_down(node);
        while let Some(next) = step(self, node) {
            node = next;
            self.pass_down(node);
        }
        self.splay(node);
        node
    }

    fn charge(&mut self, node: Node, by: W) {
        let splay = &mut self.nodes[node];
        [&mut splay.amount, &mut splay.least]
            .into_iter()
            .flatten()
            .for_each(|amount| *amount -= by);
        splay.owed += if splay.least.is_some() { by } else { W::ZERO };
    }

    #[inline(never)]
    fn pass_down(&mut self, node: Node) {
        let owed = std::mem::replace(&mut self.nodes[node].owed, W::ZERO);
        self.nodes[node]
            .children
            .into_iter()
            .filter_map(Node::some)
            .for_each(|child| self.charge(child, owed));
    }

    fn sum_up(&mut self, node: Node) {
        let Splay { children, amount, .. } = self.nodes[node];
        self.nodes[node].least = children
            .into_iter()
            .filter_map(|child| self.nodes[child.some()?].least)
            .chain(amount)
            .min();
    }

    /// The node's parent in its splay tree, and which child it is.
    fn place(&self, node: Node) -> Option<(Node, usize)> {
        let up = self.nodes[node].up.some()?;
        Some((up, self.nodes[up].children.iter().position(|&child| child == node)?))
    }

    fn rotate(&mut self, node: Node) {
        let Some((up, side)) = self.place(node) else { return };
        if let Some((top, side)) = self.place(up) {
            self.nodes[top].children[side] = node;
        }
        let inner = std::mem::replace(&mut self.nodes[node].children[1 - side], up);
        self.nodes[up].children[side] = inner;
        inner.some().into_iter().for_each(|inner| self.nodes[inner].up = up);
        self.nodes[node].up = std::mem::replace(&mut self.nodes[up].up, node);
        self.sum_up(up);
        self.sum_up(node);
    }

    fn splay(&mut self, node: Node) {
        let mut above = std::mem::take(&mut self.above);
        above.extend(std::iter::successors(Some(node), |&node| Some(self.place(node)?.0)));
        above.drain(..).rev().for_each(|node| self.pass_down(node));
        self.above = above;
        while let Some((up, side)) = self.place(node) {
            if let Some((_, upper_side)) = self.place(up) {
                self.rotate(if side == upper_side { up } else { node });
            }
            self.rotate(node);
        }
    }

    /// Makes the path from the root to `node` one splay tree, with `node` on top.
    #[inline(never)]
    fn expose(&mut self, node: Node) {
        let (mut below, mut next) = (Node::NONE, Some(node));
        while let Some(top) = next {
            self.splay(top);
            self.nodes[top].children[1] = below;
            self.sum_up(top);
            (below, next) = (top, self.nodes[top].up.some());
        }
        self.splay(node);
    }
}
