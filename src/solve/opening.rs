//! Fits a diffusion between the two passes that make a network, where it can borrow the index's memory.

use super::solver::Solver;
use crate::engine::Diffusion;
use crate::graph::{Edge, Ends, Node};
use crate::network::{AnyNetwork, Draft, Frame, PackedEdge, with_network};
use crate::number::Number;
use crate::{Algorithm, Error};

impl Solver<'_> {
    /// Does what [`build`](crate::network::build()) does. Under `auto`, the network may come with a
    /// pseudoflow, unless a start or a limit needs it at zero flow.
    #[inline]
    pub fn build<T, A, B, I, J>(
        &mut self,
        frame: Frame<'_>,
        edges: impl Fn() -> I,
        capacity: impl FnMut(Edge, Ends, T) -> Result<A, Error>,
        terminal_arcs: impl Fn() -> J,
    ) -> Result<AnyNetwork, Error>
    where
        A: Number,
        B: Number,
        I: Iterator<Item = (Ends, T)>,
        J: Iterator<Item = Result<(Node, B, B), Error>>,
    {
        let mut draft = Draft::new(frame, &edges, capacity, terminal_arcs)?;
        let mut records = Vec::new();
        if let Some(diffusion) = self.plan_diffusion(&draft) {
            records = draft.records(edges())?;
            self.diffuse(&diffusion, &mut draft.network, &mut records)?;
        }
        draft.into_network(edges(), records)
    }

    fn plan_diffusion(&self, draft: &Draft<'_>) -> Option<Diffusion> {
        let Draft { network, own, frame, .. } = draft;
        if self.algorithm != Algorithm::Auto || frame.any_start || self.limit.is_some() {
            return None;
        }
        with_network!(network, |network| Diffusion::plan(network, own))
    }

    fn diffuse(
        &mut self,
        diffusion: &Diffusion,
        network: &mut AnyNetwork,
        records: &mut [PackedEdge],
    ) -> Result<(), Error> {
        self.monitor.settled = None;
        self.first_turn =
            with_network!(network, |network| diffusion.run(network, records, &mut self.monitor))?;
        Ok(())
    }
}
