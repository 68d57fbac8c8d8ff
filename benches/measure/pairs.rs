//! Many questions about one graph, against a fresh `min_cut` for each. Reading the graph once is left out.

use std::path::PathBuf;

use fastrand::Rng;
use petflow::queries::{self, Asker};
use petflow::{Options, Terminals, min_cut};
use petgraph::graph::{EdgeIndex, NodeIndex, UnGraph};

use crate::support::{Table, median, name_of, read_undirected, timed};

type Graph = UnGraph<(), u32>;
type Pair = (NodeIndex, NodeIndex);
type GraphAsker = Asker<NodeIndex, EdgeIndex, u32>;

const FAR_PAIRS: usize = 24;
const NEAR_PAIRS: usize = 1001;
const NEAR_STEPS: usize = 3;
const NEAR_LIMIT: u32 = 3;

pub fn against_fresh_solves(files: &[PathBuf]) {
    let mut table = Table::new(&[
        "family",
        "`min_cut`, ms",
        "`prepare`, ms",
        "random pair, µs",
        "its % of `min_cut`",
        "near pair, times faster",
        "its operations",
        "two threads over one",
    ]);
    for file in files {
        let (graph, rng) = (&read_undirected(file), &mut Rng::with_seed(1));
        let (prepared, reading) = timed(|| queries::prepare(graph, |edge| *edge.weight()).unwrap());
        let mut askers = [prepared.asker(), prepared.asker()];
        let far = pairs(graph, FAR_PAIRS, rng, random_node);
        let [fresh, asked] = mean_times(graph, &mut askers[0], &far);
        let near = pairs(graph, NEAR_PAIRS, rng, |graph, rng, start| {
            (0..NEAR_STEPS).fold(start, |node, _| {
                rng.choice(graph.neighbors(node).collect::<Vec<_>>()).unwrap_or(node)
            })
        });
        let [near_time, near_work] = limited_medians(&mut askers[0], &near);
        // Enough questions to take over a second, since new threads may share a core for a while.
        let many = pairs(graph, FAR_PAIRS.max((1500.0 / asked) as usize) / 2, rng, random_node);
        let gain = median((0..5).map(|_| gain_of_two_threads(&mut askers, &many)).collect());
        let (share, factor) = (100.0 * asked / fresh, fresh / near_time);
        table.row(&name_of(file), &[fresh, reading, asked * 1e3, share, factor, near_work, gain]);
    }
    table.geometric_means();
}

fn random_node(graph: &Graph, rng: &mut Rng, _: NodeIndex) -> NodeIndex {
    NodeIndex::new(rng.usize(..graph.node_count()))
}

fn pairs(
    graph: &Graph,
    count: usize,
    rng: &mut Rng,
    partner: impl Fn(&Graph, &mut Rng, NodeIndex) -> NodeIndex,
) -> Vec<Pair> {
    let draw = || {
        let source = random_node(graph, rng, NodeIndex::end());
        (source, partner(graph, rng, source))
    };
    std::iter::repeat_with(draw).filter(|(source, sink)| source != sink).take(count).collect()
}

fn ask(asker: &mut GraphAsker, (source, sink): Pair) -> u32 {
    asker.ask(&Terminals::pair(source, sink), Options::new()).unwrap().value()
}

/// Of a fresh solve and of a question, in turns.
fn mean_times(graph: &Graph, asker: &mut GraphAsker, pairs: &[Pair]) -> [f64; 2] {
    let mut sums = [0.0; 2];
    for &(source, sink) in pairs {
        let fresh = timed(|| min_cut(graph, source, sink, |edge| *edge.weight()).unwrap().value());
        let asked = timed(|| ask(asker, (source, sink)));
        assert_eq!(fresh.0, asked.0);
        sums = [sums[0] + fresh.1, sums[1] + asked.1];
    }
    sums.map(|sum| sum / pairs.len() as f64)
}

/// The milliseconds and the operations of a question with a limit.
fn limited_medians(asker: &mut GraphAsker, pairs: &[Pair]) -> [f64; 2] {
    let measure = |&(source, sink): &Pair| {
        let options = Options::new().limit(NEAR_LIMIT);
        let (reply, time) = timed(|| asker.ask(&Terminals::pair(source, sink), options).unwrap());
        let stats = reply.stats();
        (time, (stats.pushes() + stats.relabels() + stats.arc_scans()) as f64)
    };
    let (times, work) = pairs.iter().map(measure).unzip();
    [median(times), median(work)]
}

/// Each asker answers all the pairs, in an order of its own: one after the other, and then both at once. Both
/// times it has a new thread, since the allocator serves the main one faster.
fn gain_of_two_threads(askers: &mut [GraphAsker; 2], pairs: &[Pair]) -> f64 {
    let mut time = |threads: usize| {
        let mut shifts = [0, pairs.len() / 2].into_iter();
        let lots = askers.chunks_mut(threads).map(|askers| {
            timed(|| {
                std::thread::scope(|scope| {
                    for (asker, shift) in askers.iter_mut().zip(&mut shifts) {
                        let pairs = pairs[shift..].iter().chain(&pairs[..shift]);
                        scope.spawn(move || pairs.for_each(|&pair| _ = ask(asker, pair)));
                    }
                })
            })
        });
        lots.map(|lot| lot.1).sum::<f64>()
    };
    time(1) / time(2)
}
