//! One problem, written in ways that change no answer, must take about the same counted work.

use std::ops::ControlFlow;

use petflow::{MaxFlow, Options, Terminals, max_flow_with, verify};
use petgraph::graph::{DiGraph, EdgeIndex, NodeIndex};

use crate::cliffs::work;
use crate::large::numbers;

type Edges = Vec<(u32, u32, u64)>;

const SOURCE: u32 = 0;
const SINK: u32 = 1;
const WIDE: u64 = 1 << 29;

#[derive(Clone)]
struct Problem {
    edges: Edges,
    terminals: [u32; 2],
    nodes: u32,
}

impl Problem {
    fn new(edges: Edges) -> Self {
        let nodes = edges.iter().map(|edge| edge.0.max(edge.1) + 1).max().unwrap();
        Self { edges, terminals: [SOURCE, SINK], nodes }
    }

    fn turned_round(mut self) -> Self {
        self.edges.iter_mut().for_each(|edge| (edge.0, edge.1) = (edge.1, edge.0));
        self.terminals.reverse();
        self
    }

    fn behind_relays(mut self, capacity: u64) -> Self {
        let [source, sink] = std::mem::replace(&mut self.terminals, [self.nodes, self.nodes + 1]);
        self.edges.extend([(self.nodes, source, capacity), (sink, self.nodes + 1, capacity)]);
        Self { nodes: self.nodes + 2, ..self }
    }

    fn among_idle_nodes(self) -> Self {
        Self { nodes: 3 * self.nodes, ..self }
    }

    /// It checks the certificate, and that no report on the way claims too much.
    fn solve(&self) -> MaxFlow<NodeIndex, EdgeIndex, u64> {
        let mut graph = DiGraph::<(), u64>::from_edges(&self.edges);
        (graph.node_count() as u32..self.nodes).for_each(|_| _ = graph.add_node(()));
        let terminals = Terminals::pair(self.terminals[0].into(), self.terminals[1].into());
        let mut claimed = 0;
        let options = Options::new().progress(|progress| {
            claimed = progress.flow().max(claimed);
            ControlFlow::Continue(())
        });
        let flow = max_flow_with(&graph, &terminals, |edge| *edge.weight(), options).unwrap();
        assert_eq!(verify(&graph, &terminals, |edge| *edge.weight(), &flow), Ok(flow.value()));
        assert!(claimed <= flow.value().into());
        flow
    }
}

/// Each on the left names five on the right.
fn matching() -> Problem {
    const SIDE: u32 = 20_000;
    let mut below = numbers(1);
    let choices = (0..5 * SIDE).map(|edge| (2 + edge / 5, 2 + SIDE + below(SIDE), 1));
    let ends = (2..2 + SIDE).flat_map(|node| [(SOURCE, node, 1), (SIDE + node, SINK, 1)]);
    Problem::new(choices.chain(ends).collect())
}

/// Each shard needs two of its three copies, each of which fits two racks. Those have just enough room.
fn placement() -> Problem {
    const SHARDS: u32 = 12_000;
    const RACKS: u32 = 400;
    let (mut below, first_rack) = (numbers(1), 2 + 4 * SHARDS);
    let mut edges: Edges = (first_rack..first_rack + RACKS)
        .map(|rack| (rack, SINK, u64::from(2 * SHARDS / RACKS)))
        .collect();
    for shard in (2..first_rack).step_by(4) {
        edges.push((SOURCE, shard, 2));
        for copy in shard + 1..shard + 4 {
            edges.push((shard, copy, 1));
            edges.extend([(); 2].map(|()| (copy, first_rack + below(RACKS), 1)));
        }
    }
    Problem::new(edges)
}

/// A noisy volume, in which every voxel leans to one side.
fn volume() -> Problem {
    const SIDE: u32 = 20;
    let (mut below, mut edges) = (numbers(1), Vec::new());
    for voxel in 0..SIDE.pow(3) {
        let (node, size) = (2 + voxel, u64::from(1 + below(60)));
        edges.push(if below(2) == 0 { (SOURCE, node, size) } else { (node, SINK, size) });
        for step in [1, SIDE, SIDE * SIDE].into_iter().filter(|step| voxel / step % SIDE > 0) {
            let size = u64::from(below(16));
            edges.extend([(node, node - step, size), (node - step, node, size)]);
        }
    }
    Problem::new(edges)
}

fn assert_alike(plain: &Problem, other: Problem, percent: u64) {
    let [plain, other] = [plain, &other].map(Problem::solve);
    assert_eq!(plain.value(), other.value());
    let (plain, other) = (plain.stats(), other.stats());
    assert!(
        100 * work(other).abs_diff(work(plain)) <= percent * work(plain),
        "{other}, against {plain}"
    );
}

#[test]
fn turning_every_edge_round_changes_little() {
    for plain in [matching(), placement()] {
        assert_alike(&plain, plain.clone().turned_round(), 10);
    }
}

#[test]
fn wide_edges_before_the_terminals_change_little() {
    for plain in [matching(), placement()] {
        assert_alike(&plain, plain.clone().behind_relays(WIDE), 100);
    }
}

/// The hubs have a unit too few, just enough, or one to spare, and the cuts must show it.
#[test]
fn relays_that_only_just_suffice_are_exact() {
    let plain =
        Problem::new((2..202).flat_map(|node| [(SOURCE, node, 3), (node, SINK, 3)]).collect());
    for (capacity, value, smallest) in
        [(599, 599, 1), (600, 600, 1), (601, 600, 2), (1 << 63, 600, 2)]
    {
        let flow = plain.clone().behind_relays(capacity).solve();
        assert_eq!((flow.value(), flow.cut().source_side().iter().count()), (value, smallest));
        assert_eq!(flow.cut().largest().sink_side().iter().count(), smallest);
    }
}

#[test]
fn nodes_without_edges_change_no_choice() {
    let plain = volume();
    assert_alike(&plain, plain.clone().among_idle_nodes(), 10);
}

/// Two plants make for each day, and demand passes that half way through, so much is made early and kept.
#[test]
fn plants_may_list_their_days_in_any_order() {
    let (rng, days, first) = (&mut fastrand::Rng::with_seed(0), 20_000, 4);
    let needs = (0..days).map(|day| 2 * rng.u64(0..20) + if day > days / 2 { 70 } else { 0 });
    let mut edges: Edges = (first..).zip(needs).map(|(day, need)| (day, SINK, need)).collect();
    let half = edges.iter().map(|edge| edge.2).sum::<u64>() / 2;
    for plant in [2, 3] {
        edges.push((SOURCE, plant, half));
        edges.extend((first..first + days).map(|day| (plant, day, 40)));
    }
    edges.extend((first + 1..first + days).map(|day| (day - 1, day, WIDE)));
    let in_order = work(Problem::new(edges.clone()).solve().stats());
    edges.reverse();
    for _ in 0..3 {
        let stats = Problem::new(edges.clone()).solve().stats();
        assert!(work(stats) < 2 * in_order, "{stats}; {in_order}");
        rng.shuffle(&mut edges);
    }
}
