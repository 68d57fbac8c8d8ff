//! Brings one arc into the tree.

use super::Simplex;
use super::pricing::Candidate;
use super::tree::TreeEdge;
use crate::Stats;
use crate::cost::engine::auto::tuning::SMALL_SUBTREE;
use crate::cost::engine::words::CostWord;
use crate::graph::Node;
use crate::network::ArcId;
use crate::number::Word;

/// The tree arc that a pivot fills.
struct Leaving<P> {
    /// The node below it. None if the entering arc fills first.
    top: Node,
    is_above_tail: bool,
    /// What the pivot sends.
    amount: P,
}

impl<W: CostWord> Simplex<W> {
    /// Returns the top of the subtree that has moved, if one has. `carried` is what the arc carries already.
    #[inline]
    pub(super) fn pivot(
        &mut self,
        position: usize,
        carried: W::Sum,
        stats: &mut Stats,
    ) -> Option<Node> {
        let entering @ Candidate { tail, head, .. } = self.pricing.candidates()[position];
        let room = self.pricing.origins()[position].capacity.widen() - carried;
        stats.paths += 1;
        let Leaving { top, is_above_tail, amount } = match self.find_blockage(tail, head) {
            Some(top) => Leaving { top, is_above_tail: true, amount: W::Sum::ZERO },
            None => self.send_round(tail, head, room, stats),
        };
        if top == Node::NONE {
            self.pricing.turn(position);
            return None;
        }
        let left = self.tree.links[top].arc;
        if left != ArcId::NONE && left.is_forward() != is_above_tail {
            self.pricing.turn(left.edge().index());
        }

        let (along, gain) =
            (ArcId::new(2 * position), entering.reduced_cost(|node| self.tree.price.of(node)));
        let (ahead, behind) = (room - amount, carried + amount);
        let (node, parent, link, rise) = match is_above_tail {
            true => (tail, head, TreeEdge { arc: along, up: ahead, down: behind }, -gain),
            false => (head, tail, TreeEdge { arc: along.reverse(), up: behind, down: ahead }, gain),
        };
        stats.arc_scans += self.tree.rehang(top, node, parent, link);
        let (visited, inside) = (self.tree.raise(node, top, rise), self.tree.size[node]);
        let outside = (self.number.len() as u32).saturating_sub(inside);
        stats.relabels += visited;
        self.anchoring.count(visited, inside.min(outside));
        let drift = self.tree.price.own[self.tree.root()];
        if drift.max(-drift).shifted_down(3) > self.dear {
            self.tree.price.centre();
        }
        Some(node)
    }

    /// Most pivots send nothing, because an arc just above the tail is full. Finds the node below
    /// that arc without walking the cycle, if its subtree is small.
    #[inline]
    fn find_blockage(&self, tail: Node, head: Node) -> Option<Node> {
        let tree = &self.tree;
        let ancestors = std::iter::successors(Some(tail), |&node| tree.parent(node).some());
        let top = ancestors
            .take(SMALL_SUBTREE as usize)
            .take_while(|&node| tree.size[node] <= SMALL_SUBTREE)
            .find(|&node| tree.links[node].down == W::Sum::ZERO)?;
        tree.is_known_outside(head, top, 2 * SMALL_SUBTREE).then_some(top)
    }

    /// Sends all that fits round the cycle: down to the tail, and up from the head. Of the arcs that
    /// fill first, the last in that order leaves.
    #[inline]
    fn send_round(
        &mut self,
        tail: Node,
        head: Node,
        room: W::Sum,
        stats: &mut Stats,
    ) -> Leaving<W::Sum> {
        let [down, up] = self.tree.climb([tail, head], &mut self.cycle);
        let (links, size, zero) =
            (self.tree.links.as_mut_slice(), self.tree.size.as_mut_slice(), W::Sum::ZERO);
        stats.pushes += (down.len() + up.len() + 1) as u64;

        let (mut amount, mut leaves) =
            tightest(down.iter().map(|node| links[node.index()].down).enumerate(), room);
        let mut is_above_tail = true;
        // Every node can send flow up, so a pivot that sends nothing need not look there.
        if amount > zero {
            let least = tightest(
                up.iter().map(|node| links[node.index()].up).enumerate().rev(),
                amount + W::Sum::ONE,
            );
            if least.1 < up.len() {
                ((amount, leaves), is_above_tail) = (least, false);
            }
            for (path, amount) in [(down, -amount), (up, amount)] {
                for node in path {
                    let link = &mut links[node.index()];
                    (link.up, link.down) = (link.up - amount, link.down + amount);
                }
            }
        }
        let (own, other) = if is_above_tail { (down, up) } else { (up, down) };
        let top = own.get(leaves).copied().unwrap_or(Node::NONE);
        if let Some(&moved) = size.get(top.index()).filter(|&&moved| moved > SMALL_SUBTREE) {
            own[leaves + 1..]
                .iter()
                .for_each(|node| size[node.index()] = size[node.index()].saturating_sub(moved));
            other
                .iter()
                .for_each(|node| size[node.index()] = size[node.index()].saturating_add(moved));
        }
        Leaving { top, is_above_tail, amount }
    }
}

/// The first least residual with its position, or `bound` with none if no residual is below that.
#[inline]
fn tightest<P: Word>(residuals: impl Iterator<Item = (usize, P)>, bound: P) -> (P, usize) {
    let mut least = (bound, usize::MAX);
    for (position, residual) in residuals {
        least = if residual < least.0 { (residual, position) } else { least };
        if least.0 == P::ZERO {
            break;
        }
    }
    least
}
