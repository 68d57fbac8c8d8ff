//! The primal network simplex.
//!
//! Every edge outside a spanning tree is at a bound. A pivot sends flow round the cycle that an arc
//! of negative reduced cost closes, and swaps that arc for one that fills up. The first tree is a
//! star of artificial edges that carry the imbalances, at a cost above that of any path. Every node
//! can always send flow up to the root, which keeps pivots that send nothing from going round for ever.
//!
//! W. H. Cunningham, "A network simplex method", Mathematical Programming 11, 1976.

mod crash;
mod pricing;
mod tree;

use pricing::{Candidate, Pricing};
use tree::{Link, Member, Tree};

use super::Instance;
use super::words::MachineWord;
use crate::engine::{Interrupt, Monitor, Stats};
use crate::graph::{Node, NodeMap};
use crate::network::ArcId;
use crate::number::Word;

/// The nodes are put in preorder again after this many passes' worth of steps in the tree.
const PASSES_IN_DISORDER: u64 = 8;

pub(super) struct Simplex<W: MachineWord> {
    /// A link's arc is `2 * position + way` among the candidates, where way 0 is as it was listed
    /// when it entered.
    tree: Tree<W::Sum>,
    pricing: Pricing<W>,
    /// The tree's number for each of the instance's nodes.
    number: NodeMap<Node>,
    /// The cost of an artificial edge out of the root.
    dear: W::Sum,
    /// The tree steps since the nodes were last in preorder.
    disorder: u64,
    /// Room for [`climb`].
    cycle: [Vec<Node>; 2],
}

impl<W: MachineWord> Simplex<W> {
    /// Every edge must be at a bound.
    pub fn new(instance: &Instance<W>) -> Self {
        let zero = W::Sum::ZERO;
        let count = W::Sum::from_capacity(instance.node_count()).unwrap_or(zero);
        let dear = instance.largest_cost().widen() * count + W::Sum::ONE;
        let room =
            instance.imbalance.iter().fold(W::Sum::ONE, |total, &own| total + own.positive_part());
        let leaf = |&own: &W::Sum| match own < zero {
            true => (Link { arc: ArcId::NONE, up: -own, down: room + own }, dear),
            false => (Link { arc: ArcId::NONE, up: room - own, down: own }, zero),
        };
        let tree = Tree::star(instance.imbalance.iter().map(leaf));
        let mut simplex = Self {
            tree,
            pricing: Pricing::new(instance),
            number: instance.imbalance.nodes().collect(),
            dear,
            disorder: u64::MAX / 2,
            cycle: [(); 2].map(|()| vec![Node::NONE; instance.node_count() + 1]),
        };
        simplex.crash(instance);
        simplex
    }

    /// Pivots until no arc is left to enter. After an interruption, it can be called again.
    pub fn optimise(
        &mut self,
        instance: &Instance<W>,
        monitor: &mut Monitor<'_>,
    ) -> Result<(), Interrupt> {
        let period = instance.size() * PASSES_IN_DISORDER;
        loop {
            monitor.tick()?;
            let Some(position) = self.pricing.select(&self.tree.price, &mut monitor.stats) else {
                return Ok(());
            };
            self.pivot(instance, position, &mut monitor.stats);
            if self.disorder > period {
                let number = self.tree.renumber();
                self.pricing.rename(&number);
                self.number.iter_mut().for_each(|node| *node = number[*node]);
                self.disorder = 0;
            }
        }
    }

    /// The excess that is still on artificial edges.
    pub fn unsent(&self) -> W::Sum {
        let root = self.tree.root();
        let is_fed = |node: &Node| {
            self.tree.members[*node].parent == root
                && self.tree.price[*node] != self.tree.price[root]
        };
        self.tree
            .members
            .nodes()
            .filter(is_fed)
            .fold(W::Sum::ZERO, |total, node| total + self.tree.links[node].up)
    }

    /// Stores the flow and the prices. Nothing may be unsent.
    pub fn finish(mut self, instance: &mut Instance<W>) {
        let mut fill = |arc: ArcId, residual: W| {
            instance.residuals.push(arc, instance.residuals[arc] - residual)
        };
        for arc in (0..self.pricing.working()).map(|position| self.pricing.get(position).arc) {
            fill(arc.reverse(), W::ZERO);
        }
        let root = self.tree.root();
        let is_real = |node: &Node| {
            self.tree.members[*node].parent.some().is_some_and(|parent| parent != root)
        };
        for link in self.tree.members.nodes().filter(is_real).map(|node| self.tree.links[node]) {
            let arc = self.pricing.get(link.arc.edge().index()).arc;
            fill(arc, W::of_sum(if link.arc.is_forward() { link.up } else { link.down }));
        }
        self.centre_prices();
        instance.price = self.number.iter().map(|&node| self.tree.price[node]).collect();
        instance.imbalance.fill(W::Sum::ZERO);
    }

    fn centre_prices(&mut self) {
        let root = self.tree.price[self.tree.root()];
        self.tree.price.iter_mut().for_each(|price| *price -= root);
    }

    #[inline]
    fn pivot(&mut self, instance: &Instance<W>, position: usize, stats: &mut Stats) {
        let entering = self.pricing.get(position);
        let Candidate { tail, head, arc, .. } = entering;
        // Residuals stay as they were until the end, so their sum is the edge's capacity.
        let room = (instance.residuals[arc] + instance.residuals[arc.reverse()]).widen();

        let (members, links) = (self.tree.members.as_mut_slice(), self.tree.links.as_mut_slice());
        let (down, up) = climb(members, [tail, head], &mut self.cycle);

        // Flow runs down to the tail, and up from the head. Of the arcs that fill first, the last in
        // that order leaves.
        let least_up = tightest(
            up.iter().enumerate().rev().map(|(at, node)| (links[node.index()].up, at)),
            room + W::Sum::ONE,
        );
        let least_down = tightest(
            down.iter().enumerate().map(|(at, node)| (links[node.index()].down, at)),
            room.min(least_up.0),
        );
        let amount = least_down.0;
        if amount > W::Sum::ZERO {
            for (path, amount) in [(down, -amount), (up, amount)] {
                for node in path {
                    let link = &mut links[node.index()];
                    (link.up, link.down) = (link.up - amount, link.down + amount);
                }
            }
        }
        let length = (down.len() + up.len()) as u64;
        stats.paths += 1;
        stats.pushes += length + 1;

        let is_above_tail = least_down.1 < down.len();
        let (leaves, own, other) =
            if is_above_tail { (least_down.1, down, up) } else { (least_up.1, up, down) };
        let Some(&top) = own.get(leaves) else { return self.pricing.turn(position, arc.reverse()) };
        let (size, left) = (members[top.index()].size, links[top.index()].arc);
        own[leaves + 1..].iter().for_each(|node| members[node.index()].size -= size);
        other.iter().for_each(|node| members[node.index()].size += size);
        if left != ArcId::NONE {
            let position = left.edge().index();
            let listed = self.pricing.get(position).arc;
            self.pricing.turn(
                position,
                if left.is_forward() == is_above_tail { listed } else { listed.reverse() },
            );
        }

        let (along, gain) = (ArcId::new(2 * position), entering.reduced_cost(&self.tree.price));
        let changed = if is_above_tail {
            self.tree.rehang(top, tail, head, Link { arc: along, up: room - amount, down: amount });
            self.tree.raise(tail, -gain)
        } else {
            self.tree.rehang(
                top,
                head,
                tail,
                Link { arc: along.reverse(), up: amount, down: room - amount },
            );
            self.tree.raise(head, gain)
        };
        stats.relabels += changed;
        self.disorder += changed + length;
        let drift = self.tree.price[self.tree.root()];
        if drift.max(-drift) >> 3 > self.dear {
            self.centre_prices();
        }
    }
}

/// The paths from two nodes up to their common ancestor, which is in neither.
#[inline]
fn climb<'a>(
    members: &[Member],
    [mut a, mut b]: [Node; 2],
    [from_a, from_b]: &'a mut [Vec<Node>; 2],
) -> (&'a [Node], &'a [Node]) {
    let (mut steps_a, mut steps_b) = (0, 0);
    while a != b {
        // The smaller subtree cannot hold the other node.
        let size = members[b.index()].size;
        while members[a.index()].size < size {
            (from_a[steps_a], steps_a, a) = (a, steps_a + 1, members[a.index()].parent);
        }
        let size = members[a.index()].size;
        while members[b.index()].size <= size && a != b {
            (from_b[steps_b], steps_b, b) = (b, steps_b + 1, members[b.index()].parent);
        }
    }
    (&from_a[..steps_a], &from_b[..steps_b])
}

/// The first least residual with its position, or `bound` with none if no residual is below that.
#[inline]
fn tightest<P: Word>(residuals: impl Iterator<Item = (P, usize)>, bound: P) -> (P, usize) {
    let mut least = (bound, usize::MAX);
    for residual in residuals {
        if least.0 == P::ZERO {
            break;
        }
        least = if residual.0 < least.0 { residual } else { least };
    }
    least
}
