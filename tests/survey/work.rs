//! Draws on which a wrong choice costs several times the work, held to their counted work.

use petflow::{Options, Terminals, min_cut_with};
use petgraph::graph::{DiGraph, NodeIndex};

use crate::draw::{Draw, Setting};
use crate::oracle::judge;

fn assert_scans_below(most: u64, seed: u64, size: usize) {
    let case = Draw::new(seed).case(size);
    let answer = case.run(Setting::Default, None).answer;
    judge(&case, Setting::Default, &answer);
    let stats = answer.unwrap().stats;
    assert!(stats.arc_scans() < most, "{stats}");
}

/// Few paths cross this band, but the forests take several passes to mend after each.
#[test]
fn the_forests_patience_is_counted_in_work() {
    assert_scans_below(1_000_000, 14_106_867, 5000);
}

/// One half of this ladder has all the excess. The trees would gather it, and most would have to go back.
#[test]
fn the_forests_close_a_neck_between_the_two_kinds() {
    assert_scans_below(60_000, 16_001_941, 10_000);
}

/// Its edges are narrow and lead one way, but pulses would read the hubs' arcs again and again.
#[test]
fn a_star_with_a_hub_gets_no_pulses() {
    assert_scans_below(1_500_000, 35_005_772, 40_000);
}

/// Its nodes lie in a few streams. Numbered breadth first, it would take the trees several turns.
#[test]
fn a_ladder_over_time_has_its_value_in_one_turn() {
    let case = Draw::new(3_605_285).case(20_000);
    let edges = case.links.iter().map(|link| (link.tail as u32, link.head as u32, link.most));
    let own =
        |node: NodeIndex| [1, -1].map(|sign| (sign * case.supply[node.index()]).max(0)).into();
    let (graph, terminals) = (DiGraph::<(), i64>::from_edges(edges), Terminals::per_node(own));
    let cut = min_cut_with(&graph, &terminals, |edge| *edge.weight(), Options::new()).unwrap();
    assert_eq!(cut.value(), (1..10_000).sum());
    assert!(cut.stats().arc_scans() < 4_000_000, "{}", cut.stats());
}
