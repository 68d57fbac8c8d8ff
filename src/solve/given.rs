//! Starts from a pseudoflow of the user's.

use std::borrow::Cow;
use std::collections::HashMap;

use super::loads::{Load, Loads};
use super::start::Start;
use super::terms::Terms;
use crate::graph::{Edge, Ends, Node};
use crate::network::{AnyNetwork, Entry, Network, Place, Role, TerminalArcs, with_network};
use crate::number::Word;
use crate::{Capacity, Error};

/// The start that the options name.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Origin<'a, C> {
    /// Whichever suits the algorithm.
    Default,
    Named(Start),
    Given(GivenFlow<'a, C>),
}

/// A user's pseudoflow, by edge position.
#[derive(Clone, Copy, Debug)]
pub(crate) struct GivenFlow<'a, C> {
    pub loads: &'a Loads<C>,
    pub terms: Option<&'a Terms<C>>,
    pub fit: Fit,
    /// Always [`GivenFlow::put_on`]. Calling it through here keeps it out of a program that gives no flow.
    pub put: Put<C>,
}

type Put<C> =
    fn(GivenFlow<'_, C>, &mut AnyNetwork, &[Role], ListEnds<'_>, bool) -> Result<(), Error>;

/// Lists the ends of a graph's edges.
type ListEnds<'g> = &'g dyn Fn() -> Box<dyn Iterator<Item = Ends> + 'g>;

/// How closely a given flow has to fit the graph.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Fit {
    /// The same edges, and every amount within its bounds.
    Exact,
    /// The same edges. Amounts are moved into their bounds.
    Clamped,
    /// Edges may also have come, gone or moved.
    Loose,
}

impl<'a, C: Capacity> GivenFlow<'a, C> {
    pub fn new(loads: &'a Loads<C>, terms: Option<&'a Terms<C>>) -> Self {
        Self {
            loads,
            terms,
            fit: Fit::Exact,
            put: |given, network, roles, edges, directed| {
                given.put_on(network, roles, edges, directed)
            },
        }
    }

    /// Puts this pseudoflow on a network that is at zero flow, and was built from `edges`.
    fn put_on(
        self,
        network: &mut AnyNetwork,
        roles: &[Role],
        edges: ListEnds<'_>,
        directed: bool,
    ) -> Result<(), Error> {
        let loads = self.aligned(edges, directed)?;
        with_network!(network, |network| GivenFlow { loads: &loads, ..self }.apply(
            network,
            roles,
            &mut edges()
        ))
    }
    /// The flow on each of `edges`, turned along that flow. Under a loose fit, an edge that is not
    /// where it was takes the flow of one that had the same ends, or else none.
    pub fn aligned<I: Iterator<Item = Ends>>(
        &self,
        edges: impl Fn() -> I,
        directed: bool,
    ) -> Result<Cow<'a, Loads<C>>, Error> {
        let mut count = 0;
        let check = |ends: Ends| {
            let backward = self.runs_backward(Edge::new(count), ends)?;
            let is_marked = || self.terms.is_some_and(|terms| terms.backward.contains(count));
            if backward && directed && self.fit == Fit::Loose && !is_marked() {
                return Err(Error::FlowMismatch { edge: count });
            }
            count += 1;
            Ok(())
        };
        match edges().try_for_each(check) {
            Ok(()) if count == self.loads.len() => Ok(Cow::Borrowed(self.loads)),
            _ if self.fit == Fit::Loose => {
                Ok(Cow::Owned(self.matched(edges().map(Load::empty).collect(), directed).into()))
            }
            _ => Err(Error::FlowMismatch { edge: count }),
        }
    }

    fn matched(&self, mut aligned: Vec<Load<C>>, directed: bool) -> Vec<Load<C>> {
        let key = |ends: Ends| if directed { ends } else { ends.min(ends.reversed()) };
        let old_key = |position: usize| {
            let (ends, is_turned) = (
                self.loads.at(position).ends,
                self.terms.is_some_and(|terms| terms.backward.contains(position)),
            );
            key(if is_turned { ends.reversed() } else { ends })
        };
        let stayed = |position: usize, new: Option<&Load<C>>| {
            position < self.loads.len() && new.is_some_and(|new| key(new.ends) == old_key(position))
        };
        let mut moved: HashMap<Ends, Vec<Load<C>>> = HashMap::new();
        for (position, old) in self.loads.iter().enumerate().rev() {
            if !old.amount.is_zero() && !stayed(position, aligned.get(position)) {
                moved.entry(old_key(position)).or_default().push(old);
            }
        }
        for (position, load) in aligned.iter_mut().enumerate() {
            if stayed(position, Some(load)) {
                *load = self.loads.at(position);
            } else if let Some(old) = moved.get_mut(&key(load.ends)).and_then(Vec::pop) {
                *load = old;
            }
        }
        aligned
    }

    /// Whether the flow on `edge` runs against `listed`, its ends in the graph.
    pub fn runs_backward(&self, edge: Edge, listed: Ends) -> Result<bool, Error> {
        match self.loads.get(edge.index()).map(|load| load.ends) {
            Some(ends) if ends == listed || ends == listed.reversed() => Ok(ends != listed),
            _ => Err(Error::FlowMismatch { edge: edge.index() }),
        }
    }

    fn apply<W: Word>(
        &self,
        network: &mut Network<W>,
        roles: &[Role],
        edges: &mut dyn Iterator<Item = Ends>,
    ) -> Result<(), Error> {
        let supers = network.supers.take();
        let edge_count =
            supers.as_ref().map_or(network.residuals.edge_count(), |supers| supers.first_link);
        let role = |node: Node| roles.get(node.index()).ok_or(Error::InconsistentGraph);
        for (edge, ends) in (0..edge_count).map(Edge::new).zip(edges) {
            let backward = self.runs_backward(edge, ends)?;
            let directed = !network.residuals.is_undirected(edge);
            let capacity = network.residuals.capacity_and_flow(edge).0;
            let bound = if backward && directed { W::ZERO } else { capacity };
            let amount = match W::from_capacity(self.loads.at(edge.index()).amount) {
                Some(amount) if amount <= bound => amount,
                _ if self.fit != Fit::Exact => bound,
                _ => return Err(Error::FlowOutOfBounds { edge: ends.locate(edge) }),
            };
            let place = Place::of(ends, *role(ends.tail)?, *role(ends.head)?, directed);
            if place == Place::Own {
                let entry = Entry { head: ends.head, arc: network.residuals.arc_along(edge) };
                network.push(ends.tail, entry, if backward { -amount } else { amount });
            } else if let (Some(supers), Some((node, arcs))) =
                (&supers, TerminalArcs::of_edge(place, amount))
            {
                if backward == place.runs_backward(ends) {
                    let [from_source, to_sink] = supers.links(node);
                    network.push_on_link(from_source, arcs.supply);
                    network.push_on_link(to_sink, arcs.demand);
                }
            }
        }
        network.supers = supers;
        if self.loads.len() != edge_count {
            return Err(Error::FlowMismatch { edge: edge_count.min(self.loads.len()) });
        }
        Ok(())
    }
}
