//! What a state remembers of the problem that it solves, and lists of differences from that.

use fixedbitset::FixedBitSet;

use super::repair::Maintained;
use crate::api::Unlimited;
use crate::graph::{Edge, Ends, IndexedGraph, Node, NodeMap, View, grow};
use crate::network::{AnyNetwork, Coverage, Index, Place, Role, with_network};
use crate::number::{Wide, Word};
use crate::solve::Solver;
use crate::{Capacity, Error, Terminals};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct EdgeRecord<C> {
    /// [`Ends::NONE`] in a hole.
    pub ends: Ends,
    pub capacity: C,
}

impl<C: Capacity> EdgeRecord<C> {
    pub fn hole() -> Self {
        Self { ends: Ends::NONE, capacity: C::zero() }
    }

    pub fn is_present(self) -> bool {
        self.ends != Ends::NONE
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct NodeRecord<C> {
    pub is_present: bool,
    pub role: Role,
    /// Its own source capacity and sink capacity.
    pub capacities: (C, C),
}

impl<C: Capacity> NodeRecord<C> {
    pub fn hole() -> Self {
        Self { is_present: false, role: Role::Inner, capacities: (C::zero(), C::zero()) }
    }
}

/// New records for some ids, each id at most once. Every edge of a node whose role changes is among
/// them. Applying an edit turns it into the one that undoes it.
pub(super) struct Patch<C> {
    pub edges: Vec<(Edge, EdgeRecord<C>)>,
    pub nodes: Vec<(Node, NodeRecord<C>)>,
    /// The new sources and sinks, if they differ.
    pub members: Option<Vec<(Node, Role)>>,
}

/// A problem, by `NodeIndexable` and `EdgeIndexable` index. All past the end of a vector is holes.
#[derive(Clone, Debug)]
pub(super) struct Layout<C> {
    pub directed: bool,
    /// The capacity that `MAX` is read as, if that means unlimited.
    pub stand_in: Option<Wide>,
    pub edges: Vec<EdgeRecord<C>>,
    pub roles: NodeMap<Role>,
    present: FixedBitSet,
    /// Empty unless the terminals are per node.
    capacities: NodeMap<(C, C)>,
    /// The nodes that are not inner, in order. There are none exactly if the terminals are per node.
    pub members: Vec<(Node, Role)>,
    pub node_count: usize,
    pub edge_count: usize,
}

impl<C: Capacity> Layout<C> {
    pub fn read<G: IndexedGraph>(
        view: View<G>,
        terminals: &Terminals<'_, G::NodeId, C>,
        mut capacity: impl FnMut(G::EdgeRef) -> C,
        stand_in: Option<Wide>,
    ) -> Result<Self, Error> {
        let roles = terminals.roles(view)?;
        let members = roles
            .nodes()
            .map(|node| (node, roles[node]))
            .filter(|member| member.1 != Role::Inner)
            .collect();
        let mut present = FixedBitSet::with_capacity(view.node_bound);
        view.nodes().for_each(|(node, _)| present.insert(node.index()));
        let own_count = if terminals.is_per_node() { view.node_bound } else { 0 };
        let mut capacities = NodeMap::filled(own_count, (C::zero(), C::zero()));
        for arcs in terminals.arcs(view) {
            let (node, supply, demand) = arcs?;
            capacities[node] = (supply, demand);
        }

        let edge_bound = view.edge_bound()?;
        let (mut edges, mut edge_count) = (Vec::with_capacity(edge_bound), 0);
        for (edge, ends, reference) in view.indexed_edges() {
            let record = EdgeRecord { ends, capacity: ends.checked(edge, capacity(reference))? };
            edge_count += 1;
            if edge.index() == edges.len() {
                edges.push(record);
            } else {
                edges.resize(edges.len().max(edge_bound.min(edge.index() + 1)), EdgeRecord::hole());
                *edges.get_mut(edge.index()).ok_or(Error::InconsistentGraph)? = record;
            }
        }
        let node_count = present.count_ones(..);
        Ok(Self {
            directed: view.is_directed(),
            stand_in,
            edges,
            roles,
            present,
            capacities,
            members,
            node_count,
            edge_count,
        })
    }

    pub fn is_per_node(&self) -> bool {
        self.members.is_empty()
    }

    #[inline]
    pub fn edge(&self, edge: Edge) -> EdgeRecord<C> {
        self.edges.get(edge.index()).copied().unwrap_or(EdgeRecord::hole())
    }

    #[inline]
    pub fn node(&self, node: Node) -> NodeRecord<C> {
        NodeRecord {
            is_present: self.present.contains(node.index()),
            role: self.role(node),
            capacities: self
                .capacities
                .get(node.index())
                .copied()
                .unwrap_or((C::zero(), C::zero())),
        }
    }

    #[inline]
    fn role(&self, node: Node) -> Role {
        self.roles.get(node.index()).copied().unwrap_or(Role::Inner)
    }

    #[inline]
    pub fn place(&self, ends: Ends) -> Place {
        Place::of(ends, self.role(ends.tail), self.role(ends.head), self.directed)
    }

    fn terminal_arcs(&self) -> impl Iterator<Item = Result<(Node, C, C), Error>> {
        self.capacities
            .nodes()
            .map(|node| Ok((node, self.capacities[node].0, self.capacities[node].1)))
    }

    fn capacitated_edges(&self) -> impl Iterator<Item = (Ends, C)> {
        self.edges.iter().map(|edge| (edge.ends, edge.capacity))
    }

    /// This layout's maximum flow as a result, or why it is none.
    #[inline]
    pub fn narrow(&self, value: Wide) -> Result<C, Error> {
        if self.stand_in.is_some_and(|stand_in| value >= stand_in) {
            let mut unlimited = Unlimited::new(&self.roles, self.directed);
            self.capacitated_edges()
                .for_each(|(ends, capacity)| unlimited.add_edge(ends, capacity));
            self.terminal_arcs().flatten().for_each(|(node, supply, demand)| {
                unlimited.add_terminal_arcs(node, supply, demand)
            });
            unlimited.refuse_path()?;
        }
        value.narrow()
    }

    /// Solves from zero flow. An `index` of the same edges is used, and taken if the value fits.
    pub fn solve(
        &self,
        solver: &mut Solver<'_>,
        mut index: Option<&mut Index>,
    ) -> Result<Maintained, Error> {
        solver.stand_in = self.stand_in;
        let mut frame = solver.frame(&self.roles, self.edges.len(), self.directed);
        frame.coverage = if index.is_some() { Coverage::Kept } else { Coverage::Editable };
        let mut network = solver.build(
            frame,
            || self.capacitated_edges(),
            |_, _, capacity| Ok(capacity),
            || self.terminal_arcs(),
        )?;
        let mut exchange = |network: &mut AnyNetwork| {
            index.iter_mut().for_each(|index| std::mem::swap(*index, network.index_mut()))
        };
        exchange(&mut network);
        solver.start(&mut network);
        let forests = solver.balance(&mut network)?.into_forests();
        with_network!(&mut network, |network| network.fold());
        self.narrow(network.value()).inspect_err(|_| exchange(&mut network))?;
        Ok(Maintained::new(network, forests, solver.monitor.stats.work()))
    }

    /// The value, if the layout is dense and a sample of it shows that.
    pub fn value_of_sample(&self, solver: &mut Solver<'_>) -> Result<Option<Wide>, Error> {
        if self.edge_count < self.edges.len() {
            return Ok(None);
        }
        solver.stand_in = self.stand_in;
        let frame = solver.frame(&self.roles, self.edges.len(), self.directed);
        let sampled = solver.block_sample(
            frame,
            || self.capacitated_edges(),
            &mut |_, _, capacity| Ok(capacity),
            || self.terminal_arcs(),
            |_| (),
            |_, _| (),
        )?;
        Ok(sampled.map(|sampled| sampled.blocked.value))
    }

    /// Returns the old record.
    #[inline]
    pub fn set_edge(&mut self, edge: Edge, record: EdgeRecord<C>) -> EdgeRecord<C> {
        grow(&mut self.edges, edge.index() + 1, EdgeRecord::hole());
        let old = std::mem::replace(&mut self.edges[edge.index()], record);
        self.edge_count =
            self.edge_count + usize::from(record.is_present()) - usize::from(old.is_present());
        old
    }

    /// Returns the old record.
    #[inline]
    pub fn set_node(&mut self, node: Node, record: NodeRecord<C>) -> NodeRecord<C> {
        let (old, bound) = (self.node(node), self.roles.len().max(node.index() + 1));
        self.roles.resize(bound, Role::Inner);
        self.roles[node] = record.role;
        self.present.grow(bound);
        self.present.set(node.index(), record.is_present);
        if self.is_per_node() {
            grow(&mut self.capacities, bound, (C::zero(), C::zero()));
            self.capacities[node] = record.capacities;
        }
        self.node_count =
            self.node_count + usize::from(record.is_present) - usize::from(old.is_present);
        old
    }

    /// The edit that makes `other` of this, unless it has more than `most` records.
    pub fn edit_towards(&self, other: &Self, most: usize) -> Option<Patch<C>> {
        if self.is_per_node() != other.is_per_node() {
            return None;
        }
        let nodes = (0..self.roles.len().max(other.roles.len())).map(Node::new);
        let nodes = nodes
            .map(|node| (node, other.node(node)))
            .filter(|&(node, new)| new != self.node(node));
        let nodes: Vec<_> = nodes.take(most + 1).collect();

        let members = (self.members != other.members).then(|| other.members.clone());
        let differs = |&(edge, new): &(Edge, EdgeRecord<C>)| {
            new != self.edge(edge)
                || (members.is_some() && self.place(new.ends) != other.place(new.ends))
        };
        let edges = (0..self.edges.len().max(other.edges.len())).map(Edge::new);
        let edges = edges.map(|edge| (edge, other.edge(edge))).filter(differs);
        // Counting first spares a change of everything the cost of listing a part of it.
        let count = edges.clone().take(most + 1).count();
        let edges: Vec<_> = (nodes.len() + count <= most).then(|| edges.take(count).collect())?;
        let has_ends =
            |ends: Ends| other.node(ends.tail).is_present && other.node(ends.head).is_present;
        let is_sound =
            edges.iter().all(|(_, record)| !record.is_present() || has_ends(record.ends));
        is_sound.then_some(Patch { edges, nodes, members })
    }

    /// Whether the two differ in capacities at most.
    pub fn has_shape_of(&self, other: &Self) -> bool {
        let same_ends =
            self.edges.iter().map(|edge| edge.ends).eq(other.edges.iter().map(|edge| edge.ends));
        self.roles == other.roles && same_ends
    }

    /// Whether the graph has the same nodes and edges.
    pub fn describes<G: IndexedGraph>(&self, view: View<G>) -> bool {
        (self.directed, self.edge_count, self.node_count)
            == (view.is_directed(), view.edge_count, view.nodes().count())
            && view.nodes().all(|(node, _)| self.present.contains(node.index()))
            && view.indexed_edges().all(|(edge, ends, _)| self.edge(edge).ends == ends)
    }
}
