//! From a user's graph to a blocked network, and from that to results in the user's ids.

use petgraph::visit::EdgeRef;

use super::terminals::Terminals;
use super::unlimited::Unlimited;
use crate::graph::{Edge, Ends, FlowGraph, NodeMap, View};
use crate::number::Word;
use crate::solve::{Flows, GivenFlow, Listing, Load, Loads, Sampled, Solved, Solver, Terms};
use crate::{Capacity, Error, MaxFlow, MinCut};

/// The user's capacities, as a network reads them.
#[inline]
fn checked<R, C: Capacity>(
    capacity: &mut impl FnMut(R) -> C,
) -> impl FnMut(Edge, Ends, R) -> Result<C, Error> {
    |position, ends, edge| ends.checked(position, capacity(edge))
}

impl<E: Copy, K> Solved<E, K> {
    /// `note` is asked about each edge of a graph that is sampled.
    #[inline]
    pub fn of_graph<G: FlowGraph<EdgeId = E>, C: Capacity>(
        view: View<G>,
        terminals: &Terminals<'_, G::NodeId, C>,
        capacity: &mut impl FnMut(G::EdgeRef) -> C,
        solver: &mut Solver<'_>,
        given: Option<GivenFlow<'_, C>>,
        note: impl Fn(Ends, C) -> K,
    ) -> Result<Self, Error> {
        let roles = terminals.roles(view)?;
        let mut frame = solver.frame(&roles, view.edge_count, view.is_directed());
        frame.any_start |= given.is_some();
        frame.may_lower_max = !frame.any_start;
        let (edges, terminal_arcs) = (|| view.edges(), || terminals.arcs(view));
        let mut sampled = solver.block_sample(
            frame,
            edges,
            &mut checked(capacity),
            terminal_arcs,
            |edge| edge.id(),
            note,
        )?;
        loop {
            let (network, blocked, sample) = match sampled.take() {
                Some(Sampled { network, blocked, listing }) => (network, blocked, Some(listing)),
                None => {
                    let mut network =
                        solver.build(frame, edges, checked(capacity), terminal_arcs)?;
                    solver.start(&mut network);
                    if let Some(given) = given {
                        let ends = &|| Box::new(view.ends_of_edges()) as _;
                        (given.put)(given, &mut network, &roles, ends, view.is_directed())?;
                    }
                    let blocked = solver.block(&mut network)?;
                    (network, blocked, None)
                }
            };
            let is_too_low = solver.lowered_max.is_some_and(|max| blocked.value >= max);
            // An unlimited path would make solving again needless, unless a limit ends the flow first.
            let may_be_endless = is_too_low && solver.stand_in.is_some() && solver.limit.is_none();
            if may_be_endless || blocked.may_be_unlimited(solver) {
                Unlimited::of_graph(view, terminals, capacity, &|_| true)?.refuse_path()?;
            }
            if !is_too_low {
                return Ok(Self { roles, network, blocked, sample });
            }
            frame.may_lower_max = false;
        }
    }

    #[inline]
    pub fn into_min_cut<G: FlowGraph<EdgeId = E>, C: Capacity>(
        mut self,
        view: View<G>,
        solver: &Solver<'_>,
    ) -> Result<MinCut<G::NodeId, G::EdgeId, C>, Error> {
        let sample = self.sample.take();
        let outcome = self.into_outcome(solver)?;
        Ok(match sample {
            Some(Listing { picked, holds_cuts: true, .. }) => {
                let edges = picked.into_iter().map(|(_, ends, id)| (ends, id));
                MinCut::new(view.node_table(), edges, view.is_directed(), outcome)
            }
            _ => MinCut::of_graph(view, outcome),
        })
    }
}

impl<E: Copy, C: Capacity> Solved<E, Load<C>> {
    /// The notes of a sampled graph must be its loads at zero flow.
    #[inline]
    pub fn into_max_flow<G: FlowGraph<EdgeId = E>>(
        mut self,
        view: View<G>,
        solver: &mut Solver<'_>,
    ) -> Result<MaxFlow<G::NodeId, G::EdgeId, C>, Error> {
        self.blocked.value.narrow::<C>()?;
        let sample = self.sample.take();
        let Flows { ends, edges, terminal } =
            self.take_flows(solver, |mut room| match &sample {
                Some(Listing { picked, .. }) => {
                    room.extend(picked.iter().map(|(_, ends, _)| ends.to_bits()));
                    Ok(room)
                }
                None => view.collect_edges_in(room, |ends, _| ends.to_bits()),
            })?;
        let mut loads = Loads::<C>::in_place(ends, edges);
        if let Some(Listing { picked, mut notes, .. }) = sample {
            let carrying =
                picked.iter().zip(loads.iter()).filter(|(_, load)| !load.amount.is_zero());
            carrying.for_each(|(&(position, _, _), load)| notes[position.index()] = load);
            loads = notes.into();
        }
        self.with_loads(view, loads, terminal, solver)
    }

    /// The result, once the flows have been taken.
    #[inline]
    pub fn with_loads<G: FlowGraph<EdgeId = E>>(
        self,
        view: View<G>,
        loads: Loads<C>,
        terminal: NodeMap<(C, C)>,
        solver: &Solver<'_>,
    ) -> Result<MaxFlow<G::NodeId, G::EdgeId, C>, Error> {
        let unlimited = solver.stand_in.is_some();
        let terms = (unlimited || !terminal.is_empty())
            .then(|| Box::new(Terms { terminal, ..Terms::new(unlimited) }));
        MaxFlow::new(view, self.into_outcome(solver)?, loads, terms)
    }
}
