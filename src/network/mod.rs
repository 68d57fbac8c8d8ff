//! The residual network: all that a solver keeps beside the user's graph.
//!
//! Edges at a source or a sink are *folded* into their other end. A node's imbalance counts them as
//! saturated, so they need no arcs, and every problem becomes the same one: move excess to deficits.

mod along;
mod build;
mod clusters;
mod draft;
mod edit;
mod filler;
mod index;
mod listed;
mod lowered_max;
mod merge;
mod mirror;
mod placement;
mod queue;
mod reader;
mod records;
mod renumber;
mod residuals;
mod rounded;
mod sides;
mod strong_components;
mod super_terminals;
mod tally;

use crate::graph::{Node, NodeMap, untouched};
use crate::number::{Wide, Word};
use super_terminals::SuperTerminals;

pub(crate) use along::{breadth_first_order, deficits_come_first, order_from_an_end};
pub(crate) use build::{Coverage, Frame, build, no_terminal_arcs, signed_arcs};
pub(crate) use clusters::places_by_clusters;
pub(crate) use draft::Draft;
pub(crate) use index::{ArcId, Entry, Index};
pub(crate) use mirror::{Kind, outward, signed};
pub(crate) use placement::{Place, Role};
pub(crate) use queue::{Queue, sort_by_bits, sort_if_many, unseen};
pub(crate) use records::{Deal, PackedEdge};
pub(crate) use renumber::Renumbering;
pub(crate) use residuals::{OpenArcs, Residuals, Slot};
pub(crate) use sides::Side;
pub(crate) use strong_components::strong_components;
pub(crate) use tally::Tally;

/// An amount on a node's arc from the source, and one on its arc to the sink.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct TerminalArcs<W> {
    pub supply: W,
    pub demand: W,
}

impl<W: Word> TerminalArcs<W> {
    pub const ZERO: Self = Self { supply: W::ZERO, demand: W::ZERO };

    /// The node that an edge in this place is folded into, and what `amount` on it adds there.
    #[inline]
    pub fn of_edge(place: Place, amount: W) -> Option<(Node, Self)> {
        match place {
            Place::Supply(node) => Some((node, Self { supply: amount, demand: W::ZERO })),
            Place::Demand(node) => Some((node, Self { supply: W::ZERO, demand: amount })),
            Place::Direct(node) => Some((node, Self { supply: amount, demand: amount })),
            Place::Own | Place::Idle => None,
        }
    }

    /// The node's imbalance while no other edge carries flow.
    #[inline]
    pub fn gain(self) -> W {
        self.supply - self.demand
    }
}

/// A pseudoflow on a network. The total excess and the total deficit each fit in `W`.
#[derive(Clone, Debug)]
pub(crate) struct Network<W> {
    pub index: Index,
    pub residuals: Residuals<W>,
    /// Inflow less outflow: an excess if positive, a deficit if negative.
    pub imbalance: NodeMap<W>,
    /// The capacities that are folded into each node.
    pub terminal: NodeMap<TerminalArcs<W>>,
    /// The sum of `terminal`.
    pub total: TerminalArcs<W>,
    /// How many nodes had neither arcs nor an imbalance when it was built, as the holes of a view have not.
    pub idle_nodes: usize,
    /// Present while the terminal arcs are unfolded.
    pub supers: Option<Box<SuperTerminals<W>>>,
    /// Whether nothing but the value and the cuts will be read. Edges may then be merged. And `terminal` is empty,
    /// and only the edges with arcs are numbered, which leaves less memory to fill and to read.
    pub only_cuts: bool,
}

impl<W: Word> Network<W> {
    /// Nodes without terminal arcs, and no edges.
    #[inline]
    pub fn of_nodes(node_count: usize, only_cuts: bool) -> Box<Self> {
        let arcs = |[supply, demand]: [W; 2]| TerminalArcs { supply, demand };
        Box::new(Self {
            index: Index::default(),
            residuals: Residuals::unmarked(Vec::new(), true),
            imbalance: NodeMap::filled(node_count, W::ZERO),
            terminal: untouched(if only_cuts { 0 } else { node_count }, [W::ZERO; 2], arcs).into(),
            total: TerminalArcs::ZERO,
            idle_nodes: 0,
            supers: None,
            only_cuts,
        })
    }

    #[inline]
    pub fn node_count(&self) -> usize {
        self.imbalance.len()
    }

    /// The count by which a plan judges how dense edges and imbalances are.
    #[inline]
    pub fn busy_nodes(&self) -> usize {
        self.node_count().saturating_sub(self.idle_nodes)
    }

    /// Nodes plus arcs: the cost of one pass, and the unit in which work is budgeted.
    #[inline]
    pub fn size(&self) -> u64 {
        (self.node_count() + self.index.arc_count()) as u64
    }

    /// Sends `amount` from `tail` over one of its arcs. A negative amount is taken back.
    #[inline]
    pub fn push(&mut self, tail: Node, entry: Entry, amount: W) {
        self.residuals.push(entry.arc, amount);
        self.imbalance[tail] -= amount;
        self.imbalance[entry.head] += amount;
    }

    /// Brings what a visit to these nodes reads into the cache, as [`Index::prefetch`] does.
    pub fn prefetch(&self, nodes: impl Iterator<Item = Node> + Clone) {
        self.index.prefetch(nodes.clone());
        let touch = |node| {
            let arcs = self.index.arcs(node);
            let residual =
                |entry: Option<&Entry>| entry.map_or(W::ZERO, |entry| self.residuals[entry.arc]);
            self.imbalance[node].max(residual(arcs.first())).max(residual(arcs.last()))
        };
        std::hint::black_box(nodes.map(touch).max());
    }

    /// 1 for an excess, and -1 for a deficit.
    #[inline]
    pub fn sign(&self, node: Node) -> i8 {
        self.imbalance[node].cmp(&W::ZERO) as i8
    }

    /// Whether one of the nodes has an excess, and the other a deficit.
    #[inline]
    pub fn are_opposite(&self, one: Node, other: Node) -> bool {
        self.sign(one) * self.sign(other) < 0
    }

    #[inline(never)]
    pub fn total_excess(&self) -> W {
        self.imbalance.iter().fold(W::ZERO, |total, imbalance| total + imbalance.positive_part())
    }

    #[inline(never)]
    pub fn total_deficit(&self) -> W {
        self.imbalance
            .iter()
            .fold(W::ZERO, |total, &imbalance| total + (-imbalance).positive_part())
    }

    /// No cut is below this, whatever the pseudoflow; once it is blocked, this is the minimum cut.
    pub fn value(&self) -> W {
        self.total.supply - self.total_excess()
    }

    /// Turns every arc round and swaps excess with deficit. Doing it twice changes nothing.
    pub fn mirror(&mut self) {
        self.residuals.mirror();
        self.imbalance.iter_mut().for_each(|imbalance| *imbalance = -*imbalance);
        self.terminal
            .iter_mut()
            .chain([&mut self.total])
            .for_each(|arcs| std::mem::swap(&mut arcs.supply, &mut arcs.demand));
    }
}

/// A network in whichever word it needs. Boxed, since copying it would show in a small solve.
#[derive(Clone, Debug)]
pub(crate) enum AnyNetwork {
    I32(Box<Network<i32>>),
    I64(Box<Network<i64>>),
    Wide(Box<Network<Wide>>),
}

/// Evaluates `$body` with `$network` bound to the [`Network`] inside an [`AnyNetwork`].
macro_rules! with_network {
    ($any:expr, |$network:ident| $body:expr) => {
        match $any {
            $crate::network::AnyNetwork::I32($network) => $body,
            $crate::network::AnyNetwork::I64($network) => $body,
            $crate::network::AnyNetwork::Wide($network) => $body,
        }
    };
}
pub(crate) use with_network;

impl AnyNetwork {
    #[inline]
    pub fn value(&self) -> Wide {
        with_network!(self, |network| network.value().to_wide())
    }

    /// Which arcs are open, without any to a super terminal.
    pub fn folded_arcs(&mut self) -> (&Index, &OpenArcs) {
        with_network!(self, |network| {
            network.fold();
            (&network.index, network.residuals.open())
        })
    }

    pub fn index(&self) -> &Index {
        with_network!(self, |network| &network.index)
    }

    #[inline]
    pub fn index_mut(&mut self) -> &mut Index {
        with_network!(self, |network| &mut network.index)
    }
}
