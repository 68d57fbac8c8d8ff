//! Public test networks against their published values. They are other people's data and not part of
//! this repository, so these tests run only when asked to:
//!
//! `PETFLOW_NETWORKS=FOLDER cargo test --release --test networks -- --ignored`

use std::fs::{self, File};
use std::path::PathBuf;

use petflow::dimacs::{self, Limits};
use petflow::{
    Algorithm, Options, Terminals, global_min_cut, gomory_hu_tree, max_closure, max_flow_with,
    verify,
};
use petgraph::graph::{DiGraph, UnGraph};

fn path(name: &str) -> PathBuf {
    PathBuf::from(std::env::var_os("PETFLOW_NETWORKS").expect("PETFLOW_NETWORKS names the folder"))
        .join(name)
}

fn text(name: &str) -> String {
    fs::read_to_string(path(name)).unwrap()
}

#[test]
#[ignore = "needs the public networks"]
fn every_algorithm_gives_every_published_value() {
    let expected = text("expected.tsv");
    assert_eq!(expected.lines().count(), fs::read_dir(path("max")).unwrap().count());
    for (name, value) in expected.lines().map(|line| line.split_once('\t').unwrap()) {
        let problem =
            dimacs::read::<u128>(File::open(path("max").join(name)).unwrap(), Limits::new())
                .unwrap();
        let (graph, terminals) =
            (problem.graph(), Terminals::pair(problem.source(), problem.sink()));
        for &algorithm in Algorithm::ALL {
            let flow = max_flow_with(
                graph,
                &terminals,
                |arc| *arc.weight(),
                Options::new().algorithm(algorithm),
            )
            .unwrap();
            assert_eq!(flow.value().to_string(), value, "{name} by {algorithm}");
            assert_eq!(verify(graph, &terminals, |arc| *arc.weight(), &flow), Ok(flow.value()));
        }
    }
}

#[test]
#[ignore = "needs the public networks"]
fn invalid_files_are_refused_with_their_cause() {
    let causes = [
        ("ogdf-broken-edge-target-index", "line 10: node id 7 is not between 1 and 6"),
        ("ogdf-broken-line", "line 7: unknown line `foobar`"),
        ("ogdf-broken-source-index", "line 2: node id -1 is not between 1 and 6"),
        ("ogdf-duplicate-sink", "line 4: a second sink"),
        ("ogdf-source-as-sink", "line 3: the source and the sink are the same node"),
        ("rmf-arcs-missing", "declares 156 arcs, but the file has 97"),
    ];
    for (name, cause) in causes {
        let file = File::open(path(&format!("invalid/{name}.max"))).unwrap();
        let message = dimacs::read::<u64>(file, Limits::new()).unwrap_err().to_string();
        assert!(message.contains(cause), "{name}: {message}");
    }
}

#[test]
#[ignore = "needs the public networks"]
fn the_best_pit() {
    let values: Vec<i64> =
        text("other/sim2d76.dat").split_whitespace().map(|value| value.parse().unwrap()).collect();
    let above = |block: u32| {
        (block + 74..=block + 76)
            .filter(move |upper| upper / 75 == block / 75 + 1)
            .map(move |upper| (block, upper))
    };
    let needs = DiGraph::<(), ()>::from_edges((0..39 * 75).flat_map(above));
    let pit = max_closure(&needs, |block| values[block.index()], Options::new()).unwrap();
    assert_eq!((pit.value(), pit.smallest().len(), pit.largest().len()), (295_932, 945, 946));
}

#[test]
#[ignore = "needs the public networks"]
fn global_minimum_cuts() {
    for (name, value) in [("other/prgen_20_70_2.net", 3407), ("other/prgen_50_70_2.net", 21755)] {
        let text = text(name);
        let edges = text.lines().filter_map(|line| line.strip_prefix("a ")).map(|line| {
            let numbers: Vec<u32> =
                line.split_whitespace().map(|number| number.parse().unwrap()).collect();
            (numbers[0] - 1, numbers[1] - 1, numbers[2])
        });
        let graph = UnGraph::<(), u32>::from_edges(edges);
        assert_eq!(
            global_min_cut(&graph, |edge| *edge.weight(), Options::new()).unwrap().unwrap().value(),
            value
        );
        let tree = gomory_hu_tree(&graph, |edge| *edge.weight(), Options::new()).unwrap();
        assert_eq!(tree.edges().map(|edge| edge.2).min(), Some(value));
    }
}
