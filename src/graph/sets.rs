use super::ids::{Ends, Node, NodeMap};

/// Disjoint sets of nodes, each led by its lowest.
#[derive(Default)]
pub(crate) struct Sets {
    /// A parent has a lower number than its child.
    parent: NodeMap<Node>,
}

impl Sets {
    /// Puts each of so many nodes in a set of its own.
    pub fn reset(&mut self, node_count: usize) {
        self.parent.clear();
        self.parent.extend((0..node_count).map(Node::new));
    }

    #[inline]
    pub fn leader(&mut self, mut node: Node) -> Node {
        while self.parent[node] != node {
            self.parent[node] = self.parent[self.parent[node]];
            node = self.parent[node];
        }
        node
    }

    #[inline]
    pub fn join(&mut self, ends: Ends) {
        let (a, b) = (self.leader(ends.tail), self.leader(ends.head));
        self.parent[a.max(b)] = a.min(b);
    }
}
