//! Capacity scaling where each edge's cost is a convex function of its amount.
//!
//! A phase moves flow in *steps* of Δ, and prices a step by its dearest unit. The prices keep every step's
//! reduced cost from being negative. By convexity, that still holds after a step along a cheapest path, and
//! halving Δ breaks it by at most one step on each edge. So a phase sends O(m) steps, and the last one, with
//! Δ = 1, ends at the cheapest flow. Where either fails, the cost is not convex.
//!
//! Amounts stay within a *reach* of where they start, which doubles when it holds a step back. So no cost
//! is asked for far beyond the amounts that matter, where it might overflow.
//!
//! M. Minoux, "Solving integer minimum cost flows with separable convex cost objective polynomially",
//! Mathematical Programming Study 26, 1986.

use super::dijkstra::Dijkstra;
use crate::Error;
use crate::engine::{Method, Monitor};
use crate::graph::{Edge, Ends, NodeMap};
use crate::network::{ArcId, Index};
use crate::number::{Wide, Word, more_than_all};

/// The widest Δ is half of the reach, so this many steps take an edge from one end of it to the other.
const MOST_STEPS: usize = 4;

pub(crate) struct ConvexEdge<X> {
    pub ends: Ends,
    pub least: X,
    pub most: X,
    pub amount: X,
}

impl<X: Word> ConvexEdge<X> {
    /// The amount nearest to zero.
    pub fn start(&self) -> X {
        X::ZERO.clamp(self.least, self.most)
    }
}

pub(crate) struct Convex<'a, X> {
    pub edges: Vec<ConvexEdge<X>>,
    pub imbalance: NodeMap<X>,
    pub price: NodeMap<X>,
    /// What this amount costs on an edge.
    value: &'a mut dyn FnMut(Edge, X) -> X,
    /// The cost of each arc's next step, if that is within the bounds and the reach.
    steps: Vec<Option<X>>,
    delta: X,
    reach: X,
}

impl<'a, X: Word> Convex<'a, X> {
    /// Every edge must be at its start.
    pub fn new(
        edges: Vec<ConvexEdge<X>>,
        mut imbalance: NodeMap<X>,
        value: &'a mut dyn FnMut(Edge, X) -> X,
    ) -> Self {
        for edge in &edges {
            imbalance[edge.ends.tail] -= edge.amount;
            imbalance[edge.ends.head] += edge.amount;
        }
        // If there is any flow, there is one within this reach.
        let delta = more_than_all(imbalance.iter().copied()).power_of_two_below();
        let (price, steps) =
            (NodeMap::filled(imbalance.len(), X::ZERO), vec![None; 2 * edges.len()]);
        Self { edges, imbalance, price, value, steps, delta, reach: delta + delta }
    }

    /// Cancels all imbalances, if that is possible, and then returns the total cost.
    pub fn optimise(&mut self, monitor: &mut Monitor<'_>) -> Result<Option<Wide>, Error> {
        monitor.enter(Method::CheapestPaths);
        let edges = || (0..).map(Edge::new).zip(self.edges.iter().map(|edge| edge.ends));
        let index = Index::default()
            .with(self.price.len(), || edges().filter(|(_, ends)| ends.tail != ends.head));
        let mut search = Dijkstra::new(index, self.price.len());
        while self.delta > X::ZERO {
            monitor.stats.phases += 1;
            for edge in (0..self.edges.len()).map(Edge::new) {
                self.take_paying_steps(edge, monitor)?;
            }
            self.balance(&mut search, monitor)?;
            if (0..self.steps.len()).any(|arc| self.is_held_back(ArcId::new(arc))) {
                (self.delta, self.reach) = (self.reach, self.reach + self.reach);
            } else {
                self.delta = self.delta.half();
            }
        }
        let is_balanced = self.imbalance.iter().all(|&imbalance| imbalance == X::ZERO);
        let amounts = (0..).map(Edge::new).zip(self.edges.iter().map(|edge| edge.amount));
        let costs = amounts.map(|(edge, amount)| (self.value)(edge, amount).to_wide());
        Ok(is_balanced.then(|| costs.sum()))
    }

    fn take_paying_steps(&mut self, edge: Edge, monitor: &mut Monitor<'_>) -> Result<(), Error> {
        monitor.stats.arc_scans += 2;
        monitor.tick()?;
        self.price_steps(edge)?;
        for _ in 0..MOST_STEPS {
            let Some(arc) = self.paying_arc(edge) else { return Ok(()) };
            self.step(arc, monitor)?;
        }
        self.check_contract(edge)
    }

    fn balance(
        &mut self,
        search: &mut Dijkstra<X>,
        monitor: &mut Monitor<'_>,
    ) -> Result<(), Error> {
        search.begin_phase();
        for start in self.imbalance.nodes() {
            while self.imbalance[start] >= self.delta {
                let cost = |arc: ArcId| self.steps[arc.index()];
                let is_deficit = |node| self.imbalance[node] <= -self.delta;
                let Some(end) =
                    search.find_deficit(start, &mut self.price, cost, is_deficit, monitor)?
                else {
                    break;
                };
                for arc in search.path(end) {
                    self.step(arc, monitor)?;
                    self.check_contract(arc.edge())?;
                }
            }
        }
        Ok(())
    }

    fn step(&mut self, arc: ArcId, monitor: &mut Monitor<'_>) -> Result<(), Error> {
        let edge = &mut self.edges[arc.edge().index()];
        let signed = if arc.is_forward() { self.delta } else { -self.delta };
        edge.amount += signed;
        self.imbalance[edge.ends.tail] -= signed;
        self.imbalance[edge.ends.head] += signed;
        monitor.stats.pushes += 1;
        self.price_steps(arc.edge())
    }

    /// Where the arc's next step ends, if that is within the bounds, and whether it is within the reach.
    fn target(&self, arc: ArcId) -> Option<(X, bool)> {
        let edge = &self.edges[arc.edge().index()];
        let target = edge.amount + if arc.is_forward() { self.delta } else { -self.delta };
        let distance = (target - edge.start()).max(edge.start() - target);
        (edge.least <= target && target <= edge.most).then_some((target, distance <= self.reach))
    }

    /// That of the last unit of a step.
    fn cost_of(&mut self, arc: ArcId, target: X) -> X {
        let before = if arc.is_forward() { target - X::ONE } else { target + X::ONE };
        (self.value)(arc.edge(), target) - (self.value)(arc.edge(), before)
    }

    fn price_steps(&mut self, edge: Edge) -> Result<(), Error> {
        let costs = [ArcId::forward(edge), ArcId::forward(edge).reverse()].map(|arc| {
            let target = self.target(arc).filter(|&(_, is_in_reach)| is_in_reach);
            self.steps[arc.index()] = target.map(|(target, _)| self.cost_of(arc, target));
            self.steps[arc.index()]
        });
        match costs {
            [Some(more), Some(less)] if more + less < X::ZERO => Err(self.not_convex(edge)),
            _ => Ok(()),
        }
    }

    fn pays(&self, arc: ArcId, cost: X) -> bool {
        let ends = self.edges[arc.edge().index()].ends;
        let Ends { tail, head } = if arc.is_forward() { ends } else { ends.reversed() };
        cost + self.price[tail] < self.price[head]
    }

    fn paying_arc(&self, edge: Edge) -> Option<ArcId> {
        let arcs = [ArcId::forward(edge), ArcId::forward(edge).reverse()];
        arcs.into_iter()
            .find(|&arc| self.steps[arc.index()].is_some_and(|cost| self.pays(arc, cost)))
    }

    fn is_held_back(&mut self, arc: ArcId) -> bool {
        let Some((target, false)) = self.target(arc) else { return false };
        let cost = self.cost_of(arc, target);
        self.pays(arc, cost)
    }

    /// No step on the edge pays. Only the user's function can break that, so every build checks it.
    fn check_contract(&self, edge: Edge) -> Result<(), Error> {
        self.paying_arc(edge).map_or(Ok(()), |_| Err(self.not_convex(edge)))
    }

    fn not_convex(&self, edge: Edge) -> Error {
        let edge = self.edges[edge.index()].ends.locate(edge);
        Error::InvalidCost { edge, reason: "is not a convex function of the amount" }
    }
}
