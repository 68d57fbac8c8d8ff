//! Raises the prices of a subtree. Each function returns how many nodes it visits.

use super::prices::{HasMoved, PLACES, Place};
use super::tree::Tree;
use crate::graph::Node;
use crate::number::Word;

impl<P: Word> Tree<P> {
    /// For a subtree that has just moved, and had another top until then. Without anchors it changes
    /// whichever are fewer, its prices or all others, so the root's price drifts.
    #[inline(never)]
    pub fn raise(&mut self, top: Node, old_top: Node, by: P) -> u64 {
        if self.price.has_anchors() {
            self.raise_by_anchors(top, old_top, by)
        } else if self.size[top] as usize <= self.size.len() / 2 {
            self.raise_subtree(top, by)
        } else {
            self.raise_between(self.next[self.last[top]], self.previous[top], -by)
        }
    }

    /// Only the nodes above the subtree's anchors are visited, and those that were above one before the move.
    fn raise_by_anchors(&mut self, top: Node, old_top: Node, by: P) -> u64 {
        let (mut has_moved, mut has_anchors): (HasMoved, _) = ([None; PLACES], false);
        let meet = |place| (has_moved[usize::from(place)], has_anchors) = (Some(true), true);
        let mut count = self.move_under(top, self.price.under[self.parent(top)], by, meet);
        if !has_anchors {
            return count;
        }
        // The path to the old top has turned round, so what was above an anchor on it is now under that anchor.
        let mut stem = old_top;
        while stem != top {
            let parent = self.parent(stem);
            if let Some(place) = self.price.place(parent) {
                count += self.move_under(stem, place, P::ZERO, |_| {});
            }
            stem = parent;
        }
        let mut above = [0; PLACES];
        for (above, &anchor) in above.iter_mut().zip(&self.price.anchors).skip(1) {
            *above = self.price.under[self.parent(anchor)];
        }
        self.price.raise_anchors(has_moved, &above, by);
        count + self.price.anchors.len() as u64
    }

    /// Raises a subtree down to its highest anchors, which it shows to `meet`, and puts that part under another.
    #[inline]
    fn move_under(&mut self, top: Node, place: Place, by: P, mut meet: impl FnMut(Place)) -> u64 {
        let (mut node, last, mut count) = (top, self.last[top], 1);
        loop {
            if let Some(own) = self.price.place(node) {
                meet(own);
                node = self.last[node];
            } else {
                self.price.move_under(node, place, by);
            }
            if node == last {
                return count;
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
}
