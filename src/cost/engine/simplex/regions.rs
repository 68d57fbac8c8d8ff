//! The simplex from a feasible flow, one region of the network at a time.
//!
//! From nothing, each pivot that sends flow has to walk the whole of its way, so a long network takes quadratic
//! time. A maximum flow sends it all at once. What is then left to mend is mostly near at hand: a detour, or a
//! dear edge beside a cheap one. So the nodes are numbered breadth first, and each short run of them is solved
//! while the edges that leave it keep their flow. Neighbouring regions are then joined and solved again, until one
//! holds all nodes. Most pivots thus fall in small trees that stay in the cache.
//!
//! The last region is the whole problem, so the order decides only the time.

use std::ops::Range;

use super::Simplex;
use super::pricing::Pricing;
use crate::cost::engine::auto::tuning::{HUB_ARCS, JOINED_BITS, REGION_BITS};
use crate::cost::engine::instance::Instance;
use crate::cost::engine::words::CostWord;
use crate::engine::{Interrupt, Method, Monitor};
use crate::graph::{Counts, Edge, Ends, Node, NodeMap};
use crate::network::{Index, breadth_first_order};
use crate::number::Word;

/// An order of the nodes in which most edges join near ones.
pub(crate) struct Regions {
    rank: NodeMap<Node>,
    /// A hub is near everything. It is left out of the search, and its edges belong where their other ends are.
    is_hub: NodeMap<bool>,
    /// How far apart the ranks of an edge's ends are in the mean, which is about the width of the network.
    pub width: f64,
}

impl Regions {
    pub fn of<W: CostWord>(instance: &Instance<W>, monitor: &mut Monitor<'_>) -> Self {
        monitor.enter(Method::Renumbering);
        monitor.stats.arc_scans += 2 * instance.size();
        let is_hub = instance.hubs(HUB_ARCS);
        let edges =
            || instance.live_edges().filter(|(_, ends)| !is_hub[ends.tail] && !is_hub[ends.head]);
        let order = breadth_first_order(&Index::default().with(is_hub.len(), edges));
        let regions = Self { rank: order.places(), is_hub, width: 0.0 };
        let spans = instance.live_edges().map(|(_, ends)| regions.ranks(ends));
        let (count, sum) = spans
            .fold((1.0, 0.0), |(count, sum), [a, b]| (count + 1.0, sum + a.abs_diff(b) as f64));
        Self { width: sum / count, ..regions }
    }

    pub fn has_hubs(&self) -> bool {
        self.is_hub.contains(&true)
    }

    fn ranks(&self, Ends { tail, head }: Ends) -> [usize; 2] {
        let at = |own: Node, other| self.rank[if self.is_hub[own] { other } else { own }].index();
        [at(tail, head), at(head, tail)]
    }

    /// The roundest rank that parts an edge's ends, or else the odd one beside them. Regions start and end at
    /// rounder ranks than any within, so an edge lies within a region just if its seam does.
    fn seam(&self, ends: Ends) -> Node {
        let [one, other] = self.ranks(ends);
        let bit = ((one ^ other) | 1).ilog2();
        Node::new((one >> bit | 1) << bit)
    }

    /// The edges in the order of their seams, and where those of each seam are.
    fn sorted_edges<W: CostWord>(&self, instance: &Instance<W>) -> (Vec<Edge>, Vec<[u32; 2]>) {
        let mut counts = Counts::new(self.rank.len() + 1);
        instance.open_edges().for_each(|(_, ends)| counts.add(self.seam(ends), 1));
        let mut places = counts.into_places();
        let mut edges = vec![Edge::new(0); places.len()];
        instance.open_edges().for_each(|(edge, ends)| edges[places.next(self.seam(ends))] = edge);
        (edges, places.into_runs().into())
    }

    /// Makes the instance's feasible flow the cheapest. After an interruption, the instance is as it was.
    pub fn optimise<W: CostWord>(
        &self,
        instance: &mut Instance<W>,
        monitor: &mut Monitor<'_>,
    ) -> Result<(), Interrupt> {
        monitor.enter(Method::Regions);
        monitor.stats.arc_scans += instance.size();
        let (edges, seams) = self.sorted_edges(instance);
        let pricing = Pricing::in_order(instance, edges, &self.rank);
        let mut simplex = Simplex { number: self.rank.clone(), ..Simplex::with(instance, pricing) };
        simplex.put_off_renumbering(&monitor.stats);
        let at = |seams: &[[u32; 2]]| match (seams.first(), seams.last()) {
            (Some(first), Some(last)) => first[0] as usize..last[1] as usize,
            _ => 0..0,
        };
        for (ranks, part) in nested_regions(seams.len()) {
            for seam in ranks.clone().step_by(part).skip(1) {
                simplex.take_in(instance, at(&seams[seam..=seam]), monitor)?;
            }
            let within = at(&seams[ranks.start + 1..ranks.end]);
            simplex.pricing.focus_on(within.clone());
            simplex.pivot_while_any_pays(within.len(), monitor)?;
        }
        simplex.finish(instance);
        Ok(())
    }
}

/// Each region of so many ranks after its parts, with their size.
fn nested_regions(count: usize) -> impl Iterator<Item = (Range<usize>, usize)> {
    (0..count).step_by(1 << REGION_BITS).flat_map(move |first| {
        let end = count.min(first + (1 << REGION_BITS));
        let sizes = (REGION_BITS..usize::BITS).step_by(JOINED_BITS).map(|bits| 1_usize << bits);
        let parts = std::iter::once(1).chain(sizes.clone());
        let ends_here =
            move |&(size, part): &(usize, usize)| end % size == 0 || (end == count && part < count);
        sizes
            .zip(parts)
            .take_while(ends_here)
            .map(move |(size, part)| (first / size * size..end, part))
    })
}

impl<W: CostWord> Simplex<W> {
    /// Pivots on those of these candidates that are at neither bound. Each then is at one, or in the tree.
    fn take_in(
        &mut self,
        instance: &Instance<W>,
        positions: Range<usize>,
        monitor: &mut Monitor<'_>,
    ) -> Result<(), Interrupt> {
        for position in positions {
            let mut arc = self.pricing.origins()[position].arc;
            if instance.residuals.is_open(arc.reverse()) {
                monitor.tick()?;
                let candidate = self.pricing.candidates()[position];
                if candidate.reduced_cost(|node| self.tree.price.of(node)) > W::Sum::ZERO {
                    self.pricing.turn(position);
                    arc = arc.reverse();
                }
                self.pivot(position, instance.residuals[arc.reverse()].widen(), &mut monitor.stats);
                self.check_contract();
            }
        }
        Ok(())
    }
}
