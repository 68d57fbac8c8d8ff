use std::fmt;
use std::str::FromStr;

use crate::Error;

/// The method that finds a cheapest flow. All give the same total cost.
///
/// [`Auto`](Self::Auto) is the one to use. In the bounds, `n` counts nodes and `m` edges, `U` is the
/// largest capacity or supply and `C` the largest cost. Where those numbers need more than 63 bits, there is no
/// auction and no cost scaling: `Auto` does without, and [`Paths`](Self::Paths) stands in for `CostScaling`.
///
/// # Examples
///
/// ```
/// use petflow::CostAlgorithm;
///
/// assert_eq!("network-simplex".parse(), Ok(CostAlgorithm::NetworkSimplex));
/// assert_eq!(CostAlgorithm::default().to_string(), "auto");
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum CostAlgorithm {
    /// Settles what flow is forced, merges the edges at nodes with two neighbours, and then runs the network simplex
    /// while it makes quick progress. Where much has far to go, a maximum flow sends it instead, and the simplex mends
    /// that region by region. It also tries cheapest paths or cost scaling there, and the former where few nodes have a
    /// supply or most have an edge to one hub. Cost scaling soon takes over where many nodes choose among a few. An
    /// assignment problem gets an auction or shortest augmenting paths, even if some may stay unassigned, and a dense
    /// graph is first solved on each node's cheapest edges.
    /// See [`min_cost_flow`](crate::min_cost_flow) for the slowest cases.
    #[default]
    Auto,
    /// Cheapest balancing paths with capacity scaling: the paper's method, carried over to costs.
    /// **O(m² log n log U)**.
    Paths,
    /// The primal network simplex. It always ends, but has no polynomial bound.
    NetworkSimplex,
    /// Goldberg and Tarjan's cost scaling, which on an assignment problem is an auction.
    /// **O(n²m log(nC))**.
    CostScaling,
}

impl CostAlgorithm {
    /// Every algorithm. Later releases may add to the list.
    pub const ALL: &[Self] = &[Self::Auto, Self::Paths, Self::NetworkSimplex, Self::CostScaling];

    fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::Paths => "paths",
            Self::NetworkSimplex => "network-simplex",
            Self::CostScaling => "cost-scaling",
        }
    }
}

impl fmt::Display for CostAlgorithm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for CostAlgorithm {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let found = Self::ALL.iter().find(|algorithm| algorithm.name() == name);
        found
            .copied()
            .ok_or(Error::InvalidArgument { reason: "no minimum-cost algorithm has this name" })
    }
}
