use super::Weighted;
use crate::graph::{Node, NodeMap};
use crate::network::ArcId;
use crate::number::Word;

/// For each node, one that stands for its block: the nodes that stay connected to it when all bridges
/// are gone. Tarjan's depth-first search, with the lowest node that each subtree has an edge to.
pub(super) fn blocks<W: Word>(graph: &Weighted<W>) -> NodeMap<Node> {
    let (index, mut block) = (graph.index(), NodeMap::filled(graph.node_count, Node::NONE));
    // A node's place among those without a block, counted from 1.
    let (mut place, mut open) = (NodeMap::filled(graph.node_count, 0), Vec::new());
    let mut path = Vec::new();
    for start in block.nodes() {
        let mut next = (place[start] == 0).then_some((start, ArcId::NONE));
        loop {
            if let Some((node, back)) = next.take() {
                open.push(node);
                place[node] = open.len();
                path.push((node, back, index.arcs(node).iter(), open.len()));
            }
            let Some((node, back, arcs, lowest)) = path.last_mut() else { break };
            match arcs.find(|entry| entry.arc != *back) {
                Some(entry) if place[entry.head] == 0 => {
                    next = Some((entry.head, entry.arc.reverse()))
                }
                Some(entry) => *lowest = place[entry.head].min(*lowest),
                None => {
                    let (node, lowest) = (*node, *lowest);
                    path.pop();
                    if lowest == place[node] {
                        open.drain(lowest - 1..).for_each(|member| block[member] = node);
                    } else if let Some(parent) = path.last_mut() {
                        parent.3 = parent.3.min(lowest);
                    }
                }
            }
        }
    }
    block
}
