use petgraph::visit::{GraphProp, IntoEdges, IntoNodeIdentifiers, NodeIndexable};

use super::divide::switches;
use super::piece::{Gainer, Piece};
use super::pinned::Pins;
use super::result::Parametric;
use crate::graph::{Edge, Ends, FlowGraph, View};
use crate::number::{Number, Wide, Word};
use crate::solve::Solver;
use crate::{Capacity, Error, Options};

/// An amount that depends on a parameter: `constant + slope * parameter`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Linear<S> {
    constant: S,
    slope: S,
}

impl<S: Capacity> Linear<S> {
    /// The amount where the parameter is zero, and what each unit of the parameter adds to it.
    pub fn new(constant: S, slope: S) -> Self {
        Self { constant, slope }
    }
}

/// Finds the minimum cut at every value of a parameter that the terminal capacities depend on.
///
/// As with [per-node terminals](crate::Terminals::per_node), a cut pays a node's source capacity if it
/// is on the sink side, and its sink capacity if it is on the source side. Only their difference
/// matters, so the answer covers all values, also those at which a capacity is negative.
///
/// # Arguments
///
/// * `terminals`: each node's source capacity, which may not fall as the parameter rises, and its
///   sink capacity, which may not rise. One whose constant is [unlimited](Options::max_is_unlimited)
///   keeps the node on its side at every value.
/// * `capacity`: gives each edge's capacity, which is fixed and may be
///   [unlimited](Options::max_is_unlimited).
/// * `options`: may have no limit and no given flow.
///
/// # Errors
///
/// * [`Error::NotMonotone`] names a node whose capacity goes the wrong way.
/// * [`Error::Overflow`] if the sizes of all the numbers sum to 2^120, which takes 128-bit types.
/// * Those of [`min_cut_with`](crate::min_cut_with), apart from those about terminals.
///
/// # Complexity
///
/// At most `2n` minimum cuts on ever smaller parts of the graph, in **O(n + m)** space. On most graphs
/// that is a small multiple of one cut on the whole. It is more on some meshes and one-way strips whose
/// gains lie to one side, and on long networks with a hub.
///
/// # References
///
/// G. Gallo, M. D. Grigoriadis and R. E. Tarjan, "A fast parametric maximum flow algorithm and
/// applications", SIAM Journal on Computing 18(1), 1989.
///
/// # Examples
///
/// ```
/// use petflow::{Fraction, Linear, Options, Switch, parametric_cuts};
/// use petgraph::graph::{NodeIndex, UnGraph};
///
/// // Three pixels, and a border that costs 2. A pixel is worth taking once the parameter passes its darkness.
/// let (row, darkness) = (UnGraph::<(), ()>::from_edges([(0, 1), (1, 2)]), [1, 2, 9]);
/// let terminals = |pixel: NodeIndex| (Linear::new(0, 1), Linear::new(darkness[pixel.index()], 0));
/// let cuts = parametric_cuts(&row, terminals, |_| 2, Options::new())?;
/// assert_eq!(cuts.breakpoints(), [Fraction::new(5, 2).unwrap(), Fraction::from(7)]);
/// assert_eq!(cuts.switch(2.into()), Some(Switch::At(Fraction::from(7))));
/// # Ok::<(), petflow::Error>(())
/// ```
pub fn parametric_cuts<G, S, C>(
    graph: G,
    terminals: impl FnMut(G::NodeId) -> (Linear<S>, Linear<S>),
    mut capacity: impl FnMut(G::EdgeRef) -> C,
    options: Options<'_, C>,
) -> Result<Parametric<G::NodeId>, Error>
where
    G: IntoEdges + NodeIndexable + IntoNodeIdentifiers + GraphProp,
    S: Capacity,
    C: Capacity,
{
    let view = View::new(graph)?;
    let mut solver = options.without_limit()?.into_solver_without_flow()?;
    let unlimited = solver.stand_in.is_some();
    let piece = read_edges(view, view.is_directed(), |position, ends, edge| {
        let capacity = ends.checked(position, capacity(edge))?;
        (!(unlimited && capacity.is_max())).then(|| Wide::of(capacity).narrow()).transpose()
    })?;
    solve(view, piece, terminals, &mut solver)
}

/// Gives the nodes of `piece` their terminal capacities, and finds where they switch.
fn solve<G: FlowGraph, S: Capacity>(
    view: View<G>,
    mut piece: Piece,
    mut terminals: impl FnMut(G::NodeId) -> (Linear<S>, Linear<S>),
    solver: &mut Solver<'_>,
) -> Result<Parametric<G::NodeId>, Error> {
    let (unlimited, mut pins) = (solver.stand_in.take().is_some(), Pins::default());
    for (node, id) in view.nodes() {
        let (source, sink) = terminals(id);
        if source.slope < S::zero() || sink.slope > S::zero() {
            return Err(Error::NotMonotone { node: node.index() });
        }
        let [is_source, is_sink] = [source, sink].map(|line| unlimited && line.constant.is_max());
        pins.to_source.extend(is_source.then_some(node));
        pins.to_sink.extend(is_sink.then_some(node));
        if is_source || is_sink {
            continue;
        }
        let gain = |source: S, sink: S| (Wide::of(source) - Wide::of(sink)).narrow();
        piece.members[node] = Gainer {
            node,
            constant: gain(source.constant, sink.constant)?,
            slope: gain(source.slope, sink.slope)?,
        };
    }
    piece.check_sums(solver)?;
    Ok(Parametric::new(view.node_table(), switches(piece, &pins, false, solver)?))
}

/// Finds the [heaviest closure](crate::max_closure) at every value of a parameter that the weights
/// depend on, such as the nested pits of a mine as the price of its ore rises.
///
/// No `weight` may fall as the parameter rises. One whose constant is
/// [unlimited](Options::max_is_unlimited) is always in the closure. The options, errors and complexity are those of
/// [`parametric_cuts`].
///
/// # Examples
///
/// ```
/// use petflow::{Fraction, Linear, Options, parametric_closures};
/// use petgraph::graphmap::DiGraphMap;
///
/// // Digging a block costs 10. The lower one holds 3 tons of ore.
/// let needs = DiGraphMap::<_, ()>::from_edges([("ore", "rock")]);
/// let pits = parametric_closures(&needs, |block| Linear::new(-10, if block == "ore" { 3 } else { 0 }), Options::new())?;
/// assert_eq!(pits.breakpoints(), [Fraction::new(20, 3).unwrap()]);
/// assert_eq!(pits.source_side(Fraction::from(7)).count(), 2);
/// # Ok::<(), petflow::Error>(())
/// ```
pub fn parametric_closures<G, C>(
    graph: G,
    mut weight: impl FnMut(G::NodeId) -> Linear<C>,
    options: Options<'_, C>,
) -> Result<Parametric<G::NodeId>, Error>
where
    G: IntoEdges + NodeIndexable + IntoNodeIdentifiers + GraphProp,
    C: Capacity,
{
    let view = View::new(graph)?;
    let mut solver = options.without_limit()?.into_solver_without_flow()?;
    let piece = read_edges(view, view.is_directed(), |_, _, _| Ok(None))?;
    solve(view, piece, |id| (weight(id), Linear::new(C::zero(), C::zero())), &mut solver)
}

/// The piece of a whole graph, with nodes that gain nothing. `None` is an unlimited capacity.
pub(super) fn read_edges<G: FlowGraph>(
    view: View<G>,
    directed: bool,
    mut capacity: impl FnMut(Edge, Ends, G::EdgeRef) -> Result<Option<i128>, Error>,
) -> Result<Piece, Error> {
    let mut piece = Piece {
        members: Gainer::idle(view.node_bound),
        links: Vec::with_capacity(view.edge_count),
        capacities: Vec::new(),
        directed,
    };
    for (position, (ends, edge)) in view.edges().enumerate() {
        view.check_ends(ends)?;
        piece.add_link(ends, capacity(Edge::new(position), ends, edge)?);
    }
    Ok(piece)
}
