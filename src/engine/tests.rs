//! What the engines leave behind, seen from inside. Each checks its own contract on the way.

use quickcheck::{Gen, QuickCheck};

use super::algorithm::Algorithm;
use super::labels::distances;
use super::monitor::Monitor;
use super::paper::{paths, scaling, shortest_paths};
use super::{Findings, pulses, trees};
use crate::Start;
use crate::graph::{Ends, Node};
use crate::network::{
    AnyNetwork, Kind, Network, Renumbering, Role, Side, build, no_terminal_arcs, order_from_an_end,
    places_by_clusters,
};
use crate::solve::{Chosen, Solver};

fn reached_by_excess(network: &Network<i32>, delta: i32) -> Vec<Node> {
    let mut reached: Vec<Node> =
        network.imbalance.nodes().filter(|&node| network.imbalance[node] >= delta).collect();
    let mut done = 0;
    while let Some(&node) = reached.get(done) {
        done += 1;
        for entry in network.index.arcs(node) {
            if network.residuals[entry.arc] >= delta && !reached.contains(&entry.head) {
                reached.push(entry.head);
            }
        }
    }
    reached
}

fn has_balancing_path(network: &Network<i32>, delta: i32) -> bool {
    reached_by_excess(network, delta).iter().any(|&node| network.imbalance[node] <= -delta)
}

type Arcs = Vec<(u8, u8, u8)>;

/// The network on `N` nodes, from node 0 to node 1, as `algorithm` starts on it.
fn started<const N: usize>(
    arcs: &[(impl Copy + Into<usize>, impl Copy + Into<usize>, u8)],
    directed: bool,
    algorithm: Algorithm,
    start: impl Into<Option<Start>>,
) -> Network<i32> {
    let mut roles = [Role::Inner; N];
    (roles[0], roles[1]) = (Role::Source, Role::Sink);
    let node = |number: usize| Node::new(number % N);
    let edges = || {
        arcs.iter().map(|&(tail, head, capacity)| {
            (Ends { tail: node(tail.into()), head: node(head.into()) }, capacity)
        })
    };
    let mut solver = Solver::default();
    (solver.procedure, solver.algorithm, solver.start) = (&Chosen, algorithm, start.into());
    let frame = solver.frame(&roles, arcs.len(), directed);
    let mut network = build(frame, edges, |_, _, capacity| Ok(capacity), no_terminal_arcs).unwrap();
    solver.start(&mut network);
    let AnyNetwork::I32(network) = network else { panic!("small capacities need no wider word") };
    *network
}

fn check(property: fn(Arcs, bool)) {
    QuickCheck::new().rng(Gen::from_size_and_seed(60, 0)).tests(300).quickcheck(property);
}

#[test]
fn balancing_keeps_valid_labels_and_leaves_a_blocked_pseudoflow() {
    check(|arcs, directed| {
        for (&algorithm, &start) in Algorithm::ALL
            .iter()
            .flat_map(|algorithm| Start::ALL.iter().map(move |start| (algorithm, start)))
        {
            let mut network = started::<10>(&arcs, directed, algorithm, start);
            super::balance_by(&mut network, algorithm, &mut Monitor::new(None)).unwrap();
            assert!(!has_balancing_path(&network, 1), "{algorithm} from {start}");
        }
    });
}

#[test]
fn impatient_trees_kill_only_what_is_cut_off() {
    check(|arcs, directed| {
        for &start in Start::ALL {
            let network = &mut started::<24>(&arcs, directed, Algorithm::Trees, start);
            let monitor = &mut Monitor::new(None);
            let exact = Some(distances(network, 1, &mut monitor.stats));
            let known =
                trees::move_excess(network, trees::Order::OldestFirst, exact, 0, monitor).unwrap();
            assert!(!has_balancing_path(network, 1));
            let reached = reached_by_excess(network, 1);
            assert!(known.ones().all(|node| reached.contains(&Node::new(node))));
        }
    });
}

#[test]
fn pulses_block_and_know_only_true_sides() {
    check(|arcs, directed| {
        for (&start, most) in Start::ALL.iter().flat_map(|start| [(start, 2), (start, 255)]) {
            let arcs: Arcs =
                arcs.iter().flat_map(|&(a, b, c)| [(a, b, c % most), (b, a / 3, 1)]).collect();
            let network = &mut started::<24>(&arcs, directed, Algorithm::Trees, start);
            let tries =
                std::iter::repeat_with(|| pulses::balance(network, &mut Monitor::new(None)));
            let findings = tries.flatten().next().unwrap();
            assert!(!has_balancing_path(network, 1));
            if let Findings::SomeSides(known) = findings {
                let right = network.spread(network.sides_of_imbalances());
                assert!(
                    known
                        .iter()
                        .zip(right.iter())
                        .all(|(known, right)| [&Side::Either, right].contains(&known))
                );
            }
        }
    });
}

#[test]
fn a_wave_leaves_a_tree_blocked() {
    check(|draws, directed| {
        let arcs = (3..40).zip(draws).flat_map(|(node, (a, b, c))| {
            let parent = 2 + a % (node - 2);
            [(node, parent, b % 8), (parent, node, b / 32), (0, node, c % 8), (node, 1, c / 32)]
        });
        let mut network = started::<40>(&Vec::from_iter(arcs), directed, Algorithm::Trees, None);
        let order =
            order_from_an_end(&network.index, network.residuals.open(), &[], 40, &mut 0).unwrap();
        super::auto::wave::send_wave(&mut network, &order, &mut Default::default());
        assert!(!has_balancing_path(&network, 1));
    });
}

/// Paths of every length bring a unit each to a hub, so one arrives in every pulse.
#[test]
fn a_hub_waits_while_other_nodes_pulse() {
    let paths = (1..60).flat_map(|length: u16| {
        let first = 4 + length * (length - 1) / 2;
        let nodes: Vec<_> = [0].into_iter().chain(first..first + length).chain([2]).collect();
        Vec::from_iter(nodes.windows(2).map(|step| (step[0], step[1], 1)))
    });
    let hub = (2000..4000).map(|leaf| (2, leaf, 1)).chain([(2, 3, 255), (3, 1, 255)]);
    let network = &mut started::<4000>(
        &Vec::from_iter(paths.chain(hub)),
        true,
        Algorithm::Trees,
        Start::Both,
    );
    let monitor = &mut Monitor::new(None);
    pulses::balance(network, monitor).unwrap();
    assert_eq!(network.value(), 59);
    assert!(monitor.stats.work() < 4 * network.size(), "{}", monitor.stats);
}

/// The turns of `auto` can follow one another in any order, so no step may rely on what another has changed.
#[test]
fn the_steps_between_turns_keep_the_value_in_any_order() {
    check(|arcs, directed| {
        let mut network = started::<12>(&arcs, directed, Algorithm::Trees, Start::Both);
        let (mut plain, monitor) = (network.clone(), &mut Monitor::new(None));
        network.only_cuts = true;
        for &(step, budget, _) in arcs.iter().take(8) {
            let (network, budget) = (&mut network, budget.into());
            match step % 5 {
                0 => network.merge_edges(),
                1 => {
                    let places = places_by_clusters(&network.index);
                    let renumbering = Renumbering::apply(network, places);
                    if step % 2 == 1 {
                        renumbering.undo(network)
                    } else {
                        renumbering.undo_in_full(network)
                    }
                }
                2 => {
                    let trees = |monitor: &mut Monitor<'_>| {
                        super::auto::run_trees(
                            network,
                            [Kind::Excess, Kind::Deficit][usize::from(step % 2)],
                            true,
                            monitor,
                        )
                    };
                    monitor.within_budget(budget, trees).unwrap();
                }
                3 => {
                    monitor
                        .within_budget(budget, |monitor| pulses::balance(network, monitor))
                        .unwrap();
                }
                _ => {
                    let mut forests = super::Forests::plant(network);
                    monitor
                        .within_budget(budget, |monitor| forests.balance(network, monitor))
                        .unwrap();
                }
            }
        }
        let [value, right] = [&mut network, &mut plain].map(|network| {
            paths::balance(network, 1, monitor).unwrap();
            network.value()
        });
        assert_eq!(value, right);
    });
}

/// The excess passes a dead end at every label, so also at those that share a low byte with the dead one.
#[test]
fn the_trees_tell_labels_apart_by_more_than_a_byte() {
    let path = [vec![0_u16], (2..600).collect(), vec![1]].concat();
    let steps = path
        .windows(2)
        .flat_map(|step| [600 + step[0], step[1], 1200 + step[0]].map(|head| (step[0], head, 1)));
    let network = &mut started::<1800>(&Vec::from_iter(steps), true, Algorithm::Trees, Start::Both);
    let monitor = &mut Monitor::new(None);
    let exact = Some(distances(network, 1, &mut monitor.stats));
    trees::move_excess(network, trees::Order::OldestFirst, exact, u64::MAX, monitor).unwrap();
    assert_eq!(network.total_deficit(), 0);
}

#[test]
fn forests_that_are_interrupted_at_every_step_still_block() {
    check(|arcs, directed| {
        for &start in Start::ALL {
            let arcs: Arcs =
                arcs.iter().flat_map(|&(a, b, c)| [(a, b, c), (b, a / 3, c / 16)]).collect();
            let (network, monitor) = (
                &mut started::<24>(&arcs, directed, Algorithm::Forests, start),
                &mut Monitor::new(None),
            );
            let mut forests = super::Forests::plant(network);
            while monitor.within_budget(1, |monitor| forests.balance(network, monitor)) == Ok(None)
            {
            }
            assert!(!has_balancing_path(network, 1));
        }
    });
}

#[test]
fn interrupted_forests_go_on_with_a_hub_where_they_were() {
    let spokes = (3..250).flat_map(|leaf| [(2, leaf, 1), (leaf, 1, 1)]);
    let network = &mut started::<250>(
        &spokes.chain([(0, 2, 255)]).collect::<Arcs>(),
        true,
        Algorithm::Forests,
        Start::Both,
    );
    let (mut forests, monitor) = (super::Forests::plant(network), &mut Monitor::new(None));
    while monitor.within_budget(1, |monitor| forests.balance(network, monitor)) == Ok(None) {}
    assert_eq!(network.value(), 247);
    assert!(monitor.stats.work() < 3 * network.size(), "{}", monitor.stats);
}

#[test]
fn a_phase_leaves_no_balancing_path_at_its_scale() {
    check(|arcs, directed| {
        for (phase, &start) in [paths::balance, shortest_paths::balance]
            .iter()
            .flat_map(|phase| Start::ALL.iter().map(move |start| (phase, start)))
        {
            let mut network = started::<10>(&arcs, directed, Algorithm::PathsScaling, start);
            let (largest, mut scales) = (network.residuals.largest(), Vec::new());
            let checked = |network: &mut Network<i32>, delta, monitor: &mut Monitor<'_>| {
                let (excess, paths) = (network.total_excess(), monitor.stats.paths);
                phase(network, delta, monitor)?;
                assert!(!has_balancing_path(network, delta));
                let least_sent = (monitor.stats.paths - paths) as i32 * delta;
                assert!(
                    excess - network.total_excess() >= least_sent,
                    "a path carried less than Δ"
                );
                scales.push(delta);
                Ok(())
            };
            scaling::balance(&mut network, checked, &mut Monitor::new(None)).unwrap();
            assert!(
                2 * scales[0] > largest
                    && scales.ends_with(&[1])
                    && scales.windows(2).all(|pair| pair[0] == 2 * pair[1])
            );
        }
    });
}
