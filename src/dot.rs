use std::cell::RefCell;
use std::fmt::Display;
use std::hash::Hash;

use petgraph::dot::{Config, Dot, RankDir};
use petgraph::visit::{
    EdgeRef, GraphProp, IntoEdgeReferences, IntoNodeReferences, NodeIndexable, NodeRef,
};

use crate::{Capacity, MaxFlow};

/// Draws a flow and its default cut as Graphviz text, through petgraph's `Dot`.
///
/// An edge shows `amount/capacity`, and is grey if it is empty and red if it is cut. An undirected
/// edge has an arrow for its flow. Source side nodes are blue, and cut nodes red. `label` names each
/// node, and whatever it returns stays text. `dot -Tsvg` renders the result.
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
    flow: &MaxFlow<G::NodeId, G::EdgeId, C>,
    label: impl FnMut(G::NodeId) -> L,
) -> String
where
    G: IntoEdgeReferences + IntoNodeReferences + NodeIndexable + GraphProp,
    G::EdgeId: Hash + Eq,
    C: Capacity,
    L: Display,
{
    let (cut, label) = (flow.cut(), RefCell::new(label));
    let node_style = |graph: G, node: G::NodeRef| {
        let index = graph.to_index(node.id());
        let fill = match () {
            () if cut.nodes().contains_index(index) => "#f6c5c0",
            () if cut.source_side().contains_index(index) => "#cfe2f7",
            () => "white",
        };
        format!(
            "label = \"{}\" style = filled fillcolor = \"{fill}\" ",
            escape(&label.borrow_mut()(node.id()).to_string())
        )
    };
    let edge_style = |graph: G, edge: G::EdgeRef| {
        let (Some(carried), Some(residual)) = (flow.edge(edge.id()), flow.residual(edge.id()))
        else {
            return "style = dotted ".to_owned();
        };
        if carried.id() != edge.id() {
            // An undirected `Csr` lists each edge a second time.
            return "style = invis ".to_owned();
        }
        let [from, to] = [carried.source(), carried.target()].map(|node| graph.to_index(node));
        let crosses =
            |from, to| cut.source_side().contains_index(from) && cut.sink_side().contains_index(to);
        let colour = match () {
            () if crosses(from, to) || (!graph.is_directed() && crosses(to, from)) => {
                "color = \"#c62828\" penwidth = 3"
            }
            () if carried.amount().is_zero() => "color = gray",
            () => "color = black",
        };
        let arrow = match () {
            () if graph.is_directed() || carried.amount().is_zero() => "",
            () if carried.source() == edge.source() => "dir = forward ",
            () => "dir = back ",
        };
        format!("label = \"{}/{}\" {colour} {arrow}", carried.amount(), carried.amount() + residual)
    };
    let config = [Config::NodeNoLabel, Config::EdgeNoLabel, Config::RankDir(RankDir::LR)];
    WithoutWeights(Dot::with_attr_getters(graph, &config, &edge_style, &node_style)).to_string()
}

/// petgraph escapes the labels that it makes from weights, but not those in attributes.
fn escape(text: &str) -> String {
    text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;").replace('\n', "\\n")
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
