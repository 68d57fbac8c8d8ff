use std::collections::HashMap;
use std::ops::ControlFlow;

use petflow::{Error, Options, Terminals, queries};
use petgraph::visit::EdgeRef;

use super::caller::Held;
use super::{Answer, Call, Caller, Part};

impl Caller<'_> {
    /// Other questions come first, of which one is cancelled and one refused.
    pub(super) fn ask<G: Held>(
        &self,
        graph: G,
        terminals: &Terminals<'_, G::NodeId, i64>,
        options: Options<'_, i64>,
    ) -> Result<Answer, Error> {
        let case = self.case;
        let capacity = |edge: G::EdgeRef| case.links[*edge.weight() as usize].most;
        let mut asker = self
            .timed(|| match case.call {
                Call::Ask => queries::prepare(graph, capacity),
                _ => queries::prepare_through_nodes(graph, capacity, |id| {
                    case.node_capacity[self.node(graph, id)]
                }),
            })?
            .asker();
        let ids: Vec<_> = graph.node_identifiers().collect();
        for (turn, sink) in [ids.len() - 1, ids.len() / 2, 0].into_iter().enumerate() {
            let stops =
                |_| if turn == 1 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) };
            _ = asker.ask(&Terminals::pair(ids[0], ids[sink]), Options::new().progress(stops));
        }
        let reply = self.timed(|| asker.ask(terminals, options))?;

        let link: HashMap<_, _> =
            graph.edge_references().map(|edge| (edge.id(), *edge.weight() as usize)).collect();
        let mut amounts = vec![0; case.links.len()];
        for flow in reply.flows() {
            let at = link[&flow.id()];
            assert!(flow.amount() > 0 && amounts[at] == 0);
            amounts[at] = if self.node(graph, flow.source()) == case.links[at].tail {
                flow.amount()
            } else {
                -flow.amount()
            };
        }
        let [near, far] = if reply.smaller_side_has_sources() {
            [Part::Source, Part::Sink]
        } else {
            [Part::Sink, Part::Source]
        };
        let mut smallest = vec![far; if reply.limit_reached() { 0 } else { case.nodes }];
        reply.smaller_side().iter().for_each(|&id| smallest[self.node(graph, id)] = near);
        reply.cut_nodes().iter().for_each(|&id| smallest[self.node(graph, id)] = Part::Cut);
        Ok(Answer {
            value: Some(reply.value().into()),
            limit_reached: reply.limit_reached(),
            largest: vec![near; reply.smaller_side().len()],
            smallest,
            amounts,
            cut: reply.cut_edges().iter().map(|id| link[id]).collect(),
            stats: reply.stats(),
            ..Answer::default()
        })
    }
}
