//! A block model as a petgraph graph that stores no edges, and computes them when asked.

use std::collections::BTreeSet;

use petgraph::Directed;
use petgraph::visit::{
    Data, GraphBase, GraphProp, IntoEdgeReferences, IntoEdges, IntoNeighbors, IntoNodeIdentifiers,
    NodeIndexable,
};

/// Cubes, numbered with x fastest, then y, and the lowest bench first. Each needs the cone above it.
#[derive(Debug)]
pub struct Blocks {
    /// The numbers of blocks along x, y and z.
    pub size: [usize; 3],
    /// The fewest steps whose sums fill the cone.
    steps: Vec<[isize; 3]>,
}

impl Blocks {
    /// Walls may be `slope` degrees steep, which is exact over so many `benches`.
    pub fn new(size: [usize; 3], slope: f64, benches: usize) -> Self {
        let (mut steps, mut cone) = (Vec::<[isize; 3]>::new(), vec![BTreeSet::from([[0, 0]])]);
        for z in 1..=benches.min(size[2]) as isize {
            let sums = |&[x, y, up]: &[isize; 3]| {
                cone[(z - up) as usize].iter().map(move |from| [from[0] + x, from[1] + y])
            };
            let mut reached: BTreeSet<_> = steps.iter().flat_map(sums).collect();
            let radius = z as f64 / slope.to_radians().tan() + 1e-9;
            let span = |axis: usize| {
                let most = (radius as isize).min(size[axis] as isize - 1);
                -most..=most
            };
            let square = span(1).flat_map(|y| span(0).map(move |x| [x, y]));
            let disc = square.filter(|&[x, y]| (x as f64).hypot(y as f64) <= radius);
            steps.extend(disc.filter(|&at| reached.insert(at)).map(|[x, y]| [x, y, z]));
            cone.push(reached);
        }
        Self { size, steps }
    }
}

/// petgraph takes a tuple of two ends and a weight as an edge.
type Need = (usize, usize, &'static ());
type Many<'a, T> = Box<dyn Iterator<Item = T> + 'a>;

impl GraphBase for Blocks {
    type NodeId = usize;
    type EdgeId = (usize, usize);
}

impl Data for Blocks {
    type NodeWeight = ();
    type EdgeWeight = ();
}

impl GraphProp for Blocks {
    type EdgeType = Directed;
}

impl NodeIndexable for Blocks {
    fn node_bound(&self) -> usize {
        self.size.iter().product()
    }
    fn to_index(&self, block: usize) -> usize {
        block
    }
    fn from_index(&self, index: usize) -> usize {
        index
    }
}

impl IntoNodeIdentifiers for &Blocks {
    type NodeIdentifiers = std::ops::Range<usize>;
    fn node_identifiers(self) -> Self::NodeIdentifiers {
        0..self.node_bound()
    }
}

impl<'a> IntoNeighbors for &'a Blocks {
    type Neighbors = Many<'a, usize>;
    fn neighbors(self, block: usize) -> Self::Neighbors {
        let [width, length, _] = self.size;
        let at = [block % width, block / width % length, block / width / length];
        Box::new(self.steps.iter().filter_map(move |step| {
            let moved = |axis: usize| {
                at[axis].checked_add_signed(step[axis]).filter(|&to| to < self.size[axis])
            };
            Some(moved(0)? + width * (moved(1)? + length * moved(2)?))
        }))
    }
}

impl<'a> IntoEdges for &'a Blocks {
    type Edges = Many<'a, Need>;
    fn edges(self, block: usize) -> Self::Edges {
        Box::new(self.neighbors(block).map(move |above| (block, above, &())))
    }
}

impl<'a> IntoEdgeReferences for &'a Blocks {
    type EdgeRef = Need;
    type EdgeReferences = Many<'a, Need>;
    fn edge_references(self) -> Self::EdgeReferences {
        Box::new(self.node_identifiers().flat_map(|block| self.edges(block)))
    }
}
