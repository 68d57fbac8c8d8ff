use super::cost_algorithm::CostAlgorithm;
use super::options::Options;
use crate::solve::{Fit, GivenFlow, Origin, Solver};
use crate::{Capacity, Error, Real};

/// What a function with costs takes from the options.
pub(crate) struct CostOptions<'a, C> {
    pub algorithm: CostAlgorithm,
    /// Its own algorithm serves the maximum flows on the way.
    pub solver: Solver<'a>,
    pub given: Option<GivenFlow<'a, C>>,
    pub any_amount: bool,
}

impl<'a, C: Real> Options<'a, C> {
    /// The same options, for a problem that takes no start of any kind.
    pub(crate) fn without_start(self) -> Result<Self, Error> {
        match self.origin {
            Origin::Default => Ok(self),
            _ => Err(Error::InvalidArgument { reason: "this function takes no start" }),
        }
    }

    /// The same options for another type of amount. They must have no limit and no start.
    pub(crate) fn in_units<U>(self) -> Options<'a, U> {
        let Self { procedure, algorithm, cost_algorithm, any_amount, unlimited, callback, .. } =
            self;
        let (origin, limit) = (Origin::Default, None);
        Options {
            procedure,
            algorithm,
            cost_algorithm,
            origin,
            limit,
            any_amount,
            unlimited,
            callback,
        }
    }
}

impl<'a, C: Capacity> Options<'a, C> {
    pub(crate) fn into_cost_solver(mut self) -> Result<CostOptions<'a, C>, Error> {
        if matches!(
            self.origin,
            Origin::Named(_) | Origin::Given(GivenFlow { fit: Fit::Exact | Fit::Clamped, .. })
        ) {
            return Err(Error::InvalidArgument {
                reason: "the only start that this function takes is `warm_start`",
            });
        }
        let algorithm = std::mem::take(&mut self.cost_algorithm);
        let any_amount = std::mem::take(&mut self.any_amount);
        self.into_solver().map(|(solver, given)| CostOptions {
            algorithm,
            solver,
            given,
            any_amount,
        })
    }
}
