mod components;
mod result;

use petgraph::visit::{GraphProp, IntoEdges, IntoNodeIdentifiers, NodeIndexable};

use crate::graph::View;
use crate::network::{Role, Side};
use crate::number::Word;
use crate::solve::{Solved, Wanted};
use crate::{Capacity, Error, Options, Terminals};
use components::Components;

pub use result::{AllMinCuts, InCuts, SingleCut};

/// Finds every minimum cut at once, in linear space however many there are.
///
/// The result tells whether an edge is in every minimum cut, in some or in none. It also lists the
/// cuts, and picks one with sides of about equal weight.
///
/// The arguments and errors are those of [`min_cut_with`](crate::min_cut_with), without a limit.
///
/// # Complexity
///
/// That of one [`min_cut`](crate::min_cut), plus **O(n + m log n)**.
///
/// # References
///
/// J.-C. Picard and M. Queyranne, "On the structure of all minimum cuts in a network and
/// applications", Mathematical Programming Study 13, 1980.
///
/// # Examples
///
/// ```
/// use petflow::{InCuts, Options, Terminals, all_min_cuts};
/// use petgraph::graphmap::DiGraphMap;
///
/// // s --1--> a --1--> b --7--> t
/// let graph = DiGraphMap::<_, u32>::from_edges([('s', 'a', 1), ('a', 'b', 1), ('b', 't', 7)]);
/// let all = all_min_cuts(&graph, &Terminals::pair('s', 't'), |(_, _, weight)| *weight, Options::new())?;
/// assert_eq!(all.cuts().count(), 2);
/// assert_eq!((all.edge(('s', 'a')), all.edge(('b', 't'))), (Some(InCuts::Sometimes), Some(InCuts::Never)));
/// assert_eq!(all.balanced(|_| 1)?.edges(), [('a', 'b')]);
/// # Ok::<(), petflow::Error>(())
/// ```
pub fn all_min_cuts<G, C>(
    graph: G,
    terminals: &Terminals<'_, G::NodeId, C>,
    mut capacity: impl FnMut(G::EdgeRef) -> C,
    options: Options<'_, C>,
) -> Result<AllMinCuts<G::NodeId, G::EdgeId, C>, Error>
where
    G: IntoEdges + NodeIndexable + IntoNodeIdentifiers + GraphProp,
    C: Capacity,
{
    let view = View::new(graph)?;
    let (mut solver, given) = options.without_limit()?.into_solver()?;
    solver.wanted = Wanted::Residuals;
    let Solved { roles, mut network, blocked, .. } =
        Solved::of_graph(view, terminals, &mut capacity, &mut solver, given, |_, _| ())?;
    let (value, mut sides) = (blocked.value.narrow()?, blocked.sides.unwrap_or_default());
    let nodes = view.node_table();
    for node in roles.nodes() {
        sides[node] = match roles[node] {
            Role::Source => Side::Source,
            Role::Inner if nodes.id(node).is_some() => sides[node],
            _ => Side::Sink,
        };
    }
    let (index, open) = network.folded_arcs();
    AllMinCuts::new(view, nodes, value, Components::new(index, open, &sides))
}
