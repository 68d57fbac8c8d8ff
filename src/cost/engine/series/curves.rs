//! Convex, piecewise linear costs of an amount that starts at zero.
//!
//! Each is a treap of its pieces, in the order of their amounts and so of their slopes too. A piece keeps only how
//! far it is from its parent. So all pieces from some place on move or steepen in logarithmic time.
//!
//! R. Seidel and C. R. Aragon, "Randomized search trees", Algorithmica 16, 1996.

use std::ops::{Add, Neg, Sub};

use crate::number::{Word, shuffled};

/// What one more unit costs. Among equal costs, that on fewer edges goes first, so that no flow goes round in vain.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Slope<P> {
    pub cost: P,
    pub edges: i32,
}

impl<P: Word> Slope<P> {
    pub const ZERO: Self = Self { cost: P::ZERO, edges: 0 };
}

impl<P: Word> Add for Slope<P> {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        Self { cost: self.cost + other.cost, edges: self.edges + other.edges }
    }
}

impl<P: Word> Neg for Slope<P> {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self { cost: -self.cost, edges: -self.edges }
    }
}

/// The amount at which a piece ends, and its slope.
#[derive(Clone, Copy)]
struct Corner<P> {
    end: P,
    slope: Slope<P>,
}

impl<P: Word> Corner<P> {
    const ZERO: Self = Self { end: P::ZERO, slope: Slope::ZERO };
}

impl<P: Word> Add for Corner<P> {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        Self { end: self.end + other.end, slope: self.slope + other.slope }
    }
}

impl<P: Word> Sub for Corner<P> {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        Self { end: self.end - other.end, slope: self.slope + -other.slope }
    }
}

/// The place of a piece in the pool, which stands for the tree below it too.
type Tree = u32;

const EMPTY: Tree = u32::MAX;

struct Piece<P> {
    /// From the parent's corner.
    offset: Corner<P>,
    children: [Tree; 2],
}

#[derive(Clone, Copy)]
pub(super) struct Curve {
    root: Tree,
    pub pieces: u32,
}

impl Curve {
    pub const EMPTY: Self = Self { root: EMPTY, pieces: 0 };
}

/// A tree that is built from the top down.
#[derive(Clone, Copy)]
struct Spine<P> {
    root: Tree,
    /// The lowest piece so far, which of its children comes next, and its corner.
    last: (Tree, usize),
    corner: Corner<P>,
}

impl<P: Word> Spine<P> {
    const EMPTY: Self = Self { root: EMPTY, last: (EMPTY, 0), corner: Corner::ZERO };
}

/// The pieces of all curves.
pub(super) struct Curves<P> {
    pool: Vec<Piece<P>>,
    free: Vec<Tree>,
    /// The pieces that a walk has yet to come back to.
    path: Vec<(Tree, Corner<P>)>,
    /// How many pieces have been visited.
    pub work: u64,
}

impl<P: Word> Curves<P> {
    pub fn with_room(pieces: usize) -> Self {
        Self { pool: Vec::with_capacity(pieces), free: Vec::new(), path: Vec::new(), work: 0 }
    }

    /// Adds a piece after all that are no steeper, and returns the amount at which it starts.
    pub fn insert(&mut self, curve: &mut Curve, length: P, slope: Slope<P>) -> P {
        let [flatter, steeper] = self.split(curve.root, |corner| corner.slope <= slope);
        let start = flatter.corner.end;
        let flatter = self.append(curve, flatter.root, Corner { end: start + length, slope });
        self.shift(steeper.root, Corner { end: length, ..Corner::ZERO });
        curve.root = self.join([flatter, steeper.root]);
        start
    }

    /// Adds to the slope from an amount on. Unless that is zero, the rise may not be negative.
    pub fn steepen(&mut self, curve: &mut Curve, from: P, rise: Slope<P>) {
        let [before, after] = self.cut(curve, curve.root, from);
        self.shift(after, Corner { slope: rise, ..Corner::ZERO });
        curve.root = self.join([before, after]);
    }

    /// Keeps only so long a stretch, whose start becomes zero.
    pub fn trim(&mut self, curve: &mut Curve, start: P, length: P) {
        let [before, rest] = self.cut(curve, curve.root, start);
        self.shift(rest, Corner { end: -start, ..Corner::ZERO });
        let [kept, after] = self.cut(curve, rest, length);
        for root in [before, after] {
            self.drain(Curve { root, pieces: 0 }, |_, _| curve.pieces -= 1);
        }
        curve.root = kept;
    }

    /// Shows the length and the slope of each piece, in order, and frees them.
    pub fn drain(&mut self, curve: Curve, mut visit: impl FnMut(P, Slope<P>)) {
        let (mut next, mut above) = (curve.root, Corner::ZERO);
        loop {
            let start = above.end;
            while let Some(piece) = self.pool.get(next as usize) {
                above = above + piece.offset;
                self.path.push((std::mem::replace(&mut next, piece.children[0]), above));
            }
            let Some((place, corner)) = self.path.pop() else { return };
            visit(corner.end - start, corner.slope);
            self.free.push(place);
            self.work += 1;
            (next, above) = (self.pool[place as usize].children[1], corner);
        }
    }

    /// The pieces up to an amount, and the others. One that reaches across it becomes two.
    fn cut(&mut self, curve: &mut Curve, tree: Tree, at: P) -> [Tree; 2] {
        if at == P::ZERO {
            return [EMPTY, tree];
        }
        let [before, after] = self.split(tree, |corner| corner.end <= at);
        match before.corner.end == at {
            true => [before.root, after.root],
            false => {
                [self.append(curve, before.root, Corner { end: at, ..after.corner }), after.root]
            }
        }
    }

    fn append(&mut self, curve: &mut Curve, tree: Tree, corner: Corner<P>) -> Tree {
        let piece = Piece { offset: corner, children: [EMPTY; 2] };
        let place = self.free.pop().unwrap_or(self.pool.len() as Tree);
        match self.pool.get_mut(place as usize) {
            Some(free) => *free = piece,
            None => self.pool.push(piece),
        }
        curve.pieces += 1;
        self.join([tree, place])
    }

    fn shift(&mut self, tree: Tree, by: Corner<P>) {
        if let Some(root) = self.pool.get_mut(tree as usize) {
            root.offset = root.offset + by;
        }
    }

    /// The pieces that come first, and the others. Each spine ends at its piece beside the split.
    #[inline]
    fn split(&mut self, mut next: Tree, comes_first: impl Fn(Corner<P>) -> bool) -> [Spine<P>; 2] {
        let (mut parts, mut corner) = ([Spine::EMPTY; 2], Corner::ZERO);
        while let Some(piece) = self.pool.get(next as usize) {
            corner = corner + piece.offset;
            let part = usize::from(!comes_first(corner));
            self.hang(&mut parts[part], (next, 1 - part), corner);
            next = std::mem::replace(&mut self.pool[next as usize].children[1 - part], EMPTY);
        }
        parts
    }

    /// All pieces of the first tree must come before those of the second.
    fn join(&mut self, mut trees: [Tree; 2]) -> Tree {
        let (mut joined, mut above) = (Spine::EMPTY, [Corner::ZERO; 2]);
        let priority = |tree| (tree != EMPTY).then(|| shuffled(tree));
        loop {
            let part = usize::from(priority(trees[1]) > priority(trees[0]));
            let Some(piece) = self.pool.get(trees[part] as usize) else { return EMPTY };
            let inner = piece.children[1 - part];
            above[part] = above[part] + piece.offset;
            self.hang(&mut joined, (trees[part], 1 - part), above[part]);
            if trees[1 - part] == EMPTY {
                return joined.root;
            }
            trees[part] = inner;
        }
    }

    #[inline]
    fn hang(&mut self, spine: &mut Spine<P>, next @ (place, _): (Tree, usize), corner: Corner<P>) {
        self.pool[place as usize].offset = corner - spine.corner;
        match self.pool.get_mut(spine.last.0 as usize) {
            Some(parent) => parent.children[spine.last.1] = place,
            None => spine.root = place,
        }
        (spine.last, spine.corner) = (next, corner);
        self.work += 1;
    }
}
