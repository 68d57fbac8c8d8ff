//! Judges a cheapest flow by its potentials: the complementary slackness of linear programming.

use std::ops::RangeInclusive;

use petgraph::visit::{GraphProp, IntoEdges, IntoNodeIdentifiers, NodeIndexable};

use super::audit::{Audit, Carried, check_edges, infinity};
use crate::graph::{Edge, Ends, FlowGraph, Node, NodeMap, View};
use crate::network::Role;
use crate::number::{Number, Total, Wide, Word};
use crate::solve::{Parts, Terms};
use crate::{Capacity, Error, Flow, Terminals};

/// Proves that `flow` meets the supplies and bounds at the least cost, and returns that cost.
///
/// The arguments are those of [`min_cost_flow`](crate::min_cost_flow). The proof is in the flow's
/// [potentials](Flow::potential), and shares no code with the solvers. To check an answer from
/// elsewhere, make it with [`Flow::new`] and [`Flow::with_potentials`].
///
/// # Errors
///
/// * [`Error::FlowOutOfBounds`], [`Error::Unbalanced`] or [`Error::FlowMismatch`].
/// * [`Error::NotCheapest`], or [`Error::InvalidArgument`] if the flow has no potentials.
/// * [`Error::InvalidBounds`] for a lower bound on an undirected edge.
/// * [`Error::NegativeCost`] and [`Error::Overflow`], as from the solver.
///
/// # Complexity
///
/// **O(n + m)** time and **O(n)** space.
///
/// # Examples
///
/// ```
/// use petflow::{Error, Flow, verify_min_cost_flow};
/// use petgraph::Graph;
/// use petgraph::graph::NodeIndex;
///
/// // One unit goes from node 0 to node 1, at a cost of 3 or of 5.
/// let graph = Graph::<(), i32>::from_edges([(0, 1, 3), (0, 1, 5)]);
/// let supply = |node: NodeIndex| [1, -1][node.index()];
/// let check = |used: i32| {
///     let flow = Flow::new(&graph, |edge| i32::from(*edge.weight() == used))?.with_potentials(|node| [0, 4][node.index()]);
///     verify_min_cost_flow(&graph, supply, |_| 0..=1, |edge| *edge.weight(), &flow)
/// };
/// assert_eq!(check(3), Ok(3));
/// assert!(matches!(check(5), Err(Error::NotCheapest { .. })));
/// ```
pub fn verify_min_cost_flow<G, S, C, K>(
    graph: G,
    mut supply: impl FnMut(G::NodeId) -> S,
    mut bounds: impl FnMut(G::EdgeRef) -> RangeInclusive<C>,
    cost: impl FnMut(G::EdgeRef) -> K,
    flow: &Flow<G::NodeId, G::EdgeId, C>,
) -> Result<K, Error>
where
    G: IntoEdges + NodeIndexable + IntoNodeIdentifiers + GraphProp,
    S: Capacity,
    C: Capacity,
    K: Capacity,
{
    let view = View::new(graph)?;
    let bounds =
        |_, _, edge| Ok(bounds(edge).into_inner()).map(|(least, most)| (Wide::of(least), most));
    let (sent, total) = check_costs(view, flow, bounds, cost)?;
    match view.nodes().find(|&(node, id)| sent[node] != Wide::of(supply(id))) {
        Some((node, _)) => Err(Error::Unbalanced { node: node.index() }),
        None => total.narrow(),
    }
}

/// Proves that `flow` is the cheapest maximum flow, and returns its cost. A flow that stopped at a
/// limit is proven the cheapest of its value.
///
/// The arguments are those of [`min_cost_max_flow`](crate::min_cost_max_flow), and the problem is the one
/// that they describe: any lower bounds or node capacities that the flow was solved under do not count.
/// What passes straight through a node with terminal arcs of its own is taken to be all that can,
/// unless the flow stopped at a limit.
///
/// # Errors
///
/// Those of [`verify`](crate::verify) and of [`verify_min_cost_flow`].
///
/// # Complexity
///
/// **O(n + m)** time and space.
///
/// # Examples
///
/// ```
/// use petflow::{Options, Terminals, min_cost_max_flow, verify_min_cost_max_flow};
///
/// let graph = petgraph::Graph::<(), i32>::from_edges([(0, 1, 3), (0, 1, 5), (1, 2, 1)]);
/// let terminals = Terminals::pair(0.into(), 2.into());
/// let flow = min_cost_max_flow(&graph, &terminals, |_| 2, |edge| *edge.weight(), Options::new())?;
/// assert_eq!(verify_min_cost_max_flow(&graph, &terminals, |_| 2, |edge| *edge.weight(), &flow), Ok(8));
/// # Ok::<(), petflow::Error>(())
/// ```
pub fn verify_min_cost_max_flow<G, C, K>(
    graph: G,
    terminals: &Terminals<'_, G::NodeId, C>,
    mut capacity: impl FnMut(G::EdgeRef) -> C,
    cost: impl FnMut(G::EdgeRef) -> K,
    flow: &Flow<G::NodeId, G::EdgeId, C>,
) -> Result<K, Error>
where
    G: IntoEdges + NodeIndexable + IntoNodeIdentifiers + GraphProp,
    C: Capacity,
    K: Capacity,
{
    let (view, is_limited) = (View::new(graph)?, flow.parts.first() == Some(&Parts::NOWHERE));
    if !is_limited {
        let plain = Terms::new(flow.is_unlimited(C::max_value()));
        Audit::under(&plain, view, terminals, &mut capacity, flow)?.maximum::<C>()?;
    }
    let bounds =
        |position, ends: Ends, edge| Ok((Wide::ZERO, ends.checked(position, capacity(edge))?));
    let (sent, total) = check_costs(view, flow, bounds, cost)?;
    let roles = terminals.roles(view)?;

    // For the source and the sink: the dearest node that could take more of it, as a price seen from
    // there, and the cheapest that could take less.
    let (mut could_gain, mut could_lose) = ([None; 2], [None; 2]);
    for (node, id) in view.nodes() {
        let (_, supply, demand) = terminals.capacities(node, id)?;
        let most = match roles[node] {
            Role::Source => [infinity(), Wide::ZERO],
            Role::Sink => [Wide::ZERO, infinity()],
            Role::Inner => {
                [supply, demand].map(|most| most.widened(flow.is_unlimited(most).then(infinity)))
            }
        };
        let net = [sent[node], -sent[node]].map(Wide::positive_part);
        let direct = match flow.terminal_flow_at(node.index()) {
            _ if !is_limited => (most[0] - net[0]).min(most[1] - net[1]),
            own => own.map_or(Wide::ZERO, |own| Wide::of(own.0.min(own.1))),
        };
        let price = potential(flow, node)?;
        for (end, price) in [price, -price].into_iter().enumerate() {
            if direct < Wide::ZERO || net[end] + direct > most[end] {
                return Err(Error::Unbalanced { node: node.index() });
            }
            could_gain[end] =
                could_gain[end].max((net[end] + direct < most[end]).then_some((price, node)));
            could_lose[end] =
                could_lose[end].max((net[end] + direct > Wide::ZERO).then_some((-price, node)));
        }
    }
    for (end, (gain, lose)) in could_gain.into_iter().zip(could_lose).enumerate() {
        if let Some((gain, lose)) = gain.zip(lose).filter(|(gain, lose)| gain.0 > -lose.0) {
            let [from, to] =
                if end == 0 { [lose.1, gain.1] } else { [gain.1, lose.1] }.map(Node::index);
            return Err(Error::NotCheapest { from, to });
        }
    }
    total.narrow()
}

fn potential<N: Copy, E: Copy, C: Capacity>(
    flow: &Flow<N, E, C>,
    node: Node,
) -> Result<Wide, Error> {
    let missing = Error::InvalidArgument { reason: "the flow has no potential for some node" };
    flow.potential_at(node.index()).map(Wide::of).ok_or(missing)
}

/// Checks each edge's bounds and reduced cost. Returns each node's net outflow, and the total cost.
fn check_costs<G: FlowGraph, C: Capacity, K: Capacity>(
    view: View<G>,
    flow: &Flow<G::NodeId, G::EdgeId, C>,
    bounds: impl FnMut(Edge, Ends, G::EdgeRef) -> Result<(Wide, C), Error>,
    mut cost: impl FnMut(G::EdgeRef) -> K,
) -> Result<(NodeMap<Wide>, Total), Error> {
    let (mut sent, mut total) = (NodeMap::filled(view.node_bound, Wide::ZERO), Total::default());
    check_edges(view, flow, bounds, |position, Carried { ends, least, amount, most }, edge| {
        let (cost, rise) =
            (Wide::of(cost(edge)), potential(flow, ends.head)? - potential(flow, ends.tail)?);
        if !view.is_directed() && cost < Wide::ZERO {
            return Err(Error::NegativeCost { edge: ends.locate(position) });
        }
        // What a unit of the signed amount costs, where that amount is above zero or not.
        let slope =
            |is_positive: bool| if is_positive || view.is_directed() { cost } else { -cost };
        let more = (amount < most && slope(amount >= Wide::ZERO) < rise).then_some(ends);
        let less = (amount > least && slope(amount > Wide::ZERO) > rise).then_some(ends.reversed());
        if let Some(Ends { tail, head }) = more.or(less) {
            return Err(Error::NotCheapest { from: tail.index(), to: head.index() });
        }
        sent[ends.tail] += amount;
        sent[ends.head] -= amount;
        total.add(amount, slope(amount > Wide::ZERO));
        Ok(())
    })?;
    Ok((sent, total))
}
