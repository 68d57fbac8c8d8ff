//! Shows a user's graph to the minimum-cost solver, and reads the answer back in its ids.
//!
//! The solver sees *arcs*: one for each directed edge and two for each undirected one, then the outer
//! edges, and then the twins.

use std::borrow::Cow;

use super::picks::Picks;
use super::problem::{BATCH, Priced, Solution, Visitor};
use super::terminals::outer_nodes;
use super::tight_cut::TightCut;
use crate::graph::{Edge, Ends, FlowGraph, Node, NodeMap, View};
use crate::number::{Number, Total, Units, Wide, Word, same};
use crate::solve::{GivenFlow, Load, Loads, Terms};
use crate::{Capacity, EdgeLocation, Error, Real};

/// In place of an arc's cost, this keeps it at its lower bound.
pub(super) const SHUT: i64 = i64::MAX;

/// An edge from a source outside the graph, to a sink outside it, or from that sink to that source.
/// Those are the two last nodes.
pub(super) struct Outer<C> {
    pub ends: Ends,
    /// `None` if unlimited.
    pub capacity: Option<C>,
    /// What it carried in an earlier answer, as far as that fits.
    pub earlier: C,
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

pub(super) struct PricedGraph<'a, G: FlowGraph, C: Clone, F> {
    pub view: View<'a, G>,
    pub picks: Picks<G>,
    /// Gives an edge's lower bound, upper bound and cost.
    pub read: F,
    pub outer: Vec<Outer<C>>,
    pub twins: Vec<Twin<C>>,
    pub supply: NodeMap<Wide>,
    pub cut: TightCut,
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
pub(super) type Earlier<'a, C> = (Cow<'a, Loads<C>>, GivenFlow<'a, C>);

/// A cheapest flow that is not yet in the user's ids.
pub(super) struct CheapestFlow<C> {
    pub loads: Loads<C>,
    pub terms: Box<Terms<C>>,
    pub total: Total,
    /// Where costs are floats, these take the place of the potentials in the terms.
    pub float_potentials: NodeMap<f64>,
    /// A further edge would stay empty if its reduced cost under those were at least this.
    pub float_doubt: f64,
    /// The flow from the outer sink to the outer source.
    pub returned: C,
    /// False if an amount is past a bound that was lifted.
    pub is_within_bounds: bool,
    /// An amount that does not fit in `C`.
    pub overflow: Option<Error>,
}

#[inline]
fn word<X: Word>(number: impl Capacity) -> X {
    X::from_capacity(number).unwrap_or(X::ZERO)
}

/// Of a float cost only the sign, which tells at which bound the edge starts. `arc_costs` has the rest.
#[inline]
fn whole<K: Real>(cost: K) -> Units<K> {
    if K::ROUNDING == 0.0 { same(cost) } else { same(-i64::from(cost < same(0))) }
}

/// Whether the lower bound is lifted.
#[inline]
fn has_twin<X: Word>(least: X, most: X, far: X) -> bool {
    least < most.min(X::ZERO) && least <= -far
}

impl<
    'a,
    G: FlowGraph,
    C: Capacity,
    K: Real,
    F: FnMut(Edge, Ends, G::EdgeRef) -> Result<(C, C, K), Error>,
> PricedGraph<'a, G, C, F>
{
    pub fn new(view: View<'a, G>, read: F, supply: NodeMap<Wide>, unlimited: bool) -> Self {
        Self {
            view,
            picks: Picks::ALL,
            read,
            outer: Vec::new(),
            twins: Vec::new(),
            supply,
            cut: TightCut::default(),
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

    fn edge_count(&self) -> usize {
        self.picks.count(self.view)
    }

    pub fn arc_count(&self) -> usize {
        self.ways() * self.edge_count() + self.outer.len() + self.twins.len()
    }

    pub fn ends_of_arcs(&self) -> impl Iterator<Item = Ends> {
        let ways = self.ways();
        (self.picks.edges(self.view))
            .flat_map(move |(_, ends, _)| [ends, ends.reversed()].into_iter().take(ways))
            .chain(self.outer.iter().map(|outer| outer.ends))
            .chain(self.twins.iter().map(|twin| twin.ends))
    }

    /// The cost of each edge that is shown.
    pub fn costs(&mut self) -> Result<Vec<K>, Error> {
        let mut costs = Vec::with_capacity(self.edge_count());
        for (position, ends, edge) in self.picks.edges(self.view) {
            costs.push((self.read)(position, ends, edge)?.2);
        }
        if costs.len() == self.edge_count() { Ok(costs) } else { Err(Error::InconsistentGraph) }
    }

    /// The user's edge for an arc that the driver names. An outer edge has none.
    pub fn own_edge(&self, arc: EdgeLocation) -> Option<EdgeLocation> {
        let Some(past) = arc.index.checked_sub(self.edge_count()) else { return Some(arc) };
        let twin = self.twins.get(past.checked_sub(self.outer.len())?)?;
        Some(twin.ends.locate(twin.edge))
    }

    /// Shows no bound of size `far` or more. Returns whether some edge would have started at one.
    pub fn lift_bounds(&mut self, far: C) -> Result<bool, Error> {
        let mut starts_far = false;
        self.far = Some(far);
        for (own, (position, ends, edge)) in self.picks.edges(self.view).enumerate() {
            let (least, most, cost) = (self.read)(position, ends, edge)?;
            starts_far |= most >= far && cost < same(0) && !(self.unlimited && most.is_max());
            if least < C::zero() && has_twin(Wide::of(least), Wide::of(most), Wide::of(far)) {
                let (ends, cost) = (ends.reversed(), -Wide::of(whole(cost)));
                self.twins.push(Twin {
                    edge: Edge::new(own),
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

    /// The flow along an edge in the earlier answer.
    #[inline]
    fn earlier<X: Word>(&self, edge: Edge, ends: Ends) -> X {
        let Some((loads, flow)) = &self.earlier else { return X::ZERO };
        let edge = self.picks.position(edge);
        loads.get(edge.index()).map_or(X::ZERO, |load| {
            let is_loop_backward = ends.tail == ends.head
                && flow.terms.is_some_and(|terms| terms.backward.contains(edge.index()));
            let is_along = load.ends == ends && !is_loop_backward;
            if is_along { word(load.amount) } else { -word::<X>(load.amount) }
        })
    }

    /// The arc along an edge, or for `way` 1 against it, as it was read.
    #[inline(always)]
    fn arc<X: Word>(&self, ends: Ends, way: usize, (least, most, cost): (C, C, K)) -> Priced<X> {
        Priced {
            ends: if way == 0 { ends } else { ends.reversed() },
            least: word(least),
            most: word(most),
            is_unlimited: self.unlimited && most.is_max(),
            cost: word(whole(cost)),
            earlier: X::ZERO,
        }
    }

    /// Makes the graph's arcs from position `first` on as they are shown. Returns how many have twins.
    /// Each change has a loop of its own, since most problems need none.
    #[inline(never)]
    fn adjust<X: Word>(&self, first: usize, arcs: &mut [Priced<X>]) -> usize {
        let mut twins = 0;
        if let Some(far) = self.far.map(word) {
            for arc in &mut *arcs {
                arc.is_unlimited = arc.most >= far;
                if has_twin(arc.least, arc.most, far) {
                    (arc.least, twins) = (arc.most.min(X::ZERO), twins + 1);
                }
            }
        }
        if self.avoids_min {
            let is_min = |arc: &&mut Priced<X>| {
                arc.least == word(C::min_value()) && arc.least < arc.most.min(X::ZERO)
            };
            arcs.iter_mut().filter(is_min).for_each(|arc| arc.least += X::ONE);
        }
        if self.earlier.is_some() {
            for (position, arc) in (first..).zip(&mut *arcs) {
                let edge = Edge::new(position / self.ways());
                arc.earlier = match position % self.ways() {
                    0 => self.earlier(edge, arc.ends),
                    _ => -self.earlier::<X>(edge, arc.ends.reversed()),
                };
            }
        }
        self.adjust_costs(first, arcs);
        twins
    }

    /// This goes for the further arcs too.
    fn adjust_costs<X: Word>(&self, first: usize, arcs: &mut [Priced<X>]) {
        for (arc, &cost) in arcs.iter_mut().zip(self.arc_costs.iter().skip(first)) {
            match cost {
                SHUT => (arc.most, arc.is_unlimited, arc.cost) = (arc.least, false, X::ZERO),
                cost => arc.cost = word(cost),
            }
        }
        if self.returns_least {
            let [_, sink] = outer_nodes(self.view);
            for arc in arcs {
                arc.cost =
                    arc.cost + arc.cost + if arc.ends.tail == sink { X::ONE } else { X::ZERO };
            }
        }
    }

    /// The outer edges and the twins, each with its position.
    fn further_arcs<X: Word>(&self) -> impl Iterator<Item = (Edge, Priced<X>)> {
        let narrow = |number: Wide| number.convert().unwrap_or(X::ZERO);
        let outer = self
            .outer
            .iter()
            .map(move |outer| (outer.ends, outer.capacity.map(word), X::ZERO, word(outer.earlier)));
        let twins = self.twins.iter().map(move |twin| {
            let below = word::<X>(twin.floor) - self.earlier(twin.edge, twin.ends.reversed());
            (twin.ends, None, narrow(twin.cost), below)
        });
        (self.ways() * self.edge_count()..).zip(outer.chain(twins)).map(
            |(position, (ends, capacity, cost, earlier))| {
                let (most, is_unlimited) = (capacity.unwrap_or(X::ZERO), capacity.is_none());
                let mut arc = [Priced { ends, least: X::ZERO, most, is_unlimited, cost, earlier }];
                self.adjust_costs(position, &mut arc);
                (Edge::new(position), arc[0])
            },
        )
    }

    /// An undirected edge is shown as two opposite arcs, in the same batch.
    pub fn show<X: Word>(&mut self, visit: Visitor<'_, X>) -> Result<(), Error> {
        let (directed, ways) = (self.view.is_directed(), self.ways());
        let mut batch = vec![Priced::BLANK; BATCH.min(self.arc_count())];
        let (mut count, mut twins, mut filled) = (0, 0, 0);
        for (position, ends, edge) in self.picks.edges(self.view) {
            let numbers = (self.read)(position, ends, edge)?;
            ends.check_costed(position, directed, numbers)?;
            self.view.check_ends(ends)?;
            for way in 0..ways {
                let Some(place) = batch.get_mut(filled + way) else {
                    return Err(Error::InconsistentGraph);
                };
                *place = self.arc(ends, way, numbers);
            }
            (count, filled) = (count + 1, filled + ways);
            if filled == BATCH {
                twins += self.adjust(ways * count - BATCH, &mut batch);
                visit(&batch[..std::mem::take(&mut filled)])?;
            }
        }
        twins += self.adjust(ways * count - filled, &mut batch[..filled]);
        if (count, twins) != (self.edge_count(), self.twins.len()) {
            return Err(Error::InconsistentGraph);
        }
        for (_, arc) in self.further_arcs() {
            (batch[filled], filled) = (arc, filled + 1);
            if filled == BATCH {
                visit(&batch[..std::mem::take(&mut filled)])?;
            }
        }
        visit(&batch[..filled])
    }

    pub fn read_back<X: Word>(&mut self, solution: &Solution<X>) -> Result<CheapestFlow<C>, Error> {
        let (edge_count, node_bound, ways) = (self.edge_count(), self.view.node_bound, self.ways());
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
        let mut loads = Vec::with_capacity(edge_count);
        let mut found = CheapestFlow {
            loads: Vec::new().into(),
            terms,
            total: Total::default(),
            float_potentials: NodeMap::default(),
            float_doubt: 0.0,
            returned: C::zero(),
            is_within_bounds: true,
            overflow: None,
        };
        let amount_of = |position: Edge, arc: &Priced<X>, total: &mut Total| {
            let amount = solution.amount(position, arc);
            total.add(amount, if returns_least { arc.cost.half() } else { arc.cost });
            amount
        };
        for (position, ends, edge) in self.picks.edges(self.view) {
            let numbers @ (least, capacity, _) = (self.read)(position, ends, edge)?;
            let position = Edge::new(loads.len());
            self.view.check_ends(ends)?;
            loads.push(Load { capacity, ..Load::empty(ends) });
            let arcs = (0..ways).map(|way| Edge::new(ways * position.index() + way));
            // Most edges of a large problem carry nothing.
            if least.is_zero() && arcs.clone().all(|arc| solution.is_idle(arc)) {
                continue;
            } else if position.index() >= edge_count {
                break;
            }
            let (mut net, mut least) = (X::ZERO, X::ZERO);
            for (way, at) in arcs.enumerate() {
                let mut arc = self.arc(ends, way, numbers);
                self.adjust(at.index(), std::slice::from_mut(&mut arc));
                let amount = amount_of(at, &arc, &mut found.total);
                (net, least) = (if way == 0 { amount } else { net - amount }, arc.least);
            }
            let size = if directed { net } else { net.max(-net) };
            found.is_within_bounds &=
                size <= word(capacity) || (self.unlimited && capacity.is_max());
            found.set(
                position,
                &mut loads[position.index()],
                net,
                least.narrow()?,
                directed,
                edge_count,
            );
        }
        if loads.len() != edge_count {
            return Err(Error::InconsistentGraph);
        }
        let mut further = self.further_arcs();
        for (position, arc) in further.by_ref().take(self.outer.len()) {
            let own = |node: Node| node.index() < node_bound;
            *match arc.ends {
                Ends { head, .. } if own(head) => &mut found.terms.terminal[head].0,
                Ends { tail, .. } if own(tail) => &mut found.terms.terminal[tail].1,
                _ => &mut found.returned,
            } = amount_of(position, &arc, &mut found.total).narrow()?;
        }
        for (twin, (position, arc)) in self.twins.iter().zip(further) {
            let against = amount_of(position, &arc, &mut found.total);
            let load = &mut loads[twin.edge.index()];
            let shown = if twin.floor.is_zero() { load.amount } else { twin.floor };
            let net = Wide::of(shown) - against.to_wide();
            load.ends = twin.ends.reversed();
            found.is_within_bounds &= net >= Wide::of(twin.least);
            found.set(twin.edge, load, net, twin.least, true, edge_count);
        }
        Ok(CheapestFlow { loads: loads.into(), ..found })
    }
}

impl<C: Capacity> CheapestFlow<C> {
    /// Records the flow along an edge whose load is not yet turned, and its lower bound.
    fn set<X: Word>(
        &mut self,
        edge: Edge,
        load: &mut Load<C>,
        net: X,
        least: C,
        directed: bool,
        edge_count: usize,
    ) {
        if let Err(error) = load.set(net) {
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
