//! Turns reported changes into an edit, by reading the touched ids from the graph again.
//!
//! An id that is not reported still means what it did, with two exceptions that need no report: the
//! edges of a removed node, and the last ids of a `Graph`, which move into the holes. A moved edge
//! or node is simply read as removed in one place and added in another.

use petgraph::visit::{EdgeIndexable, EdgeRef, NodeIndexable};

use super::change::Change;
use super::layout::{EdgeRecord, NodeRecord, Patch};
use super::state::State;
use crate::graph::{Edge, EdgeView, EditableGraph, Ends, Node, check_size};
use crate::network::Role;
use crate::{Capacity, Error, Terminals};

fn require(holds: bool, reason: &'static str) -> Result<(), Error> {
    if holds { Ok(()) } else { Err(Error::StateMismatch { reason }) }
}

/// The ids that were reported, and how many of each kind of change.
#[derive(Default)]
pub(super) struct Report {
    edges: Vec<Edge>,
    /// Nodes of which only the capacities changed.
    nodes: Vec<Node>,
    /// Nodes that were added or removed.
    replaced_nodes: Vec<Node>,
    nodes_added: usize,
    nodes_removed: usize,
    edges_added: usize,
    edges_removed: usize,
}

impl Report {
    /// Returns `None` if there are too many changes for an edit. The whole graph is then read, and
    /// the report is not needed.
    pub fn new<G: EditableGraph, C: Capacity>(
        graph: G,
        state: &State<C>,
        changes: impl Iterator<Item = Change<G::NodeId, G::EdgeId>>,
    ) -> Result<Option<Self>, Error> {
        let (mut report, most) = (Self::default(), state.edit_limit());
        if changes.size_hint().0 > most {
            return Ok(None);
        }
        for (count, change) in changes.enumerate() {
            report.nodes_added += usize::from(matches!(change, Change::NodeAdded(_)));
            report.nodes_removed += usize::from(matches!(change, Change::NodeRemoved(_)));
            report.edges_added += usize::from(matches!(change, Change::EdgeAdded(_)));
            report.edges_removed += usize::from(matches!(change, Change::EdgeRemoved(_)));
            match change {
                _ if count == most => return Ok(None),
                Change::Capacity(id) | Change::EdgeAdded(id) | Change::EdgeRemoved(id) => {
                    report.edges.push(Edge::new(EdgeIndexable::to_index(&graph, id)));
                }
                Change::TerminalCapacity(id) => report.nodes.push(node_of(graph, id)),
                Change::NodeAdded(id) | Change::NodeRemoved(id) => {
                    report.replaced_nodes.push(node_of(graph, id))
                }
            }
        }

        let (layout, (node_count, edge_count)) = (&state.layout, graph.sizes());
        check_size(node_count, edge_count)?;
        require(
            layout.node_count + report.nodes_added == node_count + report.nodes_removed,
            "the reported changes do not account for the number of nodes",
        )?;
        let (expected, found) =
            (layout.edge_count + report.edges_added, edge_count + report.edges_removed);
        require(
            expected == found || (expected > found && report.nodes_removed > 0),
            "the reported changes do not account for the number of edges",
        )?;
        Ok(Some(report))
    }

    pub fn into_edit<G: EditableGraph, C: Capacity>(
        mut self,
        graph: G,
        terminals: &Terminals<'_, G::NodeId, C>,
        capacity: impl FnMut(EdgeView<'_, G::NodeId, G::EdgeId, G::EdgeWeight>) -> C,
        state: &State<C>,
    ) -> Result<Patch<C>, Error> {
        let layout = &state.layout;
        let (node_count, edge_count) = graph.sizes();
        if G::MOVES_IDS {
            self.replaced_nodes.extend((node_count..layout.node_count).map(Node::new));
        }
        let is_member = |&node: &Node| layout.node(node).role != Role::Inner;
        let are_known =
            terminals.identity().is_some_and(|sets| state.terminals.as_ref() == Some(sets))
                && !self.replaced_nodes.iter().any(is_member);
        let new_members = if are_known { None } else { Some(members(graph, terminals)?) };
        let new_members = new_members.filter(|members| *members != layout.members);
        if let Some(members) = &new_members {
            let changes_role =
                |list: &[(Node, Role)], member: &(Node, Role)| role_in(list, member.0) != member.1;
            let retired = layout.members.iter().filter(|member| changes_role(members, member));
            let appointed = members.iter().filter(|member| changes_role(&layout.members, member));
            self.replaced_nodes.extend(retired.chain(appointed).map(|member| member.0));
        }
        sort_and_dedup(&mut self.replaced_nodes);
        self.edges.extend(self.replaced_nodes.iter().flat_map(|&node| state.edges_at(node)));
        self.nodes.extend(&self.replaced_nodes);
        sort_and_dedup(&mut self.nodes);
        sort_and_dedup(&mut self.edges);
        let vacated = (edge_count..if G::MOVES_IDS { layout.edge_count } else { 0 }).map(Edge::new);
        let moved: Vec<Edge> =
            vacated.filter(|edge| self.edges.binary_search(edge).is_err()).collect();

        let mut edit = Patch {
            nodes: self.read_nodes(
                graph,
                terminals,
                new_members.as_ref().unwrap_or(&layout.members),
                state,
            )?,
            edges: self.read_edges(graph, capacity, state)?,
            members: new_members,
        };
        if !moved.is_empty() {
            let mut arrivals: Vec<Ends> =
                edit.edges.iter().map(|(_, record)| record.ends).collect();
            arrivals.sort_unstable();
            let lost = moved
                .iter()
                .filter(|&&edge| arrivals.binary_search(&layout.edge(edge).ends).is_err());
            // It takes one removal to move an edge, and another to remove it where it went.
            let explained = self.edges_removed.saturating_sub(usize::from(self.nodes_removed == 0));
            require(lost.count() <= explained, "an edge was removed without a report")?;
            edit.edges.extend(moved.iter().map(|&edge| (edge, EdgeRecord::hole())));
        }
        if self.is_structural() || edit.members.is_some() {
            check_shape(&edit, state, graph.sizes())?;
        }
        Ok(edit)
    }

    fn is_structural(&self) -> bool {
        self.nodes_added + self.nodes_removed + self.edges_added + self.edges_removed > 0
    }

    fn read_nodes<G: EditableGraph, C: Capacity>(
        &self,
        graph: G,
        terminals: &Terminals<'_, G::NodeId, C>,
        members: &[(Node, Role)],
        state: &State<C>,
    ) -> Result<Vec<(Node, NodeRecord<C>)>, Error> {
        let mut records = Vec::with_capacity(self.nodes.len());
        for &node in &self.nodes {
            let (old, is_present) = (state.layout.node(node), graph.holds_node(node.index()));
            require(
                self.is_structural() || old.is_present == is_present,
                "a node came or went without a report",
            )?;
            require(is_present || self.nodes_removed > 0, "a reported node is not in the graph")?;
            if is_present {
                let (_, supply, demand) =
                    terminals.capacities(node, NodeIndexable::from_index(&graph, node.index()))?;
                records.push((
                    node,
                    NodeRecord {
                        is_present,
                        role: role_in(members, node),
                        capacities: (supply, demand),
                    },
                ));
            } else if old.is_present {
                records.push((node, NodeRecord::hole()));
            }
        }
        Ok(records)
    }

    fn read_edges<G: EditableGraph, C: Capacity>(
        &self,
        graph: G,
        mut capacity: impl FnMut(EdgeView<'_, G::NodeId, G::EdgeId, G::EdgeWeight>) -> C,
        state: &State<C>,
    ) -> Result<Vec<(Edge, EdgeRecord<C>)>, Error> {
        let mut records = Vec::with_capacity(self.edges.len());
        for &edge in &self.edges {
            let old = state.layout.edge(edge);
            let Some(view) = graph.look_up_edge(edge.index()) else {
                require(
                    self.nodes_removed + self.edges_removed > 0,
                    "a reported edge is not in the graph",
                )?;
                records.extend(old.is_present().then_some((edge, EdgeRecord::hole())));
                continue;
            };
            let ends =
                Ends { tail: node_of(graph, view.source()), head: node_of(graph, view.target()) };
            require(
                self.is_structural() || ends == old.ends,
                "an edge has other ends than it had",
            )?;
            records
                .push((edge, EdgeRecord { ends, capacity: ends.checked(edge, capacity(view))? }));
        }
        Ok(records)
    }
}

fn node_of<G: EditableGraph>(graph: G, id: G::NodeId) -> Node {
    Node::new(NodeIndexable::to_index(&graph, id))
}

fn sort_and_dedup<T: Ord>(ids: &mut Vec<T>) {
    ids.sort_unstable();
    ids.dedup();
}

fn role_in(members: &[(Node, Role)], node: Node) -> Role {
    members.binary_search_by_key(&node, |member| member.0).map_or(Role::Inner, |at| members[at].1)
}

/// The sources and sinks, in order, without a pass over the nodes.
fn members<G: EditableGraph, C: Capacity>(
    graph: G,
    terminals: &Terminals<'_, G::NodeId, C>,
) -> Result<Vec<(Node, Role)>, Error> {
    let find =
        |id| graph.holds_node(NodeIndexable::to_index(&graph, id)).then(|| node_of(graph, id));
    terminals.sorted_members(find)
}

/// Checks that the edit leaves a graph, and one of the right size.
fn check_shape<C: Capacity>(
    edit: &Patch<C>,
    state: &State<C>,
    sizes: (usize, usize),
) -> Result<(), Error> {
    let layout = &state.layout;
    let (mut node_count, mut edge_count) = (layout.node_count, layout.edge_count);
    for &(node, record) in &edit.nodes {
        check_size(node.index() + 1, 0)?;
        node_count =
            node_count + usize::from(record.is_present) - usize::from(layout.node(node).is_present);
    }
    let is_present = |node: Node| match edit.nodes.binary_search_by_key(&node, |entry| entry.0) {
        Ok(at) => edit.nodes[at].1.is_present,
        Err(_) => layout.node(node).is_present,
    };
    for &(edge, record) in &edit.edges {
        check_size(0, edge.index() + 1)?;
        edge_count = edge_count + usize::from(record.is_present())
            - usize::from(layout.edge(edge).is_present());
        let has_ends =
            !record.is_present() || (is_present(record.ends.tail) && is_present(record.ends.head));
        require(has_ends, "an edge ends at a node that was not reported as added")?;
    }
    require((node_count, edge_count) == sizes, "other ids were added or removed than were reported")
}
