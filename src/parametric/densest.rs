use std::fmt;

use petgraph::visit::{GraphProp, IntoEdges, IntoNodeIdentifiers, NodeIndexable};

use super::calls::read_edges;
use super::divide::switches;
use super::pinned::Pins;
use super::result::Switch;
use crate::graph::View;
use crate::number::{Number, Wide, Word};
use crate::results::Partition;
use crate::solve::{Extreme, Part, Parts};
use crate::{Capacity, Error, Fraction, NodeSet, Options};

/// Finds the set of nodes with the most edge weight inside it for each of its nodes.
///
/// Directions are ignored, and a loop counts once. Returns `None` for a graph without nodes.
///
/// # Errors
///
/// Those of [`parametric_cuts`](crate::parametric_cuts) about edges and options, and
/// [`Error::UnlimitedPath`] with the ends of an [unlimited](Options::max_is_unlimited) edge.
///
/// # Complexity
///
/// At most that of [`parametric_cuts`](crate::parametric_cuts), of which it finds the first breakpoint.
/// It can be near quadratic on something long and even, such as a band, a strip or a mesh, above all with a hub.
///
/// # References
///
/// A. V. Goldberg, "Finding a maximum density subgraph", report UCB/CSD-84-171, 1984.
///
/// # Examples
///
/// ```
/// use petflow::{Fraction, Options, densest_subgraph};
/// use petgraph::graph::UnGraph;
///
/// // Four nodes that all know each other, and a fifth that knows one of them.
/// let graph = UnGraph::<(), ()>::from_edges([(0, 1), (0, 2), (0, 3), (1, 2), (1, 3), (2, 3), (3, 4)]);
/// let core = densest_subgraph(&graph, |_| 1, Options::new())?.unwrap();
/// assert_eq!((core.density(), core.nodes().len()), (Fraction::new(6, 4).unwrap(), 4));
/// # Ok::<(), petflow::Error>(())
/// ```
pub fn densest_subgraph<G, C>(
    graph: G,
    mut weight: impl FnMut(G::EdgeRef) -> C,
    options: Options<'_, C>,
) -> Result<Option<DensestSubgraph<G::NodeId>>, Error>
where
    G: IntoEdges + NodeIndexable + IntoNodeIdentifiers + GraphProp,
    C: Capacity,
{
    let view = View::new(graph)?;
    let mut solver = options.without_limit()?.into_solver_without_flow()?;
    let unlimited = solver.stand_in.take().is_some();
    let mut piece = read_edges(view, false, |position, ends, edge| {
        match ends.checked(position, weight(edge))? {
            weight if unlimited && weight.is_max() => {
                Err(Error::UnlimitedPath { path: vec![ends.tail.index(), ends.head.index()] })
            }
            weight => Wide::of(weight).narrow().map(Some),
        }
    })?;
    piece.check_sums(&mut solver)?;

    // A set's degrees less its cut are twice its inner weight. So a set first gains where the parameter
    // passes minus the highest density.
    for &link in &piece.links {
        let weight = piece.capacity(link).unwrap_or(0);
        [link.ends.tail, link.ends.head]
            .into_iter()
            .for_each(|end| piece.members[end].constant += weight);
    }
    view.nodes().for_each(|(node, _)| piece.members[node].slope = 2);
    let switches = switches(piece, &Pins::default(), true, &mut solver)?;
    let Some(&Switch::At(first)) = switches.iter().min() else { return Ok(None) };
    let parts =
        switches.iter().map(|&switch| Parts::settled(switch == Switch::At(first))).collect();
    let partition = Partition::new(view.node_table(), parts);
    Ok(Fraction::new(-first.numerator(), first.denominator())
        .map(|density| DensestSubgraph { density, partition }))
}

/// The result of [`densest_subgraph`], which has an example. It does not borrow the graph.
#[derive(Clone)]
pub struct DensestSubgraph<N> {
    density: Fraction,
    partition: Partition<N>,
}

impl<N> DensestSubgraph<N> {
    /// The weight of the edges inside the set, over the number of its nodes.
    pub fn density(&self) -> Fraction {
        self.density
    }

    /// The largest set of that density, which holds every other.
    pub fn nodes(&self) -> NodeSet<'_, N> {
        self.partition.set(Extreme::Largest, Part::Source)
    }
}

impl<N: Copy + fmt::Debug> fmt::Debug for DensestSubgraph<N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("DensestSubgraph")
            .field("density", &self.density)
            .field("nodes", &self.nodes())
            .finish()
    }
}
