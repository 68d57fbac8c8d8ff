//! Right answers by enumeration, and checks of results against them.

use std::fmt::Debug;
use std::hash::Hash;

use petflow::{Capacity, Error, Flow, MaxFlow, MinCut, NodeSet};

use crate::case::Case;

/// A set of a case's nodes, a bit for each.
pub type Set = u32;

pub fn has(set: Set, node: usize) -> bool {
    (set >> node) & 1 == 1
}

pub fn wide(number: impl Capacity) -> u128 {
    number.to_u128().unwrap()
}

/// A sum that cannot overflow: how often it wrapped, and what is left.
pub type Total = (u32, u128);

pub fn total(terms: impl IntoIterator<Item = u128>) -> Total {
    terms.into_iter().fold((0, 0), |(wraps, sum), term| {
        let (sum, wrapped) = sum.overflowing_add(term);
        (wraps + u32::from(wrapped), sum)
    })
}

pub fn fit<C: Capacity>(total: Total) -> Option<C> {
    C::from(total.1).filter(|_| total.0 == 0)
}

pub fn set_of<N: Copy + Hash + Eq + Debug>(nodes: NodeSet<'_, N>, ids: &[N]) -> Set {
    let set = (0..ids.len())
        .filter(|&node| nodes.contains(ids[node]))
        .fold(0, |set: Set, node| set | (1 << node));
    assert!(nodes.iter().all(|id| nodes.contains(id)));
    assert_eq!(nodes.len(), set.count_ones() as usize, "{nodes:?}");
    set
}

/// A problem as plain numbers.
#[derive(Clone, Debug)]
pub struct Plain {
    pub nodes: usize,
    pub directed: bool,
    pub edges: Vec<(usize, usize, u128)>,
    pub sources: Set,
    pub sinks: Set,
    /// Each node's own source and sink capacity.
    pub own: Vec<(u128, u128)>,
}

/// The least cost, and the intersection and the union of the sets that have it.
pub fn best<T: Ord + Copy>(costs: impl Iterator<Item = (T, Set)> + Clone) -> Option<(T, Set, Set)> {
    let least = costs.clone().map(|(cost, _)| cost).min()?;
    let sets = costs.filter(|&(cost, _)| cost == least).map(|(_, set)| set);
    Some((least, sets.clone().fold(Set::MAX, |a, b| a & b), sets.fold(0, |a, b| a | b)))
}

impl Plain {
    pub fn new<C: Capacity>(case: &Case, directed: bool) -> Self {
        let edges = case.edges.iter().map(|&(a, b, size)| (a, b, wide(size.get::<C>()))).collect();
        let (sources, sinks) = (1 << case.source, 1 << case.sink);
        Self { nodes: case.nodes, directed, edges, sources, sinks, own: vec![(0, 0); case.nodes] }
    }

    pub fn crossing(&self, side: Set) -> impl Iterator<Item = u128> {
        let crosses = move |a, b| has(side, a) && !has(side, b);
        let crossing = self
            .edges
            .iter()
            .filter(move |&&(a, b, _)| crosses(a, b) || (!self.directed && crosses(b, a)));
        crossing.map(|edge| edge.2)
    }

    pub fn cost(&self, side: Set) -> Total {
        let own = self
            .own
            .iter()
            .enumerate()
            .map(|(node, own)| if has(side, node) { own.1 } else { own.0 });
        total(self.crossing(side).chain(own))
    }

    pub fn source_sides(&self) -> impl Iterator<Item = Set> + Clone {
        (0..1 << self.nodes)
            .filter(|side| side & self.sources == self.sources && side & self.sinks == 0)
    }

    pub fn min_cut(&self) -> (Total, Set, Set) {
        best(self.source_sides().map(|side| (self.cost(side), side))).unwrap()
    }

    /// The result, once it is known to be an overflow exactly where the true value does not fit.
    pub fn expect<C: Capacity, T>(&self, result: Result<T, Error>) -> Option<T> {
        match (fit::<C>(self.min_cut().0), result) {
            (Some(_), result) => Some(result.unwrap()),
            (None, Err(Error::Overflow { .. })) => None,
            (None, result) => panic!("expected an overflow, got {:?}", result.err()),
        }
    }

    pub fn assert_cut<N: Copy + Hash + Eq + Debug, E: Copy, C: Capacity>(
        &self,
        cut: &MinCut<N, E, C>,
        ids: &[N],
    ) {
        let (value, smallest, largest) = self.min_cut();
        assert_eq!(Some(cut.value()), fit(value));
        assert!(!cut.limit_reached());
        assert_eq!(set_of(cut.source_side(), ids), smallest);
        for (found, side) in [(cut.smallest(), smallest), (cut.largest(), largest)] {
            assert_eq!(set_of(found.source_side(), ids), side);
            assert_eq!(set_of(found.sink_side(), ids), !side & ((1 << self.nodes) - 1));
            assert_eq!(found.edges().len(), self.crossing(side).count());
        }
    }

    /// Checks capacities, directions and conservation, and that the flow is worth `value`.
    pub fn assert_feasible<N: Copy + Eq + Debug, E: Copy, C: Capacity>(
        &self,
        flow: &MaxFlow<N, E, C>,
        ids: &[N],
        value: C,
    ) {
        let carried = carried(flow, ids);
        let key = |a: usize, b: usize, capacity| {
            if self.directed { (a, b, capacity) } else { (a.min(b), a.max(b), capacity) }
        };
        let capacity =
            |position: usize| carried[position].2 + wide(flow.residual_at(position).unwrap());
        let mut found: Vec<_> =
            carried.iter().enumerate().map(|(at, &(a, b, _))| key(a, b, capacity(at))).collect();
        let mut expected: Vec<_> =
            self.edges.iter().map(|&(a, b, capacity)| key(a, b, capacity)).collect();
        found.sort_unstable();
        expected.sort_unstable();
        assert_eq!(found, expected);

        let idle = |&&(a, b, _): &&(usize, usize, u128)| {
            a == b || has(self.sources, b) || has(self.sinks, a)
        };
        assert!(carried.iter().filter(idle).all(|edge| edge.2 == 0), "{carried:?}");
        let sum = |pick: &dyn Fn(usize, usize) -> bool, more| {
            total(
                carried.iter().filter(|edge| pick(edge.0, edge.1)).map(|edge| edge.2).chain([more]),
            )
        };
        for node in (0..self.nodes).filter(|&node| !has(self.sources | self.sinks, node)) {
            let (into, from) = (|_, b| b == node, |a, _| a == node);
            assert!(sum(&from, 0) <= sum(&into, self.own[node].0), "node {node}: {carried:?}");
            assert!(sum(&into, 0) <= sum(&from, self.own[node].1), "node {node}: {carried:?}");
        }
        assert_eq!(flow.value(), value);
        if self.sources != 0 {
            assert_eq!(fit(sum(&|a, _| has(self.sources, a), 0)), Some(value));
        }
    }

    pub fn assert_flow<N: Copy + Hash + Eq + Debug, E: Copy, C: Capacity>(
        &self,
        flow: &MaxFlow<N, E, C>,
        ids: &[N],
    ) {
        self.assert_cut(flow.cut(), ids);
        self.assert_feasible(flow, ids, flow.cut().value());
    }
}

/// Each edge's flow as (from, to, amount).
pub fn carried<N: Copy + Eq, E: Copy, C: Capacity>(
    flow: &Flow<N, E, C>,
    ids: &[N],
) -> Vec<(usize, usize, u128)> {
    let number = |id| ids.iter().position(|&other| other == id).unwrap();
    flow.edges()
        .map(|edge| (number(edge.source()), number(edge.target()), wide(edge.amount())))
        .collect()
}
