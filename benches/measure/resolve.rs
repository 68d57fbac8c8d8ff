//! Re-solving against solving afresh.

use std::path::PathBuf;

use fastrand::Rng;
use petflow::Options;
use petflow::incremental::{self, Change, State};
use petgraph::graph::EdgeIndex;

use crate::support::{Instance, Table, timed};

/// New capacities for one round. The state is up to date with the instance.
type Scenario = fn(&Instance, &State<u32>, &mut Rng) -> Vec<(EdgeIndex, u32)>;

fn any_edge(instance: &Instance, random: &mut Rng) -> EdgeIndex {
    EdgeIndex::new(random.usize(..instance.graph.edge_count()))
}

/// Anything else from zero to twice the old capacity, or to 1.
fn redraw(instance: &Instance, edge: EdgeIndex, random: &mut Rng) -> (EdgeIndex, u32) {
    let old = instance.graph[edge];
    let new = random.u32(..old.saturating_mul(2).max(1));
    (edge, new + u32::from(new >= old))
}

/// Up or down by at most a tenth, or by 1.
fn nudge(instance: &Instance, edge: EdgeIndex, random: &mut Rng) -> (EdgeIndex, u32) {
    let old = instance.graph[edge];
    let step = random.u32(1..=(old / 10).max(1));
    (edge, if random.bool() || old == 0 { old.saturating_add(step) } else { old - step })
}

const SCENARIOS: [Scenario; 4] = [
    |instance, _, random| vec![redraw(instance, any_edge(instance, random), random)],
    |instance, state, random| {
        let cut = state.min_cut(&instance.graph).unwrap();
        let mut edit = |number| {
            let on_cut = random.choice(cut.edges()).copied().filter(|_| number % 2 == 0);
            redraw(instance, on_cut.unwrap_or_else(|| any_edge(instance, random)), random)
        };
        (0..10).map(&mut edit).collect()
    },
    |instance, _, random| {
        (0..instance.graph.edge_count() / 100)
            .map(|_| nudge(instance, any_edge(instance, random), random))
            .collect()
    },
    |instance, _, random| {
        instance.graph.edge_indices().map(|edge| nudge(instance, edge, random)).collect()
    },
];

pub fn rounds(files: &[PathBuf]) {
    let mut table = Table::new(&[
        "family",
        "one edit",
        "ten edits, five on the cut",
        "1% of the capacities",
        "every capacity",
    ]);
    for instance in files.iter().map(|file| Instance::read(file)) {
        table.row(
            &instance.name,
            &[0, 1, 2, 3].map(|kind| speed_up(instance.clone(), SCENARIOS[kind], ROUNDS[kind])),
        );
    }
    table.geometric_means();
}

/// For each scenario. Large batches vary little from round to round.
const ROUNDS: [u32; 4] = [100, 100, 6, 2];

/// The time of a fresh `min_cut` for every round, over that of the updates. Edits accumulate.
fn speed_up(mut instance: Instance, scenario: Scenario, rounds: u32) -> f64 {
    let (mut random, terminals) = (Rng::with_seed(1), instance.terminals());
    let mut state =
        incremental::solve(&instance.graph, &terminals, |edge| *edge.weight(), Options::new())
            .unwrap();
    let (mut updating, mut solving) = (0.0, 0.0);
    // A fresh solve is timed twice, and stands for the rounds between.
    let stride = rounds / 2;
    for round in 1..=rounds {
        let edits = scenario(&instance, &state, &mut random);
        edits.iter().for_each(|&(edge, capacity)| instance.graph[edge] = capacity);
        let changes = edits.iter().map(|&(edge, _)| Change::Capacity(edge));
        let (updated, time) = timed(|| {
            incremental::update(
                &instance.graph,
                &terminals,
                |edge| *edge.weight(),
                &mut state,
                changes,
            )
        });
        updating += time;
        if round % stride == 0 {
            let (fresh, time) = timed(|| instance.min_cut().value());
            solving += time * f64::from(stride);
            assert_eq!(updated, Ok(fresh));
        }
    }
    solving / updating
}
