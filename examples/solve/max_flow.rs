//! Solves a `p max` problem.

use std::io::Write;
use std::path::Path;
use std::time::Instant;

use petflow::dimacs::{self, Edit, Problem};
use petflow::{Capacity, Options, Terminals};

use crate::support::dimacs::Watched;
use crate::support::{Outcome, input};
use crate::{Args, edits, report};

pub fn run(
    args: &Args,
    problem: Problem<u128>,
    started: Instant,
    output: &mut dyn Write,
) -> Outcome {
    // The whole script is read first, so that a fault in it shows before any time is spent.
    let read = |path: &Path| -> Outcome<_> {
        let mut file = Watched::script(path)?;
        let script = dimacs::read_edits(&mut file, &problem, args.limits())
            .map_err(|error| input::refuse(path, error))?;
        let amounts = script.iter().filter(|edit| matches!(edit, Edit::Set(..) | Edit::Add(..)));
        file.check(&args.points, amounts.count())?;
        Ok(script)
    };
    let (graph, script) = (problem.graph(), args.edits.as_deref().map(read).transpose()?);

    // The narrowest type that holds every capacity, and all that can ever leave the source.
    let leaving = graph.edges(problem.source()).map(|edge| *edge.weight());
    let scripted = script.iter().flatten().map(|edit| match *edit {
        Edit::Set(_, capacity) | Edit::Add(_, _, capacity) => capacity,
        _ => 0,
    });
    let bound = graph
        .edge_weights()
        .copied()
        .fold(leaving.chain(scripted).fold(0, u128::saturating_add), u128::max);
    let solve = if bound <= u32::MAX.into() {
        solve::<u32>
    } else if bound <= u64::MAX.into() {
        solve::<u64>
    } else {
        solve::<u128>
    };
    solve(args, problem, script, started, output)
}

pub fn options<C: Capacity>(args: &Args) -> Outcome<Options<'static, C>> {
    let algorithm = args.algorithm.parse().map_err(|_| {
        input::refuse(&args.file, format!("`{}` is not for a `p max` problem", args.algorithm))
    })?;
    Ok(args.start.into_iter().fold(Options::new().algorithm(algorithm), Options::start))
}

fn solve<C: Capacity>(
    args: &Args,
    problem: Problem<u128>,
    script: Option<Vec<Edit<u128>>>,
    started: Instant,
    output: &mut dyn Write,
) -> Outcome {
    let graph = problem.graph().map(|_, ()| (), |_, &capacity| narrow::<C>(capacity));
    let terminals = Terminals::pair(problem.source(), problem.sink());
    drop(problem);
    report::time(args, "read_ms", started.elapsed(), output)?;
    if let Some(script) = script {
        return edits::run(args, graph.into(), &terminals, &script, output);
    }

    let started = Instant::now();
    if args.cut_only {
        let cut = petflow::min_cut_with(&graph, &terminals, |edge| *edge.weight(), options(args)?)?;
        let elapsed = started.elapsed();
        writeln!(output, "s {}", cut.value())?;
        report::side(args, &cut, output)?;
        Ok(report::stats(args, elapsed, cut.stats(), output)?)
    } else {
        let flow =
            petflow::max_flow_with(&graph, &terminals, |edge| *edge.weight(), options(args)?)?;
        let elapsed = started.elapsed();
        writeln!(output, "s {}", flow.value())?;
        report::flows(args, flow.edges(), output)?;
        report::side(args, flow.cut(), output)?;
        report::certificate(args, &graph, &terminals, &flow, output)?;
        Ok(report::stats(args, elapsed, flow.stats(), output)?)
    }
}

pub fn narrow<C: Capacity>(capacity: u128) -> C {
    C::from(capacity).expect("the type was chosen to hold every capacity")
}
