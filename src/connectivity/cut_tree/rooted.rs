use crate::graph::{Edge, Ends, Node, NodeMap};

/// A forest in which each tree has been given a root.
#[derive(Clone)]
pub(crate) struct Rooted {
    /// Each node's parent and the edge to it.
    pub up: NodeMap<Option<(Node, Edge)>>,
    /// Where each node's subtree starts and ends in a preorder.
    span: NodeMap<[u32; 2]>,
    /// Each node that has a parent, by that parent and then in preorder.
    children: Vec<(Node, u32, Edge)>,
}

impl Rooted {
    pub fn new<I: Iterator<Item = Ends>>(node_count: usize, edges: impl Fn() -> I) -> Self {
        // Leaves are plucked in turn. A node keeps the exclusive or of its neighbours and of its edges,
        // which at a leaf are the one of each that is left.
        let mut left = NodeMap::filled(node_count, (0_u32, 0, 0));
        let toggle = |left: &mut (u32, usize, usize), other: Node, edge: usize| {
            (left.1, left.2) = (left.1 ^ other.index(), left.2 ^ edge)
        };
        for (edge, ends) in
            edges().enumerate().flat_map(|(edge, ends)| [(edge, ends), (edge, ends.reversed())])
        {
            left[ends.tail].0 += 1;
            toggle(&mut left[ends.tail], ends.head, edge);
        }
        let (mut up, mut size, mut plucked) =
            (NodeMap::filled(node_count, None), NodeMap::filled(node_count, 1), Vec::new());
        for mut node in up.nodes().rev() {
            while let (1, parent, edge) = left[node] {
                let parent = Node::new(parent);
                (left[node].0, left[parent].0) = (0, left[parent].0 - 1);
                toggle(&mut left[parent], node, edge);
                (up[node], size[parent]) =
                    (Some((parent, Edge::new(edge))), size[parent] + size[node]);
                plucked.push(node);
                node = parent;
            }
        }
        // A span's end is where the next child goes, until all have their places.
        let (mut span, mut children, mut placed) =
            (NodeMap::filled(node_count, [0; 2]), Vec::new(), 0);
        for node in up.nodes().filter(|&node| up[node].is_none()).chain(plucked.into_iter().rev()) {
            let next = up[node].map_or(&mut placed, |(parent, _)| &mut span[parent][1]);
            let start = std::mem::replace(next, *next + size[node]);
            span[node] = [start, start + 1];
            children.extend(up[node].map(|(parent, edge)| (parent, start, edge)));
        }
        children.sort_unstable();
        Self { up, span, children }
    }

    pub fn is_in_subtree(&self, node: Node, top: Node) -> bool {
        (self.span[top][0]..self.span[top][1]).contains(&self.span[node][0])
    }

    /// The first edge of the path between two nodes of one tree. O(log n).
    pub fn first_edge(&self, from: Node, to: Node) -> Option<Edge> {
        if !self.is_in_subtree(to, from) {
            return self.up[from].map(|up| up.1);
        }
        let after =
            self.children.partition_point(|child| (child.0, child.1) <= (from, self.span[to][0]));
        (from != to).then(|| self.children[after - 1].2)
    }
}
