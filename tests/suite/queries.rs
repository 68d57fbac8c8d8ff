//! What the survey does not ask of many questions: threads, history, locality and the meanings of `MAX`.

use std::cell::Cell;
use std::ops::ControlFlow;

use petflow::queries::{self, Asker, PreparedGraph};
use petflow::{Error, Options, Terminals, min_cut, min_cut_with};
use petgraph::graph::{DiGraph, EdgeIndex, Graph, NodeIndex};
use petgraph::{Directed, EdgeType, Undirected};

use crate::case::Case;
use crate::check;
use crate::cliffs::work;
use crate::large::{grid, numbers, shuffle};

fn pair(source: u32, sink: u32) -> Terminals<'static, NodeIndex, u32> {
    Terminals::pair(source.into(), sink.into())
}

#[test]
fn threads_share_one_graph_and_get_the_replies_of_a_new_asker() {
    fn can_be_shared<T: Send + Sync + 'static>() {}
    can_be_shared::<(PreparedGraph<NodeIndex, EdgeIndex, u32>, Asker<NodeIndex, EdgeIndex, u32>)>();
    let graph = &grid(30, 1);
    let prepared = &queries::prepare(graph, |edge| *edge.weight()).unwrap();
    let ask_many = |seed| {
        let (mut asker, mut next) = (prepared.asker(), numbers(seed));
        for (source, step) in (0..15).map(|_| (next(900), 1 + next(899))) {
            let sink = (source + step) % 900;
            let reply = asker.ask(&pair(source, sink), Options::new()).unwrap();
            assert_eq!(
                reply.value(),
                min_cut(graph, source.into(), sink.into(), |edge| *edge.weight()).unwrap().value()
            );
            assert_eq!(Ok(reply), prepared.asker().ask(&pair(source, sink), Options::new()));
        }
    };
    std::thread::scope(|scope| (0..4).for_each(|seed| _ = scope.spawn(move || ask_many(seed))));
}

#[test]
fn a_near_pair_takes_the_same_work_in_a_graph_ten_times_as_large() {
    let [small, large] = [30, 95].map(|side| {
        let middle = side * side / 2 + side / 2 * (1 - side % 2);
        let mut asker =
            queries::prepare_through_nodes(&grid(side, 1), |_| 1, |_| 1).unwrap().asker();
        let reply = asker.ask(&pair(middle, middle + 3), Options::new().limit(3)).unwrap();
        assert!(reply.limit_reached() && reply.flows().len() < 30);
        work(reply.stats())
    });
    assert!(large < 2 * small && large < 1000, "{small}, then {large}");
}

/// Four edges leave each node and four enter it, at random.
fn expander<Ty: EdgeType>(nodes: u32) -> Graph<(), u32, Ty> {
    let edges = (0..4).flat_map(|seed| {
        let mut heads: Vec<u32> = (0..nodes).collect();
        shuffle(&mut heads, seed);
        (0..nodes).zip(heads).map(|(tail, head)| (tail, head, 1))
    });
    Graph::from_edges(edges)
}

/// There are no short cycles, so all routes but the first are long, and a search for them would take √n.
#[test]
fn in_an_expander_a_question_takes_little_more_than_its_routes() {
    fn median_work<Ty: EdgeType>(nodes: u32, through_nodes: bool) -> u64 {
        let graph = &expander::<Ty>(nodes);
        let mut asker = match through_nodes {
            true => queries::prepare_through_nodes(graph, |_| 1, |_| 1).unwrap().asker(),
            false => queries::prepare(graph, |_| 1).unwrap().asker(),
        };
        let mut works = Vec::new();
        for source in graph.node_indices().step_by(nodes as usize / 40) {
            let sink = (0..2).fold(source, |node, _| {
                graph.neighbors(node).find(|&next| next != source).unwrap()
            });
            let reply = asker.ask(&Terminals::pair(source, sink), Options::new().limit(3)).unwrap();
            let mut gains = vec![0; nodes as usize];
            for flow in reply.flows() {
                gains[flow.source().index()] -= flow.amount();
                gains[flow.target().index()] += flow.amount();
            }
            assert_eq!([-gains[source.index()], gains[sink.index()]], [reply.value(); 2]);
            assert_eq!(gains.iter().filter(|&&gain| gain != 0).count(), 2);
            works.push(work(reply.stats()));
        }
        works.sort_unstable();
        works[works.len() / 2]
    }
    for through_nodes in [false, true] {
        for median in [median_work::<Undirected>, median_work::<Directed>] {
            let [small, large] = [1500, 15_000].map(|nodes| median(nodes, through_nodes));
            assert!(2 * large < 3 * small && large < 300, "{small}, then {large}");
        }
    }
}

#[test]
fn a_far_pair_in_a_grid_looks_at_a_small_part_of_it() {
    let graph = grid(100, 1);
    let reply = queries::prepare(&graph, |_| 1)
        .unwrap()
        .asker()
        .ask(&pair(2020, 8080), Options::new())
        .unwrap();
    assert_eq!(reply.value(), 4);
    assert!(work(reply.stats()) < graph.edge_count() as u64 / 2, "{}", reply.stats());
}

#[test]
fn cancelling_at_any_report_spoils_no_later_question() {
    let (graph, sides) =
        (grid(70, 2), |first: u32| (0..70).map(move |row| NodeIndex::from(70 * row + first)));
    let terminals = Terminals::sets(sides(0), sides(69));
    let mut asker = queries::prepare(&graph, |edge| *edge.weight()).unwrap().asker();
    let right = asker.ask(&terminals, Options::new()).unwrap();
    assert!(right.stats().to_string().contains("cancelling"), "the general engines have not run");
    let stops = (0..).take_while(|&reports| {
        let left = Cell::new(reports);
        let stop = |_| {
            if left.replace(left.get() - 1) == 0 {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        };
        let is_stopped =
            asker.ask(&terminals, Options::new().progress(stop)) == Err(Error::Cancelled);
        assert_eq!(asker.ask(&terminals, Options::new()).unwrap(), right);
        is_stopped
    });
    assert!(stops.count() >= 2);
}

#[test]
fn max_means_what_each_question_says() {
    fn property(case: Case, limit: Option<u8>) {
        let graph: DiGraph<(), u8> = case.graph();
        let (mut asker, terminals) = (
            queries::prepare(&graph, |edge| *edge.weight()).unwrap().asker(),
            case.terminals(&case.ids()),
        );
        for is_unlimited in [false, true] {
            let options = || {
                let options =
                    if is_unlimited { Options::new().max_is_unlimited() } else { Options::new() };
                limit.into_iter().fold(options, Options::limit)
            };
            let fresh = min_cut_with(&graph, &terminals, |edge| *edge.weight(), options())
                .map(|cut| (cut.value(), cut.limit_reached()));
            let asked = asker
                .ask(&terminals, options())
                .map(|reply| (reply.value(), reply.limit_reached()));
            assert_eq!(
                asked.map_err(|error| std::mem::discriminant(&error)),
                fresh.map_err(|error| std::mem::discriminant(&error))
            );
        }
    }
    check(1000, property as fn(Case, Option<u8>));
}

#[test]
fn bad_questions_are_named() {
    let graph = DiGraph::<(), i32>::from_edges([(0, 1, 1), (1, 2, -1)]);
    assert!(
        matches!(queries::prepare(&graph, |edge| *edge.weight()), Err(Error::NegativeCapacity { edge, .. }) if edge.index() == 1)
    );
    assert!(matches!(
        queries::prepare_through_nodes(&graph, |_| 1, |_| -1),
        Err(Error::NegativeNodeCapacity { .. })
    ));
    let mut asker = queries::prepare(&graph, |_| 1).unwrap().asker();
    let mut error = |terminals| asker.ask(&terminals, Options::new()).unwrap_err();
    assert_eq!(
        (error(pair(7, 0)), error(pair(0, 7))),
        (Error::SourceNotInGraph, Error::SinkNotInGraph)
    );
    assert!(matches!(error(pair(2, 2)), Error::SourceIsSink { node: 2, .. }));
    assert!(matches!(error(Terminals::per_node(|_| (1, 0))), Error::InvalidArgument { .. }));
}
