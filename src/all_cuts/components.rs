//! All minimum cuts at once, from a blocked pseudoflow.
//!
//! A source side is that of a minimum cut exactly if it holds what every cut puts with the source,
//! nothing that every cut puts with the sink, and has no residual arc out of it.
//!
//! J.-C. Picard and M. Queyranne, "On the structure of all minimum cuts in a network and
//! applications", Mathematical Programming Study 13, 1980.

use crate::graph::{Node, NodeMap};
use crate::network::{Index, OpenArcs, Side, strong_components};

/// A strong component of the residual network, as a node of the graph of components.
pub(crate) type Component = Node;

/// Component 0 is what is always with the source, and the last is what is always with the sink. Every
/// arc between the others leads to a lower number.
#[derive(Clone, Debug)]
pub(crate) struct Components {
    pub of_node: NodeMap<Component>,
    /// Where each component's list starts in `needed`, and where the last ends.
    starts: Vec<usize>,
    needed: Vec<Component>,
}

impl Components {
    pub const SOURCE: Component = Node::new(0);

    pub fn new(index: &Index, open: &OpenArcs, sides: &[Side]) -> Self {
        let of_side = |&side: &Side| if side == Side::Source { Self::SOURCE } else { Node::NONE };
        let mut found = Self {
            of_node: sides.iter().map(of_side).collect(),
            starts: vec![0; 2],
            needed: Vec::new(),
        };
        let is_free = |node: Node| sides[node.index()] == Side::Either;
        let onward = |node| {
            let arcs = index.arcs(node).iter().copied();
            arcs.filter(|entry| open.contains(entry.arc) && is_free(entry.head))
        };
        let starts = found.of_node.nodes().filter(|&node| is_free(node));
        strong_components(
            sides.len(),
            starts,
            |node, _| onward(node),
            |members| {
                found.add(
                    members,
                    members.iter().flat_map(|&member| onward(member)).map(|entry| entry.head),
                );
            },
        );
        let sink = Node::new(found.count());
        found
            .of_node
            .iter_mut()
            .for_each(|component| *component = component.some().unwrap_or(sink));
        found.starts.push(found.needed.len());
        found
    }

    fn add(&mut self, members: &[Node], heads: impl Iterator<Item = Node>) {
        let component = Node::new(self.count());
        members.iter().for_each(|&member| self.of_node[member] = component);
        let mut needed: Vec<Component> =
            heads.map(|head| self.of_node[head]).filter(|&other| other != component).collect();
        needed.sort_unstable();
        needed.dedup();
        self.needed.append(&mut needed);
        self.starts.push(self.needed.len());
    }

    pub fn count(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn sink(&self) -> Component {
        Node::new(self.count() - 1)
    }

    /// Those that may be on either side, in order.
    pub fn free(&self) -> impl DoubleEndedIterator<Item = Component> + use<> {
        (1..self.count() - 1).map(Node::new)
    }

    /// The free components that a source side with this one must have too, in order.
    pub fn needs(&self, component: Component) -> &[Component] {
        &self.needed[self.starts[component.index()]..self.starts[component.index() + 1]]
    }

    /// Whether some minimum cut has the first with the source and the second with the sink.
    pub fn can_separate(&self, from: Component, to: Component) -> bool {
        if from <= to
            || from == self.sink()
            || to == Self::SOURCE
            || self.needs(from).binary_search(&to).is_ok()
        {
            return from < to;
        }
        let mut is_needed = NodeMap::filled(from.index() + 1, false);
        is_needed[from] = true;
        for component in (to.index()..=from.index()).rev().map(Node::new) {
            self.needs(component)
                .iter()
                .for_each(|&other| is_needed[other] |= is_needed[component]);
        }
        !is_needed[to]
    }
}
