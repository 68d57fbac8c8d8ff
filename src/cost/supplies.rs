use crate::graph::{FlowGraph, NodeMap, View};
use crate::number::{Wide, Word};
use crate::{Capacity, Error};

/// Each node's supply, if they sum to zero.
pub(super) fn balanced_supplies<G: FlowGraph, S: Capacity>(
    view: View<G>,
    mut supply: impl FnMut(G::NodeId) -> S,
) -> Result<NodeMap<Wide>, Error> {
    let mut supplies = NodeMap::filled(view.node_bound, Wide::ZERO);
    view.nodes().for_each(|(node, id)| supplies[node] = Wide::of(supply(id)));
    match supplies.iter().copied().sum() {
        Wide::ZERO => Ok(supplies),
        sum => Err(Error::UnequalSupplies { sum: sum.narrow()? }),
    }
}
