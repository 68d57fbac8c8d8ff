//! What applications build on a shape, and which ways its edges lead.

use fastrand::Rng;

use super::shapes::Pairs;
use super::{Choice, Draw, stream};

pub struct Net {
    pub pairs: Pairs,
    /// How far along the shape each node is.
    pub place: Vec<usize>,
    /// A further edge, which leads one way even where the others lead both.
    pub valve: Option<(usize, usize)>,
}

/// About how many nodes it makes of each of the shape's, and how.
pub type Construction = (usize, fn(Net) -> Net);

const COPIES: usize = 8;

pub const CONSTRUCTIONS: &[Choice<Construction>] = &[
    ("plain", (1, |net| net)),
    ("plain", (1, |net| net)),
    ("twins with a neck", (2, twins)),
    ("split nodes", (2, split)),
    ("copies over time", (COPIES, over_time)),
    ("a node for each edge", (3, subdivided)),
    ("a hub", (1, with_hub)),
    ("two hubs", (1, |net| with_hub(with_hub(net)))),
];

pub fn construct(draw: &Draw, size: usize) -> Net {
    let (growth, build) = draw.construction.1;
    let pairs = (draw.shape.1)(&mut stream(draw.seed, 2), (size / growth).max(4));
    let nodes = pairs.iter().map(|pair| pair.0.max(pair.1) + 1).max().unwrap_or(0).max(4);
    build(Net { pairs, place: (0..nodes).collect(), valve: None })
}

fn split(net: Net) -> Net {
    let within = (0..net.place.len()).map(|v| (2 * v, 2 * v + 1));
    let pairs = within.chain(net.pairs.iter().map(|&(a, b)| (2 * a + 1, 2 * b))).collect();
    Net { pairs, place: (0..2 * net.place.len()).collect(), ..net }
}

/// Two copies share their first node and a valve, so the weakest place is not around a single node.
fn twins(Net { pairs, place, .. }: Net) -> Net {
    let last = place.len() - 1;
    let twin = |node| if node == 0 { 0 } else { last + node };
    let copy = pairs.iter().map(|&(a, b)| (twin(a), twin(b)));
    let pairs = pairs.iter().copied().chain(copy).collect();
    Net { pairs, place: (0..=2 * last).collect(), valve: Some((last, twin(last))) }
}

/// Each step waits at a node or takes an edge.
fn over_time(net: Net) -> Net {
    let n = net.place.len();
    let step = || (0..n).map(|v| (v, v)).chain(net.pairs.iter().copied());
    let pairs =
        (1..COPIES).flat_map(|time| step().map(move |(a, b)| ((time - 1) * n + a, time * n + b)));
    Net { pairs: pairs.collect(), place: (0..COPIES * n).collect(), ..net }
}

fn subdivided(Net { pairs, mut place, valve }: Net) -> Net {
    let middles = pairs.iter().zip(place.len()..);
    let halves = middles.flat_map(|(&(a, b), middle)| [(a, middle), (middle, b)]).collect();
    place.extend(pairs.iter().map(|pair| pair.0));
    Net { pairs: halves, place, valve }
}

/// The hub is the first node, and counts as lying in the middle.
fn with_hub(Net { pairs, mut place, .. }: Net) -> Net {
    let n = place.len();
    let spokes = (1..=n).map(|v| if v <= n / 2 { (v, 0) } else { (0, v) });
    place.insert(0, n / 2);
    Net {
        pairs: pairs.into_iter().map(|(a, b)| (a + 1, b + 1)).chain(spokes).collect(),
        place,
        valve: None,
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Ways {
    Undirected,
    /// Out of eight edges, how many lead only along the shape and how many only against it. The rest lead both ways.
    Directed(u8, u8),
}

pub const WAYS: &[Choice<Ways>] = &[
    ("undirected", Ways::Undirected),
    ("undirected", Ways::Undirected),
    ("one-way", Ways::Directed(8, 0)),
    ("two-way", Ways::Directed(0, 0)),
    ("mostly two-way", Ways::Directed(1, 0)),
    ("any way", Ways::Directed(3, 3)),
];

pub fn direct(pairs: &mut Pairs, ways: Ways, rng: &mut Rng) {
    let Ways::Directed(along, against) = ways else { return };
    let arcs = |&(a, b): &(usize, usize)| {
        let lot = rng.u8(..8);
        [(lot < 8 - against).then_some((a, b)), (lot >= along).then_some((b, a))]
    };
    *pairs = pairs.iter().flat_map(arcs).flatten().collect();
}
