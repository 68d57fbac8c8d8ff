use super::{Ends, Node, NodeMap};

/// A plain digraph of linked lists, for the checks and error reports that need no network.
pub(crate) struct ArcList {
    first: NodeMap<Option<u32>>,
    /// Each arc's head, and the next arc of its tail.
    arcs: Vec<(Node, Option<u32>)>,
}

impl ArcList {
    pub fn new(node_count: usize) -> Self {
        Self { first: NodeMap::filled(node_count, None), arcs: Vec::new() }
    }

    /// Ignores an arc with an end that is not a node.
    pub fn add(&mut self, Ends { tail, head }: Ends) {
        if tail.max(head).index() < self.first.len() {
            let next = self.first[tail].replace(self.arcs.len() as u32);
            self.arcs.push((head, next));
        }
    }

    /// A shortest path from a node that passes `is_start` to one that passes `is_end`.
    pub fn path(
        &self,
        is_start: &dyn Fn(Node) -> bool,
        is_end: &dyn Fn(Node) -> bool,
    ) -> Option<Vec<usize>> {
        let mut came_from: NodeMap<_> =
            self.first.nodes().map(|node| is_start(node).then_some(node)).collect();
        let mut queue: Vec<Node> = self.first.nodes().filter(|&node| is_start(node)).collect();
        let mut done = 0;
        while let Some(&node) = queue.get(done) {
            done += 1;
            if is_end(node) {
                let before = |&node: &Node| came_from[node].filter(|&before| before != node);
                let mut path: Vec<_> =
                    std::iter::successors(Some(node), before).map(Node::index).collect();
                path.reverse();
                return Some(path);
            }
            let mut next = self.first[node];
            while let Some(arc) = next {
                let head;
                (head, next) = self.arcs[arc as usize];
                if came_from[head].is_none() {
                    came_from[head] = Some(node);
                    queue.push(head);
                }
            }
        }
        None
    }
}
