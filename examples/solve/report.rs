//! Prints what the flags ask for.

use std::io::{self, Write};
use std::time::Duration;

use petflow::{Capacity, EdgeFlow, MaxFlow, MinCut, Stats, Terminals};
use petgraph::graph::{EdgeIndex, NodeIndex};
use petgraph::visit::{EdgeRef, GraphProp, IntoEdges, IntoNodeIdentifiers, NodeIndexable};

use crate::support::{Outcome, input};
use crate::{Args, Side};

pub fn flows<C: Capacity>(
    args: &Args,
    arcs: impl Iterator<Item = EdgeFlow<NodeIndex, EdgeIndex, C>>,
    output: &mut dyn Write,
) -> io::Result<()> {
    arcs.take_while(|_| args.flows).try_for_each(|arc| {
        let [from, to] = [arc.source(), arc.target()].map(|node| node.index() + 1);
        match arc.is_reversed() {
            false => writeln!(output, "f {from} {to} {}", arc.amount()),
            true => writeln!(output, "f {to} {from} -{}", arc.amount()),
        }
    })
}

pub fn certificate<G, C: Capacity>(
    args: &Args,
    graph: G,
    terminals: &Terminals<'_, NodeIndex, C>,
    flow: &MaxFlow<NodeIndex, EdgeIndex, C>,
    output: &mut dyn Write,
) -> Outcome
where
    G: IntoEdges<NodeId = NodeIndex, EdgeId = EdgeIndex, EdgeWeight = C>,
    G: NodeIndexable + IntoNodeIdentifiers + GraphProp,
{
    if args.verify {
        let proven = petflow::verify(graph, terminals, |edge| *edge.weight(), flow)?;
        verdict(args, proven, flow.value(), output)?;
    }
    Ok(())
}

/// Compares what the certificate proves with what the solver said.
pub fn verdict<T: Capacity>(args: &Args, proven: T, claimed: T, output: &mut dyn Write) -> Outcome {
    if proven != claimed {
        return Err(input::refuse(&args.file, format!("the flow's true value is {proven}")));
    }
    Ok(writeln!(output, "c verified")?)
}

pub fn side<C: Capacity>(
    args: &Args,
    cut: &MinCut<NodeIndex, EdgeIndex, C>,
    output: &mut dyn Write,
) -> io::Result<()> {
    let cut = match args.side {
        Some(Side::Smallest) => cut.smallest(),
        Some(Side::Largest) => cut.largest(),
        None => return Ok(()),
    };
    cut.source_side().iter().try_for_each(|node| writeln!(output, "n {}", node.index() + 1))
}

pub fn time(args: &Args, name: &str, elapsed: Duration, output: &mut dyn Write) -> io::Result<()> {
    if args.stats {
        writeln!(output, "c {name} {:.4}", elapsed.as_secs_f64() * 1e3)
    } else {
        Ok(())
    }
}

pub fn stats(
    args: &Args,
    elapsed: Duration,
    stats: Stats,
    output: &mut dyn Write,
) -> io::Result<()> {
    time(args, "solve_ms", elapsed, output)?;
    let counts = [
        ("paths", stats.paths()),
        ("pushes", stats.pushes()),
        ("relabels", stats.relabels()),
        ("arc_scans", stats.arc_scans()),
        ("phases", stats.phases()),
    ];
    if args.stats {
        counts.iter().try_for_each(|(name, count)| writeln!(output, "c {name} {count}"))?;
        writeln!(output, "c methods {stats}")?;
    }
    Ok(())
}
