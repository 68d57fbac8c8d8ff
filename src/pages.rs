//! The pages of `docs/`. As Markdown, their links lead to source files. For the reference, the same links
//! are defined here first, and the first definition counts.

macro_rules! page {
    ($name:ident { $($inner:tt)* } $file:literal: $($first:ident $(:: $second:ident)?),*) => {
        $(#[doc = concat!(
            "[`", stringify!($first), $("::", stringify!($second),)? "`]: crate::",
            stringify!($first), $("::", stringify!($second))?
        )])*
        #[doc = ""]
        #[doc = include_str!($file)]
        pub mod $name { $($inner)* }
    };
}

page! {
    guide {
        page! {
            resolving {} "../docs/resolving.md":
            Error::StateMismatch, Options::warm_start, feasible_flow, incremental::State,
            incremental::solve, incremental::sync, incremental::update, max_flow_with_bounds
        }
    } "../docs/guide.md":
    Flow::edge, Flow::edge_at, Flow::paths, Flow::residual_graph, Flow::terminal_flow,
    GomoryHuTree::classes, NodeSet::contains_index, Options::any_amount, Options::limit,
    Options::max_is_unlimited, Options::progress, Options::warm_start, Scale, Terminals,
    Terminals::per_node, all_min_cuts, densest_subgraph, feasible_flow, global_min_cut,
    gomory_hu_tree, incremental::sync, incremental::update, max_closure, max_flow,
    max_flow_through_nodes, max_flow_with, max_flow_with_bounds, min_cost_flow,
    min_cost_flow_convex, min_cost_flow_float, min_cost_max_flow, min_cost_max_flow_float,
    min_cut, min_cut_with, min_node_cut, node_connectivity, parametric_closures, parametric_cuts,
    queries::prepare, queries::prepare_through_nodes, to_dot, verify, verify_min_cost_flow,
    verify_min_cost_max_flow
}

/// The other pages, so that their Rust snippets run as doctests.
#[cfg(doctest)]
mod others {
    #[doc = include_str!("../README.md")]
    mod readme {}
    #[doc = include_str!("../docs/architecture.md")]
    mod architecture {}
    #[doc = include_str!("../docs/benchmarks.md")]
    mod benchmarks {}
    #[doc = include_str!("../docs/command-line.md")]
    mod command_line {}
    #[doc = include_str!("../docs/paper.md")]
    mod paper {}
}
