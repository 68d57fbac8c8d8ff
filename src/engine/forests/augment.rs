//! Sends flow over an arc between the forests, and moves what that leaves behind to the roots.

use super::{Branch, DEFICIT, EXCESS, Forests, Which};
use crate::engine::monitor::Monitor;
use crate::graph::Node;
use crate::network::{ArcId, Network, Residuals, signed};
use crate::number::Word;

impl Forests {
    /// Sends as much over `bridge` as the tree of `met`, in the resting forest, can carry. The tree
    /// of `node` may be left with an imbalance to move, but the total excess does not rise. If that
    /// would be most of the amount, it would flood the tree, so only what both can carry is sent.
    #[inline]
    pub(super) fn augment<const SIDE: Which, const OTHER: Which, W: Word>(
        &mut self,
        network: &mut Network<W>,
        node: Node,
        bridge: ArcId,
        met: Node,
        monitor: &mut Monitor<'_>,
    ) {
        let most = self.bottleneck::<OTHER, W>(network, met, network.residuals[bridge]);
        let least = self.bottleneck::<SIDE, W>(network, node, most);
        if least == W::ZERO {
            // An edit has closed an arc on the way.
            self.orphan_below_closed_arc::<SIDE, W>(network, node, monitor);
            return self.orphan_below_closed_arc::<OTHER, W>(network, met, monitor);
        }
        let amount = if least < most.half() { least } else { most };
        network.residuals.send(bridge, amount);
        monitor.stats.paths += 1;
        monitor.stats.pushes += 1;
        self.drain::<OTHER, W>(network, met, amount, monitor);
        let absorbed = self.drain::<SIDE, W>(network, node, amount, monitor);
        self.sent += absorbed.to_wide();
        if !self.stranded.is_empty() {
            self.place_stranded(network, monitor);
        }
    }

    /// The most, up to `amount`, that the path between `node` and its root can carry.
    #[inline]
    fn bottleneck<const SIDE: Which, W: Word>(
        &self,
        network: &Network<W>,
        mut node: Node,
        mut amount: W,
    ) -> W {
        loop {
            let branch = self.branch[node];
            if branch.parent == node {
                return amount.min(signed::<SIDE, W>(network.imbalance[node]));
            }
            amount = amount.min(network.residuals.room(branch.arc));
            node = branch.parent;
        }
    }

    /// Carries `amount` of the other side's imbalance from `node` towards its root, in a solve
    /// with any more that lies on the way. What an arc cannot take is stranded below it. Returns what
    /// the root absorbs.
    #[inline]
    pub(super) fn drain<const SIDE: Which, W: Word>(
        &mut self,
        network: &mut Network<W>,
        mut node: Node,
        mut amount: W,
        monitor: &mut Monitor<'_>,
    ) -> W {
        let merges = !self.stranded.is_empty() && !self.is_repairing();
        let absorbed = loop {
            if !merges {
                let (residuals, pushes) = (&mut network.residuals, &mut monitor.stats.pushes);
                node = carry(&self.branch, residuals, node, amount, pushes);
            }
            let branch = self.branch[node];
            if branch.parent == node {
                let own = signed::<SIDE, W>(network.imbalance[node]);
                network.imbalance[node] = signed::<SIDE, W>(own - amount);
                if own <= amount {
                    self.cut(node, own < amount);
                }
                break own.min(amount);
            }
            if merges && signed::<SIDE, W>(network.imbalance[node]) < W::ZERO {
                amount -=
                    signed::<SIDE, W>(std::mem::replace(&mut network.imbalance[node], W::ZERO));
            }
            let room = network.residuals[branch.arc];
            if room <= amount {
                network.imbalance[node] += signed::<SIDE, W>(room - amount);
                self.cut(node, room < amount);
                amount = room;
            }
            network.residuals.send(branch.arc, amount);
            monitor.stats.pushes += 1;
            node = branch.parent;
        };
        if !self.orphans.is_empty() {
            self.adopt_orphans::<SIDE>(&network.index, network.residuals.open(), monitor);
        }
        absorbed
    }

    #[inline]
    fn cut(&mut self, node: Node, is_stranded: bool) {
        self.branch[node].parent = Node::NONE;
        self.orphans.push(node);
        if is_stranded {
            self.stranded.push_back(node);
        }
    }

    /// Moves each stranded imbalance on, or roots a tree at it if its node has left the forest.
    pub(super) fn place_stranded<W: Word>(
        &mut self,
        network: &mut Network<W>,
        monitor: &mut Monitor<'_>,
    ) {
        while let Some(node) = self.stranded.pop_front().filter(|_| !self.gives_up(monitor)) {
            if network.imbalance[node] > W::ZERO {
                self.place::<EXCESS, DEFICIT, W>(network, node, monitor);
            } else if network.imbalance[node] < W::ZERO {
                self.place::<DEFICIT, EXCESS, W>(network, node, monitor);
            }
        }
    }

    /// `node` has an imbalance of the kind that roots have on `SIDE`.
    #[inline]
    fn place<const SIDE: Which, const OTHER: Which, W: Word>(
        &mut self,
        network: &mut Network<W>,
        node: Node,
        monitor: &mut Monitor<'_>,
    ) {
        if self.level::<OTHER>(node) > 0 {
            let mut amount = signed::<SIDE, W>(network.imbalance[node]);
            // More than a long path can carry would cut it in many places, and orphan most of the forest.
            if self.is_repairing() {
                amount = self.bottleneck::<OTHER, W>(network, node, amount);
                if amount == W::ZERO {
                    self.stranded.push_front(node);
                    return self.orphan_below_closed_arc::<OTHER, W>(network, node, monitor);
                }
            }
            network.imbalance[node] -= signed::<SIDE, W>(amount);
            if network.imbalance[node] != W::ZERO {
                self.stranded.push_front(node);
            }
            let absorbed = self.drain::<OTHER, W>(network, node, amount, monitor);
            self.sent += absorbed.to_wide();
        } else if self.branch[node].level == 0 {
            let level = if self.is_repairing() { 1 } else { self.depth::<SIDE>() };
            self.attach::<SIDE>(node, level, node, ArcId::NONE);
        } else {
            (self.branch[node].parent, self.branch[node].arc) = (node, ArcId::NONE);
        }
    }
}

/// Sends `amount` towards the root for as long as no arc fills. Returns the node that it comes to.
// On its own, and with no call inside, the loop keeps its vectors in registers.
#[inline(never)]
fn carry<W: Word>(
    branch: &[Branch],
    residuals: &mut Residuals<W>,
    mut node: Node,
    amount: W,
    pushes: &mut u64,
) -> Node {
    loop {
        let Branch { parent, arc, .. } = branch[node.index()];
        if parent == node || !residuals.send_if_roomy(arc, amount) {
            return node;
        }
        (node, *pushes) = (parent, *pushes + 1);
    }
}
