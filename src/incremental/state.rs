use std::fmt;
use std::mem::{replace, swap};
use std::sync::OnceLock;

use petgraph::visit::{EdgeIndexable, GraphProp, IntoEdges, IntoNodeIdentifiers, NodeIndexable};

use super::layout::{Layout, Patch};
use super::repair::Maintained;
use crate::api::Identity;
use crate::engine::Monitor;
use crate::graph::{Edge, Ends, IndexedGraph, Node, View};
use crate::network::{Entry, Place, TerminalArcs, with_network};
use crate::number::{Number, Wide};
use crate::solve::{Blocked, Flows, Loads, Outcome, Parts, Solved, Solver};
use crate::{Capacity, Error, MaxFlow, MinCut, Stats, Terminals};

/// A solved problem, kept so that it can be solved again after an edit.
///
/// It does not borrow the graph. It is `Send` and `Sync`, and a clone is independent, so a what-if
/// can be tried and dropped. With 32-bit capacities whose totals fit in 31 bits, it holds at most 37
/// bytes an edge and 70 a node. Adding and removing edges can raise that to 52 and 90.
///
/// # Examples
///
/// ```
/// use petflow::{Options, Terminals, incremental};
/// use petgraph::Graph;
///
/// let graph = Graph::<(), u32>::from_edges([(0, 1, 5), (1, 2, 3)]);
/// let terminals = Terminals::pair(0.into(), 2.into());
/// let state = incremental::solve(&graph, &terminals, |edge| *edge.weight(), Options::new())?;
///
/// let mut what_if = state.clone();
/// incremental::sync(&graph, &terminals, |edge| edge.weight() + 1, &mut what_if)?;
/// assert_eq!((state.value(), what_if.value()), (3, 4));
/// assert_eq!(what_if.max_flow(&graph)?.paths()[0].amount(), 4);
/// assert_eq!(what_if.min_cut(&graph)?.source_side().len(), 2);
/// # Ok::<(), petflow::Error>(())
/// ```
#[derive(Clone)]
pub struct State<C> {
    pub(super) layout: Layout<C>,
    /// Empty after a dense graph was solved from a sample, until an edit or a result needs it.
    maintained: OnceLock<Maintained>,
    /// Whether the index is still the one that building `layout` gives.
    index_is_fresh: bool,
    /// The sets from which the layout has its sources and sinks.
    pub(super) terminals: Option<Identity>,
    value: C,
    stats: Stats,
}

impl<C: Capacity> State<C> {
    /// The value of a maximum flow. **O(1)**.
    pub fn value(&self) -> C {
        self.value
    }

    /// The operations of the last solve, [`update`](super::update) or [`sync`](super::sync).
    pub fn stats(&self) -> Stats {
        self.stats
    }

    /// The minimum cuts, in the ids of `graph`. **O(n + m)**.
    ///
    /// # Errors
    ///
    /// [`Error::StateMismatch`] if `graph` has other nodes or edges than the state last saw.
    pub fn min_cut<G>(&self, graph: G) -> Result<MinCut<G::NodeId, G::EdgeId, C>, Error>
    where
        G: IntoEdges + NodeIndexable + IntoNodeIdentifiers + GraphProp + EdgeIndexable,
    {
        let view = self.view(graph)?;
        let parts = Parts::of_nodes(&self.layout.roles, Some(self.maintained().sides()));
        Ok(MinCut::of_graph(view, Outcome { value: self.value, parts, stats: self.stats }))
    }

    /// A maximum flow, in the ids of `graph`. It runs the cancelling stage on a copy of the state,
    /// which takes **O(n + m log n)** at most.
    ///
    /// # Errors
    ///
    /// Those of [`min_cut`](Self::min_cut).
    pub fn max_flow<G>(&self, graph: G) -> Result<MaxFlow<G::NodeId, G::EdgeId, C>, Error>
    where
        G: IntoEdges + NodeIndexable + IntoNodeIdentifiers + GraphProp + EdgeIndexable,
    {
        let view = self.view(graph)?;
        let stored_at: Vec<Edge> = view.indexed_edges().map(|(edge, _, _)| edge).collect();
        if stored_at.len() != view.edge_count
            || !stored_at.iter().all(|&edge| self.layout.edge(edge).is_present())
        {
            return Err(Error::InconsistentGraph);
        }
        let (maintained, mut solver) = (self.maintained(), Solver::default());
        (solver.monitor.stats, solver.stand_in) = (self.stats, self.layout.stand_in);
        let blocked = Blocked { value: maintained.value(), sides: Some(maintained.sides()) };
        let (roles, network) = (self.layout.roles.clone(), maintained.network.clone());
        let mut solved = Solved { roles, network, blocked, sample: None };
        let ends = view.collect_edges(|ends, _| ends.to_bits())?;
        let Flows { edges, terminal, .. } = solved.take_flows(&mut solver, |mut room| {
            room.resize(self.layout.edges.len(), Ends::NONE.to_bits());
            stored_at.iter().zip(&ends).for_each(|(edge, &ends)| room[edge.index()] = ends);
            Ok(room)
        })?;
        let loads = Loads::in_place(ends, edges.of_edges(&stored_at));
        solved.with_loads(view, loads, terminal, &solver)
    }

    fn maintained(&self) -> &Maintained {
        self.maintained.get_or_init(|| {
            let maintained = self.layout.solve(&mut Solver::default(), None);
            maintained.expect("a sample of this layout was solved, and its value fits")
        })
    }

    fn view<G: IndexedGraph>(&self, graph: G) -> Result<View<'static, G>, Error> {
        let view = View::new(graph)?;
        let reason = "the graph has other nodes or edges than the state last saw";
        self.layout.describes(view).then_some(view).ok_or(Error::StateMismatch { reason })
    }

    fn of(
        layout: Layout<C>,
        maintained: Option<Maintained>,
        value: Wide,
        solver: &Solver<'_>,
    ) -> Result<Self, Error> {
        let maintained = maintained.map_or_else(OnceLock::new, OnceLock::from);
        Ok(Self {
            value: layout.narrow(value)?,
            terminals: None,
            layout,
            maintained,
            index_is_fresh: true,

            stats: solver.monitor.stats,
        })
    }

    pub(super) fn new(layout: Layout<C>, mut solver: Solver<'_>) -> Result<Self, Error> {
        let mut maintained = layout.solve(&mut solver, None)?;
        maintained.grow_forests(&mut solver.monitor)?;
        let value = maintained.value();
        Self::of(layout, Some(maintained), value, &solver)
    }

    /// Remembers the terminals that have just been solved for.
    pub(super) fn note<N: Copy + PartialEq>(&mut self, terminals: &Terminals<'_, N, C>) {
        if self.terminals.as_ref() != terminals.identity() {
            self.terminals = terminals.identity().cloned();
        }
    }

    /// The most records that are cheaper to edit than to solve afresh.
    pub(super) fn edit_limit(&self) -> usize {
        /// Below this, either way takes microseconds.
        const FEW: usize = 64;
        FEW + (self.layout.node_count + self.layout.edge_count) / 16
    }

    /// The edges at a node.
    pub(super) fn edges_at(&self, node: Node) -> impl Iterator<Item = Edge> {
        let arcs = if node.index() < self.layout.roles.len() {
            self.maintained().network.index().arcs(node)
        } else {
            &[]
        };
        let follower = |entry: &Entry| {
            let shared = with_network!(&self.maintained().network, |network| network
                .residuals
                .shared_capacities(entry.arc.edge())
                .is_some());
            shared.then(|| entry.arc.edge().next())
        };
        arcs.iter().flat_map(move |entry| [Some(entry.arc.edge()), follower(entry)]).flatten()
    }

    /// Whether the edit costs less than a fresh solve. Removing an edge searches both ends' runs.
    pub(super) fn is_local(&self, edit: &Patch<C>) -> bool {
        let removed = edit.edges.iter().map(|&(edge, new)| (self.layout.edge(edge), new.ends));
        let removed = removed.filter(|(old, new)| old.is_present() && old.ends != *new);
        let degree = |node| self.maintained().network.index().arcs(node).len();
        let searched = removed.map(|(old, _)| degree(old.ends.tail) + degree(old.ends.head));
        edit.edges.len() + edit.nodes.len() <= self.edit_limit()
            && searched.sum::<usize>() <= 1024 * self.edit_limit()
    }

    /// Moves to another layout, by an edit or afresh. On an error the state still solves the old one.
    pub(super) fn move_to(&mut self, layout: Layout<C>) -> Result<C, Error> {
        let edit = self.layout.edit_towards(&layout, self.edit_limit());
        if let Some(edit) = edit.filter(|edit| self.is_local(edit)) {
            return self.commit(edit);
        }
        self.restart(layout)
    }

    /// Solves another layout from zero flow. On an error the state is untouched.
    pub(super) fn restart(&mut self, layout: Layout<C>) -> Result<C, Error> {
        let mut solver = Solver::default();
        *self = if let Some(value) = layout.value_of_sample(&mut solver)? {
            Self::of(layout, None, value, &solver)?
        } else {
            let fitting = self
                .maintained
                .get_mut()
                .filter(|_| self.index_is_fresh && self.layout.has_shape_of(&layout));
            let maintained = layout
                .solve(&mut solver, fitting.map(|maintained| maintained.network.index_mut()))?;
            let value = maintained.value();
            Self::of(layout, Some(maintained), value, &solver)?
        };
        Ok(self.value)
    }

    /// Applies an edit, and undoes it if the new value does not fit.
    pub(super) fn commit(&mut self, mut edit: Patch<C>) -> Result<C, Error> {
        let stats = self.apply(&mut edit)?;
        match self.layout.narrow(self.maintained().value()) {
            Ok(value) => (self.value, self.stats) = (value, stats),
            Err(error) => return self.apply(&mut edit).and(Err(error)),
        }
        Ok(self.value)
    }

    /// Applies `edit`, and leaves its inverse in its place.
    fn apply(&mut self, edit: &mut Patch<C>) -> Result<Stats, Error> {
        self.maintained();
        let (layout, maintained) =
            (&mut self.layout, self.maintained.get_mut().expect("it has just been made"));
        let monitor = &mut Monitor::new(None);
        let node_bound = edit.nodes.iter().map(|(node, _)| node.index() + 1).max();
        let edge_bound = edit.edges.iter().map(|(edge, _)| edge.index() + 1).max();
        maintained.grow(node_bound.unwrap_or(0), edge_bound.unwrap_or(0));
        let edges = edit.edges.iter().map(|&(edge, _)| edge);
        with_network!(&maintained.network, |network| network.residuals.prefetch(edges));
        maintained.begin(edit.edges.len() + edit.nodes.len(), monitor);

        let mut old_places: Vec<Place> = Vec::new();
        if let Some(members) = &mut edit.members {
            old_places
                .extend(edit.edges.iter().map(|&(edge, _)| layout.place(layout.edge(edge).ends)));
            swap(&mut layout.members, members);
        }
        for (node, record) in &mut edit.nodes {
            let new = replace(record, layout.set_node(*node, *record)).capacities;
            let change =
                |new: C, old: C| new.widened(layout.stand_in) - old.widened(layout.stand_in);
            let more = TerminalArcs {
                supply: change(new.0, record.capacities.0),
                demand: change(new.1, record.capacities.1),
            };
            maintained.add_terminal_arcs(*node, more, monitor);
        }
        let mut old_places = old_places.into_iter();
        for (edge, record) in &mut edit.edges {
            let new = replace(record, layout.set_edge(*edge, *record));
            let from =
                (record.ends, old_places.next().unwrap_or_else(|| layout.place(record.ends)));
            let to = (new.ends, layout.place(new.ends));
            if from != to {
                self.index_is_fresh = false;
                maintained.replace(*edge, from, to, monitor);
            }
            maintained.set_capacity(
                *edge,
                to.0,
                to.1,
                new.capacity.widened(layout.stand_in),
                monitor,
            );
        }
        maintained.rebalance(monitor)?;
        Ok(monitor.stats)
    }
}

impl<C: fmt::Debug> fmt::Debug for State<C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (f.debug_struct("State").field("value", &self.value))
            .field("nodes", &self.layout.node_count)
            .field("edges", &self.layout.edge_count)
            .finish_non_exhaustive()
    }
}
