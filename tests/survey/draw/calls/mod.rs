//! Every solving function, called as the guide writes it, with its answer as plain numbers.

mod answer;
mod caller;
mod costs;
mod questions;

use std::ops::ControlFlow;
use std::time::Duration;

pub use answer::{Answer, Part};
pub use caller::Caller;
use petflow::{Algorithm, CostAlgorithm, Error, Progress, Start};

macro_rules! calls {
    ($($call:ident $name:literal)*) => {
        #[derive(Clone, Copy, Debug, PartialEq)]
        pub enum Call { $($call),* }

        impl Call {
            pub const ALL: &[Self] = &[$(Self::$call),*];

            pub fn name(self) -> &'static str {
                match self { $(Self::$call => $name),* }
            }
        }
    };
}

calls! {
    MinCut "min_cut_with"
    MaxFlow "max_flow_with"
    AllCuts "all_min_cuts"
    NodeFlow "max_flow_through_nodes"
    NodeCut "min_node_cut"
    Feasible "feasible_flow"
    Bounded "max_flow_with_bounds"
    Closure "max_closure"
    GlobalCut "global_min_cut"
    NodeConnectivity "node_connectivity"
    CutTree "gomory_hu_tree"
    ParametricCuts "parametric_cuts"
    ParametricClosures "parametric_closures"
    Densest "densest_subgraph"
    Resolve "incremental::solve"
    Ask "queries::Asker::ask"
    AskThroughNodes "queries::Asker::ask"
    MinCost "min_cost_flow"
    MinCostMaxFlow "min_cost_max_flow"
    MinCostFloat "min_cost_flow_float"
    MinCostMaxFlowFloat "min_cost_max_flow_float"
    Convex "min_cost_flow_convex"
}

impl Call {
    pub fn has_costs(self) -> bool {
        matches!(self.plain(), Self::MinCost | Self::MinCostMaxFlow)
    }

    /// The call that asks the same of linear, whole costs.
    pub fn plain(self) -> Self {
        match self {
            Self::MinCostFloat | Self::Convex => Self::MinCost,
            Self::MinCostMaxFlowFloat => Self::MinCostMaxFlow,
            _ => self,
        }
    }

    pub fn has_terminals(self) -> bool {
        !matches!(self, Self::GlobalCut | Self::NodeConnectivity | Self::CutTree | Self::Densest)
    }

    /// Whether the terminals must be per node, or must not. `None` if either will do.
    pub(super) fn needs_own_terminals(self) -> Option<bool> {
        match self {
            Self::Closure | Self::ParametricCuts | Self::ParametricClosures => Some(true),
            Self::Bounded | Self::Ask | Self::AskThroughNodes => Some(false),
            _ => None,
        }
    }
}

/// One option. A case with unlimited edges always has `max_is_unlimited` as well.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Setting {
    Default,
    Algorithm(Algorithm),
    CostAlgorithm(CostAlgorithm),
    Start(Start),
    /// Amounts that are within their bounds, but do not balance.
    StartFrom,
    /// Amounts and potentials that have nothing to do with the case, as in the next.
    StartFromClamped,
    WarmStart,
    MaxIsUnlimited,
    Limit(i64),
    AnyAmount,
}

/// The progress callback, if any.
pub type Watch<'a> = Option<&'a dyn Fn(Progress) -> ControlFlow<()>>;

pub struct Run {
    pub answer: Result<Answer, Error>,
    /// That of the library's calls alone.
    pub time: Duration,
}
