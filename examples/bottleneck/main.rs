//! Finds the roads that limit the traffic between two places, and draws them.

mod list;
mod roads;
#[path = "../support/mod.rs"]
mod support;
#[cfg(test)]
mod tests;
mod tntp;

use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;
use petgraph::visit::EdgeRef;
use petgraph::{Directed, EdgeType, Undirected};
use roads::Roads;
use support::Outcome;
use support::names::Spelling;
use support::table::Layout;
use support::text::Reading;
use support::units::Units;

/// Finds the roads that limit the traffic between two places.
#[derive(Parser)]
struct Args {
    /// A TNTP network, or a table with the columns from (or source), to (or target), either capacity
    /// (or weight) or lanes and per_lane, and, if you like, name [default: a sample]
    roads: Option<PathBuf>,
    /// Where traffic starts [default: the first place in the file]
    #[arg(long)]
    from: Option<String>,
    /// Where it ends [default: the last place to appear]
    #[arg(long)]
    to: Option<String>,
    /// Take each row as one direction [default for TNTP, and for rows that all say `Directed`]
    #[arg(long)]
    one_way: bool,
    /// Take each row as a road with that capacity each way [default for other tables]
    #[arg(long, conflicts_with = "one_way")]
    two_way: bool,
    /// Print Graphviz text instead, for `dot -Tsvg`
    #[arg(long)]
    dot: bool,
    #[command(flatten)]
    layout: Layout,
    #[command(flatten)]
    spelling: Spelling,
    #[command(flatten)]
    reading: Reading,
}

fn main() -> ExitCode {
    support::run(|output| search(&Args::parse(), output))
}

fn search(args: &Args, output: &mut dyn Write) -> Outcome {
    let text = args.reading.read_or(args.roads.as_deref(), include_str!("../data/roads.csv"))?;
    let roads = if tntp::is_tntp(&text) {
        tntp::read(&text)
    } else {
        list::read(&text, &args.layout, args.spelling)
    }?;
    if args.one_way || (roads.are_one_way && !args.two_way) {
        return report::<Directed>(roads, args, output);
    }
    if !args.two_way && roads.mostly_come_in_pairs() {
        text.note("each row is taken as a two-way road, but most have an opposite one: if each is one direction, say --one-way");
    }
    report::<Undirected>(roads, args, output)
}

fn report<Ty: EdgeType>(roads: Roads, args: &Args, output: &mut dyn Write) -> Outcome {
    let from = args.from.as_deref().map_or(Ok(0.into()), |name| roads.find(name))?;
    let to = args.to.as_deref().map_or(Ok(roads.last()), |name| roads.find(name))?;
    let mut map = roads.map.into_edge_type::<Ty>();
    let is_closed = |place| roads.zones.contains(&place) && place != from && place != to;
    map.retain_edges(|map, road| {
        map.edge_endpoints(road).is_some_and(|(a, b)| !is_closed(a) && !is_closed(b))
    });

    let units = Units::new(map.edge_weights().map(|road| road.capacity))?;
    let flow = petflow::max_flow(&map, from, to, |road| units.amounts[road.id().index()])?;
    if args.dot {
        let picture = petflow::to_dot(&map, &flow, |place| &map[place]);
        for line in picture.lines() {
            writeln!(output, "{}", relabelled(line, &units).as_deref().unwrap_or(line))?;
        }
        return Ok(());
    }

    let (most, cut) = (units.to_decimal(flow.value()), flow.cut());
    writeln!(
        output,
        "At most {most} vehicles an hour get from {} to {}, because of:",
        map[from], map[to]
    )?;
    for &road in cut.edges() {
        writeln!(output, "  {}: {}", map[road].name, map[road].capacity)?;
    }
    if cut.edges().is_empty() {
        writeln!(output, "  no route leads from the one to the other")?;
    }
    let reading = if Ty::is_directed() { "one direction" } else { "a two-way road: see --one-way" };
    writeln!(output, "Each row is taken as {reading}.")?;
    if !roads.zones.is_empty() {
        writeln!(output, "No traffic passes through the file's {} zones.", roads.zones.len())?;
    }
    Ok(())
}

/// An edge's line of Graphviz text, with the `amount/capacity` of its label in the file's numbers.
fn relabelled(line: &str, units: &Units) -> Option<String> {
    let (edge, rest) = line.split_once("label = \"").filter(|(start, _)| start.contains(" -"))?;
    let (label, style) = rest.split_once('"')?;
    let (amount, capacity) = label.split_once('/')?;
    let [amount, capacity] =
        [amount.parse().ok()?, capacity.parse().ok()?].map(|count| units.to_decimal(count));
    Some(format!("{edge}label = \"{amount}/{capacity}\"{style}"))
}
