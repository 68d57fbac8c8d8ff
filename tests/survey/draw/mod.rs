//! The survey: networks drawn by crossing independent choices, for tests and benchmarks alike.
//!
//! A seed names a [`Draw`], which is the same kind of network and call at every size. Each choice is a
//! table in its own file, so adding one is adding a line.

#![allow(dead_code, reason = "the tests and each benchmark use a part")]

mod amounts;
mod calls;
mod constructions;
mod forms;
mod shapes;
mod terminals;

use std::fmt;

pub use calls::{Answer, Call, Part, Run, Setting, Watch};
use fastrand::Rng;
pub use forms::Form;

/// The capacity that a case with `has_unlimited` reads as unlimited.
pub const UNLIMITED: i64 = i64::MAX;

#[derive(Clone, Copy, Debug)]
pub struct Link {
    pub tail: usize,
    pub head: usize,
    pub least: i64,
    pub most: i64,
    pub cost: i64,
}

/// A problem as plain numbers. Each call reads the parts that it needs.
#[derive(Clone, Debug)]
pub struct Case {
    pub call: Call,
    pub form: Form,
    pub nodes: usize,
    pub directed: bool,
    pub links: Vec<Link>,
    pub has_unlimited: bool,
    /// Both are empty if the terminals are per node.
    pub sources: Vec<usize>,
    pub sinks: Vec<usize>,
    /// Each node's own source and sink capacity.
    pub own: Vec<(i64, i64)>,
    pub supply: Vec<i64>,
    pub node_capacity: Vec<i64>,
    /// What the parameter adds to each node's source capacity.
    pub slope: Vec<i64>,
}

/// One line of a table of choices.
pub type Choice<T> = (&'static str, T);

#[derive(Clone, Copy)]
pub struct Draw {
    pub seed: u64,
    pub call: Call,
    pub form: Form,
    pub shape: Choice<shapes::Shape>,
    pub construction: Choice<constructions::Construction>,
    pub ways: Choice<constructions::Ways>,
    pub weights: Choice<amounts::Amount>,
    pub costs: Choice<amounts::Amount>,
    pub terminals: Choice<terminals::Placing>,
    pub load: Choice<terminals::Load>,
    pub order: Choice<Order>,
}

impl Draw {
    pub fn new(seed: u64) -> Self {
        let calls =
            |keep: &dyn Fn(&Call) -> bool| Vec::from_iter(Call::ALL.iter().copied().filter(keep));
        let rng = &mut stream(seed, 0);
        let plain = pick(rng, &calls(&|call| call.plain() == *call));
        Self::calling(seed, pick(rng, &calls(&|call| call.plain() == plain)))
    }

    /// The seed's network, as far as it suits another call.
    pub fn calling(seed: u64, call: Call) -> Self {
        let rng = &mut stream(seed, 1);
        let (ways, terminals) = (constructions::WAYS, terminals::PLACINGS);
        let mut draw = Self {
            seed,
            call,
            form: pick(rng, Form::ALL),
            shape: pick(rng, shapes::SHAPES),
            construction: pick(rng, constructions::CONSTRUCTIONS),
            ways: pick(rng, ways),
            weights: pick(rng, amounts::WEIGHTS),
            costs: pick(rng, amounts::COSTS),
            terminals: pick(rng, terminals),
            load: pick(rng, terminals::LOADS),
            order: pick(rng, ORDERS),
        };
        if call == Call::CutTree {
            draw.ways = ways[0];
        }
        while call
            .needs_own_terminals()
            .is_some_and(|needs| needs != draw.terminals.1.is_per_node())
        {
            draw.terminals = pick(rng, terminals);
        }
        draw.form = draw.form.suiting(call, draw.is_directed());
        draw
    }

    pub fn is_directed(&self) -> bool {
        self.ways.1 != constructions::Ways::Undirected
    }

    /// Whether it is in the half on which changes are judged. The half on which they are tuned lacks every
    /// second shape, and two of the constructions.
    pub fn is_for_judging(&self) -> bool {
        shapes::SHAPES.iter().skip(1).step_by(2).any(|shape| shape.0 == self.shape.0)
            || ["copies over time", "two hubs"].contains(&self.construction.0)
    }

    /// The case with about `size` nodes, or eight times as many edges if the shape is dense.
    pub fn case(&self, size: usize) -> Case {
        let mut net = constructions::construct(self, size);
        let rng = &mut stream(self.seed, 4);
        let directed = self.is_directed();
        constructions::direct(&mut net.pairs, self.ways.1, rng);
        net.pairs.extend(net.valve);
        let link = |&(tail, head): &(usize, usize)| {
            let span = [net.place[tail], net.place[head]];
            let (most, cost) = ((self.weights.1)(rng, span), (self.costs.1)(rng, span));
            Link { tail, head, least: 0, most, cost: if directed { cost } else { cost.abs() } }
        };
        let mut links: Vec<Link> = net.pairs.iter().map(link).collect();
        if self.form.is_simple() {
            let mut seen = std::collections::HashSet::new();
            let key = |&Link { tail, head, .. }: &Link| {
                if directed || tail < head { (tail, head) } else { (head, tail) }
            };
            links.retain(|link| seen.insert(key(link)));
        }
        let nodes = net.place.len();
        let mut case = Case {
            call: self.call,
            form: self.form,
            nodes,
            directed,
            has_unlimited: links.iter().any(|link| link.most == UNLIMITED),
            links,
            sources: Vec::new(),
            sinks: Vec::new(),
            own: vec![(0, 0); nodes],
            supply: vec![0; nodes],
            node_capacity: net
                .place
                .iter()
                .map(|&place| (self.weights.1)(rng, [place; 2]))
                .collect(),
            slope: vec![1; nodes],
        };
        case.has_unlimited |= case.node_capacity.contains(&UNLIMITED);
        terminals::place(&mut case, self, &net, &mut stream(self.seed, 5));
        (self.order.1)(&mut case, &mut stream(self.seed, 6));
        case
    }
}

impl fmt::Display for Draw {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self {
            seed,
            call,
            form,
            shape,
            construction,
            ways,
            weights,
            terminals,
            load,
            order,
            ..
        } = self;
        write!(
            f,
            "seed {seed}: {} on {}, {}, {}, {} weights",
            call.name(),
            shape.0,
            construction.0,
            ways.0,
            weights.0
        )?;
        if call.has_costs() {
            write!(f, ", {} costs", self.costs.0)?;
        }
        if call.has_terminals() {
            write!(f, ", {}, {}", terminals.0, load.0)?;
        }
        write!(f, ", {}, {form:?}", order.0)
    }
}

/// Each step has its own numbers, so that the size of one changes no choice of the next.
fn stream(seed: u64, step: u64) -> Rng {
    Rng::with_seed(Rng::with_seed(seed).u64(..) ^ step.wrapping_mul(0x9e37_79b9_7f4a_7c15))
}

fn pick<T: Copy>(rng: &mut Rng, table: &[T]) -> T {
    table[rng.u32(..table.len() as u32) as usize]
}

pub type Order = fn(&mut Case, &mut Rng);

const ORDERS: &[Choice<Order>] = &[
    ("as built", |_, _| {}),
    ("by tail", |case, _| case.links.sort_by_key(|link| link.tail)),
    ("opposite edges apart", |case, _| case.links.sort_by_key(|link| link.tail > link.head)),
    ("backwards", |case, _| case.renumber(&(0..case.nodes).rev().collect::<Vec<_>>())),
    ("edges shuffled", |case, rng| rng.shuffle(&mut case.links)),
    ("all shuffled", |case, rng| {
        let mut old: Vec<usize> = (0..case.nodes).collect();
        rng.shuffle(&mut old);
        case.renumber(&old);
        rng.shuffle(&mut case.links);
    }),
];

impl Case {
    /// `old` has each node's number until now.
    fn renumber(&mut self, old: &[usize]) {
        let mut new = vec![0; self.nodes];
        old.iter().enumerate().for_each(|(node, &old)| new[old] = node);
        let ends = self.links.iter_mut().flat_map(|link| [&mut link.tail, &mut link.head]);
        ends.chain(&mut self.sources).chain(&mut self.sinks).for_each(|node| *node = new[*node]);
        self.own = old.iter().map(|&node| self.own[node]).collect();
        for values in [&mut self.supply, &mut self.node_capacity, &mut self.slope] {
            *values = old.iter().map(|&node| values[node]).collect();
        }
    }
}
