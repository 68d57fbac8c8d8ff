//! The DIMACS reader and writers.

use std::io::{self, Read};

use petflow::dimacs::{self, Cause, Limits, ReadError};
use petgraph::visit::EdgeRef;
use petgraph::{Directed, EdgeType, Undirected};

use crate::case::Case;
use crate::check;
use crate::oracle::Plain;

const CLEAN: &str = "c café\np max 4 3\nn 1 s\nn 4 t\na 1 2 1000\na 2 3 5\na 3 4 70\n";

type Contents = (usize, usize, usize, Vec<(usize, usize, u32)>);

fn contents(input: impl Read) -> Result<Contents, ReadError> {
    let problem = dimacs::read::<u32>(input, Limits::new())?;
    let arcs = problem
        .graph()
        .edge_references()
        .map(|arc| (arc.source().index(), arc.target().index(), *arc.weight()));
    Ok((
        problem.graph().node_count(),
        problem.source().index(),
        problem.sink().index(),
        arcs.collect(),
    ))
}

/// Gives one byte at a time, and is interrupted before each.
struct Trickle<'a>(&'a [u8], bool);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.1 = !self.1;
        if self.1 { Err(io::ErrorKind::Interrupted.into()) } else { self.0.read(&mut buffer[..1]) }
    }
}

fn encodings(text: &str) -> Vec<Vec<u8>> {
    let with_and_without_mark = [text.to_owned(), format!("\u{feff}{text}")];
    let all = with_and_without_mark.iter().flat_map(|text| {
        [
            text.clone().into_bytes(),
            text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            text.chars().flat_map(|character| u32::from(character).to_le_bytes()).collect(),
            text.chars().flat_map(|character| u32::from(character).to_be_bytes()).collect(),
        ]
    });
    let latin1 = text.chars().map(|character| u8::try_from(character).ok()).collect();
    all.chain::<Option<Vec<u8>>>(latin1).collect()
}

#[test]
fn files_as_people_save_them_give_the_clean_result() {
    let expected = (4, 0, 3, vec![(0, 1, 1000), (1, 2, 5), (2, 3, 70)]);
    let texts = [
        CLEAN.to_owned(),
        CLEAN.to_uppercase(),
        CLEAN.replace(' ', "\t"),
        CLEAN.replace(' ', "\u{a0}"),
        CLEAN.replace(' ', "  ").replace('\n', " \t\n\n   "),
        CLEAN.replace('\n', "\ncomment 1 2 3\nc\n"),
        CLEAN.replace('\n', " c why\n"),
        CLEAN.replace("n 1 s\nn 4 t\n", "") + "n 4 t\nn 1 s\n",
        CLEAN
            .replace("1000", "1e3")
            .replace(" 5", " 5.0")
            .replace("70", "+0.7E+2")
            .replace("max 4", "max 04.00"),
        CLEAN.replace("70", "700e-1").replace("n 4", "n 4."),
        CLEAN.trim_end().to_owned(),
        format!("{CLEAN}\u{1a}"),
        format!("{}\u{1a}", CLEAN.trim_end()),
        format!("Pipes of the north\na small network\nn = 4\np max flow\n{CLEAN}"),
    ];
    for text in
        texts.iter().flat_map(|text| ["\n", "\r\n", "\r"].map(|ending| text.replace('\n', ending)))
    {
        for bytes in encodings(&text) {
            assert_eq!(
                contents(&bytes[..]).unwrap_or_else(|error| panic!("{error} in {bytes:?}")),
                expected,
                "{text:?}"
            );
            assert_eq!(contents(Trickle(&bytes, false)).unwrap(), expected);
        }
    }
}

#[test]
fn faults_are_refused_with_line_and_cause() {
    let cases = [
        (
            " 5\n",
            " 5.5\n",
            "line 6: the capacity 5.5 is fractional: scale all capacities to whole numbers",
        ),
        (
            " 5\n",
            " 1e-99999999999999999999\n",
            "line 6: the capacity 1e-99999999999999999999 is fractional: scale all capacities to whole numbers",
        ),
        (" 5\n", " -5\n", "line 6: the capacity -5 is negative"),
        (" 5\n", " 4294967296\n", "line 6: the capacity 4294967296 does not fit in u32"),
        (" 5\n", " 1e99999999999\n", "line 6: the capacity 1e99999999999 does not fit in u32"),
        (" 5\n", " 1,000\n", "line 6: expected `a TAIL HEAD CAPACITY`, found `a 2 3 1,000`"),
        (" 5\n", " inf\n", "line 6: expected `a TAIL HEAD CAPACITY`, found `a 2 3 inf`"),
        (" 5\n", " 1 000\n", "line 6: expected `a TAIL HEAD CAPACITY`, found `a 2 3 1 000`"),
        (" 5\n", "\n", "line 6: expected `a TAIL HEAD CAPACITY`, found `a 2 3`"),
        ("a 2 3", "a 0 3", "line 6: node id 0 is not between 1 and 4"),
        ("a 2 3", "a 2 5", "line 6: node id 5 is not between 1 and 4"),
        ("n 1 s", "n -1 s", "line 3: node id -1 is not between 1 and 4"),
        ("n 1 s", "n 1 x", "line 3: expected `n ID s|t`, found `n 1 x`"),
        ("n 1 s\n", "", "line 2: the problem has no source: expected a line `n ID s`"),
        ("n 4 t\n", "", "line 2: the problem has no sink: expected a line `n ID t`"),
        ("n 4 t", "n 2 s", "line 4: a second source"),
        ("n 1 s", "n 2 t", "line 4: a second sink"),
        ("n 4 t", "n 1 t", "line 4: the source and the sink are the same node"),
        ("p max", "p min", "line 2: the problem type is `min`, not `max`"),
        ("p max 4 3", "p max 4", "line 2: expected `p max NODES ARCS`, found `p max 4`"),
        ("p max 4 3", "p max -4 3", "line 2: expected `p max NODES ARCS`, found `p max -4 3`"),
        (
            "p max 4 3\n",
            "",
            "line 2: expected the problem line, `p max NODES ARCS` or `p min NODES ARCS`, before any record",
        ),
        ("n 4 t", "p max 4 3", "line 4: a second problem line"),
        ("a 2 3 5", "e 2 3", "line 6: unknown line `e 2 3`: a comment starts with `c`"),
        ("max 4 3", "max 4 4", "line 2: the problem line declares 4 arcs, but the file has 3"),
        ("max 4 3", "max 4 1", "line 2: the problem line declares 1 arcs, but the file has 3"),
        ("max 4 3", "max 4000000000 1", "line 2: more nodes than the limit of 500000000"),
        ("max 4 3", "max 4 1e30", "line 2: more arcs than the limit of 1000000000"),
        (
            "max 4 3",
            "max 400000000 3",
            "line 2: more nodes without an arc than the limit of 4000000",
        ),
        (
            CLEAN,
            "",
            "line 1: expected the problem line, `p max NODES ARCS` or `p min NODES ARCS`, before any record",
        ),
    ];
    for (clean, faulty, message) in cases {
        for ending in ["\n", "\r\n", "\r"] {
            for bytes in encodings(&CLEAN.replace(clean, faulty).replace('\n', ending)) {
                assert_eq!(contents(&bytes[..]).unwrap_err().to_string(), message);
            }
        }
    }
}

#[test]
fn limits_can_be_moved() {
    let read = |text: &str, limits| {
        dimacs::read::<u32>(text.as_bytes(), limits)
            .map(|problem| problem.into_graph().edge_count())
    };
    for declared in ["max 4 1", "max 4 9"] {
        assert_eq!(
            read(&CLEAN.replace("max 4 3", declared), Limits::new().any_arc_count(true)).unwrap(),
            3
        );
    }
    let sparse = CLEAN.replace("max 4", "max 16");
    assert!(read(&sparse, Limits::new().nodes(16).arcs(3).unused_nodes(10).line_bytes(10)).is_ok());
    for limits in [
        Limits::new().nodes(15),
        Limits::new().arcs(2),
        Limits::new().unused_nodes(9),
        Limits::new().line_bytes(9),
    ] {
        assert!(matches!(
            read(&sparse, limits.any_arc_count(true)).unwrap_err().cause(),
            Cause::LimitExceeded { .. }
        ));
    }
}

#[test]
fn an_endless_line_is_refused() {
    for byte in [b'c', b' ', 0] {
        assert_eq!(
            contents(io::repeat(byte)).unwrap_err().to_string(),
            "line 1: more bytes in a line than the limit of 1048576"
        );
    }
}

#[test]
fn a_failing_input_is_reported_where_it_fails() {
    struct Broken;
    impl Read for Broken {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            Err(io::Error::other("unplugged"))
        }
    }
    assert_eq!(
        contents(CLEAN.as_bytes().chain(Broken)).unwrap_err().to_string(),
        "line 8: unplugged"
    );
}

#[test]
fn damage_is_read_or_refused_in_one_line() {
    fn property(encoding: usize, damage: Vec<(usize, u8)>, length: usize) -> bool {
        let mut all = encodings(CLEAN);
        let mut bytes = all.swap_remove(encoding % all.len());
        let size = bytes.len();
        damage.iter().take(3).for_each(|&(at, byte)| bytes[at % size] = byte);
        bytes.truncate(length % (2 * size));
        contents(&bytes[..]).err().is_none_or(|error| !error.to_string().contains(char::is_control))
    }
    check(20_000, property as fn(usize, Vec<(usize, u8)>, usize) -> bool);
}

#[test]
fn a_written_problem_reads_back_with_the_same_answer() {
    fn property<Ty: EdgeType>(case: Case) {
        let ((graph, ids), plain) =
            (case.with_holes::<u128, Ty>(), Plain::new::<u128>(&case, Ty::is_directed()));
        let mut text = Vec::new();
        dimacs::write_problem(
            &graph,
            ids[case.source],
            ids[case.sink],
            |edge| *edge.weight(),
            &mut text,
        )
        .unwrap();
        let problem = dimacs::read::<u128>(&text[..], Limits::new()).unwrap();
        let cut = petflow::min_cut(problem.graph(), problem.source(), problem.sink(), |edge| {
            *edge.weight()
        });
        assert_eq!(
            plain.expect::<u128, _>(cut).map(|cut| cut.value()),
            crate::oracle::fit(plain.min_cut().0)
        );
    }
    check(300, property::<Directed> as fn(Case));
    check(300, property::<Undirected> as fn(Case));
}

#[test]
fn an_invalid_problem_is_not_written() {
    let graph = petgraph::Graph::<(), i32>::from_edges([(0, 1, -1)]);
    let mut text = Vec::new();
    let error = dimacs::write_problem(&graph, 0.into(), 1.into(), |edge| *edge.weight(), &mut text)
        .unwrap_err();
    assert_eq!((error.kind(), text.len()), (io::ErrorKind::InvalidInput, 0));
    assert_eq!(error.to_string(), "edge 0 (node 0 to node 1) has a negative capacity");
}

#[test]
fn a_negative_capacity_below_its_lower_bound_is_unlimited() {
    fn bounds<T: petflow::Capacity>(bounds: &str) -> Result<(T, T), String> {
        let text = format!("p min 2 1\na 1 2 {bounds} 5\n");
        let graph = dimacs::read_min_cost::<T>(text.as_bytes(), Limits::new());
        Ok(graph.map_err(|error| error.to_string())?.raw_edges()[0].weight.bounds().into_inner())
    }
    assert_eq!(bounds("0 -1"), Ok((0, i64::MAX)));
    assert_eq!(bounds("3 -1.0"), Ok((3, u8::MAX)));
    assert_eq!(bounds("-2 -300"), Ok((-2, i8::MAX)));
    assert_eq!(bounds("-5 -1"), Ok((-5, -1)));
    assert_eq!(bounds("-1 -1"), Ok((-1, -1)));
    for crossed in ["3 2", "3 0", "3 -0"] {
        assert!(bounds::<i32>(crossed).unwrap_err().contains("lower bound is above the capacity"));
    }
}

#[test]
fn an_assignment_gives_the_smaller_side_its_cheapest_partners() {
    let cost = |text: &str| {
        let graph = dimacs::read_min_cost::<i64>(text.as_bytes(), Limits::new()).unwrap();
        let flow = petflow::min_cost_flow(
            &graph,
            |node| graph[node],
            |arc| arc.weight().bounds(),
            |arc| arc.weight().cost(),
            petflow::Options::new(),
        );
        (graph.node_count(), flow.unwrap().ok().map(|flow| flow.cost()))
    };
    assert_eq!(cost("p asn 4 4\nn 1\na 1 2 9\na 1 4 1\na 3 2 -3\na 3 4 9\nn 3\n"), (4, Some(-2)));
    assert_eq!(cost("p asn 3 2\nn 1\na 1 2 9\na 1 3 4\n"), (4, Some(4)));
    assert_eq!(cost("p asn 4 3\nn 1\nn 2\nn 3\na 1 4 9\na 2 4 4\na 3 4 5\n"), (5, Some(4)));
    assert_eq!(cost("p asn 4 2\nn 1\nn 2\na 1 3 1\na 2 3 1\n"), (4, None));
}

#[test]
fn faults_in_an_assignment_are_refused() {
    let message = |records: &str| {
        let text = format!("p asn 4 1\nn 1\nn 2\n{records}\n");
        dimacs::read_any::<u8, i8>(text.as_bytes(), Limits::new()).unwrap_err().to_string()
    };
    for arc in ["a 1 2 5", "a 3 4 5", "a 3 1 5"] {
        assert!(message(arc).starts_with(&format!("line 1: the arc `{arc}` does not lead from")));
    }
    assert_eq!(message("n 2"), "line 4: a second supply for node 2");
    assert_eq!(message("a 1 3"), "line 4: expected `a TAIL HEAD COST`, found `a 1 3`");
    let unsigned = dimacs::read_min_cost::<u8>(&b"p asn 2 0\nn 1\n"[..], Limits::new());
    assert_eq!(unsigned.unwrap_err().to_string(), "line 1: the supply -1 does not fit in u8");
}
