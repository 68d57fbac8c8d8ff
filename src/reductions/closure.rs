use std::fmt;

use petgraph::visit::{GraphProp, IntoEdges, IntoNodeIdentifiers, NodeIndexable};

use super::condensed::Condensed;
use crate::graph::{Ends, NodeMap, View};
use crate::number::{Number, Wide, Word, more_than_all};
use crate::results::Partition;
use crate::solve::{Extreme, Part, Parts, Solver, Wanted};
use crate::{Capacity, Error, NodeSet, Options};

/// Finds the heaviest set of nodes that no edge leaves: project selection, or open-pit mining.
///
/// # Arguments
///
/// * `graph`: an edge from `a` to `b` says that `a` needs `b`. An undirected edge says it both ways.
/// * `weight`: each node's profit, or if negative its cost. Costs need a signed type. A node whose
///   profit is [unlimited](Options::max_is_unlimited) is in the set whatever it needs, and the set's
///   value is then `C::MAX`.
/// * `options`: may have no limit and no given flow.
///
/// # Errors
///
/// [`Error::Overflow`] if the best weight does not fit in `C`; [`Error::InvalidArgument`] and
/// [`Error::Cancelled`] from the options; [`Error::TooManyNodes`] and [`Error::TooManyEdges`].
///
/// # Complexity
///
/// That of one [`min_cut`](crate::min_cut), on a graph in which nodes that need each other are one. It grows
/// faster than the graph on a long one-way strip or a mesh whose gains all lie at one end.
///
/// # References
///
/// J.-C. Picard, "Maximal closure of a graph and applications to combinatorial problems",
/// Management Science 22(11), 1976.
///
/// # Examples
///
/// ```
/// use petflow::{Options, max_closure};
/// use petgraph::Graph;
///
/// // app (+9) --> server (-5) <-- game (+2) --> artist (-4)
/// let mut plan = Graph::<i32, ()>::new();
/// let [app, game, server, artist] = [9, 2, -5, -4].map(|profit| plan.add_node(profit));
/// plan.extend_with_edges([(app, server), (game, server), (game, artist)]);
///
/// let best = max_closure(&plan, |node| plan[node], Options::new())?;
/// assert_eq!(best.value(), 4);
/// assert_eq!(best.smallest().iter().collect::<Vec<_>>(), [app, server]);
/// # Ok::<(), petflow::Error>(())
/// ```
pub fn max_closure<G, C>(
    graph: G,
    mut weight: impl FnMut(G::NodeId) -> C,
    options: Options<'_, C>,
) -> Result<Closure<G::NodeId, C>, Error>
where
    G: IntoEdges + NodeIndexable + IntoNodeIdentifiers + GraphProp,
    C: Capacity,
{
    let view = View::new(graph)?;
    let mut solver = options.without_limit()?.into_solver_without_flow()?;
    let mut weights = NodeMap::filled(view.node_bound, C::zero());
    view.nodes().for_each(|(node, id)| weights[node] = weight(id));
    let has_unlimited = solver.stand_in.is_some() && weights.iter().any(|weight| weight.is_max());
    let stand_in =
        has_unlimited.then(|| more_than_all(weights.iter().map(|&weight| -Wide::of(weight))));
    let gains = weights.iter().map(|weight| weight.widened(stand_in));
    let (value, parts) = match Condensed::of(
        view.node_bound,
        view.is_directed(),
        || view.ends_of_edges(),
        &mut solver.monitor,
    )? {
        None => best(gains, view.edge_count, || view.ends_of_edges(), &mut solver)?,
        Some(condensed) => {
            let mut sums = NodeMap::filled(condensed.count, Wide::ZERO);
            condensed.component.iter().zip(gains).for_each(|(&node, gain)| sums[node] += gain);
            let edges = &condensed.edges;
            let (value, parts) =
                best(sums.iter().copied(), edges.len(), || edges.iter().copied(), &mut solver)?;
            (value, condensed.spread(&parts))
        }
    };
    let value = if has_unlimited { C::max_value() } else { value.narrow()? };
    Ok(Closure { value, partition: Partition::new(view.node_table(), parts) })
}

/// The best gain under so many directed edges. Profits come from the source and costs go to the sink.
#[inline]
fn best<I: Iterator<Item = Ends>>(
    gains: impl ExactSizeIterator<Item = Wide> + Clone,
    edge_count: usize,
    edges: impl Fn() -> I,
    solver: &mut Solver<'_>,
) -> Result<(Wide, NodeMap<Parts>), Error> {
    let (uncuttable, edges) = (more_than_all(gains.clone()), || edges().map(|ends| (ends, ())));
    solver.wanted = Wanted::Cuts;
    let solved =
        solver.solve_supplies(gains, (edge_count, true), edges, move |_, _, ()| Ok(uncuttable))?;
    Ok((uncuttable - Wide::ONE - solved.blocked.value, solved.into_parts()))
}

/// The result of [`max_closure`]. Every best set lies between the two here.
///
/// # Examples
///
/// ```
/// use petgraph::graphmap::DiGraphMap;
///
/// // The mine just pays for its road.
/// let plan = DiGraphMap::<_, ()>::from_edges([("mine", "road")]);
/// let profit = |name| if name == "mine" { 5 } else { -5 };
/// let best = petflow::max_closure(&plan, profit, petflow::Options::new())?;
/// assert_eq!((best.value(), best.smallest().len(), best.largest().len()), (0, 0, 2));
/// # Ok::<(), petflow::Error>(())
/// ```
#[derive(Clone)]
pub struct Closure<N, C> {
    value: C,
    partition: Partition<N>,
}

impl<N, C: Capacity> Closure<N, C> {
    /// The weight of a best set. It is never negative, since the empty set is closed.
    pub fn value(&self) -> C {
        self.value
    }

    /// The best set with the fewest nodes.
    pub fn smallest(&self) -> NodeSet<'_, N> {
        self.partition.set(Extreme::Smallest, Part::Source)
    }

    /// The best set with the most nodes.
    pub fn largest(&self) -> NodeSet<'_, N> {
        self.partition.set(Extreme::Largest, Part::Source)
    }
}

impl<N: Copy + fmt::Debug, C: Capacity> fmt::Debug for Closure<N, C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (f.debug_struct("Closure").field("value", &self.value))
            .field("smallest", &self.smallest())
            .field("largest", &self.largest())
            .finish()
    }
}
