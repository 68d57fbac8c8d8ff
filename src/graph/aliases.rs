//! The id that an undirected edge has from its other end, in graphs where that differs.

use petgraph::visit::{EdgeRef, NodeIndexable};

use super::counting_sort::Counts;
use super::ids::{Edge, Ends, Node, NodeMap};
use super::memory::filled;
use super::view::FlowGraph;

/// The other id of each edge, or its listed one again. Empty if no edge has another. Graphs that have other
/// ids have no parallel edges, so the ends identify an edge.
pub(super) fn aliases<G: FlowGraph>(
    graph: G,
    node_bound: usize,
    listed: &[G::EdgeId],
    ends: impl Fn(Edge) -> Ends,
) -> Vec<G::EdgeId> {
    let (edges, mut counts) = ((0..listed.len()).map(Edge::new), Counts::new(node_bound));
    edges.clone().for_each(|edge| counts.add_ends(ends(edge)));
    let mut places = counts.into_places();
    let mut incident = filled(places.len(), (Node::NONE, Edge::new(0)));
    for (edge, ends) in edges.flat_map(|edge| [(edge, ends(edge)), (edge, ends(edge).reversed())]) {
        incident[places.next(ends.tail)] = (ends.head, edge);
    }
    let (runs, mut aliases, mut shown) = (places.into_runs(), Vec::new(), Vec::new());
    let mut ids = NodeMap::filled(node_bound, None);
    for id in graph.node_identifiers() {
        ids.get_mut(NodeIndexable::to_index(&graph, id))
            .into_iter()
            .for_each(|place| *place = Some(id));
    }
    for (node, id) in ids.nodes().filter_map(|node| Some((node, ids[node]?))) {
        let run = &mut incident[runs[node][0] as usize..runs[node][1] as usize];
        shown.clear();
        shown.extend(graph.edges(id).map(|edge| {
            (if edge.source() == id { edge.target() } else { edge.source() }, edge.id())
        }));
        // Edges are mostly shown in the order that they are listed, which spares asking for their ends' indices.
        let is_in_order = shown.len() == run.len()
            && shown.iter().zip(&*run).all(|(shown, arc)| ids[arc.0] == Some(shown.0));
        if !is_in_order {
            run.sort_unstable();
        }
        for (position, &(far, shown)) in shown.iter().enumerate() {
            let search = || {
                run.binary_search_by_key(&NodeIndexable::to_index(&graph, far), |arc| arc.0.index())
                    .ok()
            };
            let Some(position) = Some(position).filter(|_| is_in_order).or_else(search) else {
                continue;
            };
            let edge = run[position].1.index();
            if listed[edge] != shown {
                if aliases.is_empty() {
                    aliases = listed.to_vec();
                }
                aliases[edge] = shown;
            }
        }
    }
    aliases
}
