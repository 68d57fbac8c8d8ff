//! Finds the cheapest flow under convex costs by solving linear models of them, each around the last answer.
//!
//! It ends when the prices show that no single unit pays. Until then, suppose that the cheapest flow is a move
//! `d` away, and that each piece ends at most `r` times as far out as it starts. No unit of `d / r` then costs
//! more in the model than the matching unit of `d` truly does. So a round closes at least one part in `r` of the
//! gap to the least cost, and in practice nearly all of it.
//!
//! To keep the pieces few, a model covers only a *window* of distances. Its near end falls to 1, and its far end
//! follows the largest move. A round that stays inside the far end would have done the same without it.
//!
//! A model also ends at a *reach* from where the amounts start: the total to be sent, or the power of two above
//! the largest amount so far. So no cost is asked for far beyond the amounts that matter, where it might overflow.

use super::engines::Engines;
use super::pieces::{NotConvex, Piece, cut};
use crate::Error;
use crate::cost::driver::Driver;
use crate::cost::engine::auto::tuning::{PIECE_BITS, WINDOW_BITS};
use crate::cost::problem::{Answer, BATCH, Edges, Priced, Solution, Visitor};
use crate::cost::tight_cut::TightCut;
use crate::graph::{Edge, Ends, NodeMap, check_size};
use crate::network::ArcId;
use crate::number::{Total, Wide, Word, more_than_all};
use crate::solve::Solver;

/// So many rounds that each close their share of the gap leave nothing of a 256-bit one. The share is
/// smaller where the window may not grow, but it then spans a good part of every amount.
const MOST_SURE_ROUNDS: u32 = 1024 << PIECE_BITS;

pub(super) struct ConvexEdge<X> {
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

pub(super) struct Convex<'a, X> {
    pub edges: Vec<ConvexEdge<X>>,
    pub imbalance: NodeMap<X>,
    /// The lowest is zero.
    pub price: NodeMap<X>,
    /// What this amount costs on an edge.
    value: &'a mut dyn FnMut(Edge, X) -> X,
    /// The pieces of each arc, in order, with their slopes reduced by the prices.
    model: Vec<(ArcId, Piece<X>)>,
    /// The size of the steepest slope so far.
    steepest: X,
    /// The length of the first piece each way, and the distance at which the last ends.
    window: [X; 2],
    /// The total excess. If there is any flow, there is one that moves no more on any edge.
    unsent: X,
    reach: X,
}

#[inline]
fn along<X: Word>(arc: ArcId, amount: X) -> X {
    if arc.is_forward() { amount } else { -amount }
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
        let excesses = imbalance.iter().copied().filter(|&own| own > X::ZERO);
        let (count, enough) = (excesses.clone().count(), more_than_all(excesses));
        let reach = enough.power_of_two_below();
        let near = reach.shifted_down(count.max(1).ilog2() + WINDOW_BITS).max(X::ONE);
        Self {
            edges,
            price: NodeMap::filled(imbalance.len(), X::ZERO),
            imbalance,
            value,
            model: Vec::new(),
            steepest: X::ONE,
            window: [near, reach],
            unsent: enough - X::ONE,
            reach,
        }
    }

    /// Cancels all imbalances, if that is possible, and then returns the total cost.
    pub fn optimise(&mut self, solver: &mut Solver<'_>) -> Result<Option<Wide>, Error> {
        let (mut engines, mut sure_rounds) = (Engines::default(), 0);
        loop {
            match self.make_model(solver)? {
                None if self.unsent == X::ZERO => break,
                Some(edge) if sure_rounds > MOST_SURE_ROUNDS => return Err(self.not_convex(edge)),
                _ => {}
            }
            let Some(solution) = self.solve_model(&mut engines, solver)? else { return Ok(None) };
            let largest = self.follow(&solution)?;
            self.add_prices(&solution.price)?;
            let ([near, far], reach) = (self.window, self.reach);
            self.move_window(largest);
            let is_sure = near == X::ONE && (largest < far || self.window[1] == far);
            sure_rounds = if self.reach > reach { 0 } else { sure_rounds + u32::from(is_sure) };
        }
        self.model = Vec::new();
        let amounts = (0..).map(Edge::new).zip(self.edges.iter().map(|edge| edge.amount));
        Ok(Some(amounts.map(|(edge, amount)| (self.value)(edge, amount).to_wide()).sum()))
    }

    fn move_window(&mut self, largest_move: X) {
        let moved = self.edges.iter().map(|edge| edge.amount - edge.start());
        let furthest = moved.fold(X::ZERO, |most, moved| most.max(moved).max(-moved));
        let ([near, far], stride) = (self.window, furthest.power_of_two_below());
        let far = largest_move.max(near).shifted_up(1).min(far.max(stride));
        let near = match largest_move {
            // Detail is of no use while the reach holds the amounts back.
            _ if furthest == self.reach => far.shifted_down(2 * PIECE_BITS),
            largest if largest == X::ZERO => near.shifted_down(WINDOW_BITS),
            _ => near.shifted_down(PIECE_BITS),
        };
        self.window = [near.max(X::ONE), far];
        self.reach = self.reach.max(stride.shifted_up(1));
    }

    /// Returns an edge on which a single unit pays, if there is one.
    fn make_model(&mut self, solver: &mut Solver<'_>) -> Result<Option<Edge>, Error> {
        let mut paying = None;
        self.model.clear();
        for edge in (0..self.edges.len()).map(Edge::new) {
            solver.monitor.tick()?;
            let before = self.model.len();
            if self.model_edge(edge).map_err(|NotConvex| self.not_convex(edge))? {
                paying = Some(edge);
            }
            solver.monitor.stats.arc_scans += (2 + self.model.len() - before) as u64;
        }
        check_size(0, self.model.len()).map(|()| paying)
    }

    /// Returns whether a single unit pays.
    fn model_edge(&mut self, edge: Edge) -> Result<bool, NotConvex> {
        let own @ &ConvexEdge { ends, least, most, amount } = &self.edges[edge.index()];
        let moved = amount - own.start();
        let (rise, [near, far], mut units) = (self.rise(ends), self.window, [None; 2]);
        for (way, room) in [most - amount, amount - least].into_iter().enumerate() {
            if room == X::ZERO {
                continue;
            }
            let arc = ArcId::new(2 * edge.index() + way);
            let cost = |distance| (self.value)(edge, amount + along(arc, distance));
            let add = |piece: Piece<X>| {
                self.steepest = self.steepest.max(piece.slope).max(-piece.slope);
                self.model.push((arc, Piece { slope: piece.slope - along(arc, rise), ..piece }));
            };
            let shown = room.min(far).min(self.reach - along(arc, moved));
            units[way] = Some(cut(cost, [near, shown], add)? - along(arc, rise));
            // The first model must have a flow. Its last piece goes on for that, without asking the cost.
            if let Some((_, last)) = self.model.last_mut() {
                last.length += (room.min(self.unsent) - shown).positive_part();
            }
        }
        match units {
            [Some(more), Some(less)] if more + less < X::ZERO => Err(NotConvex),
            _ => Ok(units.into_iter().flatten().any(|unit| unit < X::ZERO)),
        }
    }

    /// How much the price rises along an edge.
    fn rise(&self, ends: Ends) -> X {
        self.price[ends.head] - self.price[ends.tail]
    }

    fn priced(&self, (arc, Piece { length, slope }): (ArcId, Piece<X>)) -> Priced<X> {
        let ends = self.edges[arc.edge().index()].ends;
        let ends = if arc.is_forward() { ends } else { ends.reversed() };
        Priced { ends, most: length, cost: slope, ..Priced::BLANK }
    }

    /// `None` if it has no flow.
    fn solve_model(
        &self,
        engines: &mut Engines,
        solver: &mut Solver<'_>,
    ) -> Result<Option<Solution<X>>, Error> {
        let mut batch = Vec::with_capacity(BATCH);
        let show = &mut |visit: Visitor<'_, X>| {
            self.model.chunks(BATCH).try_for_each(|pieces| {
                batch.clear();
                batch.extend(pieces.iter().map(|&piece| self.priced(piece)));
                visit(&batch)
            })
        };
        let (before, algorithm) = (solver.monitor.stats.work(), engines.cheaper());
        let edges = &mut Edges { count: self.model.len(), show };
        let mut driver = Driver { algorithm, solver, ways: 1 };
        let answer = driver.solve(edges, &self.imbalance, None, &TightCut::default())?;
        let pass = (self.price.len() + 2 * self.model.len()).max(1) as u64;
        engines.record((solver.monitor.stats.work() - before) / pass);
        Ok(match answer {
            Answer::Cheapest(solution) => Some(solution),
            Answer::Infeasible(_) => None,
        })
    }

    /// Makes the model's moves, and returns the largest. Once there is a flow, it stays unless they gain
    /// something, and they must gain what the model says. So no flow can come round again.
    fn follow(&mut self, solution: &Solution<X>) -> Result<X, Error> {
        let is_balanced = std::mem::replace(&mut self.unsent, X::ZERO) == X::ZERO;
        let (mut used, mut total) = (Vec::new(), Total::default());
        let pieces = (0..).map(Edge::new).zip(&self.model);
        for (position, &(arc, piece)) in pieces.filter(|piece| !solution.is_idle(piece.0)) {
            let priced = self.priced((arc, piece));
            let length = solution.amount(position, &priced);
            total.add(length, piece.slope);
            used.push((arc, Piece { length, slope: piece.slope + self.rise(priced.ends) }));
        }
        if is_balanced && !total.is_negative() {
            return Ok(X::ZERO);
        }
        let mut largest = X::ZERO;
        for pieces in used.chunk_by(|a, b| a.0.edge() == b.0.edge()) {
            let (edge, mut distance, mut saved) = (pieces[0].0.edge(), X::ZERO, Total::default());
            for &(arc, Piece { length, slope }) in pieces {
                distance += along(arc, length);
                saved.add(length, slope);
            }
            let amount = self.edges[edge.index()].amount;
            saved.add(X::ONE, (self.value)(edge, amount) - (self.value)(edge, amount + distance));
            if is_balanced && saved.is_negative() {
                return Err(self.not_convex(edge));
            }
            self.edges[edge.index()].amount += distance;
            largest = largest.max(distance).max(-distance);
        }
        self.imbalance.fill(X::ZERO);
        Ok(largest)
    }

    /// Each solve may spread the prices by a multiple of the reduced costs that it was given. If that has
    /// compounded far past what any path costs, they start from nothing again.
    fn add_prices(&mut self, more: &[Wide]) -> Result<(), Error> {
        let sums = || self.price.iter().zip(more).map(|(price, &more)| price.to_wide() + more);
        let [lowest, highest] = [sums().min(), sums().max()].map(Option::unwrap_or_default);
        let has_compounded = self.price.iter().any(|&price| price != X::ZERO)
            && highest - lowest
                > self.steepest.to_wide().times(Wide::of(self.price.len()).shifted_up(8));
        let price =
            |sum: Wide| if has_compounded { Some(X::ZERO) } else { (sum - lowest).convert() };
        self.price = sums().map(price).collect::<Option<_>>().ok_or(Error::InconsistentGraph)?;
        Ok(())
    }

    fn not_convex(&self, edge: Edge) -> Error {
        let edge = self.edges[edge.index()].ends.locate(edge);
        Error::InvalidCost { edge, reason: "is not a convex function of the amount" }
    }
}
