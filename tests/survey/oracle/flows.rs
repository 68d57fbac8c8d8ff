//! The definitions of a flow, and of a cheapest one. Amounts are signed, along each link.

use super::networks::{BEYOND, capacity};
use crate::draw::{Call, Case, Link, Part, UNLIMITED};

fn bounds(case: &Case, link: &Link) -> (i128, i128) {
    let most = if case.has_unlimited { capacity(link.most) } else { link.most.into() };
    (if case.directed { link.least.into() } else { -most }, most)
}

/// What each node sends beyond what it receives. `None` if an amount is out of bounds.
fn sent(case: &Case, amounts: &[i64]) -> Option<Vec<i128>> {
    let mut sent = vec![0; case.nodes];
    for (link, &amount) in case.links.iter().zip(amounts) {
        let ((least, most), amount) = (bounds(case, link), i128::from(amount));
        if amount < least || amount > most || (!case.directed && link.least != 0) {
            return None;
        }
        sent[link.tail] += amount;
        sent[link.head] -= amount;
    }
    (amounts.len() == case.links.len()).then_some(sent)
}

pub fn meets_supplies(case: &Case, amounts: &[i64]) -> bool {
    sent(case, amounts).is_some_and(|sent| {
        sent.into_iter().eq(case.supply.iter().map(|&supply| i128::from(supply)))
    })
}

/// The most on each node's own arcs that could balance it.
pub fn fullest_own_arcs(case: &Case, amounts: &[i64]) -> Vec<(i64, i64)> {
    let sent = sent(case, amounts).filter(|_| case.sources.is_empty()).unwrap_or_default();
    let fill = |(sent, own): (i128, &(i64, i64))| {
        let given = own.0.min(own.1 + sent as i64);
        (given, given - sent as i64)
    };
    sent.into_iter().zip(&case.own).map(fill).collect()
}

/// `None` unless this is a flow between the terminals. `own` is empty unless they are per node.
pub fn value(case: &Case, amounts: &[i64], own: &[(i64, i64)]) -> Option<i128> {
    let (sent, mut value) = (sent(case, amounts)?, 0);
    let mut entering: Vec<i128> =
        (0..case.nodes).map(|node| own.get(node).map_or(0, |own| own.0.into())).collect();
    for (link, &amount) in case.links.iter().zip(amounts) {
        entering[if amount > 0 { link.head } else { link.tail }] += i128::from(amount.abs());
    }
    for (node, &sent) in sent.iter().enumerate() {
        let ((given, taken), most) = (own.get(node).copied().unwrap_or((0, 0)), case.own[node]);
        let fits = (0..=most.0).contains(&given) && (0..=most.1).contains(&taken);
        let passes = !matches!(case.call, Call::NodeFlow | Call::AskThroughNodes)
            || entering[node] <= capacity(case.node_capacity[node]);
        if case.sources.contains(&node) {
            value += sent;
        } else if case.sinks.contains(&node)
            || (fits && passes && sent == i128::from(given - taken))
        {
            value += i128::from(given);
        } else {
            return None;
        }
    }
    Some(value)
}

/// The most that can leave a set, net. `None` if that is unlimited.
pub fn leaving(case: &Case, parts: &[Part]) -> Option<i128> {
    let of_link = |link: &Link| match (parts[link.tail], parts[link.head]) {
        (Part::Source, Part::Sink) => bounds(case, link).1,
        (Part::Sink, Part::Source) => -bounds(case, link).0,
        _ => 0,
    };
    Some(case.links.iter().map(of_link).sum()).filter(|&most: &i128| most < BEYOND / 2)
}

pub fn judge_proof(case: &Case, set: &[Part], imbalance: i128) {
    let supply: i128 = (0..case.nodes)
        .filter(|&node| set[node] == Part::Source)
        .map(|node| i128::from(case.supply[node]))
        .sum();
    let rest: Vec<Part> = set
        .iter()
        .map(|&part| if part == Part::Source { Part::Sink } else { Part::Source })
        .collect();
    let left = if imbalance > 0 {
        leaving(case, set).map(|most| supply - most)
    } else {
        leaving(case, &rest).map(|most| supply + most)
    };
    assert!(imbalance != 0 && left == Some(imbalance), "{left:?} is left, not {imbalance}");
    assert!(
        case.call != Call::Bounded
            || case.sources.iter().chain(&case.sinks).all(|&node| set[node] == Part::Sink)
    );
}

/// The arcs that can take another unit, with what that costs.
fn open_arcs(case: &Case, amounts: &[i64]) -> Vec<(usize, usize, i128)> {
    let mut arcs = Vec::new();
    for (link, &amount) in case.links.iter().zip(amounts) {
        let ((least, most), amount) = (bounds(case, link), i128::from(amount));
        let rise = |step: i128| case.cost_of(link, amount + step) - case.cost_of(link, amount);
        arcs.extend((amount < most).then(|| (link.tail, link.head, rise(1))));
        arcs.extend((amount > least).then(|| (link.head, link.tail, rise(-1))));
    }
    arcs
}

pub fn judge_potentials(case: &Case, amounts: &[i64], potentials: &[i128]) {
    for (tail, head, cost) in open_arcs(case, amounts) {
        assert!(
            potentials[tail] + cost >= potentials[head],
            "more should go from {tail} to {head}"
        );
    }
}

/// Whether no cycle pays, also through the terminals if the call has them.
pub fn is_cheapest(case: &Case, amounts: &[i64], own: &[(i64, i64)]) -> bool {
    !has_negative_cycle(case.nodes + 2, &open_arcs_with_terminals(case, amounts, own))
}

/// Whether it would not pay to send more either, or less.
pub fn is_cheapest_of_any_amount(case: &Case, amounts: &[i64], own: &[(i64, i64)]) -> bool {
    let (mut arcs, source, sink) =
        (open_arcs_with_terminals(case, amounts, own), case.nodes, case.nodes + 1);
    arcs.extend([(sink, source, 0), (source, sink, 0)]);
    !has_negative_cycle(case.nodes + 2, &arcs)
}

fn open_arcs_with_terminals(
    case: &Case,
    amounts: &[i64],
    own: &[(i64, i64)],
) -> Vec<(usize, usize, i128)> {
    let (mut arcs, source, sink) = (open_arcs(case, amounts), case.nodes, case.nodes + 1);
    for (node, sent) in
        sent(case, amounts).unwrap().into_iter().enumerate().filter(|_| case.call != Call::MinCost)
    {
        let (used, most) = match own.get(node) {
            _ if case.sources.contains(&node) => ((sent as i64, 0), (UNLIMITED, 0)),
            _ if case.sinks.contains(&node) => ((0, -sent as i64), (0, UNLIMITED)),
            own => (own.copied().unwrap_or((0, 0)), case.own[node]),
        };
        let ways = [
            (source, node, used.0 < most.0),
            (node, source, used.0 > 0),
            (node, sink, used.1 < most.1),
            (sink, node, used.1 > 0),
        ];
        arcs.extend(ways.into_iter().filter(|way| way.2).map(|way| (way.0, way.1, 0)));
    }
    arcs
}

/// With `any_amount`, a path from a source to a sink counts as a cycle.
pub fn is_unbounded(case: &Case, any_amount: bool) -> bool {
    let unlimited = case.links.iter().filter(|link| link.most == UNLIMITED);
    let mut arcs: Vec<_> = unlimited.map(|link| (link.tail, link.head, link.cost.into())).collect();
    if any_amount {
        arcs.extend(case.sinks.iter().map(|&sink| (sink, case.nodes, 0)));
        arcs.extend(case.sources.iter().map(|&source| (case.nodes, source, 0)));
    }
    has_negative_cycle(case.nodes + 1, &arcs)
}

/// Whether a cycle pays whose only limit is a lower bound of about -2^63. Its amounts may not fit.
pub fn reaches_a_far_bound(case: &Case) -> bool {
    let ways = |link: &Link| {
        let (tail, head, cost) = (link.tail, link.head, i128::from(link.cost));
        let back = (link.least == -UNLIMITED).then_some((head, tail, -cost));
        (link.most == UNLIMITED).then_some((tail, head, cost)).into_iter().chain(back)
    };
    has_negative_cycle(case.nodes, &Vec::from_iter(case.links.iter().flat_map(ways)))
        && !is_unbounded(case, false)
}

/// By Bellman and Ford.
fn has_negative_cycle(nodes: usize, arcs: &[(usize, usize, i128)]) -> bool {
    let mut distance = vec![0; nodes];
    (0..=nodes).all(|_| {
        let before = distance.clone();
        arcs.iter().for_each(|&(tail, head, cost)| {
            distance[head] = distance[head].min(distance[tail] + cost)
        });
        distance != before
    })
}
