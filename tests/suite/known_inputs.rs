//! Inputs that broke other libraries, each with its right answer.

use petflow::incremental::{self, Change};
use petflow::{
    Algorithm, Capacity, Error, MaxFlow, Options, Start, Terminals, max_flow, max_flow_with, verify,
};
use petgraph::graph::{EdgeIndex, NodeIndex, edge_index, node_index};
use petgraph::stable_graph::StableGraph;
use petgraph::{Directed, EdgeType, Undirected};

/// `u>v:c` or `u-v:c` with one-letter nodes, of which `s` is node 0 and `t` node 1. The capacity is
/// 1 unless given, and `MAX` is the type's.
fn parse<C: Capacity, Ty: EdgeType>(text: &str) -> StableGraph<char, C, Ty> {
    let mut graph = StableGraph::default();
    "st".chars().for_each(|name| _ = graph.add_node(name));
    for edge in text.split(' ') {
        let [tail, head] = [0, 2].map(|at| {
            let name = edge.chars().nth(at).unwrap();
            graph
                .node_indices()
                .find(|&node| graph[node] == name)
                .unwrap_or_else(|| graph.add_node(name))
        });
        let capacity = match edge.get(4..) {
            Some("MAX") => C::max_value(),
            number => C::from(number.map_or(1, |number| number.parse::<u64>().unwrap())).unwrap(),
        };
        graph.add_edge(tail, head, capacity);
    }
    graph
}

/// The verified answers of every algorithm from every start.
fn answers<C: Capacity, Ty: EdgeType>(
    graph: &StableGraph<char, C, Ty>,
) -> Vec<Result<MaxFlow<NodeIndex, EdgeIndex, C>, Error>> {
    let terminals = Terminals::pair(node_index(0), node_index(1));
    let each_start = |algorithm| {
        Start::ALL.iter().map(move |&start| Options::new().algorithm(algorithm).start(start))
    };
    let solve = |options| {
        let flow = max_flow_with(graph, &terminals, |edge| *edge.weight(), options)?;
        assert_eq!(verify(graph, &terminals, |edge| *edge.weight(), &flow), Ok(flow.value()));
        Ok(flow)
    };
    Algorithm::ALL.iter().copied().flat_map(each_start).chain([Options::new()]).map(solve).collect()
}

fn assert_value<C: Capacity, Ty: EdgeType>(graph: &StableGraph<char, C, Ty>, value: u64) {
    answers(graph)
        .into_iter()
        .for_each(|flow| assert_eq!(flow.unwrap().value().to_u64(), Some(value)));
}

#[test]
fn edge_hole() {
    let mut graph = parse::<u32, Directed>("s>m s>t m>t");
    graph.remove_edge(edge_index(1));
    assert_value(&graph, 1);
    let flow = answers(&graph).pop().unwrap().unwrap();
    assert_eq!(
        [0, 1, 2, 3].map(|edge| flow.edge(edge_index(edge)).map(|edge| edge.amount())),
        [Some(1), None, Some(1), None]
    );
}

#[test]
fn node_hole() {
    let mut graph = StableGraph::<(), u32>::new();
    let [s, x, t] = [(); 3].map(|()| graph.add_node(()));
    graph.add_edge(s, t, 1);
    graph.remove_node(x);
    let between = |source, sink| max_flow(&graph, source, sink, |edge| *edge.weight());
    assert_eq!(between(s, t).unwrap().value(), 1);
    assert_eq!(
        between(s, t).unwrap().cut().largest().source_side().iter().collect::<Vec<_>>(),
        [s]
    );
    assert_eq!(between(x, t).unwrap_err(), Error::SourceNotInGraph);
    assert_eq!(between(s, x).unwrap_err(), Error::SinkNotInGraph);
}

#[test]
fn source_equals_sink() {
    let result = max_flow(&parse::<u32, Directed>("s>t"), node_index(1), node_index(1), |edge| {
        *edge.weight()
    });
    assert!(matches!(result, Err(Error::SourceIsSink { node: 1, .. })));
}

#[test]
fn total_overflows() {
    let text = "s>a:2000000000 s>b:2000000000 a>t:2000000000 b>t:2000000000";
    for answer in answers(&parse::<i32, Directed>(text)) {
        assert_eq!(
            answer.unwrap_err().to_string(),
            "the result needs 32 bits and does not fit in i32: widen the numbers in the closure, as in `|edge| *edge.weight() as i64`"
        );
    }
    assert_value(&parse::<u32, Directed>(text), 4_000_000_000);
}

#[test]
fn huge_stand_in_for_infinity() {
    fn test<C: Capacity>() {
        assert_value(&parse::<C, Directed>("s>a:MAX a>b b>c c>t:MAX"), 1);
        assert_value(
            &parse::<C, Undirected>("s-a:MAX s-a:MAX a-b:MAX b-c c-d:MAX d-t:MAX d-t:MAX"),
            1,
        );
    }
    [test::<u8>, test::<i32>, test::<u32>, test::<i64>, test::<u64>, test::<i128>, test::<u128>]
        .iter()
        .for_each(|test| test());
}

#[test]
fn opposite_arcs() {
    assert_value(&parse::<u32, Directed>("s>a:4 s>b a>b:2 b>a:3 a>t:5 b>t:2"), 5);
}

#[test]
fn zero_capacity() {
    assert_value(&parse::<u32, Undirected>("s-t:0"), 0);
}

#[test]
fn flow_round_a_cycle() {
    for flow in answers(&parse::<u32, Undirected>("s-t:0 t-a t-b a-b b-c:0 s-c s-d c-d")) {
        let flow = flow.unwrap();
        assert!(flow.value() == 0 && flow.edges().all(|edge| edge.amount() == 0));
    }
}

#[test]
fn edge_listed_against_the_flow() {
    assert_value(&parse::<u32, Undirected>("s-a:5 t-a:3"), 3);
}

#[test]
fn several_minimum_cuts() {
    for flow in answers(&parse::<u32, Directed>("s>a:2 a>b:2 b>c:2 c>d:2 d>e e>f f>t")) {
        let flow = flow.unwrap();
        assert_eq!(
            [flow.cut().smallest(), flow.cut().largest()].map(|cut| cut.source_side().len()),
            [5, 7]
        );
    }
}

#[test]
fn lowered_capacity() {
    let mut graph = parse::<u32, Directed>("s>a:2 s>b:2 a>c a>d b>c b>d c>t:4 d>c:2");
    let terminals = Terminals::pair(node_index(0), node_index(1));
    let mut state =
        incremental::solve(&graph, &terminals, |edge| *edge.weight(), Options::new()).unwrap();
    assert_eq!(state.value(), 4);
    graph[edge_index(6)] = 2;
    let changes = [Change::Capacity(edge_index(6))];
    assert_eq!(
        incremental::update(&graph, &terminals, |edge| *edge.weight(), &mut state, changes),
        Ok(2)
    );
    assert_eq!(
        verify(&graph, &terminals, |edge| *edge.weight(), &state.max_flow(&graph).unwrap()),
        Ok(2)
    );
}
