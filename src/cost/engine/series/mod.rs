//! Takes out each node that has at most two neighbours, so that the engines get only the rest.
//!
//! Edges between the same two nodes act as one *link*, whose cost is a convex curve of its amount. The two links at a
//! node with two neighbours act as one again, and that may leave those with fewer neighbours in turn. A ring, a
//! ladder, or a line with an edge from one hub to each node thus melts away whole, in near-linear time. On these, each
//! pivot or path of an engine could be as long as the network.
//!
//! `order` finds the nodes, `merge` adds up the `curves`, the engines solve the `core`, and `undo` spreads its answer.
//!
//! H. Booth and R. E. Tarjan, "Finding the minimum-cost maximum flow in a series-parallel network", Journal of
//! Algorithms 15(3), 1993.

mod core;
mod curves;
mod merge;
mod order;
mod undo;

use self::core::Core;
use super::instance::Instance;
use super::words::CostWord;
use crate::engine::{Interrupt, Method, Monitor};
use crate::graph::{Edge, Ends, Node};
use crate::network::ArcId;
use merge::{Merged, Merger};

pub(super) use order::find_steps;

/// One of the instance's edges, or past their count, the link that a step makes.
#[derive(Clone, Copy, PartialEq)]
struct Link(u32);

impl Link {
    #[inline]
    fn new(index: usize) -> Self {
        Self(index as u32)
    }

    #[inline]
    fn index(self) -> usize {
        self.0 as usize
    }

    /// It must be an edge.
    #[inline]
    fn arc(self) -> ArcId {
        ArcId::forward(Edge::new(self.index()))
    }
}

/// Replaces a node by a link between its neighbours. With one neighbour, that is both ends.
#[derive(Clone, Copy)]
struct Step {
    node: Node,
    ends: Ends,
    /// Where the links between the tail and the node start and end among the members, and those towards the head.
    sides: [[u32; 2]; 2],
}

pub(super) struct Steps {
    edge_count: usize,
    steps: Vec<Step>,
    members: Vec<Link>,
}

impl Steps {
    /// The position of the step that makes a link, unless it is an edge.
    #[inline]
    fn maker(&self, link: Link) -> Option<usize> {
        link.index().checked_sub(self.edge_count)
    }

    /// The links on one side of a step, each with whether it points against the step's own.
    #[inline]
    fn side<'a>(
        &'a self,
        step: Step,
        side: usize,
        edges: &'a [Ends],
    ) -> impl Iterator<Item = (Link, bool)> + Clone {
        let [start, end] = step.sides[side];
        self.members[start as usize..end as usize].iter().map(move |&link| {
            let ends =
                self.maker(link).map_or_else(|| edges[link.index()], |at| self.steps[at].ends);
            (link, (ends.tail == step.node) == (side == 0))
        })
    }
}

pub(super) enum Reduction<W: CostWord> {
    /// The costs of the links do not fit.
    Useless,
    /// Some node lacks the room for its imbalance.
    Stuck,
    Smaller(Box<Smaller<W>>),
}

pub(super) struct Smaller<W: CostWord> {
    merged: Merged<W>,
    core: Core<W>,
}

impl<W: CostWord> Reduction<W> {
    /// Every edge must be empty, and none may pay.
    pub fn by(
        steps: Steps,
        instance: &Instance<W>,
        monitor: &mut Monitor<'_>,
    ) -> Result<Self, Interrupt> {
        monitor.enter(Method::Presolve);
        let mut merger = Merger::new(instance, steps);
        if !merger.merge(monitor)? {
            return Ok(Self::Stuck);
        }
        Ok(merger.finish(monitor).map(Box::new).map_or(Self::Useless, Self::Smaller))
    }
}

impl<W: CostWord> Smaller<W> {
    /// Its edges are empty, and none pays.
    pub fn instance(&mut self) -> &mut Instance<W> {
        &mut self.core.instance
    }

    /// Once that has its cheapest flow and prices, gives the whole its own.
    pub fn spread_over(self, whole: &mut Instance<W>, monitor: &mut Monitor<'_>) {
        monitor.enter(Method::Presolve);
        monitor.stats.arc_scans += whole.size();
        let Self { merged, core } = self;
        let amounts = core.into_answer(merged.link_count(), &mut whole.price);
        merged.send(amounts, whole);
        merged.set_prices(whole);
    }
}
