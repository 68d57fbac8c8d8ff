//! Re-solving: a state machine of edits against fresh solves, and the refusal of wrong reports.

use petflow::incremental::{self, Change, State};
use petflow::{Algorithm, Capacity, Error, Options, Terminals, min_cut_with, verify};
use petgraph::graph::{DiGraph, EdgeIndex, Graph, NodeIndex, UnGraph, edge_index, node_index};
use petgraph::stable_graph::{StableDiGraph, StableGraph};
use petgraph::visit::EdgeRef;
use petgraph::{Directed, EdgeType, Undirected};
use quickcheck::{Arbitrary, Gen};

use crate::case::{Case, Size, below};
use crate::check;
use crate::large::{grid, numbers};

/// One thing that a user does. Numbers pick among whatever exists at the time.
#[derive(Clone, Debug)]
enum Step {
    SetCapacity(usize, Size),
    AddEdge(usize, usize, Size),
    RemoveEdge(usize),
    AddNode(Size, Size),
    RemoveNode(usize),
    SetNodeCapacities(usize, Size, Size),
    /// Picks the form of the terminals, and two nodes.
    SetTerminals(usize, usize, usize),
    Update,
    Sync,
}

impl Arbitrary for Step {
    fn arbitrary(g: &mut Gen) -> Self {
        let ([a, b, c], huge) = ([(); 3].map(|()| below(g, 60)), below(g, 4) == 0);
        let [size, other] = [(); 2].map(|()| Size::draw(g, huge));
        match below(g, 24) {
            0..4 => Self::SetCapacity(a, size),
            4..9 => Self::AddEdge(a, b, size),
            9..11 => Self::RemoveEdge(a),
            11 => Self::AddNode(size, other),
            12 => Self::RemoveNode(a),
            13 => Self::SetNodeCapacities(a, size, other),
            14 => Self::SetTerminals(a, b, c),
            15 => Self::Sync,
            _ => Self::Update,
        }
    }
}

/// A state machine over one of the two graph types, which share no trait for editing.
macro_rules! machine {
    ($name:ident, $graph:ident) => {
        fn $name<C: Capacity, Ty: EdgeType>(
            case: Case,
            scripts: (Vec<Step>, Vec<Step>, Vec<Step>),
            choice: u8,
        ) {
            let start = case
                .graph::<C, Ty>()
                .map(|node, ()| case.node_sizes[node.index()], |_, &capacity| capacity);
            let mut graph: $graph<(Size, Size), C, Ty> = start.into();
            let mut picks = [usize::from(choice), case.source, case.sink];
            let terminals_of = |graph: &$graph<(Size, Size), C, Ty>, [form, a, b]: [usize; 3]| {
                let nodes: Vec<_> = graph.node_indices().map(|node| (node, graph[node])).collect();
                let pick = |number: usize| nodes[number % nodes.len()].0;
                match form % 4 {
                    0 => Terminals::per_node(move |id| {
                        let (supply, demand) = nodes.iter().find(|node| node.0 == id).unwrap().1;
                        (supply.get(), demand.get())
                    }),
                    1 => Terminals::sets([pick(a), pick(form)], [pick(b)]),
                    _ => Terminals::pair(pick(a), pick(b)),
                }
            };
            let options = crate::problems::options(choice);
            let Ok(mut state) = incremental::solve(
                &graph,
                &terminals_of(&graph, picks),
                |edge| *edge.weight(),
                options,
            ) else {
                return;
            };
            let (mut solved_graph, mut solved_picks) = (graph.clone(), picks);
            let mut changes = Vec::new();

            for step in [scripts.0, scripts.1, scripts.2].concat().into_iter().chain([Step::Update])
            {
                let node =
                    |number: usize| graph.node_indices().nth(number % graph.node_count()).unwrap();
                let edge =
                    |number: usize| graph.edge_indices().nth(number % graph.edge_count().max(1));
                match step {
                    Step::SetCapacity(at, size) => changes.extend(edge(at).map(|edge| {
                        graph[edge] = size.get();
                        Change::Capacity(edge)
                    })),
                    Step::AddEdge(a, b, size) => changes.push(Change::EdgeAdded(graph.add_edge(
                        node(a),
                        node(b),
                        size.get(),
                    ))),
                    Step::RemoveEdge(at) => changes.extend(
                        edge(at)
                            .inspect(|&edge| _ = graph.remove_edge(edge))
                            .map(Change::EdgeRemoved),
                    ),
                    Step::AddNode(supply, demand) => {
                        changes.push(Change::NodeAdded(graph.add_node((supply, demand))))
                    }
                    Step::RemoveNode(at) if graph.node_count() > 2 => {
                        changes.push(Change::NodeRemoved(node(at)));
                        graph.remove_node(node(at));
                    }
                    Step::RemoveNode(_) => {}
                    Step::SetNodeCapacities(at, supply, demand) => {
                        let node = node(at);
                        graph[node] = (supply, demand);
                        changes.push(Change::TerminalCapacity(node));
                    }
                    Step::SetTerminals(form, a, b) => picks = [form, a, b],
                    Step::Update | Step::Sync => {
                        let terminals = terminals_of(&graph, picks);
                        let value = match step {
                            Step::Sync => incremental::sync(
                                &graph,
                                &terminals,
                                |edge| *edge.weight(),
                                &mut state,
                            ),
                            _ => incremental::update(
                                &graph,
                                &terminals,
                                |edge| *edge.weight(),
                                &mut state,
                                changes.iter().copied(),
                            ),
                        };
                        let fresh =
                            min_cut_with(&graph, &terminals, |edge| *edge.weight(), Options::new());
                        assert_eq!(value, fresh.map(|cut| cut.value()));
                        // A refused edit stays pending, and the state must still solve the old graph.
                        if value.is_ok() {
                            changes.clear();
                            (solved_graph, solved_picks) = (graph.clone(), picks);
                        }
                        assert_current(
                            &state,
                            &solved_graph,
                            &terminals_of(&solved_graph, solved_picks),
                        );
                    }
                }
            }
        }
    };
}

machine!(on_graph, Graph);
machine!(on_stable_graph, StableGraph);

/// Checks value and cuts against a fresh solve by another algorithm, and the flow by the certificate.
fn assert_current<G, C: Capacity>(
    state: &State<C>,
    graph: G,
    terminals: &Terminals<'_, NodeIndex, C>,
) where
    G: incremental::EditableGraph<NodeId = NodeIndex, EdgeId = EdgeIndex, EdgeWeight = C>,
{
    let options = Options::new().algorithm(Algorithm::PathsShortest);
    let fresh = min_cut_with(graph, terminals, |edge| *edge.weight(), options).unwrap();
    let flow = state.max_flow(graph).unwrap();
    assert_eq!(format!("{:?}", state.min_cut(graph).unwrap()), format!("{fresh:?}"));
    assert_eq!(format!("{:?}", flow.cut()), format!("{fresh:?}"));
    assert_eq!(verify(graph, terminals, |edge| *edge.weight(), &flow), Ok(state.value()));
}

type Machine = fn(Case, (Vec<Step>, Vec<Step>, Vec<Step>), u8);

#[test]
fn mixed_edits_on_graph() {
    let machines: [Machine; 4] = [
        on_graph::<u8, Directed>,
        on_graph::<i32, Undirected>,
        on_graph::<u64, Directed>,
        on_graph::<u128, Undirected>,
    ];
    machines.into_iter().for_each(|machine| check(150, machine));
}

#[test]
fn mixed_edits_on_stable_graph() {
    let machines: [Machine; 4] = [
        on_stable_graph::<i8, Undirected>,
        on_stable_graph::<u32, Directed>,
        on_stable_graph::<i64, Undirected>,
        on_stable_graph::<i128, Directed>,
    ];
    machines.into_iter().for_each(|machine| check(150, machine));
}

#[test]
fn batches_of_every_size_on_grids() {
    fn property(side: u8, seed: u64) {
        let side = 3 + u32::from(side) % 24;
        let (mut graph, mut below) = (grid(side, seed), numbers(!seed));
        let terminals = Terminals::sets(
            (0..side).map(NodeIndex::from),
            (side * side - side..side * side).map(NodeIndex::from),
        );
        let mut state =
            incremental::solve(&graph, &terminals, |edge| *edge.weight(), Options::new()).unwrap();
        for round in 0..40 {
            let cut = state.min_cut(&graph).unwrap();
            let mut changes: Vec<_> =
                cut.edges().iter().take(round % 3).map(|&edge| Change::Capacity(edge)).collect();
            cut.edges().iter().take(round % 3).for_each(|&edge| graph[edge] += 40);
            for _ in 0..1 << (round % 10) {
                let edge = edge_index(below(graph.edge_count() as u32) as usize);
                if round % 4 == 0 {
                    let (tail, _) = graph.edge_endpoints(edge).unwrap();
                    graph.remove_edge(edge);
                    let added = graph.add_edge(tail, below(side * side).into(), below(9));
                    changes.extend([Change::EdgeRemoved(edge), Change::EdgeAdded(added)]);
                } else {
                    graph[edge] = below(50);
                    changes.push(Change::Capacity(edge));
                }
            }
            incremental::update(&graph, &terminals, |edge| *edge.weight(), &mut state, changes)
                .unwrap();
            assert_current(&state, &graph, &terminals);
        }
    }
    check(25, property as fn(u8, u64));
}

#[test]
fn a_local_edit_reads_one_capacity_and_does_little_work() {
    let mut graph = grid(100, 4);
    let terminals = Terminals::sets((0..100).map(node_index), (9900..10_000).map(node_index));
    let mut state =
        incremental::solve(&graph, &terminals, |edge| *edge.weight(), Options::new()).unwrap();
    let (fresh, mut below) = (state.stats().arc_scans(), numbers(5));
    let (mut scans, mut reads) = (0, 0);
    for _ in 0..200 {
        let edge = edge_index(below(graph.edge_count() as u32) as usize);
        graph[edge] = below(50);
        let capacity = |edge: incremental::EdgeView<'_, _, _, u32>| {
            reads += 1;
            *edge.weight()
        };
        incremental::update(&graph, &terminals, capacity, &mut state, [Change::Capacity(edge)])
            .unwrap();
        scans += state.stats().arc_scans();
    }
    assert_eq!(reads, 200);
    assert!(scans / 200 < fresh / 20, "200 edits took {scans} scans, and one solve {fresh}");
}

fn diamond() -> DiGraph<(), i32> {
    DiGraph::from_edges([(0, 1, 5), (0, 2, 4), (1, 3, 3), (2, 3, 6), (1, 2, 1)])
}

#[test]
fn wrong_reports_are_refused_and_leave_the_state_alone() {
    let terminals = Terminals::pair(node_index(0), node_index(3));
    let mut state =
        incremental::solve(&diamond(), &terminals, |edge| *edge.weight(), Options::new()).unwrap();
    let before = format!("{:?}", state.max_flow(&diamond()));
    let (edge, node) = (edge_index, node_index);
    type Edit = fn(&mut StableDiGraph<(), i32>, &mut DiGraph<(), i32>);
    let cases: [(Edit, &[Change<_, _>]); 8] = [
        (|a, b| _ = (a.remove_edge(edge_index(1)), b.remove_edge(edge_index(1))), &[]),
        (
            |a, b| _ = (a.remove_edge(edge_index(1)), b.remove_edge(edge_index(1))),
            &[Change::EdgeRemoved(edge(2))],
        ),
        (|a, b| _ = (a.add_node(()), b.add_node(())), &[Change::Capacity(edge(0))]),
        (|a, b| _ = (a.add_node(()), b.add_node(())), &[Change::NodeAdded(node(1))]),
        (
            |a, b| _ = (a.add_edge(0.into(), 3.into(), 1), b.add_edge(0.into(), 3.into(), 1)),
            &[Change::EdgeAdded(edge(0))],
        ),
        (|a, b| _ = (a.reverse(), b.reverse()), &[Change::Capacity(edge(0))]),
        (|_, _| {}, &[Change::Capacity(EdgeIndex::end())]),
        (|_, _| {}, &[Change::TerminalCapacity(node(4))]),
    ];
    for (number, (edit, changes)) in cases.into_iter().enumerate() {
        let (mut stable, mut graph) = (diamond().into(), diamond());
        edit(&mut stable, &mut graph);
        let results = [
            incremental::update(
                &stable,
                &terminals,
                |edge| *edge.weight(),
                &mut state,
                changes.iter().copied(),
            ),
            incremental::update(
                &graph,
                &terminals,
                |edge| *edge.weight(),
                &mut state,
                changes.iter().copied(),
            ),
        ];
        assert!(
            results.iter().all(|result| matches!(result, Err(Error::StateMismatch { .. }))),
            "case {number}: {results:?}"
        );
    }

    let changes = [Change::Capacity(edge(0)), Change::Capacity(edge(4))];
    let negative = incremental::update(
        &diamond(),
        &terminals,
        |edge| 3 - edge.id().index() as i32,
        &mut state,
        changes,
    );
    assert!(matches!(negative, Err(Error::NegativeCapacity { edge, .. }) if edge.index() == 4));
    assert_eq!(format!("{:?}", state.max_flow(&diamond())), before);
}

#[test]
fn a_state_refuses_another_graph() {
    let terminals = Terminals::pair(node_index(0), node_index(3));
    let mut state =
        incremental::solve(&diamond(), &terminals, |edge| *edge.weight(), Options::new()).unwrap();
    let (undirected, mut reversed): (UnGraph<(), i32>, _) = (diamond().into_edge_type(), diamond());
    reversed.reverse();
    assert!(matches!(state.min_cut(&reversed), Err(Error::StateMismatch { .. })));
    assert!(matches!(state.max_flow(&undirected), Err(Error::StateMismatch { .. })));
    assert!(matches!(
        incremental::sync(&undirected, &terminals, |_| 1, &mut state),
        Err(Error::StateMismatch { .. })
    ));
}

#[test]
fn a_state_outlives_its_graph_and_crosses_threads() {
    let terminals = || Terminals::pair(node_index(0), node_index(3));
    let state = incremental::solve(&diamond(), &terminals(), |edge| *edge.weight(), Options::new())
        .unwrap();
    let mut copy = state.clone();
    let doubled = std::thread::spawn(move || {
        incremental::sync(&diamond(), &terminals(), |edge| 2 * edge.weight(), &mut copy)
    });
    assert_eq!((doubled.join().unwrap(), state.value()), (Ok(16), 8));
}

#[test]
fn no_repair_costs_much_more_than_a_fresh_solve() {
    // A path whose last inner node has an arc back to every other.
    const LAST: u32 = 3000;
    let arcs = (0..LAST)
        .map(|node| (node, node + 1, 9))
        .chain([(LAST, LAST + 1, 1)])
        .chain((1..LAST).map(|node| (LAST, node, 9)));
    let mut graph = DiGraph::<(), u32>::from_edges(arcs);
    let (terminals, first) = (Terminals::pair(0.into(), (LAST + 1).into()), 0.into());
    let mut state =
        incremental::solve(&graph, &terminals, |edge| *edge.weight(), Options::new()).unwrap();
    graph[petgraph::graph::edge_index(0)] = 1;
    assert_eq!(
        incremental::update(
            &graph,
            &terminals,
            |edge| *edge.weight(),
            &mut state,
            [Change::Capacity(first)]
        ),
        Ok(1)
    );
    assert!(state.stats().arc_scans() < 50 * u64::from(LAST), "{:?}", state.stats());
}

#[test]
fn the_same_sets_are_checked_again_when_a_terminal_goes() {
    let mut graph = DiGraph::<(), u32>::from_edges([(0, 1, 5), (1, 2, 3), (1, 3, 1)]);
    let terminals = Terminals::sets([0.into()], [2.into(), 3.into()]);
    let mut state =
        incremental::solve(&graph, &terminals, |edge| *edge.weight(), Options::new()).unwrap();
    graph.remove_node(1.into());
    let refused = incremental::update(
        &graph,
        &terminals,
        |edge| *edge.weight(),
        &mut state,
        [Change::NodeRemoved(1.into())],
    );
    assert_eq!((refused, state.value()), (Err(Error::SinkNotInGraph), 4));
}
