use std::borrow::Borrow;
use std::fmt;
use std::hash::Hash;
use std::ops::Deref;
use std::sync::OnceLock;

use super::flow::Flow;
use super::min_cut::MinCut;
use crate::graph::{Edge, FlowGraph, View};
use crate::solve::{Load, Loads, Outcome, Parts, Terms};
use crate::{Capacity, Error, Stats};

/// A maximum flow, with the minimum cuts that prove it.
///
/// It dereferences to a [`Flow`], which has the amount on each edge and the paths. `N` and `E` are
/// the graph's node and edge ids. The result does not borrow the graph.
///
/// # Examples
///
/// ```
/// use petgraph::Graph;
/// use petgraph::graph::{edge_index, node_index};
///
/// // 0 --5--> 1 --3--> 2
/// let mut graph = Graph::<(), u32>::from_edges([(0, 1, 5), (1, 2, 3)]);
/// let flow = petflow::max_flow(&graph, node_index(0), node_index(2), |edge| *edge.weight())?;
/// assert_eq!(flow.value(), 3);
/// assert_eq!(flow.residual(edge_index(0)), Some(2));
/// assert_eq!(flow.cut().edges(), [edge_index(1)]);
///
/// for edge in flow.edges() {
///     graph[edge.id()] -= edge.amount();
/// }
/// # Ok::<(), petflow::Error>(())
/// ```
#[derive(Clone)]
pub struct MaxFlow<N, E, C> {
    flow: Flow<N, E, C>,
    value: C,
    stats: Stats,
    /// Made when it is first asked for.
    cut: OnceLock<Box<MinCut<N, E, C>>>,
}

impl<N: Copy, E: Copy, C: Capacity> MaxFlow<N, E, C> {
    #[inline]
    pub(crate) fn new<G>(
        view: View<G>,
        outcome: Outcome<C>,
        loads: impl Into<Loads<C>>,
        terms: Option<Box<Terms<C>>>,
    ) -> Result<Self, Error>
    where
        G: FlowGraph<NodeId = N, EdgeId = E>,
    {
        let (mut flow, Outcome { value, parts, stats }) =
            (Flow::of_loads(view, loads, terms)?, outcome);
        flow.parts = parts;
        Ok(Self { flow, value, stats, cut: OnceLock::new() })
    }

    /// The net amount that leaves the sources.
    pub fn value(&self) -> C {
        self.value
    }

    /// The minimum cuts. The first call lists their edges, in one pass.
    pub fn cut(&self) -> &MinCut<N, E, C> {
        self.cut.get_or_init(|| {
            let Flow { nodes, ids, loads, directed, parts, .. } = &self.flow;
            let outcome = Outcome { value: self.value, parts: parts.clone(), stats: self.stats };
            let edges = (0..loads.len()).map(|at| (loads.ends(at), ids.id(Edge::new(at))));
            Box::new(MinCut::new(nodes.clone(), edges, *directed, outcome))
        })
    }

    /// How much more `edge` could carry in the direction of its flow: its capacity less its amount.
    /// An unlimited edge gives `C::MAX`, and an id that was not an edge of the graph `None`. The cost
    /// is that of [`Flow::edge`].
    ///
    /// Against the flow, a directed edge's residual is its amount, and an undirected edge's is its
    /// amount plus its capacity, which may not fit in `C`.
    pub fn residual(&self, edge: E) -> Option<C>
    where
        E: Hash + Eq,
    {
        self.residual_at(self.flow.position(edge)?)
    }

    /// The [`residual`](Self::residual) of the edge that [`Flow::edge_at`] has at `position`.
    pub fn residual_at(&self, position: usize) -> Option<C> {
        let Load { capacity, amount, .. } = self.flow.loads.get(position)?;
        Some(if self.flow.is_unlimited(capacity) {
            capacity
        } else {
            capacity.saturating_sub(amount)
        })
    }

    /// Does [`Flow::remove_cycles`]. The flow stays maximum, but may fall below a lower bound.
    pub fn remove_cycles(&mut self) {
        self.flow.remove_cycles();
    }

    /// Whether the solve stopped at its [limit](crate::Options::limit). If so, this is a feasible
    /// flow of exactly that value, and the [`cut`](Self::cut) is empty.
    pub fn limit_reached(&self) -> bool {
        self.flow.parts.first() == Some(&Parts::NOWHERE)
    }

    /// The operations that the solve made.
    pub fn stats(&self) -> Stats {
        self.stats
    }
}

impl<N, E, C> Borrow<Flow<N, E, C>> for MaxFlow<N, E, C> {
    fn borrow(&self) -> &Flow<N, E, C> {
        &self.flow
    }
}

impl<N, E, C> Deref for MaxFlow<N, E, C> {
    type Target = Flow<N, E, C>;

    fn deref(&self) -> &Flow<N, E, C> {
        &self.flow
    }
}

impl<N: Copy + fmt::Debug, E: Copy + fmt::Debug, C: Capacity> fmt::Debug for MaxFlow<N, E, C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("MaxFlow").field("cut", self.cut()).field("edges", &self.flow).finish()
    }
}
