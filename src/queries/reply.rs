use super::prepared::Names;
use crate::graph::{Edge, Node};
use crate::local::{FORWARD, Front, Local, Wiring};
use crate::number::Word;
use crate::solve::Load;
use crate::{Capacity, EdgeFlow, Error, Stats};

/// The reply to a [question](super::Asker::ask). It has only what the question touched, and borrows nothing.
///
/// If the [limit was reached](Self::limit_reached) there is no cut, so the cut's lists and the side are empty.
/// Lists are in no useful order, but the same question gives the same one. The [module](super) has an example.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Reply<N, E, C> {
    value: C,
    limit_reached: bool,
    cut_edges: Vec<E>,
    cut_nodes: Vec<N>,
    smaller_side: Vec<N>,
    smaller_side_has_sources: bool,
    flows: Vec<EdgeFlow<N, E, C>>,
    stats: Stats,
}

impl<N, E, C: Capacity> Reply<N, E, C> {
    /// The most that can get from the sources to the sinks, or the [limit](crate::Options::limit) if that is less.
    pub fn value(&self) -> C {
        self.value
    }

    /// Whether as much as the [limit](crate::Options::limit) can get through.
    pub fn limit_reached(&self) -> bool {
        self.limit_reached
    }

    /// The edges of a minimum cut, those of capacity zero included. Without them and the
    /// [`cut_nodes`](Self::cut_nodes), nothing gets through.
    pub fn cut_edges(&self) -> &[E] {
        &self.cut_edges
    }

    /// The nodes of that cut, which are on neither side. There are none unless
    /// [nodes have capacities](super::prepare_through_nodes).
    pub fn cut_nodes(&self) -> &[N] {
        &self.cut_nodes
    }

    /// The nodes on one side of that cut, with its terminals. No side of any minimum cut has fewer.
    pub fn smaller_side(&self) -> &[N] {
        &self.smaller_side
    }

    /// Whether the [`smaller_side`](Self::smaller_side) has the sources. If not, it has the sinks, or is empty.
    pub fn smaller_side_has_sources(&self) -> bool {
        self.smaller_side_has_sources
    }

    /// The edges that carry anything, in a flow of the [`value`](Self::value). Some of it may go round in cycles.
    pub fn flows(&self) -> &[EdgeFlow<N, E, C>] {
        &self.flows
    }

    /// The operations that the question took.
    pub fn stats(&self) -> Stats {
        self.stats
    }
}

/// The half of a split node that a search comes to last. The node is on that search's side if this is.
pub(super) fn last_half(front: Front, half: Node) -> Node {
    if front == FORWARD { half.whole().exit() } else { half.whole().entrance() }
}

/// A [`Reply`] that is not yet in the user's ids.
pub(super) struct Finding<'a, W> {
    pub wiring: &'a Wiring<W>,
    pub local: &'a Local<W>,
    /// The search that has reached all of the smaller side.
    pub side: Option<Front>,
    pub limit_reached: bool,
}

impl<W: Word> Finding<'_, W> {
    pub fn into_reply<N: Copy, E: Copy, C: Capacity>(
        self,
        value: C,
        names: &Names<N, E>,
        stats: Stats,
    ) -> Result<Reply<N, E, C>, Error> {
        let Self { wiring, local, side, limit_reached } = self;
        let id = |node| names.id(node);
        // The graph's own edges come first, and then the arcs within its nodes.
        let owner = |edge: Edge| Edge::new(edge.index() / names.ways);
        let is_within_node = |edge: &Edge| owner(*edge).index() >= names.edges.len();

        let border = side.into_iter().flat_map(|front| local.border(wiring, front));
        let (cut_nodes, cut_edges): (Vec<_>, Vec<_>) =
            border.map(|entry| entry.arc.edge()).partition(is_within_node);
        let members = side.into_iter().flat_map(|front| {
            local.reached[front]
                .iter()
                .copied()
                .filter(move |&node| !names.is_split || node == last_half(front, node))
        });

        let mut flows = Vec::with_capacity(local.flow.touched().len());
        for &edge in local.flow.touched().iter().filter(|edge| !is_within_node(edge)) {
            // Of an edge's two opposite arcs, the one that carries more speaks for both.
            let twin =
                (names.ways == 2).then(|| local.flow.along(wiring, Edge::new(edge.index() ^ 1)));
            let along = local.flow.along(wiring, edge);
            let net = twin.map_or(along, |against| (along - against).positive_part());
            let mut load = Load::empty(wiring.graph.edges[edge.index()].0);
            load.set(net)?;
            if net != W::ZERO {
                flows.push(EdgeFlow::new(
                    names.edges[owner(edge).index()],
                    [id(load.ends.tail)?, id(load.ends.head)?],
                    load.amount,
                ));
            }
        }
        Ok(Reply {
            value,
            limit_reached,
            cut_edges: cut_edges.iter().map(|&edge| names.edges[owner(edge).index()]).collect(),
            cut_nodes: cut_nodes
                .iter()
                .map(|edge| id(wiring.graph.edges[edge.index()].0.tail))
                .collect::<Result<_, _>>()?,
            smaller_side: members.map(id).collect::<Result<_, _>>()?,
            smaller_side_has_sources: side == Some(FORWARD),
            flows,
            stats,
        })
    }
}
