//! Gives a flow that reaches far to the general engines, which go on from it.

use std::mem::{replace, swap};

use super::search::{Local, Request, Sent};
use super::wiring::{BACKWARD, FORWARD, Wiring};
use crate::Error;
use crate::engine::Method;
use crate::graph::{Edge, Node};
use crate::network::{AnyNetwork, ArcId, Network, TerminalArcs};
use crate::number::{Wide, Word, more_than_all};
use crate::solve::{Blocked, Procedure, Solver, Usual, cancel_cycles};

/// A word that local flows are compiled for.
pub(crate) trait LocalWord: Word {
    fn wrap(network: Box<Network<Self>>) -> AnyNetwork;
    fn unwrap(network: &mut AnyNetwork) -> &mut Network<Self>;
}

macro_rules! local_words {
    ($($word:ty: $variant:ident),*) => {$(
        impl LocalWord for $word {
            fn wrap(network: Box<Network<Self>>) -> AnyNetwork {
                AnyNetwork::$variant(network)
            }

            fn unwrap(network: &mut AnyNetwork) -> &mut Network<Self> {
                let AnyNetwork::$variant(network) = network else { unreachable!("no solve changes a network's word") };
                network
            }
        }
    )*};
}

local_words!(i64: I64, Wide: Wide);

impl<W: LocalWord> Local<W> {
    /// The value and the sides of a minimum cut between the roots. No flow is left.
    #[cold]
    pub fn cut_by_engines(
        &mut self,
        wiring: &Wiring<W>,
        roots: [&[Node]; 2],
        solver: &mut Solver<'_>,
    ) -> Result<Blocked, Error> {
        self.reset(wiring);
        self.lend(wiring, roots, None, |network| {
            solver.start(network);
            let blocked = solver.block(network)?;
            let network = W::unwrap(network);
            network.fold();
            network.residuals.clear_flow();
            Ok(blocked)
        })
    }

    /// Finishes a request of which some may have been sent, to these `sinks`. The amount is that of the whole flow.
    #[cold]
    pub fn finish_by_engines(
        &mut self,
        wiring: &Wiring<W>,
        request: Request<'_, W>,
        sinks: &[Node],
        solver: &mut Solver<'_>,
    ) -> Result<Sent<W>, Error> {
        let (roots, demand) = ([request.roots[FORWARD], sinks], request.demand);
        let amount = self.lend(wiring, roots, Some(demand), |network| {
            solver.start(network);
            solver.balance(network)?;
            W::unwrap(network).fold();
            let value = W::unwrap(network).value();
            solver.monitor.settled = Some(value.min(demand).to_wide().saturate());
            solver.monitor.enter(Method::Cancelling);
            Usual.cancel(solver, network)?;
            if value > demand {
                refuse(W::unwrap(network), roots[BACKWARD], value - demand);
                Usual.cancel(solver, network)?;
            }
            // Only a cycle can put more than the value on an edge.
            if solver.stand_in.is_some() {
                cancel_cycles(network, &mut solver.monitor)?;
            }
            Ok(value.min(demand))
        })?;
        for edge in (0..wiring.graph.edges.len()).map(Edge::new) {
            let arc = ArcId::forward(edge);
            let at_rest = if wiring.directed { W::ZERO } else { self.flow.residuals[arc] };
            if self.flow.residuals[arc.reverse()] != at_rest {
                self.flow.note(wiring, edge);
            }
        }
        // Nothing more fits. This finds the side that shows it.
        let rest =
            self.send(wiring, Request { demand: demand - amount, ..request }, &mut solver.monitor)?;
        Ok(Sent { amount, ..rest })
    }

    /// Shows `solve` the residuals as a network, in which each root has a terminal arc that is never cut, or
    /// one of `most` if that is less. After an error, no flow is left.
    fn lend<T>(
        &mut self,
        wiring: &Wiring<W>,
        roots: [&[Node]; 2],
        most: Option<W>,
        solve: impl FnOnce(&mut AnyNetwork) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let mut network = Network::of_nodes(wiring.graph.node_count, false);
        network.index = self.lent_index.take().unwrap_or_else(|| wiring.index.clone());
        swap(&mut network.residuals, &mut self.flow.residuals);
        let uncut = |front, root| {
            more_than_all(wiring.onward(front, root).iter().map(|&entry| wiring.weight(entry)))
        };
        // What the other end cannot take would only have to be brought back.
        let ends = [FORWARD, BACKWARD]
            .map(|front| roots[front].iter().fold(W::ZERO, |sum, &root| sum + uncut(front, root)));
        let most = ends.into_iter().chain(most).min().unwrap_or(W::ZERO);
        for (front, &root) in [FORWARD, BACKWARD]
            .into_iter()
            .flat_map(|front| roots[front].iter().map(move |root| (front, root)))
        {
            let amount = most.min(uncut(front, root));
            let (supply, demand) =
                if front == FORWARD { (amount, W::ZERO) } else { (W::ZERO, amount) };
            network.add_terminal_arcs(root, TerminalArcs { supply, demand });
            for entry in wiring.index.arcs(root) {
                network.imbalance[root] +=
                    network.residuals.counterflow(entry.arc) - network.residuals.flow(entry.arc);
            }
        }
        let mut network = W::wrap(network);
        let answer = solve(&mut network);
        let network = W::unwrap(&mut network);
        if answer.is_ok() {
            swap(&mut network.residuals, &mut self.flow.residuals);
            self.lent_index = Some(std::mem::take(&mut network.index));
        } else {
            *self = Self::new(wiring);
        }
        answer
    }
}

/// Leaves so much of a flow as a surplus at the sinks, for cancelling to take back.
fn refuse<W: Word>(network: &mut Network<W>, sinks: &[Node], mut amount: W) {
    for &sink in sinks {
        let taken = replace(&mut network.terminal[sink].demand, W::ZERO) + network.imbalance[sink];
        network.imbalance[sink] = taken.min(amount);
        amount -= network.imbalance[sink];
    }
}
