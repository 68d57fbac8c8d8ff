//! Instances, clocks and tables, for all the benchmarks.
#![allow(dead_code, reason = "each benchmark uses a part")]

use std::fs::File;
use std::path::Path;
use std::time::Instant;

use petflow::dimacs::{self, Limits};
use petflow::{Flow, MinCost, MinCut, Options, Terminals};
use petgraph::graph::{DiGraph, EdgeIndex, NodeIndex, UnGraph};

#[derive(Clone)]
pub struct Instance {
    pub name: String,
    pub graph: DiGraph<(), u32>,
    pub source: NodeIndex,
    pub sink: NodeIndex,
}

impl Instance {
    pub fn read(path: &Path) -> Self {
        let file = File::open(path).unwrap_or_else(|error| panic!("{}: {error}", path.display()));
        let problem = dimacs::read(file, Limits::new())
            .unwrap_or_else(|error| panic!("{}: {error}", path.display()));
        Self::new(&name_of(path), problem)
    }

    /// The paper's random networks, with about `edges` edges and the given number to a node.
    pub fn random(edges: usize, degree: usize) -> impl Iterator<Item = Self> {
        let nodes = edges.div_ceil(degree).clamp(5, edges * 7 / 10);
        let density = edges as f64 / (nodes * (nodes - 1)) as f64;
        petflow::random_networks(nodes, density, 1..=100, 1)
            .unwrap()
            .map(|problem| Self::new("random", problem))
    }

    /// A square of pixels, each with an arc from the source or to the sink.
    pub fn image(side: u32) -> Self {
        let (mut random, pixels) = (fastrand::Rng::with_seed(1), side * side);
        let right = (0..pixels).filter(|pixel| pixel % side > 0).map(|pixel| (pixel - 1, pixel));
        let pairs = right.chain((side..pixels).map(|pixel| (pixel - side, pixel)));
        let mut graph = DiGraph::from_edges(pairs.flat_map(|(a, b)| [(a, b, 20), (b, a, 20)]));
        let (source, sink) = (graph.add_node(()), graph.add_node(()));
        for pixel in (0..pixels).map(NodeIndex::from) {
            let (tail, head) = if random.bool() { (source, pixel) } else { (pixel, sink) };
            graph.add_edge(tail, head, random.u32(..60));
        }
        Self { name: "image".to_owned(), graph, source, sink }
    }

    fn new(name: &str, problem: dimacs::Problem<u32>) -> Self {
        Self {
            name: name.to_owned(),
            source: problem.source(),
            sink: problem.sink(),
            graph: problem.into_graph(),
        }
    }

    pub fn terminals(&self) -> Terminals<'static, NodeIndex, u32> {
        Terminals::pair(self.source, self.sink)
    }

    pub fn min_cut(&self) -> MinCut<NodeIndex, EdgeIndex, u32> {
        petflow::min_cut(&self.graph, self.source, self.sink, |edge| *edge.weight()).unwrap()
    }

    pub fn max_flow(&self) -> u32 {
        petflow::max_flow(&self.graph, self.source, self.sink, |edge| *edge.weight())
            .unwrap()
            .value()
    }

    pub fn dinics(&self) -> u32 {
        petgraph::algo::dinics(&self.graph, self.source, self.sink).0
    }
}

#[derive(Clone)]
pub struct Lane {
    pub least: i32,
    pub most: i32,
    pub cost: i32,
}

/// A minimum-cost problem with 32-bit numbers. Each node has its supply.
#[derive(Clone)]
pub struct CostInstance {
    pub name: String,
    pub graph: DiGraph<i32, Lane>,
}

impl CostInstance {
    pub fn read(path: &Path) -> Self {
        let graph = dimacs::read_min_cost(File::open(path).unwrap(), Limits::new()).unwrap();
        let narrow = |number: i64| i32::try_from(number).unwrap();
        let lane = |_, arc: &dimacs::CostArc<i64>| Lane {
            least: narrow(*arc.bounds().start()),
            most: narrow(*arc.bounds().end()),
            cost: narrow(arc.cost()),
        };
        Self { name: name_of(path), graph: graph.map(|_, &supply| narrow(supply), lane) }
    }

    pub fn solve(
        &self,
        options: Options<'_, i32>,
    ) -> Option<MinCost<Flow<NodeIndex, EdgeIndex, i32>, i64>> {
        petflow::min_cost_flow(
            &self.graph,
            |node| self.graph[node],
            |edge| edge.weight().least..=edge.weight().most,
            |edge| edge.weight().cost.into(),
            options,
        )
        .unwrap()
        .ok()
    }
}

/// A file of `make_cut_graphs.py`.
pub fn read_undirected<W: From<u32>>(path: &Path) -> UnGraph<(), W> {
    let text = std::fs::read_to_string(path).unwrap();
    let numbers: Vec<u32> =
        text.split_whitespace().skip(2).map(|word| word.parse().unwrap()).collect();
    UnGraph::from_edges(numbers.chunks(3).map(|edge| (edge[0], edge[1], W::from(edge[2]))))
}

pub fn name_of(path: &Path) -> String {
    path.file_stem().unwrap_or_default().to_string_lossy().into_owned()
}

/// The result of a call, and its milliseconds.
pub fn timed<T>(call: impl FnOnce() -> T) -> (T, f64) {
    let started = Instant::now();
    let result = std::hint::black_box(call());
    (result, started.elapsed().as_secs_f64() * 1e3)
}

pub fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

/// Runs the calls in turn, `rounds` times, and checks that they agree. Returns the median
/// milliseconds of the first, and the median ratio of each to the first.
pub fn interleaved<const N: usize>(rounds: usize, calls: [&dyn Fn() -> u64; N]) -> (f64, [f64; N]) {
    let round = |_| {
        let runs = calls.map(timed);
        assert!(runs.iter().all(|run| run.0 == runs[0].0), "the values differ: {runs:?}");
        runs.map(|run| run.1)
    };
    let times: Vec<[f64; N]> = (0..rounds).map(round).collect();
    let ratios = std::array::from_fn(|call| {
        median(times.iter().map(|times| times[call] / times[0]).collect())
    });
    (median(times.iter().map(|times| times[0]).collect()), ratios)
}

/// A Markdown table of numbers, printed as it grows.
pub struct Table(Vec<Vec<f64>>);

impl Table {
    pub fn new(headings: &[&str]) -> Self {
        println!("| {} |\n|---|{}", headings.join(" | "), "--:|".repeat(headings.len() - 1));
        Self(Vec::new())
    }

    pub fn row(&mut self, name: &str, values: &[f64]) {
        let cell = |value: &f64| match value {
            _ if value.is_nan() => "-".to_owned(),
            ..10.0 => format!("{value:.2}"),
            ..100.0 => format!("{value:.1}"),
            _ => format!("{value:.0}"),
        };
        println!("| {name} | {} |", values.iter().map(cell).collect::<Vec<_>>().join(" | "));
        self.0.push(values.to_vec());
    }

    pub fn geometric_means(mut self) {
        let mean = |column| {
            (self.0.iter().map(|row| f64::ln(row[column])).sum::<f64>() / self.0.len() as f64).exp()
        };
        let means: Vec<f64> = (0..self.0.first().map_or(0, Vec::len)).map(mean).collect();
        self.row("geometric mean", &means);
    }
}
