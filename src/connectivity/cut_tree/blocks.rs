use crate::graph::{Node, NodeMap};
use crate::local::Weighted;
use crate::network::{ArcId, strong_components};
use crate::number::Word;

/// For each node, one that stands for its block: the nodes that stay connected to it when all bridges
/// are gone. Those are the strong components for a search that never goes back over the edge it came by.
pub(super) fn blocks<W: Word>(graph: &Weighted<W>) -> NodeMap<Node> {
    let (index, mut block) = (graph.index(), NodeMap::filled(graph.node_count, Node::NONE));
    let onward = |node, came: ArcId| {
        index.arcs(node).iter().copied().filter(move |entry| entry.arc != came.reverse())
    };
    strong_components(graph.node_count, block.nodes(), onward, |members| {
        members.iter().for_each(|&member| block[member] = members[0]);
    });
    block
}
