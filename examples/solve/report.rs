//! Prints what the flags ask for.

use std::io::{self, Write};
use std::time::Duration;

use petflow::{Capacity, MaxFlow, MinCut, Stats, Terminals, dimacs};
use petgraph::graph::{EdgeIndex, NodeIndex};
use petgraph::visit::{EdgeRef, GraphProp, IntoEdges, IntoNodeIdentifiers, NodeIndexable};

use crate::{Args, Failure, Side};

pub fn flow<G, C: Capacity>(
    args: &Args,
    graph: G,
    terminals: &Terminals<'_, NodeIndex, C>,
    flow: &MaxFlow<NodeIndex, EdgeIndex, C>,
    output: &mut impl Write,
) -> Result<(), Failure>
where
    G: IntoEdges<NodeId = NodeIndex, EdgeId = EdgeIndex, EdgeWeight = C>,
    G: NodeIndexable + IntoNodeIdentifiers + GraphProp,
{
    if args.flows {
        dimacs::write_solution(flow, &mut *output)?;
    } else {
        writeln!(output, "s {}", flow.value())?;
    }
    side(args, flow.cut(), output)?;
    if args.verify {
        let proven = petflow::verify(graph, terminals, |edge| *edge.weight(), flow)?;
        if proven != flow.value() {
            return Err(crate::input::refuse(&args.file, format!("the flow's true value is {proven}")));
        }
        writeln!(output, "c verified")?;
    }
    Ok(())
}

pub fn side<C: Capacity>(args: &Args, cut: &MinCut<NodeIndex, EdgeIndex, C>, output: &mut impl Write) -> io::Result<()> {
    let cut = match args.side {
        Some(Side::Smallest) => cut.smallest(),
        Some(Side::Largest) => cut.largest(),
        None => return Ok(()),
    };
    cut.source_side().iter().try_for_each(|node| writeln!(output, "n {}", node.index() + 1))
}

pub fn time(args: &Args, name: &str, elapsed: Duration, output: &mut impl Write) -> io::Result<()> {
    if args.stats { writeln!(output, "c {name} {:.3}", elapsed.as_secs_f64() * 1e3) } else { Ok(()) }
}

pub fn stats(args: &Args, elapsed: Duration, stats: Stats, output: &mut impl Write) -> io::Result<()> {
    time(args, "solve_ms", elapsed, output)?;
    let counts = [
        ("paths", stats.paths()),
        ("pushes", stats.pushes()),
        ("relabels", stats.relabels()),
        ("arc_scans", stats.arc_scans()),
        ("phases", stats.phases()),
    ];
    counts.iter().filter(|_| args.stats).try_for_each(|(name, count)| writeln!(output, "c {name} {count}"))
}
