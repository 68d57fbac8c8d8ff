//! A pseudoflow within lower and upper bounds. A feasible flow exists exactly if balancing it leaves
//! no imbalance.

use std::ops::RangeInclusive;

use crate::api::Unlimited;
use crate::graph::{Edge, Ends, FlowGraph, Node, NodeMap, View};
use crate::network::{Role, signed_arcs};
use crate::number::{Number, Wide, Word, more_than_all};
use crate::results::Stuck;
use crate::solve::{Fit, GivenFlow, Load, Netting, Outcome, Solved, Solver, Terms};
use crate::{Capacity, Error};

pub(super) struct Bounded<C> {
    directed: bool,
    /// Their capacities are the upper bounds.
    edges: Vec<Load<C>>,
    least: Vec<C>,
    /// Whether any edge may carry more than its lower bound.
    has_moved: bool,
    stand_in: Option<Wide>,
}

impl<C: Capacity> Bounded<C> {
    /// Every edge carries its `given` amount, or else its lower bound.
    pub fn read<G: FlowGraph>(
        view: View<G>,
        mut bounds: impl FnMut(G::EdgeRef) -> RangeInclusive<C>,
        given: Option<GivenFlow<'_, C>>,
        supplies: &[Wide],
        solver: &mut Solver<'_>,
    ) -> Result<Self, Error> {
        let (directed, mut least) = (view.is_directed(), Vec::with_capacity(view.edge_count));
        let edges = view.collect_edges(|ends, edge| {
            let (amount, capacity) = bounds(edge).into_inner();
            least.push(amount);
            Load { ends, amount, capacity }
        })?;
        for (position, &Load { ends, amount, capacity }) in edges.iter().enumerate() {
            if amount < C::zero() || amount > capacity || !(directed || amount.is_zero()) {
                return Err(Error::InvalidBounds { edge: ends.locate(Edge::new(position)) });
            }
        }
        let mut problem = Self { directed, edges, least, has_moved: false, stand_in: None };
        if let Some(given) = given {
            problem.start_from(given)?;
        }
        // Lower bounds count against a cut, so only more than all else together is never cut.
        if let Some(stand_in) = &mut solver.stand_in {
            let bound =
                |edge: &Load<C>| Wide::of(edge.amount) + edge.capacity.widened(Some(Wide::ZERO));
            let supplied = supplies.iter().map(|&supply| supply.max(-supply));
            *stand_in =
                more_than_all(problem.edges.iter().map(bound).chain(supplied)).shifted_up(1);
        }
        Ok(Self { stand_in: solver.stand_in, ..problem })
    }

    fn start_from(&mut self, given: GivenFlow<'_, C>) -> Result<(), Error> {
        let loads = given.aligned(|| self.edges.iter().map(|edge| edge.ends), self.directed)?;
        for (position, (edge, load)) in self.edges.iter_mut().zip(loads.iter()).enumerate() {
            let is_against = self.directed && load.ends != edge.ends;
            let amount = if is_against {
                edge.amount
            } else {
                load.amount.clamp(edge.amount, edge.capacity)
            };
            if given.fit == Fit::Exact
                && (amount != load.amount || (is_against && !amount.is_zero()))
            {
                return Err(Error::FlowOutOfBounds { edge: edge.ends.locate(Edge::new(position)) });
            }
            (edge.ends, edge.amount) = (if is_against { edge.ends } else { load.ends }, amount);
        }
        self.has_moved = true;
        Ok(())
    }

    /// Runs `solve`, which starts with [`Self::balance`]. Unlimited edges may take more than `C` holds
    /// although another answer fits. So after an overflow, `solve` looks for one with `MAX` as a number,
    /// and then runs once more from that, which changes the flow only if it is not the answer.
    pub fn solve_within_type<T>(
        &mut self,
        mut solve: impl FnMut(&mut Self) -> Result<Result<T, Stuck>, Error>,
    ) -> Result<Result<T, Stuck>, Error> {
        let overflow = match solve(self) {
            Err(overflow @ Error::Overflow { .. }) if self.stand_in.is_some() => overflow,
            answer => return answer,
        };
        self.edges.iter_mut().zip(&self.least).for_each(|(edge, &least)| edge.amount = least);
        self.has_moved = false;
        let stand_in = self.stand_in.take();
        let capped = solve(self);
        self.stand_in = stand_in;
        match capped {
            Ok(Ok(_)) => solve(self),
            Ok(Err(_)) | Err(Error::Overflow { .. }) => Err(overflow),
            Err(error) => Err(error),
        }
    }

    pub fn into_parts(self) -> (Vec<Load<C>>, Option<Box<Terms<C>>>) {
        let terms = Terms { least: self.least, ..Terms::new(self.stand_in.is_some()) };
        (self.edges, Some(Box::new(terms)))
    }

    /// Makes the pseudoflow a flow, with each node replaced by `merged` of it, or finds a proof that
    /// leaves out `exempt`.
    pub fn balance(
        &mut self,
        supplies: &[Wide],
        merged: &dyn Fn(Node) -> Node,
        exempt: Option<Node>,
        solver: &mut Solver<'_>,
    ) -> Result<Result<(), Stuck>, Error> {
        let mut supplies = NodeMap::from(supplies.to_vec());
        for edge in &self.edges {
            supplies[merged(edge.ends.tail)] -= Wide::of(edge.amount);
            supplies[merged(edge.ends.head)] += Wide::of(edge.amount);
        }
        let roles = NodeMap::filled(supplies.len(), Role::Inner);
        let mut solved = self.block(roles, merged, &supplies, solver)?;
        let excess = supplies.iter().map(|supply| supply.positive_part()).sum::<Wide>()
            - solved.blocked.value;
        let deficit = excess - supplies.iter().copied().sum::<Wide>();
        if excess > Wide::ZERO || deficit > Wide::ZERO {
            return Stuck::new(solved.into_parts(), excess, deficit, exempt).map(Err);
        }
        self.add_flow(&mut solved, solver).map(Ok)
    }

    /// Adds a maximum flow to a feasible one.
    pub fn maximise(
        &mut self,
        roles: NodeMap<Role>,
        solver: &mut Solver<'_>,
    ) -> Result<Outcome<C>, Error> {
        if self.stand_in.is_some() {
            let mut unlimited = Unlimited::new(&roles, self.directed);
            self.edges.iter().for_each(|edge| unlimited.add_edge(edge.ends, edge.capacity));
            unlimited.refuse_path()?;
        }
        let mut solved = self.block(roles, &|node| node, &[], solver)?;
        self.add_flow(&mut solved, solver)?;
        let from_source = |node: Node, amount: C| {
            if solved.roles[node] == Role::Source { Wide::of(amount) } else { Wide::ZERO }
        };
        let net = |edge: &Load<C>| {
            from_source(edge.ends.tail, edge.amount) - from_source(edge.ends.head, edge.amount)
        };
        solved.blocked.value = self.edges.iter().map(net).sum();
        solved.into_outcome(solver)
    }

    /// An edge that can give flow back needs a second, opposite one in the residual network.
    fn ways(&self) -> usize {
        1 + usize::from(self.has_moved)
    }

    /// Solves the residual network.
    fn block(
        &self,
        roles: NodeMap<Role>,
        merged: &dyn Fn(Node) -> Node,
        supplies: &[Wide],
        solver: &mut Solver<'_>,
    ) -> Result<Solved, Error> {
        let residuals = |(edge, &least): (&Load<C>, &C)| {
            let ends = Ends { tail: merged(edge.ends.tail), head: merged(edge.ends.head) };
            let (amount, most) = (Wide::of(edge.amount), edge.capacity.widened(self.stand_in));
            let back = if self.directed { amount - Wide::of(least) } else { amount + most };
            [(ends, most - amount), (ends.reversed(), back)].into_iter().take(self.ways())
        };
        let shape = (self.ways() * self.edges.len(), self.directed || self.has_moved);
        let edges = || self.edges.iter().zip(&self.least).flat_map(residuals);
        solver.solve(
            roles,
            shape,
            edges,
            |_, _, room| Ok(room),
            || signed_arcs(supplies.iter().copied()),
        )
    }

    /// Adds the flow of a solved residual network.
    fn add_flow(&mut self, solved: &mut Solved, solver: &mut Solver<'_>) -> Result<(), Error> {
        let (ways, mut netting) = (self.ways(), Netting::new(self.ways()));
        let ends: Vec<Ends> = self.edges.iter().map(|edge| edge.ends).collect();
        let arcs = ends.iter().flat_map(|&ends| [ends, ends.reversed()].into_iter().take(ways));
        solved.read_flows::<C>(solver, arcs, |_, flow| {
            let Some((edge, net)) = netting.add(flow) else { return Ok(()) };
            let load = &mut self.edges[edge.index()];
            load.set(Wide::of(load.amount) + net)
        })?;
        self.has_moved = true;
        Ok(())
    }
}
