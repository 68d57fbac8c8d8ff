//! Reads and runs a script of edits.

use std::collections::HashSet;
use std::io::{BufRead, BufReader, Read, Write};
use std::path::Path;
use std::time::Instant;

use petflow::incremental::{self, Change};
use petflow::{Capacity, Terminals};
use petgraph::graph::{EdgeIndex, NodeIndex};
use petgraph::stable_graph::StableDiGraph;

use crate::{Args, Failure, input, narrow, report};

const MAX_LINE_BYTES: usize = 1 << 20;

/// An arc's number, counted from 0.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct ArcNumber(usize);

#[derive(Clone, Copy)]
pub enum Command {
    Set(ArcNumber, u128),
    Add(NodeIndex, NodeIndex, u128),
    Delete(ArcNumber),
    Solve,
}

impl Command {
    pub fn capacity(&self) -> Option<u128> {
        match *self {
            Self::Set(_, capacity) | Self::Add(_, _, capacity) => Some(capacity),
            Self::Delete(_) | Self::Solve => None,
        }
    }
}

/// Reads the whole script first, so that a fault in it shows before any time is spent.
pub fn read(path: &Path, nodes: usize, arcs: usize) -> Result<Vec<Command>, Failure> {
    let mut input = BufReader::new(input::open(path)?.0);
    let mut parser = Parser { nodes, arcs, deleted: HashSet::new() };
    let (mut script, mut line) = (Vec::new(), Vec::new());
    for number in 1_u64.. {
        let refuse = |cause: String| input::refuse(path, format!("line {number}: {cause}"));
        line.clear();
        match input.by_ref().take(MAX_LINE_BYTES as u64).read_until(b'\n', &mut line) {
            Ok(0) => break,
            Ok(MAX_LINE_BYTES) => return Err(refuse("the line is too long".to_owned())),
            Ok(_) => {}
            Err(error) => return Err(refuse(error.to_string())),
        }
        for text in String::from_utf8_lossy(&line).to_lowercase().split('\r') {
            script.extend(parser.parse(text.trim_matches(['\u{feff}', '\u{1a}'])).map_err(refuse)?);
        }
    }
    Ok(script)
}

struct Parser {
    nodes: usize,
    arcs: usize,
    deleted: HashSet<ArcNumber>,
}

impl Parser {
    fn parse(&mut self, line: &str) -> Result<Option<Command>, String> {
        let capacity = |text: &str| {
            text.parse().map_err(|_| {
                format!("the capacity `{}` is not a whole number from 0 to 2^128 - 1", shown(text))
            })
        };
        let node = |text| index("node", text, self.nodes).map(NodeIndex::new);
        let command = match line.split_whitespace().collect::<Vec<_>>()[..] {
            [] => return Ok(None),
            [first, ..] if first.starts_with('c') => return Ok(None),
            ["u", arc, amount] => Command::Set(self.arc(arc)?, capacity(amount)?),
            ["a", tail, head, amount] => Command::Add(node(tail)?, node(head)?, capacity(amount)?),
            ["d", arc] => Command::Delete(self.arc(arc)?),
            ["s"] => Command::Solve,
            _ => {
                return Err(format!(
                    "expected `u ARC CAP`, `a TAIL HEAD CAP`, `d ARC` or `s`, found `{}`",
                    shown(line)
                ));
            }
        };
        match command {
            Command::Add(..) => self.arcs += 1,
            Command::Delete(arc) => _ = self.deleted.insert(arc),
            Command::Set(..) | Command::Solve => {}
        }
        Ok(Some(command))
    }

    fn arc(&self, text: &str) -> Result<ArcNumber, String> {
        let arc = ArcNumber(index("arc", text, self.arcs)?);
        if self.deleted.contains(&arc) {
            Err(format!("arc {text} has been deleted"))
        } else {
            Ok(arc)
        }
    }
}

fn index(what: &str, text: &str, count: usize) -> Result<usize, String> {
    let number = text.parse().ok().filter(|number| (1..=count).contains(number));
    number
        .map(|number| number - 1)
        .ok_or_else(|| format!("{what} `{}` is not between 1 and {count}", shown(text)))
}

fn shown(text: &str) -> String {
    text.trim().escape_debug().take(60).collect()
}

pub fn run<C: Capacity>(
    args: &Args,
    mut graph: StableDiGraph<(), C>,
    terminals: &Terminals<'_, NodeIndex, C>,
    script: &[Command],
    output: &mut dyn Write,
) -> Result<(), Failure> {
    // The graph reuses the ids of deleted arcs, but the script does not reuse their numbers.
    let mut ids: Vec<EdgeIndex> = graph.edge_indices().collect();
    let mut changes = Vec::new();
    let mut rounds = script.split_inclusive(|command| matches!(command, Command::Solve));
    let mut started = Instant::now();
    let mut state = incremental::solve(&graph, terminals, |edge| *edge.weight(), args.options())?;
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

        let Some([commands @ .., Command::Solve]) = rounds.next() else { return Ok(()) };
        started = Instant::now();
        for &command in commands {
            match command {
                Command::Set(ArcNumber(arc), capacity) => {
                    graph[ids[arc]] = narrow(capacity);
                    changes.push(Change::Capacity(ids[arc]));
                }
                Command::Add(tail, head, capacity) => {
                    ids.push(graph.add_edge(tail, head, narrow(capacity)));
                    changes.extend(ids.last().copied().map(Change::EdgeAdded));
                }
                Command::Delete(ArcNumber(arc)) => {
                    let id = std::mem::replace(&mut ids[arc], EdgeIndex::end());
                    graph.remove_edge(id);
                    changes.push(Change::EdgeRemoved(id));
                }
                Command::Solve => {}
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
