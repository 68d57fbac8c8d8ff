//! The spanning tree of the network simplex, threaded in preorder.
//!
//! R. Barr, F. Glover and D. Klingman, "Enhancements of spanning tree labelling procedures for
//! network optimization", INFOR 17(1), 1979.

use super::prices::{Place, Prices};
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
    next: NodeMap<Node>,
    previous: NodeMap<Node>,
    last: NodeMap<Node>,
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

    /// Raises the prices in a subtree that has just moved, and had another top until then, against all others.
    /// Without hubs it changes whichever are fewer, so the root's price drifts. Returns how many it visits.
    #[inline(never)]
    pub fn raise(&mut self, top: Node, old_top: Node, by: P) -> u64 {
        if self.price.has_hubs() {
            return self.raise_by_hubs(top, old_top, by);
        }
        let (front, back) = (self.next[self.last[top]], self.previous[top]);
        if self.size[top] as usize <= self.members.len() / 2 {
            self.raise_subtree(top, by)
        } else {
            self.raise_between(front, back, -by)
        }
    }

    pub fn add_hubs(&mut self, hubs: Vec<Node>) {
        let (root, Self { price, members, next, .. }) = (self.root(), self);
        let preorder = std::iter::successors(Some(next[root]), |&node| Some(next[node]))
            .take_while(|&node| node != root);
        price.add_hubs(hubs, preorder.map(|node| (node, members[node].parent)));
    }

    /// Only the nodes above the subtree's hubs are visited, and those that were above one before the move.
    fn raise_by_hubs(&mut self, top: Node, old_top: Node, by: P) -> u64 {
        let (mut count, highest) = self.move_under(top, self.price.under[self.parent(top)], by);
        if highest == 0 {
            return count;
        }
        // The path to the old top has turned round, so what was above a hub on it is now under that hub.
        let mut stem = old_top;
        while stem != top {
            let parent = self.parent(stem);
            count +=
                self.price.place(parent).map_or(0, |place| self.move_under(stem, place, P::ZERO).0);
            stem = parent;
        }
        // A hub has moved if it is one of the highest, or under one.
        for place in 1..self.price.hubs.len() as Place {
            let above = |&place: &Place| {
                self.parent(self.price.hubs[usize::from(place)])
                    .some()
                    .map(|node| self.price.under[node])
            };
            if std::iter::successors(Some(place), above).any(|place| (highest >> place) & 1 == 1) {
                self.price.offset[usize::from(place)] += by;
            }
        }
        count
    }

    /// Raises a subtree down to its highest hubs, and puts that part under another. Returns how many nodes it
    /// has, and a bit for the place of each of those hubs.
    #[inline]
    fn move_under(&mut self, top: Node, place: Place, by: P) -> (u64, u16) {
        let (mut node, last, mut count, mut highest) = (top, self.last[top], 1, 0);
        loop {
            match self.price.place(node) {
                Some(own) => (highest, node) = (highest | (1 << own), self.last[node]),
                None => self.price.move_under(node, place, by),
            }
            if node == last {
                return (count, highest);
            }
            (node, count) = (self.next[node], count + 1);
        }
    }

    #[inline]
    pub fn raise_subtree(&mut self, top: Node, by: P) -> u64 {
        self.raise_between(top, self.last[top], by)
    }

    /// Raises a stretch of the preorder, with both its ends.
    #[inline]
    fn raise_between(&mut self, mut front: Node, mut back: Node, by: P) -> u64 {
        let price = self.price.own.as_mut_slice();
        let (next, previous, mut count) =
            (&self.next.as_slice()[..price.len()], &self.previous.as_slice()[..price.len()], 1);
        // Each step waits for the one before, so two walks at once take hardly longer than one.
        loop {
            price[front.index()] += by;
            if front == back {
                return count;
            }
            price[back.index()] += by;
            front = next[front.index()];
            if front == back {
                return count + 1;
            }
            (back, count) = (previous[back.index()], count + 2);
        }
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
        self.price.renumber(&order, &number);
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
