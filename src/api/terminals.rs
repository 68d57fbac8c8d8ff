use std::fmt;
use std::hash::Hash;
use std::sync::Arc;

use crate::graph::{FlowGraph, Node, NodeMap, NodeTable, View};
use crate::network::Role;
use crate::{Capacity, Error};

/// Where flow enters the graph and where it leaves. None of the forms changes or copies the graph.
///
/// `N` is the graph's node id and `C` the capacity type. A value may hold any closure, so it cannot
/// be shared between threads: share the ids, and make one in each thread.
///
/// # Examples
///
/// ```
/// use petflow::{Options, Terminals, min_cut_with};
/// use petgraph::graph::{Graph, NodeIndex};
///
/// // 0 --3--> 2 --9--> 3
/// // 1 --4----^
/// let graph = Graph::<(), u32>::from_edges([(0, 2, 3), (1, 2, 4), (2, 3, 9)]);
/// let value = |terminals| {
///     min_cut_with(&graph, &terminals, |edge| *edge.weight(), Options::new()).map(|cut| cut.value())
/// };
/// assert_eq!(value(Terminals::pair(0.into(), 3.into()))?, 3);
/// assert_eq!(value(Terminals::sets([0.into(), 1.into()], [3.into()]))?, 7);
///
/// // Nodes 0 and 1 can give 2 and 10, and node 3 can take 8.
/// let capacities = [(2, 0), (10, 0), (0, 0), (0, 8)];
/// assert_eq!(value(Terminals::per_node(|node: NodeIndex| capacities[node.index()]))?, 6);
/// # Ok::<(), petflow::Error>(())
/// ```
pub struct Terminals<'a, N, C>(Form<'a, N, C>);

enum Form<'a, N, C> {
    Pair([N; 2]),
    Sets {
        /// The sources, then the sinks.
        members: [Vec<N>; 2],
        /// Carries the `Hash` bound from the constructor, so that only this form needs it.
        find: fn(&NodeTable<N>, N) -> Option<Node>,
        identity: Identity,
    },
    PerNode(Box<dyn Fn(N) -> (C, C) + 'a>),
}

/// Tells one pair of sets from all others. Sets never change, so a state that meets the same ones
/// again need not read them.
#[derive(Clone, Debug, Default)]
pub(crate) struct Identity(Arc<()>);

impl PartialEq for Identity {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl<'a, N: Copy + PartialEq, C: Capacity> Terminals<'a, N, C> {
    /// One source and one sink.
    pub fn pair(source: N, sink: N) -> Self {
        Self(Form::Pair([source, sink]))
    }

    /// Several sources and several sinks, each without a limit of its own.
    ///
    /// A node may be named twice in one set. An empty set, or a node in both, makes the solve fail.
    pub fn sets(sources: impl IntoIterator<Item = N>, sinks: impl IntoIterator<Item = N>) -> Self
    where
        N: Hash + Eq,
    {
        let members = [sources.into_iter().collect(), sinks.into_iter().collect()];
        Self(Form::Sets { members, find: NodeTable::find, identity: Identity::default() })
    }

    /// A source and a sink outside the graph. For each node, `capacities` gives that of an arc from
    /// the source and that of an arc to the sink.
    ///
    /// A cut pays the first for a node on the sink side and the second for a node on the source
    /// side, as image segmentation wants. [`MinCut::value`](crate::MinCut::value) includes these
    /// arcs, but [`MinCut::edges`](crate::MinCut::edges) cannot list them.
    /// [`Flow::terminal_flow`](crate::Flow::terminal_flow) has the flow on them.
    ///
    /// The [guide](crate::guide#terminals-at-every-node) shows how to give negative weights, and how
    /// to read the graph in the closure and still write the results back.
    pub fn per_node(capacities: impl Fn(N) -> (C, C) + 'a) -> Self {
        Self(Form::PerNode(Box::new(capacities)))
    }

    pub(crate) fn identity(&self) -> Option<&Identity> {
        if let Form::Sets { identity, .. } = &self.0 { Some(identity) } else { None }
    }

    pub(crate) fn is_per_node(&self) -> bool {
        matches!(self.0, Form::PerNode(_))
    }

    /// Each source and sink, checked by `find`, which returns `None` for an id outside the graph.
    /// A node in both sets is not noticed here.
    fn members(
        &self,
        find: impl Fn(N) -> Option<Node>,
    ) -> Result<impl Iterator<Item = Result<(Node, Role), Error>>, Error> {
        let (sources, sinks): (&[N], &[N]) = match &self.0 {
            Form::Pair(pair) => pair.split_at(1),
            Form::Sets { members: [sources, _], .. } if sources.is_empty() => {
                return Err(Error::NoSources);
            }
            Form::Sets { members: [_, sinks], .. } if sinks.is_empty() => {
                return Err(Error::NoSinks);
            }
            Form::Sets { members: [sources, sinks], .. } => (sources, sinks),
            Form::PerNode(_) => (&[], &[]),
        };
        let sources = sources.iter().map(|&id| (id, Role::Source));
        Ok(sources.chain(sinks.iter().map(|&id| (id, Role::Sink))).map(
            move |(id, role)| match find(id) {
                Some(node) => Ok((node, role)),
                None if role == Role::Source => Err(Error::SourceNotInGraph),
                None => Err(Error::SinkNotInGraph),
            },
        ))
    }

    /// The same in order and each once, without a pass over the nodes.
    pub(crate) fn sorted_members(
        &self,
        find: impl Fn(N) -> Option<Node>,
    ) -> Result<Vec<(Node, Role)>, Error> {
        let mut members = self.members(find)?.collect::<Result<Vec<_>, Error>>()?;
        members.sort_by_key(|member| member.0);
        members.dedup();
        match members.windows(2).find(|pair| pair[0].0 == pair[1].0) {
            Some(pair) => Err(Error::SourceIsSink { node: pair[0].0.index() }),
            None => Ok(members),
        }
    }

    pub(crate) fn roles<G: FlowGraph<NodeId = N>>(
        &self,
        view: View<G>,
    ) -> Result<NodeMap<Role>, Error> {
        let lookup = match self.0 {
            Form::Sets { find, .. } => Some((find, view.node_table())),
            _ => None,
        };
        let find = |id| {
            lookup.as_ref().map_or_else(|| view.find_node(id), |(find, table)| find(table, id))
        };
        let mut roles = NodeMap::filled(view.node_bound, Role::Inner);
        for member in self.members(find)? {
            let (node, role) = member?;
            if role == Role::Sink && roles[node] == Role::Source {
                return Err(Error::SourceIsSink { node: node.index() });
            }
            roles[node] = role;
        }
        Ok(roles)
    }

    /// A node's own source and sink capacity.
    #[inline]
    pub(crate) fn capacities(&self, node: Node, id: N) -> Result<(Node, C, C), Error> {
        let Form::PerNode(capacities) = &self.0 else { return Ok((node, C::zero(), C::zero())) };
        let (supply, demand) = capacities(id);
        Ok((node, node.checked(supply)?, node.checked(demand)?))
    }

    /// Every node's own capacities, or nothing if nodes have none.
    pub(crate) fn arcs<G: FlowGraph<NodeId = N>>(
        &self,
        view: View<G>,
    ) -> impl Iterator<Item = Result<(Node, C, C), Error>> {
        let count = if self.is_per_node() { usize::MAX } else { 0 };
        view.nodes().take(count).map(|(node, id)| self.capacities(node, id))
    }
}

impl<N: fmt::Debug, C> fmt::Debug for Terminals<'_, N, C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Form::Pair([source, sink]) => f.debug_tuple("Pair").field(source).field(sink).finish(),
            Form::Sets { members: [sources, sinks], .. } => {
                f.debug_tuple("Sets").field(sources).field(sinks).finish()
            }
            Form::PerNode(_) => f.write_str("PerNode(..)"),
        }
    }
}
