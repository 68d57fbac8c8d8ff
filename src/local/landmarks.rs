//! Tells roughly which way one node lies from another, by their distances from a few far-flung ones.
//!
//! A. V. Goldberg and C. Harrelson, "Computing the shortest path: A* search meets graph theory", SODA 2005.

use super::tuning::LANDMARKS;
use crate::graph::{Node, NodeMap};
use crate::network::{Entry, Index, Queue};

pub(crate) struct Landmarks(NodeMap<[u32; LANDMARKS]>);

impl Landmarks {
    /// Each landmark is the node that is furthest from all before it. Directions and weights are ignored.
    pub fn of(index: &Index, node_count: usize) -> Self {
        const UNSEEN: u32 = u32::MAX;
        let (mut distances, mut queue) =
            (NodeMap::filled(node_count, [UNSEEN; LANDMARKS]), Queue::new(node_count));
        let mut landmark = distances.nodes().next_back();
        for which in 0..LANDMARKS {
            queue.clear();
            // In a part that the landmark does not reach, any node stands in for it.
            for start in landmark.into_iter().chain(distances.nodes()) {
                if distances[start][which] == UNSEEN {
                    distances[start][which] = 0;
                    queue.push(start);
                    queue.search(index, usize::MAX, |tail, Entry { head, .. }| {
                        let is_new = distances[head][which] == UNSEEN;
                        distances[head][which] =
                            distances[head][which].min(distances[tail][which] + 1);
                        is_new
                    });
                }
            }
            landmark = distances.nodes().max_by_key(|&node| distances[node].into_iter().min());
        }
        Self(distances)
    }

    /// A measure that grows with the distance between two nodes, and is at most [`LANDMARKS`] times that.
    #[inline]
    pub(super) fn gap(&self, one: Node, other: Node) -> u32 {
        self.0[one].iter().zip(self.0[other]).map(|(a, b)| a.abs_diff(b)).sum()
    }
}
