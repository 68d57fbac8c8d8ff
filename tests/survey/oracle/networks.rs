//! Minimum cuts by enumeration, or where that takes too long by shortest augmenting paths.

use petflow::Fraction;

use crate::draw::{Call, Case, Part, UNLIMITED};

/// More than all finite capacities together.
pub const BEYOND: i128 = 1 << 100;

pub fn capacity(amount: i64) -> i128 {
    if amount == UNLIMITED { BEYOND } else { amount.into() }
}

/// The source and the sink are the two nodes after the others.
#[derive(Clone)]
pub struct Network {
    pub nodes: usize,
    pub arcs: Vec<(usize, usize, i128)>,
}

pub struct Best {
    pub value: i128,
    pub smallest: Vec<Part>,
    pub largest: Vec<Part>,
}

impl Network {
    /// `weight` gives each link's from its capacity.
    pub fn of(case: &Case, weight: impl Fn(i64) -> i128) -> Self {
        let ways = |link: &crate::draw::Link| {
            let weight = weight(link.most);
            [(link.tail, link.head, weight), (link.head, link.tail, weight)]
                .into_iter()
                .take(2 - usize::from(case.directed))
        };
        Self { nodes: case.nodes, arcs: case.links.iter().flat_map(ways).collect() }
    }

    /// Each node becomes two, with an arc of this capacity between them.
    pub fn split(self, capacity: impl Fn(usize) -> i128) -> Self {
        let within = (0..self.nodes).map(|node| (2 * node, 2 * node + 1, capacity(node)));
        let arcs = self
            .arcs
            .iter()
            .map(|&(tail, head, room)| (2 * tail + 1, 2 * head, room))
            .chain(within)
            .collect();
        Self { nodes: 2 * self.nodes, arcs }
    }

    pub fn tied(mut self, sources: &[usize], sinks: &[usize]) -> Self {
        sources.iter().for_each(|&node| self.add_own(node, BEYOND << 10, 0));
        sinks.iter().for_each(|&node| self.add_own(node, 0, BEYOND << 10));
        self
    }

    pub fn add_own(&mut self, node: usize, supply: i128, demand: i128) {
        let arcs = [(self.nodes, node, supply), (node, self.nodes + 1, demand)];
        self.arcs.extend(arcs.into_iter().filter(|arc| arc.2 > 0));
    }

    pub fn weight(&self, is_inside: impl Fn(usize) -> bool) -> i128 {
        let is_inside = |node| node == self.nodes || (node < self.nodes && is_inside(node));
        self.arcs.iter().filter(|arc| is_inside(arc.0) && !is_inside(arc.1)).map(|arc| arc.2).sum()
    }

    pub fn min_cut(&self) -> Best {
        let parts = |is_inside: &dyn Fn(usize) -> bool| {
            (0..self.nodes)
                .map(|node| if is_inside(node) { Part::Source } else { Part::Sink })
                .collect()
        };
        if self.nodes <= 7 {
            let weights: Vec<i128> = (0..1 << self.nodes)
                .map(|set: usize| self.weight(|node| set >> node & 1 == 1))
                .collect();
            let value = *weights.iter().min().unwrap();
            let best = (0..weights.len()).filter(|&set| weights[set] == value);
            let (all, any) = best.fold((usize::MAX, 0), |(all, any), set| (all & set, any | set));
            return Best {
                value,
                smallest: parts(&|node| all >> node & 1 == 1),
                largest: parts(&|node| any >> node & 1 == 1),
            };
        }
        let mut residual = Residual::new(self);
        while residual.saturate_shortest_paths(self.nodes, self.nodes + 1) {}
        let (from_source, to_sink) =
            (residual.levels(self.nodes, 0), residual.levels(self.nodes + 1, 1));
        let is_reached = |node: usize| from_source[node].is_some();
        Best {
            value: self.weight(is_reached),
            smallest: parts(&is_reached),
            largest: parts(&|node| to_sink[node].is_none()),
        }
    }
}

struct Residual {
    /// Each arc's head and room. Its reverse is its neighbour.
    arcs: Vec<(usize, i128)>,
    leaving: Vec<Vec<usize>>,
}

impl Residual {
    fn new(network: &Network) -> Self {
        let mut residual = Self { arcs: Vec::new(), leaving: vec![Vec::new(); network.nodes + 2] };
        for (tail, head, room) in network
            .arcs
            .iter()
            .flat_map(|&(tail, head, room)| [(tail, head, room), (head, tail, 0)])
        {
            residual.leaving[tail].push(residual.arcs.len());
            residual.arcs.push((head, room));
        }
        residual
    }

    /// The distances from `start`, or with `way` 1 those to it.
    fn levels(&self, start: usize, way: usize) -> Vec<Option<u32>> {
        let (mut levels, mut queue) =
            (vec![None; self.leaving.len()], std::collections::VecDeque::from([start]));
        levels[start] = Some(0);
        while let Some(node) = queue.pop_front() {
            for &arc in &self.leaving[node] {
                let head = self.arcs[arc].0;
                if self.arcs[arc ^ way].1 > 0 && levels[head].is_none() {
                    levels[head] = levels[node].map(|level| level + 1);
                    queue.push_back(head);
                }
            }
        }
        levels
    }

    /// One phase of Dinitz's algorithm. Returns whether there was a path.
    fn saturate_shortest_paths(&mut self, source: usize, sink: usize) -> bool {
        let (levels, mut next, mut path) =
            (self.levels(source, 0), vec![0; self.leaving.len()], Vec::<usize>::new());
        while levels[sink].is_some() {
            let node = path.last().map_or(source, |&arc| self.arcs[arc].0);
            if node == sink {
                let amount = path.iter().map(|&arc| self.arcs[arc].1).min().unwrap();
                for arc in path.drain(..) {
                    self.arcs[arc].1 -= amount;
                    self.arcs[arc ^ 1].1 += amount;
                }
            } else if let Some(&arc) = self.leaving[node].get(next[node]) {
                let (head, room) = self.arcs[arc];
                if room > 0 && levels[head] > levels[node] && next[head] < self.leaving[head].len()
                {
                    path.push(arc);
                } else {
                    next[node] += 1;
                }
            } else if path.pop().is_none() {
                return true;
            }
        }
        false
    }
}

/// With its nodes split if the call gives them capacities.
pub fn between_terminals(case: &Case) -> Network {
    let network =
        Network::of(case, |most| if case.call == Call::NodeCut { BEYOND } else { capacity(most) });
    let is_split = matches!(case.call, Call::NodeFlow | Call::NodeCut | Call::AskThroughNodes);
    let halves = |nodes: &[usize]| {
        nodes.iter().flat_map(|node| [2 * node, 2 * node + 1]).collect::<Vec<_>>()
    };
    let mut network = match is_split {
        true => network
            .split(|node| capacity(case.node_capacity[node]))
            .tied(&halves(&case.sources), &halves(&case.sinks)),
        false => network.tied(&case.sources, &case.sinks),
    };
    for (node, own) in case.own.iter().enumerate() {
        network.add_own(if is_split { 2 * node } else { node }, own.0.into(), 0);
        network.add_own(if is_split { 2 * node + 1 } else { node }, 0, own.1.into());
    }
    network
}

/// With all numbers times the parameter's denominator. The edges of a closure are unlimited.
pub fn at_parameter(case: &Case, at: Fraction) -> Network {
    let is_finite = |most| case.call == Call::ParametricCuts && most != UNLIMITED;
    let mut network = Network::of(case, |most| {
        if is_finite(most) { i128::from(most) * at.denominator() } else { BEYOND }
    });
    for (node, own) in case.own.iter().enumerate() {
        let gain = i128::from(own.0 - own.1) * at.denominator()
            + i128::from(case.slope[node]) * at.numerator();
        network.add_own(node, gain, -gain);
    }
    network
}
