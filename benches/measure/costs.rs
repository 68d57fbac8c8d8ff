//! Minimum-cost flow from a warm start, against a fresh solve.

use std::path::PathBuf;

use petflow::Options;
use petgraph::graph::EdgeIndex;

use crate::support::{CostInstance, Table, median, timed};

/// Each round redraws ten costs or capacities, between half and twice their value. A round that
/// leaves no feasible flow is undone.
pub fn warm_starts(files: &[PathBuf]) {
    let mut table = Table::new(&["family", "fresh, ms", "fresh / warm"]);
    for mut instance in files.iter().map(|file| CostInstance::read(file)) {
        let (mut random, mut speed_ups, mut times) =
            (fastrand::Rng::with_seed(1), Vec::new(), Vec::new());
        let mut earlier = instance.solve(Options::new()).unwrap();
        while speed_ups.len() < 11 {
            let mut edited = instance.clone();
            for edit in 0..10 {
                let arc =
                    &mut edited.graph[EdgeIndex::new(random.usize(..instance.graph.edge_count()))];
                let number = if edit % 2 == 0 { &mut arc.cost } else { &mut arc.most };
                *number = (f64::from(*number) * (0.5 + 1.5 * random.f64())) as i32;
                arc.most = arc.most.max(arc.least);
            }
            let (Some(fresh), time) = timed(|| edited.solve(Options::new())) else { continue };
            let (warm, warm_time) =
                timed(|| edited.solve(Options::new().warm_start(&earlier)).unwrap());
            assert_eq!(warm.cost(), fresh.cost());
            (instance, earlier) = (edited, warm);
            times.push(time);
            speed_ups.push(time / warm_time);
        }
        table.row(&instance.name, &[median(times), median(speed_ups)]);
    }
    table.geometric_means();
}
