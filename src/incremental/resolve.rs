use petgraph::visit::{EdgeIndexable, GraphProp, IntoEdges, IntoNodeIdentifiers, NodeIndexable};

use super::change::Change;
use super::layout::Layout;
use super::state::State;
use super::tracked::Report;
use crate::graph::{EdgeView, EditableGraph, View};
use crate::{Capacity, Error, Options, Terminals};

/// Solves like [`min_cut_with`](crate::min_cut_with), and keeps the state for [`update`] and [`sync`].
///
/// The options may have no limit and no given flow. They apply to this solve alone, except that
/// [`max_is_unlimited`](Options::max_is_unlimited) stays with the state.
///
/// # Errors
///
/// Those of [`min_cut_with`](crate::min_cut_with).
///
/// # Complexity
///
/// That of the [`Algorithm`](crate::Algorithm), in **O(n + m)** space.
///
/// # Examples
///
/// ```
/// use petflow::{Options, Terminals, incremental};
///
/// let graph = petgraph::Graph::<(), u32>::from_edges([(0, 1, 5), (1, 2, 3)]);
/// let terminals = Terminals::pair(0.into(), 2.into());
/// let state = incremental::solve(&graph, &terminals, |edge| *edge.weight(), Options::new())?;
/// assert_eq!(state.value(), 3);
/// # Ok::<(), petflow::Error>(())
/// ```
pub fn solve<G, C>(
    graph: G,
    terminals: &Terminals<'_, G::NodeId, C>,
    capacity: impl FnMut(G::EdgeRef) -> C,
    options: Options<'_, C>,
) -> Result<State<C>, Error>
where
    G: IntoEdges + NodeIndexable + IntoNodeIdentifiers + GraphProp + EdgeIndexable,
    C: Capacity,
{
    let solver = options.without_limit()?.into_solver_without_flow()?;
    let layout = Layout::read(View::new(graph)?, terminals, capacity, solver.stand_in)?;
    let mut state = State::new(layout, solver)?;
    state.note(terminals);
    Ok(state)
}

/// Brings `state` up to date with the reported `changes` to `graph`, and returns the new value.
///
/// # Arguments
///
/// * `graph`: the `Graph` or `StableGraph` as it is now.
/// * `terminals`: the terminals as they are now. Others than last time need no report. Mind that
///   `Graph::remove_node` gives the last node, which may be a terminal, a new id. Keep one value of large
///   [sets](Terminals::sets) and pass it every time: a new one has to be read.
/// * `capacity`: asked only about the edges that the changes touch, unless there are very many.
/// * `changes`: every [`Change`] since the state was last up to date.
///
/// # Errors
///
/// * [`Error::StateMismatch`] if the changes do not lead from the state to the graph. A capacity
///   that changed without a report cannot be seen; [`sync`] would find it.
/// * Those of [`min_cut_with`](crate::min_cut_with).
///
/// After an error the state is a solution of the graph as it was before, so you can report the same
/// changes again, with others that correct the fault.
///
/// # Complexity
///
/// Time follows the degrees of the touched nodes and the part of the flow that has to move. If that
/// takes too long, the graph is solved afresh, so the bound is that of a fresh solve.
///
/// # Examples
///
/// ```
/// use petflow::incremental::{self, Change};
/// use petflow::{Error, Options, Terminals};
/// use petgraph::Graph;
///
/// let mut graph = Graph::<(), u32>::from_edges([(0, 1, 5), (0, 2, 1), (1, 2, 3)]);
/// let terminals = Terminals::pair(0.into(), 2.into());
/// let mut state = incremental::solve(&graph, &terminals, |edge| *edge.weight(), Options::new())?;
///
/// let removed = graph.find_edge(0.into(), 2.into()).unwrap();
/// graph.remove_edge(removed); // The last edge takes its id.
/// let added = graph.add_edge(1.into(), 2.into(), 7);
///
/// let mut update = |changes: &[_]| {
///     incremental::update(&graph, &terminals, |edge| *edge.weight(), &mut state, changes.to_vec())
/// };
/// assert!(matches!(update(&[Change::EdgeAdded(added)]), Err(Error::StateMismatch { .. })));
/// assert_eq!(update(&[Change::EdgeAdded(added), Change::EdgeRemoved(removed)])?, 5);
/// # Ok::<(), petflow::Error>(())
/// ```
pub fn update<G, C>(
    graph: G,
    terminals: &Terminals<'_, G::NodeId, C>,
    mut capacity: impl FnMut(EdgeView<'_, G::NodeId, G::EdgeId, G::EdgeWeight>) -> C,
    state: &mut State<C>,
    changes: impl IntoIterator<Item = Change<G::NodeId, G::EdgeId>>,
) -> Result<C, Error>
where
    G: EditableGraph,
    C: Capacity,
{
    check_direction(graph, state)?;
    let report = Report::new(graph, state, changes.into_iter())?;
    if let Some(report) = report.filter(|_| terminals.is_per_node() == state.layout.is_per_node()) {
        let edit = report.into_edit(graph, terminals, &mut capacity, state)?;
        if state.is_local(&edit) {
            return state.commit(edit).inspect(|_| state.note(terminals));
        }
    }
    let capacity = |edge| capacity(EdgeView::of(&edge));
    let layout = Layout::read(View::new(graph)?, terminals, capacity, state.layout.stand_in)?;
    state.restart(layout).inspect(|_| state.note(terminals))
}

/// Brings `state` up to date with `graph`, whatever has changed, and returns the new value.
///
/// This finds the differences in one pass, and then does what [`update`] does. It also takes views,
/// so a filter can fail an edge without an edit to the graph.
///
/// # Errors
///
/// Those of [`min_cut_with`](crate::min_cut_with), and [`Error::StateMismatch`] if one of the graph
/// and the state is directed and the other is not. After an error the state is a solution of the
/// graph as it was before.
///
/// # Complexity
///
/// **O(n + m)**, plus the cost of [`update`].
///
/// # Examples
///
/// ```
/// use petflow::{Options, Terminals, incremental};
/// use petgraph::Graph;
/// use petgraph::visit::EdgeFiltered;
///
/// let graph = Graph::<(), u32>::from_edges([(0, 1, 5), (1, 2, 3), (0, 2, 1)]);
/// let terminals = Terminals::pair(0.into(), 2.into());
/// let mut state = incremental::solve(&graph, &terminals, |edge| *edge.weight(), Options::new())?;
///
/// let wide_edges = EdgeFiltered::from_fn(&graph, |edge| *edge.weight() > 1);
/// assert_eq!(incremental::sync(&wide_edges, &terminals, |edge| *edge.weight(), &mut state)?, 3);
/// # Ok::<(), petflow::Error>(())
/// ```
pub fn sync<G, C>(
    graph: G,
    terminals: &Terminals<'_, G::NodeId, C>,
    capacity: impl FnMut(G::EdgeRef) -> C,
    state: &mut State<C>,
) -> Result<C, Error>
where
    G: IntoEdges + NodeIndexable + IntoNodeIdentifiers + GraphProp + EdgeIndexable,
    C: Capacity,
{
    check_direction(graph, state)?;
    let layout = Layout::read(View::new(graph)?, terminals, capacity, state.layout.stand_in)?;
    state.move_to(layout).inspect(|_| state.note(terminals))
}

fn check_direction<C>(graph: impl GraphProp, state: &State<C>) -> Result<(), Error> {
    if graph.is_directed() == state.layout.directed {
        return Ok(());
    }
    Err(Error::StateMismatch { reason: "one is directed and the other is not" })
}
