//! Whether a graph lists an undirected edge once, or once from each end as `Csr` does.
//!
//! No trait says which, and behaviour alone cannot: a `Csr` with one copy of its edge hidden shows
//! exactly what a filtered `MatrixGraph` shows with its edge kept. So petgraph's own types are known
//! by the name of their edge reference, which filters pass on, and other types by all their edges.

use std::any::type_name;

use petgraph::visit::EdgeRef;

use super::{Ends, FlowGraph, View};
use crate::Error;

/// Whether an edge has the same id from both its ends, whatever view it is seen through.
pub(super) fn has_one_id<G: FlowGraph>() -> bool {
    type_name::<G::EdgeId>().starts_with("petgraph::graph_impl::EdgeIndex<")
}

/// Whether `view`, which still shows all that its undirected graph lists, has each edge twice.
/// If so, the copy from the lower end stands for the edge, and hiding that hides the edge.
#[inline]
pub(super) fn is_doubled<G: FlowGraph>(view: View<G>) -> Result<bool, Error> {
    let name = type_name::<G::EdgeRef>();
    let is_csr = name.starts_with("petgraph::csr::") && name.contains("petgraph::Undirected");
    let lists_once = has_one_id::<G>() || name.starts_with("petgraph::visit::");
    if !is_csr && (lists_once || !shows_only_what_it_lists(view)) {
        return Ok(false);
    }
    let copies = Copies::of(&mut view.ends_of_edges());
    match copies {
        Copies { paired: 0, .. } if !is_csr => Ok(false),
        Copies { lower_only: 0, higher_only: 0, .. } => Ok(true),
        Copies { lower_only: 0, .. } | Copies { paired: 0, higher_only: 0, .. } if is_csr => {
            Ok(true)
        }
        _ => Err(Error::InconsistentGraph),
    }
}

/// Where an edge is listed once, `edges` also shows it from the end that it is not listed from.
fn shows_only_what_it_lists<G: FlowGraph>(view: View<G>) -> bool {
    let graph = view.graph;
    let Some(first) = graph.edge_references().find(|edge| edge.source() != edge.target()) else {
        return false;
    };
    let listed = graph.edge_references().count();
    let shown = view.nodes().flat_map(|(_, id)| graph.edges(id));
    graph.edges(first.target()).all(|edge| edge.id() != first.id())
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
