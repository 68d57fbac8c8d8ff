//! Where flow enters and leaves, how much of it there is, and lower bounds.

use fastrand::Rng;
use petgraph::graph::{DiGraph, NodeIndex};

use super::constructions::Net;
use super::{Call, Case, Choice, Draw, UNLIMITED};

#[derive(Clone, Copy, PartialEq)]
pub enum Placing {
    NearPair,
    FarPair,
    Faces,
    Halves,
    EveryNode,
    Ramp,
}

impl Placing {
    pub fn is_per_node(self) -> bool {
        matches!(self, Self::Halves | Self::EveryNode | Self::Ramp)
    }
}

pub const PLACINGS: &[Choice<Placing>] = &[
    ("a near pair", Placing::NearPair),
    ("a far pair", Placing::FarPair),
    ("two faces", Placing::Faces),
    ("two halves", Placing::Halves),
    ("every node", Placing::EveryNode),
    ("a ramp", Placing::Ramp),
];

/// How much is offered, against what the network can take.
#[derive(Clone, Copy, PartialEq)]
pub enum Load {
    Slack,
    Tight,
    Excessive,
}

pub const LOADS: &[Choice<Load>] =
    &[("slack", Load::Slack), ("tight", Load::Tight), ("excessive", Load::Excessive)];

pub fn place(case: &mut Case, draw: &Draw, net: &Net, rng: &mut Rng) {
    let (n, load, has_lower_bounds) = (case.nodes, draw.load.1, rng.bool());
    let mut along: Vec<usize> = (0..n).collect();
    along.sort_by_key(|&node| net.place[node]);
    let mut weights: Vec<i64> =
        case.links.iter().map(|link| link.most.min(1 << 36)).chain([1]).collect();
    let middle = weights.len() / 2;
    let typical = *weights.select_nth_unstable(middle).1;
    let amount = match load {
        Load::Slack => typical / 4,
        Load::Tight => typical,
        Load::Excessive => 4 * typical,
    }
    .max(1);
    let face = n.isqrt().min(n / 2);
    match draw.terminals.1 {
        Placing::NearPair => {
            (case.sources, case.sinks) = (vec![along[n / 3]], vec![along[n / 3 + 2]])
        }
        Placing::FarPair => {
            (case.sources, case.sinks) = (vec![along[0]], vec![along[n - 1 - n / 3]])
        }
        Placing::Faces => {
            (case.sources, case.sinks) = (along[..face].to_vec(), along[n - face..].to_vec())
        }
        placing => {
            for (rank, &node) in along.iter().enumerate() {
                let gain = match placing {
                    Placing::Halves if rank < n / 2 => amount,
                    Placing::Halves => -amount,
                    Placing::Ramp => (n / 2) as i64 - rank as i64,
                    _ => rng.i64(-2 * amount..=2 * amount),
                };
                let both = if placing == Placing::EveryNode { rng.i64(0..=amount) } else { 0 };
                case.own[node] = (gain.max(0) + both, (-gain).max(0) + both);
                case.slope[node] = if placing == Placing::EveryNode { rng.i64(0..=3) } else { 1 };
            }
        }
    }
    match case.call.plain() {
        Call::Feasible | Call::MinCost
            if draw.terminals.1 == Placing::EveryNode && load != Load::Excessive =>
        {
            supply_what_a_flow_needs(case, amount, has_lower_bounds, rng);
        }
        Call::Feasible | Call::MinCost if case.sources.is_empty() => supply_own_gains(case),
        Call::Feasible | Call::MinCost => supply_between_terminals(case, load),
        Call::Bounded if case.directed && has_lower_bounds => {
            let bounded = case.links.iter_mut().filter(|_| rng.u8(..16) == 0);
            bounded.for_each(|link| link.least = link.most.min(amount) / 2);
        }
        _ => {}
    }
}

/// Such a problem is feasible. With costs, some edges may also carry flow backwards.
fn supply_what_a_flow_needs(case: &mut Case, most: i64, has_lower_bounds: bool, rng: &mut Rng) {
    for link in &mut case.links {
        let amount = rng.i64(0..=link.most.min(most));
        case.supply[link.tail] += amount;
        case.supply[link.head] -= amount;
        if has_lower_bounds && case.directed && rng.u8(..4) == 0 {
            link.least = if case.call.plain() == Call::MinCost && rng.bool() {
                -link.most
            } else {
                amount / 2
            };
        }
    }
}

/// What does not balance is taken from the last nodes of the larger side.
fn supply_own_gains(case: &mut Case) {
    case.supply = case.own.iter().map(|own| own.0 - own.1).collect();
    let mut surplus: i64 = case.supply.iter().sum();
    for supply in case.supply.iter_mut().rev() {
        let taken = (*supply).clamp(surplus.min(0), surplus.max(0));
        (*supply, surplus) = (*supply - taken, surplus - taken);
    }
}

/// Each source supplies a sink. The amounts follow the maximum flow between the first two.
fn supply_between_terminals(case: &mut Case, load: Load) {
    let arcs = case.links.iter().flat_map(|link| {
        let (tail, head, most) = (
            link.tail as u32,
            link.head as u32,
            if link.most == UNLIMITED { 1000 } else { link.most },
        );
        [(tail, head, most), (head, tail, if case.directed { 0 } else { most })]
    });
    let last = case.nodes as u32 - 1;
    let graph = DiGraph::<(), i64>::from_edges(arcs.chain([(last, last, 0)]));
    let [source, sink] = [case.sources[0], case.sinks[0]].map(NodeIndex::new);
    let most = petflow::min_cut(&graph, source, sink, |edge| *edge.weight()).unwrap().value();
    let amount = match load {
        Load::Slack => (most + 1) / 2,
        Load::Tight => most,
        Load::Excessive => most + 1,
    };
    let share = if case.sources.len() > 1 { (amount + 3) / 4 } else { amount };
    case.sources.iter().for_each(|&source| case.supply[source] = share);
    case.sinks.iter().for_each(|&sink| case.supply[sink] = -share);
}
