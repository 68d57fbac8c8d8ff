//! What each node sends or takes, or may, and what that tells of a problem's kind.

use super::source::Way;
use crate::cost::engine::auto::tuning::{HUB_WEIGHT, LOPSIDED_SHARE};
use crate::graph::{Node, NodeMap};
use crate::number::{Wide, Word};

pub(super) struct Weights {
    pub of: NodeMap<f64>,
    /// A node that weighs more is a *hub*.
    heavy: f64,
    node_bound: usize,
}

impl Weights {
    /// The nodes from `node_bound` on are outer ones, to which the `outer` ways tie the others.
    pub fn new<K>(supply: &[Wide], outer: &[Way<K>], node_bound: usize) -> Self {
        let mut of: NodeMap<f64> = supply.iter().map(|own| (*own).max(-*own).to_float()).collect();
        let most = of.iter().copied().fold(0.0, f64::max);
        for Way { ends, room, .. } in outer {
            of[ends.tail.min(ends.head)] += most.min(*room as f64);
        }
        let heavy = HUB_WEIGHT * of.iter().take(node_bound).sum::<f64>() / node_bound as f64;
        Self { of, heavy, node_bound }
    }

    #[inline]
    pub fn is_hub(&self, node: Node) -> bool {
        node.index() >= self.node_bound || self.of[node] > self.heavy
    }

    #[inline]
    fn own(&self) -> impl Iterator<Item = f64> {
        self.of.iter().copied().take(self.node_bound)
    }

    /// Whether most nodes have more than a unit, so that the simplex is the engine for it.
    #[inline]
    pub fn are_bulky(&self) -> bool {
        2 * self.own().filter(|&weight| weight > 1.0).count() > self.node_bound
    }

    /// Whether many light nodes deal with some hubs, other than one source and one sink.
    #[inline]
    pub fn are_lopsided(&self) -> bool {
        let hubs = || self.own().filter(|&weight| weight > self.heavy);
        hubs().count() > 2 && hubs().sum::<f64>() > LOPSIDED_SHARE * self.own().sum::<f64>()
    }
}
