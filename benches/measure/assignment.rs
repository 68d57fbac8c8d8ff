//! The guide's calls for an assignment, against `min_cost_flow` as `solve` calls it on a file.

use fastrand::Rng;
use petflow::{Options, Terminals, min_cost_flow, min_cost_max_flow, min_cost_max_flow_float};
use petgraph::graph::{DiGraph, EdgeReference, NodeIndex};

use crate::support::{Table, interleaved};

/// A row, a column and a cost in cents.
type Offer = (u32, u32, i32);

pub fn guide_against_file() {
    let mut table =
        Table::new(&["costs, rows by columns", "with supplies, ms", "integers", "floats"]);
    let rng = &mut Rng::with_seed(1);
    for sides @ [rows, columns] in [[800, 800], [400, 1600], [100, 100]] {
        let points: Vec<_> = (0..rows + columns).map(|_| [rng.f64(), rng.f64()]).collect();
        let distance = |row: u32, column: u32| {
            let [a, b] = [row, rows + column].map(|at| points[at as usize]);
            (1e6 * (a[0] - b[0]).hypot(a[1] - b[1])) as i32
        };
        let cells = || (0..rows).flat_map(|row| (0..columns).map(move |column| (row, column)));
        let random = cells().map(|(row, column)| (row, column, rng.i32(1..10_000)));
        compare(&mut table, "random", sides, random.collect());
        let distances = cells().map(|(row, column)| (row, column, distance(row, column)));
        compare(&mut table, "distances", sides, distances.collect());
    }
    let side = 40_000;
    let offers = (0..6 * side).map(|at| {
        let column = if at % 6 == 0 { at / 6 } else { rng.u32(..side) };
        (at / 6, column, rng.i32(1..1_000_000))
    });
    compare(&mut table, "six offers a row", [side; 2], offers.collect());
}

/// Every row must be able to have a column. In the file, columns to spare lead to a sink.
fn compare(table: &mut Table, name: &str, [rows, columns]: [u32; 2], offers: Vec<Offer>) {
    let pairs = offers.iter().map(|&(row, column, cost)| (row, rows + column, cost));
    let exits = (rows..rows + columns).filter(|_| columns > rows).map(|at| (at, rows + columns, 0));
    let graph = DiGraph::<(), i32>::from_edges(pairs.clone());
    let file = DiGraph::<(), i32>::from_edges(pairs.chain(exits));
    let supply = |node: NodeIndex| match node.index() as u32 {
        node if node < rows => 1,
        node if node == rows + columns => -i64::from(rows),
        _ => -i64::from(columns == rows),
    };
    let is_row = |node: NodeIndex| node.index() < rows as usize;
    let one_each = Terminals::per_node(|node| if is_row(node) { (1, 0) } else { (0, 1) });
    let cents = |edge: EdgeReference<i32>| i64::from(*edge.weight());
    let from_file = || {
        let plan = min_cost_flow(&file, supply, |_| 0..=1, cents, Options::new());
        plan.unwrap().unwrap().cost() as u64
    };
    let whole = || {
        let plan = min_cost_max_flow(&graph, &one_each, |_| 1, cents, Options::new());
        plan.unwrap().cost() as u64
    };
    let float = || {
        let cost = |edge| cents(edge) as f64 / 100.0;
        let plan = min_cost_max_flow_float(&graph, &one_each, |_| 1, cost, Options::new());
        (100.0 * plan.unwrap().cost()).round() as u64
    };
    let (time, [_, whole, float]) = interleaved(9, [&from_file, &whole, &float]);
    table.row(&format!("{name}, {rows} by {columns}"), &[time, whole, float]);
}
