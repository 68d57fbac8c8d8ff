//! The tests of the public interface, in one binary so that they link once.

mod algorithms;
mod all_cuts;
mod assignments;
mod bounds;
mod case;
mod causes;
mod checks;
mod choices;
mod cliffs;
mod connectivity;
mod convex_costs;
mod cost_cliffs;
mod cost_presolve;
mod dense;
mod differential;
mod diffusion;
mod dimacs;
mod errors;
mod faults;
mod float_costs;
mod floats;
mod graph_types;
mod incremental;
mod known_inputs;
mod large;
mod layout;
mod links;
mod min_cost;
mod oracle;
mod paths;
mod pictures;
mod priced;
mod problems;
mod queries;
mod restarts;
mod sifting;
mod spellings;
mod stopping;
mod transport;
mod unlimited;
mod views;

use quickcheck::{Gen, QuickCheck, Testable};

/// Runs a property on cases from a fixed seed, and shrinks one that fails. `PETFLOW_SEED` and
/// `PETFLOW_EFFORT`, a factor on the number of cases, let it look further.
fn check(cases: u64, property: impl Testable) {
    let setting = |name, default| std::env::var(name).map_or(default, |text| text.parse().unwrap());
    let cases = cases * setting("PETFLOW_EFFORT", 1);
    let generator = Gen::from_size_and_seed(24, setting("PETFLOW_SEED", 0));
    QuickCheck::new().rng(generator).tests(cases).max_tests(cases).quickcheck(property);
}
