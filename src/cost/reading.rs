//! Shows a user's graph to the minimum-cost solver, and reads the answer back in its ids.
//!
//! The solver sees *arcs*: one for each directed edge and two for each undirected one, then the outer
//! edges, and then the twins.

use std::borrow::Cow;

use super::problem::{Priced, Solution, Visitor};
use super::terminals::outer_nodes;
use crate::graph::{Edge, Ends, FlowGraph, Node, NodeMap, View};
use crate::number::{Number, Total, Wide, Word};
use crate::solve::{GivenFlow, Load, Netting, Terms};
use crate::{Capacity, EdgeLocation, Error};

/// How many edges go to the solver in one call.
const BATCH: usize = 256;

/// An edge from a source outside the graph, to a sink outside it, or from that sink to that source.
/// Those are the two last nodes.
pub(super) struct Outer<C> {
    pub ends: Ends,
    /// `None` if unlimited.
    pub capacity: Option<C>,
    pub earlier: Wide,
}

/// The unlimited arc that carries an edge's flow below zero, or below a negative upper bound, in place of a
/// lower bound that is lifted.
pub(super) struct Twin<C> {
    pub edge: Edge,
    /// Against those of the edge.
    ends: Ends,
    cost: Wide,
    least: C,
    /// The lower bound that the edge is shown with.
    floor: C,
}

pub(super) struct PricedGraph<'a, G, C: Clone, F> {
    pub view: View<'a, G>,
    /// Gives an edge's lower bound, upper bound and cost.
    read: F,
    pub outer: Vec<Outer<C>>,
    pub twins: Vec<Twin<C>>,
    pub supply: NodeMap<Wide>,
    pub unlimited: bool,
    /// The size from which bounds are lifted.
    far: Option<C>,
    /// Whether a lower bound of `MIN` is read as `-MAX`, so that every amount has a size that fits.
    pub avoids_min: bool,
    /// Whether ties go to the least flow from the outer sink to the outer source. All costs are then shown
    /// doubled, and that arc's one higher. A cycle has it at most once, so this changes only what breaks even.
    pub returns_least: bool,
    /// Unless this is empty, it has the cost of each arc, in place of what was read.
    pub arc_costs: Vec<i64>,
    pub earlier: Option<Earlier<'a, C>>,
}

/// The earlier flow on each edge, and the flow that it came from.
pub(super) type Earlier<'a, C> = (Cow<'a, [Load<C>]>, GivenFlow<'a, C>);

/// A cheapest flow that is not yet in the user's ids.
pub(super) struct CheapestFlow<C> {
    pub loads: Vec<Load<C>>,
    pub terms: Box<Terms<C>>,
    pub total: Total,
    /// Where costs are floats, these take the place of the potentials in the terms.
    pub float_potentials: NodeMap<f64>,
    /// The flow from the outer sink to the outer source.
    pub returned: C,
    /// False if an amount is past a bound that was lifted.
    pub is_within_bounds: bool,
    /// An amount that does not fit in `C`.
    pub overflow: Option<Error>,
}

/// Whether the lower bound is lifted.
#[inline]
fn has_twin<C: Capacity>(least: C, most: C, far: Option<C>) -> bool {
    least < most.min(C::zero()) && far.is_some_and(|far| least + far <= C::zero())
}

impl<
    'a,
    G: FlowGraph,
    C: Capacity,
    K: Capacity,
    F: FnMut(Edge, Ends, G::EdgeRef) -> Result<(C, C, K), Error>,
> PricedGraph<'a, G, C, F>
{
    pub fn new(view: View<'a, G>, read: F, supply: NodeMap<Wide>, unlimited: bool) -> Self {
        Self {
            view,
            read,
            outer: Vec::new(),
            twins: Vec::new(),
            supply,
            unlimited,
            far: None,
            avoids_min: false,
            returns_least: false,
            arc_costs: Vec::new(),
            earlier: None,
        }
    }

    pub fn ways(&self) -> usize {
        if self.view.is_directed() { 1 } else { 2 }
    }

    pub fn arc_count(&self) -> usize {
        self.ways() * self.view.edge_count + self.outer.len() + self.twins.len()
    }

    pub fn ends_of_arcs(&self) -> impl Iterator<Item = Ends> {
        let ways = self.ways();
        (self.view.ends_of_edges())
            .flat_map(move |ends| [ends, ends.reversed()].into_iter().take(ways))
            .chain(self.outer.iter().map(|outer| outer.ends))
            .chain(self.twins.iter().map(|twin| twin.ends))
    }

    /// The user's edge for an arc that the driver names. An outer edge has none.
    pub fn own_edge(&self, arc: EdgeLocation) -> Option<EdgeLocation> {
        let Some(past) = arc.index.checked_sub(self.view.edge_count) else { return Some(arc) };
        let twin = self.twins.get(past.checked_sub(self.outer.len())?)?;
        Some(twin.ends.locate(twin.edge))
    }

    /// Shows no bound of size `far` or more. Returns whether some edge would have started at one.
    pub fn lift_bounds(&mut self, far: C) -> Result<bool, Error> {
        let mut starts_far = false;
        self.far = Some(far);
        for (position, (ends, edge)) in self.view.edges().enumerate() {
            let position = Edge::new(position);
            let (least, most, cost) = (self.read)(position, ends, edge)?;
            starts_far |= most >= far && cost < K::zero() && !(self.unlimited && most.is_max());
            if has_twin(least, most, self.far) {
                let (ends, cost) = (ends.reversed(), -Wide::of(cost));
                self.twins.push(Twin {
                    edge: position,
                    ends,
                    cost,
                    least,
                    floor: most.min(C::zero()),
                });
            }
        }
        Ok(starts_far || !self.twins.is_empty())
    }

    pub fn restore_bounds(&mut self) {
        (self.far, self.twins) = (None, Vec::new());
    }

    pub fn has_lifted_bounds(&self) -> bool {
        self.far.is_some()
    }

    /// An undirected edge is shown as two opposite arcs, in the same batch.
    pub fn show<X: Word>(&mut self, visit: Visitor<'_, X>) -> Result<(), Error> {
        let word = |number: C| X::from_capacity(number).unwrap_or(X::ZERO);
        let (directed, mut batch) =
            (self.view.is_directed(), Vec::with_capacity(BATCH.min(self.arc_count())));
        let (loads, backward) = self.earlier.as_ref().map_or((&[][..], None), |(loads, flow)| {
            (&loads[..], flow.terms.map(|terms| &terms.backward))
        });
        let earlier = |position: usize, ends: Ends| {
            loads.get(position).map_or(X::ZERO, |load| {
                let is_loop_backward = ends.tail == ends.head
                    && backward.is_some_and(|backward| backward.contains(position));
                let is_along = load.ends == ends && !is_loop_backward;
                if is_along { word(load.amount) } else { -word(load.amount) }
            })
        };
        let mut arc_costs = self.arc_costs.iter();
        let (returns_least, [_, sink]) = (self.returns_least, outer_nodes(self.view));
        let mut flush = |batch: &mut Vec<Priced<X>>| {
            for (arc, &cost) in batch.iter_mut().zip(&mut arc_costs) {
                arc.cost = X::from_capacity(cost).unwrap_or(X::ZERO);
            }
            if returns_least {
                for arc in batch.iter_mut() {
                    let surcharge = if arc.ends.tail == sink { X::ONE } else { X::ZERO };
                    arc.cost = arc.cost + arc.cost + surcharge;
                }
            }
            visit(batch).map(|()| batch.clear())
        };
        let (mut count, mut twins) = (0, 0);
        let (far, avoids_min) = (self.far, self.avoids_min);
        let unlimited_from = far.or(self.unlimited.then(C::max_value));
        for (ends, edge) in self.view.edges() {
            let position = Edge::new(count);
            let (mut least, most, cost) = (self.read)(position, ends, edge)?;
            ends.check_costed(position, directed, (least, most, cost))?;
            self.view.check_ends(ends)?;
            if has_twin(least, most, far) {
                (least, twins) = (most.min(C::zero()), twins + 1);
            } else if avoids_min && least == C::min_value() && least < most.min(C::zero()) {
                least = least + C::one();
            }
            let priced = Priced {
                ends,
                least: word(least),
                most: word(most),
                is_unlimited: unlimited_from.is_some_and(|from| most >= from),
                cost: X::from_capacity(cost).unwrap_or(X::ZERO),
                earlier: earlier(count, ends),
            };
            batch.push(priced);
            if !directed {
                batch.push(Priced { ends: ends.reversed(), earlier: -priced.earlier, ..priced });
            }
            count += 1;
            if batch.len() == BATCH {
                flush(&mut batch)?;
            }
        }
        if (count, twins) != (self.view.edge_count, self.twins.len()) {
            return Err(Error::InconsistentGraph);
        }
        let narrow = |number: Wide| number.convert().unwrap_or(X::ZERO);
        let outer = self
            .outer
            .iter()
            .map(|outer| (outer.ends, outer.capacity.map(word), X::ZERO, narrow(outer.earlier)));
        let twins = self.twins.iter().map(|twin| {
            let below = word(twin.floor) - earlier(twin.edge.index(), twin.ends.reversed());
            (twin.ends, None, narrow(twin.cost), below)
        });
        for (ends, capacity, cost, earlier) in outer.chain(twins) {
            let (most, is_unlimited) = (capacity.unwrap_or(X::ZERO), capacity.is_none());
            batch.push(Priced { ends, least: X::ZERO, most, is_unlimited, cost, earlier });
            if batch.len() == BATCH {
                flush(&mut batch)?;
            }
        }
        flush(&mut batch)
    }

    pub fn read_back<X: Word>(&mut self, solution: &Solution<X>) -> Result<CheapestFlow<C>, Error> {
        let (edge_count, node_bound, ways) =
            (self.view.edge_count, self.view.node_bound, self.ways());
        let directed = self.view.is_directed();
        let mut terms = Box::new(Terms::new(self.unlimited));
        let returns_least = self.returns_least;
        if returns_least {
            // Halves prove the true costs, if they round so that the odd one in the sink's arc is lost.
            let sink = solution.price[outer_nodes(self.view)[1]];
            let odd = sink - sink.half() - sink.half();
            let halves: NodeMap<_> =
                solution.price.iter().map(|&price| (price + odd).half()).collect();
            terms.set_potentials(&halves, node_bound)?;
        } else {
            terms.set_potentials(&solution.price, node_bound)?;
        }
        terms.terminal = NodeMap::filled(
            if self.outer.is_empty() { 0 } else { node_bound },
            (C::zero(), C::zero()),
        );
        let mut found = CheapestFlow {
            loads: Vec::with_capacity(edge_count),
            terms,
            total: Total::default(),
            float_potentials: NodeMap::default(),
            returned: C::zero(),
            is_within_bounds: true,
            overflow: None,
        };
        let (first_twin, mut below_zero) = (self.arc_count() - self.twins.len(), Vec::new());
        let (mut position, mut netting, unlimited) = (0, Netting::new(ways), self.unlimited);
        self.show(&mut |batch: &[Priced<X>]| {
            for arc in batch {
                // Most edges of a large problem carry nothing.
                if directed && position < edge_count && solution.is_idle(Edge::new(position), arc) {
                    found
                        .loads
                        .push(Load { capacity: arc.most.narrow()?, ..Load::empty(arc.ends) });
                    position += 1;
                    continue;
                }
                let amount = solution.amount(Edge::new(position), arc)?;
                found.total.add(amount, if returns_least { arc.cost.half() } else { arc.cost });
                if position >= first_twin {
                    below_zero.push(amount);
                } else if found.loads.len() == edge_count {
                    let own = |node: Node| node.index() < node_bound;
                    *match arc.ends {
                        Ends { head, .. } if own(head) => &mut found.terms.terminal[head].0,
                        Ends { tail, .. } if own(tail) => &mut found.terms.terminal[tail].1,
                        _ => &mut found.returned,
                    } = amount.narrow()?;
                } else if let Some((_, net)) = netting.add(amount) {
                    let edge = Edge::new(found.loads.len());
                    let ends = if ways == 2 { arc.ends.reversed() } else { arc.ends };
                    let capacity: C = arc.most.narrow()?;
                    found.loads.push(Load { capacity, ..Load::empty(ends) });
                    if net != X::ZERO || arc.least != X::ZERO {
                        let size = if ways == 2 { net.max(-net) } else { net };
                        found.is_within_bounds &=
                            size <= arc.most || (unlimited && capacity.is_max());
                        found.set(edge, net, arc.least.narrow()?, directed, edge_count);
                    }
                }
                position += 1;
            }
            Ok(())
        })?;
        for (twin, against) in self.twins.iter().zip(below_zero) {
            let load = &mut found.loads[twin.edge.index()];
            let shown = if twin.floor.is_zero() { load.amount } else { twin.floor };
            let net = Wide::of(shown) - against.to_wide();
            load.ends = twin.ends.reversed();
            found.is_within_bounds &= net >= Wide::of(twin.least);
            found.set(twin.edge, net, twin.least, true, edge_count);
        }
        Ok(found)
    }
}

impl<C: Capacity> CheapestFlow<C> {
    /// Records the flow along an edge whose load is not yet turned, and its lower bound.
    fn set<X: Word>(&mut self, edge: Edge, net: X, least: C, directed: bool, edge_count: usize) {
        if let Err(error) = self.loads[edge.index()].set(net) {
            self.overflow = Some(error);
        }
        if !least.is_zero() {
            self.terms.least.resize(edge_count, C::zero());
            self.terms.least[edge.index()] = least;
        }
        if directed && net < X::ZERO {
            self.terms.backward.grow_and_insert(edge.index());
        }
    }
}
