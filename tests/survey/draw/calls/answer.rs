use petflow::{Cut, Flow, Fraction, Infeasible, MaxFlow, MinCut, NodeSet, Stats, Switch};
use petgraph::visit::{EdgeRef, IntoEdgeReferences, NodeIndexable};

use super::Caller;

/// Where a cut puts a node. For a set, `Source` is inside.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Part {
    Source,
    Sink,
    Cut,
}

/// What a call has found. What it does not tell is empty.
#[derive(Clone, Debug, Default)]
pub struct Answer {
    pub value: Option<i128>,
    pub cost: Option<i128>,
    pub density: Option<Fraction>,
    pub limit_reached: bool,
    /// The imbalance of a proof that no flow exists, whose set is `smallest`.
    pub infeasible: Option<i128>,
    pub smallest: Vec<Part>,
    pub largest: Vec<Part>,
    /// The flow along each link.
    pub amounts: Vec<i64>,
    /// The flow on each node's own terminal arcs.
    pub own: Vec<(i64, i64)>,
    pub potentials: Vec<i128>,
    /// Whether each link is in every minimum cut, and whether it is in some.
    pub in_cuts: Vec<[bool; 2]>,
    /// The links of a question's cut.
    pub cut: Vec<usize>,
    pub tree: Vec<(usize, usize, i64)>,
    pub switches: Vec<Switch>,
    pub stats: Stats,
}

impl Caller<'_> {
    pub(super) fn set<N: Copy>(&self, set: NodeSet<'_, N>) -> Vec<Part> {
        self.indices()
            .map(|index| if set.contains_index(index) { Part::Source } else { Part::Sink })
            .collect()
    }

    pub(super) fn parts<N: Copy, E: Copy>(&self, cut: Cut<'_, N, E>) -> Vec<Part> {
        let sets = [
            (cut.source_side(), Part::Source),
            (cut.sink_side(), Part::Sink),
            (cut.nodes(), Part::Cut),
        ];
        self.indices()
            .filter_map(|index| Some(sets.iter().find(|set| set.0.contains_index(index))?.1))
            .collect()
    }

    pub(super) fn of_cut<N: Copy, E: Copy>(&self, cut: &MinCut<N, E, i64>) -> Answer {
        Answer {
            value: Some(cut.value().into()),
            limit_reached: cut.limit_reached(),
            smallest: self.parts(cut.smallest()),
            largest: self.parts(cut.largest()),
            stats: cut.stats(),
            ..Answer::default()
        }
    }

    pub(super) fn of_proof<N: Copy>(&self, proof: &Infeasible<N>) -> Answer {
        Answer {
            infeasible: Some(proof.imbalance()),
            smallest: self.set(proof.nodes()),
            ..Answer::default()
        }
    }

    pub(super) fn of_max_flow<G>(
        &self,
        graph: G,
        flow: &MaxFlow<G::NodeId, G::EdgeId, i64>,
    ) -> Answer
    where
        G: IntoEdgeReferences<EdgeWeight = u32, EdgeId: std::hash::Hash + Eq> + NodeIndexable,
    {
        self.with_flow(graph, flow, self.of_cut(flow.cut()))
    }

    pub(super) fn with_flow<G>(
        &self,
        graph: G,
        flow: &Flow<G::NodeId, G::EdgeId, i64>,
        rest: Answer,
    ) -> Answer
    where
        G: IntoEdgeReferences<EdgeWeight = u32, EdgeId: std::hash::Hash + Eq> + NodeIndexable,
    {
        let mut amounts = vec![0; self.case.links.len()];
        for edge in graph.edge_references() {
            let (at, carried) = (*edge.weight() as usize, flow.edge(edge.id()).unwrap());
            let is_along = self.node(graph, carried.source()) == self.case.links[at].tail
                && !carried.is_reversed();
            amounts[at] = if is_along { carried.amount() } else { -carried.amount() };
        }
        let own = self.indices().filter_map(|index| flow.terminal_flow_at(index)).collect();
        Answer {
            amounts,
            own,
            potentials: self.indices().filter_map(|index| flow.potential_at(index)).collect(),
            ..rest
        }
    }
}
