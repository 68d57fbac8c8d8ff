use petgraph::visit::{GraphProp, IntoEdges, IntoNodeIdentifiers, NodeIndexable};

use super::options::Options;
use super::terminals::Terminals;
use crate::graph::View;
use crate::solve::{Solved, Wanted};
use crate::{Capacity, Error, MinCut};

/// Computes the minimum cuts between `source` and `sink`, without the flow on each edge.
///
/// The arguments, errors and complexity are those of [`max_flow`](crate::max_flow). This skips the cancelling stage.
///
/// # Examples
///
/// ```
/// use petgraph::graph::UnGraph;
///
/// struct Road {
///     lanes: u8,
/// }
///
/// // home ==4== ford --1-- mill ==3== town
/// let mut map = UnGraph::new_undirected();
/// let [home, ford, mill, town] = ["home", "ford", "mill", "town"].map(|name| map.add_node(name));
/// map.add_edge(home, ford, Road { lanes: 4 });
/// let bridge = map.add_edge(ford, mill, Road { lanes: 1 });
/// map.add_edge(mill, town, Road { lanes: 3 });
///
/// let cut = petflow::min_cut(&map, home, town, |edge| edge.weight().lanes)?;
/// assert_eq!((cut.value(), cut.edges()), (1, &[bridge][..]));
/// assert!(cut.source_side().contains(ford));
/// # Ok::<(), petflow::Error>(())
/// ```
pub fn min_cut<G, C>(
    graph: G,
    source: G::NodeId,
    sink: G::NodeId,
    capacity: impl FnMut(G::EdgeRef) -> C,
) -> Result<MinCut<G::NodeId, G::EdgeId, C>, Error>
where
    G: IntoEdges + NodeIndexable + IntoNodeIdentifiers + GraphProp,
    C: Capacity,
{
    min_cut_with(graph, &Terminals::pair(source, sink), capacity, Options::new())
}

/// [`min_cut`] between any [`Terminals`], with [`Options`].
///
/// The errors and complexity are those of [`max_flow_with`](crate::max_flow_with).
///
/// # Examples
///
/// ```
/// use petflow::{Options, Terminals, min_cut_with};
/// use petgraph::graph::{NodeIndex, UnGraph};
///
/// // Four pixels in a row. Each would rather be bright or dark, and a border costs 30.
/// let brightness = [90, 45, 80, 10];
/// let row = UnGraph::<(), ()>::from_edges([(0, 1), (1, 2), (2, 3)]);
/// let terminals = Terminals::per_node(|pixel: NodeIndex| {
///     (brightness[pixel.index()], 100 - brightness[pixel.index()])
/// });
/// let cut = min_cut_with(&row, &terminals, |_| 30, Options::new())?;
/// assert_eq!(cut.source_side().iter().map(NodeIndex::index).collect::<Vec<_>>(), [0, 1, 2]);
/// # Ok::<(), petflow::Error>(())
/// ```
pub fn min_cut_with<G, C>(
    graph: G,
    terminals: &Terminals<'_, G::NodeId, C>,
    mut capacity: impl FnMut(G::EdgeRef) -> C,
    options: Options<'_, C>,
) -> Result<MinCut<G::NodeId, G::EdgeId, C>, Error>
where
    G: IntoEdges + NodeIndexable + IntoNodeIdentifiers + GraphProp,
    C: Capacity,
{
    let view = View::new(graph)?;
    let ends = view.dear_ends();
    let view = view.knowing(&ends);
    let (mut solver, given) = options.into_solver()?;
    solver.wanted = Wanted::Cuts;
    let solved = Solved::of_graph(view, terminals, &mut capacity, &mut solver, given, |_, _| ())?;
    solved.into_min_cut(view, &solver)
}
