use fixedbitset::FixedBitSet;

use crate::Error;
use crate::graph::NodeMap;
use crate::number::Word;

/// What a flow was solved under, and has found, beyond its edges' capacities and amounts. A list
/// that does not apply is empty.
#[derive(Clone, Debug)]
pub(crate) struct Terms<C> {
    /// Whether a capacity of `MAX` is unlimited.
    pub unlimited: bool,
    /// Each edge's lower bound.
    pub least: Vec<C>,
    /// The directed edges whose flow is negative, and whose loads are therefore turned.
    pub backward: FixedBitSet,
    /// The most that may pass through each node.
    pub node_capacity: NodeMap<C>,
    /// The flow on each node's own arc from the source, and on its arc to the sink.
    pub terminal: NodeMap<(C, C)>,
    pub potentials: Option<Potentials>,
}

impl<C> Terms<C> {
    pub fn new(unlimited: bool) -> Self {
        Self {
            unlimited,
            least: Vec::new(),
            backward: FixedBitSet::new(),
            node_capacity: NodeMap::default(),
            terminal: NodeMap::default(),
            potentials: None,
        }
    }

    /// From the prices of the graph's nodes, which those of the two outside it may follow.
    pub fn set_potentials(&mut self, price: &[impl Word], node_bound: usize) -> Result<(), Error> {
        let mut nodes =
            price.iter().map(|price| price.narrow()).collect::<Result<NodeMap<i128>, _>>()?;
        let outer = [0, 1].map(|which| nodes.get(node_bound + which).copied().unwrap_or(0));
        nodes.truncate(node_bound);
        self.potentials = Some(Potentials { nodes, outer });
        Ok(())
    }
}

/// The prices that prove a flow cheapest.
#[derive(Clone, Debug)]
pub(crate) struct Potentials {
    pub nodes: NodeMap<i128>,
    /// Those of the source and the sink outside the graph.
    pub outer: [i128; 2],
}

impl Potentials {
    /// The prices for a problem with `node_bound` nodes of the graph, and `count` in all. `None` if they
    /// are too large for sums of them to fit in `i128`.
    pub fn for_nodes<X: Word>(&self, node_bound: usize, count: usize) -> Option<NodeMap<X>> {
        let own = self.nodes.iter().chain(std::iter::repeat(&0)).take(node_bound);
        let fitting =
            |&price: &i128| X::from_capacity(price).filter(|_| price.unsigned_abs() < 1 << 120);
        own.chain(&self.outer).take(count).map(fitting).collect()
    }
}
