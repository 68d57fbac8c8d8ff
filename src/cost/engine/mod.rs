//! The minimum-cost engines. Each takes an [`Instance`] to a flow without imbalances, and to prices
//! under which no residual arc has a negative reduced cost.

mod auction;
pub(crate) mod auto;
mod exact_prices;
mod instance;
mod paths;
mod scaling;
mod simplex;
mod words;

pub(crate) use auto::AnyInstance;
pub(crate) use instance::Instance;
pub(crate) use words::CostWord;
