use crate::graph::{Edge, Ends, FlowGraph, NodeMap, View};
use crate::network::{AnyNetwork, Role, build, no_terminal_arcs};
use crate::number::{Wide, Word};
use crate::stages::Solver;
use crate::{Capacity, Error};

/// An undirected graph's network, indexed once, in which any node can be made a source or a sink.
pub(super) struct Pairs {
    /// At zero flow, and without terminal arcs.
    pub network: AnyNetwork,
    /// The capacity of the cut round each node alone.
    pub degree: NodeMap<Wide>,
}

impl Pairs {
    /// The word is wide enough for every node to have terminal arcs of its degree plus one, which
    /// is as good as unlimited.
    pub fn new<G: FlowGraph, C: Capacity>(
        view: View<G>,
        mut capacity: impl FnMut(G::EdgeRef) -> C,
        solver: &Solver<'_>,
    ) -> Result<Self, Error> {
        let mut degree = NodeMap::filled(view.node_bound, Wide::ZERO);
        let mut capacities = Vec::with_capacity(view.edge_count);
        for (ends, edge) in view.edges() {
            let capacity = ends.checked(Edge::new(capacities.len()), capacity(edge))?;
            for end in [ends.tail, ends.head].into_iter().filter(|_| ends.tail != ends.head) {
                *degree.get_mut(end.index()).ok_or(Error::InconsistentGraph)? += Wide::of(capacity);
            }
            capacities.push(capacity);
        }

        let roles = vec![Role::Inner; view.node_bound];
        let capacity = |edge: Edge, _: Ends, _| {
            capacities.get(edge.index()).copied().ok_or(Error::InconsistentGraph)
        };
        let frame = solver.frame(&roles, view.edge_count, false);
        let mut network = build(frame, || view.edges(), capacity, no_terminal_arcs)?;
        // As much again covers what a start puts on the edges, and a super terminal's spare unit.
        let unlimited: Wide = degree.iter().map(|&degree| degree + Wide::ONE).sum();
        network.widen_to_hold(unlimited + unlimited);
        Ok(Self { network, degree })
    }
}
