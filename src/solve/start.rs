//! The pseudoflow from which balancing begins.

use std::fmt;
use std::str::FromStr;

use crate::Error;
use crate::network::{ArcId, Network, Slot};
use crate::number::{Random, Word};

/// A ready-made pseudoflow to start from. The answer does not depend on it, but the time does.
///
/// Under every start, loops, arcs into a source and arcs out of a sink carry nothing. The tuned
/// engines ([`Auto`], [`Trees`], [`Forests`]) go on to saturate the source and sink arcs, which is
/// how they begin, so to them the first four starts are the same. To start from a pseudoflow of
/// your own, see [`Options::start_from`](crate::Options::start_from).
///
/// [`Auto`]: crate::Algorithm::Auto
/// [`Trees`]: crate::Algorithm::Trees
/// [`Forests`]: crate::Algorithm::Forests
///
/// # Examples
///
/// ```
/// use petflow::{Algorithm, Options, Start, Terminals, max_flow_with};
/// use petgraph::Graph;
///
/// let graph = Graph::<(), u32>::from_edges([(0, 1, 5), (1, 2, 3)]);
/// let terminals = Terminals::pair(0.into(), 2.into());
/// for &start in Start::ALL {
///     let options = Options::new().algorithm(Algorithm::PathsScaling).start(start);
///     assert_eq!(max_flow_with(&graph, &terminals, |edge| *edge.weight(), options)?.value(), 3);
/// }
/// # Ok::<(), petflow::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Start {
    /// No flow anywhere, as in the augmenting path algorithms.
    None,
    /// The arcs out of the source are saturated. The default of the arc-based algorithms.
    Source,
    /// The arcs into the sink are saturated.
    Sink,
    /// The arcs at both terminals are saturated. The default of all other algorithms.
    Both,
    /// Every edge is saturated, an undirected one in the direction in which it is listed.
    All,
    /// Every edge carries a random amount, which the seed determines.
    Random(u64),
}

impl Start {
    /// Every start, with 0 as the seed. Later releases may add to the list.
    pub const ALL: &[Self] =
        &[Self::None, Self::Source, Self::Sink, Self::Both, Self::All, Self::Random(0)];

    fn name(self) -> &'static str {
        match self {
            Self::None => "none",
            Self::Source => "source",
            Self::Sink => "sink",
            Self::Both => "both",
            Self::All => "all",
            Self::Random(_) => "random",
        }
    }

    pub(crate) fn fills_inner_edges(self) -> bool {
        matches!(self, Self::All | Self::Random(_))
    }

    /// Puts this start on a network that is at zero flow.
    pub(crate) fn apply<W: Word>(self, network: &mut Network<W>) {
        let mut random = Random::new(if let Self::Random(seed) = self { seed } else { 0 });
        let mut fill = |capacity: W| match self {
            Self::Random(_) => {
                W::from_capacity(random.up_to(capacity.to_wide().saturate())).unwrap_or(capacity)
            }
            _ => capacity,
        };
        let first_link = network.supers.as_ref().map_or(usize::MAX, |supers| supers.first_link);
        for tail in network.imbalance.nodes().filter(|_| self.fills_inner_edges()) {
            for position in 0..network.index.arcs(tail).len() {
                let entry = network.index.arcs(tail)[position];
                let edge = entry.arc.edge();
                let Slot::Arcs([forward, backward]) = network.residuals.slot(edge) else {
                    continue;
                };
                if entry.arc.is_forward() && edge.index() < first_link {
                    let one_way = self == Self::All && network.residuals.is_undirected(edge);
                    let amount = fill(forward) - if one_way { W::ZERO } else { fill(backward) };
                    network.push(tail, entry, amount);
                }
            }
        }

        let Some(supers) = network.supers.take() else { return };
        let filled = [Self::Sink, Self::Source].map(|other| self != Self::None && self != other);
        for (link, _) in supers
            .nodes()
            .flat_map(|node| supers.links(node).into_iter().zip(filled))
            .filter(|pair| pair.1)
        {
            network.push_on_link(link, fill(network.residuals[ArcId::forward(link.edge)]));
        }
        network.supers = Some(supers);
    }
}

impl fmt::Display for Start {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Start {
    type Err = Error;

    /// `"random"` has the seed 0.
    fn from_str(name: &str) -> Result<Self, Error> {
        let found = Self::ALL.iter().find(|start| start.name() == name);
        found.copied().ok_or(Error::InvalidArgument { reason: "no start has this name" })
    }
}
