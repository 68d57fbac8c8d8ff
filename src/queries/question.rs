//! One question, from its roots to its reply.

use super::prepared::Names;
use super::reply::{Finding, Reply, last_half};
use crate::graph::{ArcList, Node};
use crate::local::tuning::QUESTION_PASSES;
use crate::local::{BACKWARD, Front, Guide, Local, LocalWord, Request, Sent, Weighted, Wiring};
use crate::number::{Wide, Word};
use crate::solve::Solver;
use crate::{Capacity, Error};

#[derive(Clone, Copy)]
pub(super) struct Question<'a> {
    pub roots: [&'a [Node]; 2],
    pub limit: Option<Wide>,
    /// The weight of the edges whose capacity is `MAX`.
    pub widest: Wide,
}

impl Question<'_> {
    pub fn answer<N: Copy, E: Copy, C: Capacity, W: LocalWord>(
        self,
        names: &Names<N, E>,
        wiring: &Wiring<W>,
        local: &mut Local<W>,
        solver: &mut Solver<'_>,
    ) -> Result<Reply<N, E, C>, Error> {
        let (value, side) = self.solve(wiring, local, &names.guide, names.is_split, solver)?;
        let true_max = solver.stand_in.unwrap_or(Wide::of(C::max_value()));
        if value < self.widest || self.widest == true_max || Some(value) == self.limit {
            if solver.stand_in.is_some_and(|stand_in| value >= stand_in) {
                self.refuse_unlimited_path(wiring, &|node| names.original(node))?;
            }
            let found = Finding { wiring, local, side, limit_reached: Some(value) == self.limit };
            return found.into_reply(value.narrow()?, names, solver.monitor.stats);
        }
        self.answer_with_true_max(true_max, names, wiring, solver)
    }

    /// A cut that has an edge of `MAX` depends on what that means. Then the reply is an error, or just fits.
    #[cold]
    fn answer_with_true_max<N: Copy, E: Copy, C: Capacity, W: Word>(
        self,
        widest: Wide,
        names: &Names<N, E>,
        wiring: &Wiring<W>,
        solver: &mut Solver<'_>,
    ) -> Result<Reply<N, E, C>, Error> {
        let restored =
            |weight: W| if weight.to_wide() == self.widest { widest } else { weight.to_wide() };
        let edges =
            wiring.graph.edges.iter().map(|&(ends, weight)| (ends, restored(weight))).collect();
        let wiring =
            &Wiring::new(Weighted { node_count: wiring.graph.node_count, edges }, wiring.directed);
        Self { widest, ..self }.answer(names, wiring, &mut Local::new(wiring), solver)
    }

    /// Returns the value, and the search that has the smaller side unless the limit was reached.
    fn solve<W: LocalWord>(
        self,
        wiring: &Wiring<W>,
        local: &mut Local<W>,
        guide: &Guide,
        is_split: bool,
        solver: &mut Solver<'_>,
    ) -> Result<(Wide, Option<Front>), Error> {
        local.reset(wiring);
        solver.monitor.settled = None;
        solver.monitor.tick()?;
        let endless = W::ONE.shifted_up(if W::IS_MACHINE { 61 } else { 200 });
        let demand = self.limit.and_then(W::from_wide).map_or(endless, |limit| limit.min(endless));
        let request = Request { roots: self.roots, ..Request::between(&[], &[], demand) };
        let budget = QUESTION_PASSES * wiring.size();
        let Sent { amount, exhausted, .. } =
            match local.send_with_guide(wiring, guide, request, budget, &mut solver.monitor)? {
                Some(sent) => sent,
                None => local.finish_by_engines(wiring, request, self.roots[BACKWARD], solver)?,
            };
        let counts = |front, node| !is_split || node == last_half(front, node);
        let side =
            exhausted.map(|front| local.smaller_side(wiring, front, counts, &mut solver.monitor));
        Ok((amount.to_wide(), side.transpose()?))
    }

    #[cold]
    fn refuse_unlimited_path<W: Word>(
        self,
        wiring: &Wiring<W>,
        original: &dyn Fn(Node) -> Node,
    ) -> Result<(), Error> {
        let mut arcs = ArcList::new(wiring.graph.node_count);
        for &(ends, _) in wiring.graph.edges.iter().filter(|edge| edge.1.to_wide() == self.widest) {
            [ends, ends.reversed()]
                .into_iter()
                .take(2 - usize::from(wiring.directed))
                .for_each(|way| arcs.add(way));
        }
        let roots =
            self.roots.map(|roots| roots.iter().copied().collect::<std::collections::HashSet<_>>());
        let [is_source, is_sink] = roots.map(|roots| move |node| roots.contains(&node));
        let Some(mut path) = arcs.path(&is_source, &is_sink) else { return Ok(()) };
        path.iter_mut().for_each(|node| *node = original(Node::new(*node)).index());
        path.dedup();
        Err(Error::UnlimitedPath { path })
    }
}
