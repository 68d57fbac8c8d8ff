use std::fmt;
use std::str::FromStr;

use crate::Error;

/// The method that balances the pseudoflow. All give the same value and the same two cuts.
///
/// [`Auto`](Self::Auto) is the one to use. The `Paths` and `Arcs` families are the algorithms of
/// Çalışkan's "Fast new polynomial algorithms for the maximum flow problem", which run in both the
/// balancing and the cancelling stage. In the bounds, `n` counts nodes and `m` edges, and `U` is
/// the largest capacity.
///
/// # Examples
///
/// ```
/// use petflow::Algorithm;
///
/// assert_eq!("paths-scaling".parse(), Ok(Algorithm::PathsScaling));
/// assert_eq!(Algorithm::default().to_string(), "auto");
/// assert!(Algorithm::ALL.contains(&Algorithm::Trees));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Algorithm {
    /// Lets [`Forests`](Self::Forests) and [`Trees`](Self::Trees) take turns, each going on from
    /// where the other stopped making progress. Where paths are many and short, a few cheap
    /// sweeps over the edges move most of the flow first. Where each unit needs a path of its own, a tuned form of
    /// [`ArcsFifo`](Self::ArcsFifo) has a turn too. **O(n²m)**.
    #[default]
    Auto,
    /// Balances along normalised trees, highest label first: Hochbaum's pseudoflow algorithm.
    /// Best where paths are long. **O(n²m)**.
    Trees,
    /// Searches from both sides with two forests that are kept between paths: excesses incremental
    /// breadth-first search, or EIBFS. Best where paths are short. **O(n²m)**.
    Forests,
    /// Generic balancing paths, from one excess node after another. **O(n²m²)**.
    Paths,
    /// Balancing paths with capacity scaling. **O(m² log U)**.
    PathsScaling,
    /// Shortest balancing paths, by distance labels. **O(n²m)**.
    PathsShortest,
    /// Shortest balancing paths with capacity scaling. **O(nm log U)**.
    PathsShortestScaling,
    /// Pushes on single arcs, taking the excess nodes first in, first out. **O(n³)**.
    ArcsFifo,
    /// Pushes on single arcs, from the excess node with the highest label. **O(n²√m)**.
    ArcsHighest,
    /// Pushes on single arcs, with excess scaling. **O(nm + n² log(nU))**.
    ArcsScaling,
}

impl Algorithm {
    /// Every algorithm. Later releases may add to the list.
    pub const ALL: &[Self] = &[
        Self::Auto,
        Self::Trees,
        Self::Forests,
        Self::Paths,
        Self::PathsScaling,
        Self::PathsShortest,
        Self::PathsShortestScaling,
        Self::ArcsFifo,
        Self::ArcsHighest,
        Self::ArcsScaling,
    ];

    fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::Trees => "trees",
            Self::Forests => "forests",
            Self::Paths => "paths",
            Self::PathsScaling => "paths-scaling",
            Self::PathsShortest => "paths-shortest",
            Self::PathsShortestScaling => "paths-shortest-scaling",
            Self::ArcsFifo => "arcs-fifo",
            Self::ArcsHighest => "arcs-highest",
            Self::ArcsScaling => "arcs-scaling",
        }
    }

    /// The tuned engines work on folded terminal arcs, and share a cancelling stage of their own.
    pub(crate) fn is_tuned(self) -> bool {
        matches!(self, Self::Auto | Self::Trees | Self::Forests)
    }

    pub(crate) fn is_arc_based(self) -> bool {
        matches!(self, Self::ArcsFifo | Self::ArcsHighest | Self::ArcsScaling)
    }
}

impl fmt::Display for Algorithm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Algorithm {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let found = Self::ALL.iter().find(|algorithm| algorithm.name() == name);
        found.copied().ok_or(Error::InvalidArgument { reason: "no algorithm has this name" })
    }
}
