use std::fmt;
use std::ops::ControlFlow;

use super::cost_algorithm::CostAlgorithm;
use crate::engine::Callback;
use crate::number::Wide;
use crate::solve::{Chosen, Fit, GivenFlow, Origin, Procedure, Solver, Usual};
use crate::{Algorithm, Capacity, Error, Flow, Progress, Real, Start};

/// How to solve. [`Options::new`] is what [`max_flow`](crate::max_flow) and
/// [`min_cut`](crate::min_cut) use.
///
/// # Which function takes which
///
/// Every function takes `algorithm`, `max_is_unlimited` and `progress`.
/// An option that its row below lacks gives [`Error::InvalidArgument`], and is never ignored.
///
/// | Functions | Further options |
/// |---|---|
/// | `max_flow_with`, `min_cut_with` | `start`, `start_from`, `start_from_clamped`, `warm_start`, `limit` |
/// | `all_min_cuts`, `feasible_flow`, `max_flow_with_bounds` | `start`, `start_from`, `start_from_clamped`, `warm_start` |
/// | `max_flow_through_nodes`, `min_node_cut`, `global_min_cut`, `node_connectivity` | `start`, `limit` |
/// | `max_closure`, `gomory_hu_tree`, `parametric_cuts`, `parametric_closures`, `densest_subgraph`, `incremental::solve` | `start` |
/// | `queries::Asker::ask` | `limit` |
/// | `min_cost_flow` | `cost_algorithm`, `warm_start` |
/// | `min_cost_max_flow` | `cost_algorithm`, `warm_start`, `limit`, `any_amount` |
/// | `min_cost_flow_float` | `cost_algorithm` |
/// | `min_cost_max_flow_float` | `cost_algorithm`, `limit`, `any_amount` |
/// | `min_cost_flow_convex` | |
///
/// # Examples
///
/// ```
/// use petflow::{Algorithm, Options, Start, Terminals, max_flow_with};
/// use petgraph::Graph;
///
/// let graph = Graph::<(), u32>::from_edges([(0, 1, 5), (1, 2, 3)]);
/// let options = Options::new().algorithm(Algorithm::PathsScaling).start(Start::Sink);
/// let terminals = Terminals::pair(0.into(), 2.into());
/// assert_eq!(max_flow_with(&graph, &terminals, |edge| *edge.weight(), options)?.value(), 3);
/// # Ok::<(), petflow::Error>(())
/// ```
#[must_use]
pub struct Options<'a, C> {
    pub(super) procedure: &'static dyn Procedure,
    pub(super) algorithm: Algorithm,
    pub(super) cost_algorithm: CostAlgorithm,
    pub(super) origin: Origin<'a, C>,
    pub(super) limit: Option<C>,
    pub(super) any_amount: bool,
    pub(super) unlimited: bool,
    pub(super) callback: Option<Callback<'a>>,
}

impl<'a, C: Real> Options<'a, C> {
    /// [`Algorithm::Auto`] from its own start, with no limit and no callback.
    pub fn new() -> Self {
        Self {
            procedure: &Usual,
            algorithm: Algorithm::Auto,
            cost_algorithm: CostAlgorithm::Auto,
            origin: Origin::Default,
            limit: None,
            any_amount: false,
            unlimited: false,
            callback: None,
        }
    }

    /// Selects the algorithm.
    pub fn algorithm(self, algorithm: Algorithm) -> Self {
        Self { algorithm, procedure: &Chosen, ..self }
    }

    /// Selects the algorithm of [`min_cost_flow`](crate::min_cost_flow),
    /// [`min_cost_max_flow`](crate::min_cost_max_flow) and their forms for floats. Other functions refuse any but
    /// the default.
    pub fn cost_algorithm(self, cost_algorithm: CostAlgorithm) -> Self {
        Self { cost_algorithm, ..self }
    }

    /// Selects a ready-made start, in place of any start that was set before.
    pub fn start(self, start: Start) -> Self {
        Self { origin: Origin::Named(start), procedure: &Chosen, ..self }
    }

    /// Starts from a pseudoflow on the same graph: an approximation, or an earlier answer.
    ///
    /// It need not be conserved. An amount outside its edge's bounds makes the solve fail with
    /// [`Error::FlowOutOfBounds`]. This still indexes the whole graph: to re-solve in time that
    /// follows an edit, see [`incremental`](crate::incremental).
    ///
    /// # Examples
    ///
    /// ```
    /// use petflow::{Error, Options, Terminals, max_flow, max_flow_with};
    /// use petgraph::Graph;
    ///
    /// let graph = Graph::<(), u32>::from_edges([(0, 1, 8), (1, 2, 6), (2, 3, 8)]);
    /// let earlier = max_flow(&graph, 0.into(), 3.into(), |edge| *edge.weight())?;
    /// let terminals = Terminals::pair(0.into(), 3.into());
    /// let halved = |options| max_flow_with(&graph, &terminals, |edge| edge.weight() / 2, options);
    ///
    /// let refused = halved(Options::new().start_from(&earlier));
    /// assert!(matches!(refused, Err(Error::FlowOutOfBounds { .. })));
    /// assert_eq!(halved(Options::new().start_from_clamped(&earlier))?.value(), 3);
    /// # Ok::<(), petflow::Error>(())
    /// ```
    pub fn start_from<N: Copy, E: Copy>(self, pseudoflow: &'a Flow<N, E, C>) -> Self
    where
        C: Capacity,
    {
        self.given(pseudoflow.by_position())
    }

    /// Like [`start_from`](Self::start_from), but moves each amount into its edge's bounds.
    pub fn start_from_clamped<N: Copy, E: Copy>(self, pseudoflow: &'a Flow<N, E, C>) -> Self
    where
        C: Capacity,
    {
        self.given(GivenFlow { fit: Fit::Clamped, ..pseudoflow.by_position() })
    }

    /// Starts from the answer to an earlier version of the problem. Since then, capacities may have
    /// changed, and edges and nodes may have come and gone.
    ///
    /// Edges are matched by the indices of their ends, and amounts are moved into their bounds. The
    /// answer never depends on how good the match is, only the time does. A minimum-cost solve also
    /// takes the earlier [potentials](Flow::potential), and starts afresh if there are none or too much
    /// has changed.
    ///
    /// # Examples
    ///
    /// ```
    /// use petflow::{Options, Terminals, max_flow, max_flow_with};
    /// use petgraph::graphmap::DiGraphMap;
    ///
    /// let mut graph = DiGraphMap::<_, u32>::from_edges([('s', 'a', 8), ('a', 't', 6)]);
    /// let earlier = max_flow(&graph, 's', 't', |(_, _, weight)| *weight)?;
    /// graph.add_edge('s', 't', 1);
    /// let options = Options::new().warm_start(&earlier);
    /// assert_eq!(max_flow_with(&graph, &Terminals::pair('s', 't'), |(_, _, weight)| *weight, options)?.value(), 7);
    /// # Ok::<(), petflow::Error>(())
    /// ```
    pub fn warm_start<N: Copy, E: Copy>(self, earlier: &'a Flow<N, E, C>) -> Self
    where
        C: Capacity,
    {
        self.given(GivenFlow { fit: Fit::Loose, ..earlier.by_position() })
    }

    fn given(self, flow: GivenFlow<'a, C>) -> Self {
        Self { origin: Origin::Given(flow), procedure: &Chosen, ..self }
    }

    /// Reads a capacity of `C::MAX` as unlimited, where it is otherwise a number like any other.
    ///
    /// This goes for edges, upper bounds, nodes and per-node terminals alike, in every function.
    /// What is unlimited is never cut. If nothing else stands between a source and a sink, the
    /// solve fails with [`Error::UnlimitedPath`], unless it has a [`limit`](Self::limit).
    ///
    /// # Examples
    ///
    /// ```
    /// use petflow::{Error, Options, Terminals, min_cut_with};
    /// use petgraph::Graph;
    ///
    /// let graph = Graph::<(), u32>::from_edges([(0, 1, u32::MAX), (1, 2, 7)]);
    /// let cut = |sink: u32| {
    ///     let terminals = Terminals::pair(0.into(), sink.into());
    ///     min_cut_with(&graph, &terminals, |edge| *edge.weight(), Options::new().max_is_unlimited())
    /// };
    /// assert_eq!(cut(2)?.value(), 7);
    /// assert!(matches!(cut(1), Err(Error::UnlimitedPath { path, .. }) if path == [0, 1]));
    /// # Ok::<(), petflow::Error>(())
    /// ```
    pub fn max_is_unlimited(self) -> Self {
        Self { unlimited: true, ..self }
    }

    /// Stops as soon as the flow is known to reach `limit`. It takes more memory than a whole solve.
    ///
    /// If it does, the result's `limit_reached()` is true, its value is exactly `limit`, and its
    /// cuts are empty, since none was found. Otherwise the result is the usual one.
    ///
    /// # Examples
    ///
    /// ```
    /// use petflow::{Options, Terminals, max_flow_with};
    /// use petgraph::Graph;
    ///
    /// let graph = Graph::<(), u32>::from_edges([(0, 1, 5), (1, 2, 3)]);
    /// let terminals = Terminals::pair(0.into(), 2.into());
    /// let up_to = |k| max_flow_with(&graph, &terminals, |edge| *edge.weight(), Options::new().limit(k));
    /// assert_eq!((up_to(2)?.value(), up_to(2)?.limit_reached()), (2, true));
    /// assert_eq!((up_to(4)?.value(), up_to(4)?.limit_reached()), (3, false));
    /// # Ok::<(), petflow::Error>(())
    /// ```
    pub fn limit(self, limit: C) -> Self {
        Self { limit: Some(limit), procedure: &Chosen, ..self }
    }

    /// Has [`min_cost_max_flow`](crate::min_cost_max_flow) send the amount that costs least, which is
    /// nothing unless some costs are negative. A [`limit`](Self::limit) is then the most that it may send.
    ///
    /// The result is that of a solve with the best amount as its limit, so its cuts are empty.
    ///
    /// # Examples
    ///
    /// ```
    /// use petflow::{Options, Terminals, min_cost_max_flow};
    /// use petgraph::Graph;
    ///
    /// // A unit costs 4 to make. One buyer pays 9 and the other 3, and each takes 2.
    /// let graph = Graph::<(), (u32, i32)>::from_edges([(0, 1, (5, 4)), (1, 2, (2, -9)), (1, 2, (2, -3))]);
    /// let (ends, options) = (Terminals::pair(0.into(), 2.into()), Options::new().any_amount());
    /// let trade = min_cost_max_flow(&graph, &ends, |edge| edge.weight().0, |edge| edge.weight().1, options)?;
    /// assert_eq!((trade.value(), trade.cost()), (2, -10));
    /// # Ok::<(), petflow::Error>(())
    /// ```
    pub fn any_amount(self) -> Self {
        Self { any_amount: true, ..self }
    }

    /// Calls `callback` at the first step of the solve, and then after every 2^18 operations, which take a few
    /// milliseconds. A step that reads the whole graph is finished first, so a large one reports less often. If
    /// it returns [`ControlFlow::Break`], the solve ends with [`Error::Cancelled`].
    ///
    /// The passes that read the graph and write the result are not interrupted.
    ///
    /// # Examples
    ///
    /// ```
    /// use std::ops::ControlFlow;
    /// use std::time::{Duration, Instant};
    ///
    /// use petflow::{Options, Progress, Terminals, min_cut_with};
    /// use petgraph::Graph;
    ///
    /// let graph = Graph::<(), u32>::from_edges([(0, 1, 5), (1, 2, 3), (2, 3, 4)]);
    /// let deadline = Instant::now() + Duration::from_secs(3600);
    /// let options = Options::new().progress(|progress: Progress| {
    ///     println!("at least {} so far", progress.flow());
    ///     if Instant::now() < deadline { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    /// });
    /// let terminals = Terminals::pair(0.into(), 3.into());
    /// assert_eq!(min_cut_with(&graph, &terminals, |edge| *edge.weight(), options)?.value(), 3);
    /// # Ok::<(), petflow::Error>(())
    /// ```
    pub fn progress(self, callback: impl FnMut(Progress) -> ControlFlow<()> + 'a) -> Self {
        Self { callback: Some(Box::new(callback)), ..self }
    }

    /// The same options, for a problem in which a limit means nothing.
    pub(crate) fn without_limit(self) -> Result<Self, Error> {
        match self.limit {
            None if self.any_amount => {
                Err(Error::InvalidArgument { reason: "this function takes no `any_amount`" })
            }
            None => Ok(self),
            Some(_) => Err(Error::InvalidArgument { reason: "this function takes no limit" }),
        }
    }
}

impl<'a, C: Capacity> Options<'a, C> {
    /// The solver, and the pseudoflow to put on the network after the solver's own start.
    #[inline]
    pub(crate) fn into_solver(self) -> Result<(Solver<'a>, Option<GivenFlow<'a, C>>), Error> {
        if self.limit.is_some_and(|limit| limit < C::zero()) {
            return Err(Error::InvalidArgument { reason: "the limit is negative" });
        }
        if self.cost_algorithm != CostAlgorithm::Auto || self.any_amount {
            return Err(Error::InvalidArgument {
                reason: "this function takes no cost algorithm and no `any_amount`",
            });
        }
        let (start, given) = match self.origin {
            Origin::Default => (None, None),
            Origin::Named(start) => (Some(start), None),
            Origin::Given(flow) => (Some(Start::None), Some(flow)),
        };
        let mut solver = Solver::new(self.callback);
        (solver.procedure, solver.algorithm) = (self.procedure, self.algorithm);
        (solver.start, solver.limit) = (start, self.limit.map(Wide::of));
        solver.stand_in = self.unlimited.then(Wide::past_max::<C>);
        Ok((solver, given))
    }

    /// The solver for a problem whose network is not the user's graph as it stands.
    pub(crate) fn into_solver_without_flow(self) -> Result<Solver<'a>, Error> {
        match self.into_solver()? {
            (solver, None) => Ok(solver),
            _ => Err(Error::InvalidArgument {
                reason: "this function cannot start from a given flow",
            }),
        }
    }
}

impl<C: Real> Default for Options<'_, C> {
    fn default() -> Self {
        Self::new()
    }
}

impl<C: fmt::Debug> fmt::Debug for Options<'_, C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (f.debug_struct("Options").field("algorithm", &self.algorithm))
            .field("cost_algorithm", &self.cost_algorithm)
            .field("start", &self.origin)
            .field("limit", &self.limit)
            .field("any_amount", &self.any_amount)
            .field("max_is_unlimited", &self.unlimited)
            .finish_non_exhaustive()
    }
}
