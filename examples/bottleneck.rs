//! Finds the roads that limit the traffic between two places, and draws them.

mod support;
#[path = "support/table.rs"]
mod table;

use std::collections::HashMap;
use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;
use petgraph::graph::UnGraph;
use support::Outcome;

/// Finds the roads that limit the traffic between two places.
#[derive(Parser)]
struct Args {
    /// A CSV file with the columns from, to, name, lanes and per_lane (vehicles an hour) [default: a sample]
    roads: Option<PathBuf>,
    /// Where traffic starts [default: the first place in the file]
    #[arg(long)]
    from: Option<String>,
    /// Where it ends [default: the last place to appear]
    #[arg(long)]
    to: Option<String>,
    /// Print Graphviz text instead, for `dot -Tsvg`
    #[arg(long)]
    dot: bool,
}

struct Road {
    name: String,
    lanes: u8,
    per_lane: u32,
}

impl Road {
    fn capacity(&self) -> u64 {
        u64::from(self.lanes) * u64::from(self.per_lane)
    }
}

fn main() -> ExitCode {
    support::run(|output| report(&Args::parse(), output))
}

fn report(args: &Args, output: &mut dyn Write) -> Outcome {
    let mut map = UnGraph::<String, Road>::default();
    let mut places = HashMap::new();
    let columns = ["from", "to", "name", "lanes", "per_lane"];
    for row in table::read(args.roads.as_deref(), include_str!("data/roads.csv"), columns)? {
        let [a, b] = [0, 1].map(|end| {
            *places
                .entry(row.fields[end].clone())
                .or_insert_with_key(|name| map.add_node(name.clone()))
        });
        map.add_edge(
            a,
            b,
            Road { name: row.fields[2].clone(), lanes: row.number(3)?, per_lane: row.number(4)? },
        );
    }
    let find = |name: &Option<String>, default: Option<_>| match name {
        Some(name) => places.get(name).copied().ok_or_else(|| format!("no road leads to `{name}`")),
        None => default.ok_or_else(|| "there are no roads".to_owned()),
    };
    let from = find(&args.from, map.node_indices().next())?;
    let to = find(&args.to, map.node_indices().next_back())?;

    let flow = petflow::max_flow(&map, from, to, |road| road.weight().capacity())?;

    if args.dot {
        return Ok(write!(output, "{}", petflow::to_dot(&map, &flow, |place| &map[place]))?);
    }
    writeln!(
        output,
        "At most {} vehicles an hour get from {} to {}, because of:",
        flow.value(),
        map[from],
        map[to]
    )?;
    for &road in flow.cut().edges() {
        writeln!(output, "  {}: {}", map[road].name, map[road].capacity())?;
    }
    Ok(())
}
