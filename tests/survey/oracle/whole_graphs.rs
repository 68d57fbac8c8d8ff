//! The functions without terminals, from their definitions.

use petflow::Fraction;

use super::networks::{BEYOND, Network, capacity};
use crate::draw::{Answer, Case, Part};

pub fn lightest_cut(case: &Case) -> i128 {
    let network = Network::of(case, capacity);
    if case.nodes <= 10 {
        return (1..(1 << case.nodes) - 1)
            .map(|set: usize| network.weight(|node| set >> node & 1 == 1))
            .min()
            .unwrap();
    }
    let pairs = (1..case.nodes)
        .flat_map(|node| [(0, node), (node, 0)].into_iter().take(1 + usize::from(case.directed)));
    pairs
        .map(|(source, sink)| network.clone().tied(&[source], &[sink]).min_cut().value)
        .min()
        .unwrap()
}

pub fn judge_global_cut(case: &Case, limit: i128, answer: &Answer) {
    let value = lightest_cut(case);
    assert_eq!((answer.value, answer.limit_reached), (Some(value.min(limit)), value >= limit));
    for parts in [&answer.smallest, &answer.largest].into_iter().filter(|_| value < limit) {
        assert!(parts.contains(&Part::Source) && parts.contains(&Part::Sink));
        assert_eq!(Network::of(case, capacity).weight(|node| parts[node] == Part::Source), value);
    }
}

/// A smallest separator misses one of any nodes that are one more than it has.
pub fn judge_node_connectivity(case: &Case, limit: i128, answer: &Answer) {
    let edges = Network::of(case, |_| BEYOND);
    let (split, mut value, mut node) = (edges.clone().split(|_| 1), case.nodes as i128 - 1, 0);
    while node as i128 <= value && value > 0 {
        let pairs = (node + 1..case.nodes).flat_map(|other| {
            [(node, other), (other, node)].into_iter().take(1 + usize::from(case.directed))
        });
        value = pairs
            .map(|(a, b)| split.clone().tied(&[2 * a + 1], &[2 * b]).min_cut().value)
            .fold(value, i128::min);
        node += 1;
    }
    assert_eq!((answer.value, answer.limit_reached), (Some(value.min(limit)), value >= limit));
    let parts = &answer.smallest;
    assert_eq!(parts.is_empty(), value >= limit || value == case.nodes as i128 - 1);
    if !parts.is_empty() {
        assert_eq!(parts.iter().filter(|&&part| part == Part::Cut).count() as i128, value);
        assert!(parts.contains(&Part::Source) && parts.contains(&Part::Sink));
        assert!(
            edges.arcs.iter().all(|arc| (parts[arc.0], parts[arc.1]) != (Part::Source, Part::Sink))
        );
    }
}

/// Without any one of its edges, the tree falls into the sides of a minimum cut between that edge's ends.
pub fn judge_tree(case: &Case, tree: &[(usize, usize, i64)]) {
    let (network, mut neighbours) = (Network::of(case, capacity), vec![Vec::new(); case.nodes]);
    assert_eq!(tree.len(), case.nodes - 1);
    tree.iter().flat_map(|&(a, b, _)| [(a, b), (b, a)]).for_each(|(a, b)| neighbours[a].push(b));
    for &(a, b, weight) in tree {
        let (mut is_inside, mut stack) = (vec![false; case.nodes], vec![a]);
        while let Some(node) = stack.pop() {
            if !std::mem::replace(&mut is_inside[node], true) {
                stack.extend(neighbours[node].iter().filter(|&&next| (node, next) != (a, b)));
            }
        }
        let least = network.clone().tied(&[a], &[b]).min_cut().value;
        assert!(!is_inside[b], "the tree has a cycle");
        assert_eq!(
            [least, network.weight(|node| is_inside[node])].map(|weight| weight.min(BEYOND)),
            [capacity(weight); 2]
        );
    }
}

/// A set gains its inner weight less the density for each node. None gains anything, and the largest that
/// loses nothing is the answer.
pub fn judge_densest(case: &Case, answer: &Answer) {
    let density = answer.density.unwrap();
    let weight = |most: i64| i128::from(most.min(1 << 36));
    let mut network = Network::of(&Case { directed: false, ..case.clone() }, |most| {
        weight(most) * density.denominator()
    });
    let mut gains = vec![-2 * density.numerator(); case.nodes];
    case.links.iter().for_each(|link| {
        [link.tail, link.head]
            .into_iter()
            .for_each(|end| gains[end] += weight(link.most) * density.denominator())
    });
    gains.iter().enumerate().for_each(|(node, &gain)| network.add_own(node, gain, -gain));
    let (cut, is_inside) = (network.min_cut(), |node: usize| answer.largest[node] == Part::Source);
    assert!(!cut.smallest.contains(&Part::Source) && cut.largest == answer.largest);
    let inner = case
        .links
        .iter()
        .filter(|link| is_inside(link.tail) && is_inside(link.head))
        .map(|link| weight(link.most));
    assert_eq!(
        Fraction::new(inner.sum(), (0..case.nodes).filter(|&node| is_inside(node)).count() as i128),
        Some(density)
    );
}
