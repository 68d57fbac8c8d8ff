//! Plain shapes. Nodes are numbered along the shape, and edges mostly lead that way.

use fastrand::Rng;

use super::Choice;

pub type Pairs = Vec<(usize, usize)>;

/// Makes the edges on about so many nodes, of which there are at least four. It draws its own
/// proportions first, so that they are the same at every size.
pub type Shape = fn(&mut Rng, usize) -> Pairs;

pub const SHAPES: &[Choice<Shape>] = &[
    ("path", |_, n| band(n, 1)),
    ("ring", |_, n| closed(n, 1)),
    ("band", |rng, n| band(n, rng.usize(2..=6))),
    ("ladder", |_, n| lattice(n, &[2])),
    ("closed ladder", |_, n| {
        [lattice(n / 2 * 2, &[2]), vec![(n / 2 * 2 - 2, 0), (n / 2 * 2 - 1, 1)]].concat()
    }),
    ("strip", |rng, n| lattice(n, &[rng.usize(3..=12)])),
    ("binary tree", |_, n| binary_tree(n)),
    ("random tree", |rng, n| (1..n).map(|v| (rng.usize(..v), v)).collect()),
    ("deep tree", |rng, n| (1..n).map(|v| (rng.usize(v.saturating_sub(8)..v), v)).collect()),
    ("tree with a rim", |_, n| {
        binary_tree(n).into_iter().chain((n / 2 + 1..n).map(|v| (v - 1, v))).collect()
    }),
    ("star", |_, n| (1..n).map(|v| (0, v)).collect()),
    ("wheel", |_, n| (1..n).flat_map(|v| [(0, v), (v, v % (n - 1) + 1)]).collect()),
    ("chain of cliques", |rng, n| cliques(rng, n, false)),
    ("ring of cliques", |rng, n| cliques(rng, n, true)),
    ("communities", communities),
    ("grid", |_, n| lattice(n, &[n.isqrt()])),
    ("torus", |_, n| (0..n).flat_map(|v| [(v, (v + 1) % n), (v, (v + n.isqrt()) % n)]).collect()),
    ("cube", |_, n| lattice(n, &[(n as f64).cbrt().round() as usize; 2])),
    ("mesh", mesh),
    ("roads", |rng, n| mesh(rng, n).into_iter().filter(|_| rng.u8(..5) < 3).collect()),
    ("neighbours in space", neighbours),
    ("expander", expander),
    ("small world", |rng, n| {
        let ring = closed(n, rng.usize(2..=4)).into_iter();
        ring.map(|(a, b)| if rng.u8(..20) == 0 { (a, rng.usize(..n)) } else { (a, b) }).collect()
    }),
    ("power law", power_law),
    ("bipartite", |rng, n| layers(rng, n, n.div_ceil(2))),
    ("layers", |rng, n| layers(rng, n, n.isqrt())),
    ("few layers", |rng, n| layers(rng, n, n.div_ceil(6))),
    ("dense", |rng, size| {
        let n = size.min((32 * size).isqrt());
        (0..n).flat_map(|a| (a + 1..n).map(move |b| (a, b))).filter(|_| rng.bool()).collect()
    }),
];

/// Each node is joined to the next few.
fn band(n: usize, reach: usize) -> Pairs {
    (0..n).flat_map(|a| (a + 1..n.min(a + reach + 1)).map(move |b| (a, b))).collect()
}

fn closed(n: usize, reach: usize) -> Pairs {
    (0..n).flat_map(|a| (1..=reach).map(move |step| (a, (a + step) % n))).collect()
}

/// A grid with these widths, and as long as it takes.
fn lattice(n: usize, widths: &[usize]) -> Pairs {
    let mut pairs = Vec::new();
    for node in 0..n {
        let mut step = 1;
        for &width in widths.iter().chain([&n]) {
            pairs.extend(
                (node / step % width + 1 < width && node + step < n).then_some((node, node + step)),
            );
            step *= width;
        }
    }
    pairs
}

fn binary_tree(n: usize) -> Pairs {
    (1..n).map(|v| ((v - 1) / 2, v)).collect()
}

fn cliques(rng: &mut Rng, n: usize, is_ring: bool) -> Pairs {
    let size = rng.usize(3..=7).min(n / 2);
    let within = (0..n).flat_map(|b| (b / size * size..b).map(move |a| (a, b)));
    let between = (size..n).step_by(size).map(|first| (first - 1, first));
    within.chain(between).chain(is_ring.then_some((n - 1, 0))).collect()
}

/// Dense lots, each with a few edges to earlier ones.
fn communities(rng: &mut Rng, n: usize) -> Pairs {
    let (size, bridges) = (rng.usize(8..=40).min(n / 2), rng.usize(1..=3));
    let mut pairs = Vec::new();
    for node in 1..n {
        let first = node / size * size;
        pairs.extend((first..node).filter(|_| rng.usize(..size) < 8).map(|other| (other, node)));
        pairs.extend((first > 0 && node - first < bridges).then(|| (rng.usize(..first), node)));
    }
    pairs
}

/// A grid with a diagonal in each cell.
fn mesh(rng: &mut Rng, n: usize) -> Pairs {
    let side = n.isqrt();
    let cells = (0..n - side - 1).filter(|v| v % side + 1 < side);
    let diagonals = cells.map(|v| if rng.bool() { (v, v + side + 1) } else { (v + 1, v + side) });
    let mut pairs: Pairs = lattice(n, &[side]).into_iter().chain(diagonals).collect();
    pairs.sort_unstable();
    pairs
}

/// A point in each cell of a grid, joined to all within some distance.
fn neighbours(rng: &mut Rng, n: usize) -> Pairs {
    let (reach, side) = (1.3 + rng.f64() * 0.7, n.isqrt());
    let points: Vec<_> =
        (0..n).map(|v| ((v % side) as f64 + rng.f64(), (v / side) as f64 + rng.f64())).collect();
    let near = |a: usize| {
        (0..3).flat_map(move |row| {
            (0..5).map(move |column| (a, (a + row * side + column).saturating_sub(2)))
        })
    };
    let is_close =
        |a: usize, b: usize| (points[a].0 - points[b].0).hypot(points[a].1 - points[b].1) < reach;
    (0..n).flat_map(near).filter(|&(a, b)| a < b && b < n && is_close(a, b)).collect()
}

fn expander(rng: &mut Rng, n: usize) -> Pairs {
    let mut pairs = Vec::new();
    for _ in 0..rng.usize(2..=4) {
        let mut heads: Vec<usize> = (0..n).collect();
        rng.shuffle(&mut heads);
        pairs.extend(heads.into_iter().enumerate());
    }
    pairs.sort_unstable();
    pairs
}

/// Each new node joins the ends of earlier edges, and so prefers nodes that have many.
fn power_law(rng: &mut Rng, n: usize) -> Pairs {
    let (degree, mut pairs) = (rng.usize(2..=5), vec![(0, 1)]);
    for node in (2..n).flat_map(|node| [node].repeat(degree)) {
        let (a, b) = pairs[rng.usize(..pairs.len())];
        pairs.push((if rng.bool() || b == node { a } else { b }, node));
    }
    pairs
}

/// Each node leads to a few of the next layer.
fn layers(rng: &mut Rng, n: usize, width: usize) -> Pairs {
    let (degree, tails) = (rng.usize(2..=5), 0..(n - 1) / width * width);
    let next = |tail: usize| (tail / width + 1) * width..n.min((tail / width + 2) * width);
    tails.flat_map(|tail| [tail].repeat(degree)).map(|tail| (tail, rng.usize(next(tail)))).collect()
}
