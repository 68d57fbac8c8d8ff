//! Copies of the user's ids, by which results answer without the graph.
//!
//! Asking the graph instead would not do: half of petgraph's types cannot index an edge, and
//! `GraphMap` panics on an id that it does not know.

use std::collections::HashMap;
use std::hash::{Hash, Hasher};
use std::sync::OnceLock;

use super::ids::{Edge, Ends, Node};
use super::turned_ids::TurnedIds;

/// A map that most results never make. Boxed, it adds little to the cost of returning one.
type Lazy<K, V> = OnceLock<Box<HashMap<K, V>>>;

/// Ids by position, and positions by id.
#[derive(Clone, Debug)]
struct Table<Id> {
    ids: Vec<Id>,
    /// Made by the first look-up of an id that is not its own position.
    positions: Lazy<Id, usize>,
}

impl<Id: Copy> Table<Id> {
    fn new(ids: Vec<Id>) -> Self {
        Self { ids, positions: OnceLock::new() }
    }

    #[inline]
    fn position(&self, id: Id) -> Option<usize>
    where
        Id: Hash + Eq,
    {
        let mut guess = LastInteger(0);
        id.hash(&mut guess);
        if self.ids.get(guess.0) == Some(&id) {
            return Some(guess.0);
        }
        self.positions
            .get_or_init(|| Box::new(self.ids.iter().copied().zip(0..).collect()))
            .get(&id)
            .copied()
    }
}

/// Reads the number inside an index-like id, which is most often its position.
struct LastInteger(usize);

impl Hasher for LastInteger {
    fn finish(&self) -> u64 {
        self.0 as u64
    }
    fn write(&mut self, _: &[u8]) {}
    fn write_u8(&mut self, value: u8) {
        self.0 = value.into();
    }
    fn write_u16(&mut self, value: u16) {
        self.0 = value.into();
    }
    fn write_u32(&mut self, value: u32) {
        self.0 = value as usize;
    }
    fn write_usize(&mut self, value: usize) {
        self.0 = value;
    }
}

/// The id of each node.
#[derive(Clone, Debug)]
pub(crate) struct NodeTable<N>(Nodes<N>);

#[derive(Clone, Debug)]
enum Nodes<N> {
    /// For an index type, this takes half the memory.
    Gapless(Table<N>),
    /// A hole has no id.
    Holed(Table<Option<N>>),
}

impl<N: Copy> NodeTable<N> {
    /// The ids of all indices, in order.
    #[inline]
    pub(super) fn gapless(ids: Vec<N>) -> Self {
        Self(Nodes::Gapless(Table::new(ids)))
    }

    /// All `nodes` are below `bound`.
    pub(super) fn holed(bound: usize, nodes: impl Iterator<Item = (Node, N)>) -> Self {
        let mut ids = vec![None; bound];
        nodes.for_each(|(node, id)| ids[node.index()] = Some(id));
        Self(Nodes::Holed(Table::new(ids)))
    }

    pub fn bound(&self) -> usize {
        match &self.0 {
            Nodes::Gapless(table) => table.ids.len(),
            Nodes::Holed(table) => table.ids.len(),
        }
    }

    #[inline]
    pub fn id(&self, node: Node) -> Option<N> {
        match &self.0 {
            Nodes::Gapless(table) => table.ids.get(node.index()).copied(),
            Nodes::Holed(table) => *table.ids.get(node.index())?,
        }
    }

    /// Whether every end is a node, given that none is past the bound.
    #[inline]
    pub fn holds_all(&self, mut ends: impl Iterator<Item = Ends>) -> bool {
        matches!(self.0, Nodes::Gapless(_))
            || ends.all(|ends| self.id(ends.tail).is_some() && self.id(ends.head).is_some())
    }

    #[inline]
    pub fn find(&self, id: N) -> Option<Node>
    where
        N: Hash + Eq,
    {
        let position = match &self.0 {
            Nodes::Gapless(table) => table.position(id),
            Nodes::Holed(table) => table.position(Some(id)),
        };
        position.map(Node::new)
    }
}

/// The id of each edge.
#[derive(Clone, Debug)]
pub(crate) struct EdgeTable<E> {
    listed: Table<E>,
    aliases: Option<Box<Aliases<E>>>,
}

/// The ids that undirected edges have from their other ends.
#[derive(Clone, Debug)]
enum Aliases<E> {
    Stored(Table<E>),
    /// They are the listed ones turned round. The first look-up of one makes the table.
    Turned(OnceLock<TurnedIds>),
}

impl<E: Copy> EdgeTable<E> {
    pub(super) fn new(listed: Vec<E>, aliases: Vec<E>) -> Self {
        let aliases = (!aliases.is_empty()).then(|| Box::new(Aliases::Stored(Table::new(aliases))));
        Self { listed: Table::new(listed), aliases }
    }

    /// For ids that are pairs of plain keys, and name their edge either way round.
    pub(super) fn of_pairs(listed: Vec<E>) -> Self {
        Self {
            listed: Table::new(listed),
            aliases: Some(Box::new(Aliases::Turned(OnceLock::new()))),
        }
    }

    #[inline]
    pub fn id(&self, edge: Edge) -> E {
        self.listed.ids[edge.index()]
    }

    #[inline]
    pub fn find(&self, id: E) -> Option<Edge>
    where
        E: Hash + Eq,
    {
        let ids = &self.listed.ids;
        let as_alias = || match self.aliases.as_deref()? {
            Aliases::Stored(table) => table.position(id),
            Aliases::Turned(table) => table.get_or_init(|| TurnedIds::of(ids)).position(ids, id),
        };
        self.listed.position(id).or_else(as_alias).map(Edge::new)
    }
}
