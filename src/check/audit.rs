use crate::graph::{Edge, Ends, FlowGraph, Node, NodeMap, View};
use crate::network::Role;
use crate::number::{Wide, Word};
use crate::{Capacity, Error, Flow, Terminals};

/// A pseudoflow that is within its bounds: its imbalances and its residual graph.
pub(super) struct Audit {
    /// Inflow less outflow. It is zero at a source or a sink.
    pub imbalance: NodeMap<Wide>,
    /// The net amount that leaves the sources.
    pub value: Wide,
    /// The sources, and the nodes whose own arc from the source has room.
    pub fed: NodeMap<bool>,
    /// The sinks, and the nodes whose own arc to the sink has room.
    pub drained: NodeMap<bool>,
    /// The residual arcs as linked lists: each node's first, and each arc's head and successor.
    first_arc: NodeMap<Option<u32>>,
    arcs: Vec<(Node, Option<u32>)>,
}

impl Audit {
    pub fn new<G: FlowGraph, C: Capacity>(
        view: View<G>,
        terminals: &Terminals<'_, G::NodeId, C>,
        mut capacity: impl FnMut(G::EdgeRef) -> C,
        flow: &Flow<G::NodeId, G::EdgeId, C>,
    ) -> Result<Self, Error> {
        let roles = terminals.roles(view)?;
        let mut audit = Self {
            imbalance: NodeMap::filled(view.node_bound, Wide::ZERO),
            value: Wide::ZERO,
            fed: roles.iter().map(|&role| role == Role::Source).collect(),
            drained: roles.iter().map(|&role| role == Role::Sink).collect(),
            first_arc: NodeMap::filled(view.node_bound, None),
            arcs: Vec::new(),
        };

        let flow = flow.by_position();
        let mut edge_count = 0;
        for (ends, edge) in view.edges() {
            let position = Edge::new(edge_count);
            let capacity = ends.checked(position, capacity(edge))?;
            let backward = flow.runs_backward(position, ends)?;
            let amount = flow.loads[edge_count].amount;
            if amount > capacity || (backward && view.is_directed() && !amount.is_zero()) {
                return Err(Error::FlowOutOfBounds { edge: ends.locate(position) });
            }
            if ends.tail.max(ends.head).index() >= view.node_bound {
                return Err(Error::InconsistentGraph);
            }
            let along = if backward && !amount.is_zero() { ends.reversed() } else { ends };
            audit.imbalance[along.tail] -= Wide::of(amount);
            audit.imbalance[along.head] += Wide::of(amount);
            if amount < capacity {
                audit.add_arc(along);
            }
            if !amount.is_zero() || (!view.is_directed() && !capacity.is_zero()) {
                audit.add_arc(along.reversed());
            }
            edge_count += 1;
        }
        if edge_count != flow.loads.len() {
            return Err(Error::FlowMismatch { edge: edge_count });
        }

        for node in roles.nodes().filter(|&node| roles[node] != Role::Inner) {
            let inflow = std::mem::take(&mut audit.imbalance[node]);
            audit.value -= if roles[node] == Role::Source { inflow } else { Wide::ZERO };
        }
        for arcs in terminals.arcs(view) {
            let (node, supply, demand) = arcs?;
            audit.fill_terminal_arcs(node, Wide::of(supply), Wide::of(demand));
        }
        Ok(audit)
    }

    /// A flow does not list a node's own terminal arcs. They carry the most that balances it.
    fn fill_terminal_arcs(&mut self, node: Node, supply: Wide, demand: Wide) {
        let from_source = (demand - self.imbalance[node]).clamp(Wide::ZERO, supply);
        let to_sink = (self.imbalance[node] + from_source).clamp(Wide::ZERO, demand);
        self.imbalance[node] += from_source - to_sink;
        self.value += from_source;
        (self.fed[node], self.drained[node]) = (from_source < supply, to_sink < demand);
    }

    fn add_arc(&mut self, Ends { tail, head }: Ends) {
        let next = self.first_arc[tail].replace(self.arcs.len() as u32);
        self.arcs.push((head, next));
    }

    /// A shortest residual path from a node that passes `is_start` to one that passes `is_end`.
    pub fn path(
        &self,
        is_start: impl Fn(Node) -> bool,
        is_end: impl Fn(Node) -> bool,
    ) -> Option<Vec<usize>> {
        let mut came_from: NodeMap<_> =
            self.fed.nodes().map(|node| is_start(node).then_some(node)).collect();
        let mut queue: Vec<Node> = self.fed.nodes().filter(|&node| is_start(node)).collect();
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
            let mut next = self.first_arc[node];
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
