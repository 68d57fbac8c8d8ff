//! R. Tarjan, "Depth-first search and linear graph algorithms", SIAM Journal on Computing 1(2), 1972.

use super::index::{ArcId, Entry};
use crate::graph::{Node, NodeMap};

/// Shows `found` each strong component that the `starts` reach, after all those that it leads to.
///
/// `onward` lists the arcs to follow from a node, given the arc that the search came in by. For a start,
/// that is [`ArcId::NONE`].
#[inline]
pub(crate) fn strong_components<I: Iterator<Item = Entry>>(
    node_count: usize,
    starts: impl Iterator<Item = Node>,
    onward: impl Fn(Node, ArcId) -> I,
    mut found: impl FnMut(&[Node]),
) {
    const UNSEEN: u32 = 0;
    const DONE: u32 = u32::MAX;
    // A node's place among those that wait for their component, counted from 1.
    let mut place = NodeMap::from(vec![UNSEEN; node_count]);
    let (mut waiting, mut path) = (Vec::new(), Vec::new());
    for start in starts {
        let mut next = (place[start] == UNSEEN).then_some(Entry { head: start, arc: ArcId::NONE });
        loop {
            if let Some(Entry { head, arc }) = next {
                waiting.push(head);
                place[head] = waiting.len() as u32;
                path.push((head, onward(head, arc), place[head]));
            }
            let Some((node, arcs, lowest)) = path.last_mut() else { break };
            next = arcs.find(|entry| {
                let other = place[entry.head];
                *lowest = if other == UNSEEN { *lowest } else { other.min(*lowest) };
                other == UNSEEN
            });
            if next.is_none() {
                let (node, lowest) = (*node, *lowest);
                path.pop();
                if lowest == place[node] {
                    found(&waiting[lowest as usize - 1..]);
                    waiting.drain(lowest as usize - 1..).for_each(|member| place[member] = DONE);
                } else if let Some((_, _, above)) = path.last_mut() {
                    *above = lowest.min(*above);
                }
            }
        }
    }
}
