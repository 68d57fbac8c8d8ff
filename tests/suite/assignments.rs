//! Assignments in all their spellings, and many that choose among few, by counted work.

use fastrand::Rng;
use petflow::{Options, Stats, Terminals, min_cost_max_flow, verify_min_cost_max_flow};
use petgraph::graph::{EdgeIndex, EdgeReference, NodeIndex};

use crate::cliffs::work;
use crate::priced::{Network, assert_passes, network, passes, solve};

const SIDE: usize = 3000;

/// Each row has an offer for its own column, and five for others.
fn sparse(cost: impl Fn(i64) -> i64) -> Network {
    let rng = &mut Rng::with_seed(0);
    let offers = (0..6 * SIDE).map(|at| {
        let column = if at % 6 == 0 { at / 6 } else { rng.usize(..SIDE) };
        (at / 6, SIDE + column, [0, 1, cost(rng.i64(0..10_000))])
    });
    network([[1; SIDE], [-1; SIDE]].concat(), offers)
}

fn between_sides(graph: &Network, options: Options<'_, i64>) -> Stats {
    let each = Terminals::per_node(|node: NodeIndex| (graph[node].max(0), (-graph[node]).max(0)));
    let cost = |edge: EdgeReference<[i64; 3]>| edge.weight()[2];
    let plan = min_cost_max_flow(graph, &each, |_| 1, cost, options).unwrap();
    assert_eq!(verify_min_cost_max_flow(graph, &each, |_| 1, cost, &plan), Ok(plan.cost()));
    plan.stats()
}

#[test]
fn a_sparse_assignment_needs_no_simplex_however_it_is_written() {
    let stats_of = |graph: &Network| solve(graph, Options::new()).unwrap().stats();
    let plain = stats_of(&sparse(|cost| cost));
    let mut with_penalty = sparse(|cost| cost);
    let outside = with_penalty.add_node(0);
    for at in 0..SIDE {
        with_penalty.add_edge(NodeIndex::new(at), outside, [0, 1, 100_000_000]);
        with_penalty.add_edge(outside, NodeIndex::new(SIDE + at), [0, 1, 100_000_000]);
    }
    let mut imperfect = sparse(|cost| cost);
    imperfect.retain_edges(|_, edge| edge.index() % 6 > 2);
    for (name, stats) in [
        ("some pay", stats_of(&sparse(|cost| cost - 1000))),
        (
            "some all but forbidden",
            stats_of(&sparse(|cost| if cost < 9900 { cost } else { 1 << 30 })),
        ),
        ("a penalty for staying out", stats_of(&with_penalty)),
        ("the most profit", between_sides(&sparse(|cost| -cost), Options::new().any_amount())),
        ("as many as can be", between_sides(&imperfect, Options::new())),
    ] {
        assert!(!stats.to_string().contains("simplex"), "{name}: {stats}");
        assert!(work(stats) < 2 * work(plain), "{name}: {stats}; {plain}");
    }
}

/// The first phase would be a war of bids, in steps that suit the other costs.
#[test]
fn an_auction_soon_sees_that_a_penalty_has_to_be_paid() {
    let mut graph = sparse(|cost| cost);
    let last = NodeIndex::new(2 * SIDE - 1);
    for edge in graph.edge_indices() {
        if graph.edge_endpoints(edge).unwrap().1 == last {
            graph[edge][2] = 1 << 30;
        }
    }
    graph.extend_with_edges([0, 1].map(|row| (NodeIndex::new(row), last, [0, 1, 1 << 30])));
    let stats = assert_passes(&graph, 80);
    assert!(!stats.to_string().contains("simplex"), "{stats}");
}

/// Three rows want only two columns, and outbid each other by all that the costs allow.
#[test]
fn prices_stay_within_their_word_where_there_is_no_assignment() {
    let side = 40_000;
    let rivals = (0..6).map(|at| (at / 2, side + at % 2, [0, 1, i32::MAX.into()]));
    let others = (9..3 * side).map(|at| (at / 3, side + (at / 3 + at % 3 * 7) % side, [0, 1, 1]));
    let supply = [vec![1; side], vec![-1; side]].concat();
    assert!(solve(&network(supply, rivals.chain(others)), Options::new()).is_none());
}

/// Each tide would move only some of the many units.
#[test]
fn a_fixed_number_of_pairs_gets_no_tides() {
    let mut graph = sparse(|cost| cost);
    let [source, sink] = [1, -1].map(|sign| graph.add_node(sign * (SIDE as i64 - 50)));
    for node in (0..2 * SIDE).map(NodeIndex::new) {
        let is_row = std::mem::take(&mut graph[node]) > 0;
        graph.add_edge(
            if is_row { source } else { node },
            if is_row { node } else { sink },
            [0, 1, 0],
        );
    }
    let stats = solve(&graph, Options::new()).unwrap().stats();
    assert!(!stats.to_string().contains("tides"), "{stats}");
}

/// Some jobs are dear for all, and some workers at all.
#[test]
fn augmenting_paths_do_not_all_start_for_the_same_lots() {
    let (rng, side) = (&mut Rng::with_seed(0), 200);
    let own: Vec<i64> = (0..2 * side).map(|_| rng.i64(0..100_000)).collect();
    let cells = (0..side * side).map(|at| (at / side, side + at % side));
    let offers =
        cells.map(|(row, column)| (row, column, [0, 1, own[row] + own[column] + rng.i64(0..1000)]));
    assert_passes(&network([vec![1; side], vec![-1; side]].concat(), offers), 8);
}

/// Each job can take its own slot or one of the next, round the clock. Bids then creep along the ring.
#[test]
fn an_auction_has_a_way_out() {
    let (rng, jobs) = (&mut Rng::with_seed(0), 3000);
    let offers =
        (0..3 * jobs).map(|at| (at / 3, jobs + (at / 3 + at % 3) % jobs, [0, 1, rng.i64(1..100)]));
    assert_passes(&network([vec![1; jobs], vec![-1; jobs]].concat(), offers), 150);
}

/// Solves an assignment with terminals at every node, and with a source and a sink that have supplies or
/// are terminals. Returns the most passes that one took.
fn assign([rows, columns]: [usize; 2], offers: &[(usize, usize, i64)]) -> u64 {
    let (source, sink) = (rows + columns, rows + columns + 1);
    let pairs = offers.iter().map(|&(row, column, cost)| (row, rows + column, [0, 1, cost]));
    let ties = (0..source)
        .map(|at| if at < rows { (source, at, [0, 1, 0]) } else { (at, sink, [0, 1, 0]) });
    let (plain, mut tied) =
        (network(vec![0; source], pairs.clone()), network(vec![0; sink + 1], pairs.chain(ties)));
    let one_each =
        Terminals::per_node(|node: NodeIndex| if node.index() < rows { (1, 0) } else { (0, 1) });
    let ends = [source, sink].map(NodeIndex::new);
    let [first, second] = [(&plain, one_each), (&tied, Terminals::pair(ends[0], ends[1]))].map(
        |(graph, terminals)| {
            let cost = |edge: EdgeReference<[i64; 3]>| edge.weight()[2];
            let plan = min_cost_max_flow(graph, &terminals, |_| 1, cost, Options::new()).unwrap();
            assert_eq!(
                verify_min_cost_max_flow(graph, &terminals, |_| 1, cost, &plan),
                Ok(plan.cost())
            );
            plan
        },
    );
    (tied[ends[0]], tied[ends[1]]) = (first.value(), -first.value());
    let third = solve(&tied, Options::new()).unwrap();
    assert_eq!([second.cost(), third.cost()], [first.cost(); 2]);
    tied[ends[0]] += 1;
    tied[ends[1]] -= 1;
    assert!(solve(&tied, Options::new()).is_none());
    passes(
        &tied,
        [first.stats(), second.stats(), third.stats()]
            .into_iter()
            .max_by_key(|&stats| work(stats))
            .unwrap(),
    )
}

#[test]
fn a_dense_assignment_takes_a_few_passes_however_it_is_written() {
    let rng = &mut Rng::with_seed(0);
    for sides @ [rows, columns] in [[90, 90], [50, 120], [120, 50]] {
        for costs in [7..8, 0..1_000_000, -1_000_000..0] {
            let offers =
                (0..rows * columns).map(|at| (at / columns, at % columns, rng.i64(costs.clone())));
            let passes = assign(sides, &offers.collect::<Vec<_>>());
            assert!(passes <= 8, "{passes} passes for {sides:?} and {costs:?}");
        }
    }
}

#[test]
fn assignments_of_every_form_have_their_certificates() {
    for seed in 0..120 {
        let rng = &mut Rng::with_seed(seed);
        let rows = rng.usize(5..if seed % 4 == 0 { 40 } else { 12 });
        let columns = [rows, rng.usize(5..40)][rng.usize(..2)];
        let (spread, kept, slope) = (1 << rng.u32(..20), rng.u8(40..), rng.i64(0..2));
        let mut offers = Vec::new();
        for (row, column) in (0..rows * columns).map(|at| (at / columns, at % columns)) {
            let cost = slope * (row * column) as i64 * spread
                + rng.i64(-spread * (seed as i64 % 2)..spread);
            offers.extend((rng.u8(..) <= kept).then_some((row, column, cost)));
        }
        assign([rows, columns], &offers);
    }
}

/// Points go to ten centres of equal size, or the centres serve them.
#[test]
fn many_choosers_move_together_whichever_way_their_edges_lead() {
    let (rng, points, centres) = (&mut Rng::with_seed(0), 6000, 10);
    let offers: Vec<_> = (0..points * centres)
        .map(|at| {
            (
                at / centres,
                points + at % centres,
                [0, 1, rng.i64(0..200) + 40 * (at % centres) as i64],
            )
        })
        .collect();
    let supply = [vec![1; points], vec![-600; centres]].concat();
    let mut graph = network(supply, offers);
    for _ in 0..2 {
        assert_passes(&graph, 55);
        graph.reverse();
        graph.node_weights_mut().for_each(|supply| *supply = -*supply);
    }
    // The first centre wants all points, and one has no edge to it.
    (0..centres).for_each(|centre| graph[NodeIndex::new(points + centre)] = 0);
    graph[NodeIndex::new(points)] = -(points as i64);
    graph.remove_edge(EdgeIndex::new(0));
    assert!(solve(&graph, Options::new()).is_none());
}

/// With room to spare the simplex is soon done. A penalty, or a reward that all offers share, decides nothing.
#[test]
fn choosers_take_no_longer_for_a_penalty_or_a_reward() {
    let (choosers, hubs) = (3000, 10);
    let [with_room, plain, with_penalty, with_reward] =
        [(3000, 99, 0), (300, 99, 0), (300, 1_000_000, 0), (300, 99, 9000)].map(
            |(room, dearest, reward)| {
                let rng = &mut Rng::with_seed(0);
                let mut cost = |at| {
                    if at % 1001 == 0 { dearest } else { rng.i64(0..100) + 10 * (at % hubs) as i64 }
                };
                let offers = (0..choosers * hubs)
                    .map(|at| (at / hubs, choosers + at % hubs, [0, 1, cost(at) - reward]));
                let exits =
                    (0..hubs).map(|hub| (choosers + hub, choosers + hubs, [0, room + 1, 0]));
                let supply = [vec![1; choosers], vec![0; hubs], vec![-(choosers as i64)]].concat();
                solve(&network(supply, offers.chain(exits)), Options::new()).unwrap().stats()
            },
        );
    assert!(!with_room.to_string().contains("cost scaling"), "{with_room}");
    for stats in [plain, with_penalty, with_reward] {
        assert!(stats.to_string().contains("cost scaling"), "{stats}");
        assert!(2 * work(stats) < 3 * work(plain), "{stats}; {plain}");
    }
}
