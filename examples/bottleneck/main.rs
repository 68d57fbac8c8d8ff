//! Finds the roads that limit the traffic between two places, and draws them.

mod roads;
#[path = "../support/mod.rs"]
mod support;

use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;
use petflow::Scale;
use petgraph::{Directed, EdgeType, Undirected};
use roads::Roads;
use support::Outcome;
use support::text::{Reading, rounded};

/// Finds the roads that limit the traffic between two places.
#[derive(Parser)]
struct Args {
    /// A TNTP network, or a CSV file with the columns from, to, name, and either capacity or lanes and
    /// per_lane (vehicles an hour) [default: a sample]
    roads: Option<PathBuf>,
    /// Where traffic starts [default: the first place in the file]
    #[arg(long)]
    from: Option<String>,
    /// Where it ends [default: the last place to appear]
    #[arg(long)]
    to: Option<String>,
    /// Take each row as one direction [default for TNTP]
    #[arg(long)]
    one_way: bool,
    /// Take each row as a road with that capacity each way [default for CSV]
    #[arg(long, conflicts_with = "one_way")]
    two_way: bool,
    /// Print Graphviz text instead, in whole vehicles, for `dot -Tsvg`
    #[arg(long)]
    dot: bool,
    #[command(flatten)]
    reading: Reading,
}

fn main() -> ExitCode {
    support::run(|output| {
        let args = Args::parse();
        let text =
            args.reading.read_or(args.roads.as_deref(), include_str!("../data/roads.csv"))?;
        let is_tntp = roads::is_tntp(&text);
        let roads = if is_tntp { Roads::of_tntp(&text) } else { Roads::of_table(&text) }?;
        if args.one_way || (is_tntp && !args.two_way) {
            report::<Directed>(roads, &args, output)
        } else if !args.two_way && roads.mostly_come_in_pairs() {
            Err(text.refuse("most rows have an opposite one, so each may be one direction: say --one-way or --two-way"))
        } else {
            report::<Undirected>(roads, &args, output)
        }
    })
}

fn report<Ty: EdgeType>(roads: Roads, args: &Args, output: &mut dyn Write) -> Outcome {
    let from = args.from.as_deref().map_or(Ok(0.into()), |name| roads.find(name))?;
    let to = args.to.as_deref().map_or(Ok(roads.last()), |name| roads.find(name))?;
    let mut map = roads.map.into_edge_type::<Ty>();
    let is_closed = |place| roads.zones.contains(&place) && place != from && place != to;
    map.retain_edges(|map, road| {
        map.edge_endpoints(road).is_some_and(|(a, b)| !is_closed(a) && !is_closed(b))
    });

    if args.dot {
        let flow =
            petflow::max_flow(&map, from, to, |road| road.weight().capacity.round() as u128)?;
        return Ok(write!(output, "{}", petflow::to_dot(&map, &flow, |place| &map[place]))?);
    }
    let scale = Scale::new(map.edge_weights().map(|road| road.capacity))?;
    let cut = petflow::min_cut(&map, from, to, |road| scale.to_integer(road.weight().capacity))?;

    let most = rounded(scale.to_float(cut.value()));
    writeln!(
        output,
        "At most {most} vehicles an hour get from {} to {}, because of:",
        map[from], map[to]
    )?;
    for &road in cut.edges() {
        writeln!(output, "  {}: {}", map[road].name, rounded(map[road].capacity))?;
    }
    let reading = if Ty::is_directed() { "one direction" } else { "a two-way road: see --one-way" };
    writeln!(output, "Each row is taken as {reading}.")?;
    if !roads.zones.is_empty() {
        writeln!(output, "No traffic passes through the file's {} zones.", roads.zones.len())?;
    }
    Ok(())
}
