//! Takes a flow apart into cycles and paths.

use super::flow::Flow;
use crate::engine::Monitor;
use crate::graph::{Edge, Node, NodeMap};
use crate::network::{
    AnyNetwork, Entry, Frame, Network, Role, build, no_terminal_arcs, with_network,
};
use crate::number::Word;
use crate::solve::{Load, cancel_cycles};
use crate::{Capacity, Start};

/// A path with the amount that flows along it. [`Flow::paths`] makes them.
///
/// # Examples
///
/// ```
/// use petgraph::graphmap::DiGraphMap;
///
/// let graph = DiGraphMap::<_, u32>::from_edges([('s', 'a', 5), ('a', 't', 3)]);
/// let path = &petflow::max_flow(&graph, 's', 't', |(_, _, weight)| *weight)?.paths()[0];
/// assert_eq!(path.nodes(), ['s', 'a', 't']);
/// assert_eq!((path.edges()[1], path.amount()), (('a', 't'), 3));
/// # Ok::<(), petflow::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FlowPath<N, E, C> {
    nodes: Vec<N>,
    edges: Vec<E>,
    amount: C,
}

impl<N, E, C: Copy> FlowPath<N, E, C> {
    /// The nodes in order, none twice.
    pub fn nodes(&self) -> &[N] {
        &self.nodes
    }

    /// The edges between the [`nodes`](Self::nodes), in order.
    pub fn edges(&self) -> &[E] {
        &self.edges
    }

    /// How much flows along the path, which is more than zero.
    pub fn amount(&self) -> C {
        self.amount
    }
}

impl<N: Copy, E: Copy, C: Capacity> Flow<N, E, C> {
    /// Lowers the flow round each cycle until one of its edges is empty. No node's net flow changes.
    ///
    /// # Complexity
    ///
    /// **O(n + m)** on most flows, and at most **O(n + m log n)**.
    ///
    /// # Examples
    ///
    /// ```
    /// use petflow::Flow;
    /// use petgraph::Graph;
    ///
    /// // 0 --3--> 1 --1--> 2
    /// //   <--2--
    /// let graph = Graph::<(), u32>::from_edges([(0, 1, 3), (1, 2, 1), (1, 0, 2)]);
    /// let mut flow: Flow<_, _, u32> = Flow::new(&graph, |edge| *edge.weight())?;
    /// flow.remove_cycles();
    /// assert_eq!(flow.edges().map(|edge| edge.amount()).collect::<Vec<_>>(), [1, 1, 0]);
    /// # Ok::<(), petflow::Error>(())
    /// ```
    pub fn remove_cycles(&mut self) {
        let loads: Vec<_> = with_network!(self.acyclic_network(), |network| {
            let acyclic = |(position, load): (usize, Load<C>)| {
                let flow = network.residuals.capacity_and_flow(Edge::new(position)).1;
                Load { amount: flow.to_capacity().unwrap_or(load.amount), ..load }
            };
            self.loads.iter().enumerate().map(acyclic).collect()
        });
        self.loads = loads.into();
    }

    /// Splits the flow into at most `m` paths, and leaves out what goes round in cycles.
    ///
    /// Each path leads from a node that sends more than it receives to one that receives more than
    /// it sends: in a maximum flow, from a source to a sink. With capacity 1 on every edge the paths
    /// share no edge, and with capacity 1 [on every node](crate::max_flow_through_nodes) they share
    /// no inner node. With per-node terminals, what goes from the source through a single node to
    /// the sink uses no edge and is in no path: see [`terminal_flow`](Self::terminal_flow).
    ///
    /// # Complexity
    ///
    /// That of [`remove_cycles`](Self::remove_cycles), plus the length of the paths.
    ///
    /// # Examples
    ///
    /// ```
    /// use petgraph::graphmap::UnGraphMap;
    ///
    /// // s - a - t
    /// //  \  |  /
    /// //     b
    /// let graph = UnGraphMap::<_, ()>::from_edges([('s', 'a'), ('a', 't'), ('s', 'b'), ('b', 't'), ('a', 'b')]);
    /// let paths = petflow::max_flow(&graph, 's', 't', |_| 1)?.paths();
    /// assert_eq!(paths.len(), 2);
    /// assert_eq!((paths[0].nodes(), paths[0].amount()), (&['s', 'a', 't'][..], 1));
    /// # Ok::<(), petflow::Error>(())
    /// ```
    pub fn paths(&self) -> Vec<FlowPath<N, E, C>> {
        with_network!(self.acyclic_network(), |network| self.peel_paths(*network))
    }

    /// A network with an arc along each edge's flow, which carries that flow less its cycles.
    fn acyclic_network(&self) -> AnyNetwork {
        let roles = vec![Role::Inner; self.nodes.bound()];
        let frame = Frame { any_start: true, ..Frame::new(&roles, self.loads.len(), true) };
        let edges = || self.loads.iter().map(|load| (load.ends, load.amount));
        let mut network = build(frame, edges, |_, _, amount| Ok(amount), no_terminal_arcs)
            .expect("a flow has passed the checks of the graph that it came from");
        with_network!(&mut network, |network| Start::All.apply(network));
        cancel_cycles(&mut network, &mut Monitor::new(None))
            .expect("only a callback or a budget interrupts");
        network
    }

    /// Each path empties an edge, or balances its first or its last node.
    fn peel_paths<W: Word>(&self, mut network: Network<W>) -> Vec<FlowPath<N, E, C>> {
        let flow_on = |network: &Network<W>, entry: Entry| network.residuals.flow(entry.arc);
        let mut current = NodeMap::filled(network.node_count(), 0);
        let (mut paths, mut path) = (Vec::new(), Vec::new());
        for start in network.imbalance.nodes() {
            while network.imbalance[start] < W::ZERO {
                path.clear();
                let (mut end, mut amount) = (start, -network.imbalance[start]);
                // A node that keeps nothing passes its inflow on, and there is no cycle to get lost in.
                while network.imbalance[end] <= W::ZERO {
                    let entry = network.index.arcs(end)[current[end]];
                    if flow_on(&network, entry) == W::ZERO {
                        current[end] += 1;
                        continue;
                    }
                    path.push((end, entry));
                    (end, amount) = (entry.head, amount.min(flow_on(&network, entry)));
                }
                amount = amount.min(network.imbalance[end]);
                path.iter().for_each(|&(tail, entry)| network.push(tail, entry, -amount));
                paths.extend(amount.to_capacity().map(|amount| self.name_path(&path, end, amount)));
            }
        }
        paths
    }

    fn name_path(&self, path: &[(Node, Entry)], end: Node, amount: C) -> FlowPath<N, E, C> {
        // A backward arc carries flow only for the follower, which is the next edge.
        let edge = |entry: Entry| {
            Edge::new(entry.arc.edge().index() + usize::from(!entry.arc.is_forward()))
        };
        FlowPath {
            nodes: path
                .iter()
                .map(|step| step.0)
                .chain([end])
                .map(|node| self.node_id(node))
                .collect(),
            edges: path.iter().map(|step| self.ids.id(edge(step.1))).collect(),
            amount,
        }
    }
}
