//! Supplies and lower bounds against Hoffman's condition, checked on every set of nodes.

use std::ops::RangeInclusive;

use petflow::{Error, Flow, Infeasible, Options, feasible_flow, max_flow_with_bounds};
use petgraph::graph::{EdgeIndex, NodeIndex, UnGraph};
use petgraph::stable_graph::StableGraph;
use petgraph::{Directed, EdgeType, Undirected};

use crate::case::Case;
use crate::check;
use crate::oracle::{Plain, Set, best, carried, has, set_of};
use crate::problems::options;

/// A case whose edges have bounds, with holes.
struct Bounded<Ty> {
    graph: StableGraph<usize, RangeInclusive<i8>, Ty>,
    ids: Vec<NodeIndex>,
    edges: Vec<(usize, usize, i32, i32)>,
}

impl<Ty: EdgeType> Bounded<Ty> {
    fn new(case: &Case, lower: &[u8]) -> Self {
        let (graph, ids) = case.with_holes::<i8, Ty>();
        let mut lower = lower
            .iter()
            .map(|&lower| if Ty::is_directed() && lower % 4 == 1 { lower as i8 & 7 } else { 0 });
        let graph =
            graph.map(|_, &node| node, |_, &most| lower.next().unwrap_or(0).min(most)..=most);
        let edges = graph
            .edge_weights()
            .zip(&case.edges)
            .map(|(bounds, &(a, b, _))| (a, b, (*bounds.start()).into(), (*bounds.end()).into()));
        Self { edges: edges.collect(), graph, ids }
    }

    /// The most that can leave `set`, net.
    fn most_out(&self, set: Set) -> i32 {
        let net = |&(a, b, least, most): &(usize, usize, i32, i32)| match (has(set, a), has(set, b))
        {
            (true, false) => most,
            (false, true) => {
                if Ty::is_directed() {
                    -least
                } else {
                    most
                }
            }
            _ => 0,
        };
        self.edges.iter().map(net).sum()
    }

    /// What `set` is left with at best: an excess, or else a deficit.
    fn stuck(&self, set: Set, supplies: &[i32]) -> i32 {
        let supply: i32 =
            (0..supplies.len()).filter(|&node| has(set, node)).map(|node| supplies[node]).sum();
        (supply - self.most_out(set)).max(0) + (supply + self.most_out(!set)).min(0)
    }

    fn assert_proves(&self, proof: &Infeasible<NodeIndex>, supplies: &[i32], exempt: Set) {
        let set = set_of(proof.nodes(), &self.ids);
        assert!(proof.imbalance() != 0 && set & exempt == 0);
        assert_eq!(i128::from(self.stuck(set, supplies)), proof.imbalance());
    }

    /// Checks the bounds, and returns each node's net outflow.
    fn outflows(&self, flow: &Flow<NodeIndex, EdgeIndex, i8>) -> Vec<i32> {
        let mut net = vec![0; self.ids.len()];
        for (&(a, b, least, most), (from, to, amount)) in
            self.edges.iter().zip(carried(flow, &self.ids))
        {
            assert!((from, to) == (a, b) || (!Ty::is_directed() && (from, to) == (b, a)));
            assert!((least..=most).contains(&(amount as i32)));
            net[from] += amount as i32;
            net[to] -= amount as i32;
        }
        net
    }
}

#[test]
fn feasible_flows_and_proofs() {
    fn property<Ty: EdgeType>(case: Case, lower: Vec<u8>, supplies: Vec<i8>, choice: u8) {
        let problem = Bounded::<Ty>::new(&case, &lower);
        let mut supplies: Vec<i32> = (0..case.nodes)
            .map(|node| supplies.get(node).map_or(0, |supply| i32::from(supply % 2)))
            .collect();
        supplies[0] -= if choice % 5 > 0 { supplies.iter().sum() } else { 0 };
        let graph = &problem.graph;
        match feasible_flow(
            graph,
            |node| supplies[graph[node]],
            |edge| edge.weight().clone(),
            options(choice),
        )
        .unwrap()
        {
            Ok(flow) => assert_eq!(problem.outflows(&flow), supplies),
            Err(proof) => problem.assert_proves(&proof, &supplies, 0),
        }
    }
    check(3000, property::<Directed> as fn(Case, Vec<u8>, Vec<i8>, u8));
    check(1000, property::<Undirected> as fn(Case, Vec<u8>, Vec<i8>, u8));
}

#[test]
fn maximum_flows_under_lower_bounds() {
    fn property<Ty: EdgeType>(case: Case, lower: Vec<u8>, choice: u8) {
        let problem = Bounded::<Ty>::new(&case, &lower);
        crate::algorithms::with_each_form::<i8>(
            &case,
            &problem.ids,
            Ty::is_directed(),
            |terminals, plain: &Plain| {
                let (value, smallest, largest) =
                    best(plain.source_sides().map(|side| (problem.most_out(side), side))).unwrap();
                match max_flow_with_bounds(
                    &problem.graph,
                    terminals,
                    |edge| edge.weight().clone(),
                    options(choice),
                ) {
                    Ok(Ok(flow)) => {
                        let net = problem.outflows(&flow);
                        assert!(
                            (0..case.nodes).all(
                                |node| net[node] == 0 || has(plain.sources | plain.sinks, node)
                            )
                        );
                        assert_eq!(
                            (0..case.nodes)
                                .filter(|&node| has(plain.sources, node))
                                .map(|node| net[node])
                                .sum::<i32>(),
                            value
                        );
                        let sides = [flow.cut().smallest(), flow.cut().largest()]
                            .map(|cut| set_of(cut.source_side(), &problem.ids));
                        assert_eq!((i32::from(flow.value()), sides), (value, [smallest, largest]));
                    }
                    Ok(Err(proof)) => problem.assert_proves(
                        &proof,
                        &vec![0; case.nodes],
                        plain.sources | plain.sinks,
                    ),
                    Err(Error::Overflow { .. }) => assert!(i8::try_from(value).is_err()),
                    Err(error) => assert!(plain.sources == 0, "{error}"),
                }
            },
        );
    }
    check(2000, property::<Directed> as fn(Case, Vec<u8>, u8));
    check(500, property::<Undirected> as fn(Case, Vec<u8>, u8));
}

#[test]
fn bounds_that_make_no_sense() {
    let (undirected, directed) =
        (UnGraph::<(), ()>::from_edges([(0, 1)]), petgraph::Graph::<(), ()>::from_edges([(0, 1)]));
    let errors = [
        feasible_flow(&undirected, |_| 0, |_| 1..=2, Options::new()).err(),
        feasible_flow(&directed, |_| 0, |_| -1..=2, Options::new()).err(),
        feasible_flow(&directed, |_| 0, |_| RangeInclusive::new(3, 2), Options::new()).err(),
    ];
    assert!(errors.iter().all(|error| matches!(error, Some(Error::InvalidBounds { .. }))));
}
