//! Makes one node of each set that uncuttable edges tie together both ways.
//!
//! No cut parts such a set, so flow within it would decide nothing. In a grid or a map it could still cross
//! the whole width for every node.

use crate::engine::{Interrupt, Method, Monitor};
use crate::graph::{Counts, Ends, Node, NodeMap, Sets};
use crate::network::{ArcId, Entry, strong_components};

/// The strong components of some edges, numbered so that no edge leads to a later one.
pub(crate) struct Condensed {
    pub component: NodeMap<Node>,
    pub count: usize,
    /// The edges between components, each once, by their tails.
    pub edges: Vec<Ends>,
}

impl Condensed {
    /// `None` if all edges are loops, if they are directed and all lead the same way in the nodes' order, or if an
    /// end is not a node.
    #[inline]
    pub fn of<I: Iterator<Item = Ends>>(
        node_count: usize,
        directed: bool,
        edges: impl Fn() -> I,
        monitor: &mut Monitor<'_>,
    ) -> Result<Option<Self>, Interrupt> {
        let mut turns =
            edges().filter(|ends| ends.tail != ends.head).map(|ends| ends.tail < ends.head);
        let first = turns.next();
        if first.is_none() || (directed && turns.all(|rises| Some(rises) == first)) {
            return Ok(None);
        }
        let edges: Vec<Ends> = edges().collect();
        if !edges.iter().all(|ends| ends.are_below(node_count)) {
            return Ok(None);
        }
        monitor.enter(Method::Presolve);
        monitor.stats.arc_scans += (node_count + edges.len()) as u64;
        monitor.tick()?;
        Ok(Some(if directed {
            Self::strong(node_count, edges)
        } else {
            Self::connected(node_count, &edges)
        }))
    }

    #[inline]
    fn connected(node_count: usize, edges: &[Ends]) -> Self {
        let (mut sets, mut component, mut count) =
            (Sets::default(), NodeMap::filled(node_count, Node::NONE), 0);
        sets.reset(node_count);
        edges.iter().for_each(|&ends| sets.join(ends));
        for node in component.nodes() {
            let leader = sets.leader(node);
            component[node] = if leader == node { Node::new(count) } else { component[leader] };
            count += usize::from(leader == node);
        }
        Self { component, count, edges: Vec::new() }
    }

    #[inline]
    fn strong(node_count: usize, mut edges: Vec<Ends>) -> Self {
        let mut counts = Counts::new(node_count);
        edges.iter().for_each(|ends| counts.add(ends.tail, 1));
        let mut places = counts.into_places();
        let mut heads = vec![Node::NONE; edges.len()];
        edges.drain(..).for_each(|ends| heads[places.next(ends.tail)] = ends.head);
        let runs = places.into_runs();
        let heads_of =
            |node: Node| heads[runs[node][0] as usize..runs[node][1] as usize].iter().copied();
        let onward = |node, _| heads_of(node).map(|head| Entry { head, arc: ArcId::NONE });

        // For each component, the last one that had an edge to it.
        let (mut component, mut last_from) =
            (NodeMap::filled(node_count, Node::NONE), NodeMap::default());
        strong_components(node_count, runs.nodes(), onward, |members| {
            let tail = Node::new(last_from.len());
            last_from.push(tail);
            members.iter().for_each(|&member| component[member] = tail);
            for head in
                members.iter().flat_map(|&member| heads_of(member)).map(|head| component[head])
            {
                if std::mem::replace(&mut last_from[head], tail) != tail {
                    edges.push(Ends { tail, head });
                }
            }
        });
        edges.shrink_to_fit();
        Self { component, count: last_from.len(), edges }
    }

    /// Gives each node its component's value.
    pub fn spread<T: Copy>(&self, values: &NodeMap<T>) -> NodeMap<T> {
        self.component.iter().map(|&component| values[component]).collect()
    }
}
