//! The primal network simplex.
//!
//! Every edge outside a spanning tree is at a bound. A pivot sends flow round the cycle that an arc
//! of negative reduced cost closes, and swaps that arc for one that fills up. The first tree is a
//! star of artificial edges that carry the imbalances, at a penalty that ends above any path's cost.
//! Every node can always send flow up to the root, which keeps pivots that send nothing from going
//! round for ever.
//!
//! W. H. Cunningham, "A network simplex method", Mathematical Programming 11, 1976.

mod anchoring;
mod growing;
mod nearby;
mod penalty;
mod pivot;
mod prices;
mod pricing;
mod raise;
mod regions;
mod tree;

use super::instance::Instance;
use super::words::CostWord;
use crate::Stats;
use crate::cost::engine::auto::tuning::{GLANCE, PASSES_IN_DISORDER, PASSES_PER_EXTENSION};
use crate::engine::{Interrupt, Monitor, is_checked};
use crate::graph::{Node, NodeMap};
use crate::network::ArcId;
use crate::number::{Word, more_than_all};
use anchoring::Anchoring;
use penalty::first_penalty;
use pricing::{Listed, Pricing};
use tree::{Tree, TreeEdge};

pub(crate) use growing::Growing;
pub(crate) use regions::Regions;

pub(super) struct Simplex<W: CostWord> {
    /// A link's arc is `2 * position + way` among the candidates, where way 0 is as it was listed
    /// when it entered.
    tree: Tree<W::Sum>,
    pricing: Pricing<W>,
    /// The tree's number for each of the instance's nodes.
    number: NodeMap<Node>,
    /// The cost of an artificial edge out of the root.
    penalty: W::Sum,
    /// More than any path costs.
    dear: W::Sum,
    /// The count of tree steps at which the nodes are next put in preorder.
    renumber_at: u64,
    /// The work at which the working set is next extended.
    extend_at: u64,
    anchoring: Anchoring,
    /// Room for [`Tree::climb`].
    cycle: [Vec<Node>; 2],
}

impl<W: CostWord> Simplex<W> {
    /// Every edge must be empty.
    pub fn new(instance: &Instance<W>) -> Self {
        Self::with(instance, Pricing::new(instance))
    }

    fn with(instance: &Instance<W>, pricing: Pricing<W>) -> Self {
        let dear = instance.dearer_than_any_path();
        let room = more_than_all(instance.imbalance.iter().copied());
        Self::star(
            &instance.imbalance,
            room,
            [first_penalty(instance).unwrap_or(dear), dear],
            pricing,
        )
    }

    /// No artificial edge may come to need all its `room`.
    fn star(
        imbalance: &[W::Sum],
        room: W::Sum,
        [penalty, dear]: [W::Sum; 2],
        pricing: Pricing<W>,
    ) -> Self {
        let zero = W::Sum::ZERO;
        let leaf = |&own: &W::Sum| match own < zero {
            true => (TreeEdge { arc: ArcId::NONE, up: -own, down: room + own }, penalty),
            false => (TreeEdge { arc: ArcId::NONE, up: room - own, down: own }, zero),
        };
        let tree = Tree::star(imbalance.iter().map(leaf));
        Self {
            tree,
            pricing,
            penalty,
            number: (0..imbalance.len()).map(Node::new).collect(),
            dear,
            renumber_at: 0,
            extend_at: 0,
            anchoring: Anchoring::default(),
            cycle: [(); 2].map(|()| vec![Node::NONE; imbalance.len() + 1]),
        }
    }

    /// Pivots until no arc is left to enter. After an interruption, it can be called again.
    pub fn optimise(
        &mut self,
        instance: &Instance<W>,
        monitor: &mut Monitor<'_>,
    ) -> Result<(), Interrupt> {
        loop {
            monitor.tick()?;
            let stats = &mut monitor.stats;
            let is_final = self.penalty == self.dear;
            let most = self.pricing.candidates().len() / if is_final { 1 } else { GLANCE };
            let Some(position) = self.pricing.search(&self.tree.price, most, stats) else {
                self.double_penalty();
                if self.extend(instance, stats) || !is_final {
                    continue;
                }
                return Ok(());
            };
            self.bring_in(position, stats);
            if stats.work() > self.extend_at {
                self.extend(instance, stats);
            }
        }
    }

    /// Pivots until a search of so many candidates finds none that pays.
    fn pivot_while_any_pays(
        &mut self,
        most: usize,
        monitor: &mut Monitor<'_>,
    ) -> Result<(), Interrupt> {
        while let Some(position) = self.pricing.search(&self.tree.price, most, &mut monitor.stats) {
            self.bring_in(position, &mut monitor.stats);
            monitor.tick()?;
        }
        monitor.tick()
    }

    /// Pivots on a candidate that pays, and keeps the search and the tree in shape.
    #[inline]
    fn bring_in(&mut self, position: usize, stats: &mut Stats) {
        let before = stats.work();
        let top = self.pivot(position, W::Sum::ZERO, stats);
        let moved = top.into_iter().flat_map(|top| self.tree.subtree_from_both_ends(top));
        self.pricing.adapt(stats.work() - before, moved, &self.tree.price, stats);
        self.check_contract();
        if stats.pushes + stats.relabels > self.renumber_at {
            self.renumber(stats);
        }
    }

    fn renumber(&mut self, stats: &Stats) {
        let number =
            self.tree.renumber(self.anchoring.decide(stats, self.tree.price.has_anchors()));
        self.pricing.rename(&number);
        self.number.iter_mut().for_each(|node| *node = number[*node]);
        self.put_off_renumbering(stats);
    }

    fn put_off_renumbering(&mut self, stats: &Stats) {
        let pass = 4 * self.tree.links.len() + self.pricing.candidates().len();
        self.renumber_at = stats.pushes + stats.relabels + PASSES_IN_DISORDER * pass as u64;
    }

    /// Between pivots the tree is a *strongly feasible basis*: no residual is negative, and every node can
    /// send flow up to the root. Each tree edge joins its node and its parent, at a reduced cost of zero.
    #[inline]
    fn check_contract(&self) {
        if !is_checked((self.number.len() + 2 * self.pricing.candidates().len()) as u64) {
            return;
        }
        let tree = &self.tree;
        for (node, parent) in
            tree.links.nodes().filter_map(|node| Some((node, tree.parent(node).some()?)))
        {
            let TreeEdge { arc, up, down } = tree.links[node];
            assert!(
                up > W::Sum::ZERO && down >= W::Sum::ZERO,
                "the basis is not strongly feasible"
            );
            if parent != tree.root() {
                let edge = self.pricing.candidates()[arc.edge().index()];
                let ends = if arc.is_forward() { [node, parent] } else { [parent, node] };
                assert_eq!([edge.tail, edge.head], ends);
                assert!(
                    edge.reduced_cost(|node| tree.price.of(node)) == W::Sum::ZERO,
                    "a tree edge has a reduced cost"
                );
            }
        }
    }

    /// Returns whether the working set has gained an arc that can enter.
    fn extend(&mut self, instance: &Instance<W>, stats: &mut Stats) -> bool {
        let can_enter = self.pricing.extend(instance, &self.number, &self.tree.price, stats);
        self.extend_at = if can_enter {
            stats.work() + PASSES_PER_EXTENSION * instance.size()
        } else {
            u64::MAX
        };
        can_enter
    }

    /// Frees what it can make anew, so that another engine fits beside it.
    pub fn make_room(&mut self) {
        self.pricing.forget_nearby();
    }

    /// Stores the flow and the prices, unless something is unsent. Returns whether it did.
    pub fn finish(mut self, instance: &mut Instance<W>) -> bool {
        if self.unsent() > W::Sum::ZERO {
            return false;
        }
        self.store_flow(instance);
        self.tree.price.centre();
        instance.price = self.number.iter().map(|&node| self.tree.price.of(node)).collect();
        true
    }

    /// What is unsent stays behind as imbalances.
    pub fn store_flow(&self, instance: &mut Instance<W>) {
        let mut leave = |arc: ArcId, residual: W| match instance.residuals[arc] - residual {
            more if more > W::ZERO => instance.send_over(arc, more),
            less if less < W::ZERO => instance.send_over(arc.reverse(), -less),
            _ => {}
        };
        for Listed { arc, .. } in self.pricing.origins() {
            leave(arc.reverse(), W::ZERO);
        }
        let root = self.tree.root();
        let is_real =
            |node: &Node| self.tree.parent(*node).some().is_some_and(|parent| parent != root);
        for link in self.tree.links.nodes().filter(is_real).map(|node| self.tree.links[node]) {
            let arc = self.pricing.origins()[link.arc.edge().index()].arc;
            leave(arc, W::of_sum(if link.arc.is_forward() { link.up } else { link.down }));
        }
    }
}
