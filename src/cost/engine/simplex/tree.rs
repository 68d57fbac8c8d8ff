//! The spanning tree of the network simplex, threaded in preorder.
//!
//! R. Barr, F. Glover and D. Klingman, "Enhancements of spanning tree labelling procedures for
//! network optimization", INFOR 17(1), 1979.

use super::prices::Prices;
use crate::graph::{Node, NodeMap};
use crate::network::ArcId;
use crate::number::Word;

/// The edge between a node and its parent.
#[derive(Clone, Copy)]
pub(super) struct TreeEdge<P> {
    /// The arc towards the parent. An artificial edge, to the root, has none.
    pub arc: ArcId,
    /// The residuals towards the parent and away from it.
    pub up: P,
    pub down: P,
}

/// All that the walk to a common ancestor has to wait for.
#[derive(Clone, Copy)]
struct Ancestry {
    parent: Node,
    /// The step at which such a walk last passed it.
    passed: u32,
}

pub(super) struct Tree<P> {
    /// The root comes last.
    members: NodeMap<Ancestry>,
    /// The steps that walks have taken.
    steps: u32,
    /// About how many nodes are in each subtree. Small moves are not counted, so it only guides choices.
    pub size: NodeMap<u32>,
    pub links: NodeMap<TreeEdge<P>>,
    /// Makes the reduced cost of every tree arc zero.
    pub price: Prices<P>,
    /// The preorder, as a ring, and the last node of each subtree in it.
    pub next: NodeMap<Node>,
    pub previous: NodeMap<Node>,
    pub last: NodeMap<Node>,
}

impl<P: Word> Tree<P> {
    /// A star round a new root, from each node's link and price.
    pub fn star(leaves: impl ExactSizeIterator<Item = (TreeEdge<P>, P)>) -> Self {
        let (count, root) = (leaves.len() + 1, Node::new(leaves.len()));
        let none = TreeEdge { arc: ArcId::NONE, up: P::ZERO, down: P::ZERO };
        let (links, price): (Vec<_>, Vec<_>) = leaves.chain([(none, P::ZERO)]).unzip();
        let ring = |step: usize| -> NodeMap<Node> {
            (0..count).map(|node| Node::new((node + step) % count)).collect()
        };
        let (mut members, mut last, previous) = (
            NodeMap::filled(count, Ancestry { parent: root, passed: 0 }),
            ring(0),
            ring(count - 1),
        );
        let mut size = NodeMap::filled(count, 1);
        (members[root].parent, size[root], last[root]) = (Node::NONE, count as u32, previous[root]);
        Self {
            members,
            steps: 0,
            size,
            links: links.into(),
            price: Prices::new(price.into()),
            next: ring(1),
            previous,
            last,
        }
    }

    pub fn root(&self) -> Node {
        Node::new(self.members.len() - 1)
    }

    #[inline]
    pub fn parent(&self, node: Node) -> Node {
        self.members[node].parent
    }

    /// The root's children that an artificial edge feeds, and whose price is the penalty for it.
    pub fn fed(&self) -> impl Iterator<Item = Node> {
        let root = self.root();
        let next_top = move |&top: &Node| Some(self.next[self.last[top]]);
        let tops = std::iter::successors(Some(self.next[root]), next_top)
            .take_while(move |&top| top != root);
        tops.filter(move |&top| self.price.of(top) != self.price.of(root))
    }

    /// In preorder.
    #[inline]
    pub fn subtree(&self, top: Node) -> impl Iterator<Item = Node> {
        std::iter::successors(Some(top), move |&node| {
            (node != self.last[top]).then(|| self.next[node])
        })
    }

    /// The same from both ends of the preorder in turn. Just after a pivot, those are at the arcs that entered and left.
    #[inline]
    pub fn subtree_from_both_ends(&self, top: Node) -> impl Iterator<Item = Node> {
        let step = |&(node, other, is_front): &(Node, Node, bool)| {
            let onward = if is_front { self.next[node] } else { self.previous[node] };
            (node != other).then_some((other, onward, !is_front))
        };
        std::iter::successors(Some((self.last[top], top, false)), step).map(|(node, ..)| node)
    }

    /// Whether the subtree of `top` has at most `most` nodes, and `node` is not among them.
    #[inline]
    pub fn is_known_outside(&self, node: Node, top: Node, most: u32) -> bool {
        let (last, mut subtree) = (self.last[top], self.subtree(top).take(most as usize));
        last != node && subtree.find(|&other| other == node || other == last) == Some(last)
    }

    /// The paths from two nodes up to their common ancestor, which is in neither. Both climb at once,
    /// until one comes to where the other has been.
    #[inline(never)]
    pub fn climb<'a>(
        &mut self,
        mut nodes: [Node; 2],
        paths: &'a mut [Vec<Node>; 2],
    ) -> [&'a [Node]; 2] {
        let members = self.members.as_mut_slice();
        if self.steps > u32::MAX / 2 {
            members.iter_mut().for_each(|member| member.passed = 0);
            self.steps = 0;
        }
        let (first, [down, up], mut step) = (self.steps + 1, paths, 0);
        let lengths = 'climb: loop {
            for (side, path) in [&mut *down, &mut *up].into_iter().enumerate() {
                let Some(member) = members.get_mut(nodes[side].index()) else { continue };
                if let Some(other) = member.passed.checked_sub(first) {
                    break 'climb [[step, other], [other, step]][side];
                }
                member.passed = first + step;
                path[step as usize] = std::mem::replace(&mut nodes[side], member.parent);
            }
            step += 1;
        };
        self.steps = first + step;
        [&down[..lengths[0] as usize], &up[..lengths[1] as usize]]
    }

    #[inline]
    fn join(&mut self, first: Node, second: Node) {
        (self.next[first], self.previous[second]) = (second, first);
    }

    /// Sets the last node of `node` and its ancestors, for as long as it is `old`. Returns for how many.
    #[inline]
    fn replace_last(&mut self, mut node: Node, old: Node, new: Node) -> u64 {
        let mut count = 0;
        while let Some(last) = self.last.get_mut(node.index()).filter(|last| **last == old) {
            (*last, node, count) = (new, self.members[node].parent, count + 1);
        }
        count
    }

    /// Cuts off the subtree of `top`, roots it at `node`, and hangs that from `parent` by `link`. The
    /// caller sees to the sizes of the old and the new ancestors. Returns how many of those it visits.
    #[inline]
    pub fn rehang(
        &mut self,
        top: Node,
        node: Node,
        mut parent: Node,
        mut link: TreeEdge<P>,
    ) -> u64 {
        let (old_parent, size, last) = (self.parent(top), self.size[top], self.last[top]);
        // An edge takes the place of one beside it. At the end of a long path, moving would visit all ancestors.
        if node == top && parent == old_parent {
            self.links[top] = link;
            return 0;
        }
        let (before, holder) = (self.previous[top], parent);
        self.join(before, self.next[last]);
        let old_ancestors = self.replace_last(old_parent, last, before);

        // The new preorder has the subtree of `node`, and then for each node up to `top`, what came
        // before its child on that path and what came after.
        let (mut stem, mut end, mut size_below) = (node, self.last[node], 0);
        let (mut stem_before, mut stem_after) = (self.previous[node], self.next[end]);
        loop {
            let above = std::mem::replace(&mut self.members[stem].parent, parent);
            let old_size = std::mem::replace(&mut self.size[stem], size.saturating_sub(size_below));
            let old_link = std::mem::replace(&mut self.links[stem], link);
            if stem == top {
                break;
            }
            let (above_before, above_last) = (self.previous[above], self.last[above]);
            self.join(end, above);
            end = stem_before;
            if above_last != self.last[stem] {
                self.join(end, stem_after);
                (end, stem_after) = (above_last, self.next[above_last]);
            }
            link = TreeEdge { arc: old_link.arc.reverse(), up: old_link.down, down: old_link.up };
            (parent, stem, stem_before, size_below) = (stem, above, above_before, old_size);
        }
        while stem != holder {
            (self.last[stem], stem) = (end, self.members[stem].parent);
        }
        self.join(end, self.next[holder]);
        self.join(holder, node);
        old_ancestors + self.replace_last(holder, holder, end)
    }

    /// Numbers the nodes in preorder, so that walks read memory in order. Returns the new numbers.
    pub fn renumber(&mut self, with_anchors: bool) -> NodeMap<Node> {
        let count = self.members.len();
        let order: NodeMap<Node> =
            std::iter::successors(Some(self.next[self.root()]), |&node| Some(self.next[node]))
                .take(count)
                .collect();
        let number = order.places();
        let renamed = |member: Ancestry| Ancestry {
            parent: member.parent.some().map_or(Node::NONE, |node| number[node]),
            ..member
        };
        self.members = order.iter().map(|&node| renamed(self.members[node])).collect();
        self.last = order.iter().map(|&node| number[self.last[node]]).collect();
        self.size = (0..count)
            .map(|node| (self.last[Node::new(node)].index().saturating_sub(node) + 1) as u32)
            .collect();
        let root = self.root();
        self.size[root] = count as u32;
        self.links = order.iter().map(|&node| self.links[node]).collect();
        self.price = Prices::new(order.iter().map(|&node| self.price.of(node)).collect());
        if with_anchors {
            self.price.add_anchors(|node| self.members[node].parent);
        }
        (0..count).for_each(|node| {
            self.join(Node::new(node), Node::new(if node + 1 == count { 0 } else { node + 1 }))
        });
        number
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn walks_forget_their_steps_before_the_count_runs_out() {
        let leaf = (TreeEdge { arc: ArcId::NONE, up: 1, down: 0 }, 0_i64);
        let (mut tree, leaves) = (Tree::star([leaf; 2].into_iter()), [0, 1].map(Node::new));
        let mut paths = [vec![Node::NONE; 3], vec![Node::NONE; 3]];
        tree.steps = u32::MAX / 2 - 3;
        for _ in 0..4 {
            assert_eq!(tree.climb(leaves, &mut paths), [&leaves[..1], &leaves[1..]]);
        }
        assert!(tree.steps < 10);
    }
}
