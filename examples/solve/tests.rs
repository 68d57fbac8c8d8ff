use crate::support::testing::{Example, Scratch, typed};
use crate::{Args, run};

const SOLVE: Example<Args> = Example(run);
const PIPES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/data/pipes.max");

/// The output with its lines joined by commas, or the message.
fn solve(arguments: &[&str]) -> String {
    let outcome = SOLVE.file(arguments[0], &arguments[1..]).outcome;
    outcome.map_or_else(|message| message, |output| output.trim_end().replace('\n', ","))
}

#[test]
fn prints_what_the_flags_ask_for() {
    assert_eq!(solve(&[PIPES]), "s 17");
    assert_eq!(solve(&[PIPES, "--cut-only", "--side", "smallest"]), "s 17,n 1,n 2,n 3");
    assert_eq!(
        solve(&[PIPES, "--verify", "--algorithm", "arcs-scaling", "--start", "random"]),
        "s 17,c verified"
    );
    let stats = solve(&[PIPES, "--stats"]);
    assert!(
        stats.starts_with("c read_ms ")
            && stats.contains(",s 17,c solve_ms ")
            && stats.contains(",c arc_scans ")
            && stats.split_once(",c methods ").is_some_and(|(_, ran)| ran.contains("cancelling"))
    );

    let path = Scratch::new("path.max", "p max 4 3\nn 1 s\nn 4 t\na 3 4 1\na 1 2 1\na 2 3 5\n");
    assert_eq!(
        solve(&[path.path(), "--flows", "--side", "largest"]),
        "s 1,f 3 4 1,f 1 2 1,f 2 3 1,n 1,n 2,n 3"
    );
}

#[test]
fn picks_a_type_that_holds_the_answer() {
    for capacity in [u32::MAX.into(), u64::MAX.into(), u128::MAX / 2] {
        let file = Scratch::new(
            "wide.max",
            format!("p max 2 2\nn 1 s\nn 2 t\na 1 2 {capacity}\na 1 2 {capacity}\n"),
        );
        assert_eq!(solve(&[file.path(), "--verify"]), format!("s {},c verified", 2 * capacity));
    }
}

#[test]
fn runs_a_script_of_edits() {
    let file = Scratch::new("edited.max", "p max 3 2\nn 1 s\nn 3 t\na 1 2 5\na 2 3 3\n");
    let script = Scratch::new(
        "script",
        "c widen\r\nU 2 9\r\ns\r\nd 1\na 1 3 5000000000\na 1 2 1\nu 4 2\ns\nd 3\n",
    );
    assert_eq!(solve(&[file.path(), "--edits", script.path()]), "s 3,s 5,s 5000000002,s 2");
    let verified = solve(&[file.path(), "--edits", script.path(), "--flows", "--verify"]);
    assert!(
        verified.contains("s 5000000002,f 2 3 2,f 1 3 5000000000,f 1 2 2,c verified"),
        "{verified}"
    );
}

#[test]
fn names_file_line_and_cause() {
    let file = Scratch::new("bad.max", "p max 2 1\nn 1 s\nn 2 t\na 1 3 5\n");
    assert_eq!(
        solve(&[file.path()]),
        format!("{}: line 4: node id 3 is not between 1 and 2", file.path())
    );
    for (text, cause) in [
        ("d 1\nu 1 4\n", "line 2: arc 1 has been deleted"),
        ("u 10 4\n", "line 1: arc `10` is not between 1 and 9"),
        ("s\na 0 1 4\n", "line 2: node id 0 is not between 1 and 6"),
        ("u 1 -4\n", "line 1: the capacity -4 is negative"),
        ("x\n", "line 1: expected `u ARC CAP`, `a TAIL HEAD CAP`, `d ARC` or `s`, found `x`"),
    ] {
        let script = Scratch::new("bad-script", text);
        assert_eq!(
            solve(&[PIPES, "--edits", script.path()]),
            format!("{}: {cause}", script.path())
        );
    }
}

#[test]
fn solves_minimum_cost_files() {
    let answer = |text: &str, flags: &[&str]| {
        solve(&[&[Scratch::new("cost.min", text).path()], flags].concat())
    };
    let backwards = "p min 2 2\nn 1 -2\nn 2 2\na 1 2 -5 5 7\na 2 2 0 3 -1\n";
    for algorithm in ["auto", "paths", "network-simplex", "cost-scaling"] {
        assert_eq!(
            answer(backwards, &["--flows", "--verify", "--algorithm", algorithm]),
            "s -17,f 1 2 -2,f 2 2 3,c verified"
        );
    }
    assert!(
        answer(backwards, &["--algorithm", "trees"])
            .ends_with("`trees` is not for a `p min` problem")
    );
    assert!(
        answer("p min 1 1\na 1 1 0 9223372036854775807 -1\n", &[]).starts_with("s unbounded,c ")
    );
    assert!(answer("p min 2 0\nn 1 1\nn 2 -1\n", &[]).starts_with("s infeasible,c no flow"));
    assert!(answer("p min 1 0\nn 1 1\n", &[]).ends_with("sum to 1, not to zero"));
}

#[test]
fn takes_compressed_files_and_scripts_in_any_encoding() {
    use std::io::Write;
    let mut gzip = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    gzip.write_all(&std::fs::read(PIPES).unwrap()).unwrap();
    let packed = gzip.finish().unwrap();
    let script: Vec<u8> = "\u{feff}Widening\r\nu 4 1.0e1 c wider\r\n"
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    assert_eq!(
        solve(&[
            Scratch::new("packed", &packed).path(),
            "--edits",
            Scratch::new("wide", script).path()
        ]),
        "s 17,s 19"
    );
    assert!(
        !solve(&[Scratch::new("cut-short", &packed[..packed.len() - 9]).path()]).starts_with("s ")
    );
    assert!(
        solve(&[Scratch::new("archive", b"PK\x03\x04").path()]).contains("this is a zip archive")
    );
    assert!(solve(&[PIPES, "--max-arcs", "8"]).ends_with("more arcs than the limit of 8"));
}

#[test]
fn solves_assignment_files() {
    SOLVE
        .typed("assignment.asn", &["--verify"])
        .prints("s 2\nc verified")
        .notes("4 nodes and 4 arcs");
    SOLVE
        .text("p asn 3 2\nn 1\na 1 2 9\na 1 3 4\n", &["--flows"])
        .prints("s 4\nf 1 2 0\nf 1 3 1\nf 4 2 1\nf 4 3 0");
}

#[test]
fn a_negative_capacity_below_its_lower_bound_is_unlimited() {
    SOLVE.text("p min 2 2\na 1 2 0 -1 -3\na 2 1 0 -1 2\n", &[]).prints("s unbounded\n");
    for supply in [4, 4 << 32, 4_i128 << 64] {
        let text = format!("p min 2 1\nn 1 {supply}\nn 2 -{supply}\na 1 2 0 -1 5\n");
        SOLVE.text(text, &["--verify"]).prints(&format!("s {}\nc verified", 5 * supply));
    }
}

#[test]
fn a_point_that_could_mark_thousands_is_not_passed_over() {
    SOLVE.typed("thousands_point.max", &[]).refuses("line 4: `1.000`").refuses("--decimal-mark");
    SOLVE.typed("thousands_point.max", &["--decimal-mark", "point"]).prints("s 1\n").has_no_doubt();
    let path =
        |second: &str| format!("p max 3 2\r\nn 1 s\r\nn 3 t\r\na 1 2 1.000\r\na 2 3 {second}");
    SOLVE.text(path("500.0"), &[]).prints("s 1\n").has_no_doubt();
    SOLVE
        .text(path("500.000"), &[])
        .prints("s 1\n")
        .notes("line 4: `1.000` is read with a decimal point");
    let wide: Vec<u8> = path("500").encode_utf16().flat_map(u16::to_le_bytes).collect();
    SOLVE.text(wide, &[]).refuses("line 4: `1.000`");
}

#[test]
fn a_command_that_starts_with_c_is_not_passed_over() {
    let edited = |path: &str| SOLVE.file(PIPES, &["--edits", path]);
    edited(&typed("edits_change_word.txt")).refuses("line 1: `change 4 12` is no command");
    edited(Scratch::new("script", "s\nClose 4").path()).refuses("line 2: `Close 4` is no command");
    edited(Scratch::new("script", "cut arc 4\ns\n").path())
        .prints("s 17\ns 17\n")
        .notes("`cut arc 4` is taken as a comment");
    edited(Scratch::new("script", "c 4 12\ncomment 1\nc---\ns\n").path())
        .prints("s 17\ns 17\n")
        .has_no_doubt();
}

#[test]
fn edits_after_the_last_solve_are_solved() {
    assert_eq!(solve(&[PIPES, "--edits", &typed("break_trailing_edit.txt")]), "s 17,s 19,s 11");
}
