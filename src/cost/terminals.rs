//! Poses a flow between terminals as one with supplies: the maximum flow goes from an outer source to
//! an outer sink, or any amount goes round through them.

use super::reading::{CheapestFlow, Earlier, Outer};
use super::tight_cut::TightCut;
use crate::api::CostOptions;
use crate::graph::{Ends, FlowGraph, Node, NodeMap, View};
use crate::network::Role;
use crate::number::{Number, Wide, Word};
use crate::solve::{GivenFlow, Outcome, Solved, Wanted};
use crate::{Capacity, Error, MaxFlow, Stats, Terminals};

pub(super) struct Posed<'a, C: Clone> {
    pub supply: NodeMap<Wide>,
    pub outer: Vec<Outer<C>>,
    pub earlier: Option<Earlier<'a, C>>,
    pub cut: TightCut,
    /// The value and the cuts, unless the amount is free.
    pub outcome: Option<Outcome<C>>,
}

pub(super) fn pose<'a, G: FlowGraph, C: Capacity>(
    view: View<G>,
    terminals: &Terminals<'_, G::NodeId, C>,
    capacity: &mut impl FnMut(G::EdgeRef) -> C,
    options: &mut CostOptions<'a, C>,
) -> Result<Posed<'a, C>, Error> {
    let CostOptions { solver, given, any_amount, .. } = options;
    let mut outcome = None;
    if !*any_amount {
        solver.monitor.solves = (0, 2);
        solver.wanted = Wanted::Cuts;
        let solved = Solved::of_graph(view, terminals, capacity, solver, *given, |_, _| ())?;
        outcome = Some(solved.into_outcome::<C>(solver)?);
        solver.monitor.solves = (1, 2);
    }
    let (limit, earlier) =
        (solver.limit.take(), given.map(|given| align(view, given)).transpose()?);
    let mut outer = outer_edges(view, terminals, solver.stand_in.is_some(), earlier.as_ref())?;
    if *any_amount {
        let [source, sink] = outer_nodes(view);
        let sent =
            outer.iter().filter(|edge| edge.ends.tail == source).map(|edge| Wide::of(edge.earlier));
        let (ends, capacity) =
            (Ends { tail: sink, head: source }, limit.and_then(Wide::to_capacity));
        outer.push(Outer { ends, capacity, earlier: within_type(sent.sum()) });
    }
    let value = outcome.as_ref().map_or(Wide::ZERO, |outcome| Wide::of(outcome.value));
    let mut supply = NodeMap::filled(view.node_bound, Wide::ZERO);
    supply.extend([value, -value]);
    let cuts = outcome.as_ref().filter(|outcome| !outcome.limit_reached());
    let cut = cuts.map(|outcome| TightCut::of(&outcome.parts)).unwrap_or_default();
    Ok(Posed { supply, outer, earlier, cut, outcome })
}

pub(super) fn into_max_flow<G: FlowGraph, C: Capacity>(
    view: View<G>,
    terminals: &Terminals<'_, G::NodeId, C>,
    outcome: Option<Outcome<C>>,
    CheapestFlow { loads, mut terms, returned, .. }: CheapestFlow<C>,
    stats: Stats,
) -> Result<MaxFlow<G::NodeId, G::EdgeId, C>, Error> {
    let own_count = if terminals.is_per_node() { view.node_bound } else { 0 };
    terms.terminal.resize(own_count, (C::zero(), C::zero()));
    let outcome = outcome.unwrap_or_else(|| Outcome::without_cut(returned, view.node_bound, stats));
    MaxFlow::new(view, Outcome { stats, ..outcome }, loads, Some(terms))
}

/// The source and the sink outside the graph.
pub(super) fn outer_nodes<G>(view: View<G>) -> [Node; 2] {
    [0, 1].map(|which| Node::new(view.node_bound + which))
}

pub(super) fn align<'a, G: FlowGraph, C: Capacity>(
    view: View<G>,
    given: GivenFlow<'a, C>,
) -> Result<Earlier<'a, C>, Error> {
    Ok((given.aligned(|| view.ends_of_edges(), view.is_directed())?, given))
}

/// Any amount is a valid start, so one that is too large is cut down.
fn within_type<C: Capacity>(amount: Wide) -> C {
    amount.to_capacity().unwrap_or(C::max_value())
}

/// The edges that tie the terminals to one source and one sink outside the graph.
fn outer_edges<G: FlowGraph, C: Capacity>(
    view: View<G>,
    terminals: &Terminals<'_, G::NodeId, C>,
    unlimited: bool,
    earlier: Option<&Earlier<'_, C>>,
) -> Result<Vec<Outer<C>>, Error> {
    let mut sent = NodeMap::filled(earlier.map_or(0, |_| view.node_bound), Wide::ZERO);
    for load in earlier
        .iter()
        .flat_map(|(loads, _)| loads.iter())
        .filter(|load| view.is_within_bound(load.ends))
    {
        sent[load.ends.tail] += Wide::of(load.amount);
        sent[load.ends.head] -= Wide::of(load.amount);
    }
    let ([source, sink], mut outer) = (outer_nodes(view), Vec::new());
    let mut tie = |node: Node, [supply, demand]: [Option<C>; 2]| {
        let own = earlier.and_then(|(_, given)| given.terms?.terminal.get(node.index()));
        let direct = own.map_or(Wide::ZERO, |own| Wide::of(own.0.min(own.1)));
        let sent = sent.get(node.index()).copied().unwrap_or(Wide::ZERO);
        let edges = [
            (Ends { tail: source, head: node }, supply, sent),
            (Ends { tail: node, head: sink }, demand, -sent),
        ];
        let edges = edges.map(|(ends, capacity, net)| Outer {
            ends,
            capacity,
            earlier: within_type(net.positive_part() + direct),
        });
        outer.extend(edges.into_iter().filter(|edge| edge.capacity != Some(C::zero())));
    };
    let (roles, none) = (terminals.roles(view)?, Some(C::zero()));
    for node in roles.nodes().filter(|&node| roles[node] != Role::Inner) {
        tie(node, if roles[node] == Role::Source { [None, none] } else { [none, None] });
    }
    for arcs in terminals.arcs(view) {
        let (node, supply, demand) = arcs?;
        tie(
            node,
            [supply, demand]
                .map(|capacity| (!(unlimited && capacity.is_max())).then_some(capacity)),
        );
    }
    Ok(outer)
}
