use petgraph::visit::{GraphProp, IntoEdges, IntoNodeIdentifiers, NodeIndexable};

use super::audit::Audit;
use crate::graph::View;
use crate::number::{Wide, Word};
use crate::{Capacity, Error, Flow, Terminals};

/// Finds a pseudoflow's imbalances, and which of the paper's properties it has.
///
/// # Errors
///
/// * [`Error::FlowOutOfBounds`], since a pseudoflow must respect the capacities.
/// * [`Error::FlowMismatch`] if it was made for other edges.
/// * [`Error::Overflow`] if an imbalance does not fit in `i128`, which takes 128-bit capacities.
/// * Those of [`max_flow_with`](crate::max_flow_with) for a problem that is not valid.
///
/// # Complexity
///
/// **O(n + m)** time and space.
///
/// # Examples
///
/// ```
/// use petflow::{Flow, Terminals, inspect};
/// use petgraph::graphmap::DiGraphMap;
///
/// // s --5--> a --3--> b --4--> t, with the terminal arcs saturated
/// let graph = DiGraphMap::<_, u32>::from_edges([('s', 'a', 5), ('a', 'b', 3), ('b', 't', 4)]);
/// let pseudoflow = Flow::new(&graph, |(from, _, weight)| if from == 'a' { 0 } else { *weight })?;
///
/// let found = inspect(&graph, &Terminals::pair('s', 't'), |(_, _, weight)| *weight, &pseudoflow)?;
/// assert_eq!(found.imbalances(), [('a', 5), ('b', -4)]);
/// assert!(found.is_maximum() && found.is_st_blocked());
/// assert!(!found.is_blocked(), "a balancing path leads from a to b");
/// # Ok::<(), petflow::Error>(())
/// ```
pub fn inspect<G, C>(
    graph: G,
    terminals: &Terminals<'_, G::NodeId, C>,
    capacity: impl FnMut(G::EdgeRef) -> C,
    pseudoflow: &Flow<G::NodeId, G::EdgeId, C>,
) -> Result<Inspection<G::NodeId>, Error>
where
    G: IntoEdges + NodeIndexable + IntoNodeIdentifiers + GraphProp,
    C: Capacity,
{
    let view = View::new(graph)?;
    let audit = Audit::new(view, terminals, capacity, pseudoflow)?;
    let unbalanced = view.nodes().filter(|&(node, _)| audit.imbalance[node] != Wide::ZERO);
    let imbalances = unbalanced.map(|(node, id)| Ok((id, audit.imbalance[node].narrow()?)));

    let (source, sink) = (|node| audit.fed[node], |node| audit.drained[node]);
    let excess = |node| audit.imbalance[node] > Wide::ZERO;
    let deficit = |node| audit.imbalance[node] < Wide::ZERO;
    let maximum = audit.path(source, sink).is_none();
    Ok(Inspection {
        imbalances: imbalances.collect::<Result<_, Error>>()?,
        maximum,
        s_blocked: maximum && audit.path(source, deficit).is_none(),
        t_blocked: maximum && audit.path(excess, sink).is_none(),
        has_balancing_path: audit.path(excess, deficit).is_some(),
    })
}

/// What [`inspect`] found. Paths are in the pseudoflow's residual network.
///
/// # Examples
///
/// ```
/// use petgraph::graphmap::DiGraphMap;
///
/// let graph = DiGraphMap::<_, u32>::from_edges([('s', 'a', 5), ('a', 't', 3)]);
/// let saturated = petflow::Flow::new(&graph, |(_, _, weight)| *weight)?;
/// let terminals = petflow::Terminals::pair('s', 't');
/// let found = petflow::inspect(&graph, &terminals, |(_, _, weight)| *weight, &saturated)?;
/// assert!(found.is_blocked() && found.imbalances() == [('a', 2)]);
/// # Ok::<(), petflow::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Inspection<N> {
    imbalances: Vec<(N, i128)>,
    maximum: bool,
    s_blocked: bool,
    t_blocked: bool,
    has_balancing_path: bool,
}

impl<N> Inspection<N> {
    /// Inflow less outflow at each node where that is not zero, apart from sources and sinks: an
    /// excess if positive, a deficit if negative. It is empty exactly if the pseudoflow is a flow.
    pub fn imbalances(&self) -> &[(N, i128)] {
        &self.imbalances
    }

    /// Whether no path leads from the source to the sink.
    pub fn is_maximum(&self) -> bool {
        self.maximum
    }

    /// Whether it is maximum, and no path leads from the source to a deficit.
    pub fn is_s_blocked(&self) -> bool {
        self.s_blocked
    }

    /// Whether it is maximum, and no path leads from an excess to the sink.
    pub fn is_t_blocked(&self) -> bool {
        self.t_blocked
    }

    /// Whether it is both s-blocked and t-blocked.
    pub fn is_st_blocked(&self) -> bool {
        self.s_blocked && self.t_blocked
    }

    /// Whether it is st-blocked, and no path leads from an excess to a deficit.
    pub fn is_blocked(&self) -> bool {
        self.is_st_blocked() && !self.has_balancing_path
    }
}
