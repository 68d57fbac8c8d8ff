//! What each node sends or takes, or may, and what that tells of a problem's kind.

use crate::Capacity;
use crate::cost::engine::auto::tuning::{HUB_WEIGHT, LOPSIDED_SHARE};
use crate::cost::reading::Outer;
use crate::graph::{Node, NodeMap};
use crate::number::{Wide, Word, nearest_float};

pub(super) struct Weights {
    pub of: NodeMap<f64>,
    /// A node that weighs more is a *hub*.
    heavy: f64,
    node_bound: usize,
}

impl Weights {
    /// The nodes from `node_bound` on are outer ones, to which the `outer` edges tie the others.
    pub fn new(supply: &[Wide], outer: &[Outer<impl Capacity>], node_bound: usize) -> Self {
        let mut of: NodeMap<f64> = supply.iter().map(|own| (*own).max(-*own).to_float()).collect();
        let most = of.iter().copied().fold(0.0, f64::max);
        for Outer { ends, capacity, .. } in outer {
            of[ends.tail.min(ends.head)] +=
                capacity.map_or(most, |own| most.min(nearest_float(own)));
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
