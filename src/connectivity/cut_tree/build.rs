//! A cut tree, with flows only where unlimited edges, bridges and chains leave a need for them.

use super::blocks::blocks;
use super::chains::Chains;
use super::region::{Duty, Region};
use super::rooted::Rooted;
use crate::Error;
use crate::graph::{Ends, Node, NodeMap, Sets};
use crate::local::{LocalWord, Weighted};
use crate::number::{Wide, Word};
use crate::solve::Solver;

/// The edges of a cut tree on `nodes`. Those that edges of the `stand_in`'s weight join get no exact value.
pub(crate) fn cut_tree<W: LocalWord>(
    graph: &Weighted<W>,
    nodes: &[Node],
    stand_in: Option<Wide>,
    solver: &mut Solver<'_>,
) -> Result<Vec<(Ends, Wide)>, Error> {
    solver.monitor.solves = (0, nodes.len().saturating_sub(1));
    solver.monitor.tick()?;
    let (node_count, mut tree, mut sets) = (graph.node_count, Vec::new(), Sets::default());
    sets.reset(node_count);
    let stand_in = stand_in.and_then(W::from_wide);
    for &(ends, weight) in graph.edges.iter().filter(|edge| Some(edge.1) == stand_in) {
        tree.extend((sets.leader(ends.tail) != sets.leader(ends.head)).then_some((ends, weight)));
        sets.join(ends);
    }
    let leader: NodeMap<Node> = (0..node_count).map(|node| sets.leader(Node::new(node))).collect();
    let mut graph = graph.contracted(node_count, |node| leader[node], false);
    let block = blocks(&graph);
    let (mut bridges, rest): (Vec<_>, _) =
        graph.edges.iter().partition(|(ends, _)| block[ends.tail] != block[ends.head]);
    tree.append(&mut bridges);
    graph.edges = rest;
    let mut is_gone = NodeMap::filled(node_count, false);
    let chains = Chains::shorten(&mut graph, &mut is_gone);
    solver.monitor.solves.0 = tree.len() + is_gone.iter().filter(|&&is_gone| is_gone).count();

    graph.edges.sort_by_key(|(ends, _)| block[ends.tail]);
    let mut number = NodeMap::filled(node_count, Node::NONE);
    for edges in graph.edges.chunk_by(|a, b| block[a.0.tail] == block[b.0.tail]) {
        let mut duty = NodeMap::default();
        let mut name = |node: Node| {
            if number[node] == Node::NONE {
                number[node] = Node::new(duty.len());
                duty.push(Duty::Terminal(node));
            }
            number[node]
        };
        let edges = edges
            .iter()
            .map(|&(ends, weight)| (Ends { tail: name(ends.tail), head: name(ends.head) }, weight))
            .collect();
        // A side is finished before the part that it came from goes on, so memory stays linear.
        let mut parts = vec![Region::new(Weighted { node_count: duty.len(), edges }, duty)];
        while let Some(part) = parts.last_mut() {
            match part.work(&mut tree, solver)? {
                Some(side) => parts.push(side),
                None => drop(parts.pop()),
            }
        }
    }
    chains.restore(&mut tree, node_count);

    let forest = Rooted::new(node_count, || tree.iter().map(|edge| edge.0));
    let roots: Vec<Node> =
        nodes.iter().copied().filter(|&node| forest.up[node].is_none()).collect();
    let joins = roots.iter().skip(1).map(|&root| (Ends { tail: root, head: roots[0] }, Wide::ZERO));
    Ok(tree.into_iter().map(|(ends, weight)| (ends, weight.to_wide())).chain(joins).collect())
}
