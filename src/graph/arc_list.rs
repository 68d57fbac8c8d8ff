use super::ids::{Ends, Node, NodeMap};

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
        let (queue, came_from) = self.search(is_start);
        let before = |&node: &Node| came_from[node].filter(|&before| before != node);
        let end = queue.into_iter().find(|&node| is_end(node))?;
        let mut path: Vec<_> = std::iter::successors(Some(end), before).map(Node::index).collect();
        path.reverse();
        Some(path)
    }

    /// The nodes that pass `is_start`, and all that they lead to.
    pub fn reached(&self, is_start: &dyn Fn(Node) -> bool) -> Vec<Node> {
        self.search(is_start).0
    }

    /// The nodes in breadth-first order, and the one before each. That is itself at a start.
    fn search(&self, is_start: &dyn Fn(Node) -> bool) -> (Vec<Node>, NodeMap<Option<Node>>) {
        let mut came_from: NodeMap<_> =
            self.first.nodes().map(|node| is_start(node).then_some(node)).collect();
        let mut queue: Vec<Node> = came_from.iter().flatten().copied().collect();
        let mut done = 0;
        while let Some(&node) = queue.get(done) {
            done += 1;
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
        (queue, came_from)
    }
}
