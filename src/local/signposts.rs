//! Tells each node its next step towards a few well-joined ones, the *junctions*.
//!
//! Where layers grow fast, as in a social network, all nodes are near a junction, and distances tell no
//! direction. Two searches then meet after about √n nodes each, but two walks to a junction after log n.

use super::tuning::{JUNCTIONS, NEAR_JUNCTION_SHARE};
use super::wiring::{BACKWARD, FORWARD, Front, Wiring};
use crate::graph::{Node, NodeMap};
use crate::network::{ArcId, Entry, Queue};
use crate::number::Word;

/// For each junction, each node's arc towards it. A directed graph has one map for each direction.
pub(crate) struct Signposts(Vec<NodeMap<ArcId>>);

impl Signposts {
    /// `None` unless a fair share of the nodes is within log n steps of every junction.
    pub fn of<W: Word>(wiring: &Wiring<W>) -> Option<Self> {
        let (mut junctions, mut maps) = (Vec::<Node>::new(), Vec::new());
        for _ in 0..JUNCTIONS {
            // The two halves of a split node would be one way through.
            let is_new = |node: &Node| junctions.iter().all(|old| old.whole() != node.whole());
            let nodes = (0..wiring.graph.node_count).map(Node::new).filter(is_new);
            let junction = nodes.max_by_key(|&node| wiring.index.arcs(node).len())?;
            for front in [FORWARD, BACKWARD].into_iter().take(1 + usize::from(wiring.directed)) {
                maps.push(towards(wiring, junction, front)?);
            }
            junctions.push(junction);
        }
        Some(Self(maps))
    }

    /// The arc by which this search goes on from a node. There is none at the junction, or far from it.
    #[inline]
    pub(super) fn step<W: Word>(
        &self,
        wiring: &Wiring<W>,
        junction: usize,
        front: Front,
        node: Node,
    ) -> Option<Entry> {
        let arc = self.0[if wiring.directed { 2 * junction + front } else { junction }][node];
        let ends = wiring.graph.edges.get(arc.edge().index())?.0;
        Some(Entry { head: if arc.is_forward() { ends.head } else { ends.tail }, arc })
    }
}

fn towards<W: Word>(wiring: &Wiring<W>, junction: Node, front: Front) -> Option<NodeMap<ArcId>> {
    let count = wiring.graph.node_count;
    let near = count.ilog2() as u8 + 1;
    // The junction is at depth 1, and 0 is unseen.
    let (mut depth, mut arcs) = (NodeMap::filled(count, 0_u8), NodeMap::filled(count, ArcId::NONE));
    let mut queue = Queue::new(count);
    depth[junction] = 1;
    queue.push(junction);
    queue.search(&wiring.index, usize::MAX, |tail, Entry { head, arc }| {
        let is_way = !wiring.directed || arc.is_forward() == (front == BACKWARD);
        let is_new = is_way && depth[head] == 0 && depth[tail] < 2 * near;
        if is_new {
            (depth[head], arcs[head]) = (depth[tail] + 1, arc.reverse());
        }
        is_new
    });
    let near_nodes = depth.iter().filter(|depth| (1..=near).contains(depth)).count();
    (near_nodes > count / NEAR_JUNCTION_SHARE).then_some(arcs)
}
