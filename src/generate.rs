use std::collections::HashSet;
use std::ops::RangeInclusive;

use petgraph::graph::{DiGraph, NodeIndex};

use crate::dimacs::Problem;
use crate::graph::check_size;
use crate::number::Random;
use crate::{Capacity, Error};

/// Makes the random networks of the paper's experiment, one for each seed from `seed` upwards.
///
/// Each takes the paper's four steps:
///
/// 1. Draw the source and the sink.
/// 2. Draw a path between them.
/// 3. Give every other node an arc from a node of the path, and an arc to another.
/// 4. Add arcs until there are `density * nodes * (nodes - 1)`.
///
/// Capacities are uniform in `capacities`. There are no loops, no parallel arcs, and as the paper
/// assumes no arcs into the source or out of the sink, which caps the density a little below 1. A
/// seed gives the same network on every platform.
///
/// # Errors
///
/// [`Error::InvalidArgument`] for fewer than two nodes, a density outside `0.0..=1.0`, or capacities
/// that are empty or negative. [`Error::TooManyNodes`] and [`Error::TooManyEdges`].
///
/// # Complexity
///
/// **O(n + m)** space for each network, and as much expected time unless the density is close to 1.
///
/// # Examples
///
/// ```
/// for problem in petflow::random_networks(50, 0.2, 1..=100_u32, 7)?.take(3) {
///     assert_eq!(problem.graph().edge_count(), 490);
///     let cut = petflow::min_cut(problem.graph(), problem.source(), problem.sink(), |edge| *edge.weight())?;
///     assert!(cut.value() > 0);
/// }
/// # Ok::<(), petflow::Error>(())
/// ```
pub fn random_networks<C: Capacity>(
    nodes: usize,
    density: f64,
    capacities: RangeInclusive<C>,
    seed: u64,
) -> Result<impl Iterator<Item = Problem<C>>, Error> {
    let (least, most) = capacities.into_inner();
    for (holds, reason) in [
        (nodes >= 2, "a network needs at least two nodes"),
        ((0.0..=1.0).contains(&density), "the density must be between 0 and 1"),
        (
            C::zero() <= least && least <= most,
            "the capacities must be a range that is neither empty nor negative",
        ),
    ] {
        if !holds {
            return Err(Error::InvalidArgument { reason });
        }
    }
    let arcs = (density * nodes as f64 * (nodes - 1) as f64).round() as usize;
    check_size(nodes, arcs)?;
    let seeds = std::iter::successors(Some(seed), |seed| Some(seed.wrapping_add(1)));
    Ok(seeds.map(move |seed| {
        let mut random = Random::new(seed);
        let (ends, source, sink) = draw_arcs(nodes, arcs, &mut random);
        let mut graph = DiGraph::with_capacity(nodes, ends.len());
        (0..nodes).for_each(|_| _ = graph.add_node(()));
        for (tail, head) in ends {
            let above =
                C::from(random.up_to((most - least).to_u128().unwrap_or(0))).unwrap_or(C::zero());
            graph.add_edge(NodeIndex::new(tail), NodeIndex::new(head), least + above);
        }
        Problem { graph, source: NodeIndex::new(source), sink: NodeIndex::new(sink) }
    }))
}

/// The arcs, the source and the sink.
fn draw_arcs(
    nodes: usize,
    arc_count: usize,
    random: &mut Random,
) -> (Vec<(usize, usize)>, usize, usize) {
    let mut order: Vec<usize> = (0..nodes).collect();
    (1..nodes).rev().for_each(|last| order.swap(last, random.below(last + 1)));
    let (path, others) = order.split_at(2 + random.below(nodes - 1));
    let (source, sink) = (path[0], path[path.len() - 1]);

    let mut arcs: Vec<_> = path.windows(2).map(|pair| (pair[0], pair[1])).collect();
    for &node in others {
        let from = random.below(path.len() - 1);
        let to = std::iter::repeat_with(|| 1 + random.below(path.len() - 1)).find(|&to| to != from);
        arcs.extend([(path[from], node), (node, to.map_or(sink, |to| path[to]))]);
    }

    let mut taken: HashSet<_> = arcs.iter().copied().collect();
    let possible = (nodes - 1).saturating_mul(nodes - 2).saturating_add(1);
    while arcs.len() < arc_count.min(possible) {
        let (tail, head) = (random.below(nodes), random.below(nodes));
        if tail != head && head != source && tail != sink && taken.insert((tail, head)) {
            arcs.push((tail, head));
        }
    }
    (arcs, source, sink)
}
