//! Runs a script of edits.

use std::io::Write;
use std::time::Instant;

use petflow::dimacs::Edit;
use petflow::incremental::{self, Change};
use petflow::{Capacity, Terminals};
use petgraph::graph::{EdgeIndex, NodeIndex};
use petgraph::stable_graph::StableDiGraph;

use crate::max_flow::{narrow, options};
use crate::support::Outcome;
use crate::{Args, report};

pub fn run<C: Capacity>(
    args: &Args,
    mut graph: StableDiGraph<(), C>,
    terminals: &Terminals<'_, NodeIndex, C>,
    script: &[Edit<u128>],
    output: &mut dyn Write,
) -> Outcome {
    // The graph reuses the ids of deleted arcs, but the script does not reuse their numbers.
    let mut ids: Vec<EdgeIndex> = graph.edge_indices().collect();
    let mut changes = Vec::new();
    let mut rounds = script.split_inclusive(|edit| matches!(edit, Edit::Solve));
    let mut started = Instant::now();
    let mut state = incremental::solve(&graph, terminals, |edge| *edge.weight(), options(args)?)?;
    loop {
        let elapsed = started.elapsed();
        writeln!(output, "s {}", state.value())?;
        if args.flows || args.verify {
            let flow = state.max_flow(&graph)?;
            report::flows(args, ids.iter().filter_map(|&id| flow.edge(id)), output)?;
            report::side(args, flow.cut(), output)?;
            report::certificate(args, &graph, terminals, &flow, output)?;
        } else if args.side.is_some() {
            report::side(args, &state.min_cut(&graph)?, output)?;
        }
        report::stats(args, elapsed, state.stats(), output)?;

        let Some(edits) = rounds.next() else { return Ok(()) };
        started = Instant::now();
        for &edit in edits {
            match edit {
                Edit::Set(arc, capacity) => {
                    graph[ids[arc]] = narrow(capacity);
                    changes.push(Change::Capacity(ids[arc]));
                }
                Edit::Add(tail, head, capacity) => {
                    ids.push(graph.add_edge(tail, head, narrow(capacity)));
                    changes.extend(ids.last().copied().map(Change::EdgeAdded));
                }
                Edit::Delete(arc) => {
                    let id = std::mem::replace(&mut ids[arc], EdgeIndex::end());
                    graph.remove_edge(id);
                    changes.push(Change::EdgeRemoved(id));
                }
                _ => {}
            }
        }
        incremental::update(
            &graph,
            terminals,
            |edge| *edge.weight(),
            &mut state,
            changes.drain(..),
        )?;
    }
}
