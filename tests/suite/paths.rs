//! Cycles and paths.

use petflow::{Amount, Flow, max_flow};
use petgraph::algo::is_cyclic_directed;
use petgraph::graph::{DiGraph, EdgeIndex, NodeIndex};
use petgraph::{Directed, EdgeType, Undirected};

use crate::case::Case;
use crate::check;
use crate::oracle::carried;

type Edges = [(usize, usize, u128)];

fn net_outflow(edges: &Edges, nodes: usize) -> Vec<i128> {
    let mut net = vec![0; nodes];
    for &(from, to, amount) in edges {
        net[from] += amount as i128;
        net[to] -= amount as i128;
    }
    net
}

fn assert_decomposes(flow: &Flow<NodeIndex, EdgeIndex, u64>, ids: &[NodeIndex]) {
    let before = carried(flow, ids);
    let net = net_outflow(&before, ids.len());
    let mut acyclic = flow.clone();
    acyclic.remove_cycles();
    let after = carried(&acyclic, ids);
    assert_eq!(net_outflow(&after, ids.len()), net);
    assert!(
        before
            .iter()
            .zip(&after)
            .all(|(old, new)| (new.0, new.1) == (old.0, old.1) && new.2 <= old.2)
    );
    let carrying =
        after.iter().filter(|edge| edge.2 > 0).map(|edge| (edge.0 as u32, edge.1 as u32));
    assert!(!is_cyclic_directed(&DiGraph::<(), ()>::from_edges(carrying)));

    let paths = flow.paths();
    let number = |id| ids.iter().position(|&other| other == id).unwrap();
    let mut used: Vec<_> = before.iter().map(|&(from, to, _)| (from, to, 0)).collect();
    for path in &paths {
        let nodes = path.nodes();
        assert!(
            path.amount() > 0
                && net[number(nodes[0])] > 0
                && net[number(nodes[nodes.len() - 1])] < 0
        );
        assert_eq!(path.edges().len() + 1, nodes.len());
        for (&id, step) in path.edges().iter().zip(nodes.windows(2)) {
            assert_eq!(flow.edge(id).map(|edge| [edge.source(), edge.target()]).unwrap(), step);
            used[flow.edges().position(|edge| edge.id() == id).unwrap()].2 +=
                u128::from(path.amount());
        }
    }
    assert_eq!(used, after);
    assert!(paths.len() <= before.len());
}

#[test]
fn any_pseudoflow_decomposes() {
    fn property<Ty: EdgeType>(case: Case) {
        let (graph, ids) = case.with_holes::<u64, Ty>();
        let turned = |weight: u64| {
            if Ty::is_directed() || weight % 3 > 0 {
                Amount::Forward(weight)
            } else {
                Amount::Backward(weight)
            }
        };
        assert_decomposes(&Flow::new(&graph, |edge| turned(*edge.weight())).unwrap(), &ids);
    }
    check(2000, property::<Directed> as fn(Case));
    check(2000, property::<Undirected> as fn(Case));
}

#[test]
fn unit_capacities_give_edge_disjoint_paths() {
    fn property<Ty: EdgeType>(case: Case) {
        let (graph, ids) = case.with_holes::<u8, Ty>();
        let mut flow = max_flow(&graph, ids[case.source], ids[case.sink], |_| 1).unwrap();
        assert_decomposes(&flow, &ids);
        assert_eq!(flow.paths().len() as u64, flow.value());
        flow.remove_cycles();
        assert_eq!(petflow::verify(&graph, &case.terminals(&ids), |_| 1, &flow), Ok(flow.value()));
    }
    check(500, property::<Directed> as fn(Case));
    check(500, property::<Undirected> as fn(Case));
}
