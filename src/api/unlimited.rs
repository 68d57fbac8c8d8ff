use super::terminals::Terminals;
use crate::graph::{ArcList, Ends, FlowGraph, Node, NodeMap, View};
use crate::network::Role;
use crate::number::Number;
use crate::{Capacity, Error};

/// What is unlimited in a problem. It tells an unlimited path from a value that is merely too large.
pub(crate) struct Unlimited {
    arcs: ArcList,
    directed: bool,
    /// Whether each node can take any amount from a source, and whether it can give any to a sink.
    open_ends: NodeMap<[bool; 2]>,
}

impl Unlimited {
    pub fn new(roles: &[Role], directed: bool) -> Self {
        let open_ends =
            roles.iter().map(|&role| [role == Role::Source, role == Role::Sink]).collect();
        Self { arcs: ArcList::new(roles.len()), directed, open_ends }
    }

    /// Only the nodes that are `passable` count.
    #[cold]
    pub fn of_graph<G: FlowGraph, C: Capacity>(
        view: View<G>,
        terminals: &Terminals<'_, G::NodeId, C>,
        capacity: &mut dyn FnMut(G::EdgeRef) -> C,
        passable: &dyn Fn(Node) -> bool,
    ) -> Result<Self, Error> {
        let mut unlimited = Self::new(&terminals.roles(view)?, view.is_directed());
        for (ends, edge) in
            view.edges().filter(|(ends, _)| passable(ends.tail) && passable(ends.head))
        {
            unlimited.add_edge(ends, capacity(edge));
        }
        for (node, supply, demand) in terminals.arcs(view).flatten().filter(|arcs| passable(arcs.0))
        {
            unlimited.add_terminal_arcs(node, supply, demand);
        }
        Ok(unlimited)
    }

    pub fn add_edge(&mut self, ends: Ends, capacity: impl Capacity) {
        if capacity.is_max() {
            self.arcs.add(ends);
            if !self.directed {
                self.arcs.add(ends.reversed());
            }
        }
    }

    pub fn add_terminal_arcs<C: Capacity>(&mut self, node: Node, supply: C, demand: C) {
        self.open_ends[node] = [supply.is_max(), demand.is_max()];
    }

    pub fn refuse_path(&self) -> Result<(), Error> {
        let path = self.arcs.path(&|node| self.open_ends[node][0], &|node| self.open_ends[node][1]);
        path.map_or(Ok(()), |path| Err(Error::UnlimitedPath { path }))
    }
}
