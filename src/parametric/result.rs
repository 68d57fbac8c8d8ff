use std::fmt;
use std::hash::Hash;

use crate::Fraction;
use crate::graph::{NodeMap, NodeTable};

/// When a node is on the source side, or in the closure, as a parameter rises.
///
/// The order is that of joining: `Always`, then each `At` by its value, then `Never`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Switch {
    /// At every value.
    Always,
    /// At every value above this one. At this very value, either choice is as good.
    At(Fraction),
    /// At none.
    Never,
}

/// The result of [`parametric_cuts`](crate::parametric_cuts) and
/// [`parametric_closures`](crate::parametric_closures), which have examples.
///
/// It describes the smallest best source side, or closure, at every value of the parameter. Those sets
/// are nested, so one [`Switch`] for each node says it all. It does not borrow the graph.
#[derive(Clone)]
pub struct Parametric<N> {
    nodes: NodeTable<N>,
    switches: NodeMap<Switch>,
    breakpoints: Vec<Fraction>,
}

impl<N: Copy> Parametric<N> {
    pub(crate) fn new(nodes: NodeTable<N>, switches: NodeMap<Switch>) -> Self {
        let mut breakpoints: Vec<Fraction> = switches
            .iter()
            .filter_map(|&switch| if let Switch::At(at) = switch { Some(at) } else { None })
            .collect();
        breakpoints.dedup();
        breakpoints.sort_unstable();
        breakpoints.dedup();
        breakpoints.shrink_to_fit();
        Self { nodes, switches, breakpoints }
    }

    /// The values at which the set grows, in rising order.
    pub fn breakpoints(&self) -> &[Fraction] {
        &self.breakpoints
    }

    /// When `node` joins, or `None` if it was not a node of the graph. The cost is that of
    /// [`NodeSet::contains`](crate::NodeSet::contains).
    pub fn switch(&self, node: N) -> Option<Switch>
    where
        N: Hash + Eq,
    {
        self.nodes.find(node).map(|node| self.switches[node])
    }

    /// Every node with its switch, in the order of their indices.
    pub fn switches(&self) -> impl Iterator<Item = (N, Switch)> + Clone {
        self.switches.nodes().filter_map(|node| Some((self.nodes.id(node)?, self.switches[node])))
    }

    /// The smallest best set at this value of the parameter. **O(n)**.
    pub fn source_side(&self, at: Fraction) -> impl Iterator<Item = N> + Clone {
        self.switches().filter(move |&(_, switch)| switch < Switch::At(at)).map(|(id, _)| id)
    }
}

impl<N: Copy + fmt::Debug> fmt::Debug for Parametric<N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self.switches()).finish()
    }
}
