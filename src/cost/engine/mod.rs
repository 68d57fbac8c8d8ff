//! The minimum-cost engines. Each takes an [`Instance`] to a flow without imbalances, and to prices
//! under which no residual arc has a negative reduced cost.

mod acyclic;
mod assignment;
pub(crate) mod auto;
mod dijkstra;
mod exact_prices;
mod feasibility;
mod forced;
mod frontier;
mod grounded;
mod instance;
mod levels;
mod overfull;
mod paths;
mod scaling;
mod series;
mod simplex;
mod tides;
mod words;

pub(crate) use auto::AnyInstance;
pub(crate) use feasibility::find_stuck;
pub(crate) use instance::{Instance, PriceRoom};
pub(crate) use simplex::Growing;
pub(crate) use words::CostWord;
