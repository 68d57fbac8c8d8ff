//! Hands out nodes in the order of their distance, where no arc's length is negative.
//!
//! E. W. Dijkstra, "A note on two problems in connexion with graphs", Numerische Mathematik 1, 1959.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::graph::{Node, NodeMap};
use crate::network::ArcId;
use crate::number::Word;

/// How a search came to a node.
#[derive(Clone, Copy)]
pub(super) struct Approach<P> {
    pub distance: P,
    /// None if it has not.
    pub from: Node,
    pub arc: ArcId,
}

/// What a search has yet to read.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Unread {
    Node(Node),
    RestOfHub(Node),
}

pub(super) struct Frontier<P> {
    pub steps: NodeMap<Approach<P>>,
    reached: Vec<Node>,
    /// The nodes whose distance is final, nearest first. One as near as the last needs no place in the heap.
    pub level: Vec<Node>,
    heap: BinaryHeap<Reverse<(P, Unread)>>,
    /// That of the level.
    distance: P,
    /// The nearest deficit that has been seen.
    pub goal: Option<(P, Node)>,
}

impl<P: Word> Frontier<P> {
    pub fn new(node_count: usize) -> Self {
        let unreached = Approach { distance: P::ZERO, from: Node::NONE, arc: ArcId::NONE };
        Self {
            steps: NodeMap::filled(node_count, unreached),
            reached: Vec::with_capacity(node_count),
            level: Vec::with_capacity(node_count),
            heap: BinaryHeap::new(),
            distance: P::ZERO,
            goal: None,
        }
    }

    pub fn restart(&mut self, starts: impl IntoIterator<Item = Node>) {
        self.reached.drain(..).for_each(|node| self.steps[node].from = Node::NONE);
        self.heap.clear();
        self.level.clear();
        for start in starts {
            self.steps[start] = Approach { distance: P::ZERO, from: start, arc: ArcId::NONE };
            self.reached.push(start);
            self.level.push(start);
        }
        (self.distance, self.goal) = (P::ZERO, None);
    }

    /// Has the rest of a hub's arcs read once the search has come so far.
    pub fn put_off_hub(&mut self, hub: Node, distance: P) {
        self.put_off(self.distance.max(distance), Unread::RestOfHub(hub));
    }

    /// About how many steps it takes to hand out a node.
    #[inline]
    pub fn effort(&self) -> u64 {
        (self.heap.len() + 1).ilog2().into()
    }

    #[inline]
    fn is_before_goal(&self, distance: P) -> bool {
        self.goal.is_none_or(|(goal, _)| distance < goal)
    }

    #[inline]
    pub fn offer(&mut self, head: Node, step: Approach<P>, is_deficit: impl Fn(Node) -> bool) {
        if !self.is_before_goal(step.distance) {
            return;
        } else if self.steps[head].from == Node::NONE {
            self.reached.push(head);
        } else if step.distance >= self.steps[head].distance {
            return;
        }
        self.steps[head] = step;
        if is_deficit(head) {
            self.goal = Some((step.distance, head));
        } else if step.distance == self.distance {
            self.level.push(head);
        } else {
            self.put_off(step.distance, Unread::Node(head));
        }
    }

    #[inline]
    fn put_off(&mut self, distance: P, unread: Unread) {
        if self.heap.len() == self.heap.capacity() {
            self.make_room();
        }
        self.heap.push(Reverse((distance, unread)));
    }

    /// The heap grows to little more than a place for each node, or it could take more memory than the edges do.
    #[cold]
    fn make_room(&mut self) {
        let (len, most) = (self.heap.len(), self.steps.len() + self.steps.len() / 4);
        if len < most {
            return self.heap.reserve_exact((len + 16).min(most - len));
        }
        self.heap.retain(|&Reverse((distance, unread))| match unread {
            Unread::Node(node) => self.steps[node].distance == distance,
            Unread::RestOfHub(_) => true,
        });
    }

    /// What is nearest, unless that is the goal. `done` counts the nodes of the level that were handed out.
    #[inline]
    pub fn next(&mut self, done: &mut usize) -> Option<Unread> {
        while self.is_before_goal(self.distance) {
            if let Some(&node) = self.level.get(*done) {
                *done += 1;
                return Some(Unread::Node(node));
            }
            let Reverse((distance, unread)) = self.heap.pop()?;
            self.distance = distance;
            match unread {
                Unread::Node(node) if self.steps[node].distance == distance => {
                    self.level.push(node)
                }
                Unread::RestOfHub(_) if self.is_before_goal(distance) => return Some(unread),
                _ => {}
            }
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ever_better_offers_do_not_pile_up() {
        let (mut frontier, [start, near, far]) = (Frontier::new(3), [0, 1, 2].map(Node::new));
        frontier.restart([start]);
        for distance in (1..100_i64).rev() {
            for (head, distance) in [(near, distance), (far, distance + 1)] {
                frontier
                    .offer(head, Approach { distance, from: start, arc: ArcId::NONE }, |_| false);
                assert!(frontier.heap.len() <= 3);
            }
        }
        let done = &mut 0;
        while frontier.next(done).is_some() {}
        assert_eq!(frontier.level, [start, near, far]);
    }
}
