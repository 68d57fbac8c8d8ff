use crate::graph::{ArcList, Edge, Ends, FlowGraph, Node, NodeMap, View};
use crate::network::Role;
use crate::number::{Number, Wide, Word};
use crate::solve::Terms;
use crate::{Capacity, Error, Flow, Terminals};

/// More than any flow can carry.
pub(super) fn infinity() -> Wide {
    Wide::past_max::<u128>() + Wide::past_max::<u128>()
}

/// One edge of a given flow, with all amounts from its listed tail to its listed head.
#[derive(Clone, Copy)]
pub(super) struct Carried {
    pub ends: Ends,
    pub least: Wide,
    pub amount: Wide,
    pub most: Wide,
}

/// Shows `visit` each edge, once it is known to be within the `bounds` that are given for it.
pub(super) fn check_edges<G: FlowGraph, C: Capacity>(
    view: View<G>,
    flow: &Flow<G::NodeId, G::EdgeId, C>,
    mut bounds: impl FnMut(Edge, Ends, G::EdgeRef) -> Result<(Wide, C), Error>,
    mut visit: impl FnMut(Edge, Carried, G::EdgeRef) -> Result<(), Error>,
) -> Result<(), Error> {
    let (given, mut edge_count) = (flow.by_position(), 0);
    for (ends, edge) in view.edges() {
        let position = Edge::new(edge_count);
        let (least, most) = bounds(position, ends, edge)?;
        if !view.is_directed() && least != Wide::ZERO {
            return Err(Error::InvalidBounds { edge: ends.locate(position) });
        }
        let most = most.widened(flow.is_unlimited(most).then(infinity));
        let least = if view.is_directed() { least } else { -most };
        // The ends of a loop cannot show which way its flow runs.
        let is_marked = ends.tail == ends.head
            && given.terms.is_some_and(|terms| terms.backward.contains(edge_count));
        let backward = given.runs_backward(position, ends)? || is_marked;
        let amount = Wide::of(given.loads.at(edge_count).amount);
        let amount = if backward { -amount } else { amount };
        if amount < least || amount > most {
            return Err(Error::FlowOutOfBounds { edge: ends.locate(position) });
        }
        view.check_ends(ends)?;
        visit(position, Carried { ends, least, amount, most }, edge)?;
        edge_count += 1;
    }
    if edge_count == given.loads.len() {
        Ok(())
    } else {
        Err(Error::FlowMismatch { edge: edge_count })
    }
}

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
    residual: ArcList,
    /// Where nodes have capacities, flow leaves a node from a twin that has this much added to its
    /// index. Otherwise it is zero.
    exits: usize,
}

impl Audit {
    /// Holds the flow to the terms that it was solved under.
    pub fn new<G: FlowGraph, C: Capacity>(
        view: View<G>,
        terminals: &Terminals<'_, G::NodeId, C>,
        capacity: impl FnMut(G::EdgeRef) -> C,
        flow: &Flow<G::NodeId, G::EdgeId, C>,
    ) -> Result<Self, Error> {
        Self::under(
            flow.terms.as_deref().unwrap_or(&Terms::new(false)),
            view,
            terminals,
            capacity,
            flow,
        )
    }

    pub fn under<G: FlowGraph, C: Capacity>(
        terms: &Terms<C>,
        view: View<G>,
        terminals: &Terminals<'_, G::NodeId, C>,
        mut capacity: impl FnMut(G::EdgeRef) -> C,
        flow: &Flow<G::NodeId, G::EdgeId, C>,
    ) -> Result<Self, Error> {
        let roles = terminals.roles(view)?;
        let stand_in = terms.unlimited.then(infinity);
        let exits = if terms.node_capacity.is_empty() { 0 } else { view.node_bound };
        let mut audit = Self {
            imbalance: NodeMap::filled(view.node_bound, Wide::ZERO),
            value: Wide::ZERO,
            fed: roles.iter().map(|&role| role == Role::Source).collect(),
            drained: roles.iter().map(|&role| role == Role::Sink).collect(),
            residual: ArcList::new(view.node_bound + exits),
            exits,
        };
        // What enters each node, and how much more may.
        let capacity_of = |node: Node| match terms.node_capacity.get(node.index()) {
            Some(capacity) if roles[node] == Role::Inner => capacity.widened(stand_in),
            _ => infinity(),
        };
        let mut through: NodeMap<_> =
            (0..exits).map(|node| [Wide::ZERO, capacity_of(Node::new(node))]).collect();
        let enter = |through: &mut NodeMap<[Wide; 2]>, node: Node, amount: Wide| {
            if let Some([inflow, room]) = through.get_mut(node.index()) {
                (*inflow, *room) = (*inflow + amount, *room - amount);
            }
        };

        let bounds = |position: Edge, ends: Ends, edge| {
            let least =
                terms.least.get(position.index()).map_or(Wide::ZERO, |&least| Wide::of(least));
            Ok((least, ends.checked(position, capacity(edge))?))
        };
        check_edges(view, flow, bounds, |_, edge, _| {
            audit.add_edge(edge);
            enter(&mut through, edge.ends.head, edge.amount.positive_part());
            enter(&mut through, edge.ends.tail, (-edge.amount).positive_part());
            Ok(())
        })?;
        for node in roles.nodes().filter(|&node| roles[node] != Role::Inner) {
            let inflow = std::mem::take(&mut audit.imbalance[node]);
            audit.value -= if roles[node] == Role::Source { inflow } else { Wide::ZERO };
        }
        for arcs in terminals.arcs(view) {
            let (node, supply, demand) = arcs?;
            let room =
                through.get(node.index()).map_or(infinity(), |through| through[1].positive_part());
            let entering = audit.fill_terminal_arcs(
                node,
                [supply, demand].map(|arc| arc.widened(stand_in)),
                room,
            );
            enter(&mut through, node, entering);
        }
        for (node, &[inflow, room]) in through.nodes().zip(through.iter()) {
            if room < Wide::ZERO && roles[node] == Role::Inner {
                return Err(Error::NodeOverloaded { node: node.index() });
            }
            let inside = Ends { tail: node, head: audit.exit(node) };
            audit.add_arcs(
                inside,
                room > Wide::ZERO || roles[node] != Role::Inner,
                inflow > Wide::ZERO,
            );
        }
        Ok(audit)
    }

    fn exit(&self, node: Node) -> Node {
        Node::new(node.index() + self.exits)
    }

    fn add_arcs(&mut self, ends: Ends, forward: bool, backward: bool) {
        let ways = [(ends, forward), (ends.reversed(), backward)];
        ways.into_iter().filter(|way| way.1).for_each(|way| self.residual.add(way.0));
    }

    /// Each direction counts on its own, since each joins an exit to an entrance.
    fn add_edge(&mut self, Carried { ends, least, amount, most }: Carried) {
        self.imbalance[ends.tail] -= amount;
        self.imbalance[ends.head] += amount;
        for (way, [least, amount, most]) in
            [(ends, [least, amount, most]), (ends.reversed(), [-most, -amount, -least])]
        {
            let arc = Ends { tail: self.exit(way.tail), head: way.head };
            self.add_arcs(arc, amount.positive_part() < most, amount > least.positive_part());
        }
    }

    /// A flow need not list a node's own terminal arcs. They carry the most that balances it, with
    /// no more than `room` entering. Returns what enters.
    fn fill_terminal_arcs(&mut self, node: Node, [supply, demand]: [Wide; 2], room: Wide) -> Wide {
        let from_source = (demand - self.imbalance[node]).clamp(Wide::ZERO, supply.min(room));
        let to_sink = (self.imbalance[node] + from_source).clamp(Wide::ZERO, demand);
        self.imbalance[node] += from_source - to_sink;
        self.value += from_source;
        (self.fed[node], self.drained[node]) = (from_source < supply, to_sink < demand);
        from_source
    }

    /// The value, if this is a flow and a maximum one.
    pub fn maximum<C: Capacity>(&self) -> Result<C, Error> {
        if let Some(node) = self.imbalance.iter().position(|&imbalance| imbalance != Wide::ZERO) {
            return Err(Error::Unbalanced { node });
        }
        match self.path(|node| self.fed[node], |node| self.drained[node]) {
            Some(path) => Err(Error::NotMaximum { path }),
            None => self.value.narrow(),
        }
    }

    /// A shortest residual path into a node that passes `is_start`, and out of one that passes `is_end`.
    pub fn path(
        &self,
        is_start: impl Fn(Node) -> bool,
        is_end: impl Fn(Node) -> bool,
    ) -> Option<Vec<usize>> {
        let is_start = |node: Node| node.index() < self.fed.len() && is_start(node);
        let is_end = |node: Node| {
            node.index().checked_sub(self.exits).is_some_and(|node| is_end(Node::new(node)))
        };
        let mut path = self.residual.path(&is_start, &is_end)?;
        path.iter_mut().for_each(|node| *node %= self.fed.len());
        path.dedup();
        Some(path)
    }
}
