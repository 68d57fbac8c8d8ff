//! Judges any call's answer.

pub mod flows;
pub mod networks;
mod whole_graphs;

use networks::{BEYOND, Network};
use petflow::{Error, Fraction, Switch};

use crate::draw::{Answer, Call, Case, Part, Setting, UNLIMITED};

pub fn judge(case: &Case, setting: Setting, answer: &Result<Answer, Error>) {
    let limit = if let Setting::Limit(limit) = setting { i128::from(limit) } else { i128::MAX };
    let any_amount = setting == Setting::AnyAmount;
    let answer = match answer {
        Ok(answer) => answer,
        Err(Error::UnlimitedPath { .. }) => {
            let value = match case.call {
                Call::GlobalCut => whole_graphs::lightest_cut(case),
                _ => networks::between_terminals(case).min_cut().value,
            };
            return assert!(
                value >= BEYOND && limit == i128::MAX,
                "a cut of {value} limits the flow"
            );
        }
        Err(Error::UnboundedCost { .. }) => return assert!(flows::is_unbounded(case, any_amount)),
        Err(Error::Overflow { .. }) if flows::reaches_a_far_bound(case) => return,
        Err(error) => panic!("{setting:?}: {error}"),
    };
    if let Some(imbalance) = answer.infeasible {
        return flows::judge_proof(case, &answer.smallest, imbalance);
    }
    match case.call {
        _ if any_amount => assert!(
            answer.limit_reached
                && flows::is_cheapest_of_any_amount(case, &answer.amounts, &answer.own)
        ),
        Call::MinCut
        | Call::MaxFlow
        | Call::Resolve
        | Call::NodeFlow
        | Call::NodeCut
        | Call::MinCostMaxFlow
        | Call::MinCostMaxFlowFloat => {
            judge_cut(case, limit, answer);
        }
        Call::Ask | Call::AskThroughNodes => judge_reply(case, limit, answer),
        Call::AllCuts => judge_all_cuts(case, answer),
        Call::Feasible | Call::MinCost | Call::MinCostFloat | Call::Convex => {
            assert!(flows::meets_supplies(case, &answer.amounts))
        }
        Call::Bounded => {
            let sides =
                [&answer.smallest, &answer.largest].map(|parts| flows::leaving(case, parts));
            assert_eq!([answer.value; 2], sides);
            assert!(case.sources.iter().all(|&node| answer.smallest[node] == Part::Source));
            assert!(case.sinks.iter().all(|&node| answer.largest[node] == Part::Sink));
        }
        Call::Closure => {
            let cut = networks::at_parameter(case, Fraction::from(0)).min_cut();
            let profit: i128 = case.own.iter().map(|own| i128::from(own.0 - own.1).max(0)).sum();
            assert_eq!(answer.value, Some(profit - cut.value));
            assert_eq!([&answer.smallest, &answer.largest], [&cut.smallest, &cut.largest]);
        }
        Call::ParametricCuts | Call::ParametricClosures => judge_switches(case, &answer.switches),
        Call::GlobalCut => whole_graphs::judge_global_cut(case, limit, answer),
        Call::NodeConnectivity => whole_graphs::judge_node_connectivity(case, limit, answer),
        Call::CutTree => whole_graphs::judge_tree(case, &answer.tree),
        Call::Densest => whole_graphs::judge_densest(case, answer),
    }
    if !answer.amounts.is_empty() && answer.value.is_some() {
        assert_eq!(flows::value(case, &answer.amounts, &answer.own), answer.value);
    }
    if let Some(cost) = answer.cost {
        assert_eq!(cost, case.total_cost(&answer.amounts));
        flows::judge_potentials(case, &answer.amounts, &answer.potentials);
        assert!(
            case.call.plain() == Call::MinCost
                || flows::is_cheapest(case, &answer.amounts, &answer.own)
        );
    }
}

fn judge_cut(case: &Case, limit: i128, answer: &Answer) {
    let cut = networks::between_terminals(case).min_cut();
    if answer.value.is_none() {
        let joins = |tail, head| case.sources.contains(&tail) && case.sinks.contains(&head);
        let is_direct = |link: &crate::draw::Link| {
            joins(link.tail, link.head) || (!case.directed && joins(link.head, link.tail))
        };
        return assert!(case.call == Call::NodeCut && case.links.iter().any(is_direct));
    }
    assert_eq!(
        (answer.value, answer.limit_reached),
        (Some(cut.value.min(limit)), cut.value >= limit)
    );
    let expected = [cut.smallest, cut.largest].map(|parts| match parts.len() {
        _ if answer.limit_reached => Vec::new(),
        count if count == case.nodes => parts,
        _ => parts
            .chunks(2)
            .map(|halves| if halves == [Part::Source, Part::Sink] { Part::Cut } else { halves[0] })
            .collect(),
    });
    assert_eq!([&answer.smallest, &answer.largest], expected.each_ref());
}

/// An edge is in some minimum cut if one has its ends on their sides, and in all if both extremes do.
fn judge_all_cuts(case: &Case, answer: &Answer) {
    let network = networks::between_terminals(case);
    let cut = network.min_cut();
    assert_eq!(answer.value, Some(cut.value));
    for (link, &found) in case.links.iter().zip(&answer.in_cuts).step_by(case.links.len() / 12 + 1)
    {
        let ways = [(link.tail, link.head), (link.head, link.tail)]
            .into_iter()
            .take(2 - usize::from(case.directed));
        let is_always = ways
            .clone()
            .any(|(a, b)| cut.smallest[a] == Part::Source && cut.largest[b] == Part::Sink);
        let can_be = |(a, b)| {
            a != b && Network::clone(&network).tied(&[a], &[b]).min_cut().value == cut.value
        };
        assert_eq!(found, [is_always, ways.clone().any(can_be)], "{link:?}");
    }
}

/// At a breakpoint, the smallest side lacks the nodes that switch there. Just past it, it has them.
fn judge_switches(case: &Case, switches: &[Switch]) {
    let mut points: Vec<Fraction> = switches
        .iter()
        .filter_map(|&switch| if let Switch::At(at) = switch { Some(at) } else { None })
        .collect();
    points.sort_unstable();
    points.dedup();
    let finer = 4 * case.slope.iter().sum::<i64>() as i128 + 1;
    let past = |at: &Fraction| {
        Fraction::new(at.numerator() * finer + 1, at.denominator() * finer).unwrap()
    };
    let near = points.iter().step_by(points.len() / 6 + 1).flat_map(|at| [*at, past(at)]);
    for at in near.chain([-UNLIMITED >> 8, 0, UNLIMITED >> 8].map(Fraction::from)) {
        let found: Vec<Part> = switches
            .iter()
            .map(|&switch| if switch < Switch::At(at) { Part::Source } else { Part::Sink })
            .collect();
        assert_eq!(found, networks::at_parameter(case, at).min_cut().smallest, "at {at}");
    }
}

/// The cut weighs the value and lets nothing through. `largest` has an item for each node of the smaller side.
fn judge_reply(case: &Case, limit: i128, answer: &Answer) {
    let cut = networks::between_terminals(case).min_cut();
    assert_eq!(
        (answer.value, answer.limit_reached),
        (Some(cut.value.min(limit)), cut.value >= limit)
    );
    if answer.limit_reached {
        return assert!(answer.cut.is_empty() && answer.largest.is_empty());
    }
    let halves = cut.smallest.len() / case.nodes;
    let is_in = |node: usize, side| match side {
        Part::Source => cut.smallest[halves * node + halves - 1] == side,
        _ => cut.largest[halves * node] == side,
    };
    let sizes = [Part::Source, Part::Sink]
        .map(|side| (0..case.nodes).filter(|&node| is_in(node, side)).count());
    let side = if sizes[0] <= sizes[1] { Part::Source } else { Part::Sink };
    assert_eq!(answer.largest, vec![side; sizes[0].min(sizes[1])]);
    assert!((0..case.nodes).all(|node| is_in(node, side) == (answer.smallest[node] == side)));

    let (mut rest, mut weight) = (case.clone(), 0);
    answer
        .cut
        .iter()
        .for_each(|&at| weight += i128::from(std::mem::take(&mut rest.links[at].most)));
    let removed = (0..case.nodes).filter(|&node| answer.smallest[node] == Part::Cut);
    removed.for_each(|node| weight += i128::from(std::mem::take(&mut rest.node_capacity[node])));
    assert_eq!((weight, networks::between_terminals(&rest).min_cut().value), (cut.value, 0));
}
