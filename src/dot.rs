use std::cell::RefCell;
use std::fmt::Display;
use std::hash::Hash;
use std::ops::Deref;

use petgraph::dot::{Config, Dot, RankDir};
use petgraph::visit::{
    EdgeRef, GraphProp, IntoEdgeReferences, IntoNodeReferences, NodeIndexable, NodeRef,
};

use crate::solve::{Extreme, Part};
use crate::{Capacity, Flow};

/// Draws any flow, and the default cut of a maximum one, as Graphviz text, through petgraph's `Dot`.
///
/// `flow` is a [`Flow`], or anything that dereferences to one, such as a [`MaxFlow`](crate::MaxFlow).
///
/// An edge shows `amount/capacity`, and is grey if it is empty and red if it is cut. An undirected
/// edge has an arrow for its flow. Source side nodes are blue, and cut nodes red. `label` names each
/// node, and whatever it returns stays text: a control character is shown as `\u{fffd}`, and a label
/// is cut short after 2,000 characters. `dot -Tsvg` renders the result.
///
/// # Complexity
///
/// **O(n + m)**.
///
/// # Examples
///
/// ```
/// use petgraph::Graph;
///
/// let mut graph = Graph::<&str, u32>::new();
/// let (well, town) = (graph.add_node("the \"well\""), graph.add_node("town"));
/// graph.add_edge(well, town, 3);
/// let flow = petflow::max_flow(&graph, well, town, |edge| *edge.weight())?;
///
/// let text = petflow::to_dot(&graph, &flow, |node| graph[node]);
/// assert!(text.contains(r#"label = "the \"well\"""#) && text.contains(r#"label = "3/3""#));
/// # Ok::<(), petflow::Error>(())
/// ```
pub fn to_dot<G, C, L>(
    graph: G,
    flow: &(impl HoldsFlow<G::NodeId, G::EdgeId, C> + ?Sized),
    label: impl FnMut(G::NodeId) -> L,
) -> String
where
    G: IntoEdgeReferences + IntoNodeReferences + NodeIndexable + GraphProp,
    G::EdgeId: Hash + Eq,
    C: Capacity,
    L: Display,
{
    let (flow, label) = (flow.flow(), RefCell::new(label));
    let is_in = |part, index: usize| {
        flow.parts.get(index).is_some_and(|parts| parts.extremes(part).contains(Extreme::Smallest))
    };
    let node_style = |graph: G, node: G::NodeRef| {
        let index = graph.to_index(node.id());
        let fill = match () {
            () if is_in(Part::Cut, index) => "#f6c5c0",
            () if is_in(Part::Source, index) => "#cfe2f7",
            () => "white",
        };
        format!(
            "label = \"{}\" style = filled fillcolor = \"{fill}\" ",
            escape(&label.borrow_mut()(node.id()).to_string())
        )
    };
    let edge_style = |graph: G, edge: G::EdgeRef| {
        let found = flow
            .position(edge.id())
            .and_then(|at| Some((flow.edge_at(at)?, flow.loads.at(at).capacity)));
        let Some((carried, capacity)) = found else {
            return "style = dotted ".to_owned();
        };
        if carried.id() != edge.id() {
            // An undirected `Csr` lists each edge a second time.
            return "style = invis ".to_owned();
        }
        let [from, to] = [carried.source(), carried.target()].map(|node| graph.to_index(node));
        let crosses = |from, to| is_in(Part::Source, from) && is_in(Part::Sink, to);
        let colour = match () {
            () if crosses(from, to) || (!graph.is_directed() && crosses(to, from)) => {
                "color = \"#c62828\" penwidth = 3"
            }
            () if carried.amount().is_zero() => "color = gray",
            () => "color = black",
        };
        let arrow = match () {
            () if carried.amount().is_zero() => "",
            () if graph.is_directed() && carried.source() == edge.source() => "",
            () if carried.source() == edge.source() => "dir = forward ",
            () => "dir = back ",
        };
        let capacity = match () {
            () if flow.is_unlimited(capacity) => "/∞".to_owned(),
            () if capacity < carried.amount() => String::new(),
            () => format!("/{capacity}"),
        };
        format!("label = \"{}{capacity}\" {colour} {arrow}", carried.amount())
    };
    let config = [Config::NodeNoLabel, Config::EdgeNoLabel, Config::RankDir(RankDir::LR)];
    WithoutWeights(Dot::with_attr_getters(graph, &config, &edge_style, &node_style)).to_string()
}

/// Does the work of a deref coercion, which does not see through the `?` in `&max_flow(..)?`.
/// It cannot be named outside this crate.
pub trait HoldsFlow<N, E, C> {
    fn flow(&self) -> &Flow<N, E, C>;
}

impl<N, E, C> HoldsFlow<N, E, C> for Flow<N, E, C> {
    fn flow(&self) -> &Self {
        self
    }
}

impl<N, E, C, T: Deref<Target: HoldsFlow<N, E, C>> + ?Sized> HoldsFlow<N, E, C> for T {
    fn flow(&self) -> &Flow<N, E, C> {
        T::Target::flow(self)
    }
}

/// petgraph escapes the labels that it makes from weights, but not those in attributes.
fn escape(text: &str) -> String {
    /// Graphviz refuses a string of 16 KiB, and a node that is wider than 65,535 points.
    const MOST_CHARACTERS: usize = 2000;
    let mut escaped = String::new();
    for (count, character) in text.chars().enumerate().take(MOST_CHARACTERS + 1) {
        match character {
            _ if count == MOST_CHARACTERS => escaped.push('…'),
            '\\' | '"' => escaped.extend(['\\', character]),
            '&' => escaped.push_str("&amp;"),
            '\n' => escaped.push_str("\\n"),
            '\t' | '\r' => escaped.push(character),
            '\0'..' ' | '\u{fffe}' | '\u{ffff}' => escaped.push(char::REPLACEMENT_CHARACTER),
            _ => escaped.push(character),
        }
    }
    escaped
}

/// `Dot`'s own `Display` asks for weights that can be displayed, even if it shows none.
struct WithoutWeights<'a, G: IntoEdgeReferences + IntoNodeReferences>(Dot<'a, G>);

impl<G: IntoEdgeReferences + IntoNodeReferences + NodeIndexable + GraphProp> Display
    for WithoutWeights<'_, G>
{
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.0.graph_fmt(f, |_, _| Ok(()), |_, _| Ok(()))
    }
}
