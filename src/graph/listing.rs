//! Whether a graph lists an undirected edge once, or once from each end as `Csr` does.
//!
//! No trait says which, so a graph is judged by what it lists and shows. That leaves two pairs of views
//! which look exactly alike, and only for those is the type asked:
//!
//! * a `Csr` with one copy of its edge hidden, and a `MatrixGraph` under a filter that keeps its edge;
//! * a `Csr` with one edge, and two opposite edges of a `Graph` or an adaptor, each shown from its tail only.
//!
//! `TypeId` needs `'static`, which an edge reference is not. So the compiler's name for the type is
//! compared with its name for a known one. Filters pass these types on.

use std::any::type_name;

use petgraph::graph::{EdgeIndex, NodeIndex};
use petgraph::visit::EdgeRef;
use petgraph::{Undirected, csr};

use super::ids::Ends;
use super::view::{FlowGraph, View};
use crate::Error;

/// Whether two types' names agree up to the first `end`.
fn start_alike<A, B>(end: char) -> bool {
    type_name::<A>().split(end).next() == type_name::<B>().split(end).next()
}

/// Whether an edge is known to have the same id from both its ends. This only spares a search.
pub(super) fn has_one_id<G: FlowGraph>() -> bool {
    start_alike::<G::EdgeId, EdgeIndex>('<')
}

/// Whether edges are known by their ends, as where node ids are keys. Asking for such a node's index takes a
/// hash, so it pays to remember. This only saves time.
#[inline]
pub(super) fn has_keyed_nodes<G: FlowGraph>() -> bool {
    type_name::<G::EdgeId>() == type_name::<(G::NodeId, G::NodeId)>()
}

/// Whether edges are shown as `GraphMap` and `MatrixGraph` show them, with the pair of their ends as their id,
/// and a node's id is made of integers, characters and strings alone. This only saves time.
pub(super) fn has_plain_pairs<G: FlowGraph>() -> bool {
    const PLAIN: &str = "u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize char bool str";
    let node_index = type_name::<NodeIndex<u8>>().split('<').next();
    let is_plain = |name| PLAIN.split(' ').any(|plain| plain == name) || Some(name) == node_index;
    let names = type_name::<G::NodeId>().split(['(', ')', '<', '>', ',', ' ', '&']);
    let shown = type_name::<(G::NodeId, G::NodeId, &())>().strip_suffix("())");
    has_keyed_nodes::<G>()
        && shown.is_some_and(|start| type_name::<G::EdgeRef>().starts_with(start))
        && names.filter(|name| !name.is_empty() && *name != "'_").all(is_plain)
}

fn is_csr<G: FlowGraph>() -> bool {
    start_alike::<G::EdgeRef, csr::EdgeReference<'_, (), Undirected>>('<')
}

/// A directed `Csr` that is not filtered knows how many edges each node has, which spares a pass.
pub(super) fn count_by_rows<G: FlowGraph>(view: View<G>) -> Option<usize> {
    let exactly = |(least, most)| (Some(least) == most).then_some(least);
    let rows = view.nodes().map(|(_, id)| exactly(view.graph.edges(id).size_hint()));
    (view.is_directed() && is_csr::<G>()).then(|| rows.sum())?
}

fn is_undirected_csr<G: FlowGraph>() -> bool {
    is_csr::<G>() && type_name::<G::EdgeRef>().contains(type_name::<Undirected>())
}

/// Of the edge references that petgraph defines, only those of `Csr` come twice.
fn is_petgraphs<G: FlowGraph>() -> bool {
    start_alike::<G::EdgeRef, Undirected>(':')
}

/// Whether `view`, which still shows all that its undirected graph lists, has each edge twice.
/// If so, the copy from the lower end stands for the edge, and hiding that hides the edge.
#[inline]
pub(super) fn is_doubled<G: FlowGraph>(view: View<G>) -> Result<bool, Error> {
    let is_csr = is_undirected_csr::<G>();
    if !is_csr && (is_petgraphs::<G>() || !shows_only_what_it_lists(view)) {
        return Ok(false);
    }
    match Copies::of(&mut view.ends_of_edges()) {
        Copies { paired: 0, .. } if !is_csr => Ok(false),
        Copies { lower_only: 0, higher_only: 0, .. } => Ok(true),
        Copies { lower_only: 0, paired: 1.., .. } if is_csr => Ok(true),
        Copies { paired: 0, higher_only: 0, .. } if is_csr => Ok(true),
        // Copies from the higher ends alone may mean every edge once, or every edge hidden.
        _ => Err(Error::InconsistentGraph),
    }
}

/// Where an edge is listed once, `edges` also shows it from the end that it is not listed from.
fn shows_only_what_it_lists<G: FlowGraph>(view: View<G>) -> bool {
    let graph = view.graph;
    let Some(first) = graph.edge_references().find(|edge| edge.source() != edge.target()) else {
        return false;
    };
    // One node mostly settles it, which spares asking for every edge of every node.
    let (far, listed) = (first.target(), graph.edge_references().count());
    let listed_there = graph.edge_references().filter(|edge| edge.source() == far).count();
    let shown = view.nodes().flat_map(|(_, id)| graph.edges(id));
    graph.edges(far).all(|edge| edge.id() != first.id())
        && graph.edges(far).count() <= listed_there
        && shown.take(listed + 1).count() == listed
}

/// How many edges, loops apart, are listed from both ends, and how many from one only.
#[derive(Clone, Copy, Default)]
struct Copies {
    paired: usize,
    lower_only: usize,
    higher_only: usize,
}

impl Copies {
    fn of(listed: &mut dyn Iterator<Item = Ends>) -> Self {
        let (mut lower, mut higher): (Vec<Ends>, Vec<Ends>) =
            listed.filter(|ends| ends.tail != ends.head).partition(|ends| ends.tail < ends.head);
        higher.iter_mut().for_each(|ends| *ends = ends.reversed());
        lower.sort_unstable();
        higher.sort_unstable();
        let (mut twins, mut paired) = (higher.iter().peekable(), 0);
        for ends in &lower {
            while twins.next_if(|&twin| twin < ends).is_some() {}
            paired += usize::from(twins.next_if_eq(&ends).is_some());
        }
        Self { paired, lower_only: lower.len() - paired, higher_only: higher.len() - paired }
    }
}

#[cfg(test)]
mod tests {
    use petgraph::csr::Csr;
    use petgraph::graph::{DiGraph, UnGraph};
    use petgraph::graphmap::UnGraphMap;
    use petgraph::stable_graph::StableUnGraph;
    use petgraph::visit::{EdgeFiltered, Reversed, UndirectedAdaptor};

    use super::*;

    fn known_as<G: FlowGraph>(_: G) -> [bool; 3] {
        [has_one_id::<G>(), is_undirected_csr::<G>(), is_petgraphs::<G>()]
    }

    #[test]
    fn the_compiler_names_petgraphs_types_as_expected() {
        let (indexed, csr) = ([true, false, true], [false, true, true]);
        assert_eq!(known_as(&UnGraph::<(), ()>::default()), indexed);
        assert_eq!(known_as(&UnGraph::<(), Vec<u8>, usize>::default()), indexed);
        assert_eq!(known_as(Reversed(&StableUnGraph::<(), (), u8>::default())), indexed);
        assert_eq!(known_as(UndirectedAdaptor(&DiGraph::<(), ()>::default())), indexed);
        assert_eq!(known_as(&Csr::<(), u8, Undirected, u16>::new()), csr);
        assert_eq!(
            known_as(&EdgeFiltered::from_fn(&Csr::<(), (), Undirected>::new(), |_| true)),
            csr
        );
        assert_eq!(known_as(&Csr::<(), ()>::new()), [false, false, true]);
        assert!(has_keyed_nodes::<&UnGraphMap<&str, ()>>() && !has_keyed_nodes::<&Csr>());
        assert_eq!(known_as(&UnGraphMap::<EdgeIndex, ()>::new()), [false; 3]);
    }

    #[test]
    fn only_keys_whose_hash_tells_them_apart_are_plain() {
        #[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
        struct Own(u32);

        assert!(has_plain_pairs::<&UnGraphMap<u32, Own>>());
        assert!(has_plain_pairs::<&UnGraphMap<(&str, (i8, char)), ()>>());
        assert!(has_plain_pairs::<&UnGraphMap<NodeIndex, ()>>());
        assert!(has_plain_pairs::<&petgraph::matrix_graph::UnMatrix<(), ()>>());
        assert!(!has_plain_pairs::<&UnGraphMap<Own, ()>>());
        assert!(!has_plain_pairs::<&UnGraphMap<(u8, Own), ()>>());
        assert!(!has_plain_pairs::<&UnGraphMap<Option<u8>, ()>>());
        assert!(!has_plain_pairs::<&UnGraphMap<&[(u8, u8)], ()>>());
        assert!(!has_plain_pairs::<UndirectedAdaptor<&petgraph::graphmap::DiGraphMap<u8, ()>>>());
        assert!(!has_plain_pairs::<&Csr<(), (), Undirected>>());
    }
}
