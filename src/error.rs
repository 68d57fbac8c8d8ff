use std::fmt;

/// Why a call gave no answer.
///
/// The type does not depend on the graph's, so that `?` works everywhere. It names a node by its
/// [`NodeIndexable`](petgraph::visit::NodeIndexable) index and an edge by an [`EdgeLocation`].
///
/// # Examples
///
/// ```
/// use petflow::{Error, max_flow};
/// use petgraph::Graph;
///
/// let graph = Graph::<(), i32>::from_edges([(0, 1, 4), (1, 2, -3)]);
/// let error = max_flow(&graph, 0.into(), 2.into(), |edge| *edge.weight()).unwrap_err();
/// assert!(matches!(error, Error::NegativeCapacity { edge, .. } if edge.index() == 1));
/// assert_eq!(error.to_string(), "edge 1 (node 1 to node 2) has a negative capacity");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// A node is both a source and a sink.
    #[non_exhaustive]
    SourceIsSink {
        /// The node.
        node: usize,
    },
    /// A source is not a node of the graph.
    SourceNotInGraph,
    /// A sink is not a node of the graph.
    SinkNotInGraph,
    /// The set of sources is empty.
    NoSources,
    /// The set of sinks is empty.
    NoSinks,
    /// An edge's capacity is negative.
    #[non_exhaustive]
    NegativeCapacity {
        /// The edge.
        edge: EdgeLocation,
    },
    /// A node's own capacity, or its source or sink capacity, is negative.
    #[non_exhaustive]
    NegativeNodeCapacity {
        /// The node.
        node: usize,
    },
    /// An edge's lower bound is above its upper bound, or is not zero on an undirected edge, or is
    /// negative in a problem without costs. Or a bound is NaN, or forces an infinite amount.
    #[non_exhaustive]
    InvalidBounds {
        /// The edge.
        edge: EdgeLocation,
    },
    /// A path from a source to a sink is [unlimited](crate::Options::max_is_unlimited) all the way,
    /// so there is no maximum flow and no cut.
    #[non_exhaustive]
    UnlimitedPath {
        /// Its nodes.
        path: Vec<usize>,
    },
    /// An undirected edge's cost is negative.
    #[non_exhaustive]
    NegativeCost {
        /// The edge.
        edge: EdgeLocation,
    },
    /// The supplies and demands of a minimum-cost problem do not sum to zero.
    #[non_exhaustive]
    UnequalSupplies {
        /// The supplies less the demands.
        sum: i128,
    },
    /// Float supplies and demands do not sum to zero, by more than rounding explains.
    #[non_exhaustive]
    UnequalFloatSupplies {
        /// The supplies less the demands, as text that parses to that `f64`. A float could not be `Eq`.
        sum: String,
    },
    /// A node's supply is NaN or infinite.
    #[non_exhaustive]
    InvalidSupply {
        /// The node.
        node: usize,
    },
    /// An edge's cost is NaN, is infinite where it may not be, or is not convex where it has to be.
    #[non_exhaustive]
    InvalidCost {
        /// The edge.
        edge: EdgeLocation,
        /// What is wrong with its cost.
        reason: &'static str,
    },
    /// There are flows, but no cheapest: a cycle of [unlimited](crate::Options::max_is_unlimited)
    /// edges costs less than nothing.
    #[non_exhaustive]
    UnboundedCost {
        /// Its edges, in order. With [any amount](crate::Options::any_amount), they may instead be a
        /// path from a source to a sink.
        cycle: Vec<EdgeLocation>,
    },
    /// The line of a [parametric](crate::parametric_cuts) problem at this node goes the wrong way.
    #[non_exhaustive]
    NotMonotone {
        /// The node.
        node: usize,
    },
    /// A weight given to a [`Scale`](crate::Scale) is NaN.
    #[non_exhaustive]
    NotANumber {
        /// Its position among the weights.
        position: usize,
    },
    /// A result does not fit its type.
    #[non_exhaustive]
    Overflow {
        /// The type that it does not fit.
        type_name: &'static str,
        /// The bits that it needs, its sign included if it is negative.
        bits: u32,
        /// Whether it needs a signed type.
        negative: bool,
    },
    /// The graph has more nodes than a solver can index.
    #[non_exhaustive]
    TooManyNodes {
        /// How many the problem needs, holes included.
        count: usize,
        /// How many are possible.
        limit: usize,
    },
    /// The graph has more edges than a solver can index.
    #[non_exhaustive]
    TooManyEdges {
        /// How many the problem needs.
        count: usize,
        /// How many are possible.
        limit: usize,
    },
    /// The graph listed other edges on a second pass, or an edge at a node that it does not have.
    /// A filter that does not always give the same answer does this. So does one on an undirected `Csr`,
    /// which lists each edge twice, if it is unclear which edges are meant: hide both copies of an edge,
    /// or keep exactly those with `source < target`.
    InconsistentGraph,
    /// A given flow is above an edge's capacity, or runs against a directed edge.
    #[non_exhaustive]
    FlowOutOfBounds {
        /// The edge.
        edge: EdgeLocation,
    },
    /// A given flow was made for a graph with other edges.
    #[non_exhaustive]
    FlowMismatch {
        /// The first position in `edge_references()` at which the two differ.
        edge: usize,
    },
    /// A given flow is not conserved at a node.
    #[non_exhaustive]
    Unbalanced {
        /// The node.
        node: usize,
    },
    /// A given flow passes more through a node than its capacity.
    #[non_exhaustive]
    NodeOverloaded {
        /// The node.
        node: usize,
    },
    /// A given flow is feasible, but not maximum.
    #[non_exhaustive]
    NotMaximum {
        /// The nodes of a path from a source to a sink that can take more.
        path: Vec<usize>,
    },
    /// A given flow is feasible, but its potentials do not prove it cheapest: by them it would pay to
    /// send more from one node to another, along an edge or through the terminals.
    #[non_exhaustive]
    NotCheapest {
        /// The first node.
        from: usize,
        /// The second.
        to: usize,
    },
    /// A saved [`State`](crate::incremental::State), with the reported changes, does not match the graph.
    #[non_exhaustive]
    StateMismatch {
        /// What differs.
        reason: &'static str,
    },
    /// An argument or an option has a value that this function cannot use.
    #[non_exhaustive]
    InvalidArgument {
        /// Which, and why.
        reason: &'static str,
    },
    /// The [progress callback](crate::Options::progress) stopped the solve.
    Cancelled,
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::SourceIsSink { node } => write!(f, "node {node} is both a source and a sink"),
            Self::SourceNotInGraph => f.write_str("a source is not a node of the graph"),
            Self::SinkNotInGraph => f.write_str("a sink is not a node of the graph"),
            Self::NoSources => f.write_str("the set of sources is empty"),
            Self::NoSinks => f.write_str("the set of sinks is empty"),
            Self::NegativeCapacity { edge } => write!(f, "{edge} has a negative capacity"),
            Self::NegativeNodeCapacity { node } => write!(f, "node {node} has a negative capacity"),
            Self::InvalidBounds { edge } => write!(
                f,
                "{edge} needs lower bound <= upper bound, a lower bound of 0 if it is undirected, and none below 0 in a problem without costs"
            ),
            Self::UnlimitedPath { path } => {
                write!(f, "nothing limits the flow along the nodes {path:?}")
            }
            Self::NegativeCost { edge } => {
                write!(f, "{edge} is undirected and has a negative cost")
            }
            Self::UnequalSupplies { sum } => {
                write!(f, "the supplies and demands sum to {sum}, not to zero")
            }
            Self::UnequalFloatSupplies { sum } => {
                write!(f, "the supplies and demands sum to {sum}, not to zero")
            }
            Self::InvalidSupply { node } => write!(f, "the supply of node {node} is not finite"),
            Self::InvalidCost { edge, reason } => write!(f, "the cost of {edge} {reason}"),
            Self::UnboundedCost { cycle } => {
                let nodes: Vec<usize> = cycle.iter().map(|edge| edge.source).collect();
                write!(
                    f,
                    "the cost has no lower bound: nothing limits the cycle of negative cost through the nodes {nodes:?}"
                )
            }
            Self::NotMonotone { node } => write!(
                f,
                "at node {node}, a source capacity or weight falls or a sink capacity rises with the parameter"
            ),
            Self::NotCheapest { from, to } => write!(
                f,
                "the potentials do not prove the flow cheapest: by them, more should go from node {from} to node {to}"
            ),
            Self::NotANumber { position } => write!(f, "weight {position} is NaN"),
            Self::NodeOverloaded { node } => {
                write!(f, "the flow through node {node} is above its capacity")
            }
            Self::Overflow { type_name, bits, negative } => {
                write!(f, "the result needs {bits} bits and does not fit in {type_name}: ")?;
                if type_name.starts_with('f') {
                    return f.write_str("scale the numbers down");
                }
                let signed = *negative || type_name.starts_with('i');
                let sign = if signed { 'i' } else { 'u' };
                match (bits + u32::from(signed && !negative)).next_power_of_two().max(64) {
                    width @ ..=128 => write!(
                        f,
                        "widen the numbers in the closure, as in `|edge| *edge.weight() as {sign}{width}`"
                    ),
                    _ => f.write_str("no integer type is wide enough, so scale the numbers down"),
                }
            }
            Self::TooManyNodes { count, limit } => {
                write!(f, "the problem has {count} nodes, past the index limit of {limit}")
            }
            Self::TooManyEdges { count, limit } => {
                write!(f, "the problem has {count} edges, past the index limit of {limit}")
            }
            Self::InconsistentGraph => f.write_str(
                "the graph does not list the same nodes and edges on every pass, or from both ends",
            ),
            Self::FlowOutOfBounds { edge } => write!(f, "the flow on {edge} is outside its bounds"),
            Self::FlowMismatch { edge } => {
                write!(f, "the flow was made for another graph: they differ at edge {edge}")
            }
            Self::Unbalanced { node } => write!(f, "the flow is not conserved at node {node}"),
            Self::NotMaximum { path } => {
                write!(f, "the flow is not maximum: more fits along the nodes {path:?}")
            }
            Self::StateMismatch { reason } => {
                write!(f, "the state does not match the graph: {reason}")
            }
            Self::InvalidArgument { reason } => f.write_str(reason),
            Self::Cancelled => f.write_str("the progress callback cancelled the solve"),
        }
    }
}

impl std::error::Error for Error {}

/// The edge that an [`Error`] is about.
///
/// # Examples
///
/// ```
/// use petflow::{Error, min_cut};
/// use petgraph::Graph;
///
/// let graph = Graph::<(), i32>::from_edges([(0, 1, 4), (1, 2, -3)]);
/// let result = min_cut(&graph, 0.into(), 2.into(), |edge| *edge.weight());
/// let Err(Error::NegativeCapacity { edge, .. }) = result else { unreachable!() };
/// assert_eq!((edge.index(), edge.source(), edge.target()), (1, 1, 2));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct EdgeLocation {
    pub(crate) index: usize,
    pub(crate) source: usize,
    pub(crate) target: usize,
}

impl EdgeLocation {
    /// The edge's position in `edge_references()`, which on a `Graph` is its `EdgeIndex`.
    /// The [`incremental`](crate::incremental) functions give its `EdgeIndexable` index instead.
    pub fn index(self) -> usize {
        self.index
    }

    /// The index of the edge's source node.
    pub fn source(self) -> usize {
        self.source
    }

    /// The index of the edge's target node.
    pub fn target(self) -> usize {
        self.target
    }
}

impl fmt::Display for EdgeLocation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "edge {} (node {} to node {})", self.index, self.source, self.target)
    }
}
